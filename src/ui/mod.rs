//! The panels: the bar of tools and all that opens from it.

mod asking;
mod blending;
mod bridge;
mod command_bar;
mod complex_note;
mod demands;
mod discovery;
mod file_dialog;
mod gallery;
mod geometry;
mod glyph;
mod menu;
mod object_list;
mod search;
mod selection;
mod session;
mod shortcuts;
mod sketch;
mod sliders;
mod style;
mod toolbar;
mod view_card;
mod view_tabs;
mod widgets;

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RequestRedraw};
use bevy_egui::{EguiPlugin, EguiPrimaryContextPass, egui};

use crate::board::{Board, Id, Objects, Stage, View};
use crate::input::{Bench, Hands, Tool};
use crate::io::Source;
use crate::ops::Operation;
use crate::show::Player;
use crate::view::{Canvas, Chart, Display, Interlude, Margins, Theme, Trails};
use session::Intent;

/// What is on the board when it opens.
#[derive(Clone, Debug, Default)]
pub(crate) enum Opening {
    #[default]
    Gallery,
    BlankSheet,
    Figure(Source),
}

pub(crate) struct UiPlugin(pub Opening);

impl Plugin for UiPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
        }
        let mut panels = Panels { shows_gallery: matches!(self.0, Opening::Gallery), ..default() };
        if let Opening::Figure(source) = &self.0 {
            panels.session.adopt(&mut Board::new(app.world_mut()), source);
        }
        bridge::take_over_pointers(app.world_mut());
        app.add_plugins(blending::plugin)
            .insert_resource(panels)
            .init_resource::<shortcuts::Keyboard>()
            .add_observer(bridge::attach)
            .add_systems(
                Update,
                (bridge::drop_repeats, bridge::forward_pointers, shortcuts::gather)
                    .chain()
                    .after(Stage::Input)
                    .before(Stage::Edit),
            )
            .add_systems(EguiPrimaryContextPass, show)
            .add_systems(Last, (name_window, wake_if_stale).chain());
    }
}

/// Something that a button or a shortcut asks for.
#[derive(Clone, Debug)]
enum Request {
    Take(Tool),
    Ask(&'static Operation),
    Play(Id),
    Geometry(geometry::Choice),
    Undo,
    Redo,
    Delete,
    /// Closes whatever was opened last.
    Back,
    ToggleMenu,
    ToggleViews,
    /// Opens the card of this view, or closes it if it is open.
    OpenView(usize),
    ToggleObjects,
    ToggleDiscovery,
    ToggleSearch,
    ToggleCommands,
    ShowGallery,
    Save,
    SaveAs,
    SavePicture,
    Leave(Intent),
}

impl Request {
    /// Whether it takes the figure as it stands, so that animations must stop first.
    fn needs_stillness(&self) -> bool {
        matches!(
            self,
            Self::Undo | Self::Redo | Self::Save | Self::SaveAs | Self::ShowGallery | Self::Leave(_)
        )
    }
}

#[derive(Resource, Default)]
struct Panels {
    shows_gallery: bool,
    shows_menu: bool,
    views: view_card::ViewCard,
    gallery: gallery::Gallery,
    commands: command_bar::CommandBar,
    objects: object_list::ObjectList,
    discovery: discovery::Discovery,
    selection: selection::SelectionCard,
    search: search::Search,

    sliders: sliders::Sliders,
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
        let (requests, is_paper_pressed) = shortcuts::take(world, &egui, &panels);
        panels.shows_menu &= !is_paper_pressed;
        panels.views.is_open &= !is_paper_pressed;
        panels.search.is_open &= !is_paper_pressed;
        let mut surface = Surface { egui: &egui, world, theme, requests };
        panels.act(&mut surface);
        panels.draw(&mut surface);
        panels.act(&mut surface);
    });
}

impl Panels {
    fn draw(&mut self, surface: &mut Surface<'_>) {
        let mut previews = Vec::new();
        if self.shows_gallery {
            self.gallery.show(surface);
        } else {
            let top = toolbar::heading(surface, self.discovery.freedoms(surface.objects()));
            let bar = toolbar::show(surface, self);
            let mut floor = bar.top();
            let pixels = |points: f32| (points * surface.egui.pixels_per_point()).max(0.0) as u32;
            let margins = Margins {
                top: pixels(top),
                bottom: pixels(surface.egui.content_rect().bottom() - floor + 4.0),
            };
            *surface.world.resource_mut() = margins;
            if self.views.is_open {
                self.views.show(surface, bar);
            } else if self.shows_menu {
                menu::show(surface, bar);
            } else if self.search.is_open {
                self.search.show(surface, floor);
            } else {
                floor = self.commands.show(surface, floor);
                floor = asking::show(surface, floor);
                floor = toolbar::guidance(surface, floor);
            }
            let free = self.objects.show(surface, surface.egui.content_rect().with_max_y(floor));
            let (free, lit, shapes) = self.discovery.show(surface, free);
            if surface.bench().lit != lit {
                surface.bench_mut().lit = lit;
                surface.egui.request_repaint();
            }
            previews = shapes;
            view_tabs::show(surface, free.right());
            self.sliders.show(surface, free.with_min_y(top));
            if !self.shows_menu
                && !self.search.is_open
                && !self.views.is_open
                && !surface.world.resource::<Interlude>().is_counterexample()
            {
                previews.extend(self.selection.show(surface, free, &mut self.commands));
            }
        }
        if surface.bench().previews != previews {
            surface.bench_mut().previews = previews;
            surface.egui.request_repaint();
        }
        self.sliders.let_go_if_lifted(surface);
        self.shows_gallery &= !self.session.show(surface);
    }

    fn act(&mut self, surface: &mut Surface<'_>) {
        for request in std::mem::take(&mut surface.requests) {
            surface.egui.request_repaint();
            surface.bench_mut().notice = None;
            surface.world.resource_mut::<Interlude>().end();
            let was_menu_open = std::mem::take(&mut self.shows_menu);
            let were_views_open = self.views.close();
            let was_search_open = self.search.is_open && !matches!(request, Request::ToggleObjects);
            self.search.is_open &= !was_search_open;
            if request.needs_stillness() {
                surface.with_player(Player::stop_all);
            }
            match request {
                Request::Take(tool) => surface.bench_mut().take_up(tool),
                Request::Ask(operation) => surface.with_bench(|bench, board| bench.ask_for(board, operation)),
                Request::Play(id) => surface.with_player(|player, board| player.toggle(board, id)),
                Request::Geometry(choice) => geometry::choose(surface, choice),
                Request::ToggleSearch if was_search_open || self.shows_gallery => {}
                Request::ToggleSearch => self.search.open(),
                Request::Undo => _ = surface.board().undo(),
                Request::Redo => _ = surface.board().redo(),
                Request::Delete => selection::delete(surface),
                Request::Back if was_menu_open || was_search_open || were_views_open => {}
                Request::Back if self.shows_gallery => self.shows_gallery = false,
                Request::Back if self.commands.is_open() => self.commands.toggle(),
                Request::Back
                    if surface.bench().chosen.is_empty() && surface.bench().tool() == Tool::Move =>
                {
                    (self.objects.is_open, self.discovery.is_open) = (false, false)
                }
                Request::Back
                    if surface.bench().chosen.is_empty()
                        || matches!(surface.bench().tool(), Tool::Ask(_)) =>
                {
                    surface.bench_mut().take_up(Tool::Move)
                }
                Request::Back => surface.bench_mut().chosen.clear(),
                Request::ToggleMenu => self.shows_menu = !was_menu_open,
                Request::ToggleViews => self.views.is_open = !were_views_open,
                Request::OpenView(view) => {
                    self.views.is_open = !were_views_open || view != surface.workplace();
                    surface.board().work_in(view);
                }
                Request::ToggleObjects => {
                    (self.objects.is_open, self.discovery.is_open) = (!self.objects.is_open, false)
                }
                Request::ToggleDiscovery => {
                    (self.discovery.is_open, self.objects.is_open) = (!self.discovery.is_open, false)
                }
                Request::ToggleCommands if self.shows_gallery => {}
                Request::ToggleCommands => self.commands.toggle(),
                Request::ShowGallery => self.shows_gallery = true,
                Request::Save => self.session.save(surface),
                Request::SaveAs => self.session.save_as(),
                Request::SavePicture => self.session.save_picture(),
                Request::Leave(intent) => self.session.leave(surface, intent),
            }
        }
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
        || world.resource::<Trails>().are_fading()
        || world.resource::<Interlude>().is_moving()
        || world.resource::<Hands>().are_waiting();
    if is_moving || Display::is_stale(world) {
        world.write_message(RequestRedraw);
    }
}
