//! Autosaved copies of unsaved work. Each running board has one draft and holds a lock file beside it,
//! so a draft whose lock is free was left by a crash.

use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use poncelet_core::board::Objects;
use poncelet_core::command::{Error, ErrorKind};

use crate::document::to_text;
use crate::files::Lock;
use crate::settings::home::Home;
use crate::{FileContent, Source, files};

/// Starts the optional first line of a draft, which gives the path of the original file as a JSON string.
const ORIGIN_PREFIX: &str = "// from ";

/// A draft file, locked for as long as this value lives.
pub struct Draft {
    path: PathBuf,
    _lock: Lock,
}

impl Draft {
    /// Reserves the name of a new draft in the user's folder. Nothing is written to it yet.
    pub fn new(home: &Home) -> Result<Self, Error> {
        let folder = home.0.join("unsaved");
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        files::make_folder(&folder)?;
        let path = folder.join(format!("{}-{:08x}.ron", now.as_secs(), fastrand::u32(..)));
        Self::try_lock(&path)?.ok_or_else(|| {
            Error::new(ErrorKind::Io(io::ErrorKind::ResourceBusy), "is in use", "try again")
                .in_file(path.display())
        })
    }

    /// Returns `None` if another process holds the lock.
    fn try_lock(path: &Path) -> Result<Option<Self>, Error> {
        Ok(files::lock(&path.with_extension("lock"))?.map(|lock| Self { path: path.into(), _lock: lock }))
    }

    /// Returns the drafts that no running board owns, the newest last.
    pub fn abandoned(home: &Home) -> Vec<Self> {
        files::list(&home.0.join("unsaved"), "ron")
            .iter()
            .filter_map(|path| Self::try_lock(path).ok()?)
            .collect()
    }

    /// Saves a figure in the draft. `origin` is the file that the figure was opened from, if any.
    pub fn write(&self, objects: Objects<'_>, origin: Option<&Path>) -> Result<(), Error> {
        let origin = origin.and_then(|path| serde_json::to_string(&std::path::absolute(path).ok()?).ok());
        let heading = origin.map(|path| format!("{ORIGIN_PREFIX}{path}\n")).unwrap_or_default();
        files::write(&self.path, (heading + &to_text(objects)?).as_bytes())
    }

    /// Reads the draft. Returns it with the path of the file that it is a changed copy of, if any.
    pub fn read(&self) -> Result<(Source, Option<PathBuf>), Error> {
        let source = Source::read(&self.path)?;
        let text = if let FileContent::Document(text) = &source.content { text } else { "" };
        let origin =
            text.lines().next().and_then(|line| serde_json::from_str(line.strip_prefix(ORIGIN_PREFIX)?).ok());
        Ok((source, origin))
    }

    /// Deletes the draft. A failure is ignored: the draft is then merely offered for recovery once more.
    pub fn discard(self) {
        for path in [&self.path, &self.path.with_extension("lock")] {
            files::remove(path).ok();
        }
    }
}
