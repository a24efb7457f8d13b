//! TikZ for a person to edit: named points and colours, the figure's own units, and a comment on each object.

use std::collections::{BTreeSet, HashMap};

use glam::{DAffine2, DVec2};
use image::{DynamicImage, ImageFormat, imageops};
use kurbo::PathEl;
use poncelet_core::board::Rgb;
use poncelet_core::i18n::tr;
use poncelet_core::view::{DotShape, ImageMark, Ink};
use poncelet_ops::Bitmap;

use super::drawing::{Drawing, Item, Mark, Paint, Words};
use super::paths::Shape;
use super::{Backdrop, decimal, tex_text};

const OPENING: &str = r"% Run pdflatex on this file, or \input it in a document that has \usepackage{tikz}.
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
/// pdflatex has a fixed memory, which more steps of paths than this can fill.
const MAX_STEPS: usize = 150_000;
/// A picture is reduced to so many pixels a side, for the same reason.
const LONGEST_PICTURE: u32 = 1000;

#[derive(Default)]
struct Writer {
    paper: Option<Rgb>,
    /// From the pixels of the pane in hand to TikZ's coordinates, and how many pixels a unit has.
    frame: DAffine2,
    unit: f64,
    colors: Vec<Rgb>,
    /// The definition of each kind of point, with its name.
    pics: Vec<(String, String)>,
    names: BTreeSet<String>,
    /// The names of coordinates, by how they would be written.
    places: HashMap<String, String>,
    lost: BTreeSet<char>,
    steps: usize,
    lines: Vec<String>,
}

pub(super) fn write(drawing: &Drawing, remarks: &mut Vec<String>) -> String {
    let size = drawing.size.as_dvec2();
    // TeX's lengths end at 16383 points, and have five decimals.
    let own_units = drawing.viewport.filter(|view| {
        (1.0..=2000.0).contains(&view.scale)
            && view.pixel(DVec2::ZERO).abs().max_element() < 4000.0
            && size.max_element() < 4000.0
    });
    let (unit, origin) =
        own_units.map_or((1.0, size.with_x(0.0)), |view| (view.scale, view.pixel(DVec2::ZERO)));
    let whole = DAffine2::from_scale(DVec2::new(1.0, -1.0) / unit) * DAffine2::from_translation(-origin);
    let mut writer = Writer { paper: Some(drawing.paper), frame: whole, unit, ..Writer::default() };
    let sheet = writer.rectangle(size);
    writer.lines.push(format!("\\useasboundingbox {sheet};"));
    writer.lines.extend((drawing.backdrop == Backdrop::Paper).then(|| format!("\\fill[paper] {sheet};")));
    for (pane, items) in &drawing.panes {
        writer.frame = whole * DAffine2::from_translation(pane.corner.as_dvec2());
        writer
            .lines
            .push(format!("\\begin{{scope}}\n  \\clip {};", writer.rectangle(pane.canvas.size.as_dvec2())));
        items.iter().for_each(|item| writer.name_place(item));
        items.iter().for_each(|item| writer.item(item));
        writer.lines.push("\\end{scope}".into());
    }
    if !writer.lost.is_empty() {
        let letters = String::from_iter(writer.lost.iter().take(40));
        remarks.push(tr!("pdflatex has no {letters}; a question mark stands for each", letters));
    }
    if writer.steps > MAX_STEPS {
        remarks.push(tr!("the figure may be too large for the memory of pdflatex; include its PDF instead"));
    }

    let opening = OPENING.replace("WIDTH", &size.x.to_string()).replace("HEIGHT", &size.y.to_string());
    let unit = decimal(unit, 5);
    let mut lines = vec![format!(
        "{opening}\\begin{{tikzpicture}}[x={unit}bp, y={unit}bp, line cap=round, line join=round,"
    )];
    lines.push(
        r"  every node/.style={inner sep=0pt, outer sep=0pt, font=\sffamily\fontsize{10}{12}\selectfont}]"
            .into(),
    );
    let colors = [("paper".into(), drawing.paper)]
        .into_iter()
        .chain((1..).map(|k| format!("ink{k}")).zip(writer.colors));
    lines.extend(colors.map(|(name, color): (String, Rgb)| {
        format!("\\definecolor{{{name}}}{{HTML}}{{{}}}", color.to_string()[1..].to_uppercase())
    }));
    lines.extend(writer.pics.iter().map(|(name, coats)| format!("\\tikzset{{{name}/.pic={{{coats}}}}}")));
    lines.extend(writer.lines);
    lines.join("\n") + "\n\\end{tikzpicture}%\n\\endponcelet\n"
}

fn points(length: f64) -> String {
    decimal(length, 3) + "bp"
}

impl Writer {
    fn number(&self, value: f64) -> String {
        decimal(value, (self.unit.log10().ceil() as usize + 2).min(5))
    }

    fn coordinates(&self, pixel: DVec2) -> String {
        let place = self.frame.transform_point2(pixel);
        format!("({}, {})", self.number(place.x), self.number(place.y))
    }

    fn at(&self, pixel: DVec2) -> String {
        let coordinates = self.coordinates(pixel);
        self.places.get(&coordinates).map_or(coordinates, |name| format!("({name})"))
    }

    fn rectangle(&self, size: DVec2) -> String {
        format!("{} rectangle {}", self.coordinates(size.with_x(0.0)), self.coordinates(size.with_y(0.0)))
    }

    fn color(&mut self, color: Rgb) -> String {
        if Some(color) == self.paper {
            return "paper".into();
        }
        if !self.colors.contains(&color) {
            self.colors.push(color);
        }
        format!("ink{}", self.colors.iter().take_while(|known| **known != color).count() + 1)
    }

    fn ink(&mut self, ink: Ink) -> Vec<String> {
        let opacity = (ink.opacity < 1.0).then(|| format!("opacity={}", decimal(ink.opacity.into(), 3)));
        [self.color(ink.color)].into_iter().chain(opacity).collect()
    }

    fn name_place(&mut self, item: &Item) {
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
        self.places.insert(self.coordinates(centre), name.clone());
        self.names.insert(name);
    }

    fn item(&mut self, Item { owner, mark }: &Item) {
        self.steps += 10;
        let command = match mark {
            Mark::Coat(coat) => {
                let options = self.ink(coat.ink);
                self.coat(coat, options, &|pixel| self.at(pixel), &|length| self.number(length / self.unit))
            }
            Mark::Dot(centre, shape, coats) => self.dot(*centre, *shape, coats),
            Mark::Words(words) => self.words(words),
            Mark::Picture(placard) => self.picture(placard).unwrap_or_default(),
        };
        self.steps += command.matches('(').count();
        let comment = owner.as_ref().filter(|_| matches!(mark, Mark::Coat(_) | Mark::Picture(_)));
        self.lines
            .push(format!("  {command}{}", comment.map(|name| format!(" % {name:.60}")).unwrap_or_default()));
    }

    fn coat(
        &self,
        coat: &Paint,
        mut options: Vec<String>,
        at: &dyn Fn(DVec2) -> String,
        length: &dyn Fn(f64) -> String,
    ) -> String {
        options.extend(coat.nib.map(|nib| format!("line width={}", points(nib.width))));
        if let Some([dash, gap, offset]) =
            coat.nib.and_then(|nib| nib.dashes).map(|lengths| lengths.map(points))
        {
            options.push(format!("dash pattern=on {dash} off {gap}, dash phase={offset}"));
        }
        let path = match coat.shape {
            Shape::Ellipse { centre, radii, .. } if length(radii.x) == length(radii.y) => {
                format!("{} circle[radius={}]", at(centre), length(radii.x))
            }
            Shape::Ellipse { centre, radii, turn } => {
                let turn = decimal(-turn.to_degrees(), 3);
                format!(
                    "{} ellipse[x radius={}, y radius={}, rotate={turn}]",
                    at(centre),
                    length(radii.x),
                    length(radii.y)
                )
            }
            Shape::Path(ref path) => {
                let (at, mut pen) =
                    (|point: kurbo::Point| at(DVec2::new(point.x, point.y)), kurbo::Point::ZERO);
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
        format!("\\{}{options} {path};", if coat.nib.is_some() { "draw" } else { "fill" })
    }

    /// Its own colour is left open in its definition.
    fn dot(&mut self, centre: DVec2, shape: DotShape, coats: &[Paint]) -> String {
        let own = coats
            .iter()
            .map(|coat| coat.ink.color)
            .find(|&color| Some(color) != self.paper)
            .unwrap_or(coats[0].ink.color);
        let mut definition = String::new();
        for coat in coats {
            let options = self.ink(coat.ink).split_off(usize::from(coat.ink.color == own));
            let at = |pixel: DVec2| format!("({}, {})", points(pixel.x), points(-pixel.y));
            definition += &format!("\n  {}", self.coat(coat, options, &at, &points));
        }
        if self.pics.iter().all(|(_, known)| *known != definition) {
            let word = match shape {
                DotShape::Disc | DotShape::Glow => "free point",
                DotShape::Diamond => "sliding point",
                DotShape::Ring => "point",
                DotShape::Star | DotShape::HollowStar => "complex point",
            };
            let is_taken = self.pics.iter().any(|(name, _)| name == word);
            self.pics.push((
                if is_taken { format!("{word} {}", self.pics.len()) } else { word.into() },
                definition.clone(),
            ));
        }
        let color = self.color(own);
        let name = self.pics.iter().find(|(_, known)| *known == definition).map_or("", |(name, _)| name);
        format!("\\pic[{color}] at {} {{{name}}};", self.at(centre))
    }

    fn words(&mut self, words: &Words) -> String {
        let (anchor, shift) =
            if words.is_centred() { ("base", words.width() / 2.0) } else { ("base west", 0.0) };
        let (ink, text) = (self.ink(words.ink).join(", "), tex_text::escaped(&words.text, &mut self.lost));
        // TeX's letters are smaller than Inter's of the same size.
        let scale = decimal(words.size * 0.107, 2);
        format!(
            "\\node[{ink}, anchor={anchor}, scale={scale}] at {} {{{text}}};",
            self.coordinates(words.start + DVec2::X * shift)
        )
    }

    /// What is in sight of it, as a JPEG within the page itself: no second file is written.
    fn picture(&mut self, placard: &ImageMark) -> Option<String> {
        let (size, inwards) = (placard.bitmap.size().as_dvec2(), placard.frame.inverse());
        let [min, max] = placard.bounds();
        let seen = [min, max, min.with_x(max.x), max.with_x(min.x)]
            .map(|corner| inwards.transform_point2(corner) * size);
        let first = seen.into_iter().reduce(DVec2::min)?.floor().clamp(DVec2::ZERO, size);
        let extent = seen.into_iter().reduce(DVec2::max)?.ceil().clamp(first, size) - first;
        let frame = placard.frame * DAffine2::from_scale_angle_translation(extent / size, 0.0, first / size);
        (extent.min_element() > 0.0 && frame.translation.abs().max_element() < 12_000.0).then_some(())?;

        let part = placard.bitmap.pixels().crop_imm(
            first.x as u32,
            first.y as u32,
            extent.x as u32,
            extent.y as u32,
        );
        let part = if extent.max_element() > LONGEST_PICTURE.into() {
            part.thumbnail(LONGEST_PICTURE, LONGEST_PICTURE)
        } else {
            part
        };
        let Rgb([red, green, blue]) = self.paper?;
        let mut flat = image::RgbaImage::from_pixel(
            part.width(),
            part.height(),
            image::Rgba([red, green, blue, u8::MAX]),
        );
        imageops::overlay(&mut flat, &part, 0, 0);
        let jpeg = Bitmap::of(&DynamicImage::from(flat).into_rgb8().into(), ImageFormat::Jpeg).ok()?;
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
            decimal(placard.opacity.into(), 3),
            self.coordinates(frame.transform_point2(DVec2::Y)),
            jpeg.size().x,
            jpeg.size().y,
            Vec::from_iter(rows).join("\n"),
        ))
    }
}
