//! The real images of complex elements.

use glam::{DVec2, DVec3};
use poncelet_math::{Complex, Conic, Cubic, Geometry, Line, Point, Triple};
use poncelet_ops::{Reality, Value, image_under};

use crate::testing::{Random, figure, run};

fn complex_trials() -> impl Iterator<Item = Random> {
    Random::trials(400).filter(|random| random.is_complex)
}

/// Returns the real object that is drawn for a value.
fn image(value: impl Into<Value>) -> Value {
    let value = value.into();
    value.real_representative().map_or(value, |(image, _)| image)
}

/// Returns a point, a line, a conic and a cubic, each made from as many of these numbers as it needs.
fn elements(numbers: [Complex; 10]) -> [Value; 4] {
    let triple = Triple::new(numbers[0], numbers[1], numbers[2]);
    [
        Point::from_triple(triple).unwrap().into(),
        Line::from_triple(triple).unwrap().into(),
        Conic::from_coefficients(std::array::from_fn(|k| numbers[k])).unwrap().into(),
        Value::Cubic(Cubic::from_coefficients(numbers).unwrap()),
    ]
}

fn real_point(random: &mut Random) -> Point {
    Point::from_position(random.position()).unwrap()
}

#[test]
fn an_image_is_real_and_does_not_depend_on_the_scale_of_the_coordinates() {
    for mut random in complex_trials() {
        let mut numbers = std::array::from_fn(|_| random.number());
        let factor = random.number() * 1e3;
        // Some are at infinity, or lines through the origin.
        numbers[2] *= f64::from(random.rng.usize(0..4) > 0);
        for (element, scaled) in
            elements(numbers).into_iter().zip(elements(numbers.map(|entry| entry * factor)))
        {
            assert!(element.is_complex() && !image(element.clone()).is_complex());
            assert!(image(element.clone()).is_same(&image(scaled)), "{element:?}");
        }
    }
}

#[test]
fn a_real_element_is_its_own_image_at_any_scale() {
    for mut random in complex_trials() {
        let factor = random.number();
        for element in elements(std::array::from_fn(|_| factor * random.real())) {
            assert!(
                element.real_representative().is_none_or(|(_, reality)| reality == Reality::NoRealPoints)
                    && element.conjugate().is_none()
            );
        }
    }
}

#[test]
fn a_real_point_on_a_complex_line_conic_or_cubic_lies_on_its_image() {
    for mut random in complex_trials() {
        let real: [Point; 8] = std::array::from_fn(|_| real_point(&mut random));
        let Value::Straight(line) = image(real[0].join(random.point()).unwrap()) else { panic!() };
        assert!(line.line().contains(real[0]));
        for count in 1..=4 {
            let points = std::array::from_fn(|k| if k < count { real[k] } else { random.point() });
            let (Value::Conic(conic), Reality::Complex) =
                Value::from(Conic::through(points).unwrap()).real_representative().unwrap()
            else {
                panic!()
            };
            assert!(real[..count].iter().all(|&point| conic.contains(point)));
        }
        let cubic =
            Cubic::through(std::array::from_fn(|k| real.get(k).copied().unwrap_or_else(|| random.point())));
        let Value::Cubic(cubic) = image(Value::Cubic(cubic.unwrap())) else { panic!() };
        assert!(real.iter().all(|&point| cubic.contains(point)));
    }
}

#[test]
fn the_real_line_through_a_complex_point_passes_through_its_image_and_its_conjugates() {
    for mut random in complex_trials() {
        let point = random.point();
        let line = point.join(point.conjugate().unwrap()).unwrap();
        let images = [point, point.conjugate().unwrap()].map(|point| image(point).position().unwrap());
        assert!(!Value::from(line).is_complex() && images[0] != images[1]);
        assert!(images.iter().all(|&position| line.distance_to(position) < 1e-9 * (1.0 + position.length())));
    }
}

#[test]
fn in_the_dual_plane_a_real_tangent_of_a_complex_conic_lies_on_its_image() {
    let duality = poncelet_math::Map::polarity(&Geometry::with_curvature(1.0).absolute().unwrap()).unwrap();
    for mut random in complex_trials() {
        let mut lines: [Line; 5] = std::array::from_fn(|_| {
            Line::from_triple(DVec3::new(random.real(), random.real(), random.real()).into()).unwrap()
        });
        lines[4] = Line::from_triple(random.triple()).unwrap();
        let conic = Conic::through_and_tangent_to(&[], &lines).unwrap()[0];
        let Value::Conic(seen) = image(image_under(&conic.into(), &duality).unwrap()) else { panic!() };
        assert!(lines[..4].iter().all(|line| seen.contains(Point::from_triple(line.triple()).unwrap())));
    }
}

#[test]
fn images_commute_with_rotations() {
    for mut random in complex_trials() {
        let motion = Geometry::EUCLIDEAN.rotation(real_point(&mut random), random.real().into()).unwrap();
        for element in elements(std::array::from_fn(|_| random.number())) {
            let moved = |value: &Value| image_under(value, &motion).unwrap();
            assert!(image(moved(&element)).is_same(&moved(&image(element.clone()))), "{element:?}");
        }
    }
}

/// Returns the real parts of a value's coordinates, scaled to unit length.
fn direction(value: &Value) -> Vec<f64> {
    let entries = match value {
        Value::Point(point) => point.coordinates().to_vec(),
        Value::Straight(linear) => linear.line().coordinates().to_vec(),
        Value::Conic(conic) => conic.real_image().unwrap().matrix().as_flattened().to_vec(),
        Value::Cubic(cubic) => cubic.coefficients().to_vec(),
        _ => panic!("{value:?}"),
    };
    let size = entries.iter().map(|entry| entry.norm_sqr()).sum::<f64>().sqrt();
    entries.iter().map(|entry| entry.re / size).collect()
}

#[test]
fn images_are_continuous_as_elements_turn_complex_and_wander() {
    const STEPS: u32 = 2000;
    let seen = |value: Value| direction(&if matches!(value, Value::Conic(_)) { value } else { image(value) });
    let mut jumps = 0;
    for mut random in complex_trials().take(20) {
        let [start, end]: [[Complex; 10]; 2] =
            [std::array::from_fn(|_| random.real().into()), std::array::from_fn(|_| random.number())];
        let at = |t: f64| elements(std::array::from_fn(|k| start[k] * (1.0 - t) + end[k] * t)).map(seen);
        let path = Vec::from_iter((0..=STEPS).map(|step| at(f64::from(step) / f64::from(STEPS))));
        for (before, after) in path.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1])) {
            jumps += usize::from(before.iter().zip(after).map(|(a, b)| a * b).sum::<f64>().abs() < 0.99);
        }
    }
    assert_eq!(jumps, 0);
}

#[test]
fn a_conic_with_no_real_point_is_shown_by_its_real_radii() {
    for (conic, counterpart) in [
        ("Circle((3, 1), 2i)", "Circle((3, 1), 2)"),
        ("Conic(1, 4, 9, 0, -2, 0)", "Conic(1, 4, -7, 0, -2, 0)"),
        ("Conic(0, -1, -4, 0, 0, 0)", "Conic(0, 1, -4, 0, 0, 0)"),
    ] {
        let values = run(&mut figure(""), &format!("Print({conic}, {counterpart})"));
        let (shown, reality) = values[0].real_representative().unwrap();
        assert!(
            shown.is_same(&values[1])
                && reality == Reality::NoRealPoints
                && values[1].real_representative().is_none(),
            "{conic}"
        );
    }
    assert!(
        run(&mut figure(""), "Print(Circle((3, 1), 0), Parabola((0, 1), [0 : 1 : 1]))")
            .iter()
            .all(|value| value.real_representative().is_none())
    );
}

#[test]
fn a_point_with_a_negative_weight_is_dragged_the_straight_way() {
    // By way of infinity, the line would turn half round, and P would end on the other side.
    let mut f = figure(
        "A = (-2 : 0 : -1); P = Intersect(Line((0, 0), A), Circle((0, 0), 1)) near (1, 0); Drag(A, (2, 0.001))",
    );
    assert!(crate::testing::value(&mut f, "P").position().unwrap().distance(DVec2::X) < 1e-3);
}
