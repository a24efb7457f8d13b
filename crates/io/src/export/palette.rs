//! The 255 colours of one frame of a GIF. A general quantiser would shift the colour of the paper from
//! frame to frame, which flickers. Here the commonest colours stay exactly as they are.

use foldhash::HashMap;
use image::RgbaImage;

/// The index of a transparent pixel.
pub(super) const CLEAR: u8 = 0;
/// So many are taken for being common, and the rest for being unlike those.
const COMMON: usize = 96;

fn gap(a: [u8; 4], b: [u8; 4]) -> u32 {
    a.into_iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}

/// The palette as red, green and blue in turn; and an index for each pixel.
pub(super) fn reduce(picture: &RgbaImage) -> (Vec<u8>, Vec<u8>) {
    let mut counts = HashMap::<[u8; 4], usize>::default();
    picture.pixels().filter(|pixel| pixel[3] > 0).for_each(|pixel| *counts.entry(pixel.0).or_default() += 1);
    let mut colors = Vec::from_iter(counts.keys().copied());
    colors.sort_unstable_by_key(|color| (std::cmp::Reverse(counts[color]), *color));
    // For each colour, how far the nearest of the palette is, and which that is.
    let (mut palette, mut nearest) = (vec![0; 3], vec![(u32::MAX, CLEAR); colors.len()]);
    for index in (1..=u8::MAX).take(colors.len()) {
        let farthest = || (0..colors.len()).max_by_key(|&k| nearest[k].0).unwrap_or_default();
        let chosen = colors[if usize::from(index) <= COMMON { usize::from(index) - 1 } else { farthest() }];
        palette.extend(&chosen[..3]);
        colors
            .iter()
            .zip(&mut nearest)
            .for_each(|(&color, best)| *best = (*best).min((gap(color, chosen), index)));
    }
    let indices =
        HashMap::<_, _>::from_iter(colors.into_iter().zip(nearest.into_iter().map(|(_, index)| index)));
    (palette, picture.pixels().map(|pixel| if pixel[3] == 0 { CLEAR } else { indices[&pixel.0] }).collect())
}
