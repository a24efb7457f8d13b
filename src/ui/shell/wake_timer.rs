//! Wakes the sleeping app after a while.

use std::time::{Duration, Instant};

use bevy::prelude::{Resource, World};
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};
use poncelet_io::jobs::Job;

/// When it rings next.
#[derive(Resource, Default)]
pub(crate) struct Alarm(Option<Instant>);

pub(crate) fn wake_within(world: &mut World, delay: Duration) {
    let (now, proxy) =
        (Instant::now(), world.get_resource::<EventLoopProxyWrapper>().map(|proxy| (**proxy).clone()));
    let mut alarm = world.resource_mut::<Alarm>();
    if let Some(proxy) = proxy.filter(|_| alarm.0.is_none_or(|due| due <= now || due > now + delay)) {
        alarm.0 = Some(now + delay);
        Job::start(move || {
            std::thread::sleep(delay);
            proxy.send_event(WinitUserEvent::WakeUp).ok();
        });
    }
}
