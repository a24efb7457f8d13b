//! The commonest operations in real arithmetic, for Euclidean operands that are real and finite.
//!
//! They write their results in place, since copying a whole [`Value`] takes longer than they do.

use glam::DVec2;
use poncelet_math::{Extent, Point};

use crate::{Operation, Value};

/// A cheaper way to compute an operation of two operands. A table entry opts in with
/// [`Operation::fast_path`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FastPath {
    /// The midpoint of two points.
    Midpoint,
    /// The line, ray, segment or vector through two points.
    Join(Extent),
    /// The circle about a centre, through a point or with a number as its radius.
    Circle,
    /// The two points where a line meets a conic. The operands may come in either order.
    LineConicIntersection,
}

impl FastPath {
    /// Returns the fast path for an object with this many parents. There is none outside Euclidean
    /// geometry, where the geometry is an extra parent.
    pub(super) fn for_step(operation: &Operation, parents: usize) -> Option<Self> {
        operation.fast_path.filter(|_| parents == operation.parameters.len())
    }

    /// Overwrites `values[step]` with the result for the operands in the given slots.
    ///
    /// Returns `false`, with nothing changed, if the general formula is needed.
    #[inline(always)]
    pub(super) fn evaluate_in_place(self, values: &mut [Value], step: usize, operands: &[u32]) -> bool {
        let second = &values[operands[1] as usize];
        let Some(p) = real_position(&values[operands[0] as usize]) else { return false };
        match self {
            Self::Midpoint => {
                let midpoint = real_position(second).and_then(|q| Point::try_cartesian((p + q) / 2.0));
                let (Some(midpoint), Value::Point(result)) = (midpoint, &mut values[step]) else {
                    return false;
                };
                *result = midpoint;
                true
            }
            Self::Join(extent) => {
                let Some(q) = real_position(second) else { return false };
                let Value::Straight(result) = &mut values[step] else { return false };
                result.try_set_through(p, q, extent)
            }
            Self::Circle => {
                let radius = match second {
                    Value::Number(number) if number.value.im == 0.0 => number.value.re.abs(),
                    _ if let Some(q) = real_position(second) => p.distance(q),
                    _ => return false,
                };
                let Value::Conic(result) = &mut values[step] else { return false };
                result.try_set_circle(p, radius)
            }
            Self::LineConicIntersection => false,
        }
    }

    /// Returns the two intersections of a line and a conic, in the order of the general formula.
    ///
    /// Returns `None` unless both are real, finite, well apart and between the ends of the line.
    #[inline(always)]
    pub(super) fn intersections(self, values: &[Value], operands: &[u32]) -> Option<[DVec2; 2]> {
        let (line, conic) = match (self, &values[operands[0] as usize], &values[operands[1] as usize]) {
            (Self::LineConicIntersection, Value::Straight(line), Value::Conic(conic))
            | (Self::LineConicIntersection, Value::Conic(conic), Value::Straight(line)) => (line, conic),
            _ => return None,
        };
        let pair = conic.try_intersect_real_line(line.line())?;
        (line.extent() == Extent::Line
            || pair.iter().all(|&position| line.covers(Point::from_position_unchecked(position))))
        .then_some(pair)
    }
}

#[inline(always)]
fn real_position(value: &Value) -> Option<DVec2> {
    if let Value::Point(point) = value { point.cartesian() } else { None }
}

#[test]
fn each_fast_path_gives_what_the_general_formula_does() {
    use std::mem::discriminant;

    use poncelet_math::{Conic, LinearObject};

    use crate::{Kind, Number, Operands, table};
    let mut taken = 0;
    for mut random in poncelet_math::testing::Random::trials(200) {
        let scale = 10_f64.powf(random.real());
        let [p, q, r, s, t] = [(); 5].map(|()| Point::from_position(random.position() * scale).unwrap());
        let conic = Conic::through([p, q, r, s, t]).unwrap();
        let radius = Number::scalar((random.real() * scale).into());
        let chord = LinearObject::through(
            Point::from_position(random.position() * scale).unwrap(),
            Point::from_position(random.position() * scale).unwrap(),
            *random.rng.choice(&[Extent::Line, Extent::Ray]).unwrap(),
        )
        .unwrap();
        let samples: [Value; 5] = [p.into(), q.into(), radius.into(), chord.into(), conic.into()];
        let kind = |k: usize| [Kind::Point, Kind::Point, Kind::Number, Kind::Line, Kind::Conic][k];
        for (operation, slots) in table::all()
            .flat_map(|entry| [[0, 1], [0, 2], [0, 3], [3, 4], [4, 3]].map(|slots| (entry, slots)))
        {
            let Some(fast_path) = FastPath::for_step(operation, 2)
                .filter(|_| operation.accepts(&slots.map(|k| kind(k as usize))))
            else {
                continue;
            };
            if let Some(pair) = fast_path.intersections(&samples, &slots) {
                let roots = operation.roots(Operands::new(&samples, &slots)).unwrap();
                let positions = roots.all().iter().map(|root| root.value().position().unwrap());
                assert!(pair.iter().zip(positions).all(|(a, b)| a.distance(b) <= 1e-8 * b.length()));
                taken += 1;
            }
            let general = operation
                .apply(&slots.map(|k| samples[k as usize].clone()), &mut operation.initial_state(None, 0));
            let stale = samples.iter().rfind(|sample| discriminant(*sample) == discriminant(&general));
            let mut values = Vec::from_iter(samples.iter().chain(stale).cloned());
            if stale.is_some() && fast_path.evaluate_in_place(&mut values, 5, &slots) {
                match (&values[5], &general) {
                    (Value::Conic(fast), Value::Conic(general)) => {
                        let [a, b] = [fast, general].map(|conic| conic.entries_in(fast.frame()));
                        assert!(a.iter().zip(b).all(|(a, b)| (a - b).norm() < 1e-7));
                        assert!(fast.anchor() == general.anchor());
                        let contact = general.ray_end(p.position().unwrap(), DVec2::X).unwrap();
                        assert!(fast.is_tangent_to_line(general.polar(contact).unwrap()));
                    }
                    (fast, general) => assert_eq!(fast, general),
                }
                taken += 1;
            }
        }
    }
    assert!(taken > 7 * 200, "{taken}");
}
