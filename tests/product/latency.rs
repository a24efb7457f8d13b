//! A finger's move is in the picture of the very frame that receives it.

use std::sync::mpsc::{Receiver, channel};

use bevy::camera::RenderTarget;
use bevy::input::touch::TouchPhase::{Moved, Started};
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};

use crate::touch_screen::TouchScreen;
use crate::{SIZE, pixel};

/// Has the board's camera draw to an image, since there is no window to draw to.
fn film(screen: &mut TouchScreen) -> Handle<Image> {
    let (world, size) = (screen.app.world_mut(), SIZE.as_uvec2());
    let image = Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
    let film = world.resource_mut::<Assets<Image>>().add(image);
    *world.query::<&mut RenderTarget>().single_mut(world).unwrap() = film.clone().into();
    screen.rest();
    film
}

/// Of the next frame. It arrives some frames later.
fn order_picture(screen: &mut TouchScreen, film: &Handle<Image>) -> Receiver<Image> {
    let (sender, receiver) = channel();
    let mut order = screen.app.world_mut().spawn(Screenshot::image(film.clone()));
    order.observe(move |taken: On<ScreenshotCaptured>| _ = sender.send(taken.image.clone()));
    receiver
}

fn await_picture(screen: &mut TouchScreen, order: &Receiver<Image>) -> Image {
    let mut frames = (0..2000).map(|_| screen.rest()).map(|()| order.try_recv());
    frames.find_map(Result::ok).expect("the picture never came")
}

#[test]
fn a_move_shows_in_the_frame_that_receives_it() {
    // A large figure is drawn by patching.
    for bystanders in [0, 600] {
        let crowd = String::from_iter((0..bystanders).map(|k| format!("P{k} = (-12, {k} / 100);")));
        let mut screen = TouchScreen::showing(&(crowd + "A = (0, 0); SetColor(A, \"#ff0000\")"));
        let film = film(&mut screen);
        screen.touch(0, Started, pixel([0.0, 0.0]));
        let warming = order_picture(&mut screen, &film);
        await_picture(&mut screen, &warming);

        let places = [[2.0, 1.0], [4.0, 3.0], [6.0, -2.0]];
        for (now, place) in places.into_iter().enumerate() {
            let order = order_picture(&mut screen, &film);
            screen.touch(0, Moved, pixel(place));
            let picture = await_picture(&mut screen, &order);
            let is_red = places.map(pixel).map(|pixel| {
                let color = picture.get_color_at(pixel.x as u32, pixel.y as u32).unwrap().to_srgba();
                color.red > 0.7 && color.green < 0.3
            });
            assert_eq!(is_red, std::array::from_fn(|k| k == now), "among {bystanders}");
        }
    }
}
