use poncelet_core::Figure;
use poncelet_core::board::{Dependency, Id, Objects};
use poncelet_core::command::print::describe;
use poncelet_core::testing::{figure, run};
use poncelet_ops::table::SAMPLE;
use poncelet_ops::{Kind, Operation, Value, table};

use super::{Bench, Tool, offers};

/// The sample figure, with each operand of an entry's example as an object with a name.
fn operands_of_example(operation: &'static Operation) -> (Figure, Vec<Id>) {
    let trial = figure(&format!("{SAMPLE}; {}", operation.example));
    let (objects, mut f) = (trial.objects(), figure(SAMPLE));
    let made = objects.all().last().unwrap().dependency();
    let names = made.operands().iter().filter_map(|&id| objects.get(id)).enumerate().map(|(k, operand)| {
        let name = operand.name().map_or_else(|| format!("operand{k}"), String::from);
        if operand.name().is_none() && operand.kind() != Kind::Words {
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

fn words(objects: Objects<'_>, names: &[&str]) -> Vec<&'static str> {
    let selection = Vec::from_iter(names.iter().map(|name| objects.named(name).unwrap().id));
    offers::for_selection(objects, &selection, None, 40.0)
        .iter()
        .map(|offer| offer.made.operation.word)
        .collect()
}

#[test]
fn every_operation_can_be_asked_for_and_those_with_a_word_are_offered() {
    for operation in table::documented() {
        let (mut f, operands) = operands_of_example(operation);
        let is_it = |made: &Dependency| made.operation == operation && made.operands() == operands;
        let offered = offers::for_selection(f.objects(), &operands, None, 40.0);
        let is_reversed_angle =
            operation.name() == "Angle" && offered.iter().any(|offer| offer.made.operation == operation);
        assert!(
            operation.word.is_empty()
                || is_reversed_angle
                || offered.iter().any(|offer| is_it(&offer.made) && !offer.previews.is_empty()),
            "{} is not offered",
            operation.signature()
        );
        let (mut bench, mut board) = (Bench::default(), f.board());
        bench.ask_for(&mut board, operation);
        for &id in &operands {
            assert!(bench.prompt().is_some());
            bench.answer_with(&mut board, id);
        }
        bench.finish(&mut board);
        let made = board.settled().all().last().unwrap();
        assert!(
            is_it(made.dependency()) && bench.tool() == Tool::Move,
            "{} is not made: {:?}",
            operation.signature(),
            bench.notice
        );
        assert!(!matches!(made.value(), Value::Undefined(_)), "{}", operation.signature());
    }
}

#[test]
fn a_selection_is_offered_just_what_fits() {
    let mut f = figure(&format!("{SAMPLE}; N = (9, 0)"));
    let has = |f: &Figure, names: &[&str], word| words(f.objects(), names).contains(&word);
    assert!(has(&f, &["A", "B", "N"], "Harmonic") && !has(&f, &["A", "B", "C"], "Harmonic"));
    assert!(has(&f, &["c"], "Radius") && !has(&f, &["k"], "Radius") && !has(&f, &["k"], "Its lines"));
    assert!(has(&f, &["P", "M"], "Locus") && has(&f, &["M", "P"], "Locus") && !has(&f, &["A", "M"], "Locus"));
    assert!(has(&f, &["n", "t"], "Reflect") && has(&f, &["A", "B"], "Distance"));
    run(&mut f, "UseGeometry([0 : 1 : -9])");
    assert!(has(&f, &["A", "B"], "Midpoint") && !has(&f, &["A", "B"], "Distance"));
}

#[test]
fn an_answer_that_does_not_fit_is_explained_and_cancelling_leaves_nothing() {
    let mut f = figure("A = (1, 1)");
    let (before, mut bench) = (poncelet_io::to_text(f.objects()).unwrap(), Bench::default());
    bench.chosen.push(f.objects().named("A").unwrap().id);
    bench.ask_for(&mut f.board(), table::find("Rotate", &[Kind::Point, Kind::Number, Kind::Point]).unwrap());
    for (typed, advice) in
        [("A", "a point will not do; give the angle"), ("2 +", "expected a value"), ("", "expected a value")]
    {
        bench.draft = typed.into();
        bench.enter_draft(&mut f.board());
        assert!(bench.draft == typed && bench.notice.as_ref().unwrap().contains(advice), "{typed}");
    }
    bench.draft = "Angle((1, 0), A, (0, 0))".into();
    bench.enter_draft(&mut f.board());
    assert_eq!(bench.prompt().unwrap(), "Tap the centre");
    bench.take_up(Tool::Move);
    assert_eq!(poncelet_io::to_text(f.objects()).unwrap(), before);
}
