//! All access to the file system.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

/// No larger file is read.
pub(crate) const LARGEST_MEGABYTES: u64 = 256;

pub fn exists(path: &Path) -> bool {
    path.exists() && !path.is_dir()
}

pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let (largest, mut bytes) = (LARGEST_MEGABYTES << 20, Vec::new());
    let size = File::open(path).and_then(|file| match file.metadata()?.len() {
        size if size > largest => Ok(size),
        _ => file.take(largest + 1).read_to_end(&mut bytes).map(|size| size as u64),
    });
    let outcome = match size {
        Ok(size) if size > largest => Err(Error::new(
            ErrorKind::InvalidFile,
            tr!("the file is larger than the limit of {limit} MB", limit = LARGEST_MEGABYTES),
            "split the figure",
        )),
        Ok(_) => Ok(bytes),
        Err(error) => Err(explain("cannot be read", &error)),
    };
    outcome.map_err(|error| error.in_file(path.display()))
}

/// A file that a script or a playlist names, if it is in or below their folder.
pub(crate) fn within(folder: &Path, name: &str) -> Result<PathBuf, Error> {
    let outside = || {
        Error::new(
            ErrorKind::InvalidFile,
            "it must be in the folder of the file that names it, or below that",
            "copy it there",
        )
    };
    // One that was written on Windows should work elsewhere.
    let path = PathBuf::from(name.trim().replace('\\', "/"));
    if !path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        return Err(outside());
    }
    let path = real_path(&folder.join(path))?;
    if !path.starts_with(real_path(folder)?) {
        return Err(outside());
    }
    path.is_file()
        .then_some(path)
        .ok_or_else(|| Error::new(ErrorKind::InvalidFile, "that is no plain file", "name a file"))
}

/// With all links followed.
fn real_path(path: &Path) -> Result<PathBuf, Error> {
    fs::canonicalize(path).map_err(|error| explain("cannot be read", &error))
}

/// The text of a file, in whichever common encoding it was saved.
pub fn read_text(path: &Path) -> Result<String, Error> {
    decode(&read(path)?).map_err(|error| error.in_file(path.display()))
}

pub(crate) fn decode(bytes: &[u8]) -> Result<String, Error> {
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
        return Err(Error::new(ErrorKind::InvalidFile, "the file is not text", crate::file_type::OPENABLE));
    }
    // Old Windows tools end a file with Ctrl+Z.
    Ok(text.trim_end_matches('\x1a').into())
}

/// Writes a file so that it holds either what it held before or all of `bytes`, whatever happens.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, bytes).map_err(|error| explain("cannot be written", &error).in_file(path.display()))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Through a link, so that the link stays one.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let existing = fs::metadata(&target).ok();
    match &existing {
        Some(file) if !file.is_file() => return fs::write(&target, bytes),
        Some(file) if file.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any new file: a temporary file of the usual kind is private to its owner.
    let mut draft =
        tempfile::Builder::new().prefix(".poncelet").make_in(folder, |name| File::create_new(name))?;
    draft.write_all(bytes)?;
    if let Some(file) = existing {
        draft.as_file().set_permissions(file.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    // The new name must outlast a power cut too. Not every system can open a folder.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}

pub(crate) fn make_folder(path: &Path) -> Result<(), Error> {
    fs::create_dir_all(path).map_err(|error| explain("cannot be made", &error).in_file(path.display()))
}

pub(crate) fn remove(path: &Path) -> Result<(), Error> {
    fs::remove_file(path).map_err(|error| explain("cannot be removed", &error).in_file(path.display()))
}

/// The files of a folder with an extension, by name. A missing folder has none.
pub(crate) fn list(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths = Vec::from_iter(
        paths.filter(|path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))),
    );
    paths.sort();
    paths
}

pub(crate) fn folders(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| path.is_dir()).collect()
}

/// A claim on a file, which ends with the process however that ends.
pub(crate) struct Lock {
    _file: File,
}

/// None if another process has it.
pub(crate) fn lock(path: &Path) -> Result<Option<Lock>, Error> {
    let file = File::options().create(true).append(true).open(path);
    let file = file.map_err(|error| explain("cannot be written", &error).in_file(path.display()))?;
    // Some network drives have no locks; work is saved there all the same.
    Ok((!matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))).then_some(Lock { _file: file }))
}

fn explain(failure: &str, error: &io::Error) -> Error {
    let (cause, suggestion) = match error.kind() {
        io::ErrorKind::NotFound => (tr!("there is no such file or folder"), "check the spelling"),
        io::ErrorKind::PermissionDenied => {
            (tr!("permission is denied"), "use another place, or change the permissions")
        }
        io::ErrorKind::IsADirectory => (tr!("it is a folder"), "name a file in it"),
        io::ErrorKind::ReadOnlyFilesystem => (tr!("the disk is read-only"), "use another place"),
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
            (tr!("the disk is full"), "make room, or use another disk")
        }
        _ => (error.to_string(), "try another place"),
    };
    Error::new(ErrorKind::InvalidFile, format!("{}: {cause}", tr(failure)), suggestion)
}
