//! A measure is drawn as what it spans.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;
use poncelet_math::{Point, RationalBezier};
use poncelet_ops::{Annotation, Value};

use super::{Anchor, MarkBuilder, Pen};

const ANGLE_RADIUS: f64 = 34.0;
const RIGHT_ANGLE_SIDE: f64 = 20.0;

impl MarkBuilder<'_> {
    pub fn annotated(&mut self, value: &Value, annotation: Option<Annotation>, pen: Pen) -> Option<Anchor> {
        match (value, annotation) {
            (Value::Undefined(_), _) => None,
            (_, None) => self.value(value, pen),
            _ if self.chart.is_far_side() => None,
            (_, Some(annotation)) if self.chart.duality.is_some() => self.spot(self.dual_spot(annotation)?),
            (_, Some(Annotation::Length(from, to))) => {
                let first = self.list.strokes.len();
                self.bows(&[RationalBezier::straight(from.extend(1.0), to.extend(1.0))], pen);
                self.midway(first, pen)
            }
            (Value::Number(number), Some(Annotation::Turn(vertex, arms))) => {
                self.angle(vertex, arms, number.value.re, pen)
            }
            (_, Some(Annotation::Beside(place) | Annotation::Turn(place, _))) => {
                self.spot(self.chart.pixel_of_place(place)?)
            }
        }
    }

    fn spot(&self, pixel: DVec2) -> Option<Anchor> {
        self.screen(0.0).contains(pixel).then(|| Anchor::new(pixel, 0.0))
    }

    /// In a dual view a length is written where its ends cross, and an angle between its arms.
    fn dual_spot(&self, annotation: Annotation) -> Option<DVec2> {
        let dot = |from: DVec2, to: DVec2| {
            self.chart.pixel_of_dot(&Point::at(from).ok()?.join(Point::at(to).ok()?).ok()?.into())
        };
        match annotation {
            Annotation::Length(from, to) => dot(from, to),
            Annotation::Turn(vertex, [first, last]) => {
                Some(dot(vertex, vertex + first)?.midpoint(dot(vertex, vertex + last)?))
            }
            Annotation::Beside(place) => {
                let middle = self.chart.place(self.chart.viewport.size / 2.0)?;
                self.chart.pixel_of_place(self.chart.seen(&Point::at(place).ok()?.into())?.nearest(middle)?)
            }
        }
    }

    /// An arc between two directions; or a square, if the measure is a right angle. In a curved
    /// plane that need not look like one.
    fn angle(&mut self, vertex: DVec2, arms: [DVec2; 2], measure: f64, pen: Pen) -> Option<Anchor> {
        let way = |arm: DVec2| self.chart.shift(vertex, arm)?.try_normalize();
        let (centre, first, last) = (self.chart.pixel_of_place(vertex)?, way(arms[0])?, way(arms[1])?);
        // Pixels turn the other way round from the paper, unless the view mirrors it.
        let sense = first.perp_dot(way(arms[0].perp())?).signum();
        let turn = if measure == 0.0 { 0.0 } else { (first.angle_to(last) * sense).rem_euclid(TAU) };
        let heading = |fraction: f64| DVec2::from_angle(turn * sense * fraction).rotate(first);
        let rim: Vec<_> = if (measure - FRAC_PI_2).abs() < 1e-7 {
            [first, first + last, last].map(|way| centre + way * RIGHT_ANGLE_SIDE * self.density).into()
        } else {
            let steps = (turn * 4.0).ceil().max(1.0) * 2.0;
            (0..=steps as usize)
                .map(|step| centre + heading(step as f64 / steps) * ANGLE_RADIUS * self.density)
                .collect()
        };
        self.tint(rim.iter().copied().chain([centre]), pen)?;
        self.polyline(rim.iter().copied(), pen);
        Some(Anchor { leaning: Some(heading(0.5) * 6.0), ..Anchor::new(rim[rim.len() / 2], 0.0) })
    }
}
