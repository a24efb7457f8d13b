//! Writing TikZ for a person to edit: with named points and colours, the figure's own units, and a comment on
//! each object.

use std::collections::{BTreeSet, HashMap};

use glam::{DAffine2, DVec2};
use image::{DynamicImage, ImageFormat, imageops};
use kurbo::PathEl;
use poncelet_core::board::Rgb;
use poncelet_core::i18n::tr;
use poncelet_core::view::{DotShape, ImageMark, Ink};
use poncelet_ops::Bitmap;

use super::decimal::decimal;
use super::drawing::{DashPattern, DrawingItem, DrawnText, Mark, Paint, VectorDrawing};
use super::format::Background;
use super::paths::VectorShape;
use super::tex_text;

const PREAMBLE: &str = r"% Run pdflatex on this file, or \input it in a document that has \usepackage{tikz}.
\ifdefined\tikzpicture \def\endponcelet{}\else
  \documentclass{article}
  \usepackage{tikz}
  \pagestyle{empty}
  \def\endponcelet{\egroup\shipout\box0 \end{document}}
  \begin{document}
  \pdfpagewidth=WIDTHbp \pdfpageheight=HEIGHTbp \hoffset=-1in \voffset=-1in
  \setbox0=\hbox\bgroup
\fi
";
/// The number of path segments beyond which the fixed memory of pdflatex may run out.
const MAX_STEPS: usize = 150_000;
/// The size in pixels that larger pictures are scaled down to, so that they fit in the memory of pdflatex.
const MAX_PICTURE_SIDE: u32 = 1000;

/// A TikZ `pic` that draws one style of point.
struct PointPic {
    name: String,
    definition: String,
}

/// Collects the commands of a picture, and the definitions that must come before them.
#[derive(Default)]
struct TikzWriter {
    background: Option<Rgb>,
    /// The map from the pixels of the current pane to TikZ coordinates.
    frame: DAffine2,
    /// The number of pixels in one TikZ unit.
    unit: f64,
    /// The colours used so far, which are named `ink1`, `ink2` and so on.
    colors: Vec<Rgb>,
    /// The styles of point used so far.
    pics: Vec<PointPic>,
    /// The names of the coordinates defined so far.
    names: BTreeSet<String>,
    /// The name of each defined coordinate, keyed by its text as a pair of numbers.
    coordinate_names: HashMap<String, String>,
    /// The characters that had to be replaced by a question mark.
    unprintable: BTreeSet<char>,
    /// An estimate of the memory that pdflatex will need, in path segments.
    steps: usize,
    lines: Vec<String>,
}

/// Returns the text of a TeX file, and adds to `warnings` whatever pdflatex may not manage.
pub(super) fn write(drawing: &VectorDrawing, warnings: &mut Vec<String>) -> String {
    let size = drawing.size.as_dvec2();
    // Use the figure's units only where TeX can: its lengths end at 16383 points, and have five decimals.
    let world_viewport = drawing.viewport.filter(|view| {
        (1.0..=2000.0).contains(&view.scale)
            && view.to_pixel(DVec2::ZERO).abs().max_element() < 4000.0
            && size.max_element() < 4000.0
    });
    let (unit, origin) =
        world_viewport.map_or((1.0, size.with_x(0.0)), |view| (view.scale, view.to_pixel(DVec2::ZERO)));
    let whole = DAffine2::from_scale(DVec2::new(1.0, -1.0) / unit) * DAffine2::from_translation(-origin);
    let mut writer = TikzWriter {
        background: Some(drawing.background_color),
        frame: whole,
        unit,
        ..TikzWriter::default()
    };
    let sheet = writer.rectangle(size);
    writer.lines.push(format!("\\useasboundingbox {sheet};"));
    writer.lines.extend((drawing.backdrop == Background::Opaque).then(|| format!("\\fill[paper] {sheet};")));
    for (pane, items) in &drawing.panes {
        writer.frame = whole * DAffine2::from_translation(pane.corner.as_dvec2());
        writer
            .lines
            .push(format!("\\begin{{scope}}\n  \\clip {};", writer.rectangle(pane.canvas.size.as_dvec2())));
        for item in items {
            writer.define_coordinate(item);
        }
        for item in items {
            writer.write_item(item);
        }
        writer.lines.push("\\end{scope}".into());
    }
    if !writer.unprintable.is_empty() {
        let letters = String::from_iter(writer.unprintable.iter().take(40));
        warnings.push(tr!("pdflatex has no {letters}; a question mark stands for each", letters));
    }
    if writer.steps > MAX_STEPS {
        warnings.push(tr!("the figure may be too large for the memory of pdflatex; include its PDF instead"));
    }

    let preamble = PREAMBLE.replace("WIDTH", &size.x.to_string()).replace("HEIGHT", &size.y.to_string());
    let unit = decimal(unit, 5);
    let mut lines = vec![format!(
        "{preamble}\\begin{{tikzpicture}}[x={unit}bp, y={unit}bp, line cap=round, line join=round,"
    )];
    lines.push(
        r"  every node/.style={inner sep=0pt, outer sep=0pt, font=\sffamily\fontsize{10}{12}\selectfont}]"
            .into(),
    );
    let colors = [("paper".into(), drawing.background_color)]
        .into_iter()
        .chain((1..).map(|k| format!("ink{k}")).zip(writer.colors));
    lines.extend(colors.map(|(name, color): (String, Rgb)| {
        format!("\\definecolor{{{name}}}{{HTML}}{{{}}}", color.to_string()[1..].to_uppercase())
    }));
    lines.extend(
        writer
            .pics
            .iter()
            .map(|PointPic { name, definition }| format!("\\tikzset{{{name}/.pic={{{definition}}}}}")),
    );
    lines.extend(writer.lines);
    lines.join("\n") + "\n\\end{tikzpicture}%\n\\endponcelet\n"
}

/// Formats a length in pixels as TeX's `bp`, which is the point of PDF.
fn big_points(length: f64) -> String {
    decimal(length, 3) + "bp"
}

impl TikzWriter {
    fn number(&self, value: f64) -> String {
        decimal(value, (self.unit.log10().ceil() as usize + 2).min(5))
    }

    fn coordinates(&self, pixel: DVec2) -> String {
        let position = self.frame.transform_point2(pixel);
        format!("({}, {})", self.number(position.x), self.number(position.y))
    }

    /// Returns the name of the coordinate at a pixel if one is defined, and otherwise the pair of numbers.
    fn at(&self, pixel: DVec2) -> String {
        let coordinates = self.coordinates(pixel);
        self.coordinate_names.get(&coordinates).map_or(coordinates, |name| format!("({name})"))
    }

    fn rectangle(&self, size: DVec2) -> String {
        format!("{} rectangle {}", self.coordinates(size.with_x(0.0)), self.coordinates(size.with_y(0.0)))
    }

    fn color_name(&mut self, color: Rgb) -> String {
        if Some(color) == self.background {
            return "paper".into();
        }
        if !self.colors.contains(&color) {
            self.colors.push(color);
        }
        format!("ink{}", self.colors.iter().take_while(|known| **known != color).count() + 1)
    }

    fn ink_options(&mut self, ink: Ink) -> Vec<String> {
        let opacity = (ink.opacity < 1.0).then(|| format!("opacity={}", decimal(ink.opacity.into(), 3)));
        [self.color_name(ink.color)].into_iter().chain(opacity).collect()
    }

    /// If the item is a named point, defines a `\coordinate` that paths can refer to.
    fn define_coordinate(&mut self, item: &DrawingItem) {
        let (Some(owner), &Mark::Dot(centre, ..)) = (&item.owner, &item.mark) else { return };
        let stem = String::from_iter(
            owner.chars().filter(|&letter| letter.is_ascii_alphanumeric() || letter == '\'').take(30),
        );
        let stem = if stem.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
            stem
        } else {
            format!("P{stem}")
        };
        let name = if self.names.contains(&stem) { format!("{stem}-{}", self.names.len()) } else { stem };
        self.lines.push(format!("  \\coordinate ({name}) at {};", self.coordinates(centre)));
        self.coordinate_names.insert(self.coordinates(centre), name.clone());
        self.names.insert(name);
    }

    fn write_item(&mut self, DrawingItem { owner, mark }: &DrawingItem) {
        self.steps += 10;
        let command = match mark {
            Mark::Paint(paint) => {
                let options = self.ink_options(paint.ink);
                self.path_command(paint, options, &|pixel| self.at(pixel), &|length| {
                    self.number(length / self.unit)
                })
            }
            Mark::Dot(centre, shape, layers) => self.dot_command(*centre, *shape, layers),
            Mark::Text(run) => self.text_command(run),
            Mark::Picture(mark) => self.picture_command(mark).unwrap_or_default(),
        };
        self.steps += command.matches('(').count();
        let comment = owner.as_ref().filter(|_| matches!(mark, Mark::Paint(_) | Mark::Picture(_)));
        self.lines
            .push(format!("  {command}{}", comment.map(|name| format!(" % {name:.60}")).unwrap_or_default()));
    }

    /// Returns a `\draw` or a `\fill`. `at` formats a position, and `length` a radius.
    fn path_command(
        &self,
        paint: &Paint,
        mut options: Vec<String>,
        at: &dyn Fn(DVec2) -> String,
        length: &dyn Fn(f64) -> String,
    ) -> String {
        options.extend(
            paint.stroke_style.map(|stroke_style| format!("line width={}", big_points(stroke_style.width))),
        );
        if let Some(DashPattern { dash, gap, offset }) =
            paint.stroke_style.and_then(|stroke_style| stroke_style.dashes)
        {
            let [dash, gap, offset] = [dash, gap, offset].map(big_points);
            options.push(format!("dash pattern=on {dash} off {gap}, dash phase={offset}"));
        }
        let path = match paint.shape {
            VectorShape::Ellipse { centre, radii, .. } if length(radii.x) == length(radii.y) => {
                format!("{} circle[radius={}]", at(centre), length(radii.x))
            }
            VectorShape::Ellipse { centre, radii, rotation } => {
                let rotation = decimal(-rotation.to_degrees(), 3);
                format!(
                    "{} ellipse[x radius={}, y radius={}, rotate={rotation}]",
                    at(centre),
                    length(radii.x),
                    length(radii.y)
                )
            }
            VectorShape::Path(ref path) => {
                let at = |point: kurbo::Point| at(DVec2::new(point.x, point.y));
                let mut pen = kurbo::Point::ZERO;
                let curve = |a, b, to| format!(".. controls {} and {} .. {}", at(a), at(b), at(to));
                let steps = Vec::from_iter(path.iter().map(|step| {
                    let from = std::mem::replace(&mut pen, step.end_point().unwrap_or_default());
                    match step {
                        PathEl::MoveTo(to) => at(to),
                        PathEl::LineTo(to) => format!("-- {}", at(to)),
                        PathEl::QuadTo(a, to) => curve(from.lerp(a, 2.0 / 3.0), to.lerp(a, 2.0 / 3.0), to),
                        PathEl::CurveTo(a, b, to) => curve(a, b, to),
                        PathEl::ClosePath => "-- cycle".into(),
                    }
                }));
                Vec::from_iter(steps.chunks(4).map(|steps| steps.join(" "))).join("\n    ")
            }
        };
        let options = if options.is_empty() { String::new() } else { format!("[{}]", options.join(", ")) };
        format!("\\{}{options} {path};", if paint.stroke_style.is_some() { "draw" } else { "fill" })
    }

    /// Returns the `\pic` for a point, and defines its style if that is new. The point's colour is left out
    /// of the definition, so that points of all colours share it.
    fn dot_command(&mut self, centre: DVec2, shape: DotShape, layers: &[Paint]) -> String {
        let point_color = layers
            .iter()
            .map(|paint| paint.ink.color)
            .find(|&color| Some(color) != self.background)
            .unwrap_or(layers[0].ink.color);
        let mut definition = String::new();
        for paint in layers {
            let options = self.ink_options(paint.ink).split_off(usize::from(paint.ink.color == point_color));
            let at = |pixel: DVec2| format!("({}, {})", big_points(pixel.x), big_points(-pixel.y));
            definition += &format!("\n  {}", self.path_command(paint, options, &at, &big_points));
        }
        if self.pics.iter().all(|pic| pic.definition != definition) {
            let style_name = match shape {
                DotShape::Disc | DotShape::Glow => "free point",
                DotShape::Diamond => "sliding point",
                DotShape::Ring => "point",
                DotShape::Star | DotShape::HollowStar => "complex point",
            };
            let is_taken = self.pics.iter().any(|pic| pic.name == style_name);
            let name = if is_taken { format!("{style_name} {}", self.pics.len()) } else { style_name.into() };
            self.pics.push(PointPic { name, definition: definition.clone() });
        }
        let color = self.color_name(point_color);
        let name = self.pics.iter().find(|pic| pic.definition == definition).map_or("", |pic| &pic.name);
        format!("\\pic[{color}] at {} {{{name}}};", self.at(centre))
    }

    fn text_command(&mut self, run: &DrawnText) -> String {
        let (anchor, shift) = if run.is_centred() { ("base", run.width() / 2.0) } else { ("base west", 0.0) };
        let ink = self.ink_options(run.ink).join(", ");
        let text = tex_text::escaped(&run.text, &mut self.unprintable);
        // TeX's letters are smaller than Inter's of the same size.
        let scale = decimal(run.size * 0.107, 2);
        format!(
            "\\node[{ink}, anchor={anchor}, scale={scale}] at {} {{{text}}};",
            self.coordinates(run.start + DVec2::X * shift)
        )
    }

    /// Returns the visible part of a picture as an inline JPEG, so that no second file is needed. Returns
    /// `None` if nothing of it can be drawn.
    fn picture_command(&mut self, mark: &ImageMark) -> Option<String> {
        let size = mark.bitmap.size().as_dvec2();
        let to_bitmap = mark.transform.inverse();
        let [min, max] = mark.bounds();
        let visible_corners = [min, max, min.with_x(max.x), max.with_x(min.x)]
            .map(|corner| to_bitmap.transform_point2(corner) * size);
        let first = visible_corners.into_iter().reduce(DVec2::min)?.floor().clamp(DVec2::ZERO, size);
        let extent = visible_corners.into_iter().reduce(DVec2::max)?.ceil().clamp(first, size) - first;
        let frame = mark.transform * DAffine2::from_scale_angle_translation(extent / size, 0.0, first / size);
        let is_drawable = extent.min_element() > 0.0 && frame.translation.abs().max_element() < 12_000.0;
        if !is_drawable {
            return None;
        }

        let part =
            mark.bitmap.pixels().crop_imm(first.x as u32, first.y as u32, extent.x as u32, extent.y as u32);
        let part = if extent.max_element() > MAX_PICTURE_SIDE.into() {
            part.thumbnail(MAX_PICTURE_SIDE, MAX_PICTURE_SIDE)
        } else {
            part
        };
        let Rgb([red, green, blue]) = self.background?;
        let mut flat = image::RgbaImage::from_pixel(
            part.width(),
            part.height(),
            image::Rgba([red, green, blue, u8::MAX]),
        );
        imageops::overlay(&mut flat, &part, 0, 0);
        let jpeg = Bitmap::encode(&DynamicImage::from(flat).into_rgb8().into(), ImageFormat::Jpeg).ok()?;
        self.steps += jpeg.bytes().len() / 15;
        let rows = jpeg
            .bytes()
            .chunks(60)
            .map(|row| String::from_iter(row.iter().map(|byte| format!("{byte:02x}"))));
        let matrix = [frame.x_axis.x, -frame.x_axis.y, -frame.y_axis.x, frame.y_axis.y]
            .map(|entry| decimal(entry, 3))
            .join(" ");
        Some(format!(
            "\\node[opacity={}] at {} {{\\pdfliteral{{q {matrix} 0 0 cm BI /W {} /H {} /CS /RGB /BPC 8 /F [/AHx /DCT] ID\n{}> EI Q}}}};",
            decimal(mark.opacity.into(), 3),
            self.coordinates(frame.transform_point2(DVec2::Y)),
            jpeg.size().x,
            jpeg.size().y,
            Vec::from_iter(rows).join("\n"),
        ))
    }
}
