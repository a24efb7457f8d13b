//! Writing PDF: one page, with one typographic point for each pixel.

use glam::DVec2;
use image::ImageFormat;
use krilla::color::rgb;
use krilla::geom::{Path, PathBuilder, Point, Size, Transform};
use krilla::image::Image;
use krilla::metadata::Metadata;
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineCap, LineJoin, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use kurbo::PathEl;
use poncelet_core::board::Rgb;
use poncelet_core::text::typeface;
use poncelet_core::view::{ImageMark, Ink};

use super::drawing::{DashPattern, DrawnText, Mark, Paint, StrokeStyle, VectorDrawing};
use super::format::Background;
use super::paths::VectorShape;

/// Returns the bytes of a PDF file, or the reason why it could not be made.
pub(super) fn write(drawing: &VectorDrawing) -> Result<Vec<u8>, String> {
    let mut document = krilla::Document::new();
    let size = drawing.size.as_vec2();
    let font = Font::new(typeface::REGULAR.into(), 0).ok_or("the font is unreadable")?;
    let metadata = Metadata::new().creator("Poncelet".into());
    document.set_metadata(if drawing.title.is_empty() {
        metadata
    } else {
        metadata.title(drawing.title.clone())
    });
    let mut page =
        document.start_page_with(PageSettings::from_wh(size.x, size.y).ok_or("the page is empty")?);
    let mut surface = page.surface();
    let rectangle =
        |size: DVec2| VectorShape::polygon([DVec2::ZERO, size.with_y(0.0), size, size.with_x(0.0)]);
    if drawing.backdrop == Background::Opaque {
        draw_paint(
            &mut surface,
            &Paint {
                shape: rectangle(size.as_dvec2()),
                ink: drawing.background_color.into(),
                stroke_style: None,
            },
        );
    }
    for (pane, items) in &drawing.panes {
        let Some(edge) = path(&rectangle(pane.canvas.size.as_dvec2())) else { continue };
        surface.push_transform(&Transform::from_translate(pane.corner.x as f32, pane.corner.y as f32));
        surface.push_clip_path(&edge, &FillRule::NonZero);
        for item in items {
            match &item.mark {
                Mark::Paint(paint) => draw_paint(&mut surface, paint),
                Mark::Text(run) => draw_text(&mut surface, run, &font, drawing.background_color),
                Mark::Picture(image) => draw_picture(&mut surface, image),
                Mark::Dot(centre, _, layers) => {
                    surface.push_transform(&Transform::from_translate(centre.x as f32, centre.y as f32));
                    for layer in layers {
                        draw_paint(&mut surface, layer);
                    }
                    surface.pop();
                }
            }
        }
        surface.pop();
        surface.pop();
    }
    surface.finish();
    page.finish();
    document.finish().map_err(|error| format!("{error:?}"))
}

fn path(shape: &VectorShape) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for step in shape.to_bezier_path() {
        match step {
            PathEl::MoveTo(to) => builder.move_to(to.x as f32, to.y as f32),
            PathEl::LineTo(to) => builder.line_to(to.x as f32, to.y as f32),
            PathEl::QuadTo(a, to) => builder.quad_to(a.x as f32, a.y as f32, to.x as f32, to.y as f32),
            PathEl::CurveTo(a, b, to) => {
                builder.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, to.x as f32, to.y as f32)
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

fn normalized(opacity: f32) -> NormalizedF32 {
    NormalizedF32::new(opacity).unwrap_or(NormalizedF32::ONE)
}

/// Makes the following paths stroked in this style, or filled if there is none.
fn set_ink(surface: &mut Surface<'_>, ink: Ink, stroke_style: Option<StrokeStyle>) {
    let Rgb([red, green, blue]) = ink.color;
    let color = rgb::Color::new(red, green, blue);
    let opacity = normalized(ink.opacity);
    surface.set_fill(stroke_style.is_none().then(|| Fill {
        paint: color.into(),
        opacity,
        rule: FillRule::NonZero,
    }));
    surface.set_stroke(stroke_style.map(|stroke_style| Stroke {
        paint: color.into(),
        opacity,
        width: stroke_style.width as f32,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        dash: stroke_style.dashes.map(|DashPattern { dash, gap, offset }| StrokeDash {
            array: vec![dash as f32, gap as f32],
            offset: offset as f32,
        }),
        ..Stroke::default()
    }));
}

fn draw_paint(surface: &mut Surface<'_>, paint: &Paint) {
    set_ink(surface, paint.ink, paint.stroke_style);
    if let Some(path) = path(&paint.shape) {
        surface.draw_path(&path);
    }
}

fn draw_text(surface: &mut Surface<'_>, run: &DrawnText, font: &Font, background: Rgb) {
    let glyphs = typeface::glyphs(&run.text, 1.0).zip(run.text.char_indices()).map(
        |((glyph, advance), (at, letter))| {
            KrillaGlyph::new(
                GlyphId::new(glyph.0.into()),
                advance as f32,
                0.0,
                0.0,
                0.0,
                at..at + letter.len_utf8(),
                None,
            )
        },
    );
    let glyphs = Vec::from_iter(glyphs);
    let start = Point::from_xy(run.start.x as f32, run.start.y as f32);
    // The halo is drawn as outlines, so that a reader who copies the text gets it only once.
    let halo = run.halo.map(|width| {
        (Ink::from(background).faded(DrawnText::HALO_OPACITY), Some(StrokeStyle { width, dashes: None }))
    });
    for (ink, stroke_style) in halo.into_iter().chain([(run.ink, None)]) {
        set_ink(surface, ink, stroke_style);
        surface.draw_glyphs(start, &glyphs, font.clone(), &run.text, run.size as f32, stroke_style.is_some());
    }
}

fn draw_picture(surface: &mut Surface<'_>, ImageMark { bitmap, transform: frame, opacity, .. }: &ImageMark) {
    let original_jpeg = (bitmap.format() == ImageFormat::Jpeg)
        .then(|| Image::from_jpeg(bitmap.bytes().to_vec().into(), true).ok());
    let image = original_jpeg.flatten().unwrap_or_else(|| {
        let pixels = bitmap.pixels().into_rgba8();
        let (width, height) = pixels.dimensions();
        Image::from_rgba8(pixels.into_raw(), width, height)
    });
    let [a, b, c, d, e, f] = frame.to_cols_array().map(|entry| entry as f32);
    surface.push_transform(&Transform::from_row(a, b, c, d, e, f));
    surface.push_opacity(normalized(*opacity));
    if let Some(size) = Size::from_wh(1.0, 1.0) {
        surface.draw_image(image, size);
    }
    surface.pop();
    surface.pop();
}
