//! Wakes the sleeping app after a delay, by shortening the wait of winit's event loop.
//!
//! The event loop reads [`WinitSettings`] between frames. So the wait is shortened at the end of a frame and
//! restored at the start of the next one, and the systems of a host app only ever see their own settings.

use std::time::Duration;

use bevy::prelude::{ResMut, Resource};
use bevy::winit::{UpdateMode, WinitSettings};

/// The longest time that the app may sleep after this frame.
#[derive(Resource, Default)]
pub(crate) struct WakeTimer {
    delay: Option<Duration>,
    /// The app's own settings, while they are overridden.
    original: Option<WinitSettings>,
}

impl WakeTimer {
    /// Asks for another frame within a delay. A request holds for one frame, so repeat it while it is needed.
    /// Use a constant delay: winit draws an extra frame whenever the wait changes.
    pub fn wake_within(&mut self, delay: Duration) {
        self.delay = Some(self.delay.map_or(delay, |earlier| earlier.min(delay)));
    }
}

/// The system that ends a frame by applying the shortest delay that was asked for.
pub(crate) fn shorten_wait(mut timer: ResMut<WakeTimer>, settings: Option<ResMut<WinitSettings>>) {
    let Some((delay, mut settings)) = timer.delay.take().zip(settings) else { return };
    timer.original = Some(settings.clone());
    let WinitSettings { focused_mode, unfocused_mode } = &mut *settings;
    for mode in [focused_mode, unfocused_mode] {
        if let UpdateMode::Reactive { wait, .. } = mode {
            *wait = delay.min(*wait);
        }
    }
}

/// The system that starts a frame by undoing [`shorten_wait`].
pub(crate) fn restore_wait(mut timer: ResMut<WakeTimer>, settings: Option<ResMut<WinitSettings>>) {
    if let Some((original, mut settings)) = timer.original.take().zip(settings) {
        *settings = original;
    }
}

#[cfg(test)]
mod tests {
    use bevy::prelude::{App, First, Last};

    use super::*;

    #[test]
    fn the_shortest_delay_limits_one_wait_and_never_lengthens_it() {
        let modes = |seconds| [UpdateMode::reactive(Duration::from_secs(seconds)), UpdateMode::Continuous];
        let [focused_mode, unfocused_mode] = modes(60);
        let mut app = App::new();
        app.insert_resource(WinitSettings { focused_mode, unfocused_mode })
            .init_resource::<WakeTimer>()
            .add_systems(First, restore_wait)
            .add_systems(Last, shorten_wait);
        for (delays, wait) in [(&[5, 2, 9][..], 2), (&[7], 7), (&[], 60), (&[100], 60)] {
            for &seconds in delays {
                app.world_mut().resource_mut::<WakeTimer>().wake_within(Duration::from_secs(seconds));
            }
            app.update();
            let settings = app.world().resource::<WinitSettings>();
            assert_eq!([settings.focused_mode, settings.unfocused_mode], modes(wait), "{delays:?}");
        }
    }
}
