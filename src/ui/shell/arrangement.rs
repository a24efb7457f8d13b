//! Decides which panels are shown together, and where each gets its room.
//!
//! The cards at the bottom are stacked: each is given a `floor`, the y coordinate that it must stay above, and
//! returns the floor for the next one. The panels at the side are given a rectangle and return what is left.

use bevy_egui::egui::Rect;
use poncelet_core::view::{Margins, Preview, PreviewFigure};

use super::state::{PanelResources, Panels};
use crate::ui::context::{Popup, UiContext};
use crate::ui::panels::toolbar::OpenPanels;
use crate::ui::panels::{
    context_menu, frame_time, guidance, menu, operand_prompt, solids, toolbar, view_tabs,
};
use crate::ui::story::player;
use crate::ui::widgets::{self, Dock};

/// On a tall screen the panels stay within this height from the bottom, so that a child can reach them.
const REACHABLE_HEIGHT: f32 = 760.0;

impl Panels {
    /// Shows the gallery, the story player or the editing panels, and any dialog above them.
    pub fn show(&mut self, context: &mut UiContext<'_>, mut resources: PanelResources<'_>) {
        widgets::set_panel_area(context.egui, context.egui.content_rect());
        let keypad = self.keypad.show(context, resources.keypad_events);
        let previews = if self.shows_gallery {
            self.gallery.show(context);
            Vec::new()
        } else if self.session.has_dialog() {
            Vec::new()
        } else if let Some(floor) = resources.story.show_bar(context) {
            let top = guidance::show_heading(context, String::new());
            self.sliders.show(context, widgets::panel_area(context.egui).with_min_y(top).with_max_y(floor));
            context.editor.selection.ids.clear();
            Vec::new()
        } else {
            self.show_editing_panels(context, &mut resources, keypad)
        };
        if context.editor.overlay.previews != previews {
            context.editor.overlay.previews = previews;
            context.egui.request_repaint();
        }
        self.sliders.release_if_lifted(context);
        let has_new_figure = self.session.show_dialog(context, keypad);
        self.shows_gallery &= !has_new_figure;
    }

    /// Returns what the panels preview. If the keypad is shown, it takes the place of the toolbar.
    fn show_editing_panels(
        &mut self,
        context: &mut UiContext<'_>,
        resources: &mut PanelResources<'_>,
        keypad: Option<Rect>,
    ) -> Vec<Preview> {
        let dock = keypad.map_or_else(|| toolbar::show(context, self.open_panels()), Dock::above);
        let top = guidance::show_heading(context, self.discovery.freedoms_text(context.objects()));
        if keypad.is_none() {
            let pixels = |points: f32| (points * context.egui.pixels_per_point()).max(0.0) as u32;
            let bottom = pixels(context.egui.content_rect().bottom() - dock.floor + 4.0);
            context.margins = Margins { top: pixels(top), bottom, frame: None };
        }
        let has_card = self.popup.is_some() || self.search.is_open || self.views.is_open;
        let floor = if has_card {
            self.show_card(context, dock)
        } else {
            self.show_stack(context, resources, dock.floor, keypad.is_some())
        };

        let panel_area = widgets::panel_area(context.egui);
        let reachable_top = if panel_area.height() > panel_area.width() {
            (panel_area.bottom() - REACHABLE_HEIGHT).min(floor - REACHABLE_HEIGHT / 2.0).max(panel_area.top())
        } else {
            panel_area.top()
        };
        let mut free = panel_area.with_max_y(floor).with_min_y(reachable_top);
        let mut previews = Vec::new();
        // The panels at the side give way to a card that could lie over them.
        if !has_card || self.search.is_open {
            (free, previews) = self.show_side_panels(context, free);
        }
        let is_figure_uncovered = !has_card || self.popup == Some(Popup::Pages);
        if is_figure_uncovered {
            guidance::show_prompt(context, free, !has_card && !self.commands.is_open());
        }
        let free = free.with_min_y(panel_area.top());
        view_tabs::show(context, free.right());
        if is_figure_uncovered {
            self.sliders.show(context, free.with_min_y(top.max(reachable_top)));
        }
        if let Some(tap) = context.editor.selection.context_menu {
            context_menu::show(context, tap, free);
        } else if !has_card
            && !self.inspector.is_open
            && !context.board.resource_or_default::<PreviewFigure>().is_counterexample()
        {
            let space = free.with_max_y(free.bottom() - guidance::PROMPT_HEIGHT);
            previews.extend(self.selection.show(context, &mut self.macro_tools, space));
        }
        if self.shows_frame_time {
            frame_time::show(context, resources.stopwatch, floor);
        }
        guidance::show_hints(context);
        previews
    }

    fn open_panels(&self) -> OpenPanels {
        OpenPanels {
            search: self.search.is_open,
            commands: self.commands.is_open(),
            objects: self.objects.is_open,
            discovery: self.discovery.is_open,
            views: self.views.is_open,
            popup: self.popup,
        }
    }

    /// Shows the one card that has been opened from the toolbar. Returns the new floor.
    fn show_card(&mut self, context: &mut UiContext<'_>, dock: Dock) -> f32 {
        match self.popup {
            _ if self.views.is_open => self.views.show(context, dock),
            _ if self.search.is_open => self.search.show(context, &mut self.macro_tools, dock.floor),
            Some(Popup::Menu) => menu::show(context, dock, self.shows_frame_time),
            Some(Popup::Recent) => menu::show_recent(context, dock),
            Some(Popup::Export) => self.session.export.show(context, dock),
            Some(Popup::Pages) => return self.pages.show(context, dock.floor),
            Some(Popup::Macro) => {
                let stays_open = self.macro_card.show(context, dock.floor);
                self.popup = stays_open.then_some(Popup::Macro);
            }
            None => {}
        }
        dock.floor
    }

    /// Shows the cards that are stacked above the toolbar. Returns the new floor.
    fn show_stack(
        &mut self,
        context: &mut UiContext<'_>,
        resources: &mut PanelResources<'_>,
        mut floor: f32,
        has_keypad: bool,
    ) -> f32 {
        floor = self.commands.show(context, floor);
        floor = operand_prompt::show(context, floor, has_keypad);
        floor = toolbar::show_tool_group(context, floor);
        floor = solids::show_progress(context, resources.solid_jobs, floor);
        floor = self.session.show_film_progress(context, floor);
        if !has_keypad && !self.commands.is_open() && self.storyboard.is_none() {
            player::show_start_buttons(context, floor);
            floor = self
                .solids
                .show(context, floor)
                .unwrap_or_else(|| guidance::show_first_steps(context, floor));
        }
        floor
    }

    /// Shows the panels at the right side. Returns the space that is left, and what they preview.
    fn show_side_panels(&mut self, context: &mut UiContext<'_>, mut free: Rect) -> (Rect, Vec<Preview>) {
        if let Some(storyboard) = &mut self.storyboard {
            free = storyboard.show(context, free);
        }
        free = self.objects.show(context, free);
        free = self.inspector.show(context, free);
        let (free, highlight) = self.discovery.show(context, free);
        if context.editor.overlay.highlighted != highlight.objects {
            context.editor.overlay.highlighted = highlight.objects;
            context.egui.request_repaint();
        }
        (free, highlight.previews)
    }
}
