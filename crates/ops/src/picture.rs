//! Photographs and scans, to lie under a figure.

use std::io::Cursor;
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use glam::{DVec2, UVec2};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};
use poncelet_math::{Map, Point, Undefined, tolerance};

const MAX_MEGAPIXELS: u64 = 64;
const MAX_SIDE: u32 = 30_000;

/// A PNG or JPEG file that is known to decode. It is kept compressed, and decoded when the pixels are needed.
#[derive(PartialEq, Eq)]
pub struct Bitmap {
    size: UVec2,
    format: ImageFormat,
    bytes: Box<[u8]>,
}

/// Why a file cannot be used as a picture.
#[derive(Debug)]
pub enum BitmapError {
    /// The file is neither PNG nor JPEG.
    UnsupportedFormat,
    /// The picture has too many pixels, in all or on one side.
    TooLarge { size: UVec2, max_megapixels: u64, max_side: u32 },
    /// The file cannot be decoded, for the given reason.
    Damaged(String),
}

/// A photograph or a scan, placed in the plane.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    #[doc(hidden)]
    pub bitmap: Arc<Bitmap>,
    /// The corners, counter-clockwise from the lower left one, or `None` for a bitmap that is not placed.
    #[doc(hidden)]
    pub corners: Option<[DVec2; 4]>,
}

impl From<ImageError> for BitmapError {
    fn from(error: ImageError) -> Self {
        Self::Damaged(error.to_string().trim().into())
    }
}

impl Bitmap {
    /// Returns whether the bytes begin like a PNG or JPEG file.
    pub fn is_png_or_jpeg(bytes: &[u8]) -> bool {
        matches!(image::guess_format(bytes), Ok(ImageFormat::Png | ImageFormat::Jpeg))
    }

    /// Checks that a file decodes and is within the limits. A photograph with an EXIF orientation is
    /// turned upright and encoded again.
    pub fn new(bytes: &[u8]) -> Result<Self, BitmapError> {
        let format = image::guess_format(bytes)
            .ok()
            .filter(|_| Self::is_png_or_jpeg(bytes))
            .ok_or(BitmapError::UnsupportedFormat)?;
        let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
        let size = UVec2::from(decoder.dimensions());
        if size.as_u64vec2().element_product() > MAX_MEGAPIXELS * 1_000_000 || size.max_element() > MAX_SIDE {
            return Err(BitmapError::TooLarge { size, max_megapixels: MAX_MEGAPIXELS, max_side: MAX_SIDE });
        }
        // A whole JPEG has an end-of-image marker after its last scan. The decoder would not complain of a
        // truncated one, but fill it up with grey.
        let last_marker = bytes.array_windows().rfind(|pair| matches!(pair, [0xff, 0xd9 | 0xda]));
        if size.min_element() == 0 || (format == ImageFormat::Jpeg && last_marker != Some(&[0xff, 0xd9])) {
            return Err(BitmapError::Damaged("it is cut short".into()));
        }
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let mut pixels = DynamicImage::from_decoder(decoder)?;
        if orientation == Orientation::NoTransforms {
            return Ok(Self { size, format, bytes: bytes.into() });
        }
        // Only some programs heed the EXIF orientation, so exports must not rely on it.
        pixels.apply_orientation(orientation);
        Self::encode(&pixels, format)
    }

    /// Encodes pixels in a format.
    pub fn encode(pixels: &DynamicImage, format: ImageFormat) -> Result<Self, BitmapError> {
        let mut bytes = Cursor::new(Vec::new());
        match format {
            ImageFormat::Jpeg => {
                pixels.write_with_encoder(image::codecs::jpeg::JpegEncoder::new_with_quality(&mut bytes, 90))
            }
            _ => pixels.write_to(&mut bytes, format),
        }?;
        Ok(Self {
            size: UVec2::new(pixels.width(), pixels.height()),
            format,
            bytes: bytes.into_inner().into(),
        })
    }

    /// Reads a file that is encoded in base64, with the checks of [`Self::new`].
    pub fn from_base64(text: &str) -> Result<Self, BitmapError> {
        Self::new(
            &BASE64_STANDARD
                .decode(text.trim())
                .map_err(|_| BitmapError::Damaged("it is not base64".into()))?,
        )
    }

    /// Returns the file in base64, as documents store it.
    pub fn to_base64(&self) -> String {
        BASE64_STANDARD.encode(&self.bytes)
    }

    /// Returns the width and the height in pixels.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    pub fn format(&self) -> ImageFormat {
        self.format
    }

    /// Returns the compressed file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Decodes the file. The result is not cached.
    pub fn pixels(&self) -> DynamicImage {
        let decoder = ImageReader::with_format(Cursor::new(&self.bytes), self.format).into_decoder();
        decoder.and_then(DynamicImage::from_decoder).unwrap_or_else(|_| DynamicImage::new_rgba8(1, 1))
    }
}

impl std::fmt::Debug for Bitmap {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{:?} of {}", self.format, self.size)
    }
}

impl Picture {
    /// Places the picture by its lower left and lower right corners, and optionally its upper left one.
    /// Without that, the picture keeps its aspect ratio.
    pub(super) fn with_corners(&self, [left, right]: [DVec2; 2], top: Option<DVec2>) -> Self {
        let size = self.bitmap.size.as_dvec2();
        let up = top.map_or((right - left).perp() * size.y / size.x, |top| top - left);
        Self { bitmap: self.bitmap.clone(), corners: Some([left, right, right + up, left + up]) }
    }

    /// Returns the image under a map, which must keep the picture a parallelogram.
    pub(super) fn mapped(&self, map: &Map) -> Result<Self, Undefined> {
        let image = |position| {
            Point::from_triple(map.apply_to_point(Point::from_position(position).ok()?.triple()))
                .ok()?
                .position()
        };
        let Some([Some(a), Some(b), Some(c), Some(d)]) = self.corners.map(|corners| corners.map(image))
        else {
            return Err(Undefined::UnrealCorner);
        };
        let is_affine = (a + c).distance(b + d) <= tolerance::RELATION * (a.length() + c.length());
        is_affine.then(|| self.with_corners([a, b], Some(d))).ok_or(Undefined::NoImage)
    }
}
