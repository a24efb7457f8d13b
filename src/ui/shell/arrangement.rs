//! Which panels are shown together, and where each gets its room.

use bevy_egui::egui::Rect;
use poncelet_core::view::{Margins, Preview, PreviewFigure};

use crate::ui::panels::toolbar::Dock;
use crate::ui::panels::{
    context_menu, frame_time, guidance, menu, operand_prompt, solids, toolbar, view_tabs,
};
use crate::ui::story::player;
use crate::ui::{Panels, Popup, UiContext, widgets};

/// From the bottom of the screen.
const REACH: f32 = 760.0;

impl Panels {
    pub(crate) fn draw(&mut self, surface: &mut UiContext<'_>) {
        widgets::set_stage(surface.egui, surface.egui.content_rect());
        let keypad = self.keypad.show(surface);
        let previews = if self.shows_gallery {
            self.gallery.show(surface);
            Vec::new()
        } else if self.session.is_asking() {
            Vec::new()
        } else if let Some(floor) = player::bar(surface) {
            let top = guidance::heading(surface, String::new());
            self.sliders.show(surface, widgets::stage(surface.egui).with_min_y(top).with_max_y(floor));
            surface.bench_mut().chosen.clear();
            Vec::new()
        } else {
            self.draw_board(surface, keypad)
        };
        if surface.bench().previews != previews {
            surface.bench_mut().previews = previews;
            surface.egui.request_repaint();
        }
        self.sliders.let_go_if_lifted(surface);
        self.shows_gallery &= !self.session.show(surface, keypad);
    }

    /// The keypad takes the place of the bar. Returns what a panel previews.
    fn draw_board(&mut self, surface: &mut UiContext<'_>, keypad: Option<Rect>) -> Vec<Preview> {
        let dock = keypad.map_or_else(|| toolbar::show(surface, self), Dock::above);
        let top = guidance::heading(surface, self.discovery.freedoms(surface.objects()));
        if keypad.is_none() {
            let pixels = |points: f32| (points * surface.egui.pixels_per_point()).max(0.0) as u32;
            let bottom = pixels(surface.egui.content_rect().bottom() - dock.floor + 4.0);
            *surface.world.resource_mut() = Margins { top: pixels(top), bottom, frame: None };
        }
        let (mut floor, has_popup) =
            (dock.floor, self.popup.is_some() || self.search.is_open || self.views.is_open);
        match self.popup {
            _ if self.views.is_open => self.views.show(surface, dock),
            _ if self.search.is_open => self.search.show(surface, floor),
            Some(Popup::Menu) => menu::show(surface, dock),
            Some(Popup::Recent) => menu::show_recent(surface, dock),
            Some(Popup::Export) => self.session.export.show(surface, dock),
            Some(Popup::Pages) => floor = self.pages.show(surface, floor),
            Some(Popup::Macro) => _ = self.popup.take_if(|_| !self.macro_card.show(surface, floor)),
            None => {
                floor = self.commands.show(surface, floor);
                floor = operand_prompt::show(surface, floor, keypad.is_some());
                floor = toolbar::relatives(surface, floor);
                floor = solids::progress(surface, floor);
                let filming = self.session.filming.as_mut().and_then(|filming| filming.show(surface, floor));
                self.session.filming.take_if(|_| filming.is_none());
                floor = filming.unwrap_or(floor);
                if keypad.is_none() && !self.commands.is_open() && self.storyboard.is_none() {
                    player::invitation(surface, floor);
                    floor = self
                        .shelf
                        .show(surface, floor)
                        .unwrap_or_else(|| guidance::first_steps(surface, floor));
                }
            }
        }
        let stage = widgets::stage(surface.egui);
        // The panels at the side give way to a card that could lie over them.
        let is_crowded = has_popup && !self.search.is_open;
        let mut previews = Vec::new();
        // On a tall screen they keep within a child's reach.
        let lowered = if stage.height() > stage.width() {
            (stage.bottom() - REACH).min(floor - REACH / 2.0).max(stage.top())
        } else {
            stage.top()
        };
        let mut free = stage.with_max_y(floor).with_min_y(lowered);
        if !is_crowded {
            free = self.storyboard.as_mut().map_or(free, |storyboard| storyboard.show(surface, free));
            free = self.objects.show(surface, free);
            free = self.inspector.show(surface, free);
            let lit;
            (free, lit, previews) = self.discovery.show(surface, free);
            if surface.bench().lit != lit {
                surface.bench_mut().lit = lit;
                surface.egui.request_repaint();
            }
        }
        if !has_popup || self.popup == Some(Popup::Pages) {
            guidance::prompt(surface, free, !has_popup && !self.commands.is_open());
        }
        let free = free.with_min_y(stage.top());
        view_tabs::show(surface, free.right());
        if !has_popup || self.popup == Some(Popup::Pages) {
            self.sliders.show(surface, free.with_min_y(top.max(lowered)));
        }
        if let Some(tap) = surface.bench().menu {
            context_menu::show(surface, tap, free);
        } else if !has_popup
            && !self.inspector.is_open
            && !surface.world.resource::<PreviewFigure>().is_counterexample()
        {
            previews.extend(
                self.selection.show(surface, free.with_max_y(free.bottom() - guidance::PROMPT_HEIGHT)),
            );
        }
        frame_time::show(surface, floor);
        guidance::hints(surface);
        previews
    }
}
