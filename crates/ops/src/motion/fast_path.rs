//! The commonest operations in real numbers, for operands that are real and finite. They write their
//! results in place, since copying a whole [`Value`] takes longer than they do.

use glam::DVec2;
use poncelet_math::{Extent, Point};

use crate::{Operation, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FastPath {
    Midpoint,
    Join(Extent),
    Circle,
    Crossings,
}

impl FastPath {
    /// In another geometry than Euclid's, these have a third parent.
    pub fn of(operation: &Operation, parents: usize) -> Option<Self> {
        Some(match (operation.name(), parents) {
            ("Midpoint", 2) if operation.parameters.len() == 2 => Self::Midpoint,
            ("Line", 2) => Self::Join(Extent::Line),
            ("Segment", 2) => Self::Join(Extent::Segment),
            ("Ray", 2) => Self::Join(Extent::Ray),
            ("Vector", 2) => Self::Join(Extent::Vector),
            ("Circle", 2) => Self::Circle,
            ("Intersect", 2) if operation.formula.is_traced() => Self::Crossings,
            _ => return None,
        })
    }

    /// None, with nothing changed, if the general formula is needed.
    #[inline(always)]
    pub fn take(self, values: &mut [Value], step: usize, operands: &[u32]) -> Option<()> {
        let (first, second) = (&values[operands[0] as usize], &values[operands[1] as usize]);
        let place = |value: &Value| if let Value::Point(point) = value { point.plain() } else { None };
        let p = place(first)?;
        match self {
            Self::Midpoint => {
                let middle = Point::plainly_at((p + place(second)?) / 2.0)?;
                let Value::Point(own) = &mut values[step] else { return None };
                *own = middle;
                Some(())
            }
            Self::Join(extent) => {
                let q = place(second)?;
                if let Value::Straight(own) = &mut values[step] {
                    own.join_plainly(p, q, extent).then_some(())
                } else {
                    None
                }
            }
            Self::Circle => {
                let radius = match second {
                    Value::Number(number) if number.value.im == 0.0 => number.value.re.abs(),
                    _ => p.distance(place(second)?),
                };
                if let Value::Conic(own) = &mut values[step] {
                    own.encircle_plainly(p, radius).then_some(())
                } else {
                    None
                }
            }
            Self::Crossings => None,
        }
    }

    /// The two results, in the order of the formula, if they are real, finite and well apart.
    #[inline(always)]
    pub fn pair(self, values: &[Value], operands: &[u32]) -> Option<[DVec2; 2]> {
        let (straight, conic) = match (self, &values[operands[0] as usize], &values[operands[1] as usize]) {
            (Self::Crossings, Value::Straight(straight), Value::Conic(conic))
            | (Self::Crossings, Value::Conic(conic), Value::Straight(straight)) => (straight, conic),
            _ => return None,
        };
        let pair = conic.meet_plainly(straight.line())?;
        (straight.extent() == Extent::Line
            || pair.iter().all(|&place| straight.reaches(Point::placed(place))))
        .then_some(pair)
    }
}

#[test]
fn each_short_cut_gives_what_the_general_formula_does() {
    use poncelet_math::{Conic, LinearObject};

    use crate::{Kind, Number, Operands, table};
    let mut taken = 0;
    for mut random in poncelet_math::testing::Random::trials(200) {
        let scale = 10_f64.powf(random.real());
        let [p, q, r, s, t] = [(); 5].map(|()| Point::at(random.place() * scale).unwrap());
        let (conic, radius) =
            (Conic::through([p, q, r, s, t]).unwrap(), Number::plain((random.real() * scale).into()));
        let chord = LinearObject::through(
            Point::at(random.place() * scale).unwrap(),
            Point::at(random.place() * scale).unwrap(),
            *random.rng.choice(&[Extent::Line, Extent::Ray]).unwrap(),
        )
        .unwrap();
        let samples: [Value; 5] = [p.into(), q.into(), radius.into(), chord.into(), conic.into()];
        let kind = |k: usize| [Kind::Point, Kind::Point, Kind::Number, Kind::Line, Kind::Conic][k];
        for (operation, slots) in
            table::all().flat_map(|own| [[0, 1], [0, 2], [0, 3], [3, 4], [4, 3]].map(|slots| (own, slots)))
        {
            let Some(short_cut) =
                FastPath::of(operation, 2).filter(|_| operation.accepts(&slots.map(|k| kind(k as usize))))
            else {
                continue;
            };
            let operands = Operands::new(&samples, &slots);
            if let Some(pair) = short_cut.pair(&samples, &slots) {
                let places = operation
                    .roots(operands)
                    .unwrap()
                    .all()
                    .iter()
                    .map(|root| root.value().position().unwrap())
                    .collect::<Vec<_>>();
                assert!(pair.iter().zip(places).all(|(a, b)| a.distance(b) <= 1e-8 * b.length()));
                taken += 1;
            }
            let general = operation
                .apply(&slots.map(|k| samples[k as usize].clone()), &mut operation.first_memory(None, 0));
            let stale =
                samples.iter().rfind(|own| std::mem::discriminant(*own) == std::mem::discriminant(&general));
            let mut values = Vec::from_iter(samples.iter().chain(stale).cloned());
            if stale.is_some() && short_cut.take(&mut values, 5, &slots).is_some() {
                match (&values[5], &general) {
                    (Value::Conic(ours), Value::Conic(theirs)) => {
                        let [a, b] = [ours, theirs].map(|own| own.entries_in(ours.frame()));
                        assert!(
                            a.iter().zip(b).all(|(a, b)| (a - b).norm() < 1e-7)
                                && ours.outline() == theirs.outline()
                        );
                        assert!(ours.touches(
                            theirs.polar(theirs.ray_end(p.position().unwrap(), DVec2::X).unwrap()).unwrap()
                        ));
                    }
                    (ours, theirs) => assert_eq!(ours, theirs),
                }
                taken += 1;
            }
        }
    }
    assert!(taken > 7 * 200, "{taken}");
}
