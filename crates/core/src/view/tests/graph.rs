//! The dependency graph.

use glam::DVec2;

use super::{CANVAS, projected, texts};
use crate::testing::figure;
use crate::view::clip::Bounds;
use crate::view::*;

/// Returns a script with `count` objects: twelve free points, and others made from two earlier points.
fn random_graph_script(count: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut points = Vec::from_iter((0..12).map(|k| format!("A{k}")));
    let mut statements =
        Vec::from_iter(points.iter().enumerate().map(|(k, name)| format!("{name} = ({k}, sin({k}))")));
    for k in 12..count {
        let (command, stem) = [("Midpoint", "M"), ("Line", "l"), ("Circle", "c")][rng.usize(0..3)];
        let pair = rng.choose_multiple(&points, 2);
        statements.push(format!("{stem}{k} = {command}({}, {})", pair[0], pair[1]));
        points.extend((stem == "M").then(|| format!("M{k}")));
    }
    statements.join("; ") + "; View(Graph)"
}

#[test]
fn two_hundred_objects_can_be_read_at_once() {
    let figure = figure(&random_graph_script(200));
    let mut list = DisplayList::default();
    super::project_into(&mut list, &figure);
    let screen = Bounds::screen(CANVAS.size.as_dvec2(), 0.0);
    assert_eq!(
        list.graph_nodes
            .iter()
            .filter(|(node, _)| screen.contains(node.min) && screen.contains(node.max))
            .count(),
        200
    );
    assert!(list.texts.len() > 200 && list.texts.iter().all(|text| text.size >= 11.0));
    let edges = Vec::from_iter(list.strokes.iter().filter(|stroke| stroke.width < 4.0));
    for (k, &(node, id)) in list.graph_nodes.iter().enumerate() {
        assert!(
            list.graph_nodes[..k]
                .iter()
                .all(|(other, _)| other.min.cmpgt(node.max).any() || node.min.cmpgt(other.max).any())
        );
        let parents = &figure.objects().get(id).unwrap().dependency().parents;
        assert!(
            list.graph_nodes
                .iter()
                .filter(|(_, id)| parents.contains(id))
                .all(|(parent, _)| parent.max.y < node.min.y)
        );
        let inside = Bounds { min: node.min + 0.5, max: node.max - 0.5 };
        assert!(
            edges
                .iter()
                .all(|edge| inside.clip_line(edge.ends[0], edge.ends[1] - edge.ends[0], 0.0..=1.0).is_none())
        );
    }
}

#[test]
fn edges_that_need_not_cross_do_not() {
    let script = "A = (0, 0); B = (1, 0); C = (2, 0); c = Circle(C, 1); b = Circle(B, 1); a = Circle(A, 1); View(Graph)";
    let list = projected(script);
    let x = Vec::from_iter(list.graph_nodes.iter().map(|(node, _)| node.min.x + node.max.x));
    assert!(
        [(0, 5), (1, 4), (2, 3)].iter().all(|&(parent, child)| (x[parent] - x[child]).abs() < 12.0),
        "{x:?}"
    );
}

#[test]
fn nodes_show_their_freedom_and_a_selection_highlights_its_relatives() {
    let figure = figure(
        "A = (0, 0); B = (4, 0); C = (0, 3); P = Point(Line(A, B)) near (1, 0); M = Midpoint(P, A); c = Circle(M, 1); \
         l = Line(A, C); View(Graph)",
    );
    let emphasis =
        Emphasis { selected: vec![figure.objects().named("P").unwrap().id], ..Emphasis::default() };
    let theme = Theme::LIGHT;
    let mut list = DisplayList::default();
    Scene { emphasis: &emphasis, ..Scene::new(figure.objects(), CANVAS, theme) }.project(&mut list);
    let styles = list.graph_nodes.iter().map(|(node, _)| {
        let border = list
            .strokes
            .iter()
            .find(|stroke| stroke.width > 10.0 && node.contains(stroke.ends[0]))
            .unwrap()
            .ink
            .color;
        let highlight = [(theme.accent, "above"), (theme.warning, "below")]
            .into_iter()
            .find(|(color, _)| *color == border);
        (
            list.dots.iter().find(|dot| node.contains(dot.centre)).unwrap().shape,
            highlight.map_or("", |(_, word)| word),
        )
    });
    use DotShape::*;
    let expected = [
        (Disc, "above"),
        (Disc, "above"),
        (Disc, ""),
        (Diamond, "above"),
        (Ring, "below"),
        (Ring, "below"),
        (Ring, ""),
    ];
    assert_eq!(Vec::from_iter(styles), expected);
}

#[test]
fn a_node_can_be_placed_and_a_huge_graph_says_what_it_leaves_out() {
    let list = projected("A = (0, 0); View(Graph); Window(-16, -9, 16, 9); PlaceNode(A, (2, -1))");
    assert_eq!(list.graph_nodes[0].0.min.midpoint(list.graph_nodes[0].0.max), DVec2::new(720.0, 400.0));
    assert!(texts(&projected(&random_graph_script(1003))).contains(&"3 more objects are left out"));
}
