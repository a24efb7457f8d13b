//! The panels: the bar of tools and all that opens from it.

mod context;
mod kiosk;
pub(crate) mod panels;
mod session;
pub(crate) mod shell;
pub(crate) mod story;
mod widgets;

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RequestRedraw};
use bevy_egui::{EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};
use context::UiContext;
pub(crate) use kiosk::Kiosk;
use poncelet_core::animation::Player;
use poncelet_core::board::{Board, Objects, Stage};
use poncelet_core::view::{Display, PreviewFigure, Theme, Trails};
use poncelet_io::Source;
use poncelet_io::jobs::solids::SolidJobs;
use poncelet_io::settings::home::Home;
use poncelet_io::settings::playlist::Playlist;
use session::Intent;
use session::preferences::Preferences;
use shell::requests::Request;

use crate::input::{ActiveGestures, Gestures};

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
        shell::egui_bridge::take_over_pointers(world);
        app.add_plugins((shell::blending::plugin, panels::frame_time::plugin))
            .insert_resource(Panels {
                shows_gallery: matches!(self.opening, Opening::Gallery),
                session,
                ..default()
            })
            .insert_resource(preferences)
            .init_resource::<shell::shortcuts::Keyboard>()
            .init_resource::<shell::wake_timer::Alarm>()
            .init_resource::<story::player::StoryPlayer>()
            .add_systems(Update, story::player::advance.in_set(Stage::Edit).after(Gestures))
            .add_message::<bevy::a11y::ActionRequest>()
            .add_observer(shell::egui_bridge::attach)
            .add_systems(Update, session::preferences::apply.before(Stage::Input))
            .add_systems(
                Update,
                (
                    shell::egui_bridge::drop_repeats,
                    shell::egui_bridge::forward_pointers,
                    shell::shortcuts::gather,
                    shell::accessibility::serve_screen_reader,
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
pub(crate) enum Popup {
    Menu,
    Recent,
    Export,
    Pages,
    Macro,
}

#[derive(Resource, Default)]
pub(crate) struct Panels {
    shows_gallery: bool,
    popup: Option<Popup>,
    inspector: panels::inspector::Inspector,
    keypad: widgets::keypad::Keypad,
    macro_card: panels::macro_card::MacroCard,
    pages: panels::pages::Strip,
    views: panels::view_card::ViewCard,
    gallery: panels::gallery::Gallery,
    commands: panels::command_bar::CommandBar,
    objects: panels::object_list::ObjectList,
    discovery: panels::discovery::Discovery,
    selection: panels::selection::SelectionCard,
    search: panels::search::Search,
    sliders: panels::sliders::Sliders,
    shelf: panels::solids::Shelf,
    storyboard: Option<story::storyboard::Storyboard>,
    /// The story that is playing was started from there.
    edits_after_story: bool,
    session: session::Session,
    styled_for: Option<Theme>,
}

fn show(world: &mut World) {
    let Some(egui) = shell::egui_bridge::context(world) else { return };
    let theme = *world.resource::<Theme>();
    world.resource_scope(|world, mut panels: Mut<Panels>| {
        if panels.styled_for.replace(theme) != Some(theme) {
            widgets::style::apply(&egui, &theme);
        }
        if world.contains_resource::<Kiosk>() {
            shell::shortcuts::ignore(world);
            return world.resource_scope(|world, mut kiosk: Mut<Kiosk>| {
                kiosk.show(&mut UiContext { egui: &egui, world, theme, requests: Vec::new() })
            });
        }
        let (requests, is_paper_pressed) = shell::shortcuts::take(world, &egui, &panels);
        panels.popup.take_if(|_| is_paper_pressed);
        panels.views.is_open &= !is_paper_pressed;
        panels.search.is_open &= !is_paper_pressed;
        let mut surface = UiContext { egui: &egui, world, theme, requests };
        panels.act(&mut surface);
        panels.draw(&mut surface);
        panels.act(&mut surface);
        shell::accessibility::ring_the_focus(&egui, &theme);
    });
}

fn look_after_work(world: &mut World) {
    // A story has moved the figure away from where it should be kept.
    if !world.contains_resource::<Kiosk>() && world.resource::<story::player::StoryPlayer>().telling.is_none()
    {
        world.resource_scope(|world, mut panels: Mut<Panels>| panels.session.keep_a_copy(world));
        session::preferences::keep(world);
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
        || world.resource::<story::player::StoryPlayer>().is_moving()
        || world.resource::<Trails>().are_fading()
        || world.resource::<PreviewFigure>().is_moving()
        || world.resource::<ActiveGestures>().are_waiting();
    if is_moving || Display::is_stale(world) {
        world.write_message(RequestRedraw);
    } else if world.resource::<SolidJobs>().progress().is_some() {
        // Drawing without a pause would take the processor from the work.
        shell::wake_timer::wake_within(world, std::time::Duration::from_millis(60));
    }
}
