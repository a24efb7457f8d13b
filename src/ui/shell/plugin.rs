//! The plugin that adds the panels, and the order of their systems.

use bevy::a11y::ActionRequest;
use bevy::asset::AssetEventSystems;
use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};
use poncelet_core::board::{Board, Objects, Stage};
use poncelet_io::Source;
use poncelet_io::settings::home::Home;
use poncelet_io::settings::playlist::Playlist;

use super::state::Panels;
use super::{accessibility, blending, egui_bridge, housekeeping, shortcuts, show};
use crate::input::{Gestures, Notice};
use crate::ui::context::{Preferences, WakeTimer, wake_timer};
use crate::ui::kiosk::Kiosk;
use crate::ui::panels::frame_time;
use crate::ui::session::Session;
use crate::ui::story::player;

/// What is shown when the app starts.
#[derive(Clone, Debug, Default)]
pub(crate) enum StartScreen {
    #[default]
    Gallery,
    BlankSheet,
    Figure(Source),
    /// An exhibit, from the piece with this index on.
    Exhibit(Playlist, usize),
}

/// Adds the panels. It needs the board, view and input plugins.
#[derive(Clone, Debug, Default)]
pub(crate) struct UiPlugin {
    pub start: StartScreen,
    /// The folder for the user's settings, macros and drafts. Without one, none of those is stored.
    pub home: Option<Home>,
}

impl Plugin for UiPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
        }
        self.open_start_screen(app.world_mut());
        egui_bridge::take_over_pointers(&mut app.world_mut().resource_mut());
        let feed_egui = (
            egui_bridge::drop_repeated_modifiers,
            egui_bridge::forward_pointers,
            shortcuts::read_keys,
            accessibility::serve_screen_reader,
        );
        let end_frame = (
            housekeeping::show_refusal,
            (housekeeping::autosave, housekeeping::save_settings).chain().run_if(housekeeping::may_save),
            housekeeping::window_title.pipe(housekeeping::set_window_title),
            housekeeping::needs_redraw.pipe(housekeeping::schedule_next_frame),
            wake_timer::shorten_wait,
            frame_time::end_frame,
        );
        app.add_plugins(blending::plugin)
            .init_resource::<shortcuts::Keyboard>()
            .init_resource::<frame_time::Stopwatch>()
            .init_resource::<WakeTimer>()
            .init_resource::<player::StoryPlayer>()
            .add_message::<ActionRequest>()
            .add_observer(egui_bridge::attach_to_camera)
            .add_systems(First, (frame_time::begin_frame, wake_timer::restore_wait))
            .add_systems(Update, housekeeping::apply_settings.before(Stage::Input))
            .add_systems(Update, feed_egui.chain().after(Stage::Input).before(Stage::Edit))
            .add_systems(Update, player::advance.in_set(Stage::Edit).after(Gestures))
            .add_systems(EguiPrimaryContextPass, show::show_panels)
            // Otherwise a glyph that is new to egui reaches the GPU a frame late, and an idle window shows a gap.
            .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems))
            .add_systems(Last, end_frame.chain());
    }
}

impl UiPlugin {
    /// Loads the preferences and the first figure, and inserts the resources that hold them.
    fn open_start_screen(&self, world: &mut World) {
        let exhibit_folder = match &self.start {
            StartScreen::Exhibit(playlist, _) => playlist.folder.as_deref(),
            _ => None,
        };
        let mut preferences = world.resource_scope(|world, mut notice: Mut<Notice>| {
            Preferences::load(&mut Board::new(world), &mut notice, self.home.clone(), exhibit_folder)
        });
        let mut session = Session::new(Objects::new(world), self.home.as_ref());
        match &self.start {
            StartScreen::Exhibit(playlist, first) => {
                preferences.settings.colors = playlist.colors;
                world.insert_resource(Kiosk::new(playlist.clone(), *first));
            }
            StartScreen::Figure(source) => {
                session.adopt(&mut Board::new(world), source, &mut preferences.settings)
            }
            StartScreen::Gallery | StartScreen::BlankSheet => {}
        }
        let shows_gallery = matches!(self.start, StartScreen::Gallery);
        world.insert_resource(Panels { shows_gallery, session, ..default() });
        world.insert_resource(preferences);
    }
}
