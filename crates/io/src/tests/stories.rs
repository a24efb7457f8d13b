//! Saving the story of a figure.

use poncelet_core::command::actions::story;
use poncelet_core::command::print::script;
use poncelet_core::testing::figure;

const LESSON: &str = r#"O = (0, 0); A = (3, 0); c = Circle(O, A); P = Point(c) near (0, 3); s = Segment(O, P); r = Slider(0, 9) near 1
    Step("A circle.", Reveal(c, P), 2); Step("Round.", Run(P), Reveal(s), Spotlight(P), 4)
    Step("Away.", Glide(A, (5, 0)), Glide(r, 7), Window(-8, -4, 8, 4), Tilt(30°), 2); Step("About.", Wander(O), Conceal(s), 3)"#;

#[test]
fn a_story_comes_back_from_a_document_and_from_a_script() {
    let lesson = format!(
        "{LESSON}; Step(\"a <b> \\\"c\\\"\", View(Solid, Poincare), Orbit(1, 0.5), Morph(0)); Step(\"\", View(Cartesian))"
    );
    let mut f = figure(&lesson);
    let folder = tempfile::tempdir().unwrap();
    crate::save(&mut f.board(), &folder.path().join("a.ron")).unwrap();
    for copy in
        [crate::open_figure(folder.path().join("a.ron")).unwrap(), figure(&script::generate(f.objects()))]
    {
        assert_eq!(story::statements(copy.objects()), story::statements(f.objects()));
        for (a, b) in copy.objects().sheet().story.iter().zip(&f.objects().sheet().story) {
            assert!(a.shots == b.shots && a.cues.len() == b.cues.len());
        }
    }
}
