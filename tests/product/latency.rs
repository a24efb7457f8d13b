//! A finger's move is in the picture of the very frame that receives it.

use std::sync::mpsc::{Receiver, channel};

use bevy::camera::RenderTarget;
use bevy::input::touch::TouchPhase::{Moved, Started};
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};

use crate::touch_screen::TouchScreen;
use crate::{SIZE, pixel};

/// Makes the board's camera render to an image, since there is no window, and returns that image.
fn render_to_image(screen: &mut TouchScreen) -> Handle<Image> {
    let world = screen.app.world_mut();
    let size = SIZE.as_uvec2();
    let image = Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
    let target = world.resource_mut::<Assets<Image>>().add(image);
    *world.query::<&mut RenderTarget>().single_mut(world).unwrap() = target.clone().into();
    screen.run_frames();
    target
}

/// Requests a screenshot of the next frame. It arrives some frames later.
fn request_screenshot(screen: &mut TouchScreen, target: &Handle<Image>) -> Receiver<Image> {
    let (sender, receiver) = channel();
    let mut request = screen.app.world_mut().spawn(Screenshot::image(target.clone()));
    request.observe(move |taken: On<ScreenshotCaptured>| _ = sender.send(taken.image.clone()));
    receiver
}

fn await_screenshot(screen: &mut TouchScreen, request: &Receiver<Image>) -> Image {
    let mut frames = (0..2000).map(|_| screen.run_frames()).map(|()| request.try_recv());
    frames.find_map(Result::ok).expect("the picture never came")
}

#[test]
fn a_move_shows_in_the_frame_that_receives_it() {
    // A large figure is drawn by patching.
    for point_count in [0, 600] {
        let other_points = String::from_iter((0..point_count).map(|k| format!("P{k} = (-12, {k} / 100);")));
        let mut screen = TouchScreen::with_script(&(other_points + "A = (0, 0); SetColor(A, \"#ff0000\")"));
        let target = render_to_image(&mut screen);
        screen.touch(0, Started, pixel([0.0, 0.0]));
        let warm_up = request_screenshot(&mut screen, &target);
        await_screenshot(&mut screen, &warm_up);

        let positions = [[2.0, 1.0], [4.0, 3.0], [6.0, -2.0]];
        for (current, position) in positions.into_iter().enumerate() {
            let request = request_screenshot(&mut screen, &target);
            screen.touch(0, Moved, pixel(position));
            let picture = await_screenshot(&mut screen, &request);
            let is_red = positions.map(pixel).map(|pixel| {
                let color = picture.get_color_at(pixel.x as u32, pixel.y as u32).unwrap().to_srgba();
                color.red > 0.7 && color.green < 0.3
            });
            assert_eq!(is_red, std::array::from_fn(|k| k == current), "among {point_count} other points");
        }
    }
}
