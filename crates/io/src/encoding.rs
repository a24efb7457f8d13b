//! Decoding text files, in whichever common encoding they were saved.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use poncelet_core::command::{Error, ErrorKind};

use crate::files;
use crate::unsupported_file::OPENABLE_FORMATS;

/// Reads a file and decodes it with [`decode`].
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    decode(&files::read(path)?).map_err(|error| error.in_file(path.display()))
}

/// Decodes UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252. Fails for binary data.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Error> {
    // In UTF-16, every other byte of Latin text is zero.
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros(1) > bytes.len() / 4 && zeros(0) <= bytes.len() / 32 => UTF_16LE,
        None if zeros(0) > bytes.len() / 4 && zeros(1) <= bytes.len() / 32 => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        None => WINDOWS_1252,
    };
    let (text, _, is_damaged) = encoding.decode(bytes);
    if is_damaged || text.contains('\0') {
        return Err(Error::new(ErrorKind::InvalidFile, "the file is not text", OPENABLE_FORMATS));
    }
    // Old Windows tools end a file with Ctrl+Z.
    Ok(text.trim_end_matches('\x1a').into())
}
