//! The registry of actions, and the actions on views and pages.

use poncelet_ops::{Value, table};

use crate::Figure;
use crate::command::actions::registry;
use crate::command::syntax::vocabulary::ActionId;
use crate::command::{Reply, evaluate_expression, reference, run_statement};
use crate::testing::{assert_at, assert_number, figure, run, state};

#[test]
fn the_registry_has_one_entry_for_each_action_id_in_the_same_order() {
    assert_eq!(Vec::from_iter(registry::all().map(|action| action.id)), ActionId::ALL);
}

#[test]
fn the_reference_in_the_docs_is_current() {
    assert!(
        include_str!("../../../../../docs/commands.md").lines().eq(reference::markdown().lines()),
        "run `poncelet commands > docs/commands.md`"
    );
}

#[test]
fn the_example_of_each_action_runs_and_changes_or_prints_something() {
    for action in registry::all() {
        let mut f = figure(&format!(
            "NewPage(); {}; Ink((0, 0)); Macro Twice(x) = 2 * x; View(Cartesian, Poincare, Graph, Solid); HideIn(1, c); Pin(D); Hide(l); Hide(n); Undo()",
            table::SAMPLE_FIGURE
        ));
        let before = state(&f);
        let reply = run_statement(&mut f.board(), action.example).unwrap();
        let has_printed = matches!(reply, Reply::Printed(_) | Reply::Verdict(_) | Reply::Answer(_));
        f.board().evaluate();
        assert!(action.example.starts_with(action.id.name()), "{}", action.example);
        assert!(has_printed || state(&f) != before, "{}", action.example);
    }
}

fn view_kinds(figure: &Figure) -> Vec<&'static str> {
    figure.objects().views().all.iter().map(|view| view.kind.name()).collect()
}

#[test]
fn the_view_action_sets_all_views_in_one_undo_step() {
    let mut f =
        figure("Window(-2, -1, 2, 1); View(poincaré, HALFPLANE, Sphere); Morph(0.5); View(Poincare, Dual)");
    assert_eq!(view_kinds(&f), ["Poincare", "Dual"]);
    assert_eq!(
        (f.objects().views().all[0].morph, f.objects().window().corners()[1]),
        (0.5, [2.0, 1.0].into())
    );
    run(&mut f, "Undo()");
    assert_eq!(view_kinds(&f), ["Poincare", "HalfPlane", "Sphere"]);
    run(&mut f, "View(Cartesian)");
    assert_eq!(f.objects().all().count(), 0, "the views' geometries go with them");
}

#[test]
fn a_view_brings_its_geometry_for_tools_but_not_for_scripts() {
    let mut f = figure("View(Cartesian, Poincare, Sphere)");
    let distance_in_view = |f: &mut Figure, view| {
        f.board().set_active_view(view);
        let Value::Number(length) =
            evaluate_expression(&mut f.board(), "Distance((0, 0), (0.6, 0))").unwrap().1
        else {
            panic!()
        };
        (length.value.re * 1e3).round()
    };
    assert_eq!([0, 1, 2].map(|view| distance_in_view(&mut f, view)), [600.0, 693.0, 540.0]);
    assert_number(&mut f, "Distance((0, 0), (0.6, 0))", 0.6);
    run(&mut f, "UseGeometry(Elliptic, 1); UseGeometry(Euclidean, 2)");
    assert_eq!([0, 1, 2].map(|view| distance_in_view(&mut f, view)), [540.0, 600.0, 540.0]);
    run(&mut f, "UseGeometry(Hyperbolic)");
    assert_eq!([0, 1, 2].map(|view| distance_in_view(&mut f, view)), [693.0; 3]);
}

#[test]
fn an_error_about_views_says_what_to_do_and_changes_nothing() {
    for (statement, suggestion) in [
        ("View(Sphere, Poincar)", "did you mean Poincare?"),
        ("View(Klein)", "Morph(0)"),
        ("View(Dual, Dual, Dual, Dual, Dual)", "at most 4 views"),
        ("Tilt(70)", "with the sign °"),
        ("Tilt(70°, 2)", "view 1 is one"),
        ("PlaceNode(A, (0, 0))", "open one with View(Graph)"),
        ("HideIn(3, A)", "from 1 to 2"),
        ("HideIn(A, A)", "expected the number of a view"),
        ("ViewMap(Circle(A, 1))", "a conic cannot stand in front of a view"),
        ("LookAt(A, 2)", "view 2 does not show that place"),
        ("Split(0.05)", "0.15 to 0.85"),
    ] {
        let mut f = figure("A = (3, 0); View(Cartesian, Poincare)");
        let before = state(&f);
        let message = f.run(statement).unwrap_err().to_string();
        assert!(message.contains(suggestion), "{message}");
        assert_eq!(state(&f), before);
    }
}

#[test]
fn undo_brings_back_a_page_that_has_just_been_removed_and_nothing_else() {
    let mut f = figure("A = (1, 1); NewPage(); B = (2, 2); DeletePage(); C = (3, 3); Undo(); Undo()");
    assert_at(&mut f, "B", [2.0, 2.0]);
    run(&mut f, "Page(1)");
    assert_at(&mut f, "A", [1.0, 1.0]);
}
