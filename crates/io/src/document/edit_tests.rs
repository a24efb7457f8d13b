//! Edits that are serialised and applied to a second board. The two boards are compared by their documents.

use poncelet_core::Figure;
use poncelet_core::animation::{Animation, Playback, PlaybackMode};
use poncelet_core::board::{ClipboardContent, Edit, Refusal, Window};
use poncelet_core::command::print::describe::{self, Digits};
use poncelet_core::testing::{Random, figure, run};
use poncelet_ops::table;
use serde_json::{Value as Json, json};

use super::{read, to_text};
use crate::gallery;

/// A board whose edits are sent to another.
struct Classroom {
    teacher: Figure,
    pupil: Figure,
}

impl Classroom {
    fn new() -> Self {
        let mut teacher = Figure::new();
        teacher.board().start_edit_log();
        Self { teacher, pupil: Figure::new() }
    }

    #[track_caller]
    fn run(&mut self, script: &str) {
        run(&mut self.teacher, script);
        self.send_and_compare(script);
    }

    /// Sends each logged edit through both RON and JSON.
    #[track_caller]
    fn send_and_compare(&mut self, context: &str) {
        for edit in self.teacher.board().take_edits() {
            let text = ron::to_string(&edit).unwrap();
            let edit: Edit = ron::from_str(&text).unwrap_or_else(|error| panic!("{error}: {text}"));
            let edit = serde_json::from_str(&serde_json::to_string(&edit).unwrap()).unwrap();
            self.pupil
                .board()
                .apply_received(edit)
                .unwrap_or_else(|refusal| panic!("{context}: {refusal}: {text}"));
        }
        let sent = contents(&mut self.teacher);
        let received = contents(&mut self.pupil);
        for (sent, received) in sent.iter().zip(&received) {
            assert_eq!(sent, received, "{context}");
        }
        assert_eq!(sent.len(), received.len(), "{context}");
    }
}

/// Returns the lines of a figure's document, and the value of each named object. The stored states
/// are left out: their last digits depend on when the board was evaluated, and the values reflect them.
fn contents(figure: &mut Figure) -> Vec<String> {
    let mut board = figure.board();
    let objects = board.evaluated();
    let without_state = |line: &str| {
        let Some((before, after)) = line.split_once(", choice: ") else { return line.to_string() };
        let mut depth = 0;
        let end = after.find(|character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            character == ')' && depth == 0
        });
        format!("{before}{}", &after[end.unwrap() + 1..])
    };
    let mut lines: Vec<_> = to_text(objects).unwrap().lines().map(without_state).collect();
    for (_, page) in objects.each_page() {
        lines.extend(page.listed().map(|(name, object)| {
            format!("{:?} {name} = {}", object.id, describe::value(object.value(), Digits::Decimals(5)))
        }));
    }
    lines
}

#[test]
fn a_second_board_follows_a_whole_lesson() {
    let mut class = Classroom::new();
    for script in [
        "A = (0, 0); B = (9, 0); c = Circle(A, 5); P, Q = Intersect(Line(A, B), c); R = Point(c) near (0, 5)",
        "Drag(B, (0, 9), (-9, 1)); Drag(R, (-3, 4)); NextRoot(P)",
        "Undo(); Undo(); Undo(); Redo()",
        "M = Midpoint(R, B); g = Locus(M, R); S = Point(g) near (0, 0); Drag(S, (-6, -2))",
        "SetColor(c, \"red\"); Hide(Q); SetCaption(A, \"centre\"); Rename(M, \"N\")",
        "z = x(B) < 0; SetConditionToShowObject(R, z)",
        "l = [0 : 1 : 0]; X = Intersect(l, [1 : 0 : -3]); k = l; l = Circle((0, 3), 5)",
        "Undo()",
        "Redo()",
        "Ink((0, 0), (1, 1)); Title(\"Chords\"); ShowGrid(true); View(Cartesian, Poincare); Ink(2, (0, 0), (0.1, 0))",
        "Macro Half(U, V) = Midpoint(U, V); H = Half(A, (3, 4))",
        "Step(\"Round.\", Reveal(c), Run(R), 2); Step(\"Away.\", Glide(A, (1, 1)), Window(-8, -4, 8, 4), 2)",
        "NewPage(); UseGeometry(Hyperbolic); A = (0.1, 0); B = (0, 0.4); M = Midpoint(A, B); Page(1)",
        "DeletePage()",
        "Undo()",
        "D = (7, 7); E = (9, 7); Require(Distance(D, E) == 3); Drag(D, (5, 5))",
        "Delete(B)",
        "Undo()",
    ] {
        class.run(script);
    }

    let selected = [class.teacher.objects().named("N").unwrap().id];
    let clipboard = ClipboardContent::of(class.teacher.objects(), &selected);
    let mut board = class.teacher.board();
    clipboard.paste(&mut board, [1.0, 1.0].into()).unwrap();
    board.navigate_view(0, |view| view.window = Window::new([-1.0, -2.0].into(), [3.0, 4.0].into()));
    board.set_split([0.3, 0.6].into());
    board.close_view(0).unwrap();
    assert!(board.add_page(true));
    board.erase_ink(|_| true);
    board.move_page(0);
    class.send_and_compare("paste, navigation, ink and pages");
    assert_eq!(class.pupil.objects().pages().count(), 3);

    class.teacher.board().clear();
    class.send_and_compare("clear");
    assert_eq!(class.pupil.objects().count(), 0);
}

#[test]
fn a_second_board_follows_animations_stories_and_cancelled_gestures() {
    let mut class = Classroom::new();
    class.run("A = (0, 0); c = Circle(A, 3); P = Point(c) near (0, 3); X = Intersect(Line(P, (1, 1)), c) near (3, -3)");
    class.run("Step(\"\", Run(P), Glide(A, (1, 0)), Tilt(30°), 4)");
    let driver = class.teacher.objects().named("P").unwrap().id;
    let mut animation = Animation::start(&mut class.teacher.board(), driver).unwrap();
    for _ in 0..3 {
        animation.advance(&mut class.teacher.board(), 0.7);
        class.send_and_compare("animation");
    }
    class.teacher.board().roll_back_open_step();
    animation.stop(&mut class.teacher.board());
    class.send_and_compare("cancelled");

    let steps = class.teacher.objects().sheet().story.clone();
    let mut playback = Playback::new(&mut class.teacher.board(), steps, PlaybackMode::Playing).unwrap();
    playback.advance(&mut class.teacher.board(), 1.3);
    class.send_and_compare("story");
    playback.close(&mut class.teacher.board());
    class.send_and_compare("closed");
}

#[test]
fn every_operation_can_be_sent_in_any_geometry() {
    for geometry in ["Euclidean", "-0.005"] {
        let mut class = Classroom::new();
        class.run(&format!("UseGeometry({geometry}); {}", table::SAMPLE_FIGURE));
        for operation in table::documented() {
            run(&mut class.teacher, operation.example);
        }
        class.send_and_compare(geometry);
    }
}

#[test]
fn the_gallery_and_an_opened_document_can_be_sent() {
    for piece in gallery::PIECES.iter() {
        let mut class = Classroom::new();
        class.teacher.run(piece.script).unwrap();
        class.send_and_compare(piece.name);
    }
    let document =
        to_text(figure("A = (1, 2); NewPage(); B = (3, 4); Circle(B, 2); Ink((0, 0))").objects()).unwrap();
    let mut class = Classroom::new();
    read(&mut class.teacher.board(), &document).unwrap();
    class.send_and_compare("document");
    assert_eq!(to_text(class.pupil.objects()).unwrap(), document);
}

/// The objects get the ids 0 to 5, in this order.
const BASE: &str =
    "A = (0, 0); B = (4, 0); c = Circle(A, B); l = Line(A, B); P = Intersect(l, c); R = Point(c)";

/// Returns the edits, as JSON, that a script makes on the figure [`BASE`].
fn edits_of(script: &str) -> Vec<Json> {
    let mut figure = figure(BASE);
    figure.board().start_edit_log();
    run(&mut figure, script);
    figure.board().take_edits().iter().map(|edit| serde_json::to_value(edit).unwrap()).collect()
}

fn with(mut edit: Json, pointer: &str, value: Json) -> Json {
    *edit.pointer_mut(pointer).unwrap_or_else(|| panic!("no {pointer}")) = value;
    edit
}

#[test]
fn a_damaged_edit_is_refused_and_changes_nothing() {
    let insert = edits_of("M = Midpoint(A, B)").remove(0);
    let restyle = edits_of("Hide(A)").remove(0);
    let views = edits_of("Tilt(0.5)").remove(0);
    let record = &insert["Insert"][1];
    let operands = |ids: Json| with(insert.clone(), "/Insert/1/construction/operands", ids);
    let point = json!({"Value": {"Point": [1.0, 1.0]}});
    let wrong_operands = Refusal::WrongOperands { command: "Midpoint" };
    let cycle = Refusal::Cycle { name: "A".into(), via: "A".into() };
    let cases = [
        (operands(json!([0, 99])), Refusal::Gone),
        (operands(json!([])), wrong_operands.clone()),
        (operands(json!([0])), wrong_operands.clone()),
        (operands(json!([0, 1, 4])), wrong_operands.clone()),
        (operands(json!([0, 2])), wrong_operands.clone()),
        (with(insert.clone(), "/Insert/1/construction/geometry", json!(0)), wrong_operands.clone()),
        (with(insert.clone(), "/Insert/0", json!(3)), Refusal::Inconsistent),
        (with(insert.clone(), "/Insert/0", json!(u64::MAX)), Refusal::Inconsistent),
        (with(insert.clone(), "/Insert/1/name", json!("A")), Refusal::NameTaken("A".into())),
        (with(insert.clone(), "/Insert/1/name", json!("1 2")), Refusal::InvalidName("1 2".into())),
        (with(insert.clone(), "/Insert/1/state", point.clone()), Refusal::WrongState { command: "Midpoint" }),
        (json!({"Move": [99, point]}), Refusal::Gone),
        (json!({"Move": [2, null]}), Refusal::WrongState { command: "Circle" }),
        (json!({"Move": [0, {"Value": {"Number": 1.0}}]}), Refusal::WrongState { command: "point" }),
        (json!({"JumpAll": [[4, point]]}), Refusal::WrongState { command: "Intersect" }),
        (json!({"Jump": [5, [[0, point]]]}), Refusal::Inconsistent),
        (json!({"Delete": 99}), Refusal::Gone),
        (with(restyle.clone(), "/Restyle/0", json!(99)), Refusal::Gone),
        (
            with(restyle, "/Restyle/1/fill", json!(7.0)),
            Refusal::InvalidValue("the fill is not within 0.0..=1.0".into()),
        ),
        (with(views.clone(), "/Views/all", json!([])), Refusal::Inconsistent),
        (with(views.clone(), "/Views/all/0/map", json!(0)), Refusal::Inconsistent),
        (json!({"NavigateView": [1, views["Views"]["all"][0]]}), Refusal::NoSuchView(1)),
        (json!({"SetInk": [[u64::MAX, null]]}), Refusal::Inconsistent),
        (json!({"TurnToPage": usize::MAX}), Refusal::NoSuchPage(usize::MAX)),
        (json!({"MovePage": 1}), Refusal::NoSuchPage(1)),
        (json!("RemovePage"), Refusal::OnlyPage),
        (json!("RestorePage"), Refusal::Inconsistent),
        (json!({"Replace": [{"Object": [5, null]}, {"Object": [0, null]}]}), Refusal::Inconsistent),
        (json!({"Replace": [{"Object": [0, with(record.clone(), "/name", json!("A"))]}]}), cycle),
        (json!({"Replace": [{"Object": [6, operands(json!([0]))["Insert"][1]]}]}), wrong_operands),
        (json!({"Replace": [{"Object": [3, record]}]}), Refusal::WrongOperands { command: "Intersect" }),
    ];
    let mut figure = figure(BASE);
    let before = (contents(&mut figure), figure.objects().stamp());
    for (edit, refusal) in cases {
        let outcome = figure.board().apply_received(serde_json::from_value(edit.clone()).unwrap());
        assert_eq!(outcome, Err(refusal), "{edit}");
        assert_eq!((contents(&mut figure), figure.objects().stamp()), before, "{edit}");
    }

    for unreadable in [
        with(insert.clone(), "/Insert/1/construction/operation", json!("Middle")),
        with(insert.clone(), "/Insert/1/construction/signature", json!("conic")),
        with(insert.clone(), "/Insert/1/construction/kind", json!("line")),
        with(insert.clone(), "/Insert/1/construction", json!(null)),
        with(views, "/Views/all/0/window", json!([0.0, 0.0, 0.0, 0.0])),
        json!({"Move": [4, {"Root": [3, []]}]}),
        json!({"InsertPage": [0, [{"Object": [0, record]}]]}),
    ] {
        assert!(serde_json::from_value::<Edit>(unreadable.clone()).is_err(), "{unreadable}");
    }
}

#[test]
fn unnamed_objects_cannot_be_nested_without_limit() {
    let link = with(edits_of("M = Midpoint(A, B)").remove(0), "/Insert/1/name", json!(null));
    let mut figure = figure(BASE);
    let refusal = (6..1000).find_map(|id| {
        let edit = with(link.clone(), "/Insert/1/construction/operands", json!([0, id - 1]));
        figure
            .board()
            .apply_received(serde_json::from_value(with(edit, "/Insert/0", json!(id))).unwrap())
            .err()
    });
    assert!(matches!(refusal, Some(Refusal::InvalidValue(cause)) if cause.contains("nested")));
}

/// Appends the JSON pointers of a value and of all the values inside it.
fn pointers(value: &Json, pointer: String, all: &mut Vec<String>) {
    for (key, inner) in value.as_object().into_iter().flatten() {
        pointers(inner, format!("{pointer}/{key}"), all);
    }
    for (index, inner) in value.as_array().into_iter().flatten().enumerate() {
        pointers(inner, format!("{pointer}/{index}"), all);
    }
    all.push(pointer);
}

#[test]
fn after_randomly_damaged_edits_a_board_can_still_be_saved_and_opened() {
    let edits = edits_of(
        "M = Midpoint(R, B); g = Locus(M, R); S = Point(g); Drag(B, (3, 3)); Drag(R, (0, -5)); NextRoot(P)
        l = Circle(B, 3); Undo(); Hide(M); View(Cartesian, Sphere); Ink((0, 0)); Step(\"\", Run(R), 2); Delete(c); Undo()
        NewPage(); Page(1); DeletePage(); Undo()",
    );
    let strange = [json!(null), json!([]), json!(u64::MAX), json!(-1e300), json!("")];
    let mut refusals = 0;
    for Random { mut rng, .. } in Random::trials(200) {
        let mut figure = figure(BASE);
        for edit in &edits {
            let mut edit = edit.clone();
            if rng.u8(..4) == 0 {
                let mut all = Vec::new();
                pointers(&edit, String::new(), &mut all);
                let value =
                    if rng.bool() { json!(rng.u8(..12)) } else { rng.choice(&strange).unwrap().clone() };
                edit = with(edit, rng.choice(&all).unwrap(), value);
            }
            if let Ok(edit) = serde_json::from_value(edit) {
                refusals += usize::from(figure.board().apply_received(edit).is_err());
            }
        }
        let text = to_text(figure.board().evaluated()).unwrap();
        read(&mut Figure::new().board(), &text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    }
    assert!(refusals > 100, "{refusals}");
}
