//! The letters in use, each rasterised once at its exact size.

use ab_glyph::{Font, GlyphId};
use bevy::platform::collections::HashMap;
use glam::{IVec2, UVec2};
use poncelet_core::text::typeface;
use poncelet_core::text::typeface::FONT;

/// The side of the atlas in texels: the most that WebGL2 promises.
pub(super) const SIDE: u32 = 2048;

/// A letter's place in the atlas.
#[derive(Clone, Copy, Default)]
pub(super) struct Tile {
    pub corner: UVec2,
    pub size: UVec2,
    /// From the pen on the baseline to the tile's top left corner.
    pub offset: IVec2,
}

/// Tiles are packed in rows.
#[derive(Default)]
pub(super) struct Atlas {
    tiles: HashMap<(GlyphId, u64), Tile>,
    next: UVec2,
    row_height: u32,
    /// Tiles that the GPU does not have yet. A texel is the letter's coverage, then its halo's.
    pub fresh: Vec<(Tile, Vec<[u8; 2]>)>,
}

impl Atlas {
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// None if the atlas is full.
    pub fn tile(&mut self, glyph: GlyphId, size: f64) -> Option<Tile> {
        if let Some(tile) = self.tiles.get(&(glyph, size.to_bits())) {
            return Some(*tile);
        }
        let tile = self.rasterise(glyph, size)?;
        self.tiles.insert((glyph, size.to_bits()), tile);
        Some(tile)
    }

    fn rasterise(&mut self, glyph: GlyphId, size: f64) -> Option<Tile> {
        let Some(outline) = FONT.outline_glyph(glyph.with_scale(typeface::scale(size))) else {
            return Some(Tile::default());
        };
        let (bounds, halo) = (outline.px_bounds(), (size / 10.0).round().max(1.0) as u32);
        let size = UVec2::new(bounds.width() as u32, bounds.height() as u32) + 2 * halo;
        let offset = IVec2::new(bounds.min.x as i32, bounds.min.y as i32) - halo as i32;
        let tile = Tile { corner: self.reserve(size)?, size, offset };
        let mut texels = vec![[0; 2]; size.element_product() as usize];
        let index = |x: u32, y: u32| (y * size.x + x) as usize;
        outline.draw(|x, y, coverage| {
            texels[index(x + halo, y + halo)][0] = (coverage * 255.0) as u8;
            for (dx, dy) in (0..=2 * halo).flat_map(|dx| (0..=2 * halo).map(move |dy| (dx, dy))) {
                let within = halo as f32 + 0.8 - (dx as f32 - halo as f32).hypot(dy as f32 - halo as f32);
                let texel = &mut texels[index(x + dx, y + dy)][1];
                *texel = (*texel).max((coverage * within.min(1.0) * 255.0) as u8);
            }
        });
        self.fresh.push((tile, texels));
        Some(tile)
    }

    fn reserve(&mut self, size: UVec2) -> Option<UVec2> {
        if self.next.x + size.x > SIDE {
            (self.next, self.row_height) = (UVec2::new(0, self.next.y + self.row_height), 0);
        }
        let corner = Some(self.next).filter(|corner| (*corner + size).max_element() <= SIDE)?;
        self.next.x += size.x;
        self.row_height = self.row_height.max(size.y);
        Some(corner)
    }
}
