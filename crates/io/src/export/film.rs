//! A story as GIF, or as MP4 through ffmpeg.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use glam::UVec2;
use image::{RgbaImage, imageops};
use poncelet_core::animation::{Pace, Playback};
use poncelet_core::board::Board;
use poncelet_core::command::print::narration;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::{Canvas, Margins, Pane, Scene, Staging, Theme, panes};

use super::Format;
use crate::files;

/// In seconds: the last picture stays a little, and no film is longer.
const AFTERMATH: f64 = 1.0;
const LONGEST: f64 = 1800.0;
const LONGEST_SIDE: u32 = 4096;

pub struct Film {
    pub format: Format,
    pub canvas: Canvas,
    pub theme: Theme,
}

trait Reel {
    fn add(&mut self, frame: RgbaImage) -> Result<(), Error>;
    fn finish(self: Box<Self>) -> Result<Vec<u8>, Error>;
}

impl Film {
    /// Of the figure's story, or else of its construction. `report` is told the share that is done, and says whether to go on.
    pub fn write(
        &self,
        board: &mut Board<'_>,
        path: &Path,
        paint: &mut dyn FnMut(&[Scene<'_>]) -> Result<RgbaImage, Error>,
        report: &mut dyn FnMut(f32) -> bool,
    ) -> Result<(), Error> {
        let steps = narration::story(board.settled());
        let mut telling = Playback::new(board, steps, Pace::Playing).ok_or_else(|| {
            Error::new(
                ErrorKind::Unsupported,
                "the figure is blank, so it has no story",
                "draw something first",
            )
        })?;
        if telling.length() > LONGEST || self.canvas.size.max_element() > LONGEST_SIDE {
            let cause = tr!(
                "a film has at most {minutes} minutes, and {side} pixels a side",
                minutes = LONGEST / 60.0,
                side = LONGEST_SIDE
            );
            return Err(Error::new(
                ErrorKind::Unsupported,
                cause,
                "shorten the story, or make the film smaller",
            ));
        }
        // Video wants an even number of pixels each way.
        let size = (self.canvas.size / 2).max(UVec2::splat(8)) * 2;
        let (rate, mut reel): (f64, Box<dyn Reel>) = match self.format {
            Format::Gif => (Gif::RATE, Box::new(Gif::new(size)?)),
            _ => (Mp4::RATE, Box::new(Mp4::new(size)?)),
        };
        let count = ((telling.length() + AFTERMATH) * rate) as usize;
        for frame in 0..count {
            if !report(frame as f32 / count as f32) {
                return Err(Error::new(
                    ErrorKind::Unsupported,
                    "the film was stopped",
                    "nothing has been written",
                ));
            }
            let subtitle = Staging { subtitle: Some(tr(&telling.step().caption)), ..Staging::default() };
            reel.add(paint(&self.scenes(board, size, [&telling.staging(), &subtitle]))?)?;
            telling.advance(board, rate.recip());
        }
        files::write(path, &reel.finish()?)
    }

    fn scenes<'a>(
        &self,
        board: &'a Board<'_>,
        size: UVec2,
        [staging, subtitle]: [&'a Staging; 2],
    ) -> Vec<Scene<'a>> {
        let (objects, canvas) = (board.objects(), Canvas { size, ..self.canvas });
        let (first, floor) =
            (Scene::new(objects, canvas, self.theme), (f64::from(size.y) * (1.0 - Staging::STRIP)) as u32);
        let panes = panes(
            objects.views(),
            canvas,
            Margins { frame: Some([UVec2::ZERO, size.with_y(floor)]), ..Margins::default() },
        );
        let strip = Pane {
            corner: UVec2::Y * floor,
            ..Pane::whole(Canvas { size: size - UVec2::Y * floor, ..canvas })
        };
        let views =
            objects.views().all.iter().zip(panes).map(|(view, pane)| Scene { view, pane, staging, ..first });
        views.chain([Scene { pane: strip, staging: subtitle, ..first }]).collect()
    }
}

/// Each frame holds only what has changed, and lasts until the next change.
struct Gif {
    encoder: gif::Encoder<Vec<u8>>,
    shown: Option<RgbaImage>,
    waiting: Option<gif::Frame<'static>>,
}

fn unencodable(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Unsupported, tr!("cannot be encoded: {cause}", cause), "try another format")
}

impl Gif {
    const RATE: f64 = 20.0;
    /// In hundredths of a second.
    const DELAY: u16 = 5;

    fn new(size: UVec2) -> Result<Self, Error> {
        let mut encoder =
            gif::Encoder::new(Vec::new(), size.x as u16, size.y as u16, &[]).map_err(unencodable)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(unencodable)?;
        Ok(Self { encoder, shown: None, waiting: None })
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.waiting.take().map_or(Ok(()), |frame| self.encoder.write_frame(&frame)).map_err(unencodable)
    }
}

impl Reel for Gif {
    fn add(&mut self, frame: RgbaImage) -> Result<(), Error> {
        let (mut changes, mut bounds) = (frame.clone(), None);
        for (x, y, pixel) in changes.enumerate_pixels_mut() {
            if self.shown.as_ref().is_some_and(|shown| shown[(x, y)] == *pixel) {
                pixel.0 = [0; 4];
            } else {
                let at = UVec2::new(x, y);
                bounds = Some(bounds.map_or([at; 2], |[min, max]: [UVec2; 2]| [min.min(at), max.max(at)]));
            }
        }
        self.shown = Some(frame);
        let Some([min, max]) = bounds else {
            self.waiting.iter_mut().for_each(|frame| frame.delay = frame.delay.saturating_add(Self::DELAY));
            return Ok(());
        };
        self.flush()?;
        let size = max - min + 1;
        let part = imageops::crop_imm(&changes, min.x, min.y, size.x, size.y).to_image();
        let (palette, indices) = super::palette::reduce(&part);
        let frame = gif::Frame::from_palette_pixels(
            size.x as u16,
            size.y as u16,
            indices,
            palette,
            Some(super::palette::CLEAR),
        );
        self.waiting = Some(gif::Frame {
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
        self.encoder.into_inner().map_err(unencodable)
    }
}

struct Mp4 {
    ffmpeg: std::process::Child,
    /// ffmpeg sees no name that the user has chosen.
    folder: tempfile::TempDir,
}

impl Mp4 {
    const RATE: f64 = 30.0;

    fn new(size: UVec2) -> Result<Self, Error> {
        let folder = tempfile::tempdir().map_err(unencodable)?;
        let log = std::fs::File::create(folder.path().join("log")).map_err(unencodable)?;
        let input =
            format!("-v error -f rawvideo -pix_fmt rgba -s {}x{} -r {} -i -", size.x, size.y, Self::RATE);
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

    fn failure(&mut self) -> Error {
        self.ffmpeg.wait().ok();
        let log = files::read_text(&self.folder.path().join("log")).unwrap_or_default();
        Error::new(
            ErrorKind::Unsupported,
            tr!("ffmpeg has failed: {log}", log = log.trim()),
            "export a GIF instead",
        )
    }
}

impl Reel for Mp4 {
    fn add(&mut self, frame: RgbaImage) -> Result<(), Error> {
        let is_taken = self.ffmpeg.stdin.as_mut().is_some_and(|input| input.write_all(&frame).is_ok());
        if is_taken { Ok(()) } else { Err(self.failure()) }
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
