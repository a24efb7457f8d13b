//! Positions within a display list.

/// The number of marks of each sort up to some position in a display list. A range of two such counts
/// selects the marks between them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MarkCounts {
    pub fills: usize,
    pub strokes: usize,
    pub conics: usize,
    pub ribbon_quads: usize,
    pub cubics: usize,
    pub tiles: usize,
    pub dots: usize,
    pub(super) texts: usize,
    pub(super) corners: usize,
    pub(super) text_bytes: usize,
}

/// A [`MarkCounts`] in half the space, for keeping one with each object.
#[derive(Clone, Copy)]
pub(super) struct PackedCounts([u32; 10]);

impl From<MarkCounts> for PackedCounts {
    fn from(counts: MarkCounts) -> Self {
        let in_order = [
            counts.fills,
            counts.strokes,
            counts.conics,
            counts.ribbon_quads,
            counts.cubics,
            counts.tiles,
            counts.dots,
            counts.texts,
            counts.corners,
            counts.text_bytes,
        ];
        Self(in_order.map(|count| count as u32))
    }
}

impl From<PackedCounts> for MarkCounts {
    fn from(PackedCounts(packed): PackedCounts) -> Self {
        let count = |index: usize| packed[index] as usize;
        Self {
            fills: count(0),
            strokes: count(1),
            conics: count(2),
            ribbon_quads: count(3),
            cubics: count(4),
            tiles: count(5),
            dots: count(6),
            texts: count(7),
            corners: count(8),
            text_bytes: count(9),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packing_keeps_every_count_in_its_place() {
        let distinct = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
        assert_eq!(PackedCounts::from(MarkCounts::from(PackedCounts(distinct))).0, distinct);
    }
}
