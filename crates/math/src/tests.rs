//! Property tests of the kernel, on seeded real and complex inputs.

use std::array::from_fn;
use std::f64::consts::TAU;

use glam::DVec2;

use crate::symmetric::Symmetric;
use crate::testing::Random;
use crate::*;

fn point_at(x: f64, y: f64) -> Point {
    Point::from_xy(x, y).unwrap()
}

fn conic(coefficients: [f64; 6]) -> Conic {
    Conic::from_coefficients(coefficients.map(real)).unwrap()
}

/// Returns the common point of the lines AB and CD.
fn diagonal_point([a, b, c, d]: [Point; 4]) -> Point {
    a.join(b).unwrap().meet(c.join(d).unwrap()).unwrap()
}

/// Returns zero for collinear points, and about 1 for points that are far from collinear.
fn collinearity_residual([p, q, r]: [Point; 3]) -> f64 {
    p.triple().normalized().dot(q.triple().normalized().cross(r.triple().normalized())).norm()
}

fn residual(conic: &Conic, point: Point) -> f64 {
    let p = point.triple().normalized();
    conic.point_form_in(Frame::WORLD).form(p, p).norm()
}

fn random_point_on_join(random: &mut Random, p: Point, q: Point) -> Point {
    Point::from_triple(p.triple().normalized() * random.number() + q.triple().normalized() * random.number())
        .unwrap()
}

/// Returns points of one conic, made without the code under test: images of (1 : t : t²) under a map.
fn on_a_conic<const N: usize>(random: &mut Random) -> [Point; N] {
    let [u, v, w] = from_fn(|_| random.triple());
    from_fn(|k| {
        let t = random.number() * 0.05 + (k as f64 - N as f64 / 2.0) * 0.7;
        Point::from_triple(u + v * t + w * (t * t)).unwrap()
    })
}

#[track_caller]
fn assert_same_points(found: &[Point], expected: &[Point], tolerance: f64) {
    let mut unmatched = found.to_vec();
    for point in expected {
        let matching = unmatched
            .iter()
            .position(|other| other.triple().sine_squared_to(point.triple()) < tolerance.powi(2));
        unmatched.remove(matching.unwrap_or_else(|| panic!("{point:?} is not among {found:?}")));
    }
    assert!(unmatched.is_empty(), "{unmatched:?} are left over");
}

#[test]
fn pappus() {
    for mut random in Random::trials(400) {
        let [a, b, x, y] = from_fn(|_| random.point());
        let (c, z) = (random_point_on_join(&mut random, a, b), random_point_on_join(&mut random, x, y));
        assert!(
            collinearity_residual([[a, y, b, x], [a, z, c, x], [b, z, c, y]].map(diagonal_point)) < 1e-10
        );
    }
}

#[test]
fn desargues() {
    for mut random in Random::trials(400) {
        let [centre, a, b, c] = from_fn(|_| random.point());
        let [x, y, z] = [a, b, c].map(|corner| random_point_on_join(&mut random, centre, corner));
        assert!(
            collinearity_residual([[a, b, x, y], [b, c, y, z], [c, a, z, x]].map(diagonal_point)) < 1e-10
        );
    }
}

#[test]
fn pascal_holds_for_a_sixth_point_cut_from_the_conic_and_not_for_another() {
    let pascal_line = |[a, b, c, d, e, f]: [Point; 6]| {
        collinearity_residual([[a, b, d, e], [b, c, e, f], [c, d, f, a]].map(diagonal_point))
    };
    let mut failures_off_the_conic = 0;
    for mut random in Random::trials(400) {
        let five @ [a, b, c, d, e] = from_fn(|_| random.point());
        let secant = Line::from_triple(random.triple()).unwrap();
        for f in Conic::through(five).unwrap().intersect_line(secant).unwrap() {
            assert!(pascal_line([a, b, c, d, e, f]) < 1e-9);
        }
        failures_off_the_conic += usize::from(pascal_line([a, b, c, d, e, random.point()]) > 1e-6);
    }
    assert!(failures_off_the_conic > 380);
}

#[test]
fn five_points_give_the_conic_of_a_sixth() {
    for mut random in Random::trials(400) {
        let [five @ .., sixth] = on_a_conic::<6>(&mut random);
        assert!(residual(&Conic::through(five).unwrap(), sixth) < 1e-10);
    }
}

#[test]
fn poles_and_polars_are_reciprocal_and_join_the_contacts() {
    for mut random in Random::trials(400) {
        let conic = Conic::from_coefficients(from_fn(|_| random.number())).unwrap();
        let p = random.point();
        let polar = conic.polar(p).unwrap();
        let q = polar.meet(Line::from_triple(random.triple()).unwrap()).unwrap();
        assert!(conic.polar(q).unwrap().triple().normalized().dot(p.triple().normalized()).norm() < 1e-10);
        assert_same_points(&[conic.pole(polar).unwrap()], &[p], 1e-9);
        let contacts = conic.tangents_from(p).unwrap().map(|tangent| conic.pole(tangent).unwrap());
        assert_same_points(&contacts, &conic.intersect_line(polar).unwrap(), 1e-8);
    }
}

#[test]
fn two_conics_through_four_points_meet_in_those() {
    for mut random in Random::trials(600) {
        let [a, b, c, d, e, f] = from_fn(|_| random.point());
        let [first, second] = [e, f].map(|fifth| Conic::through([a, b, c, d, fifth]).unwrap());
        assert_same_points(&first.common_points(&second).unwrap(), &[a, b, c, d], 1e-8);
    }
}

#[test]
fn every_kind_of_contact_gives_real_multiple_roots() {
    let circle = conic([1.0, 1.0, 0.0, 0.0, 0.0, -2.0]);
    let (origin, top) = (point_at(0.0, 0.0), point_at(0.0, 2.0));
    // Each is the circle plus its tangent y = 0 times a line, so the other two roots are on that line.
    let cases = [
        ([0.0, 1.0, -1.0], [origin, origin, point_at(1.0, 1.0), point_at(-1.0, 1.0)]),
        ([0.0, 1.0, -2.0], [origin, origin, top, top]),
        ([1.0, -1.0, 0.0], [origin, origin, origin, point_at(1.0, 1.0)]),
        ([0.0, 1.0, 0.0], [origin; 4]),
    ];
    for ([a, b, c], expected) in cases {
        let other = conic([1.0, 1.0 + 0.7 * b, 0.0, 0.7 * a, 0.0, -2.0 + 0.7 * c]);
        for roots in [circle.common_points(&other).unwrap(), other.common_points(&circle).unwrap()] {
            assert_same_points(&roots, &expected, 1e-7);
            assert!(roots.iter().all(|root| root.position().is_some()), "{roots:?}");
        }
    }
}

#[test]
fn degenerate_conics_meet_or_say_why_not() {
    let (axes, diagonals) = (conic([0.0, 0.0, 0.0, 1.0, 0.0, 0.0]), conic([1.0, -1.0, 0.0, 0.0, 0.0, 0.0]));
    let circle = conic([1.0, 1.0, -4.0, 0.0, 0.0, 0.0]);
    let expected = [point_at(2.0, 0.0), point_at(-2.0, 0.0), point_at(0.0, 2.0), point_at(0.0, -2.0)];
    assert_same_points(&axes.common_points(&circle).unwrap(), &expected, 1e-12);
    assert_same_points(&axes.common_points(&diagonals).unwrap(), &[point_at(0.0, 0.0); 4], 1e-12);
    assert_eq!(circle.common_points(&conic([-2.0, -2.0, 8.0, 0.0, 0.0, 0.0])), Err(Undefined::SameConic));
    assert_eq!(axes.common_points(&conic([0.0, 0.0, 0.0, 1.0, 0.0, -1.0])), Err(Undefined::SharedLine));
    assert_eq!(
        axes.intersect_line(point_at(0.0, 0.0).join(point_at(1.0, 0.0)).unwrap()),
        Err(Undefined::SharedLine)
    );
    assert_eq!(axes.polar(point_at(0.0, 0.0)), Err(Undefined::DegenerateConic));
}

#[test]
fn five_points_need_to_fix_the_conic() {
    let row = |x: f64| point_at(x, 0.1 * x + 0.3);
    assert!(Conic::through([row(0.0), row(1.0), row(2.5), point_at(0.0, 2.0), point_at(1.0, 3.0)]).is_ok());
    assert_eq!(
        Conic::through([row(0.0), row(1.0), row(2.5), point_at(0.0, 2.0), row(7.0)]),
        Err(Undefined::ManyConics)
    );
    assert_eq!(
        Conic::through([row(0.0), point_at(4.0, 4.0), row(1.0), point_at(0.0, 2.0), point_at(4.0, 4.0)]),
        Err(Undefined::ManyConics)
    );
}

#[test]
fn a_gap_within_tolerance_is_a_real_double_root_at_any_scale() {
    for radius in [1e-6, 1.0, 1e6] {
        let circle = Geometry::EUCLIDEAN.circle_with_radius(point_at(0.0, 0.0), real(radius)).unwrap();
        let roots = |gap: f64| {
            circle
                .intersect_line(Line::from_triple(Triple::real(0.6, 0.8, -radius * (1.0 + gap))).unwrap())
                .unwrap()
        };
        for [p, q] in [1e-11, -1e-11].map(roots) {
            assert!(p.position().is_some() && p.position() == q.position());
        }
        assert!(roots(1e-8).iter().all(|root| root.position().is_none()));
        assert_ne!(roots(-1e-8)[0].position(), roots(-1e-8)[1].position());
    }
}

#[test]
fn a_small_figure_far_from_the_origin_keeps_eight_digits() {
    let far = DVec2::new(10_000.0, 20_000.0);
    for mut random in Random::trials(200) {
        let positions: [DVec2; 6] = from_fn(|_| far + random.position() / 2.0);
        let [a, b, c, d, e, f] = positions.map(|position| Point::from_position(position).unwrap());
        let [first, second] = [e, f].map(|fifth| Conic::through([a, b, c, d, fifth]).unwrap());
        let circles = [c, d].map(|third| Geometry::EUCLIDEAN.circumcircle([a, b, third], 0).unwrap());
        let found = [
            first.common_points(&second).unwrap().to_vec(),
            first.intersect_line(a.join(b).unwrap()).unwrap().to_vec(),
            circles[0].common_points(&circles[1]).unwrap().to_vec(),
        ];
        for roots in found {
            let gap = roots.iter().filter_map(|root| root.position()).map(|root| root.distance(positions[0]));
            assert!(gap.fold(f64::INFINITY, f64::min) < 5e-8);
        }
    }
}

#[test]
fn cubic_roots_have_the_given_sums() {
    let mut cases: Vec<[Complex; 3]> =
        Random::trials(100).map(|mut random| from_fn(|_| random.number())).collect();
    // The first makes the catalogue's formula divide zero by zero.
    cases.extend([[-1.5, 0.75, 2.5], [-3.0, 3.0, -1.0], [0.0, -3.0, 2.0]].map(|case| case.map(real)));
    for [b, c, d] in cases {
        let [r, s, t] = polynomial::cubic(b, c, d);
        assert!((r + s + t + b).norm() + (r * s + s * t + t * r - c).norm() + (r * s * t + d).norm() < 1e-11);
    }
}

#[test]
fn the_nearest_point_beats_every_sample() {
    for mut random in Random::trials(200) {
        let a = random.real().abs() + 0.1;
        let b = 10_f64.powf(-random.real().abs());
        let sign = if random.is_complex { -1.0 } else { 1.0 };
        let shape = conic([1.0 / (a * a), sign / (b * b), -1.0, 0.0, 0.0, 0.0]).principal_form().unwrap();
        let position = random.position() * DVec2::new(1.0, f64::from(random.rng.u8(0..2)));
        let nearest = shape.nearest_point(position).unwrap();
        assert!(((nearest.x / a).powi(2) + sign * (nearest.y / b).powi(2) - 1.0).abs() < 1e-8);
        for t in (0..2000).map(|k| TAU * f64::from(k) / 2000.0) {
            let sample = if sign > 0.0 {
                DVec2::new(a * t.cos(), b * t.sin())
            } else {
                DVec2::new(a / t.cos(), b * t.tan())
            };
            assert!(nearest.distance(position) <= sample.distance(position) + 1e-9);
        }
    }
    assert_eq!(
        conic([1.0, 1.0, 1.0, 0.0, 0.0, 0.0]).principal_form().unwrap().nearest_point(DVec2::ONE),
        None
    );
}

#[test]
fn distances_agree_with_the_sphere_the_plane_and_the_hyperboloid() {
    for mut random in Random::trials(100) {
        let (p, q) = (random.position() / 10.0, random.position() / 10.0);
        let lifted = |k: f64| {
            (1.0 + k * p.dot(q)) / ((1.0 + k * p.length_squared()) * (1.0 + k * q.length_squared())).sqrt()
        };
        for (curvature, expected) in
            [(1.0, lifted(1.0).acos()), (0.0, p.distance(q)), (-1.0, lifted(-1.0).acosh())]
        {
            let distance =
                Geometry::with_curvature(curvature).distance(point_at(p.x, p.y), point_at(q.x, q.y)).unwrap();
            assert!((distance - expected).norm() < 1e-9);
        }
    }
}

#[test]
fn metric_constructions_have_their_defining_properties_at_any_curvature() {
    for (mut random, curvature) in Random::trials(150).zip([-1.0, 0.0, 1.0].into_iter().cycle()) {
        let geometry = Geometry::with_curvature(curvature);
        let [a, b, c] = from_fn(|_| Point::from_position(random.position() / 10.0).unwrap());
        let distance = |p, q| geometry.distance(p, q).unwrap();
        let close = |x: Complex, y: Complex| {
            assert!((x - y).norm() < 1e-8, "{x} is not {y} at curvature {curvature}")
        };

        let middle = geometry.midpoint(a, b).unwrap();
        close(distance(a, middle), distance(a, b) / 2.0);
        close(distance(middle, b), distance(a, b) / 2.0);

        let base = a.join(b).unwrap();
        let perpendicular = geometry.perpendicular(c, base).unwrap();
        close(geometry.angle(base, perpendicular).unwrap(), real(TAU / 4.0));
        close(geometry.angle(geometry.parallel(c, base).unwrap(), perpendicular).unwrap(), real(TAU / 4.0));
        close(geometry.distance_to_line(c, base).unwrap(), distance(c, perpendicular.meet(base).unwrap()));

        for circle in [geometry.circle_through(a, b), geometry.circle_with_radius(a, distance(a, b))] {
            for point in circle.unwrap().intersect_line(b.join(c).unwrap()).unwrap() {
                close(distance(a, point), distance(a, b));
            }
        }
        let bisector =
            |p, q| geometry.perpendicular(geometry.midpoint(p, q).unwrap(), p.join(q).unwrap()).unwrap();
        let about_centre = geometry.circle_through(bisector(a, b).meet(bisector(b, c)).unwrap(), a).unwrap();
        let [first, second] = [geometry.circumcircle([a, b, c], 0).unwrap(), about_centre]
            .map(|circle| circle.point_form_in(Frame::WORLD));
        assert_proportional(&first, &second);
    }
}

#[track_caller]
fn assert_proportional(a: &Symmetric, b: &Symmetric) {
    let factor = b.trace_of_product(&a.conj()) / a.trace_of_product(&a.conj());
    assert!((*a * factor - *b).l1_norm() < 1e-8, "{a:?} is no multiple of {b:?}");
}

#[test]
fn the_flat_circumcircle_is_the_general_one() {
    for mut random in Random::trials(200) {
        let points = from_fn(|_| random.point());
        let circles = [
            Geometry::EUCLIDEAN.circumcircle(points, 0),
            Geometry::EUCLIDEAN.general_circumcircle(points, 0),
        ];
        let [flat, general] = circles.map(|circle| circle.unwrap().point_form_in(Frame::WORLD));
        assert_proportional(&flat, &general);
    }
}

#[test]
fn a_join_turns_continuously_as_its_point_passes_through_infinity() {
    let [before, after] = [1e-3, -1e-3]
        .map(|z| point_at(0.0, 1.0).join(Point::from_triple(Triple::real(1.0, 0.0, z)).unwrap()).unwrap());
    assert!((before.triple() - after.triple()).norm() < 1e-2);
}

#[test]
fn constructors_report_the_documented_errors() {
    let at_infinity = |x, y| Point::from_coordinates([x, y, 0.0].map(real)).unwrap();
    let (east, north) = (at_infinity(1.0, 0.0), at_infinity(0.0, 1.0));
    assert_eq!(Point::from_coordinates([ZERO; 3]), Err(Undefined::AllZero));
    assert_eq!(Line::from_coordinates([ZERO; 3]), Err(Undefined::AllZero));
    assert_eq!(Conic::from_coefficients([ZERO; 6]), Err(Undefined::AllZero));
    assert_eq!(Map::from_matrix([[ZERO; 3]; 3]), Err(Undefined::AllZero));
    for bad in [f64::NAN, f64::INFINITY] {
        assert_eq!(Point::from_xy(bad, 0.0), Err(Undefined::NotFinite));
        assert_eq!(Line::from_coordinates([real(bad); 3]), Err(Undefined::NotFinite));
        assert_eq!(Conic::from_coefficients([real(bad); 6]), Err(Undefined::NotFinite));
        assert_eq!(Conic::circle(Point::ORIGIN, bad), Err(Undefined::NotFinite));
        assert_eq!(Map::from_matrix([[real(bad); 3]; 3]), Err(Undefined::NotFinite));
        assert_eq!(Geometry::EUCLIDEAN.rotation(Point::ORIGIN, real(bad)), Err(Undefined::NotFinite));
    }
    assert_eq!(Conic::circle(east, 1.0), Err(Undefined::AtInfinity));
    assert_eq!(Conic::circumcircle([Point::ORIGIN, east, north]), Err(Undefined::AtInfinity));
    assert_eq!(Conic::circumcircle([Point::ORIGIN, east, Point::ORIGIN]), Err(Undefined::SamePoint));
    assert_eq!(Geometry::EUCLIDEAN.translation([Point::ORIGIN, east]), Err(Undefined::AtInfinity));
    assert_eq!(Geometry::EUCLIDEAN.midpoint(north, east), Err(Undefined::AtInfinity));
    assert_eq!(Map::from_matrix([[ONE; 3]; 3]).unwrap().inverse(), Err(Undefined::NoInverse));

    let [a, b, c] = [0.0, 1.0, 2.0].map(|x| point_at(x, 0.0));
    let apex = point_at(0.0, 1.0);
    assert_eq!(Point::cross_ratio([a, b, c, apex]), Err(Undefined::NotCollinear));
    assert_eq!(Point::cross_ratio([a, b, b, c]), Err(Undefined::DivisionByZero));
    let lines = [(a, apex), (b, apex), (c, apex), (a, b)].map(|(p, q)| p.join(q).unwrap());
    assert_eq!(Line::cross_ratio(lines), Err(Undefined::NotConcurrent));
    assert_eq!(Map::collineation([a, b, c, apex], [a, b, c, apex]), Err(Undefined::NoSingleMap));
}

#[test]
fn an_affine_geometry_refuses_to_measure() {
    let affine = Geometry::affine(Line::AT_INFINITY);
    let point = point_at(2.0, 4.0);
    let line = Point::ORIGIN.join(point).unwrap();
    assert_eq!(affine.distance(Point::ORIGIN, point), Err(Undefined::Affine));
    assert_eq!(affine.circle_with_radius(point, ONE), Err(Undefined::Affine));
    assert_eq!(affine.rotation(point, ONE), Err(Undefined::Affine));
    assert_eq!(affine.angle(line, line), Err(Undefined::NoDirection));
    assert_eq!(affine.perpendicular(point, line), Err(Undefined::NoDirection));
    assert_eq!(affine.line_reflection(line), Err(Undefined::NoDirection));
    assert_eq!(affine.midpoint(Point::ORIGIN, point), Ok(point_at(1.0, 2.0)));
}

#[test]
fn maps_preserve_incidence_and_cross_ratios_and_can_be_inverted() {
    for mut random in Random::trials(100) {
        let map = Map::from_matrix(from_fn(|_| random.triple().to_array())).unwrap();
        let polarity = Map::polarity(&Conic::through(on_a_conic(&mut random)).unwrap()).unwrap();
        let [a, b] = from_fn(|_| random.point());
        let [c, d] = from_fn(|_| random_point_on_join(&mut random, a, b));
        let line = a.join(b).unwrap();
        let ratio = Point::cross_ratio([a, b, c, d]).unwrap();

        let images = [a, b, c, d].map(|point| map.transform_point(point).unwrap());
        assert!(map.transform_line(line).unwrap().contains(images[2]));
        assert!((Point::cross_ratio(images).unwrap() / ratio - 1.0).norm() < 1e-8);
        assert_same_points(&[map.inverse().unwrap().transform_point(images[0]).unwrap()], &[a], 1e-9);

        let duals = [a, b, c, d].map(|point| polarity.dual_of_point(point).unwrap());
        assert!(duals[2].contains(polarity.dual_of_line(line).unwrap()));
        assert!((Line::cross_ratio(duals).unwrap() / ratio - 1.0).norm() < 1e-6);

        assert_eq!(polarity.transform_point(a), Err(Undefined::NoImage));
        assert_eq!(polarity.transform_line(line), Err(Undefined::NoImage));
        assert_eq!(map.dual_of_point(a), Err(Undefined::NoImage));
        assert_eq!(map.dual_of_line(line), Err(Undefined::NoImage));
    }
}

#[test]
fn fast_path_setters_change_nothing_when_they_refuse() {
    let circle = Conic::circle(Point::ORIGIN, 1.0).unwrap();
    let mut conic = circle;
    assert!(!conic.try_set_circle(DVec2::ONE, 0.0) && conic == circle);
    assert!(conic.try_set_circle(DVec2::ONE, 5.0) && conic.contains(point_at(4.0, 5.0)));

    let segment = |to| LinearObject::through(Point::ORIGIN, to, Extent::Segment).unwrap();
    let mut object = segment(point_at(1.0, 0.0));
    assert!(
        !object.try_set_through(DVec2::ONE, DVec2::ONE, Extent::Ray) && object == segment(point_at(1.0, 0.0))
    );
    assert!(
        object.try_set_through(DVec2::ZERO, DVec2::ONE, Extent::Segment)
            && object == segment(point_at(1.0, 1.0))
    );
}
