//! The images of objects under maps.

use glam::DVec2;
use poncelet_math::{Line, Map, Point, Undefined};

use crate::{Locus, NonlinearMap, PointSet, Polygon, Value};

/// The number of points in an attractor, unless its maps are too costly for so many.
const MAX_POINTS: usize = 30_000;

/// Returns the image of a value under a collineation or a correlation.
pub fn under_projective_map(value: &Value, map: &Map) -> Result<Value, Undefined> {
    if map.is_correlation() {
        return under_correlation(value, map);
    }
    let of_point = |point: Point| Point::from_triple(map.apply_to_point(point.triple()));
    Ok(match value {
        Value::Point(point) => of_point(*point)?.into(),
        Value::Straight(linear) => linear.mapped(map)?.into(),
        Value::Conic(conic) => map.transform_conic(conic)?.into(),
        Value::Arc(arc) => Value::Arc(arc.mapped(map)?.into()),
        Value::Cubic(cubic) => Value::Cubic(cubic.mapped(map)?),
        Value::Locus(locus) => Value::Locus(locus.mapped(map)?),
        Value::Cloud(points) => map_point_set(points, of_point),
        Value::Picture(picture) => Value::Picture(picture.mapped(map)?),
        Value::Polygon(polygon) => {
            let images = polygon.corners().iter().map(|&corner| of_point(Point::from_position(corner)?));
            let images: Vec<_> = images.collect::<Result<_, _>>()?;
            if images.windows(2).any(|side| (side[0].triple().z * side[1].triple().z.conj()).re < 0.0) {
                return Err(Undefined::ThroughInfinity);
            }
            Polygon::through(images.into_iter().map(Ok))?.open_if(polygon.is_open()).into()
        }
        _ => return Err(Undefined::NoImage),
    })
}

/// Exchanges points and lines. A curve becomes the curve whose points are the images of its tangents.
fn under_correlation(value: &Value, map: &Map) -> Result<Value, Undefined> {
    Ok(match value {
        Value::Point(point) => Line::from_triple(map.apply_to_point(point.triple()))?.into(),
        Value::Straight(linear) => Point::from_triple(map.apply_to_line(linear.line()))?.into(),
        Value::Conic(conic) => map.transform_conic(conic)?.into(),
        Value::Polygon(polygon) => {
            let corner = |[from, to]: [DVec2; 2]| {
                Point::from_triple(
                    map.apply_to_line(Point::from_position(from)?.join(Point::from_position(to)?)?),
                )
            };
            Polygon::through(polygon.sides().map(corner))?.open_if(polygon.is_open()).into()
        }
        curve => Value::Locus(Locus::from_curve(curve)?.mapped(map)?),
    })
}

/// Returns the image of a value under a nonlinear map. The image of any curve is a locus.
pub(crate) fn under_nonlinear_map(value: &Value, map: &NonlinearMap) -> Result<Value, Undefined> {
    Ok(match value {
        Value::Point(point) => map.map_point(*point)?.into(),
        Value::Cloud(points) => {
            let subset = points.positions().iter().take(affordable_points(map.cost()));
            map_point_set(&PointSet(subset.copied().collect()), |point| map.map_point(point))
        }
        curve => Value::Locus(Locus::from_curve(curve)?.mapped_nonlinearly(map)?),
    })
}

/// Maps each point of a set, and leaves out those whose image is not real and finite.
fn map_point_set(points: &PointSet, map: impl Fn(Point) -> Result<Point, Undefined>) -> Value {
    let image = |&position: &DVec2| map(Point::from_position(position).ok()?).ok()?.position();
    Value::Cloud(PointSet(points.positions().iter().filter_map(image).collect()))
}

/// Returns how many points may be computed when each has this cost.
fn affordable_points(cost: usize) -> usize {
    MAX_POINTS.min(4 * MAX_POINTS / cost.max(1))
}

/// Returns the attractor of an iterated function system, by the chaos game: the positions that a point
/// visits as the maps are applied to it at random. The seed is fixed, so the set moves smoothly with its maps.
pub(crate) fn attractor(maps: &[NonlinearMap]) -> PointSet {
    /// The first iterations are discarded, as they are not yet near the attractor.
    const BURN_IN: usize = 40;
    let max_cost = maps.iter().map(NonlinearMap::cost).max().unwrap_or(1);
    let mut rng = fastrand::Rng::with_seed(1);
    let Ok(start) = Point::from_position(DVec2::new(0.31, 0.17)) else { return PointSet([].into()) };
    // Each map is chosen in proportion to the factor by which it scales areas, so that the points lie evenly.
    let frequency = |map: &NonlinearMap| {
        let image = |offset: DVec2| {
            map.map_point(Point::from_position(start.position()? + offset).ok()?).ok()?.position()
        };
        let area = || {
            Some((image(DVec2::X)? - image(DVec2::ZERO)?).perp_dot(image(DVec2::Y)? - image(DVec2::ZERO)?))
        };
        (area().unwrap_or(1.0).abs().clamp(0.02, 1.0) * 32.0).ceil() as usize
    };
    let weighted_maps: Vec<&NonlinearMap> =
        maps.iter().flat_map(|map| std::iter::repeat_n(map, frequency(map))).collect();
    let visits = (0..BURN_IN + affordable_points(max_cost)).scan(start, |point, _| {
        let map = weighted_maps[(rng.f64() * weighted_maps.len() as f64) as usize];
        *point = map.map_point(*point).ok().filter(|image| image.position().is_some()).unwrap_or(start);
        Some(Some(*point).filter(|&point| point != start).and_then(Point::position))
    });
    PointSet(visits.skip(BURN_IN).flatten().collect())
}
