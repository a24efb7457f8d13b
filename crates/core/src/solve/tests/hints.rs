//! The solver acts on the hints of one overload, and not on the name of its command.

use crate::Figure;
use crate::solve::known::{KnownFacts, Measurable};
use crate::testing::figure;

/// Returns whether the distances between two pairs of points are known to be equal.
fn is_known_equal(figure: &Figure, pairs: [[&str; 2]; 2]) -> bool {
    let objects = figure.objects();
    let known = KnownFacts::new(objects, objects.all().map(|object| object.id));
    let id = |name: &str| objects.named(name).unwrap().id;
    let [first, second] = pairs.map(|[a, b]| Measurable::between(id(a), id(b)));
    known.have_equal_lengths(first, second)
}

#[test]
fn a_reflection_keeps_distances_but_an_inversion_does_not() {
    for (mirror, is_isometry) in
        [("O", true), ("Line(O, R)", true), ("Circle(O, R)", false), ("Semicircle(O, R)", false)]
    {
        let figure = figure(&format!(
            "O = (0, 0); R = (2, 0); m = {mirror}; A = (1, 3); B = (4, 2); C = Reflect(A, m); D = Reflect(B, m)"
        ));
        assert_eq!(is_known_equal(&figure, [["A", "B"], ["C", "D"]]), is_isometry, "{mirror}");
    }
}
