//! Watching how far the operands of an operation turn in one step.
//!
//! When a line makes a half turn within one step, each root ends up where the other one was. The roots
//! then look unchanged, and only the operands show that the step was too long.

use poncelet_math::{Complex, Frame, ONE};

use super::random_projection::random_projection;
use crate::{Operands, Value};

/// The change of direction that gives an error ratio of 1: the chord of about 45°.
const MAX_TURN: f64 = 0.8;

/// A summary of the oriented coordinates of all the operands.
#[derive(Clone, Copy, Debug)]
pub(super) struct OperandOrientation {
    /// A vector that is linear in each operand, scaled to unit length.
    direction: [Complex; 4],
    /// The frame in which the coordinates were taken.
    pub frame: Frame,
}

impl OperandOrientation {
    pub fn new(operands: Operands<'_>, frame: Frame) -> Self {
        let mut product = [ONE; 4];
        for k in 0..operands.count() {
            let factors: [Complex; 4] = match (operands.value(k), operands.conic(k), operands.conic(0)) {
                (Ok(Value::Point(point)), ..) => {
                    random_projection(k, &frame.point_to_local(*point).to_array())
                }
                (Ok(Value::Straight(linear)), ..) => {
                    random_projection(k, &frame.line_to_local(linear.line()).to_array())
                }
                (Ok(Value::Cubic(cubic)), ..) => random_projection(k, &cubic.entries_in(frame)),
                (_, Ok(second), Ok(first)) if k == 1 => {
                    random_projection(k, &first.pencil_direction(second, frame))
                }
                (_, conic, _) => {
                    conic.map_or([ONE; 4], |conic| random_projection(k, &conic.entries_in(frame)))
                }
            };
            product = std::array::from_fn(|k| product[k] * factors[k]);
        }
        let length = product.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
        Self {
            direction: product.map(|entry| if length.is_normal() { entry / length } else { ONE / 2.0 }),
            frame,
        }
    }

    /// Updates to the current operands, and returns the error ratio of the turn. With `moves_with_frame`,
    /// the operands are compared relative to their own frames, so that a translation counts for nothing.
    pub fn update(&mut self, operands: Operands<'_>, frame: Frame, moves_with_frame: bool) -> f64 {
        let now = Self::new(operands, if moves_with_frame { frame } else { self.frame });
        let turn = now
            .direction
            .iter()
            .zip(self.direction)
            .map(|(now, then)| (now - then).norm_sqr())
            .sum::<f64>()
            .sqrt();
        *self = if frame == now.frame { now } else { Self::new(operands, frame) };
        turn / MAX_TURN
    }
}
