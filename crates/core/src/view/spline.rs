//! Follows a curve on the screen with circular arcs. Where the curve is itself a circle, as every
//! line of a Poincaré model is, the arcs are exactly it.

use glam::{DVec2, DVec3};
use poncelet_math::RationalBezier;

use super::clip::Bounds;

/// An arc stays within so many pixels of its curve.
const TRUE_TO: f64 = 0.03;
/// And within so many of its chord, by which it is picked, filled and covered.
const MAX_SAG: f64 = 0.5;
/// Where the curve is compared with the arc. The outer two catch one that turns back at its end.
const SAMPLES: [f64; 7] = [0.0, 0.03, 0.25, 0.5, 0.75, 0.97, 1.0];
const MAX_HALVINGS: u32 = 44;
/// For one bow. It is spent only where rounding has drowned the curve.
const MAX_TRIES: usize = 3000;

/// A corner of a chain of arcs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knot {
    pub pixel: DVec2,
    /// How far the middle of the arc that ends here is from its chord, towards the chord's `perp`.
    pub sag: f64,
}

impl From<DVec2> for Knot {
    fn from(pixel: DVec2) -> Self {
        Self { pixel, sag: 0.0 }
    }
}

pub(super) struct Follower<'a, P> {
    /// From homogeneous coordinates. It must be continuous along a bow.
    pub pixel: P,
    /// What `pixel` divides by, more or less.
    pub weight: fn(DVec3) -> f64,
    /// Beyond this, any chord will do.
    pub screen: Bounds,
    pub knots: &'a mut Vec<Knot>,
}

impl<P: Fn(DVec3) -> DVec2> Follower<'_, P> {
    /// Adds the knots after the bow's start.
    pub fn follow(&mut self, bow: RationalBezier) {
        self.fit(bow, MAX_HALVINGS, &mut { MAX_TRIES });
    }

    fn fit(&mut self, bow: RationalBezier, halvings: u32, tries: &mut usize) {
        let bow = bow.balanced(self.weight);
        let samples = SAMPLES.map(|t| (self.pixel)(bow.at(t)));
        let (min, max) =
            samples.iter().fold((samples[0], samples[0]), |(min, max), &p| (min.min(p), max.max(p)));
        let slack = 0.5 * min.distance(max);
        let is_unseen =
            (min - slack).cmpgt(self.screen.max).any() || (max + slack).cmplt(self.screen.min).any();
        *tries = tries.saturating_sub(1);
        let is_done = is_unseen || slack < TRUE_TO || halvings == 0 || *tries == 0 || !slack.is_finite();
        match if is_done { Some(0.0) } else { arc_through(samples) } {
            Some(sag) => self.knots.push(Knot { pixel: samples[6], sag }),
            None => {
                self.fit(bow.part(0.0, 0.5), halvings - 1, tries);
                self.fit(bow.part(0.5, 1.0), halvings - 1, tries);
            }
        }
    }
}

/// The sag of a flat arc that passes through them all, in order.
fn arc_through(samples: [DVec2; 7]) -> Option<f64> {
    let (chord, middle) = (samples[6] - samples[0], samples[0].midpoint(samples[6]));
    let (along, half) = (chord.try_normalize()?, chord.length() / 2.0);
    let local = samples.map(|pixel| DVec2::new(along.dot(pixel - middle), along.perp_dot(pixel - middle)));
    // On a circle through the chord's ends, y is this factor times half² - x² - y².
    let inside = |p: DVec2| half * half - p.length_squared();
    let factor = local[3].y / inside(local[3]);
    let sag = 2.0 * factor * half * half / (1.0 + (1.0 + (2.0 * factor * half).powi(2)).sqrt());
    let is_on_it = local.iter().all(|&p| (p.y - factor * inside(p)).abs() <= TRUE_TO);
    let is_in_order = local.is_sorted_by(|a, b| a.x <= b.x) && local[3].x.abs() < 0.8 * half;
    (is_on_it && is_in_order && sag.abs() <= MAX_SAG.min(half / 6.0)).then_some(if sag.abs() < 1e-4 {
        0.0
    } else {
        sag
    })
}
