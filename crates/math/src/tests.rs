use std::array::from_fn;
use std::f64::consts::TAU;

use glam::DVec2;

use crate::symmetric::Symmetric;
use crate::testing::Random;
use crate::*;

fn at(x: f64, y: f64) -> Point {
    Point::at(DVec2::new(x, y)).unwrap()
}

fn conic(coefficients: [f64; 6]) -> Conic {
    Conic::from_coefficients(coefficients.map(real)).unwrap()
}

fn crossing([a, b, c, d]: [Point; 4]) -> Point {
    a.join(b).unwrap().meet(c.join(d).unwrap()).unwrap()
}

/// Zero for collinear points, and about 1 for points far from that.
fn volume([p, q, r]: [Point; 3]) -> f64 {
    p.triple().unit().dot(q.triple().unit().cross(r.triple().unit())).norm()
}

fn residual(conic: &Conic, point: Point) -> f64 {
    let p = point.triple().unit();
    conic.points_in(Frame::WORLD).form(p, p).norm()
}

fn between(random: &mut Random, p: Point, q: Point) -> Point {
    Point::new(p.triple().unit() * random.number() + q.triple().unit() * random.number()).unwrap()
}

/// Points of one conic, made without the code under test: the image of (1 : t : t²) under a map.
fn on_a_conic<const N: usize>(random: &mut Random) -> [Point; N] {
    let [u, v, w] = from_fn(|_| random.triple());
    from_fn(|k| {
        let t = random.number() * 0.05 + (k as f64 - N as f64 / 2.0) * 0.7;
        Point::new(u + v * t + w * (t * t)).unwrap()
    })
}

#[track_caller]
fn assert_same_points(found: &[Point], expected: &[Point], tolerance: f64) {
    let mut left = found.to_vec();
    for point in expected {
        let matching =
            left.iter().position(|other| other.triple().gap_squared(point.triple()) < tolerance.powi(2));
        left.remove(matching.unwrap_or_else(|| panic!("{point:?} is not among {found:?}")));
    }
    assert!(left.is_empty(), "{left:?} are left over");
}

#[test]
fn pappus() {
    for mut random in Random::trials(400) {
        let [a, b, x, y] = from_fn(|_| random.point());
        let (c, z) = (between(&mut random, a, b), between(&mut random, x, y));
        assert!(volume([[a, y, b, x], [a, z, c, x], [b, z, c, y]].map(crossing)) < 1e-10);
    }
}

#[test]
fn desargues() {
    for mut random in Random::trials(400) {
        let [centre, a, b, c] = from_fn(|_| random.point());
        let [x, y, z] = [a, b, c].map(|corner| between(&mut random, centre, corner));
        assert!(volume([[a, b, x, y], [b, c, y, z], [c, a, z, x]].map(crossing)) < 1e-10);
    }
}

#[test]
fn pascal_holds_for_a_sixth_point_cut_from_the_conic_and_not_for_another() {
    let pascal_line =
        |[a, b, c, d, e, f]: [Point; 6]| volume([[a, b, d, e], [b, c, e, f], [c, d, f, a]].map(crossing));
    let mut failures_off_the_conic = 0;
    for mut random in Random::trials(400) {
        let five @ [a, b, c, d, e] = from_fn(|_| random.point());
        let secant = Line::new(random.triple()).unwrap();
        for f in Conic::through(five).unwrap().meet_line(secant).unwrap() {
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
        let (conic, p) = (Conic::from_coefficients(from_fn(|_| random.number())).unwrap(), random.point());
        let polar = conic.polar(p).unwrap();
        let q = polar.meet(Line::new(random.triple()).unwrap()).unwrap();
        assert!(conic.polar(q).unwrap().triple().unit().dot(p.triple().unit()).norm() < 1e-10);
        assert_same_points(&[conic.pole(polar).unwrap()], &[p], 1e-9);
        let contacts = conic.tangents_from(p).unwrap().map(|tangent| conic.pole(tangent).unwrap());
        assert_same_points(&contacts, &conic.meet_line(polar).unwrap(), 1e-8);
    }
}

#[test]
fn two_conics_through_four_points_meet_in_those() {
    for mut random in Random::trials(600) {
        let [a, b, c, d, e, f] = from_fn(|_| random.point());
        let [first, second] = [e, f].map(|fifth| Conic::through([a, b, c, d, fifth]).unwrap());
        assert_same_points(&first.meet_conic(&second).unwrap(), &[a, b, c, d], 1e-8);
    }
}

#[test]
fn every_kind_of_contact_gives_real_multiple_roots() {
    let circle = conic([1.0, 1.0, 0.0, 0.0, 0.0, -2.0]);
    let (origin, top) = (at(0.0, 0.0), at(0.0, 2.0));
    // Each is the circle plus its tangent y = 0 times a line, which so holds the other two roots.
    let cases = [
        ([0.0, 1.0, -1.0], [origin, origin, at(1.0, 1.0), at(-1.0, 1.0)]),
        ([0.0, 1.0, -2.0], [origin, origin, top, top]),
        ([1.0, -1.0, 0.0], [origin, origin, origin, at(1.0, 1.0)]),
        ([0.0, 1.0, 0.0], [origin; 4]),
    ];
    for ([a, b, c], expected) in cases {
        let other = conic([1.0, 1.0 + 0.7 * b, 0.0, 0.7 * a, 0.0, -2.0 + 0.7 * c]);
        for roots in [circle.meet_conic(&other).unwrap(), other.meet_conic(&circle).unwrap()] {
            assert_same_points(&roots, &expected, 1e-7);
            assert!(roots.iter().all(|root| root.position().is_some()), "{roots:?}");
        }
    }
}

#[test]
fn degenerate_conics_meet_or_say_why_not() {
    let (axes, diagonals) = (conic([0.0, 0.0, 0.0, 1.0, 0.0, 0.0]), conic([1.0, -1.0, 0.0, 0.0, 0.0, 0.0]));
    let circle = conic([1.0, 1.0, -4.0, 0.0, 0.0, 0.0]);
    let expected = [at(2.0, 0.0), at(-2.0, 0.0), at(0.0, 2.0), at(0.0, -2.0)];
    assert_same_points(&axes.meet_conic(&circle).unwrap(), &expected, 1e-12);
    assert_same_points(&axes.meet_conic(&diagonals).unwrap(), &[at(0.0, 0.0); 4], 1e-12);
    assert_eq!(circle.meet_conic(&conic([-2.0, -2.0, 8.0, 0.0, 0.0, 0.0])), Err(Undefined::SameConic));
    assert_eq!(axes.meet_conic(&conic([0.0, 0.0, 0.0, 1.0, 0.0, -1.0])), Err(Undefined::SharedLine));
    assert_eq!(axes.meet_line(at(0.0, 0.0).join(at(1.0, 0.0)).unwrap()), Err(Undefined::SharedLine));
    assert_eq!(axes.polar(at(0.0, 0.0)), Err(Undefined::DegenerateConic));
}

#[test]
fn five_points_need_to_fix_the_conic() {
    let row = |x: f64| at(x, 0.1 * x + 0.3);
    assert!(Conic::through([row(0.0), row(1.0), row(2.5), at(0.0, 2.0), at(1.0, 3.0)]).is_ok());
    assert_eq!(
        Conic::through([row(0.0), row(1.0), row(2.5), at(0.0, 2.0), row(7.0)]),
        Err(Undefined::ManyConics)
    );
    assert_eq!(
        Conic::through([row(0.0), at(4.0, 4.0), row(1.0), at(0.0, 2.0), at(4.0, 4.0)]),
        Err(Undefined::ManyConics)
    );
}

#[test]
fn a_miss_within_tolerance_is_a_real_double_root_at_any_scale() {
    for radius in [1e-6, 1.0, 1e6] {
        let circle = Geometry::EUCLIDEAN.circle_with_radius(at(0.0, 0.0), real(radius)).unwrap();
        let roots = |miss: f64| {
            circle.meet_line(Line::new(Triple::real(0.6, 0.8, -radius * (1.0 + miss))).unwrap()).unwrap()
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
        let places: [DVec2; 6] = from_fn(|_| far + random.place() / 2.0);
        let [a, b, c, d, e, f] = places.map(|place| Point::at(place).unwrap());
        let [first, second] = [e, f].map(|fifth| Conic::through([a, b, c, d, fifth]).unwrap());
        let circles = [c, d].map(|third| Geometry::EUCLIDEAN.circumcircle([a, b, third], 0).unwrap());
        let found = [
            first.meet_conic(&second).unwrap().to_vec(),
            first.meet_line(a.join(b).unwrap()).unwrap().to_vec(),
            circles[0].meet_conic(&circles[1]).unwrap().to_vec(),
        ];
        for roots in found {
            let miss = roots.iter().filter_map(|root| root.position()).map(|root| root.distance(places[0]));
            assert!(miss.fold(f64::INFINITY, f64::min) < 5e-8);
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
        let (a, b) = (random.real().abs() + 0.1, 10_f64.powf(-random.real().abs()));
        let sign = if random.is_complex { -1.0 } else { 1.0 };
        let shape = conic([1.0 / (a * a), sign / (b * b), -1.0, 0.0, 0.0, 0.0]).principal().unwrap();
        let place = random.place() * DVec2::new(1.0, f64::from(random.rng.u8(0..2)));
        let nearest = shape.nearest(place).unwrap();
        assert!(((nearest.x / a).powi(2) + sign * (nearest.y / b).powi(2) - 1.0).abs() < 1e-8);
        for t in (0..2000).map(|k| TAU * f64::from(k) / 2000.0) {
            let sample = if sign > 0.0 {
                DVec2::new(a * t.cos(), b * t.sin())
            } else {
                DVec2::new(a / t.cos(), b * t.tan())
            };
            assert!(nearest.distance(place) <= sample.distance(place) + 1e-9);
        }
    }
    assert_eq!(conic([1.0, 1.0, 1.0, 0.0, 0.0, 0.0]).principal().unwrap().nearest(DVec2::ONE), None);
}

#[test]
fn distances_agree_with_the_sphere_the_plane_and_the_hyperboloid() {
    for mut random in Random::trials(100) {
        let (p, q) = (random.place() / 10.0, random.place() / 10.0);
        let lifted = |k: f64| {
            (1.0 + k * p.dot(q)) / ((1.0 + k * p.length_squared()) * (1.0 + k * q.length_squared())).sqrt()
        };
        for (curvature, expected) in
            [(1.0, lifted(1.0).acos()), (0.0, p.distance(q)), (-1.0, lifted(-1.0).acosh())]
        {
            let distance = Geometry::with_curvature(curvature).distance(at(p.x, p.y), at(q.x, q.y)).unwrap();
            assert!((distance - expected).norm() < 1e-9);
        }
    }
}

#[test]
fn metric_constructions_keep_their_promises_at_any_curvature() {
    for (mut random, curvature) in Random::trials(150).zip([-1.0, 0.0, 1.0].into_iter().cycle()) {
        let geometry = Geometry::with_curvature(curvature);
        let [a, b, c] = from_fn(|_| Point::at(random.place() / 10.0).unwrap());
        let distance = |p, q| geometry.distance(p, q).unwrap();
        let close = |x: Complex, y: Complex| {
            assert!((x - y).norm() < 1e-8, "{x} is not {y} at curvature {curvature}")
        };

        let middle = geometry.midpoint(a, b).unwrap();
        close(distance(a, middle), distance(a, b) / 2.0);
        close(distance(middle, b), distance(a, b) / 2.0);

        let base = a.join(b).unwrap();
        let upright = geometry.perpendicular(c, base).unwrap();
        close(geometry.angle(base, upright).unwrap(), real(TAU / 4.0));
        close(geometry.angle(geometry.parallel(c, base).unwrap(), upright).unwrap(), real(TAU / 4.0));
        close(geometry.distance_to_line(c, base).unwrap(), distance(c, upright.meet(base).unwrap()));

        for circle in [geometry.circle_through(a, b), geometry.circle_with_radius(a, distance(a, b))] {
            for point in circle.unwrap().meet_line(b.join(c).unwrap()).unwrap() {
                close(distance(a, point), distance(a, b));
            }
        }
        let bisector =
            |p, q| geometry.perpendicular(geometry.midpoint(p, q).unwrap(), p.join(q).unwrap()).unwrap();
        let about_centre = geometry.circle_through(bisector(a, b).meet(bisector(b, c)).unwrap(), a).unwrap();
        let [first, second] = [geometry.circumcircle([a, b, c], 0).unwrap(), about_centre]
            .map(|circle| circle.points_in(Frame::WORLD));
        assert_proportional(&first, &second);
    }
}

#[track_caller]
fn assert_proportional(a: &Symmetric, b: &Symmetric) {
    let factor = b.contract(&a.conj()) / a.contract(&a.conj());
    assert!((*a * factor - *b).size() < 1e-8, "{a:?} is no multiple of {b:?}");
}

#[test]
fn the_flat_circumcircle_is_the_general_one() {
    for mut random in Random::trials(200) {
        let points = from_fn(|_| random.point());
        let circles =
            [Geometry::EUCLIDEAN.circumcircle(points, 0), Geometry::EUCLIDEAN.any_circumcircle(points, 0)];
        let [flat, general] = circles.map(|circle| circle.unwrap().points_in(Frame::WORLD));
        assert_proportional(&flat, &general);
    }
}

#[test]
fn a_join_turns_continuously_as_its_point_passes_through_infinity() {
    let [before, after] =
        [1e-3, -1e-3].map(|z| at(0.0, 1.0).join(Point::new(Triple::real(1.0, 0.0, z)).unwrap()).unwrap());
    assert!((before.triple() - after.triple()).norm() < 1e-2);
}
