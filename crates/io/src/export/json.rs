//! Values as JSON, for the output of the command line.

use glam::DVec2;
use poncelet_core::board::Window;
use poncelet_core::view::{Canvas, Viewport};
use poncelet_math::{Complex, Extent};
use poncelet_ops::Value;
use serde_json::{Value as Json, json};

fn complex(z: Complex) -> Json {
    // Adding zero turns -0.0 into 0.0.
    json!([z.re + 0.0, z.im + 0.0])
}

fn triple(coordinates: [Complex; 3]) -> Json {
    coordinates.map(complex).into_iter().collect()
}

fn positions(points: &[DVec2]) -> Json {
    points.iter().map(|point| json!(point.to_array())).collect()
}

/// Converts a value to JSON. `fraction` is a number's exact form, if it is known. A locus is sampled to a
/// tenth of a pixel, as if `window` filled a screen of the default size.
pub fn value(value: &Value, fraction: Option<&str>, window: Window) -> Json {
    match value {
        Value::Number(number) if fraction.is_some() => {
            json!({ "number": complex(number.value()), "exact": fraction })
        }
        Value::SpacePoint(point) => json!({ "place": point.position().to_array() }),
        Value::Plane(plane) => json!({ "plane": plane.coefficients() }),
        Value::Solid(solid) => match solid.mesh() {
            Ok(mesh) => {
                let corners =
                    Json::from_iter(mesh.vertices.iter().map(|position| json!(position.to_array())));
                json!({ "corners": corners, "triangles": mesh.surface.triangles })
            }
            Err(reason) => json!({ "undefined": reason.to_string() }),
        },
        Value::Boolean(holds) => json!({ "boolean": holds }),
        Value::Text(text) => json!({ "text": text.as_str() }),
        Value::Cubic(cubic) => json!({ "cubic": cubic.coefficients().map(complex) }),
        Value::Cloud(cloud) => json!({ "points": positions(cloud.positions()) }),
        Value::Map(map) if map.is_correlation() => json!({ "correlation": map.matrix().map(triple) }),
        Value::Map(map) => json!({ "collineation": map.matrix().map(triple) }),
        Value::Tiling(tiling) => {
            let corners =
                tiling.corners().into_iter().map(|corner| triple(corner.to_array().map(Complex::from)));
            json!({ "tiling": tiling.symbol(), "corners": Json::from_iter(corners) })
        }
        Value::Warp(_) => json!({ "map": "curved" }),
        Value::Geometry(geometry) => json!({ "curvature": geometry.curvature() }),
        Value::Locus(locus) => {
            let paths = locus.sample_whole(Viewport::new(window, Canvas::default()).sample_region());
            json!({ "paths": Json::from_iter(paths.iter().map(|path| positions(path))) })
        }
        Value::Arc(arc) => {
            let points = [0.0, 0.5, 1.0]
                .map(|t| arc.point_at(t).ok().map(|point| triple(point.dehomogenized().coordinates())));
            json!({ "conic": arc.conic().matrix().map(triple), "arc": points })
        }
        Value::Point(point) => json!({ "point": triple(point.dehomogenized().coordinates()) }),
        Value::Conic(conic) => json!({ "conic": conic.matrix().map(triple) }),
        Value::Number(number) => json!({ "number": complex(number.value()) }),
        Value::Undefined(reason) => json!({ "undefined": reason.to_string() }),
        Value::Picture(picture) => json!({ "picture": picture.corners.map(|corners| positions(&corners)) }),
        Value::Polygon(polygon) if polygon.is_open() => json!({ "polyline": positions(polygon.corners()) }),
        Value::Polygon(polygon) => json!({ "polygon": positions(polygon.corners()) }),
        Value::Straight(linear) => {
            let line = triple(linear.directed_line().coordinates());
            let ends = linear.ends().map(|ends| ends.map(|end| triple(end.dehomogenized().coordinates())));
            match linear.extent() {
                Extent::Line => json!({ "line": line }),
                Extent::Vector => json!({ "line": line, "vector": ends }),
                Extent::Outside => json!({ "line": line, "outside": ends }),
                Extent::Ray => json!({ "line": line, "ray": ends }),
                Extent::Segment => json!({ "line": line, "segment": ends }),
            }
        }
        // `Value` is not exhaustive outside its crate.
        _ => Json::Null,
    }
}
