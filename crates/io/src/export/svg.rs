//! Writing SVG, with a nested picture for each view.

use glam::DVec2;
use kurbo::{BezPath, PathEl};
use poncelet_core::board::Rgb;
use poncelet_core::view::Ink;
use svg::Node;
use svg::node::Text;
use svg::node::element::Element;

use super::decimal::decimal;
use super::drawing::{DashPattern, DrawingItem, DrawnText, Mark, Paint, VectorDrawing};
use super::format::Background;
use super::paths::VectorShape;

/// Returns the text of an SVG file.
pub(super) fn write(drawing: &VectorDrawing) -> String {
    let (width, height) = (drawing.size.x.to_string(), drawing.size.y.to_string());
    let mut document = svg::Document::new()
        .set("xmlns:xlink", "http://www.w3.org/1999/xlink")
        .set("viewBox", format!("0 0 {width} {height}"))
        .set("width", width.as_str())
        .set("height", height.as_str())
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
        .set("font-family", "Inter, Helvetica, Arial, sans-serif");
    if !drawing.title.is_empty() {
        let mut title = Element::new("title");
        title.append(Text::new(drawing.title.replace(['\u{fffe}', '\u{ffff}'], " ")));
        document.append(title);
    }
    if drawing.backdrop == Background::Opaque {
        document.append(element(
            "rect",
            [("width", width), ("height", height), ("fill", drawing.background_color.to_string())],
        ));
    }
    for (pane, items) in &drawing.panes {
        // A nested `svg` element clips its content.
        let sides = [
            ("x", pane.corner.x),
            ("y", pane.corner.y),
            ("width", pane.canvas.size.x),
            ("height", pane.canvas.size.y),
        ];
        let mut view = element("svg", sides.map(|(name, pixels)| (name, pixels.to_string())));
        for item in items {
            view.append(item_element(item, drawing.background_color));
        }
        document.append(view);
    }
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}\n")
}

fn element<const N: usize>(name: &str, attributes: [(&str, String); N]) -> Element {
    let mut element = Element::new(name);
    for (name, value) in attributes {
        element.assign(name, value);
    }
    element
}

fn number(value: f64) -> String {
    decimal(value, 2)
}

fn coordinates(DVec2 { x, y }: DVec2) -> String {
    format!("{} {}", number(x), number(y))
}

/// Sets `attribute`, which is `fill` or `stroke`, and its opacity.
fn set_color(element: &mut Element, attribute: &str, ink: Ink) {
    element.assign(attribute, ink.color.to_string());
    if ink.opacity < 1.0 {
        element.assign(format!("{attribute}-opacity"), decimal(ink.opacity.into(), 3));
    }
}

fn item_element(DrawingItem { owner, mark }: &DrawingItem, background: Rgb) -> Element {
    let mut element = match mark {
        Mark::Paint(paint) => paint_element(paint),
        Mark::Text(run) => text_element(run, background),
        Mark::Dot(centre, _, layers) => {
            let mut group = element("g", [("transform", format!("translate({})", coordinates(*centre)))]);
            for layer in layers {
                group.append(paint_element(layer));
            }
            group
        }
        Mark::Picture(image) => {
            let bitmap = &image.bitmap;
            let size = bitmap.size();
            let matrix =
                (image.transform * glam::DAffine2::from_scale(size.as_dvec2().recip())).to_cols_array();
            element(
                "image",
                [
                    ("width", size.x.to_string()),
                    ("height", size.y.to_string()),
                    ("transform", format!("matrix({})", matrix.map(|entry| decimal(entry, 6)).join(" "))),
                    ("opacity", number(image.opacity.into())),
                    (
                        "xlink:href",
                        format!("data:{};base64,{}", bitmap.format().to_mime_type(), bitmap.to_base64()),
                    ),
                ],
            )
        }
    };
    if let Some(name) = owner {
        element.assign("data-name", name.replace(['\u{fffe}', '\u{ffff}'], " "));
    }
    element
}

fn paint_element(Paint { shape, ink, stroke_style }: &Paint) -> Element {
    let mut element = match *shape {
        VectorShape::Path(ref path) => element("path", [("d", path_data(path))]),
        VectorShape::Ellipse { centre, radii, .. } if number(radii.x) == number(radii.y) => {
            element("circle", [("cx", number(centre.x)), ("cy", number(centre.y)), ("r", number(radii.x))])
        }
        VectorShape::Ellipse { centre, radii, rotation } => {
            let transform =
                format!("translate({}) rotate({})", coordinates(centre), decimal(rotation.to_degrees(), 4));
            element("ellipse", [("rx", number(radii.x)), ("ry", number(radii.y)), ("transform", transform)])
        }
    };
    set_color(&mut element, if stroke_style.is_some() { "stroke" } else { "fill" }, *ink);
    if let Some(stroke_style) = stroke_style {
        element.assign("fill", "none");
        element.assign("stroke-width", number(stroke_style.width));
        if let Some(DashPattern { dash, gap, offset }) = stroke_style.dashes {
            let [dash, gap, offset] = [dash, gap, offset].map(|length| decimal(length, 4));
            element.assign("stroke-dasharray", format!("{dash} {gap}"));
            element.assign("stroke-dashoffset", offset);
        }
    }
    element
}

fn path_data(path: &BezPath) -> String {
    let at = |point: kurbo::Point| coordinates(DVec2::new(point.x, point.y));
    let steps = path.iter().map(|step| match step {
        PathEl::MoveTo(to) => format!("M{}", at(to)),
        PathEl::LineTo(to) => format!("L{}", at(to)),
        PathEl::QuadTo(a, to) => format!("Q{} {}", at(a), at(to)),
        PathEl::CurveTo(a, b, to) => format!("C{} {} {}", at(a), at(b), at(to)),
        PathEl::ClosePath => "Z".into(),
    });
    steps.collect()
}

fn text_element(run: &DrawnText, background: Rgb) -> Element {
    let x = run.start.x + if run.is_centred() { run.width() / 2.0 } else { 0.0 };
    let mut text =
        element("text", [("x", number(x)), ("y", number(run.start.y)), ("font-size", number(run.size))]);
    if run.is_centred() {
        text.assign("text-anchor", "middle");
    } else {
        // Where Inter is missing, another typeface takes the same room.
        text.assign("textLength", number(run.width()));
        text.assign("xml:space", "preserve");
    }
    set_color(&mut text, "fill", run.ink);
    if let Some(width) = run.halo {
        set_color(&mut text, "stroke", Ink::from(background).faded(DrawnText::HALO_OPACITY));
        text.assign("stroke-width", number(width));
        text.assign("paint-order", "stroke");
    }
    text.append(Text::new(run.text.as_str()));
    text
}
