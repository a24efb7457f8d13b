//! The panels: the bar of tools and all that opens from it.

mod access;
mod alarm;
mod arrangement;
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
mod surface;
mod thumbnails;
mod toolbar;
mod view_card;
mod view_tabs;
mod widgets;

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RequestRedraw};
use bevy_egui::{EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};

use crate::board::{Board, Objects, Stage};
use crate::input::{Gestures, Hands};
use crate::io::Source;
use crate::io::home::Home;
use crate::io::playlist::Playlist;
use crate::io::workshop::Workshop;
use crate::show::Player;
use crate::view::{Display, Interlude, Theme, Trails};
pub(crate) use kiosk::Kiosk;
use preferences::Preferences;
use requests::Request;
use session::Intent;
use surface::Surface;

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
