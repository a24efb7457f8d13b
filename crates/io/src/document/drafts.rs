//! Copies of unsaved work. Each running board has one, and holds a lock beside it; a copy whose
//! lock is free was left by a crash.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use poncelet_core::board::Objects;
use poncelet_core::command::{Error, ErrorKind};

use crate::files::Lock;
use crate::settings::home::Home;
use crate::{Source, document, files};

/// A draft is a document whose first line may say, after this, where it belongs.
const ORIGIN: &str = "// from ";

pub struct Draft {
    path: PathBuf,
    _lock: Lock,
}

impl Draft {
    pub fn new(home: &Home) -> Result<Self, Error> {
        let (folder, now) = (home.0.join("unsaved"), SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default());
        files::make_folder(&folder)?;
        let path = folder.join(format!("{}-{:08x}.ron", now.as_secs(), fastrand::u32(..)));
        Self::claim(&path)?.ok_or_else(|| {
            Error::new(ErrorKind::InvalidFile, "is in use", "try again").in_file(path.display())
        })
    }

    fn claim(path: &Path) -> Result<Option<Self>, Error> {
        Ok(files::lock(&path.with_extension("lock"))?.map(|lock| Self { path: path.into(), _lock: lock }))
    }

    /// Those that no running board owns, the newest last.
    pub fn abandoned(home: &Home) -> Vec<Self> {
        files::list(&home.0.join("unsaved"), "ron")
            .iter()
            .filter_map(|path| Self::claim(path).ok()?)
            .collect()
    }

    pub fn write(&self, objects: Objects<'_>, origin: Option<&Path>) -> Result<(), Error> {
        let origin = origin.and_then(|path| serde_json::to_string(&std::path::absolute(path).ok()?).ok());
        let heading = origin.map(|path| format!("{ORIGIN}{path}\n")).unwrap_or_default();
        files::write(&self.path, (heading + &document::to_text(objects)?).as_bytes())
    }

    /// With the file that it is a changed copy of.
    pub fn read(&self) -> Result<(Source, Option<PathBuf>), Error> {
        let source = Source::read(&self.path)?;
        let text = if let crate::Content::Document(text) = &source.content { text } else { "" };
        let origin =
            text.lines().next().and_then(|line| serde_json::from_str(line.strip_prefix(ORIGIN)?).ok());
        Ok((source, origin))
    }

    /// If that fails, it is only offered once too often.
    pub fn discard(self) {
        for path in [&self.path, &self.path.with_extension("lock")] {
            files::remove(path).ok();
        }
    }
}
