//! Which way an operation's operands point. When a line swings right round within one stride, its
//! roots end up where their partners were, and only the operands show that anything has happened.

use poncelet_math::{Complex, Frame, ONE};

use crate::{Operands, Value};

/// The strain is 1 for a turn of about 45°.
const SAFE_TURN: f64 = 0.8;

/// A unit vector that is linear in each operand.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bearing {
    way: [Complex; 4],
    pub frame: Frame,
}

/// Numbers with no pattern.
const WEIGHTS: [f64; 101] = {
    let (mut weights, mut state, mut k) = ([0.0; 101], 7_u64, 0);
    while k < weights.len() {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        weights[k] = (state >> 40) as f64 / (1 << 23) as f64 - 1.0;
        k += 1;
    }
    weights
};

/// Some real linear combinations of the entries; other ones for each variant.
pub(super) fn blend<const N: usize>(variant: usize, entries: &[Complex]) -> [Complex; N] {
    std::array::from_fn(|k| {
        let first = (variant * N + k) * 10 % 91;
        entries.iter().zip(&WEIGHTS[first..]).map(|(entry, weight)| entry * weight).sum()
    })
}

impl Bearing {
    pub fn new(operands: Operands<'_>, frame: Frame) -> Self {
        let mut product = [ONE; 4];
        for k in 0..operands.count() {
            let factors: [Complex; 4] = match (operands.value(k), operands.conic(k), operands.conic(0)) {
                (Ok(Value::Point(point)), ..) => blend(k, &frame.point_in(*point).to_array()),
                (Ok(Value::Straight(straight)), ..) => blend(k, &frame.line_in(straight.line()).to_array()),
                (Ok(Value::Cubic(cubic)), ..) => blend(k, &cubic.entries_in(frame)),
                (_, Ok(second), Ok(first)) if k == 1 => blend(k, &first.pencil_with(second, frame)),
                (_, conic, _) => conic.map_or([ONE; 4], |conic| blend(k, &conic.entries_in(frame))),
            };
            product = std::array::from_fn(|k| product[k] * factors[k]);
        }
        let length = product.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
        Self { way: product.map(|entry| if length.is_normal() { entry / length } else { ONE / 2.0 }), frame }
    }

    /// Moves on to the present operands, and gives the strain.
    pub fn follow(&mut self, operands: Operands<'_>, frame: Frame, is_carried: bool) -> f64 {
        let now = Self::new(operands, if is_carried { frame } else { self.frame });
        let turn =
            now.way.iter().zip(self.way).map(|(now, then)| (now - then).norm_sqr()).sum::<f64>().sqrt();
        *self = if frame == now.frame { now } else { Self::new(operands, frame) };
        turn / SAFE_TURN
    }
}
