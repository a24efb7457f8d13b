//! Values as JSON.

use serde_json::{Value as Json, json};

use crate::math::{Complex, Extent};
use crate::ops::Value;

fn complex(z: Complex) -> Json {
    // Adding zero turns -0.0 into 0.0.
    json!([z.re + 0.0, z.im + 0.0])
}

fn triple(coordinates: [Complex; 3]) -> Json {
    coordinates.map(complex).into_iter().collect()
}

pub(crate) fn value(value: &Value) -> Json {
    match value {
        Value::Point(point) => json!({ "point": triple(point.upright().coordinates()) }),
        Value::Conic(conic) => json!({ "conic": conic.matrix().map(triple) }),
        Value::Number(number) => json!({ "number": complex(number.value()) }),
        Value::Undefined(reason) => json!({ "undefined": reason.to_string() }),
        Value::Polygon(polygon) => {
            json!({ "polygon": Vec::from_iter(polygon.corners().iter().map(|corner| corner.to_array())) })
        }
        Value::Straight(straight) => {
            let line = triple(straight.directed().coordinates());
            let ends = straight.ends().map(|ends| ends.map(|end| triple(end.upright().coordinates())));
            match straight.extent() {
                Extent::Line => json!({ "line": line }),
                Extent::Ray => json!({ "line": line, "ray": ends }),
                Extent::Segment => json!({ "line": line, "segment": ends }),
            }
        }
    }
}
