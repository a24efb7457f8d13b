//! A panel's way to the figure, the tools and the settings.

use bevy::prelude::{Mut, World};
use bevy_egui::egui;
use poncelet_core::animation::Player;
use poncelet_core::board::{Board, Id, Objects, View};
use poncelet_core::command::Error;
use poncelet_core::view::{Canvas, Chart, Display, Theme};
use poncelet_io::settings::home::{Home, Settings};

use super::{Preferences, Request};
use crate::input::{Bench, Tool};
use crate::render::{Gpu, GpuError};

/// What a panel draws with and acts on.
pub(crate) struct UiContext<'a> {
    pub egui: &'a egui::Context,
    pub world: &'a mut World,
    pub theme: Theme,
    pub requests: Vec<Request>,
}

impl UiContext<'_> {
    pub fn board(&mut self) -> Board<'_> {
        Board::new(self.world)
    }

    pub fn objects(&self) -> Objects<'_> {
        Objects::new(self.world)
    }

    pub fn bench(&self) -> &Bench {
        self.world.resource()
    }

    pub fn bench_mut(&mut self) -> Mut<'_, Bench> {
        self.world.resource_mut()
    }

    pub fn with_bench<T>(&mut self, act: impl FnOnce(&mut Bench, &mut Board<'_>) -> T) -> T {
        self.world.resource_scope(|world, mut bench: Mut<Bench>| act(&mut bench, &mut Board::new(world)))
    }

    pub fn with_player(&mut self, act: impl FnOnce(&mut Player, &mut Board<'_>)) {
        self.world.resource_scope(|world, mut player: Mut<Player>| act(&mut player, &mut Board::new(world)));
    }

    /// An object that was pressed in a panel is the operand being asked for, or else joins the selection.
    pub fn select(&mut self, id: Id) {
        self.egui.request_repaint();
        self.with_bench(|bench, board| match bench.tool() {
            Tool::Ask(_) => bench.answer_with(board, id),
            _ => bench.toggle(id, None),
        });
    }

    pub fn settings(&self) -> &Settings {
        &self.world.resource::<Preferences>().settings
    }

    pub fn change_settings(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.world.resource_mut::<Preferences>().settings);
        self.egui.request_repaint();
    }

    pub fn home(&self) -> Option<&Home> {
        self.world.resource::<Preferences>().home.as_ref()
    }

    pub fn gpu(&self) -> Result<Gpu, Error> {
        let gpu = self
            .world
            .get_resource()
            .zip(self.world.get_resource())
            .map(|(device, queue)| Gpu::of_bevy(device, queue));
        gpu.ok_or_else(|| GpuError::NoRenderer.into())
    }

    pub fn canvas(&self) -> Canvas {
        *self.world.resource()
    }

    /// The index of the view that a hand was last in.
    pub fn workplace(&self) -> usize {
        self.objects().workplace().unwrap_or(0)
    }

    pub fn view(&self) -> &View {
        &self.objects().views().all[self.workplace()]
    }

    /// None for a view that has only just been opened.
    pub fn chart(&self) -> Option<Chart> {
        Some(self.world.resource::<Display>().lists.get(self.workplace())?.chart(self.objects(), self.view()))
    }

    /// Tells the user if an edit was refused.
    pub fn report<T>(&mut self, outcome: Result<T, impl ToString>) {
        self.bench_mut().notice = outcome.err().map(|refusal| refusal.to_string());
    }
}
