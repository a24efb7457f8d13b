//! One page, with a point for each pixel.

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

use super::Backdrop;
use super::drawing::{Drawing, Mark, Paint, StrokeStyle, Words};
use super::paths::Shape;

pub(super) fn write(drawing: &Drawing) -> Result<Vec<u8>, String> {
    let (mut document, size) = (krilla::Document::new(), drawing.size.as_vec2());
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
    let rectangle = |size: DVec2| Shape::polygon([DVec2::ZERO, size.with_y(0.0), size, size.with_x(0.0)]);
    if drawing.backdrop == Backdrop::Paper {
        coat(
            &mut surface,
            &Paint { shape: rectangle(size.as_dvec2()), ink: drawing.paper.into(), nib: None },
        );
    }
    for (pane, items) in &drawing.panes {
        let Some(edge) = path(&rectangle(pane.canvas.size.as_dvec2())) else { continue };
        surface.push_transform(&Transform::from_translate(pane.corner.x as f32, pane.corner.y as f32));
        surface.push_clip_path(&edge, &FillRule::NonZero);
        for item in items {
            match &item.mark {
                Mark::Coat(own) => coat(&mut surface, own),
                Mark::Words(own) => words(&mut surface, own, &font, drawing.paper),
                Mark::Picture(placard) => picture(&mut surface, placard),
                Mark::Dot(centre, _, coats) => {
                    surface.push_transform(&Transform::from_translate(centre.x as f32, centre.y as f32));
                    coats.iter().for_each(|own| coat(&mut surface, own));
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

fn path(shape: &Shape) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for step in shape.path() {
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

fn opacity(share: f32) -> NormalizedF32 {
    NormalizedF32::new(share).unwrap_or(NormalizedF32::ONE)
}

fn dip(surface: &mut Surface<'_>, ink: Ink, nib: Option<StrokeStyle>) {
    let Rgb([red, green, blue]) = ink.color;
    let (color, opacity) = (rgb::Color::new(red, green, blue), opacity(ink.opacity));
    surface.set_fill(nib.is_none().then(|| Fill { paint: color.into(), opacity, rule: FillRule::NonZero }));
    surface.set_stroke(nib.map(|nib| Stroke {
        paint: color.into(),
        opacity,
        width: nib.width as f32,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        dash: nib.dashes.map(|[dash, gap, offset]| StrokeDash {
            array: vec![dash as f32, gap as f32],
            offset: offset as f32,
        }),
        ..Stroke::default()
    }));
}

fn coat(surface: &mut Surface<'_>, coat: &Paint) {
    dip(surface, coat.ink, coat.nib);
    path(&coat.shape).iter().for_each(|path| surface.draw_path(path));
}

fn words(surface: &mut Surface<'_>, words: &Words, font: &Font, paper: Rgb) {
    let glyphs = typeface::glyphs(&words.text, 1.0).zip(words.text.char_indices()).map(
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
    let (glyphs, start) =
        (Vec::from_iter(glyphs), Point::from_xy(words.start.x as f32, words.start.y as f32));
    // The halo is only outlines, so that the words are there once to be copied.
    let halo = words.halo.map(|width| {
        (Ink::from(paper).faded(Words::HALO_OPACITY), Some(StrokeStyle { width, dashes: None }))
    });
    for (ink, nib) in halo.into_iter().chain([(words.ink, None)]) {
        dip(surface, ink, nib);
        surface.draw_glyphs(start, &glyphs, font.clone(), &words.text, words.size as f32, nib.is_some());
    }
}

fn picture(surface: &mut Surface<'_>, ImageMark { bitmap, frame, opacity: share, .. }: &ImageMark) {
    let as_it_is = (bitmap.format() == ImageFormat::Jpeg)
        .then(|| Image::from_jpeg(bitmap.bytes().to_vec().into(), true).ok());
    let image = as_it_is.flatten().unwrap_or_else(|| {
        let pixels = bitmap.pixels().into_rgba8();
        let (width, height) = pixels.dimensions();
        Image::from_rgba8(pixels.into_raw(), width, height)
    });
    let [a, b, c, d, e, f] = frame.to_cols_array().map(|entry| entry as f32);
    surface.push_transform(&Transform::from_row(a, b, c, d, e, f));
    surface.push_opacity(opacity(*share));
    Size::from_wh(1.0, 1.0).into_iter().for_each(|size| surface.draw_image(image.clone(), size));
    surface.pop();
    surface.pop();
}
