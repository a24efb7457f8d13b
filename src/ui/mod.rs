//! The panels: the bar of tools and all that opens from it.

mod access;
mod alarm;
mod asking;
mod autosave;
mod blending;
mod bridge;
mod command_bar;
mod complex_note;
mod context_menu;
mod demands;
mod discovery;
mod editing;
mod export_card;
mod file_dialog;
mod filming;
mod float;
mod gallery;
mod geometry;
mod glyph;
mod guidance;
mod inspector;
mod keypad;
mod kiosk;
mod macro_card;
mod macro_tools;
mod menu;
mod object_list;
mod pages;
mod preferences;
mod question;
mod requests;
mod search;
mod selection;
mod session;
mod shortcuts;
mod showcase;
mod sketch;
mod sliders;
mod solids;
mod stopwatch;
mod story;
mod storyboard;
mod style;
mod thumbnails;
mod toolbar;
mod view_card;
mod view_tabs;
mod widgets;

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RequestRedraw};
use bevy_egui::egui::{self, Rect};
use bevy_egui::{EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};

use crate::board::{Board, Id, Objects, Stage, View};
use crate::input::{Bench, Gestures, Hands, Tool};
use crate::io::Source;
use crate::io::home::{Home, Settings};
use crate::io::playlist::Playlist;
use crate::io::workshop::Workshop;
use crate::lang::Error;
use crate::render::Gpu;
use crate::show::Player;
use crate::view::{Canvas, Chart, Display, Interlude, Margins, Preview, Theme, Trails};
pub(crate) use kiosk::Kiosk;
use preferences::Preferences;
use requests::Request;
use session::Intent;
use toolbar::Dock;

/// From the bottom of the screen.
const REACH: f32 = 760.0;

/// What is on the board when it opens.
#[derive(Clone, Debug, Default)]
pub(crate) enum Opening {
    #[default]
    Gallery,
    BlankSheet,
    Figure(Source),
    /// From the piece with this number on.
    Exhibit(Playlist, usize),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct UiPlugin {
    pub opening: Opening,
    pub home: Option<Home>,
}

impl Plugin for UiPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
        }
        let exhibit = if let Opening::Exhibit(playlist, first) = &self.opening {
            Some((playlist, *first))
        } else {
            None
        };
        let folder = exhibit.and_then(|(playlist, _)| playlist.folder.as_deref());
        let (mut preferences, world) =
            (Preferences::load(app.world_mut(), self.home.clone(), folder), app.world_mut());
        if let Some((playlist, first)) = exhibit {
            preferences.settings.colors = playlist.colors;
            world.insert_resource(Kiosk::new(playlist.clone(), first));
        }
        let mut session = session::Session::new(Objects::new(world), self.home.as_ref());
        if let Opening::Figure(source) = &self.opening {
            session.adopt(&mut Board::new(world), source, &mut preferences.settings);
        }
        bridge::take_over_pointers(world);
        app.add_plugins((blending::plugin, stopwatch::plugin))
            .insert_resource(Panels {
                shows_gallery: matches!(self.opening, Opening::Gallery),
                session,
                ..default()
            })
            .insert_resource(preferences)
            .init_resource::<shortcuts::Keyboard>()
            .init_resource::<alarm::Alarm>()
            .init_resource::<story::Theatre>()
            .add_systems(Update, story::advance.in_set(Stage::Edit).after(Gestures))
            .add_message::<bevy::a11y::ActionRequest>()
            .add_observer(bridge::attach)
            .add_systems(Update, preferences::apply.before(Stage::Input))
            .add_systems(
                Update,
                (
                    bridge::drop_repeats,
                    bridge::forward_pointers,
                    shortcuts::gather,
                    access::serve_screen_reader,
                )
                    .chain()
                    .after(Stage::Input)
                    .before(Stage::Edit),
            )
            .add_systems(EguiPrimaryContextPass, show)
            // Or a letter that is new to egui reaches the GPU a frame late, and an idle window shows a gap.
            .configure_sets(
                PostUpdate,
                EguiPostUpdateSet::PostProcessOutput.before(bevy::asset::AssetEventSystems),
            )
            .add_systems(Last, (look_after_work, name_window, wake_if_stale).chain());
    }
}

/// A card that opens from the bar, and closes at a press anywhere else.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Popup {
    Menu,
    Recent,
    Export,
    Pages,
    Macro,
}

#[derive(Resource, Default)]
struct Panels {
    shows_gallery: bool,
    popup: Option<Popup>,
    inspector: inspector::Inspector,
    keypad: keypad::Keypad,
    macro_card: macro_card::MacroCard,
    pages: pages::Strip,
    views: view_card::ViewCard,
    gallery: gallery::Gallery,
    commands: command_bar::CommandBar,
    objects: object_list::ObjectList,
    discovery: discovery::Discovery,
    selection: selection::SelectionCard,
    search: search::Search,

    sliders: sliders::Sliders,
    shelf: solids::Shelf,
    storyboard: Option<storyboard::Storyboard>,
    /// The story that is playing was started from there.
    edits_after_story: bool,
    session: session::Session,
    styled_for: Option<Theme>,
}

/// What a panel draws with and acts on.
struct Surface<'a> {
    egui: &'a egui::Context,
    world: &'a mut World,
    theme: Theme,
    requests: Vec<Request>,
}

impl Surface<'_> {
    fn board(&mut self) -> Board<'_> {
        Board::new(self.world)
    }

    fn objects(&self) -> Objects<'_> {
        Objects::new(self.world)
    }

    fn bench(&self) -> &Bench {
        self.world.resource()
    }

    fn bench_mut(&mut self) -> Mut<'_, Bench> {
        self.world.resource_mut()
    }

    fn with_bench<T>(&mut self, act: impl FnOnce(&mut Bench, &mut Board<'_>) -> T) -> T {
        self.world.resource_scope(|world, mut bench: Mut<Bench>| act(&mut bench, &mut Board::new(world)))
    }

    fn with_player(&mut self, act: impl FnOnce(&mut Player, &mut Board<'_>)) {
        self.world.resource_scope(|world, mut player: Mut<Player>| act(&mut player, &mut Board::new(world)));
    }

    /// An object that was pressed in a panel is the operand being asked for, or else joins the selection.
    fn select(&mut self, id: Id) {
        self.egui.request_repaint();
        self.with_bench(|bench, board| match bench.tool() {
            Tool::Ask(_) => bench.answer_with(board, id),
            _ => bench.toggle(id, None),
        });
    }

    fn settings(&self) -> &Settings {
        &self.world.resource::<Preferences>().settings
    }

    fn change_settings(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.world.resource_mut::<Preferences>().settings);
        self.egui.request_repaint();
    }

    fn home(&self) -> Option<&Home> {
        self.world.resource::<Preferences>().home.as_ref()
    }

    fn gpu(&self) -> Result<Gpu, Error> {
        let gpu = self
            .world
            .get_resource()
            .zip(self.world.get_resource())
            .map(|(device, queue)| Gpu::of_bevy(device, queue));
        gpu.ok_or_else(|| Gpu::missing("this app draws without one"))
    }

    fn canvas(&self) -> Canvas {
        *self.world.resource()
    }

    /// The index of the view that a hand was last in.
    fn workplace(&self) -> usize {
        self.objects().workplace().unwrap_or(0)
    }

    fn view(&self) -> &View {
        &self.objects().views().all[self.workplace()]
    }

    /// None for a view that has only just been opened.
    fn chart(&self) -> Option<Chart> {
        Some(self.world.resource::<Display>().lists.get(self.workplace())?.chart(self.objects(), self.view()))
    }

    /// Tells the user if an edit was refused.
    fn report<T>(&mut self, outcome: Result<T, impl ToString>) {
        self.bench_mut().notice = outcome.err().map(|refusal| refusal.to_string());
    }
}

fn show(world: &mut World) {
    let Some(egui) = bridge::context(world) else { return };
    let theme = *world.resource::<Theme>();
    world.resource_scope(|world, mut panels: Mut<Panels>| {
        if panels.styled_for.replace(theme) != Some(theme) {
            style::apply(&egui, &theme);
        }
        if world.contains_resource::<Kiosk>() {
            shortcuts::ignore(world);
            return world.resource_scope(|world, mut kiosk: Mut<Kiosk>| {
                kiosk.show(&mut Surface { egui: &egui, world, theme, requests: Vec::new() })
            });
        }
        let (requests, is_paper_pressed) = shortcuts::take(world, &egui, &panels);
        panels.popup.take_if(|_| is_paper_pressed);
        panels.views.is_open &= !is_paper_pressed;
        panels.search.is_open &= !is_paper_pressed;
        let mut surface = Surface { egui: &egui, world, theme, requests };
        panels.act(&mut surface);
        panels.draw(&mut surface);
        panels.act(&mut surface);
        access::ring_the_focus(&egui, &theme);
    });
}

impl Panels {
    fn draw(&mut self, surface: &mut Surface<'_>) {
        widgets::set_stage(surface.egui, surface.egui.content_rect());
        let keypad = self.keypad.show(surface);
        let previews = if self.shows_gallery {
            self.gallery.show(surface);
            Vec::new()
        } else if self.session.is_asking() {
            Vec::new()
        } else if let Some(floor) = story::bar(surface) {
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
    fn draw_board(&mut self, surface: &mut Surface<'_>, keypad: Option<Rect>) -> Vec<Preview> {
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
                floor = asking::show(surface, floor, keypad.is_some());
                floor = toolbar::relatives(surface, floor);
                floor = solids::progress(surface, floor);
                let filming = self.session.filming.as_mut().and_then(|filming| filming.show(surface, floor));
                self.session.filming.take_if(|_| filming.is_none());
                floor = filming.unwrap_or(floor);
                if keypad.is_none() && !self.commands.is_open() && self.storyboard.is_none() {
                    story::invitation(surface, floor);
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
            && !surface.world.resource::<Interlude>().is_counterexample()
        {
            previews.extend(
                self.selection.show(surface, free.with_max_y(free.bottom() - guidance::PROMPT_HEIGHT)),
            );
        }
        stopwatch::show(surface, floor);
        guidance::hints(surface);
        previews
    }
}

fn look_after_work(world: &mut World) {
    // A story has moved the figure away from where it should be kept.
    if !world.contains_resource::<Kiosk>() && world.resource::<story::Theatre>().telling.is_none() {
        world.resource_scope(|world, mut panels: Mut<Panels>| panels.session.keep_a_copy(world));
        preferences::keep(world);
    }
}

fn name_window(world: &mut World) {
    let title = world.resource::<Panels>().session.window_title(Objects::new(world));
    for mut window in world.query_filtered::<&mut Window, With<PrimaryWindow>>().iter_mut(world) {
        // A host app's own title is left alone.
        if window.title != title && window.title.ends_with(session::PROGRAM) {
            window.title.clone_from(&title);
        }
    }
}

/// The app sleeps until there is input, unless something moves or a panel has changed the figure.
fn wake_if_stale(world: &mut World) {
    let is_moving = !world.resource::<Player>().is_idle()
        || world.resource::<story::Theatre>().is_moving()
        || world.resource::<Trails>().are_fading()
        || world.resource::<Interlude>().is_moving()
        || world.resource::<Hands>().are_waiting();
    if is_moving || Display::is_stale(world) {
        world.write_message(RequestRedraw);
    } else if world.resource::<Workshop>().progress().is_some() {
        // Drawing without a pause would take the processor from the work.
        alarm::wake_within(world, std::time::Duration::from_millis(60));
    }
}
