//! Values as JSON.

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

fn places(places: &[DVec2]) -> Json {
    places.iter().map(|place| json!(place.to_array())).collect()
}

/// A locus is true to a tenth of a pixel, with the window on a screen of the usual size.
pub fn value(value: &Value, fraction: Option<&str>, window: Window) -> Json {
    match value {
        Value::Number(number) if fraction.is_some() => {
            json!({ "number": complex(number.value()), "exact": fraction })
        }
        Value::SpacePoint(point) => json!({ "place": point.place().to_array() }),
        Value::Plane(plane) => json!({ "plane": plane.coefficients() }),
        Value::Solid(solid) => match solid.finished() {
            Ok(skin) => {
                let corners = Json::from_iter(skin.places.iter().map(|place| json!(place.to_array())));
                json!({ "corners": corners, "triangles": skin.surface.triangles })
            }
            Err(reason) => json!({ "undefined": reason.to_string() }),
        },
        Value::Boolean(holds) => json!({ "boolean": holds }),
        Value::Text(text) => json!({ "text": text.as_str() }),
        Value::Cubic(cubic) => json!({ "cubic": cubic.coefficients().map(complex) }),
        Value::Cloud(cloud) => json!({ "points": places(cloud.places()) }),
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
            let paths = locus.whole(Viewport::new(window, Canvas::default()).sight());
            json!({ "paths": Json::from_iter(paths.iter().map(|path| places(path))) })
        }
        Value::Arc(arc) => {
            let points =
                [0.0, 0.5, 1.0].map(|t| arc.point(t).ok().map(|point| triple(point.upright().coordinates())));
            json!({ "conic": arc.conic().matrix().map(triple), "arc": points })
        }
        Value::Point(point) => json!({ "point": triple(point.upright().coordinates()) }),
        Value::Conic(conic) => json!({ "conic": conic.matrix().map(triple) }),
        Value::Number(number) => json!({ "number": complex(number.value()) }),
        Value::Undefined(reason) => json!({ "undefined": reason.to_string() }),
        Value::Picture(picture) => json!({ "picture": picture.corners.map(|corners| places(&corners)) }),
        Value::Polygon(polygon) if polygon.is_open() => json!({ "polyline": places(polygon.corners()) }),
        Value::Polygon(polygon) => json!({ "polygon": places(polygon.corners()) }),
        Value::Straight(straight) => {
            let line = triple(straight.directed().coordinates());
            let ends = straight.ends().map(|ends| ends.map(|end| triple(end.upright().coordinates())));
            match straight.extent() {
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
