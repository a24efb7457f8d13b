//! Access to the file system, in bytes. This module knows no file format.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

/// The size of the largest file that is read, and of all that one archive may unpack to.
pub(crate) const MAX_MEGABYTES: u64 = 256;

/// Returns whether something other than a folder is at `path`.
pub fn exists(path: &Path) -> bool {
    path.exists() && !path.is_dir()
}

/// Reads a whole file of at most `MAX_MEGABYTES`.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let max_bytes = MAX_MEGABYTES << 20;
    let mut bytes = Vec::new();
    // A pipe or a device reports no size, so the reading is limited as well.
    let size = File::open(path).and_then(|file| match file.metadata()?.len() {
        size if size > max_bytes => Ok(size),
        _ => file.take(max_bytes + 1).read_to_end(&mut bytes).map(|size| size as u64),
    });
    let outcome = match size {
        Ok(size) if size > max_bytes => Err(Error::new(
            ErrorKind::LimitExceeded,
            tr!("the file is larger than the limit of {limit} MB", limit = MAX_MEGABYTES),
            "split the figure",
        )),
        Ok(_) => Ok(bytes),
        Err(error) => Err(io_error("cannot be read", &error)),
    };
    outcome.map_err(|error| error.in_file(path.display()))
}

/// Resolves a file name that a script or a playlist gives. Fails unless the file is in `folder` or below it,
/// even after links are followed.
pub(crate) fn resolve_within(folder: &Path, name: &str) -> Result<PathBuf, Error> {
    let outside = || {
        Error::new(
            ErrorKind::InvalidArgument,
            "it must be in the folder of the file that names it, or below that",
            "copy it there",
        )
    };
    // A path that was written on Windows should work elsewhere too.
    let path = PathBuf::from(name.trim().replace('\\', "/"));
    if !path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        return Err(outside());
    }
    let path = canonical_path(&folder.join(path))?;
    if !path.starts_with(canonical_path(folder)?) {
        return Err(outside());
    }
    if !path.is_file() {
        return Err(Error::new(ErrorKind::InvalidArgument, "that is no plain file", "name a file"));
    }
    Ok(path)
}

/// Returns the absolute path, with all symbolic links followed.
fn canonical_path(path: &Path) -> Result<PathBuf, Error> {
    fs::canonicalize(path).map_err(|error| io_error("cannot be read", &error))
}

/// Writes a file atomically: whatever happens, it holds either its old content or all of `bytes`.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace_atomically(path, bytes)
        .map_err(|error| io_error("cannot be written", &error).in_file(path.display()))
}

/// Writes a temporary file beside the target, and renames it. A device or a pipe is written directly.
fn replace_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Follow a symbolic link, so that its target is replaced and not the link itself.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let existing = fs::metadata(&target).ok();
    match &existing {
        Some(file) if !file.is_file() => return fs::write(&target, bytes),
        Some(file) if file.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any new file: a temporary file of the usual kind is private to its owner.
    let mut temporary =
        tempfile::Builder::new().prefix(".poncelet").make_in(folder, |name| File::create_new(name))?;
    temporary.write_all(bytes)?;
    if let Some(file) = existing {
        temporary.as_file().set_permissions(file.permissions())?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(&target)?;
    // The new name must outlast a power cut too. Not every system can open a folder.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}

/// Creates a folder, and any of its parents that are missing.
pub(crate) fn make_folder(path: &Path) -> Result<(), Error> {
    fs::create_dir_all(path).map_err(|error| io_error("cannot be made", &error).in_file(path.display()))
}

pub(crate) fn remove(path: &Path) -> Result<(), Error> {
    fs::remove_file(path).map_err(|error| io_error("cannot be removed", &error).in_file(path.display()))
}

/// Returns the files in a folder that have this extension, sorted by name. A missing folder has none.
pub(crate) fn list(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths = Vec::from_iter(
        paths.filter(|path| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))),
    );
    paths.sort();
    paths
}

/// Returns the folders in a folder, in no particular order.
pub(crate) fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| path.is_dir()).collect()
}

/// An exclusive lock on a file. It is released when dropped, or when the process ends in any way.
pub(crate) struct Lock {
    _file: File,
}

/// Locks a file, and creates it if necessary. Returns `None` if another process holds the lock.
pub(crate) fn lock(path: &Path) -> Result<Option<Lock>, Error> {
    let file = File::options().create(true).append(true).open(path);
    let file = file.map_err(|error| io_error("cannot be written", &error).in_file(path.display()))?;
    // Some network drives have no locks; work is saved there all the same.
    Ok((!matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))).then_some(Lock { _file: file }))
}

/// Converts an I/O error to one for users. `failure` says what could not be done, such as "cannot be read".
fn io_error(failure: &str, error: &io::Error) -> Error {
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
    Error::new(ErrorKind::Io(error.kind()), format!("{}: {cause}", tr(failure)), suggestion)
}
