//! The glyph atlas: one texture that holds the glyphs in use, each rasterised once at its exact size.

use ab_glyph::{Font, GlyphId};
use bevy::platform::collections::HashMap;
use glam::{IVec2, UVec2};
use poncelet_core::text::typeface;
use poncelet_core::text::typeface::FONT;

/// The side of the atlas in texels: the most that WebGL2 promises.
pub(super) const SIZE: u32 = 2048;

/// The rectangle of the atlas that holds one glyph.
#[derive(Clone, Copy, Default)]
pub(super) struct GlyphTile {
    pub corner: UVec2,
    pub size: UVec2,
    /// The offset from the glyph's origin on the baseline to the tile's top left corner.
    pub offset: IVec2,
}

/// The glyphs that have been rasterised, packed in rows.
#[derive(Default)]
pub(super) struct Atlas {
    /// The key is the glyph and the bits of its size.
    tiles: HashMap<(GlyphId, u64), GlyphTile>,
    /// Where the next tile goes, if it fits in the current row.
    cursor: UVec2,
    row_height: u32,
    /// The tiles that the GPU does not have yet. Each texel holds the coverage of the glyph and of its halo.
    pub pending_uploads: Vec<(GlyphTile, Vec<[u8; 2]>)>,
}

impl Atlas {
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// Returns the tile of a glyph at a size in pixels, rasterising it if need be, or `None` if the atlas is full.
    pub fn tile(&mut self, glyph: GlyphId, size: f64) -> Option<GlyphTile> {
        if let Some(tile) = self.tiles.get(&(glyph, size.to_bits())) {
            return Some(*tile);
        }
        let tile = self.rasterise(glyph, size)?;
        self.tiles.insert((glyph, size.to_bits()), tile);
        Some(tile)
    }

    fn rasterise(&mut self, glyph: GlyphId, size: f64) -> Option<GlyphTile> {
        let Some(outline) = FONT.outline_glyph(glyph.with_scale(typeface::scale(size))) else {
            return Some(GlyphTile::default());
        };
        let bounds = outline.px_bounds();
        let halo_width = (size / 10.0).round().max(1.0) as u32;
        let size = UVec2::new(bounds.width() as u32, bounds.height() as u32) + 2 * halo_width;
        let offset = IVec2::new(bounds.min.x as i32, bounds.min.y as i32) - halo_width as i32;
        let tile = GlyphTile { corner: self.reserve(size)?, size, offset };
        let mut texels = vec![[0; 2]; size.element_product() as usize];
        let index = |x: u32, y: u32| (y * size.x + x) as usize;
        outline.draw(|x, y, coverage| {
            texels[index(x + halo_width, y + halo_width)][0] = (coverage * 255.0) as u8;
            // The halo is the glyph dilated by a disc.
            for (dx, dy) in (0..=2 * halo_width).flat_map(|dx| (0..=2 * halo_width).map(move |dy| (dx, dy))) {
                let falloff = halo_width as f32 + 0.8
                    - (dx as f32 - halo_width as f32).hypot(dy as f32 - halo_width as f32);
                let texel = &mut texels[index(x + dx, y + dy)][1];
                *texel = (*texel).max((coverage * falloff.min(1.0) * 255.0) as u8);
            }
        });
        self.pending_uploads.push((tile, texels));
        Some(tile)
    }

    /// Returns the top left corner of a free rectangle of this size, or `None` if there is no room.
    fn reserve(&mut self, size: UVec2) -> Option<UVec2> {
        if self.cursor.x + size.x > SIZE {
            self.cursor = UVec2::new(0, self.cursor.y + self.row_height);
            self.row_height = 0;
        }
        let corner = Some(self.cursor).filter(|corner| (*corner + size).max_element() <= SIZE)?;
        self.cursor.x += size.x;
        self.row_height = self.row_height.max(size.y);
        Some(corner)
    }
}
