//! Choosing the 255 colours of one frame of a GIF. A general quantiser would shift the background colour from
//! frame to frame, which flickers. Here the commonest colours stay exactly as they are.

use foldhash::HashMap;
use image::RgbaImage;

/// The index of a transparent pixel.
pub(super) const TRANSPARENT: u8 = 0;
/// How many entries go to the commonest colours. Each further entry is the colour farthest from all before
/// it.
const COMMON_COLORS: usize = 96;

fn distance_squared(a: [u8; 4], b: [u8; 4]) -> u32 {
    a.into_iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}

/// Returns the palette as RGB bytes, and the palette index of each pixel.
pub(super) fn quantise(picture: &RgbaImage) -> (Vec<u8>, Vec<u8>) {
    let mut counts = HashMap::<[u8; 4], usize>::default();
    for pixel in picture.pixels().filter(|pixel| pixel[3] > 0) {
        *counts.entry(pixel.0).or_default() += 1;
    }
    let mut colors = Vec::from_iter(counts.keys().copied());
    colors.sort_unstable_by_key(|color| (std::cmp::Reverse(counts[color]), *color));
    let mut palette = vec![0; 3];
    // For each colour, the squared distance to the nearest entry of the palette, and that entry's index.
    let mut nearest = vec![(u32::MAX, TRANSPARENT); colors.len()];
    for index in (1..=u8::MAX).take(colors.len()) {
        let farthest = || (0..colors.len()).max_by_key(|&k| nearest[k].0).unwrap_or_default();
        let chosen =
            colors[if usize::from(index) <= COMMON_COLORS { usize::from(index) - 1 } else { farthest() }];
        palette.extend(&chosen[..3]);
        for (&color, best) in colors.iter().zip(&mut nearest) {
            *best = (*best).min((distance_squared(color, chosen), index));
        }
    }
    let indices =
        HashMap::<_, _>::from_iter(colors.into_iter().zip(nearest.into_iter().map(|(_, index)| index)));
    (
        palette,
        picture.pixels().map(|pixel| if pixel[3] == 0 { TRANSPARENT } else { indices[&pixel.0] }).collect(),
    )
}
