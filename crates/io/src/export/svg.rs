use glam::DVec2;
use kurbo::{BezPath, PathEl};
use poncelet_core::board::Rgb;
use poncelet_core::view::Ink;
use svg::Node;
use svg::node::Text;
use svg::node::element::Element;

use super::drawing::{Drawing, Item, Mark, Paint, Words};
use super::paths::Shape;
use super::{Backdrop, decimal};

pub(super) fn write(drawing: &Drawing) -> String {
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
    if drawing.backdrop == Backdrop::Paper {
        document.append(element(
            "rect",
            [("width", width), ("height", height), ("fill", drawing.paper.to_string())],
        ));
    }
    for (pane, items) in &drawing.panes {
        // A nested picture cuts off what reaches beyond it.
        let sides = [
            ("x", pane.corner.x),
            ("y", pane.corner.y),
            ("width", pane.canvas.size.x),
            ("height", pane.canvas.size.y),
        ];
        let mut view = element("svg", sides.map(|(name, pixels)| (name, pixels.to_string())));
        items.iter().for_each(|own| view.append(item(own, drawing.paper)));
        document.append(view);
    }
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}\n")
}

fn element<const N: usize>(name: &str, attributes: [(&str, String); N]) -> Element {
    let mut element = Element::new(name);
    attributes.into_iter().for_each(|(name, value)| element.assign(name, value));
    element
}

fn short(value: f64) -> String {
    decimal(value, 2)
}

fn pair(DVec2 { x, y }: DVec2) -> String {
    format!("{} {}", short(x), short(y))
}

fn paint(element: &mut Element, role: &str, ink: Ink) {
    element.assign(role, ink.color.to_string());
    if ink.opacity < 1.0 {
        element.assign(format!("{role}-opacity"), decimal(ink.opacity.into(), 3));
    }
}

fn item(Item { owner, mark }: &Item, paper: Rgb) -> Element {
    let mut element = match mark {
        Mark::Coat(own) => coat(own),
        Mark::Words(own) => words(own, paper),
        Mark::Dot(centre, _, coats) => {
            let mut group = element("g", [("transform", format!("translate({})", pair(*centre)))]);
            coats.iter().for_each(|own| group.append(coat(own)));
            group
        }
        Mark::Picture(placard) => {
            let (bitmap, size) = (&placard.bitmap, placard.bitmap.size());
            let matrix =
                (placard.frame * glam::DAffine2::from_scale(size.as_dvec2().recip())).to_cols_array();
            element(
                "image",
                [
                    ("width", size.x.to_string()),
                    ("height", size.y.to_string()),
                    ("transform", format!("matrix({})", matrix.map(|entry| decimal(entry, 6)).join(" "))),
                    ("opacity", short(placard.opacity.into())),
                    (
                        "xlink:href",
                        format!("data:{};base64,{}", bitmap.format().to_mime_type(), bitmap.to_base64()),
                    ),
                ],
            )
        }
    };
    owner.iter().for_each(|name| element.assign("data-name", name.replace(['\u{fffe}', '\u{ffff}'], " ")));
    element
}

fn coat(Paint { shape, ink, nib }: &Paint) -> Element {
    let mut element = match *shape {
        Shape::Path(ref path) => element("path", [("d", data(path))]),
        Shape::Ellipse { centre, radii, .. } if short(radii.x) == short(radii.y) => {
            element("circle", [("cx", short(centre.x)), ("cy", short(centre.y)), ("r", short(radii.x))])
        }
        Shape::Ellipse { centre, radii, turn } => {
            let transform = format!("translate({}) rotate({})", pair(centre), decimal(turn.to_degrees(), 4));
            element("ellipse", [("rx", short(radii.x)), ("ry", short(radii.y)), ("transform", transform)])
        }
    };
    paint(&mut element, if nib.is_some() { "stroke" } else { "fill" }, *ink);
    if let Some(nib) = nib {
        element.assign("fill", "none");
        element.assign("stroke-width", short(nib.width));
        if let Some([dash, gap, offset]) = nib.dashes.map(|lengths| lengths.map(|length| decimal(length, 4)))
        {
            element.assign("stroke-dasharray", format!("{dash} {gap}"));
            element.assign("stroke-dashoffset", offset);
        }
    }
    element
}

fn data(path: &BezPath) -> String {
    let at = |point: kurbo::Point| pair(DVec2::new(point.x, point.y));
    let steps = path.iter().map(|step| match step {
        PathEl::MoveTo(to) => format!("M{}", at(to)),
        PathEl::LineTo(to) => format!("L{}", at(to)),
        PathEl::QuadTo(a, to) => format!("Q{} {}", at(a), at(to)),
        PathEl::CurveTo(a, b, to) => format!("C{} {} {}", at(a), at(b), at(to)),
        PathEl::ClosePath => "Z".into(),
    });
    steps.collect()
}

fn words(words: &Words, paper: Rgb) -> Element {
    let x = words.start.x + if words.is_centred() { words.width() / 2.0 } else { 0.0 };
    let mut text =
        element("text", [("x", short(x)), ("y", short(words.start.y)), ("font-size", short(words.size))]);
    if words.is_centred() {
        text.assign("text-anchor", "middle");
    } else {
        // Where Inter is missing, another typeface takes the same room.
        text.assign("textLength", short(words.width()));
        text.assign("xml:space", "preserve");
    }
    paint(&mut text, "fill", words.ink);
    if let Some(width) = words.halo {
        paint(&mut text, "stroke", Ink::from(paper).faded(Words::HALO_OPACITY));
        text.assign("stroke-width", short(width));
        text.assign("paint-order", "stroke");
    }
    text.append(Text::new(words.text.as_str()));
    text
}
