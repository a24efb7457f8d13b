//! Approximates a curve on the screen by circular arcs. Where the curve is itself a circle, as every
//! line of a Poincaré model is, the arcs are exact.

use glam::{DVec2, DVec3};
use poncelet_math::RationalBezier;

use super::clip::Bounds;

/// An arc stays within this many pixels of its curve.
const TOLERANCE: f64 = 0.03;
/// An arc stays within this many pixels of its chord, which stands for it in picking, filling and covering.
const MAX_SAG: f64 = 0.5;
/// The parameters at which the curve is compared with the arc. Those next to the ends catch a curve that
/// turns back there.
const SAMPLE_PARAMETERS: [f64; 7] = [0.0, 0.03, 0.25, 0.5, 0.75, 0.97, 1.0];
const MAX_SUBDIVISIONS: u32 = 44;
/// The budget of fits for one Bézier curve. It runs out only where rounding errors have drowned the curve.
const MAX_ATTEMPTS: usize = 3000;

/// A vertex of a chain of arcs.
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

/// Fits arcs to the images of Bézier curves, by adaptive subdivision.
pub(super) struct ArcFitter<'a, P> {
    /// Maps homogeneous coordinates to pixels. It must be continuous along each curve.
    pub project: P,
    /// Roughly what `project` divides by. It is used to parametrise the curve evenly.
    pub weight: fn(DVec3) -> f64,
    /// Outside these bounds, any chord is good enough.
    pub screen: Bounds,
    pub knots: &'a mut Vec<Knot>,
}

impl<P: Fn(DVec3) -> DVec2> ArcFitter<'_, P> {
    /// Appends the knots of a curve, without the one at its start.
    pub fn append(&mut self, bezier: RationalBezier) {
        let mut attempts_left = MAX_ATTEMPTS;
        self.fit(bezier, MAX_SUBDIVISIONS, &mut attempts_left);
    }

    fn fit(&mut self, bezier: RationalBezier, depth_left: u32, attempts_left: &mut usize) {
        let bezier = bezier.with_unit_ends(self.weight);
        let samples = SAMPLE_PARAMETERS.map(|t| (self.project)(bezier.point_at(t)));
        let (min, max) = samples
            .iter()
            .fold((samples[0], samples[0]), |(min, max), &sample| (min.min(sample), max.max(sample)));
        let radius = 0.5 * min.distance(max);
        let is_off_screen =
            (min - radius).cmpgt(self.screen.max).any() || (max + radius).cmplt(self.screen.min).any();
        *attempts_left = attempts_left.saturating_sub(1);
        let takes_chord = is_off_screen
            || radius < TOLERANCE
            || depth_left == 0
            || *attempts_left == 0
            || !radius.is_finite();
        let sag = if takes_chord { Some(0.0) } else { sag_of_arc_through(samples) };
        match sag {
            Some(sag) => self.knots.push(Knot { pixel: samples[6], sag }),
            None => {
                self.fit(bezier.subsegment(0.0, 0.5), depth_left - 1, attempts_left);
                self.fit(bezier.subsegment(0.5, 1.0), depth_left - 1, attempts_left);
            }
        }
    }
}

/// Returns the sag of a shallow arc that passes through all the samples in order, if there is such an arc.
fn sag_of_arc_through(samples: [DVec2; 7]) -> Option<f64> {
    let chord = samples[6] - samples[0];
    let middle = samples[0].midpoint(samples[6]);
    let along = chord.try_normalize()?;
    let half = chord.length() / 2.0;
    let local = samples.map(|pixel| DVec2::new(along.dot(pixel - middle), along.perp_dot(pixel - middle)));
    // On a circle through the ends of the chord, y is a constant factor times half² - x² - y².
    let power = |point: DVec2| half * half - point.length_squared();
    let factor = local[3].y / power(local[3]);
    let sag = 2.0 * factor * half * half / (1.0 + (1.0 + (2.0 * factor * half).powi(2)).sqrt());
    let is_on_circle = local.iter().all(|&point| (point.y - factor * power(point)).abs() <= TOLERANCE);
    let is_in_order = local.is_sorted_by(|a, b| a.x <= b.x) && local[3].x.abs() < 0.8 * half;
    let is_shallow = sag.abs() <= MAX_SAG.min(half / 6.0);
    (is_on_circle && is_in_order && is_shallow).then_some(if sag.abs() < 1e-4 { 0.0 } else { sag })
}
