//! The view, and how each object looks.

use glam::DVec2;
use poncelet_core::board::{Board, Dash, Edit, Refusal, Rgb, Sheet, Style, Window};

use super::latex;
use super::report::Report;
use super::steps::Output;
use super::xml::Node;

/// GeoGebra's graphics view, in its pixels.
pub(super) struct Screen {
    size: DVec2,
    origin: DVec2,
    scale: DVec2,
    font: f64,
}

/// What an element may have that is not carried over, by its tag.
const LOST: [(&str, &str); 4] = [
    ("ggbscript", "its script is never run"),
    ("javascript", "its script is never run"),
    ("decoration", "its ticks or arrows are not drawn"),
    ("bgColor", "the colour behind it is not drawn"),
];

fn first_view<'a>(root: &'a Node<'a>) -> Option<&'a Node<'a>> {
    root.all("euclidianView").find(|view| view.of("viewNumber", "viewNo").is_none_or(|number| number == "1"))
}

impl Screen {
    pub fn of(root: &Node<'_>) -> Self {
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
        let is_sound = origin.is_finite() && scale.is_finite() && scale.min_element() > 1e-100;
        let font = root
            .child("gui")
            .and_then(|gui| gui.child("font")?.finite("size"))
            .unwrap_or(14.0)
            .clamp(8.0, 48.0);
        if is_sound {
            Self { size, origin, scale, font }
        } else {
            Self { size, origin: size / 2.0, scale: DVec2::splat(50.0), font }
        }
    }

    pub fn shift(&self, pixels: DVec2) -> DVec2 {
        pixels / self.scale * DVec2::new(1.0, -1.0)
    }

    pub fn place(&self, pixel: DVec2) -> DVec2 {
        self.shift(pixel - self.origin)
    }

    /// Those of the view, counter-clockwise from the lower left one; then its size.
    pub fn corner(&self, number: usize) -> Option<DVec2> {
        let DVec2 { x, y } = self.size;
        let corners = [[0.0, y], [x, y], [x, 0.0], [0.0, 0.0]].map(|pixel| self.place(pixel.into()));
        corners.into_iter().chain([self.size]).nth(number.checked_sub(1)?)
    }

    /// In GeoGebra's pixels.
    pub fn letter_size(&self, text: Option<&Node<'_>>) -> f64 {
        match text.and_then(|own| own.child("font")) {
            Some(font) if let Some(factor) = font.finite("sizeM") => self.font * factor,
            font => self.font + font.and_then(|font| font.finite("size")).unwrap_or(0.0),
        }
    }

    /// How much larger than in GeoGebra the figure is on a common screen.
    fn magnification(&self) -> f64 {
        (DVec2::new(1280.0, 720.0) / self.size).min_element().clamp(0.9, 2.0)
    }

    pub fn set_up(&self, board: &mut Board<'_>, root: &Node<'_>, report: &mut Report) -> Result<(), Refusal> {
        let (view, construction) = (first_view(root), root.child("construction"));
        let is_on = |key| view.and_then(|view| view.flag("evSettings", key)) == Some(true);
        let has_axis = view.is_some_and(|view| {
            view.child("axis").is_none()
                || view.all("axis").any(|axis| axis.get("show").is_none_or(|show| show == "true"))
        });
        let words = ["above", "below"]
            .map(|key| construction.and_then(|own| own.of("worksheetText", key)).unwrap_or_default());
        let title = construction.and_then(|own| own.get("title")).unwrap_or_default().trim().into();
        let description = words.join(" ").trim().into();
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
        // Room for the tools, which lie over the bottom of our view.
        let [min, max] = [DVec2::new(0.0, 1.12), DVec2::X].map(|corner| self.place(corner * self.size));
        board.change_view(0, |view| (view.window, view.shows_complex) = (Window::new(min, max), false))
    }
}

fn color(node: &Node<'_>) -> Option<Rgb> {
    let channel = |key| node.finite(key).map(|value| value as u8);
    Some(Rgb([channel("r")?, channel("g")?, channel("b")?]))
}

/// `is_drawn` says whether a number or a condition is seen on GeoGebra's paper, if it is shown.
pub(super) fn style(output: &Output<'_>, is_drawn: bool, screen: &Screen, report: &mut Report) -> Style {
    let (label, sort) = (output.label.as_str(), output.sort.as_str());
    let Some(element) = output.element else { return Style { is_hidden: !is_drawn, ..Style::default() } };
    let (number, is_value) =
        (|child, key| element.child(child)?.finite(key), matches!(sort, "numeric" | "angle" | "boolean"));
    let is_elsewhere = number("show", "ev").is_some_and(|views| views as u32 & 3 == 3);
    let is_hidden = !element.flag("show", "object").unwrap_or(!is_value)
        || !is_drawn
        || number("show", "ev").is_some_and(|views| views as u32 & 1 == 1);
    for (tag, finding) in LOST {
        if element
            .child(tag)
            .is_some_and(|own| own.finite("alpha") != Some(0.0) && own.finite("type") != Some(0.0))
        {
            report.note(label, finding);
        }
    }
    let findings = [
        (is_elsewhere, "it was in the second graphics view, and is hidden"),
        (element.of("objColor", "dynamicr").is_some(), "its colour no longer changes"),
        (element.flag("animation", "playing") == Some(true), "it does not start moving by itself; tap Play"),
    ];
    findings.into_iter().filter(|(holds, _)| *holds).for_each(|(_, finding)| report.note(label, finding));

    let mode = number("labelMode", "val").map(|mode| mode as u8);
    let shows_label = element.flag("show", "label").unwrap_or(sort == "point");
    let caption = element
        .of("caption", "val")
        .filter(|_| matches!(mode, None | Some(3 | 9)) || !shows_label || sort == "boolean");
    let has_value = caption.as_ref().is_some_and(|caption| caption.ends_with("%v"));
    let caption = caption.map(|caption| {
        let caption = if has_value {
            caption.trim_end_matches("%v").trim_end_matches([' ', '=']).replace("%n", label)
        } else {
            caption.into()
        };
        match caption.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')) {
            Some(formula) => latex::plain(formula),
            None => caption,
        }
    });
    let is_stroked = !matches!(sort, "point" | "text" | "image" | "numeric" | "boolean");
    let opacity = number("objColor", "alpha").map(|alpha| alpha.clamp(0.0, 1.0) as f32);
    let size = (screen.letter_size(Some(element)) * screen.magnification()).round() as f32;
    Style {
        is_hidden,
        color: element.child("objColor").and_then(color).filter(|_| sort != "image"),
        thickness: number("lineStyle", "thickness")
            .filter(|_| is_stroked)
            .map(|own| (own * 0.4 + 0.8).clamp(1.0, 20.0) as f32),
        dash: match number("lineStyle", "type").filter(|_| is_stroked) {
            Some(20.0) => Dash::Dotted,
            Some(10.0 | 15.0 | 30.0) => Dash::Dashed,
            _ => Dash::Solid,
        },
        fill: opacity.filter(|&alpha| {
            matches!(sort, "polygon" | "conicpart" | "angle")
                || (alpha > 0.0 && matches!(sort, "conic" | "image"))
        }),
        shows_label: (!matches!(sort, "text" | "image")).then_some(shows_label),
        shows_value: Some(has_value || matches!(mode, Some(1 | 2 | 9)))
            .filter(|&shows| shows != is_value && sort != "text"),
        caption: caption
            .or((mode == Some(2)
                && !matches!(sort, "line" | "conic" | "ray")
                && element.child("slider").is_none())
            .then(String::new))
            .map(Into::into),
        text_size: (sort == "text").then(|| size.clamp(*Style::TEXT_SIZES.start(), *Style::TEXT_SIZES.end())),
        has_trail: element.flag("trace", "val") == Some(true),
        ..Style::default()
    }
}
