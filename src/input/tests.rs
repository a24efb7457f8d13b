//! Tests of the tools, without a window.

use std::sync::Arc;

use bevy::prelude::World;
use glam::DVec2;
use poncelet_core::Figure;
use poncelet_core::board::{Board, Dependency, Edit, Id, Objects, Refusal};
use poncelet_core::command::print::describe;
use poncelet_core::command::{Construction, ErrorKind};
use poncelet_core::testing::{figure, run};
use poncelet_ops::table::SAMPLE_FIGURE;
use poncelet_ops::{Kind, OpId, Operation, Parameter, Value, table};

use super::{
    Callable, Editor, InputSettings, MacroSignature, Notice, Overlay, Selection, Tool, ToolState, offers,
    take_refusal_as_notice,
};

/// The resources that an [`Editor`] borrows.
#[derive(Default)]
struct InputResources(ToolState, Selection, Notice, Overlay, InputSettings);

impl InputResources {
    fn editor(&mut self) -> Editor<'_> {
        let Self(tools, selection, notice, overlay, settings) = self;
        Editor { tools, selection, notice, overlay, settings }
    }
}

fn id(figure: &Figure, name: &str) -> Id {
    figure.objects().named(name).unwrap().id
}

fn document(figure: &mut Figure) -> String {
    poncelet_io::to_text(figure.board().evaluated()).unwrap()
}

/// Returns the sample figure, with each operand of an operation's example as a named object.
fn operands_of_example(operation: &'static Operation) -> (Figure, Vec<Id>) {
    let trial = figure(&format!("{SAMPLE_FIGURE}; {}", operation.example));
    let objects = trial.objects();
    let mut f = figure(SAMPLE_FIGURE);
    let result = objects.all().last().unwrap().dependency();
    let names = result.operands().iter().filter_map(|&id| objects.get(id)).enumerate().map(|(k, operand)| {
        let name = operand.name().map_or_else(|| format!("operand{k}"), String::from);
        if operand.name().is_none() && operand.kind() != Kind::Quotation {
            run(
                &mut f,
                &format!("{name} = {}", describe::definition(objects, operand, describe::Digits::Exact)),
            );
        }
        name
    });
    let names = Vec::from_iter(names);
    let ids = names.iter().filter_map(|name| Some(f.objects().named(name)?.id)).collect();
    (f, ids)
}

fn offered_labels(objects: Objects<'_>, names: &[&str]) -> Vec<&'static str> {
    let selection = Vec::from_iter(names.iter().map(|name| objects.named(name).unwrap().id));
    offers::for_selection(objects, &selection, None, 40.0)
        .iter()
        .map(|offer| offer.dependency.operation.button_label)
        .collect()
}

#[test]
fn every_operation_can_be_asked_for_and_those_with_a_label_are_offered() {
    for operation in table::documented() {
        let (mut f, operands) = operands_of_example(operation);
        let is_it = |result: &Dependency| result.operation == operation && result.operands() == operands;
        let offered = offers::for_selection(f.objects(), &operands, None, 40.0);
        let is_reversed_angle = operation.id == OpId::Angle
            && offered.iter().any(|offer| offer.dependency.operation == operation);
        assert!(
            operation.button_label.is_empty()
                || is_reversed_angle
                || offered.iter().any(|offer| is_it(&offer.dependency) && !offer.previews.is_empty()),
            "{} is not offered",
            operation.signature()
        );
        let mut resources = InputResources::default();
        let mut editor = resources.editor();
        let mut board = f.board();
        editor.ask_with_selection(&mut board, Callable::Operation(operation));
        for &id in &operands {
            assert!(editor.tools.prompt(&editor.selection.ids).is_some());
            editor.enter_object(&mut board, id);
        }
        editor.finish_asking(&mut board);
        let result = board.evaluated().all().last().unwrap();
        assert!(
            is_it(result.dependency()) && editor.tool() == Tool::Move,
            "{} is not made: {:?}",
            operation.signature(),
            editor.notice.text()
        );
        assert!(!matches!(result.value(), Value::Undefined(_)), "{}", operation.signature());
    }
}

#[test]
fn a_selection_is_offered_just_what_fits() {
    let mut f = figure(&format!("{SAMPLE_FIGURE}; N = (9, 0)"));
    let has = |f: &Figure, names: &[&str], word| offered_labels(f.objects(), names).contains(&word);
    assert!(has(&f, &["A", "B", "N"], "Harmonic") && !has(&f, &["A", "B", "C"], "Harmonic"));
    assert!(has(&f, &["c"], "Radius") && !has(&f, &["k"], "Radius") && !has(&f, &["k"], "Its lines"));
    assert!(has(&f, &["P", "M"], "Locus") && has(&f, &["M", "P"], "Locus") && !has(&f, &["A", "M"], "Locus"));
    assert!(has(&f, &["n", "t"], "Reflect") && has(&f, &["A", "B"], "Distance"));
    run(&mut f, "UseGeometry([0 : 1 : -9])");
    assert!(has(&f, &["A", "B"], "Midpoint") && !has(&f, &["A", "B"], "Distance"));
}

#[test]
fn an_operand_that_does_not_fit_is_explained_and_cancelling_leaves_nothing() {
    let mut f = figure("A = (1, 1)");
    let before = poncelet_io::to_text(f.objects()).unwrap();
    let mut resources = InputResources::default();
    let mut editor = resources.editor();
    editor.selection.ids.push(f.objects().named("A").unwrap().id);
    let rotate = table::overload(OpId::Rotate, &[Kind::Point, Kind::Number, Kind::Point]).unwrap();
    editor.ask_with_selection(&mut f.board(), Callable::Operation(rotate));
    for (typed, advice) in
        [("A", "a point will not do; give the angle"), ("2 +", "expected a value"), ("", "expected a value")]
    {
        editor.tools.draft = typed.into();
        editor.enter_draft(&mut f.board());
        assert!(editor.tools.draft == typed && editor.notice.text().unwrap().contains(advice), "{typed}");
    }
    editor.tools.draft = "Angle((1, 0), A, (0, 0))".into();
    editor.enter_draft(&mut f.board());
    assert_eq!(editor.tools.prompt(&editor.selection.ids).unwrap(), "Tap the centre");
    editor.set_tool(Tool::Move);
    assert_eq!(poncelet_io::to_text(f.objects()).unwrap(), before);
}

#[test]
fn a_construction_makes_the_same_document_as_its_statement() {
    type Build = fn(&dyn Fn(&str) -> Construction) -> Construction;
    fn call<const N: usize>(operation: OpId, operands: [Construction; N]) -> Construction {
        Construction::call(operation, operands)
    }
    let cases: [(&str, Build); 9] = [
        ("Circle(D, Distance(D, l))", |o| {
            call(OpId::Circle, [o("D"), call(OpId::Distance, [o("D"), o("l")])])
        }),
        ("Tangent(D, c)", |o| call(OpId::Tangent, [o("D"), o("c")])),
        ("Tangent(D, c) near (2, 4)", |o| call(OpId::Tangent, [o("D"), o("c")]).near(DVec2::new(2.0, 4.0))),
        ("Map(Circle(Map(l, U), Map(n, U)), Inverse(U))", |o| {
            let circle =
                Construction::call(OpId::Circle, ["l", "n"].map(|line| call(OpId::Map, [o(line), o("U")])));
            call(OpId::Map, [circle, call(OpId::Inverse, [o("U")])])
        }),
        ("E = Point(c)", |o| call(OpId::Point, [o("c")])),
        ("E = C", |o| o("C")),
        ("P = Intersect(c, m)", |o| call(OpId::Intersect, [o("c"), o("m")])),
        ("P = (1.5, -2)", |_| Construction::free_point(DVec2::new(1.5, -2.0))),
        ("u = Slider(0, 1) near 0.25", |_| {
            call(OpId::Slider, [0.0, 1.0].map(Construction::number)).near(DVec2::X / 4.0)
        }),
    ];
    for geometry in ["Euclidean", "-0.01"] {
        for (statement, build) in cases {
            let [mut typed, mut built] =
                [(); 2].map(|()| figure(&format!("{SAMPLE_FIGURE}; UseGeometry({geometry})")));
            run(&mut typed, statement);
            let construction = build(&|name| id(&built, name).into());
            match statement.split_once(" = ") {
                Some((name, _)) => construction.define_as(&mut built.board(), name).map(drop),
                None => construction.add(&mut built.board()).map(drop),
            }
            .unwrap();
            assert_eq!(document(&mut built), document(&mut typed), "{statement} in {geometry}");
        }
    }
}

#[test]
fn a_construction_that_fails_leaves_nothing() {
    let mut f = figure("A = (0, 0); B = (1, 0); M = Midpoint(A, B)");
    let before = document(&mut f);
    let line = Construction::call(OpId::Line, [id(&f, "A"), id(&f, "M")]);
    let error = Construction::call(OpId::Volume, [line.clone()]).add(&mut f.board()).unwrap_err();
    assert!(error.message().starts_with("Volume cannot take (line)"), "{error}");
    let cycle = Construction::call(OpId::Point, [line]).define_as(&mut f.board(), "B").unwrap_err();
    assert_eq!(cycle.kind(), ErrorKind::Refused);
    assert_eq!((document(&mut f), f.objects().count()), (before, 3));
}

#[test]
fn a_macro_is_asked_for_like_an_operation() {
    let mut f = figure("Macro Half(A, B) = Midpoint(A, B); P = (0, 0); Q = (4, 2)");
    let point = Parameter { label: "point", accepts: &[Kind::Point] };
    let signature = MacroSignature { name: "Half".into(), parameters: vec![point; 2], icon: Arc::new([]) };
    let mut resources = InputResources::default();
    let mut editor = resources.editor();
    editor.selection.ids = vec![id(&f, "P"), id(&f, "Q")];
    editor.ask_with_selection(&mut f.board(), Callable::Macro(signature.into()));
    assert_eq!(editor.tool(), Tool::Move);
    assert_eq!(f.objects().all().last().unwrap().value().position(), Some(DVec2::new(2.0, 1.0)));
}

#[test]
fn a_measure_is_fixed_to_a_typed_value_or_to_another_measure() {
    for is_typed in [true, false] {
        let mut f = figure("A = (0, 0); B = (4, 0); C = (0, 5); D = (3, 5); Pin(C, D); d = Distance(C, D)");
        let mut resources = InputResources::default();
        let mut editor = resources.editor();
        let measure = Construction::call(OpId::Distance, [id(&f, "A"), id(&f, "B")]);
        let other = id(&f, "d");
        editor.ask_for_value(&mut f.board(), measure, "Distance(A, B)".into());
        if is_typed {
            editor.tools.draft = "3".into();
            editor.enter_draft(&mut f.board());
        } else {
            editor.enter_object(&mut f.board(), other);
        }
        poncelet_core::testing::assert_holds(&mut f, &["abs(Distance(A, B) - 3) < 1e-6"]);
    }
}

#[test]
fn a_reported_refusal_becomes_the_notice_once() {
    let mut world: World = Board::empty_world();
    world.init_resource::<Notice>();
    assert!(!take_refusal_as_notice(&mut world));
    let board = &mut Board::new(&mut world);
    let point = Construction::free_point(DVec2::ZERO).add(board).unwrap()[0];
    board.apply_or_report(Edit::Rename(point, "1".into()));
    assert!(take_refusal_as_notice(&mut world) && !take_refusal_as_notice(&mut world));
    assert_eq!(world.resource::<Notice>().text(), Some(&*Refusal::InvalidName("1".into()).to_string()));
}
