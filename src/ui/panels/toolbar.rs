//! The toolbar, and the row with the other tools of the active tool's group.

use bevy_egui::egui::{Align2, Ui, vec2};
use poncelet_core::i18n::tr;
use poncelet_core::view::HIGHLIGHT_COLOR;
use poncelet_io::settings::home::ToolbarSide;
use poncelet_ops::IconStroke::{Bar, Dot, ResultFollows};

use crate::input::Tool;
use crate::ui::context::{Popup, Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::GAP;
use crate::ui::widgets::{Dock, FloatingPanel, Icon, Tile, glyph, icons};

/// A tool as the toolbar offers it.
struct ToolEntry {
    tool: Tool,
    label: &'static str,
    /// The letter of its shortcut.
    key: &'static str,
}

const fn entry(tool: Tool, label: &'static str, key: &'static str) -> ToolEntry {
    ToolEntry { tool, label, key }
}

/// The groups of tools. The toolbar shows the first of each, and the rest open above it.
const TOOL_GROUPS: [&[ToolEntry]; 7] = [
    &[entry(Tool::Move, "Move", "V")],
    &[entry(Tool::Point, "Point", "P")],
    &[
        entry(Tool::Line, "Line", "L"),
        entry(Tool::Segment, "Segment", "S"),
        entry(Tool::Ray, "Ray", "R"),
        entry(Tool::Polygon, "Polygon", "G"),
        entry(Tool::FreeLine, "Free line", "F"),
    ],
    &[entry(Tool::Circle, "Circle", "C"), entry(Tool::Circumcircle, "Three points", "T")],
    &[entry(Tool::Conic, "Conic", "K")],
    &[entry(Tool::Measure, "Measure", "M")],
    &[
        entry(Tool::Sketch, "Sketch", "D"),
        entry(Tool::Pen, "Pen", "I"),
        entry(Tool::Highlighter, "Highlighter", "H"),
        entry(Tool::Eraser, "Eraser", "E"),
        entry(Tool::Laser, "Laser", "Z"),
        entry(Tool::Lasso, "Lasso", "O"),
    ],
];

/// The width of a toolbar at the side, which has two columns.
const SIDE_WIDTH: f32 = 144.0;
/// The width of the row of pens with the colours beside them.
const INK_ROW_WIDTH: f32 = 830.0;

/// Which panels are open, so that their buttons can be shown as switched on.
#[derive(Clone, Copy)]
pub(crate) struct OpenPanels {
    pub search: bool,
    pub commands: bool,
    pub objects: bool,
    pub discovery: bool,
    pub views: bool,
    pub popup: Option<Popup>,
}

/// Returns the tool whose shortcut is a letter.
pub(crate) fn tool_for_key(letter: &str) -> Option<Tool> {
    TOOL_GROUPS
        .into_iter()
        .flatten()
        .find(|entry| entry.key.eq_ignore_ascii_case(letter))
        .map(|entry| entry.tool)
}

fn tool_tile(&ToolEntry { tool, label, key }: &ToolEntry) -> Tile<Request> {
    let (icon, tip) = match (tool, tool.operation()) {
        (_, Some(operation)) => (operation.icon.into(), operation.help),
        (Tool::Point, _) => {
            (Icon::Sketch(&[ResultFollows, Dot(12, 12)]), "A free point, a point on a curve, or a crossing")
        }
        (Tool::FreeLine, _) => {
            (Icon::Sketch(&[ResultFollows, Bar(1, 21, 23, 3)]), "A line that can be dragged by itself")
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
    Tile::new(icon, label, Request::UseTool(tool)).tip(format!("{} ({key})", tr(tip)))
}

fn contains_tool(group: &[ToolEntry], tool: Tool) -> bool {
    group.iter().any(|entry| entry.tool == tool)
}

/// Shows the toolbar, and returns where the cards that open from it go.
pub(crate) fn show(context: &mut UiContext<'_>, open: OpenPanels) -> Dock {
    let egui = context.egui;
    let theme = context.theme;
    let history = context.objects().history();
    let pages = context.objects().pages();
    let screen = egui.content_rect();
    let side = context.settings().toolbar_side;
    let set_apart =
        |tile: Tile<Request>| if side == ToolbarSide::Bottom { tile.starting_group() } else { tile };
    let page = if pages.count() > 1 {
        tr!("{number} of {count}", number = pages.current() + 1, count = pages.count())
    } else {
        "Pages".into()
    };
    let mut tiles =
        Vec::from(TOOL_GROUPS.map(|group| tool_tile(&group[0]).on(contains_tool(group, context.tool()))));
    tiles.extend([
        Tile::new(glyph::SEARCH, "More", Request::ToggleSearch)
            .tip("Find any construction or macro (Ctrl+F)")
            .on(open.search || context.tool() == Tool::Ask),
        set_apart(
            Tile::new(glyph::UNDO, "Undo", Request::Undo)
                .tip("Ctrl+Z")
                .enabled(history.can_undo() || context.objects().has_just_removed_page()),
        ),
        Tile::new(glyph::REDO, "Redo", Request::Redo).tip("Ctrl+Y").enabled(history.can_redo()),
        set_apart(Tile::new(glyph::SQUARE_TERMINAL, "Command", Request::ToggleCommands))
            .tip("Type a statement (Enter)")
            .on(open.commands),
        Tile::new(glyph::LIST, "Objects", Request::ToggleObjects)
            .tip("List all the objects (Ctrl+L)")
            .on(open.objects),
        Tile::new(icons::DISCOVER, "Discover", Request::ToggleDiscovery)
            .tip("Find what always holds, and how the figure could be constructed")
            .on(open.discovery),
        Tile::new(icons::VIEWS, "Views", Request::ToggleViews)
            .tip("See the figure in other ways, side by side")
            .on(open.views),
        Tile::new(glyph::FILES, page, Request::Toggle(Popup::Pages))
            .with_key("pages")
            .tip("The pages of this document (Page Up, Page Down)")
            .on(open.popup == Some(Popup::Pages)),
        Tile::new(glyph::MENU, "Menu", Request::Toggle(Popup::Menu))
            .tip("Gallery, files, geometry, grid, colours and size (F10)")
            .on(open.popup == Some(Popup::Menu)),
    ]);
    let (pivot, corner) = match side {
        ToolbarSide::Left => (Align2::LEFT_BOTTOM, screen.shrink(GAP).left_bottom()),
        ToolbarSide::Bottom => (Align2::CENTER_BOTTOM, screen.shrink(GAP + 1.0).center_bottom()),
        ToolbarSide::Right => (Align2::RIGHT_BOTTOM, screen.shrink(GAP).right_bottom()),
    };
    let (bar, request) =
        FloatingPanel { name: "tools", pivot, at: corner }.card(egui, &theme, |ui| match side {
            ToolbarSide::Bottom => widgets::tiles(ui, &theme, widgets::max_card_width(egui), tiles),
            _ => widgets::grid(ui, &theme, 2, SIDE_WIDTH / 2.0, tiles),
        });
    context.requests.extend(request);
    let (panel_area, corner) = match side {
        ToolbarSide::Left => (screen.with_min_x(bar.right()), bar.right_bottom() + vec2(GAP, 0.0)),
        ToolbarSide::Bottom => return Dock::above(bar),
        ToolbarSide::Right => (screen.with_max_x(bar.left()), bar.left_bottom() - vec2(GAP, 0.0)),
    };
    widgets::set_panel_area(egui, panel_area);
    Dock { floor: screen.bottom() - 4.0, pivot, corner }
}

enum ToolGroupAction {
    Request(Request),
    /// Turns the last recognised shape back into ink.
    RevertSketch,
}

/// Shows the tools in the active tool's group, if it has several. Returns the new floor.
pub(crate) fn show_tool_group(context: &mut UiContext<'_>, floor: f32) -> f32 {
    let egui = context.egui;
    let theme = context.theme;
    let Some(group) =
        TOOL_GROUPS.into_iter().find(|group| group.len() > 1 && contains_tool(group, context.tool()))
    else {
        return floor;
    };
    let mut tiles = Vec::from_iter(
        group
            .iter()
            .map(|entry| tool_tile(entry).on(entry.tool == context.tool()).map(ToolGroupAction::Request)),
    );
    if context.tool() == Tool::Sketch {
        let tile = Tile::new(glyph::UNDO, "Keep as ink", ToolGroupAction::RevertSketch)
            .tip("Turn the last shape back into your stroke");
        tiles.push(tile.enabled(context.editor.tools.can_revert_sketch(context.objects())).starting_group());
    }
    let is_pen = matches!(context.tool(), Tool::Pen | Tool::Highlighter);
    let is_wide = widgets::max_card_width(egui) > INK_ROW_WIDTH;
    let mut panel = FloatingPanel::above(egui, "relatives", floor);
    // The tools stay where they are as the colours come and go.
    if is_wide && context.tool().follows_strokes() {
        panel.pivot = Align2::LEFT_BOTTOM;
        panel.at.x -= INK_ROW_WIDTH / 2.0;
    }
    let (rect, (ink, pressed)) = panel.card(egui, &theme, |ui| {
        let default_color = if context.tool() == Tool::Pen { theme.foreground } else { HIGHLIGHT_COLOR };
        let current_color = context.editor.settings.ink_color;
        let colors =
            |ui: &mut Ui| is_pen.then(|| widgets::swatches(ui, &theme, current_color, default_color))?;
        let tools = |ui: &mut Ui| widgets::tiles(ui, &theme, widgets::max_card_width(egui), tiles);
        if is_wide {
            let (pressed, ink) = ui.horizontal(|ui| (tools(ui), colors(ui))).inner;
            (ink, pressed)
        } else {
            (colors(ui), tools(ui))
        }
    });
    if let Some(ink) = ink {
        context.editor.settings.ink_color = ink;
    }
    match pressed {
        Some(ToolGroupAction::Request(request)) => context.requests.push(request),
        Some(ToolGroupAction::RevertSketch) => context.editor.tools.revert_sketch(&mut context.board),
        None => {}
    }
    rect.top()
}
