//! What the buttons and the shortcuts ask for, and doing it.

use glam::DVec2;
use poncelet_core::animation::Player;
use poncelet_core::board::{Edit, Id, Sheet};
use poncelet_core::view::PreviewFigure;
use poncelet_ops::Operation;

use super::editing;
use crate::input::Tool;
use crate::ui::panels::{geometry, pages, selection, view_card};
use crate::ui::session::Intent;
use crate::ui::session::file_dialog::Purpose;
use crate::ui::story::player;
use crate::ui::story::storyboard::Storyboard;
use crate::ui::{Panels, Popup, UiContext};

/// Something that a button or a shortcut asks for.
#[derive(Clone, Debug)]
pub(crate) enum Request {
    Take(Tool),
    Ask(&'static Operation),
    Play(Id),
    Geometry(geometry::Choice),
    Sheet(Sheet),
    Undo,
    Redo,
    Delete,
    Copy,
    /// At a place, or else beside the original.
    Paste(Option<DVec2>),
    SelectAll,
    /// Moves the selection, or else the paper, a step across the screen.
    Nudge(DVec2),
    Zoom(f64),
    Fit,
    Inspect,
    NameMacro,
    Page(pages::Choice),
    Story(player::Wish),
    /// By a key or a clicker: so many steps of the story that is being told, or else so many pages.
    Turn(isize),
    /// Closes whatever was opened last.
    Back,
    Toggle(Popup),
    ToggleViews,
    /// Opens the card of this view, or closes it if it is open.
    OpenView(usize),
    ToggleObjects,
    ToggleDiscovery,
    ToggleSearch,
    ToggleCommands,
    ToggleFullScreen,
    ToggleStopwatch,
    ShowFirstSteps,
    ShowGallery,
    Save,
    SaveAs,
    Export(poncelet_io::export::Format),
    CopyPicture,
    AddPicture,
    AddMesh,
    RunFile,
    Open(std::path::PathBuf),
    Leave(Intent),
}

impl Request {
    /// Whether it takes the figure as it stands, so that animations must stop first.
    fn needs_stillness(&self) -> bool {
        use Request::*;
        matches!(
            self,
            Undo | Redo
                | Page(_)
                | Save
                | SaveAs
                | ShowGallery
                | RunFile
                | AddPicture
                | AddMesh
                | Export(_)
                | Open(_)
                | Leave(_)
        )
    }

    /// Whether it makes sense while the gallery hides the figure.
    fn suits_the_gallery(&self) -> bool {
        matches!(
            self,
            Self::Back | Self::ToggleFullScreen | Self::Save | Self::SaveAs | Self::Open(_) | Self::Leave(_)
        )
    }
}

impl Panels {
    pub(crate) fn act(&mut self, surface: &mut UiContext<'_>) {
        for request in std::mem::take(&mut surface.requests) {
            if !self.shows_gallery || request.suits_the_gallery() {
                surface.egui.request_repaint();
                surface.bench_mut().notice = None;
                surface.world.resource_mut::<PreviewFigure>().end();
                self.grant(surface, request);
            }
        }
    }

    fn grant(&mut self, surface: &mut UiContext<'_>, request: Request) {
        let request = self.in_the_light_of_a_story(surface, request);
        let popup = self.popup.take_if(|_| !matches!(request, Request::Page(_)));
        let were_views_open = self.views.close();
        let was_search_open = self.search.is_open && !matches!(request, Request::ToggleObjects);
        self.search.is_open &= !was_search_open;
        let had_menu = surface.bench_mut().menu.take().is_some();
        if request.needs_stillness() {
            surface.with_player(Player::stop_all);
        }
        // The figure is put back before it is stored or left. A story must also give way to the tools.
        let is_about_the_story =
            matches!(request, Request::Story(_) | Request::ToggleFullScreen | Request::Zoom(_));
        if !is_about_the_story {
            surface.with_theatre(player::StoryPlayer::close);
        }
        let was_editing = self.storyboard.is_some();
        self.edits_after_story &= is_about_the_story;
        if matches!(request, Request::Story(_))
            || (request.needs_stillness() && !matches!(request, Request::Undo | Request::Redo))
        {
            self.storyboard.take().into_iter().for_each(|storyboard| storyboard.close(surface));
        }
        match request {
            Request::Take(tool) => surface.bench_mut().take_up(tool),
            Request::Ask(operation) => surface.with_bench(|bench, board| bench.ask_for(board, operation)),
            Request::Play(id) => surface.with_player(|player, board| player.toggle(board, id)),
            Request::Geometry(choice) => geometry::choose(surface, choice),
            Request::Sheet(sheet) => {
                let outcome = surface.board().apply(Edit::Sheet(sheet));
                surface.report(outcome);
                self.popup = popup;
            }
            Request::ToggleSearch if was_search_open => {}
            Request::ToggleSearch => self.search.open(),
            Request::Undo => _ = surface.board().undo(),
            Request::Redo => _ = surface.board().redo(),
            Request::Delete => selection::delete(surface),
            Request::Copy => editing::copy(surface),
            Request::Paste(place) => editing::paste(surface, place),
            Request::SelectAll => editing::select_all(surface),
            Request::Nudge(way) => _ = editing::nudge(surface, way),
            Request::Zoom(factor) => _ = editing::look(surface, DVec2::ZERO, factor),
            Request::Fit => {
                (0..surface.objects().views().all.len()).for_each(|view| view_card::fit(surface, view))
            }
            Request::Inspect => {
                (self.inspector.is_open, self.objects.is_open, self.discovery.is_open) = (true, false, false)
            }
            Request::NameMacro => (self.popup, self.macro_card) = (Some(Popup::Macro), Default::default()),
            Request::Page(choice) => pages::choose(surface, choice),
            Request::Turn(by) => pages::choose(surface, pages::Choice::Turn(by)),
            Request::Story(wish) => {
                player::grant(surface, wish);
                self.edits_after_story |= was_editing && wish == player::Wish::Play;
                let is_back = wish == player::Wish::Close && std::mem::take(&mut self.edits_after_story);
                self.storyboard = (wish == player::Wish::Edit || is_back).then(|| Storyboard::open(surface));
                (self.objects.is_open, self.discovery.is_open, self.inspector.is_open) =
                    (false, false, false);
            }
            Request::Back if popup.is_some() || was_search_open || were_views_open || had_menu => {}
            Request::Back => self.go_back(surface),
            Request::Toggle(own) => self.popup = Some(own).filter(|_| popup != Some(own)),
            Request::ToggleViews => self.views.is_open = !were_views_open,
            Request::OpenView(view) => {
                self.views.is_open = !were_views_open || view != surface.workplace();
                surface.board().work_in(view);
            }
            Request::ToggleObjects => {
                (self.objects.is_open, self.discovery.is_open, self.inspector.is_open) =
                    (!self.objects.is_open, false, false)
            }
            Request::ToggleDiscovery => {
                (self.discovery.is_open, self.objects.is_open, self.inspector.is_open) =
                    (!self.discovery.is_open, false, false)
            }
            Request::ToggleCommands => self.commands.toggle(),
            Request::ToggleStopwatch => {
                surface.world.resource_mut::<crate::ui::panels::frame_time::Stopwatch>().is_shown ^= true
            }
            Request::ToggleFullScreen => crate::ui::session::preferences::toggle_full_screen(surface.world),
            Request::ShowFirstSteps => surface.change_settings(|settings| settings.knows_first_steps = false),
            Request::ShowGallery => self.shows_gallery = true,
            Request::Save => self.session.save(surface),
            Request::SaveAs => self.session.save_as(),
            Request::Export(format) => self.session.browse(Purpose::Export(format)),
            Request::CopyPicture => self.session.export.copy(surface),
            Request::AddPicture => self.session.browse(Purpose::Picture),
            Request::AddMesh => self.session.browse(Purpose::Mesh),
            Request::RunFile => self.session.browse(Purpose::Run),
            Request::Open(path) => self.session.open(surface, &path),
            Request::Leave(intent) => self.session.leave(surface, intent),
        }
    }

    /// While a story is told, the keys that move through a document move through it. Past its end, they turn the page.
    fn in_the_light_of_a_story(&self, surface: &UiContext<'_>, request: Request) -> Request {
        let (objects, pages) = (surface.objects(), surface.objects().pages());
        let is_last_page = pages.current() + 1 == pages.count();
        match (surface.telling(), request) {
            (Some(telling), Request::Turn(1)) if telling.is_over() && !is_last_page => {
                Request::Page(pages::Choice::Turn(1))
            }
            (Some(_), Request::Turn(by)) => Request::Story(player::Wish::Skip(by)),
            (Some(_), Request::Nudge(way)) => Request::Story(player::Wish::Skip(way.element_sum() as isize)),
            // Undo would take back something that is not in sight.
            (Some(_), Request::Back | Request::Undo | Request::Redo) => Request::Story(player::Wish::Close),
            (None, Request::Turn(1)) if !objects.sheet().story.is_empty() && self.storyboard.is_none() => {
                Request::Story(player::Wish::Skip(1))
            }
            (_, Request::Turn(by)) => Request::Page(pages::Choice::Turn(by)),
            (_, request) => request,
        }
    }

    fn go_back(&mut self, surface: &mut UiContext<'_>) {
        let (tool, has_choice) = (surface.bench().tool(), !surface.bench().chosen.is_empty());
        match tool {
            _ if self.shows_gallery => self.shows_gallery = false,
            _ if self.commands.is_open() => self.commands.toggle(),
            _ if self.inspector.is_open => self.inspector = Default::default(),
            Tool::Move if !has_choice => (self.objects.is_open, self.discovery.is_open) = (false, false),
            _ if !has_choice || matches!(tool, Tool::Ask(_)) => surface.bench_mut().take_up(Tool::Move),
            _ => surface.bench_mut().chosen.clear(),
        }
    }
}
