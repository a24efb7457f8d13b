//! Writing a figure's story as a GIF, or as an MP4 through ffmpeg.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use glam::UVec2;
use image::{RgbaImage, imageops};
use poncelet_core::animation::{Playback, PlaybackMode};
use poncelet_core::board::Board;
use poncelet_core::command::print::narration;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::{Canvas, Margins, Pane, Scene, StoryOverlay, Theme, panes};

use super::format::Format;
use super::palette;
use crate::{encoding, files};

/// How long the last picture stays after the story has ended, in seconds.
const FINAL_HOLD_SECONDS: f64 = 1.0;
const MAX_SECONDS: f64 = 1800.0;
/// The limit on the width and the height, in pixels.
const MAX_FILM_SIDE: u32 = 4096;

/// The settings for exporting a figure as a video.
pub struct Film {
    /// [`Format::Gif`] or [`Format::Mp4`].
    pub format: Format,
    pub canvas: Canvas,
    pub theme: Theme,
}

/// Takes frames one at a time, and gives the bytes of a video file.
trait VideoEncoder {
    fn add_frame(&mut self, frame: RgbaImage) -> Result<(), Error>;
    fn finish(self: Box<Self>) -> Result<Vec<u8>, Error>;
}

impl Film {
    /// Plays the figure's story, or else its construction, and writes it to `path`. `render` draws one frame.
    /// `on_progress` is told the fraction that is done, and returns whether to go on.
    pub fn write(
        &self,
        board: &mut Board<'_>,
        path: &Path,
        render: &mut dyn FnMut(&[Scene<'_>]) -> Result<RgbaImage, Error>,
        on_progress: &mut dyn FnMut(f32) -> bool,
    ) -> Result<(), Error> {
        let steps = narration::story(board.evaluated());
        let mut playback = Playback::new(board, steps, PlaybackMode::Playing).ok_or_else(|| {
            Error::new(
                ErrorKind::Unsupported,
                "the figure is blank, so it has no story",
                "draw something first",
            )
        })?;
        if playback.duration() > MAX_SECONDS || self.canvas.size.max_element() > MAX_FILM_SIDE {
            let cause = tr!(
                "a film has at most {minutes} minutes, and {side} pixels a side",
                minutes = MAX_SECONDS / 60.0,
                side = MAX_FILM_SIDE
            );
            return Err(Error::new(
                ErrorKind::LimitExceeded,
                cause,
                "shorten the story, or make the film smaller",
            ));
        }
        // Video wants an even number of pixels each way.
        let size = (self.canvas.size / 2).max(UVec2::splat(8)) * 2;
        let (rate, mut encoder): (f64, Box<dyn VideoEncoder>) = match self.format {
            Format::Gif => (Gif::FRAMES_PER_SECOND, Box::new(Gif::new(size)?)),
            _ => (Mp4::FRAMES_PER_SECOND, Box::new(Mp4::new(size)?)),
        };
        let count = ((playback.duration() + FINAL_HOLD_SECONDS) * rate) as usize;
        for frame in 0..count {
            if !on_progress(frame as f32 / count as f32) {
                return Err(Error::new(
                    ErrorKind::Interrupted,
                    "the film was stopped",
                    "nothing has been written",
                ));
            }
            let subtitle =
                StoryOverlay { subtitle: Some(tr(&playback.step().caption)), ..StoryOverlay::default() };
            encoder.add_frame(render(&self.scenes(board, size, &playback.staging(), &subtitle))?)?;
            playback.advance(board, rate.recip());
        }
        files::write(path, &encoder.finish()?)
    }

    /// Returns the scenes of one frame: each view, and the strip for the subtitle below them.
    fn scenes<'a>(
        &self,
        board: &'a Board<'_>,
        size: UVec2,
        staging: &'a StoryOverlay,
        subtitle: &'a StoryOverlay,
    ) -> Vec<Scene<'a>> {
        let objects = board.objects();
        let canvas = Canvas { size, ..self.canvas };
        let first = Scene::new(objects, canvas, self.theme);
        let subtitle_top = (f64::from(size.y) * (1.0 - StoryOverlay::SUBTITLE_HEIGHT_FRACTION)) as u32;
        let panes = panes(
            objects.views(),
            canvas,
            Margins { frame: Some([UVec2::ZERO, size.with_y(subtitle_top)]), ..Margins::default() },
        );
        let strip = Pane {
            corner: UVec2::Y * subtitle_top,
            ..Pane::whole(Canvas { size: size - UVec2::Y * subtitle_top, ..canvas })
        };
        let views = objects.views().all.iter().zip(panes).map(|(view, pane)| Scene {
            view,
            pane,
            story: staging,
            ..first
        });
        views.chain([Scene { pane: strip, story: subtitle, ..first }]).collect()
    }
}

/// A GIF encoder. Each frame holds only the pixels that have changed, and lasts until the next change.
struct Gif {
    encoder: gif::Encoder<Vec<u8>>,
    /// The whole picture as of the last frame.
    previous: Option<RgbaImage>,
    /// The last frame that changed something. It is written once its duration is known.
    pending: Option<gif::Frame<'static>>,
}

fn encoding_error(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Unsupported, tr!("cannot be encoded: {cause}", cause), "try another format")
}

impl Gif {
    const FRAMES_PER_SECOND: f64 = 20.0;
    /// The duration of one frame, in hundredths of a second.
    const DELAY: u16 = 5;

    fn new(size: UVec2) -> Result<Self, Error> {
        let mut encoder =
            gif::Encoder::new(Vec::new(), size.x as u16, size.y as u16, &[]).map_err(encoding_error)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(encoding_error)?;
        Ok(Self { encoder, previous: None, pending: None })
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.pending.take().map_or(Ok(()), |frame| self.encoder.write_frame(&frame)).map_err(encoding_error)
    }
}

impl VideoEncoder for Gif {
    fn add_frame(&mut self, frame: RgbaImage) -> Result<(), Error> {
        let mut changes = frame.clone();
        let mut bounds = None;
        for (x, y, pixel) in changes.enumerate_pixels_mut() {
            if self.previous.as_ref().is_some_and(|previous| previous[(x, y)] == *pixel) {
                pixel.0 = [0; 4];
            } else {
                let at = UVec2::new(x, y);
                bounds = Some(bounds.map_or([at; 2], |[min, max]: [UVec2; 2]| [min.min(at), max.max(at)]));
            }
        }
        self.previous = Some(frame);
        let Some([min, max]) = bounds else {
            if let Some(frame) = &mut self.pending {
                frame.delay = frame.delay.saturating_add(Self::DELAY);
            }
            return Ok(());
        };
        self.flush()?;
        let size = max - min + 1;
        let part = imageops::crop_imm(&changes, min.x, min.y, size.x, size.y).to_image();
        let (palette, indices) = palette::quantise(&part);
        let frame = gif::Frame::from_palette_pixels(
            size.x as u16,
            size.y as u16,
            indices,
            palette,
            Some(palette::TRANSPARENT),
        );
        self.pending = Some(gif::Frame {
            left: min.x as u16,
            top: min.y as u16,
            delay: Self::DELAY,
            dispose: gif::DisposalMethod::Keep,
            ..frame
        });
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<u8>, Error> {
        self.flush()?;
        self.encoder.into_inner().map_err(encoding_error)
    }
}

/// An MP4 encoder, which pipes raw frames to ffmpeg.
struct Mp4 {
    ffmpeg: std::process::Child,
    /// The folder that ffmpeg writes in, so that it never sees a name that the user chose.
    folder: tempfile::TempDir,
}

impl Mp4 {
    const FRAMES_PER_SECOND: f64 = 30.0;

    fn new(size: UVec2) -> Result<Self, Error> {
        let folder = tempfile::tempdir().map_err(encoding_error)?;
        let log = std::fs::File::create(folder.path().join("log")).map_err(encoding_error)?;
        let input = format!(
            "-v error -f rawvideo -pix_fmt rgba -s {}x{} -r {} -i -",
            size.x,
            size.y,
            Self::FRAMES_PER_SECOND
        );
        let output = "-pix_fmt yuv420p -movflags +faststart film.mp4";
        let mut command = Command::new("ffmpeg");
        command.args(input.split(' ').chain(output.split(' '))).current_dir(folder.path());
        let ffmpeg =
            command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(log).spawn().map_err(|_| {
                Error::new(
                    ErrorKind::Unsupported,
                    "MP4 is written by the program ffmpeg, which was not found",
                    "install ffmpeg, or export a GIF",
                )
            })?;
        Ok(Self { ffmpeg, folder })
    }

    /// Waits for ffmpeg to end, and returns an error that quotes its log.
    fn failure(&mut self) -> Error {
        self.ffmpeg.wait().ok();
        let log = encoding::read_text(&self.folder.path().join("log")).unwrap_or_default();
        Error::new(
            ErrorKind::Io(io::ErrorKind::Other),
            tr!("ffmpeg has failed: {log}", log = log.trim()),
            "export a GIF instead",
        )
    }
}

impl VideoEncoder for Mp4 {
    fn add_frame(&mut self, frame: RgbaImage) -> Result<(), Error> {
        let is_written = self.ffmpeg.stdin.as_mut().is_some_and(|input| input.write_all(&frame).is_ok());
        if is_written { Ok(()) } else { Err(self.failure()) }
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<u8>, Error> {
        match self.ffmpeg.wait() {
            Ok(status) if status.success() => files::read(&self.folder.path().join("film.mp4")),
            _ => Err(self.failure()),
        }
    }
}

impl Drop for Mp4 {
    fn drop(&mut self) {
        self.ffmpeg.kill().and_then(|()| self.ffmpeg.wait()).ok();
    }
}
