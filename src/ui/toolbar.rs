//! The bar at the bottom, and the words that go with the figure and the tool in hand.

use bevy_egui::egui::{Align2, Rect, RichText, vec2};

use super::style::{self, GAP, color};
use super::widgets::{self, Float, Icon, Tile};
use super::{Panels, Request, Surface, geometry, glyph, sketch, view_tabs};
use crate::input::Tool;
use crate::ops::Stroke::{Bar, Dot, Makes};

/// Each tool of the bar, with the ones that open above it.
const FAMILIES: [&[(Tool, &str)]; 5] = [
    &[(Tool::Move, "Move")],
    &[(Tool::Point, "Point")],
    &[
        (Tool::Line, "Line"),
        (Tool::Segment, "Segment"),
        (Tool::Ray, "Ray"),
        (Tool::Polygon, "Polygon"),
        (Tool::FreeLine, "Free line"),
    ],
    &[(Tool::Circle, "Circle"), (Tool::Circumcircle, "Three points")],
    &[(Tool::Conic, "Conic")],
];

fn tool_tile(&(tool, word): &(Tool, &'static str)) -> Tile<Request> {
    let (icon, tip) = match (tool, tool.operation()) {
        (_, Some(operation)) => (operation.icon.into(), operation.help),
        (Tool::Point, _) => {
            (Icon::Sketch(&[Makes, Dot(12, 12)]), "A free point, a point on a curve, or a crossing")
        }
        (Tool::FreeLine, _) => {
            (Icon::Sketch(&[Makes, Bar(1, 21, 23, 3)]), "A line that can be dragged by itself")
        }
        _ => (glyph::MOUSE_POINTER.into(), "Drag objects and the paper; tap to select (Esc)"),
    };
    Tile::new(icon, word, Request::Take(tool)).tip(tip)
}

fn holds(family: &[(Tool, &str)], tool: Tool) -> bool {
    family.iter().any(|&(member, _)| member == tool)
}

pub(super) fn show(surface: &mut Surface<'_>, panels: &Panels) -> Rect {
    let (egui, theme, history) = (surface.egui, surface.theme, surface.objects().history());
    let mut tiles =
        Vec::from(FAMILIES.map(|family| tool_tile(&family[0]).on(holds(family, surface.bench().tool()))));
    tiles.extend([
        Tile::new(glyph::SEARCH, "More", Request::ToggleSearch)
            .tip("Find any construction (Ctrl+F)")
            .on(panels.search.is_open || matches!(surface.bench().tool(), Tool::Ask(_))),
        Tile::new(glyph::UNDO, "Undo", Request::Undo)
            .tip("Ctrl+Z")
            .enabled(history.can_undo())
            .starting_group(),
        Tile::new(glyph::REDO, "Redo", Request::Redo).tip("Ctrl+Y").enabled(history.can_redo()),
        Tile::new(glyph::SQUARE_TERMINAL, "Command", Request::ToggleCommands)
            .tip("Type a statement (Enter)")
            .on(panels.commands.is_open())
            .starting_group(),
        Tile::new(glyph::LIST, "Objects", Request::ToggleObjects)
            .tip("List all the objects")
            .on(panels.objects.is_open),
        Tile::new(sketch::DISCOVER, "Discover", Request::ToggleDiscovery)
            .tip("Find what always holds, and how the figure could be constructed")
            .on(panels.discovery.is_open),
        Tile::new(sketch::VIEWS, "Views", Request::ToggleViews)
            .tip("See the figure in other ways, side by side")
            .on(panels.views.is_open),
        Tile::new(glyph::MENU, "Menu", Request::ToggleMenu)
            .tip("Gallery, files, geometry, grid and colours")
            .on(panels.shows_menu),
    ]);
    let float = Float::above(egui, "tools", egui.content_rect().bottom() - 4.0);
    let (rect, request) =
        float.card(egui, &theme, |ui| widgets::tiles(ui, &theme, widgets::widest(egui), tiles));
    surface.requests.extend(request);
    rect
}

/// The tool's relatives, and a line on what to do. Returns the top of what must not be covered.
pub(super) fn guidance(surface: &mut Surface<'_>, mut floor: f32) -> f32 {
    let (egui, theme, tool) = (surface.egui, surface.theme, surface.bench().tool());
    if let Some(family) = FAMILIES.into_iter().find(|family| family.len() > 1 && holds(family, tool)) {
        let tiles = family.iter().map(|member| tool_tile(member).on(member.0 == tool)).collect();
        let (rect, request) = Float::above(egui, "relatives", floor)
            .card(egui, &theme, |ui| widgets::tiles(ui, &theme, widgets::widest(egui), tiles));
        surface.requests.extend(request);
        floor = rect.top();
    }
    let (bench, objects) = (surface.bench(), surface.objects());
    let first_words = match objects.all().next() {
        None => Some("Choose a tool to start a figure"),
        Some(_) if !objects.history().can_undo() && bench.chosen.is_empty() => {
            Some("Drag anything, or tap objects to build on them")
        }
        Some(_) => None,
    };
    let notice = bench.remark.clone().or(bench.notice.clone());
    if let Some(words) = notice.clone().or_else(|| bench.prompt()).or(first_words.map(String::from)) {
        let ink = if notice.is_some() { theme.ink } else { theme.quiet };
        Float::above(egui, "prompt", floor + 4.0).note(
            egui,
            &theme,
            720.0,
            [RichText::new(words).color(color(ink))],
        );
    }
    floor
}

/// The figure's title, its sentence, its geometry and its freedoms. Returns the height where they end.
pub(super) fn heading(surface: &Surface<'_>, freedoms: String) -> f32 {
    let (sheet, theme) = (surface.objects().sheet(), &surface.theme);
    let geometry = surface.objects().geometry().filter(|_| !view_tabs::are_shown(surface.objects().views()));
    let curved = geometry.map(|_| geometry::present(surface.objects()).1).unwrap_or_default();
    let lines = [
        (&sheet.title, style::strong(26.0), theme.ink),
        (&sheet.description, style::regular(17.0), theme.quiet),
        (&curved, style::strong(17.0), theme.accent),
        (&freedoms, style::strong(17.0), theme.rule),
    ];
    let lines: Vec<_> = lines
        .into_iter()
        .filter(|(text, ..)| !text.is_empty())
        .map(|(text, font, ink)| {
            RichText::new(String::from_iter(text.chars().take(600))).font(font).color(color(ink))
        })
        .collect();
    let corner = surface.egui.content_rect().min;
    if lines.is_empty() {
        return corner.y;
    }
    let float = Float { name: "heading", pivot: Align2::LEFT_TOP, at: corner + vec2(GAP, GAP) };
    // Several views lie below it; a disc or a sphere leaves room beside itself.
    let screen = surface.egui.content_rect();
    let width = match &surface.objects().views().all[..] {
        [only] if only.kind.curvature().is_some() => {
            ((screen.width() - screen.height()) / 2.0 + 60.0).clamp(280.0, 520.0)
        }
        [_] => 520.0,
        _ => screen.width(),
    };
    float.note(surface.egui, theme, width, lines).bottom()
}
