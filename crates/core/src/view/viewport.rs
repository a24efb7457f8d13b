//! Where a flat picture lies on the screen.

use bevy_ecs::prelude::Resource;
use glam::{DMat2, DVec2, UVec2};
use poncelet_math::Principal;
use poncelet_ops::SampleRegion;

use crate::board::Window;

/// The pixels that are drawn on.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    pub size: UVec2,
    /// How many of them one pixel of a stroke or a letter takes.
    pub density: f64,
}

impl Canvas {
    /// For a picture: beyond full HD, strokes and text grow with it.
    pub fn picture(size: UVec2) -> Self {
        Self { size, density: (size.as_dvec2() / Self::default().size.as_dvec2()).min_element().max(1.0) }
    }
}

impl Default for Canvas {
    fn default() -> Self {
        Self { size: UVec2::new(1920, 1080), density: 1.0 }
    }
}

/// The map between places on the paper and pixels, whose y runs down from the top left corner.
#[derive(Clone, Copy, Debug)]
pub struct Viewport {
    pub window: Window,
    pub centre: DVec2,
    /// Pixels for one unit.
    pub scale: f64,
    pub size: DVec2,
}

const FLIP: DVec2 = DVec2::new(1.0, -1.0);

impl Viewport {
    pub fn new(window: Window, canvas: Canvas) -> Self {
        let ([min, max], size) = (window.corners(), canvas.size.max(UVec2::ONE).as_dvec2());
        Self { window, centre: min.midpoint(max), scale: (size / (max - min)).min_element(), size }
    }

    pub fn pixel(&self, place: DVec2) -> DVec2 {
        self.size / 2.0 + self.shift(place - self.centre)
    }

    /// The pixels that a step on the paper spans.
    pub fn shift(&self, step: DVec2) -> DVec2 {
        step * FLIP * self.scale
    }

    pub fn place(&self, pixel: DVec2) -> DVec2 {
        self.centre + (pixel - self.size / 2.0) * FLIP / self.scale
    }

    /// What is seen, for a curve that must be true to a tenth of a pixel there.
    pub fn sight(&self) -> SampleRegion {
        SampleRegion {
            centre: self.centre,
            radius: (self.size.length() / 2.0 + 20.0) / self.scale,
            tolerance: 0.1 / self.scale,
            lens: None,
        }
    }

    /// A conic in pixels, about an origin on or near the screen, with coefficients of a size that
    /// single precision can hold. All that cancels has cancelled here, in double precision.
    pub fn conic(&self, shape: &Principal, margin: f64) -> Principal {
        let reach = half_extents(shape.axes, self.size / 2.0 + margin);
        let near = shape.near(self.centre, reach / self.scale);
        let in_pixels = Principal {
            origin: self.pixel(near.origin),
            axes: DMat2::from_diagonal(FLIP) * near.axes,
            square: near.square / (self.scale * self.scale),
            linear: near.linear / self.scale,
            constant: near.constant,
        };
        let size = in_pixels.square.abs().max(in_pixels.linear.abs() / reach).max_element();
        in_pixels.times(size.max(f64::MIN_POSITIVE).recip())
    }

    /// The window in which the place now at pixel `from` is at pixel `to`, magnified by `zoom`.
    /// At the limits of zooming it only pans.
    pub fn moved(&self, from: DVec2, to: DVec2, zoom: f64) -> Window {
        let (held, target) = (self.place(from), self.place(to));
        let with = |zoom: f64| {
            let [min, max] = self.window.corners().map(|corner| held + (corner - target) / zoom);
            Window::new(min, max)
        };
        with(zoom).or_else(|| with(1.0)).unwrap_or(self.window)
    }
}

/// Half the sides of the box along `axes` that holds an upright box with these half sides.
pub(super) fn half_extents(axes: DMat2, half: DVec2) -> DVec2 {
    DVec2::new(axes.x_axis.abs().dot(half), axes.y_axis.abs().dot(half))
}
