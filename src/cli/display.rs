//! Telling a missing display from any other panic at start-up.
//!
//! Bevy's `WinitPlugin` has no way to return an error: it panics if it cannot open a display. Nor can the
//! display be tried beforehand, since winit lets a process build only one event loop.

use std::any::Any;
use std::panic;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

/// Parts of the panic messages that mean that no display can be opened. The first is Bevy's. The others come
/// from winit and its loader when the keyboard libraries, which a display needs, are not installed.
const NO_DISPLAY_MESSAGES: [&str; 3] = ["Failed to build event loop", "libxkbcommon", "XKBNotFound"];

/// There is no display, or a library that is needed to open one is missing.
#[derive(Debug, PartialEq)]
pub(super) struct NoDisplay;

/// Calls `connect`, and turns a panic over a missing display into an error without printing it. Any other
/// panic is printed and unwinds as usual.
pub(super) fn catch_missing_display(connect: impl FnOnce()) -> Result<(), NoDisplay> {
    let usual_hook = Arc::new(panic::take_hook());
    let forward = Arc::clone(&usual_hook);
    panic::set_hook(Box::new(move |info| {
        if !is_missing_display(info.payload()) {
            forward(info);
        }
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(connect));
    panic::set_hook(Box::new(move |info| usual_hook(info)));
    match outcome {
        Ok(()) => Ok(()),
        Err(payload) if is_missing_display(&*payload) => Err(NoDisplay),
        Err(payload) => panic::resume_unwind(payload),
    }
}

fn is_missing_display(payload: &(dyn Any + Send)) -> bool {
    let message =
        payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    message.is_some_and(|message| NO_DISPLAY_MESSAGES.iter().any(|part| message.contains(part)))
}

#[test]
fn only_a_missing_display_is_caught_and_any_other_panic_shows_as_itself() {
    use std::sync::Mutex;

    // The hook is global, so the panics of other tests are passed on.
    static PRINTED: Mutex<Vec<String>> = Mutex::new(Vec::new());
    let this_thread = std::thread::current().id();
    let usual_hook = Arc::new(panic::take_hook());
    let forward = Arc::clone(&usual_hook);
    panic::set_hook(Box::new(move |info| {
        if std::thread::current().id() == this_thread {
            PRINTED.lock().unwrap().push(info.payload_as_str().unwrap_or("no text").into());
        } else {
            forward(info);
        }
    }));
    let success = catch_missing_display(|| {});
    let no_server =
        catch_missing_display(|| panic!("Failed to build event loop: {:?}", std::env::VarError::NotPresent));
    let no_library = catch_missing_display(|| panic!("Library libxkbcommon-x11.so could not be loaded."));
    let bug = panic::catch_unwind(|| catch_missing_display(|| panic!("a bug in a plugin")));
    let not_text = panic::catch_unwind(|| catch_missing_display(|| panic::panic_any(7)));
    let afterwards = panic::catch_unwind(|| panic!("Failed to build event loop, later"));
    panic::set_hook(Box::new(move |info| usual_hook(info)));

    assert_eq!([success, no_server, no_library], [Ok(()), Err(NoDisplay), Err(NoDisplay)]);
    assert_eq!(bug.unwrap_err().downcast_ref(), Some(&"a bug in a plugin"));
    assert_eq!(not_text.unwrap_err().downcast_ref(), Some(&7));
    assert!(afterwards.is_err());
    assert_eq!(
        *PRINTED.lock().unwrap(),
        ["a bug in a plugin", "no text", "Failed to build event loop, later"]
    );
}
