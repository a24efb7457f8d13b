//! Tests of what the crate exports. They name only what a user of the library can name.

use crate::{
    Arc, Complex, Conic, Cubic, DVec2, Figure, Geometry, Line, LinearObject, Locus, Map, NonlinearMap,
    Number, Picture, Plane, Point, PointSet, Polygon, Solid, SpacePoint, Text, Tiling, Undefined, Value,
};

/// This test is passed by compiling: each variant is a function from an exported type to a `Value`.
#[test]
fn every_payload_of_a_value_is_exported() {
    let _: fn(Point) -> Value = Value::Point;
    let _: fn(LinearObject) -> Value = Value::Straight;
    let _: fn(Conic) -> Value = Value::Conic;
    let _: fn(Box<Arc>) -> Value = Value::Arc;
    let _: fn(Cubic) -> Value = Value::Cubic;
    let _: fn(Polygon) -> Value = Value::Polygon;
    let _: fn(Locus) -> Value = Value::Locus;
    let _: fn(PointSet) -> Value = Value::Cloud;
    let _: fn(Tiling) -> Value = Value::Tiling;
    let _: fn(Map) -> Value = Value::Map;
    let _: fn(NonlinearMap) -> Value = Value::Warp;
    let _: fn(Number) -> Value = Value::Number;
    let _: fn(bool) -> Value = Value::Boolean;
    let _: fn(Text) -> Value = Value::Text;
    let _: fn(Picture) -> Value = Value::Picture;
    let _: fn(SpacePoint) -> Value = Value::SpacePoint;
    let _: fn(Box<Plane>) -> Value = Value::Plane;
    let _: fn(Solid) -> Value = Value::Solid;
    let _: fn(Geometry) -> Value = Value::Geometry;
    let _: fn(Undefined) -> Value = Value::Undefined;
}

#[test]
fn the_values_of_a_figure_work_with_the_typed_operations() {
    let mut figure = Figure::new();
    figure.run("c = Circle((0, 0), 5)").unwrap();
    let Some(Value::Conic(circle)) = figure.value("c") else { panic!("c is not a conic") };
    let line = Line::from_coordinates([0.0, 1.0, -3.0].map(Complex::from)).unwrap();
    for point in circle.intersect_line(line).unwrap() {
        assert!(point.position().unwrap().abs().distance(DVec2::new(4.0, 3.0)) < 1e-12);
    }
}
