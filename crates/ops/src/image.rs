//! What maps make of each kind of object.

use glam::DVec2;
use poncelet_math::{Line, Map, Point, Undefined};

use crate::{Locus, NonlinearMap, PointSet, Polygon, Value};

/// An attractor has this many points, or fewer if its maps are costly.
const CLOUD_POINTS: usize = 30_000;

pub fn linear(value: &Value, map: &Map) -> Result<Value, Undefined> {
    if map.is_correlation() {
        return dual(value, map);
    }
    let of_point = |point: Point| Point::new(map.of_point(point.triple()));
    Ok(match value {
        Value::Point(point) => of_point(*point)?.into(),
        Value::Straight(straight) => straight.mapped(map)?.into(),
        Value::Conic(conic) => map.of_conic(conic)?.into(),
        Value::Arc(arc) => Value::Arc(arc.mapped(map)?.into()),
        Value::Cubic(cubic) => Value::Cubic(cubic.mapped(map)?),
        Value::Locus(locus) => Value::Locus(locus.mapped(map)?),
        Value::Cloud(cloud) => cloud_image(cloud, of_point),
        Value::Picture(picture) => Value::Picture(picture.mapped(map)?),
        Value::Polygon(polygon) => {
            let images = polygon.corners().iter().map(|&corner| of_point(Point::at(corner)?));
            let images: Vec<_> = images.collect::<Result<_, _>>()?;
            if images.windows(2).any(|side| (side[0].triple().z * side[1].triple().z.conj()).re < 0.0) {
                return Err(Undefined::ThroughInfinity);
            }
            Polygon::through(images.into_iter().map(Ok))?.open_if(polygon.is_open()).into()
        }
        _ => return Err(Undefined::NoImage),
    })
}

/// A curve becomes the one whose points are the images of its tangents.
fn dual(value: &Value, map: &Map) -> Result<Value, Undefined> {
    Ok(match value {
        Value::Point(point) => Line::new(map.of_point(point.triple()))?.into(),
        Value::Straight(straight) => Point::new(map.of_line(straight.line()))?.into(),
        Value::Conic(conic) => map.of_conic(conic)?.into(),
        Value::Polygon(polygon) => {
            let corner =
                |[from, to]: [DVec2; 2]| Point::new(map.of_line(Point::at(from)?.join(Point::at(to)?)?));
            Polygon::through(polygon.sides().map(corner))?.open_if(polygon.is_open()).into()
        }
        curve => Value::Locus(Locus::along(curve)?.mapped(map)?),
    })
}

pub(super) fn curved(value: &Value, warp: &NonlinearMap) -> Result<Value, Undefined> {
    Ok(match value {
        Value::Point(point) => warp.of_point(*point)?.into(),
        Value::Cloud(cloud) => {
            let some = PointSet(cloud.places().iter().take(affordable(warp.weight())).copied().collect());
            cloud_image(&some, |point| warp.of_point(point))
        }
        curve => Value::Locus(Locus::along(curve)?.warped(warp)?),
    })
}

fn cloud_image(cloud: &PointSet, of_point: impl Fn(Point) -> Result<Point, Undefined>) -> Value {
    let images = cloud.places().iter().filter_map(|&place| of_point(Point::at(place).ok()?).ok()?.position());
    Value::Cloud(PointSet(images.collect()))
}

fn affordable(weight: usize) -> usize {
    CLOUD_POINTS.min(4 * CLOUD_POINTS / weight.max(1))
}

/// The attractor of an iterated function system: the places that a point visits as maps are
/// applied to it at random. The dice are always the same, so the cloud moves smoothly with its maps.
pub(super) fn attractor(maps: &[NonlinearMap]) -> PointSet {
    const SETTLING: usize = 40;
    let heaviest = maps.iter().map(NonlinearMap::weight).max().unwrap_or(1);
    let (mut dice, count) = (fastrand::Rng::with_seed(1), SETTLING + affordable(heaviest));
    let Ok(start) = Point::at(DVec2::new(0.31, 0.17)) else { return PointSet([].into()) };
    // Each map has a share of the points by the area that it leaves, so that they lie evenly.
    let share = |map: &NonlinearMap| {
        let image = |step: DVec2| map.of_point(Point::at(start.position()? + step).ok()?).ok()?.position();
        let area = || {
            Some((image(DVec2::X)? - image(DVec2::ZERO)?).perp_dot(image(DVec2::Y)? - image(DVec2::ZERO)?))
        };
        (area().unwrap_or(1.0).abs().clamp(0.02, 1.0) * 32.0).ceil() as usize
    };
    let shares: Vec<&NonlinearMap> =
        maps.iter().flat_map(|map| std::iter::repeat_n(map, share(map))).collect();
    let visits = (0..count).scan(start, |point, _| {
        let map = shares[(dice.f64() * shares.len() as f64) as usize];
        *point = map.of_point(*point).ok().filter(|image| image.position().is_some()).unwrap_or(start);
        Some(Some(*point).filter(|&point| point != start).and_then(Point::position))
    });
    PointSet(visits.skip(SETTLING).flatten().collect())
}
