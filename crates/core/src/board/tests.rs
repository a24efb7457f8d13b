//! Evaluation, redefinition, deletion, undo, naming and markers, on a board with no window.

use bevy_app::prelude::*;
use bevy_ecs::prelude::*;
use poncelet_ops::{Given, ObjectState};

use super::{Board, BoardPlugin, Coordinates, Edit, Object, ObjectName, Objects, Pinned, Refusal, Style};
use crate::testing::{Random, assert_at, assert_number, figure, run, state};
use crate::{Figure, command};

fn names(figure: &Figure) -> Vec<&str> {
    figure.objects().listed().map(|(name, _)| name).collect()
}

#[test]
fn the_scheduled_stage_evaluates_just_what_depends_on_a_change() {
    let mut app = App::new();
    app.add_plugins(BoardPlugin);
    let script =
        "A = (0, 0)\nB = (4, 0)\nC = (0, 4)\nM = Midpoint(A, B)\nN = Midpoint(B, C)\nK = Midpoint(M, C)";
    let mut board = Board::new(app.world_mut());
    command::run_script(&mut board, script, &mut |_, _| ()).unwrap();
    let a = board.objects().named("A").unwrap().id;
    board.apply(Edit::Move(a, ObjectState::Given(Given::point_at([8.0, 0.0].into())))).unwrap();
    let changed = app.register_system(|query: Query<&ObjectName, Changed<Coordinates>>| {
        let mut names: Vec<_> = query.iter().map(|name| name.as_str().to_string()).collect();
        names.sort();
        names
    });
    app.world_mut().run_system(changed).unwrap();
    let position_of_k = |app: &App| Objects::new(app.world()).named("K").unwrap().value().position();
    assert_eq!(position_of_k(&app), Some([1.0, 2.0].into()));

    app.update();
    assert_eq!(position_of_k(&app), Some([3.0, 2.0].into()));
    assert_eq!(app.world_mut().run_system(changed).unwrap(), ["A", "K", "M"]);
    app.update();
    assert!(app.world_mut().run_system(changed).unwrap().is_empty());
}

#[test]
fn a_chain_100_000_deep_needs_no_deep_stack() {
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let work = || {
        let links: String = (1..=100_000).map(|k| format!("P{k} = Midpoint(P{}, P0)\n", k - 1)).collect();
        let mut f = figure(&format!("P0 = (0, 0); {links} Drag(P0, (3, 4))"));
        assert_at(&mut f, "P100000", [3.0, 4.0]);
        assert!(f.run("P0 = Midpoint(P100000, (1, 1))").unwrap_err().to_string().contains("cycle"));
        assert_eq!(crate::command::print::script::generate(f.objects()).matches("Midpoint").count(), 100_000);
        run(&mut f, "Delete(P1)");
        assert_eq!(names(&f), ["P0"]);
        run(&mut f, "Undo(); Undo()");
        assert_at(&mut f, "P100000", [0.0, 0.0]);
    };
    thread.spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_redefinition_may_depend_on_later_objects() {
    let mut f = figure(
        "A = (0, 0); M = Midpoint(A, (2, 0)); B = (4, 4); C = (0, 4); A = Midpoint(B, C); Drag(B, (8, 4))",
    );
    assert_at(&mut f, "M", [3.0, 2.0]);
    assert_eq!(names(&f), ["B", "C", "A", "M"]);
}

#[test]
fn a_redefinition_may_change_the_kind_if_the_dependants_can_follow() {
    let mut f = figure(
        "l = [0 : 1 : 0]; X = Intersect(l, [1 : 0 : -3]); P = Point(l) near (-9, 0); l = Circle((0, 3), 5)",
    );
    assert_at(&mut f, "X", [3.0, -1.0]);
    assert_number(&mut f, "Distance(P, (0, 3))", 5.0);
}

#[test]
fn a_refused_statement_changes_nothing() {
    let mut f = figure("A = (0, 0); B = (4, 0); M = Midpoint(A, B); c = Circle(M, 1); Z = (9, 9); Undo()");
    let before = state(&f);
    for (statement, cause) in [
        ("A = Midpoint(Midpoint(M, B), (1, 1))", "cycle"),
        ("M = M", "cycle"),
        ("P, M = Intersect(Line(A, B), c)", "cycle"),
        ("A = [1 : 0 : 0]", "cannot become a line"),
        ("P = Intersect(Line(A, B), Circle(A, nothing))", "no object"),
    ] {
        assert!(f.run(statement).unwrap_err().to_string().contains(cause), "{statement}");
        assert_eq!(state(&f), before, "{statement}");
    }
    run(&mut f, "Print(Midpoint(A, (1, 1))); Redo()");
    assert_at(&mut f, "Z", [9.0, 9.0]);
}

#[test]
fn deleting_takes_dependants_and_their_nested_parts() {
    let mut f = figure(
        "A = (0, 0); B = (4, 0); P, Q = Intersect(Line(A, B), Circle(A, 2)); M = Midpoint(P, B); Delete(P)",
    );
    assert_eq!(names(&f), ["A", "B", "Q"]);
    run(&mut f, "Drag(B, (0, 4)); Delete(Q)");
    assert_eq!(f.objects().all().count(), 2);
}

#[test]
fn undo_restores_roots_that_a_drag_has_exchanged() {
    let mut f = figure(
        "B = (9, 0); P = Intersect(Line((0, 0), B), Circle((0, 0), 5)) near (5, 0); Drag(B, (0, 9), (-9, 0)); Undo()",
    );
    assert_at(&mut f, "P", [5.0, 0.0]);
    run(&mut f, "Redo()");
    assert_at(&mut f, "P", [-5.0, 0.0]);
}

#[test]
fn undo_and_redo_retrace_any_history() {
    for mut random in Random::trials(30) {
        let mut f = figure("A = (0, 0); B = (3, 1); C = (1, 4); D = (-2, 2)");
        let mut states = vec![state(&f)];
        for _ in 0..60 {
            let [p, q, r, s] =
                std::array::from_fn(|_| random.rng.choice(["A", "B", "C", "D", "E", "F", "G"]).unwrap());
            let position = format!("({}, {})", random.real(), random.real());
            let statement = match random.rng.u8(0..10) {
                0 | 1 => format!("{p} = {position}"),
                2 => format!("{p} = Midpoint({q}, {r})"),
                3 => format!("{p} = Intersect(Line({q}, {r}), Circle({s}, 3)) near {position}"),
                4 => format!("{p} = Point(Circle({q}, {r})) near {position}"),
                5 => format!("Delete({p})"),
                6 => format!("Hide({p})"),
                _ => format!("Drag({p}, (0, 0), {position})"),
            };
            let state_id_before = f.objects().history().state_id();
            let is_accepted = f.run(&statement).is_ok();
            if f.objects().history().state_id() == state_id_before {
                assert_eq!(Some(&state(&f)), states.last(), "{statement}");
            } else {
                assert!(is_accepted);
                states.push(state(&f));
            }
        }
        for earlier in states.iter().rev().skip(1) {
            run(&mut f, "Undo()");
            assert_eq!(&state(&f), earlier);
        }
        for later in &states[1..] {
            run(&mut f, "Redo()");
            assert_eq!(&state(&f), later);
        }
    }
}

#[test]
fn a_free_line_is_dragged_from_where_it_is_grabbed_and_constants_stay() {
    let mut f = figure(
        "l = [0 : 2 : -2]; M = Midpoint((0, 0), (2, 2)); Drag(l, (5, 1.5), (7, 4.5)); Drag(M, (9, 9))",
    );
    assert_at(&mut f, "Intersect(l, [1 : 0 : 0])", [0.0, 4.0]);
    assert_at(&mut f, "M", [1.0, 1.0]);
}

#[test]
fn new_objects_get_the_next_free_names() {
    let mut f =
        figure("B = (0, 0); (1, 0); (2, 0); Circle(A, B); Circle(B, A); Intersect(c, c1); Angle(A, B, D)");
    assert_eq!(names(&f), ["B", "A", "C", "c", "c1", "D", "E", "α"]);
    run(&mut f, &"(5, 5);".repeat(500));
    assert_eq!(names(&f).len(), 508);
}

#[test]
fn markers_follow_styles_definitions_undo_and_pages() {
    fn marked<'w>(objects: impl Iterator<Item = Object<'w>>) -> Vec<&'w str> {
        objects.filter_map(Object::name).collect()
    }
    let mut f = figure("A = (0, 0); B = (3, 0); r = 2");
    assert!(!f.objects().has_constraints());
    run(&mut f, "q = Require(Distance(A, B) == 3)");
    let [a, b] = ["A", "B"].map(|name| f.objects().named(name).unwrap().id);
    f.board().restyle_all(&[b, a], |style| Style { is_pinned: true, has_trail: true, ..style }).unwrap();
    run(&mut f, "NewPage()");
    assert!(!f.objects().has_constraints());
    run(&mut f, "Page(1)");
    assert_eq!(marked(f.objects().constraints()), ["A", "B", "q"]);
    assert_eq!(marked(f.objects().with_trails()), ["A", "B"]);
    assert_eq!(marked(f.objects().non_planar()), ["r", "q"]);

    run(&mut f, "Undo(); r = (1, 1)");
    assert_eq!(marked(f.objects().constraints()), ["q"]);
    assert_eq!(f.objects().with_trails().count(), 0);
    assert_eq!(marked(f.objects().non_planar()), ["q"]);
}

#[test]
fn a_marked_object_is_still_found_after_an_app_adds_a_component_to_it() {
    #[derive(Component)]
    struct AddedByApp;

    let mut world = Board::empty_world();
    let mut board = Board::new(&mut world);
    command::run_script(&mut board, "A = (0, 0)", &mut |_, _| ()).unwrap();
    let a = board.objects().named("A").unwrap().id;
    board.restyle_all(&[a], |style| Style { is_pinned: true, ..style }).unwrap();
    assert_eq!(board.objects().constraints().count(), 1);
    let entity = world.query_filtered::<Entity, With<Pinned>>().single(&world).unwrap();
    world.entity_mut(entity).insert(AddedByApp);
    assert_eq!(Objects::new(&world).constraints().count(), 1);
}

#[test]
fn navigation_is_not_undone_and_is_not_unsaved_work() {
    let mut f = figure("A = (0, 0)");
    let before = (f.objects().revision(), f.objects().stamp());
    f.board().navigate_view(0, |view| view.tilt = 0.5);
    f.board().set_split([0.0, 0.3].into());
    assert_eq!((f.objects().revision(), f.objects().stamp()), before);
    run(&mut f, "Undo()");
    assert_eq!(f.objects().count(), 0);
    assert_eq!(f.objects().views().all[0].tilt, 0.5);
    assert_eq!(f.objects().views().split.to_array(), [0.15, 0.3]);
    assert_eq!(f.board().close_view(1), Err(Refusal::NoSuchView(1)));
}

#[test]
fn the_edit_log_holds_only_what_was_applied_while_it_was_on() {
    let mut f = figure("A = (0, 0); B = (4, 0)");
    assert!(f.board().take_edits().is_empty());
    f.board().start_edit_log();
    run(&mut f, "Print(Midpoint(A, (1, 1)))");
    f.run("A = Midpoint(Midpoint(A, B), (1, 1))").unwrap_err();
    f.board().trial(|board| command::run_statement(board, "B = (5, 5)")).unwrap();
    assert!(f.board().take_edits().is_empty());
    run(&mut f, "M = Midpoint(A, B); Undo()");
    assert!(matches!(f.board().take_edits()[..], [Edit::Insert(..), Edit::Replace(_)]));
    f.board().stop_edit_log();
    run(&mut f, "Redo()");
    assert!(f.board().take_edits().is_empty());
}

#[test]
fn stored_definitions_may_be_nested_as_deep_as_the_parser_reads() {
    assert!(super::check_nesting(command::MAX_NESTING, 1).is_ok());
    assert!(super::check_nesting(command::MAX_NESTING + 1, 1).is_err());
}
