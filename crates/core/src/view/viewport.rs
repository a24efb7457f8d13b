//! The pan and zoom between world coordinates and pixels.

use bevy_ecs::prelude::Resource;
use glam::{DMat2, DVec2, UVec2};
use poncelet_math::PrincipalForm;
use poncelet_ops::SampleRegion;

use crate::board::Window;

/// World y runs up, and pixel y runs down.
const FLIP_Y: DVec2 = DVec2::new(1.0, -1.0);

/// The surface that is drawn on.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    /// The size in physical pixels.
    pub size: UVec2,
    /// Physical pixels per logical pixel. The sizes of strokes, dots and text are multiplied by it.
    pub density: f64,
}

impl Canvas {
    /// Returns the canvas of an exported image. Beyond full HD, strokes and text grow with its size.
    pub fn for_image(size: UVec2) -> Self {
        Self { size, density: (size.as_dvec2() / Self::default().size.as_dvec2()).min_element().max(1.0) }
    }
}

impl Default for Canvas {
    fn default() -> Self {
        Self { size: UVec2::new(1920, 1080), density: 1.0 }
    }
}

/// The map between world coordinates and pixels, whose y runs down from the top left corner.
#[derive(Clone, Copy, Debug)]
pub struct Viewport {
    /// The part of the world that is sure to be visible.
    pub window: Window,
    /// The world position in the middle of the screen.
    pub centre: DVec2,
    /// Pixels per world unit.
    pub scale: f64,
    /// The size of the screen in pixels.
    pub size: DVec2,
}

impl Viewport {
    /// Centres a window on a canvas, as large as fits.
    pub fn new(window: Window, canvas: Canvas) -> Self {
        let [min, max] = window.corners();
        let size = canvas.size.max(UVec2::ONE).as_dvec2();
        Self { window, centre: min.midpoint(max), scale: (size / (max - min)).min_element(), size }
    }

    /// Converts a world position to a pixel.
    pub fn to_pixel(&self, position: DVec2) -> DVec2 {
        self.size / 2.0 + self.vector_to_pixels(position - self.centre)
    }

    /// Converts a displacement in the world to one in pixels.
    pub fn vector_to_pixels(&self, vector: DVec2) -> DVec2 {
        vector * FLIP_Y * self.scale
    }

    /// Converts a pixel to a world position.
    pub fn to_world(&self, pixel: DVec2) -> DVec2 {
        self.centre + (pixel - self.size / 2.0) * FLIP_Y / self.scale
    }

    /// Returns the visible region, for sampling a curve to a tenth of a pixel.
    pub fn sample_region(&self) -> SampleRegion {
        SampleRegion {
            centre: self.centre,
            radius: (self.size.length() / 2.0 + 20.0) / self.scale,
            tolerance: 0.1 / self.scale,
            projection: None,
        }
    }

    /// Converts a conic to pixels, about an origin within `margin` of the screen, and scales its
    /// coefficients to suit single precision. All cancellation happens here, in double precision.
    pub fn conic_to_pixels(&self, shape: &PrincipalForm, margin: f64) -> PrincipalForm {
        let half_size = half_extents(shape.axes, self.size / 2.0 + margin);
        let recentred = shape.with_origin_near(self.centre, half_size / self.scale);
        let in_pixels = PrincipalForm {
            origin: self.to_pixel(recentred.origin),
            axes: DMat2::from_diagonal(FLIP_Y) * recentred.axes,
            quadratic: recentred.quadratic / (self.scale * self.scale),
            linear: recentred.linear / self.scale,
            constant: recentred.constant,
        };
        let magnitude = in_pixels.quadratic.abs().max(in_pixels.linear.abs() / half_size).max_element();
        in_pixels.scaled(magnitude.max(f64::MIN_POSITIVE).recip())
    }

    /// Returns the window in which what is now at pixel `from` is at pixel `to`, magnified by `zoom`.
    /// At the limits of zooming it only pans.
    pub fn panned_and_zoomed(&self, from: DVec2, to: DVec2, zoom: f64) -> Window {
        let (grabbed, target) = (self.to_world(from), self.to_world(to));
        let with_zoom = |zoom: f64| {
            let [min, max] = self.window.corners().map(|corner| grabbed + (corner - target) / zoom);
            Window::new(min, max)
        };
        with_zoom(zoom).or_else(|| with_zoom(1.0)).unwrap_or(self.window)
    }
}

/// Returns the half extents of the box along `axes` that encloses an axis-aligned box of `half_size`.
pub(super) fn half_extents(axes: DMat2, half_size: DVec2) -> DVec2 {
    DVec2::new(axes.x_axis.abs().dot(half_size), axes.y_axis.abs().dot(half_size))
}
