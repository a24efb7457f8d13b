//! The bar of tools, and the row of a tool's relatives.

use bevy_egui::egui::{Align2, Pos2, Rect, Ui, vec2};
use poncelet_core::i18n::tr;
use poncelet_core::view::HIGHLIGHT;
use poncelet_io::settings::home::Side;
use poncelet_ops::IconStroke::{Bar, Dot, Makes};

use crate::input::Tool;
use crate::ui::widgets::style::GAP;
use crate::ui::widgets::{Float, Icon, Tile, glyph, icons};
use crate::ui::{Panels, Popup, Request, UiContext, widgets};

/// A tool, its word and its key.
type Member = (Tool, &'static str, &'static str);

/// Each tool of the bar, with the ones that open above it.
const FAMILIES: [&[Member]; 7] = [
    &[(Tool::Move, "Move", "V")],
    &[(Tool::Point, "Point", "P")],
    &[
        (Tool::Line, "Line", "L"),
        (Tool::Segment, "Segment", "S"),
        (Tool::Ray, "Ray", "R"),
        (Tool::Polygon, "Polygon", "G"),
        (Tool::FreeLine, "Free line", "F"),
    ],
    &[(Tool::Circle, "Circle", "C"), (Tool::Circumcircle, "Three points", "T")],
    &[(Tool::Conic, "Conic", "K")],
    &[(Tool::Measure, "Measure", "M")],
    &[
        (Tool::Sketch, "Sketch", "D"),
        (Tool::Pen, "Pen", "I"),
        (Tool::Highlighter, "Highlighter", "H"),
        (Tool::Eraser, "Eraser", "E"),
        (Tool::Laser, "Laser", "Z"),
        (Tool::Lasso, "Lasso", "O"),
    ],
];

/// A bar at the side has two columns.
const SIDE_WIDTH: f32 = 144.0;
/// Of the pens with their colours beside them.
const INK_WIDTH: f32 = 830.0;

/// Where the cards that open from the bar go.
#[derive(Clone, Copy)]
pub(crate) struct Dock {
    /// Those in the middle keep above this.
    pub floor: f32,
    pivot: Align2,
    corner: Pos2,
}

impl Dock {
    pub fn above(bar: Rect) -> Self {
        Self {
            floor: bar.top(),
            pivot: Align2::RIGHT_BOTTOM,
            corner: bar.right_top() - vec2(0.0, GAP * 0.75),
        }
    }

    pub fn float(self, name: &'static str) -> Float {
        Float { name, pivot: self.pivot, at: self.corner }
    }
}

pub(crate) fn tool_for_key(letter: &str) -> Option<Tool> {
    FAMILIES.into_iter().flatten().find(|(.., key)| key.eq_ignore_ascii_case(letter)).map(|(tool, ..)| *tool)
}

fn tool_tile(&(tool, word, key): &Member) -> Tile<Request> {
    let (icon, tip) = match (tool, tool.operation()) {
        (_, Some(operation)) => (operation.icon.into(), operation.help),
        (Tool::Point, _) => {
            (Icon::Sketch(&[Makes, Dot(12, 12)]), "A free point, a point on a curve, or a crossing")
        }
        (Tool::FreeLine, _) => {
            (Icon::Sketch(&[Makes, Bar(1, 21, 23, 3)]), "A line that can be dragged by itself")
        }
        (Tool::Measure, _) => (glyph::RULER.into(), "An angle, a length, a distance or an area"),
        (Tool::Sketch, _) => {
            (glyph::SHAPES.into(), "A rough stroke becomes the real object; with pen, eraser and laser")
        }
        (Tool::Pen, _) => (glyph::PEN.into(), "Write on the page"),
        (Tool::Highlighter, _) => (glyph::HIGHLIGHTER.into(), "A broad stroke that lets the figure through"),
        (Tool::Eraser, _) => (glyph::ERASER.into(), "Rub out ink"),
        (Tool::Laser, _) => (glyph::CROSSHAIR.into(), "Point, and leave nothing behind"),
        (Tool::Lasso, _) => (glyph::LASSO.into(), "Select with a loop"),
        _ => (glyph::MOUSE_POINTER.into(), "Drag objects and the paper; tap to select"),
    };
    Tile::new(icon, word, Request::Take(tool)).tip(format!("{} ({key})", tr(tip)))
}

fn holds(family: &[Member], tool: Tool) -> bool {
    family.iter().any(|&(member, ..)| member == tool)
}

pub(crate) fn show(surface: &mut UiContext<'_>, panels: &Panels) -> Dock {
    let (egui, theme, history, pages) =
        (surface.egui, surface.theme, surface.objects().history(), surface.objects().pages());
    let (screen, side) = (egui.content_rect(), surface.settings().bar);
    let group = |tile: Tile<Request>| if side == Side::Bottom { tile.starting_group() } else { tile };
    let page = if pages.count() > 1 {
        tr!("{number} of {count}", number = pages.current() + 1, count = pages.count())
    } else {
        "Pages".into()
    };
    let mut tiles =
        Vec::from(FAMILIES.map(|family| tool_tile(&family[0]).on(holds(family, surface.bench().tool()))));
    tiles.extend([
        Tile::new(glyph::SEARCH, "More", Request::ToggleSearch)
            .tip("Find any construction or macro (Ctrl+F)")
            .on(panels.search.is_open || matches!(surface.bench().tool(), Tool::Ask(_))),
        group(
            Tile::new(glyph::UNDO, "Undo", Request::Undo)
                .tip("Ctrl+Z")
                .enabled(history.can_undo() || surface.objects().has_just_lost_a_page()),
        ),
        Tile::new(glyph::REDO, "Redo", Request::Redo).tip("Ctrl+Y").enabled(history.can_redo()),
        group(Tile::new(glyph::SQUARE_TERMINAL, "Command", Request::ToggleCommands))
            .tip("Type a statement (Enter)")
            .on(panels.commands.is_open()),
        Tile::new(glyph::LIST, "Objects", Request::ToggleObjects)
            .tip("List all the objects (Ctrl+L)")
            .on(panels.objects.is_open),
        Tile::new(icons::DISCOVER, "Discover", Request::ToggleDiscovery)
            .tip("Find what always holds, and how the figure could be constructed")
            .on(panels.discovery.is_open),
        Tile::new(icons::VIEWS, "Views", Request::ToggleViews)
            .tip("See the figure in other ways, side by side")
            .on(panels.views.is_open),
        Tile::new(glyph::FILES, page, Request::Toggle(Popup::Pages))
            .told_apart_by("pages")
            .tip("The pages of this document (Page Up, Page Down)")
            .on(panels.popup == Some(Popup::Pages)),
        Tile::new(glyph::MENU, "Menu", Request::Toggle(Popup::Menu))
            .tip("Gallery, files, geometry, grid, colours and size (F10)")
            .on(panels.popup == Some(Popup::Menu)),
    ]);
    let (pivot, corner) = match side {
        Side::Left => (Align2::LEFT_BOTTOM, screen.shrink(GAP).left_bottom()),
        Side::Bottom => (Align2::CENTER_BOTTOM, screen.shrink(GAP + 1.0).center_bottom()),
        Side::Right => (Align2::RIGHT_BOTTOM, screen.shrink(GAP).right_bottom()),
    };
    let (bar, request) = Float { name: "tools", pivot, at: corner }.card(egui, &theme, |ui| match side {
        Side::Bottom => widgets::tiles(ui, &theme, widgets::widest(egui), tiles),
        _ => widgets::grid(ui, &theme, 2, SIDE_WIDTH / 2.0, tiles),
    });
    surface.requests.extend(request);
    let (stage, corner) = match side {
        Side::Left => (screen.with_min_x(bar.right()), bar.right_bottom() + vec2(GAP, 0.0)),
        Side::Bottom => return Dock::above(bar),
        Side::Right => (screen.with_max_x(bar.left()), bar.left_bottom() - vec2(GAP, 0.0)),
    };
    widgets::set_stage(egui, stage);
    Dock { floor: screen.bottom() - 4.0, pivot, corner }
}

/// Returns their top, or `floor` if the tool in hand has none.
pub(crate) fn relatives(surface: &mut UiContext<'_>, floor: f32) -> f32 {
    let (egui, theme, bench) = (surface.egui, surface.theme, surface.bench());
    let Some(family) = FAMILIES.into_iter().find(|family| family.len() > 1 && holds(family, bench.tool()))
    else {
        return floor;
    };
    let mut tiles =
        Vec::from_iter(family.iter().map(|member| tool_tile(member).on(member.0 == bench.tool()).map(Some)));
    if bench.tool() == Tool::Sketch {
        let tile =
            Tile::new(glyph::UNDO, "Keep as ink", None).tip("Turn the last shape back into your stroke");
        tiles.push(tile.enabled(bench.can_unsketch(surface.objects())).starting_group());
    }
    let (writes, is_wide) =
        (matches!(bench.tool(), Tool::Pen | Tool::Highlighter), widgets::widest(egui) > INK_WIDTH);
    let mut float = Float::above(egui, "relatives", floor);
    // The tools stay where they are as the colours come and go.
    if is_wide && bench.tool().follows_strokes() {
        (float.pivot, float.at.x) = (Align2::LEFT_BOTTOM, float.at.x - INK_WIDTH / 2.0);
    }
    let (rect, (ink, pressed)) = float.card(egui, &theme, |ui| {
        let colors = |ui: &mut Ui| {
            writes
                .then(|| {
                    widgets::swatches(
                        ui,
                        &theme,
                        bench.habits.ink,
                        if bench.tool() == Tool::Pen { theme.ink } else { HIGHLIGHT },
                    )
                })
                .flatten()
        };
        let tools = |ui: &mut Ui| widgets::tiles(ui, &theme, widgets::widest(egui), tiles);
        if is_wide {
            let (pressed, ink) = ui.horizontal(|ui| (tools(ui), colors(ui))).inner;
            (ink, pressed)
        } else {
            (colors(ui), tools(ui))
        }
    });
    ink.into_iter().for_each(|ink| surface.bench_mut().habits.ink = ink);
    match pressed {
        Some(Some(request)) => surface.requests.push(request),
        Some(None) => surface.with_bench(|bench, board| bench.unsketch(board)),
        None => {}
    }
    rect.top()
}
