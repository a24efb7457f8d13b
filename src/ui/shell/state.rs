//! The state of all the panels.

use bevy::prelude::Resource;
use bevy_egui::egui;
use poncelet_core::view::Theme;
use poncelet_io::jobs::solids::SolidJobs;

use crate::ui::context::Popup;
use crate::ui::panels::command_bar::CommandBar;
use crate::ui::panels::discovery::Discovery;
use crate::ui::panels::frame_time::Stopwatch;
use crate::ui::panels::gallery::Gallery;
use crate::ui::panels::inspector::Inspector;
use crate::ui::panels::keypad::Keypad;
use crate::ui::panels::macro_card::MacroCard;
use crate::ui::panels::macro_tools::MacroTools;
use crate::ui::panels::object_list::ObjectList;
use crate::ui::panels::pages::PageStrip;
use crate::ui::panels::search::SearchCard;
use crate::ui::panels::selection::SelectionCard;
use crate::ui::panels::sliders::Sliders;
use crate::ui::panels::solids::SolidPalette;
use crate::ui::panels::view_card::ViewCard;
use crate::ui::session::Session;
use crate::ui::story::player::StoryPlayer;
use crate::ui::story::storyboard::Storyboard;

/// Which panels are open, and what each of them remembers between frames.
#[derive(Resource, Default)]
pub(super) struct Panels {
    pub shows_gallery: bool,
    pub shows_frame_time: bool,
    pub popup: Option<Popup>,
    pub inspector: Inspector,
    pub keypad: Keypad,
    pub macro_card: MacroCard,
    pub macro_tools: MacroTools,
    pub pages: PageStrip,
    pub views: ViewCard,
    pub gallery: Gallery,
    pub commands: CommandBar,
    pub objects: ObjectList,
    pub discovery: Discovery,
    pub selection: SelectionCard,
    pub search: SearchCard,
    pub sliders: Sliders,
    pub solids: SolidPalette,
    pub storyboard: Option<Storyboard>,
    /// Whether the story that is playing was started from the storyboard, which then opens again after it.
    pub returns_to_storyboard: bool,
    pub session: Session,
    /// The theme that egui's style was last set for.
    pub styled_for: Option<Theme>,
}

impl Panels {
    /// Closes the object list, the discovery panel and the inspector, which share the right side of the window.
    pub fn close_side_panels(&mut self) {
        self.objects.is_open = false;
        self.discovery.is_open = false;
        self.inspector.is_open = false;
    }
}

/// The resources that only one or two panels need, which the shell passes to just those.
pub(super) struct PanelResources<'a> {
    pub story: &'a mut StoryPlayer,
    pub solid_jobs: &'a mut SolidJobs,
    pub stopwatch: &'a Stopwatch,
    /// The events that the on-screen keypad sends to egui in the next frame.
    pub keypad_events: &'a mut Vec<egui::Event>,
}
