//! Importing the graphics view, and the style of each object.

use glam::DVec2;
use poncelet_core::board::{Board, Dash, Edit, Refusal, Rgb, Sheet, Style, Window};

use super::latex;
use super::report::ImportReport;
use super::steps::StepOutput;
use super::xml::XmlElement;

/// GeoGebra's first graphics view, which relates the pixel positions in a file to world coordinates.
pub(super) struct GraphicsView {
    size: DVec2,
    /// The pixel of the world's origin.
    origin: DVec2,
    /// The number of pixels in one unit, along each axis.
    scale: DVec2,
    /// The default font size, in pixels.
    font: f64,
}

/// The children of an element that are not imported, each with its line for the report.
const UNSUPPORTED_TAGS: [(&str, &str); 4] = [
    ("ggbscript", "its script is never run"),
    ("javascript", "its script is never run"),
    ("decoration", "its ticks or arrows are not drawn"),
    ("bgColor", "the colour behind it is not drawn"),
];

fn first_view<'a>(root: &'a XmlElement<'a>) -> Option<&'a XmlElement<'a>> {
    root.children_named("euclidianView")
        .find(|view| view.child_attribute("viewNumber", "viewNo").is_none_or(|number| number == "1"))
}

impl GraphicsView {
    /// Reads the view of a file or a tool. Whatever is missing or invalid takes GeoGebra's default.
    pub fn read(root: &XmlElement<'_>) -> Self {
        let number = |child, key| first_view(root)?.child(child)?.finite(key);
        let pair = |child, [x, y]: [&'static str; 2]| Some(DVec2::new(number(child, x)?, number(child, y)?));
        let size = pair("size", ["width", "height"])
            .filter(|size| size.min_element() >= 20.0)
            .unwrap_or(DVec2::new(800.0, 600.0));
        let (origin, scale) =
            match (pair("coordSystem", ["xMin", "yMin"]), pair("coordSystem", ["xMax", "yMax"])) {
                (Some(min), Some(max)) => {
                    (DVec2::new(-min.x, max.y) * size / (max - min), size / (max - min))
                }
                _ => {
                    let scale = number("coordSystem", "scale").unwrap_or(50.0);
                    (
                        pair("coordSystem", ["xZero", "yZero"]).unwrap_or(size / 2.0),
                        DVec2::new(scale, number("coordSystem", "yscale").unwrap_or(scale)),
                    )
                }
            };
        let is_valid = origin.is_finite() && scale.is_finite() && scale.min_element() > 1e-100;
        let font = root
            .child("gui")
            .and_then(|gui| gui.child("font")?.finite("size"))
            .unwrap_or(14.0)
            .clamp(8.0, 48.0);
        if is_valid {
            Self { size, origin, scale, font }
        } else {
            Self { size, origin: size / 2.0, scale: DVec2::splat(50.0), font }
        }
    }

    /// Converts an offset in pixels to world units.
    pub fn world_offset(&self, pixels: DVec2) -> DVec2 {
        pixels / self.scale * DVec2::new(1.0, -1.0)
    }

    /// Converts a pixel to world coordinates.
    pub fn world_position(&self, pixel: DVec2) -> DVec2 {
        self.world_offset(pixel - self.origin)
    }

    /// Evaluates `Corner[number]`. 1 to 4 are the view's corners, counter-clockwise from the lower left; 5 is
    /// its size in pixels.
    pub fn corner(&self, number: usize) -> Option<DVec2> {
        let DVec2 { x, y } = self.size;
        let corners = [[0.0, y], [x, y], [x, 0.0], [0.0, 0.0]].map(|pixel| self.world_position(pixel.into()));
        corners.into_iter().chain([self.size]).nth(number.checked_sub(1)?)
    }

    /// Returns the font size of a text element, in GeoGebra's pixels.
    pub fn font_size(&self, text: Option<&XmlElement<'_>>) -> f64 {
        match text.and_then(|text| text.child("font")) {
            Some(font) if let Some(factor) = font.finite("sizeM") => self.font * factor,
            font => self.font + font.and_then(|font| font.finite("size")).unwrap_or(0.0),
        }
    }

    /// Returns how much larger than in GeoGebra the figure is on a typical screen.
    fn magnification(&self) -> f64 {
        (DVec2::new(1280.0, 720.0) / self.size).min_element().clamp(0.9, 2.0)
    }

    /// Gives the board the file's title, description, grid, axes and visible region.
    pub fn set_up(
        &self,
        board: &mut Board<'_>,
        root: &XmlElement<'_>,
        report: &mut ImportReport,
    ) -> Result<(), Refusal> {
        let view = first_view(root);
        let construction = root.child("construction");
        let is_on = |key| view.and_then(|view| view.flag("evSettings", key)) == Some(true);
        let has_axis = view.is_some_and(|view| {
            view.child("axis").is_none()
                || view.children_named("axis").any(|axis| axis.get("show").is_none_or(|show| show == "true"))
        });
        let paragraphs = ["above", "below"].map(|key| {
            construction.and_then(|node| node.child_attribute("worksheetText", key)).unwrap_or_default()
        });
        let title = construction.and_then(|node| node.get("title")).unwrap_or_default().trim().into();
        let description = paragraphs.join(" ").trim().into();
        let sheet = Sheet {
            title,
            description,
            shows_grid: is_on("grid"),
            shows_axes: is_on("axes") && has_axis,
            ..Sheet::default()
        };
        board.apply(Edit::Sheet(sheet))?;
        if (self.scale.x / self.scale.y - 1.0).abs() > 0.02 {
            report.note("The view", "its axes had different scales, and now have the same");
        }
        if view
            .and_then(|view| color(view.child("bgColor")?))
            .is_some_and(|Rgb(channels)| channels != [u8::MAX; 3])
        {
            report.note("The view", "the colour behind it is not drawn");
        }
        // Leave room for the toolbar, which covers the bottom of Poncelet's view.
        let [min, max] =
            [DVec2::new(0.0, 1.12), DVec2::X].map(|corner| self.world_position(corner * self.size));
        board.change_view(0, |view| {
            view.window = Window::new(min, max);
            view.shows_complex = false;
        })
    }
}

fn color(node: &XmlElement<'_>) -> Option<Rgb> {
    let channel = |key| node.finite(key).map(|value| value as u8);
    Some(Rgb([channel("r")?, channel("g")?, channel("b")?]))
}

/// Reads the style of an object, and reports what is lost. `is_drawn` is false for an object that has no
/// picture in GeoGebra even when shown, such as a plain number.
pub(super) fn read_style(
    output: &StepOutput<'_>,
    is_drawn: bool,
    graphics_view: &GraphicsView,
    report: &mut ImportReport,
) -> Style {
    let label = output.label.as_str();
    let type_name = output.type_name.as_str();
    let Some(element) = output.element else { return Style { is_hidden: !is_drawn, ..Style::default() } };
    let number = |child, key| element.child(child)?.finite(key);
    let is_value = matches!(type_name, "numeric" | "angle" | "boolean");
    let is_in_second_view = number("show", "ev").is_some_and(|views| views as u32 & 3 == 3);
    let is_hidden = !element.flag("show", "object").unwrap_or(!is_value)
        || !is_drawn
        || number("show", "ev").is_some_and(|views| views as u32 & 1 == 1);
    for (tag, finding) in UNSUPPORTED_TAGS {
        if element
            .child(tag)
            .is_some_and(|node| node.finite("alpha") != Some(0.0) && node.finite("type") != Some(0.0))
        {
            report.note(label, finding);
        }
    }
    let findings = [
        (is_in_second_view, "it was in the second graphics view, and is hidden"),
        (element.child_attribute("objColor", "dynamicr").is_some(), "its colour no longer changes"),
        (element.flag("animation", "playing") == Some(true), "it does not start moving by itself; tap Play"),
    ];
    for (applies, finding) in findings {
        if applies {
            report.note(label, finding);
        }
    }

    let mode = number("labelMode", "val").map(|mode| mode as u8);
    let shows_label = element.flag("show", "label").unwrap_or(type_name == "point");
    let caption = element
        .child_attribute("caption", "val")
        .filter(|_| matches!(mode, None | Some(3 | 9)) || !shows_label || type_name == "boolean");
    let has_value = caption.as_ref().is_some_and(|caption| caption.ends_with("%v"));
    let caption = caption.map(|caption| {
        let caption = if has_value {
            caption.trim_end_matches("%v").trim_end_matches([' ', '=']).replace("%n", label)
        } else {
            caption.into()
        };
        match caption.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')) {
            Some(formula) => latex::to_plain_text(formula),
            None => caption,
        }
    });
    let is_stroked = !matches!(type_name, "point" | "text" | "image" | "numeric" | "boolean");
    let opacity = number("objColor", "alpha").map(|alpha| alpha.clamp(0.0, 1.0) as f32);
    let size = (graphics_view.font_size(Some(element)) * graphics_view.magnification()).round() as f32;
    Style {
        is_hidden,
        color: element.child("objColor").and_then(color).filter(|_| type_name != "image"),
        thickness: number("lineStyle", "thickness")
            .filter(|_| is_stroked)
            .map(|thickness| (thickness * 0.4 + 0.8).clamp(1.0, 20.0) as f32),
        dash: match number("lineStyle", "type").filter(|_| is_stroked) {
            Some(20.0) => Dash::Dotted,
            Some(10.0 | 15.0 | 30.0) => Dash::Dashed,
            _ => Dash::Solid,
        },
        fill: opacity.filter(|&alpha| {
            matches!(type_name, "polygon" | "conicpart" | "angle")
                || (alpha > 0.0 && matches!(type_name, "conic" | "image"))
        }),
        shows_label: (!matches!(type_name, "text" | "image")).then_some(shows_label),
        shows_value: Some(has_value || matches!(mode, Some(1 | 2 | 9)))
            .filter(|&shows| shows != is_value && type_name != "text"),
        caption: caption
            .or((mode == Some(2)
                && !matches!(type_name, "line" | "conic" | "ray")
                && element.child("slider").is_none())
            .then(String::new))
            .map(Into::into),
        text_size: (type_name == "text")
            .then(|| size.clamp(*Style::TEXT_SIZE_RANGE.start(), *Style::TEXT_SIZE_RANGE.end())),
        has_trail: element.flag("trace", "val") == Some(true),
        ..Style::default()
    }
}
