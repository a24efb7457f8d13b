//! Copy and paste; and what the keys do in place of a hand.

use glam::DVec2;
use poncelet_core::board::ClipboardContent;
use poncelet_core::solve::Grab;

use crate::input::Tool;
use crate::ui::UiContext;

/// In pixels: how far an arrow key moves the selection or the paper, and a copy lies from its original.
const NUDGE: f64 = 10.0;
const PAN: f64 = 60.0;
const ASIDE: f64 = 40.0;

pub(crate) fn copy(surface: &mut UiContext<'_>) {
    let clipping = ClipboardContent::of(surface.objects(), &surface.bench().chosen);
    let mut bench = surface.bench_mut();
    if !clipping.is_empty() {
        bench.habits.clipping = clipping;
        bench.take_up(Tool::Move);
        bench.notice = Some("Copied. To paste, press and hold, or right-click, where it should go.".into());
    }
}

pub(crate) fn paste(surface: &mut UiContext<'_>, place: Option<DVec2>) {
    let (chart, density) = (surface.chart(), surface.canvas().density);
    surface.with_bench(|bench, board| {
        let clipping = &mut bench.habits.clipping;
        let beside =
            || Some(clipping.latest + DVec2::new(ASIDE, -ASIDE) * density / chart?.scale_at(clipping.latest));
        clipping.latest = place.or_else(beside).filter(|place| place.is_finite()).unwrap_or(clipping.latest);
        let outcome = clipping.paste(board, clipping.latest - clipping.middle);
        bench.take_up(Tool::Move);
        bench.notice = outcome.map(|copies| bench.chosen = copies).err().map(|refusal| refusal.to_string());
    });
}

pub(crate) fn select_all(surface: &mut UiContext<'_>) {
    let all =
        surface.objects().listed().filter(|(_, own)| !own.style().is_hidden).map(|(_, own)| own.id).collect();
    surface.bench_mut().take_up(Tool::Move);
    surface.bench_mut().chosen = all;
}

/// Drags the object that was chosen last; with none, pans.
pub(crate) fn nudge(surface: &mut UiContext<'_>, way: DVec2) -> Option<()> {
    let (chart, density) = (surface.chart()?, surface.canvas().density);
    let Some(object) = surface.bench().chosen.last().and_then(|&id| surface.objects().get(id)) else {
        return look(surface, way * -PAN * density, 1.0);
    };
    let landmark = object.value().landmark().filter(|_| Grab::suits(object))?;
    // The landmark of a circle is its centre, and it is held at its rim.
    let (id, from) = (
        object.id,
        object.value().nearest(landmark + DVec2::X / chart.scale_at(landmark)).unwrap_or(landmark),
    );
    let to = chart.place(chart.pixel_of_place(from)? + way * NUDGE * density)?;
    let mut board = surface.board();
    let mut grab = Grab::new(&mut board, id, Some(from));
    grab.move_to(&mut board, to);
    grab.release(&mut board);
    Some(())
}

/// Shifts the paper by some pixels, and magnifies it about its middle.
pub(crate) fn look(surface: &mut UiContext<'_>, shift: DVec2, zoom: f64) -> Option<()> {
    let (chart, view) = (surface.chart()?, surface.workplace());
    let middle = chart.viewport.size / 2.0;
    surface.board().look(view, |view| chart.pan(view, middle, [middle, middle + shift], zoom));
    Some(())
}
