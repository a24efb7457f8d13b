//! Carries out what the buttons and the shortcuts ask for.

use glam::DVec2;
use poncelet_core::board::Edit;
use poncelet_core::view::PreviewFigure;

use super::editing;
use super::state::Panels;
use crate::input::Tool;
use crate::ui::context::{PageRequest, Popup, Request, StoryRequest, UiContext};
use crate::ui::panels::{geometry, pages, view_card};
use crate::ui::session::FilePurpose;
use crate::ui::story::player::StoryPlayer;
use crate::ui::story::storyboard::Storyboard;

/// Returns whether a request takes the figure as it stands, so that animations must stop first.
fn stops_animations(request: &Request) -> bool {
    use Request::*;
    matches!(
        request,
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

/// Returns whether a request makes sense while the gallery hides the figure.
fn applies_in_gallery(request: &Request) -> bool {
    use Request::*;
    matches!(request, Back | ToggleFullScreen | Save | SaveAs | Open(_) | Leave(_))
}

/// The cards that were open until a request closed them.
struct ClosedCards {
    popup: Option<Popup>,
    views: bool,
    search: bool,
    context_menu: bool,
}

impl ClosedCards {
    fn any(&self) -> bool {
        self.popup.is_some() || self.views || self.search || self.context_menu
    }
}

impl Panels {
    /// Carries out the requests that have collected in the context, in order.
    pub fn handle_requests(&mut self, context: &mut UiContext<'_>, story: &mut StoryPlayer) {
        for request in std::mem::take(&mut context.requests) {
            if !self.shows_gallery || applies_in_gallery(&request) {
                context.egui.request_repaint();
                context.editor.notice.clear();
                context.board.resource_or_default::<PreviewFigure>().end();
                let request = self.redirect_to_story(context, story, request);
                self.handle(context, story, request);
            }
        }
    }

    fn handle(&mut self, context: &mut UiContext<'_>, story: &mut StoryPlayer, request: Request) {
        let closed = self.close_cards(context, &request);
        let had_storyboard = self.storyboard.is_some();
        self.interrupt_playing(context, story, &request);
        match request {
            Request::UseTool(tool) => context.editor.set_tool(tool),
            Request::Ask(callable) => context.editor.ask_with_selection(&mut context.board, callable),
            Request::Play(id) => context.player.toggle(&mut context.board, id),
            Request::Geometry(choice) => geometry::choose(context, choice),
            Request::Sheet(sheet) => {
                context.editor.notice.report(context.board.apply(Edit::Sheet(sheet)));
                self.popup = closed.popup;
            }
            Request::ToggleSearch if closed.search => {}
            Request::ToggleSearch => self.search.open(),
            Request::Undo => _ = context.board.undo(),
            Request::Redo => _ = context.board.redo(),
            Request::Delete => editing::delete(context),
            Request::Copy => editing::copy(context),
            Request::Paste(position) => editing::paste(context, position),
            Request::SelectAll => editing::select_all(context),
            Request::Nudge(direction) => editing::nudge(context, direction),
            Request::Zoom(factor) => editing::pan_and_zoom(context, DVec2::ZERO, factor),
            Request::Fit => {
                for view in 0..context.objects().views().all.len() {
                    view_card::fit(context, view);
                }
            }
            Request::Inspect => {
                self.close_side_panels();
                self.inspector.is_open = true;
            }
            Request::NameMacro => {
                self.popup = Some(Popup::Macro);
                self.macro_card = Default::default();
            }
            Request::Page(request) => pages::handle(context, request),
            Request::Advance(count) => pages::handle(context, PageRequest::Turn(count)),
            Request::Story(request) => self.handle_story_request(context, story, request, had_storyboard),
            Request::Back if closed.any() => {}
            Request::Back => self.go_back(context),
            Request::Toggle(popup) => self.popup = (closed.popup != Some(popup)).then_some(popup),
            Request::ToggleViews => self.views.is_open = !closed.views,
            Request::OpenView(view) => {
                self.views.is_open = !closed.views || view != context.active_view_index();
                context.board.set_active_view(view);
            }
            Request::ToggleObjects => {
                let was_open = self.objects.is_open;
                self.close_side_panels();
                self.objects.is_open = !was_open;
            }
            Request::ToggleDiscovery => {
                let was_open = self.discovery.is_open;
                self.close_side_panels();
                self.discovery.is_open = !was_open;
            }
            Request::ToggleCommands => self.commands.toggle(),
            Request::ToggleFrameTime => self.shows_frame_time ^= true,
            Request::ToggleFullScreen => context.window.is_full_screen ^= true,
            Request::ShowFirstSteps => context.change_settings(|settings| settings.knows_first_steps = false),
            Request::ShowGallery => self.shows_gallery = true,
            Request::Save => self.session.save(context),
            Request::SaveAs => self.session.browse(FilePurpose::Save),
            Request::Export(format) => self.session.browse(FilePurpose::Export(format)),
            Request::CopyPicture => self.session.export.copy(context),
            Request::AddPicture => self.session.browse(FilePurpose::Picture),
            Request::AddMesh => self.session.browse(FilePurpose::Mesh),
            Request::RunFile => self.session.browse(FilePurpose::Run),
            Request::Open(path) => self.session.open(context, &path),
            Request::Leave(action) => self.session.leave(context, action),
        }
    }

    /// Closes the cards that a request dismisses. The strip of pages stays open for its own requests.
    fn close_cards(&mut self, context: &mut UiContext<'_>, request: &Request) -> ClosedCards {
        ClosedCards {
            popup: self.popup.take_if(|_| !matches!(request, Request::Page(_))),
            views: self.views.close(),
            search: !matches!(request, Request::ToggleObjects) && std::mem::take(&mut self.search.is_open),
            context_menu: context.editor.selection.context_menu.take().is_some(),
        }
    }

    /// Stops the animations, the story and the storyboard, as far as they are in the way of a request.
    fn interrupt_playing(&mut self, context: &mut UiContext<'_>, story: &mut StoryPlayer, request: &Request) {
        if stops_animations(request) {
            context.stop_animations();
        }
        // The figure is put back before it is stored or left. A story must also give way to the tools.
        if !matches!(request, Request::Story(_) | Request::ToggleFullScreen | Request::Zoom(_)) {
            story.close(&mut context.board);
            self.returns_to_storyboard = false;
        }
        let closes_storyboard = matches!(request, Request::Story(_))
            || (stops_animations(request) && !matches!(request, Request::Undo | Request::Redo));
        if let Some(storyboard) = self.storyboard.take_if(|_| closes_storyboard) {
            storyboard.close(context);
        }
    }

    fn handle_story_request(
        &mut self,
        context: &mut UiContext<'_>,
        story: &mut StoryPlayer,
        request: StoryRequest,
        had_storyboard: bool,
    ) {
        story.handle(context, request);
        self.returns_to_storyboard |= had_storyboard && request == StoryRequest::Play;
        let is_returning = request == StoryRequest::Close && std::mem::take(&mut self.returns_to_storyboard);
        self.storyboard = (request == StoryRequest::Edit || is_returning).then(|| Storyboard::open(context));
        self.close_side_panels();
    }

    /// While a story plays, makes the keys that move through a document move through the story instead.
    /// Past its end, they turn the page.
    fn redirect_to_story(&self, context: &UiContext<'_>, story: &StoryPlayer, request: Request) -> Request {
        let objects = context.objects();
        let is_last_page = objects.pages().current() + 1 == objects.pages().count();
        match (&story.playback, request) {
            (Some(playback), Request::Advance(1)) if playback.is_over() && !is_last_page => {
                Request::Page(PageRequest::Turn(1))
            }
            (Some(_), Request::Advance(count)) => Request::Story(StoryRequest::Skip(count)),
            (Some(_), Request::Nudge(direction)) => {
                Request::Story(StoryRequest::Skip(direction.element_sum() as isize))
            }
            // Undo would take back something that is not in sight.
            (Some(_), Request::Back | Request::Undo | Request::Redo) => Request::Story(StoryRequest::Close),
            (None, Request::Advance(1)) if !objects.sheet().story.is_empty() && self.storyboard.is_none() => {
                Request::Story(StoryRequest::Skip(1))
            }
            (_, Request::Advance(count)) => Request::Page(PageRequest::Turn(count)),
            (_, request) => request,
        }
    }

    /// Closes the innermost thing that is open: a panel, then the selection, then the tool.
    fn go_back(&mut self, context: &mut UiContext<'_>) {
        let has_selection = !context.selected().is_empty();
        match context.tool() {
            _ if self.shows_gallery => self.shows_gallery = false,
            _ if self.commands.is_open() => self.commands.toggle(),
            _ if self.inspector.is_open => self.inspector = Default::default(),
            Tool::Move if !has_selection => self.close_side_panels(),
            tool if !has_selection || tool == Tool::Ask => context.editor.set_tool(Tool::Move),
            _ => context.editor.selection.ids.clear(),
        }
    }
}
