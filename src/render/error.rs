//! The ways in which the GPU can fail.

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

/// Why nothing can be drawn. Each message completes the sentence "Poncelet needs a usable GPU, and …".
#[derive(Debug, thiserror::Error)]
pub(crate) enum GpuError {
    /// The machine has no GPU, or no driver for it.
    #[error("none was found")]
    NoAdapter,
    /// A GPU was found, but could not be opened with the limits that are needed.
    #[error(transparent)]
    NoDevice(#[from] wgpu::RequestDeviceError),
    /// The board is part of a Bevy app that has no renderer.
    #[error("this app draws without one")]
    NoRenderer,
    /// Waiting for a picture, or reading it back, has failed.
    #[error("this one did not finish drawing")]
    DrawFailed,
    /// The window's renderer has failed, and ended the app.
    #[error("this one stopped drawing")]
    RendererStopped,
}

impl From<GpuError> for Error {
    fn from(error: GpuError) -> Self {
        Self::new(
            ErrorKind::Graphics,
            tr!("Poncelet needs a usable GPU, and {cause}", cause = tr(error)),
            "install a Vulkan, OpenGL, Metal or DirectX 12 driver (on Debian or Ubuntu: `sudo apt install libvulkan1 mesa-vulkan-drivers`, which can also draw without a GPU)",
        )
    }
}

#[test]
fn a_gpu_error_becomes_a_graphics_error_that_says_what_to_install() {
    for (error, cause) in [
        (GpuError::NoAdapter, "none was found"),
        (GpuError::NoRenderer, "this app draws without one"),
        (GpuError::DrawFailed, "this one did not finish drawing"),
        (GpuError::RendererStopped, "this one stopped drawing"),
    ] {
        let error = Error::from(error);
        assert_eq!(error.kind(), ErrorKind::Graphics);
        assert!(error.to_string().starts_with(&format!("Poncelet needs a usable GPU, and {cause}; install")));
    }
}
