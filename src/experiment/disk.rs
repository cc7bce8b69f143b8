//! What a result folder asks of the file system: a lock, files that are replaced whole, and writes
//! that outlast a power cut.

use crate::error::{Error, Result};
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

pub const LOCK: &str = ".lock";

/// The most work that a power cut can lose. A sync after each record would cost more than a short job.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

/// An I/O failure at a path.
pub fn failure(path: &Path) -> impl Fn(io::Error) -> Error + '_ {
    move |cause| Error::failure(format!("{}: {cause}", path.display()))
}

/// Opens a file to read and write, and makes it if it is missing. Appending would not do: Windows neither
/// locks nor shortens a file that is open only for that.
pub fn open_or_create(path: &Path) -> Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path).map_err(failure(path))
}

/// Makes a folder and those above it, and sees that their names reach the disk.
pub fn create_folder(path: &Path) -> Result<()> {
    let missing = path.ancestors().take_while(|folder| !folder.as_os_str().is_empty() && !folder.exists()).count();
    fs::create_dir_all(path).map_err(failure(path))?;
    path.ancestors().skip(1).take(missing).try_for_each(sync_folder)
}

/// A file's name belongs to its folder, so a new name is on the disk only once the folder is synced.
fn sync_folder(path: &Path) -> Result<()> {
    let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
    // Windows does not open a folder as a file, and Unix does not open one that may only be written.
    let Ok(folder) = File::open(path) else { return Ok(()) };
    where_supported(folder.sync_all()).map_err(failure(path))
}

/// Some network file systems have no sync, and say so. Any other failure means that data may be lost.
fn where_supported(sync: io::Result<()>) -> io::Result<()> {
    match sync {
        Err(cause) if matches!(cause.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput) => Ok(()),
        other => other,
    }
}

/// Keeps other runs out of a folder until it is dropped, or the process dies.
pub struct Lock {
    _file: File,
}

impl Lock {
    /// Where the file system has no locks, this warns and keeps nobody out.
    pub fn take(folder: &Path, warn: impl FnOnce(&str)) -> Result<Self> {
        let file = open_or_create(&folder.join(LOCK))?;
        Self::judge(file.try_lock(), folder, warn).map(|()| Self { _file: file })
    }

    fn judge(attempt: Result<(), TryLockError>, folder: &Path, warn: impl FnOnce(&str)) -> Result<()> {
        let folder = folder.display();
        match attempt {
            Err(TryLockError::WouldBlock) => {
                return Err(Error::failure(format!(
                    "{folder} is in use by another run; wait for it, or choose another --out"
                )));
            }
            // File systems say in many ways that they have no locks: ENOSYS, ENOLCK, ENOTSUP and more.
            Err(TryLockError::Error(cause)) => {
                warn(&format!("{folder} cannot be locked ({cause}); see that no other run uses it at the same time"))
            }
            Ok(()) => {}
        }
        Ok(())
    }
}

/// Syncs a growing file from a thread of its own, so that a record does not wait for the next long job.
pub struct Syncer {
    /// The thread ends when this is dropped, or when a sync fails.
    running: Option<(Sender<()>, JoinHandle<io::Result<()>>)>,
}

impl Syncer {
    pub fn start(file: &File) -> io::Result<Self> {
        let file = file.try_clone()?;
        Self::every(SYNC_INTERVAL, move || where_supported(file.sync_data()))
    }

    fn every(interval: Duration, mut sync: impl FnMut() -> io::Result<()> + Send + 'static) -> io::Result<Self> {
        let (stop, stopped) = mpsc::channel();
        let repeat = move || {
            while stopped.recv_timeout(interval) == Err(RecvTimeoutError::Timeout) {
                sync()?;
            }
            sync()
        };
        Ok(Self { running: Some((stop, std::thread::Builder::new().spawn(repeat)?)) })
    }

    /// Reports a sync that has failed.
    pub fn check(&mut self) -> io::Result<()> {
        if self.running.as_ref().is_some_and(|(_, thread)| thread.is_finished()) { self.stop() } else { Ok(()) }
    }

    /// Syncs for the last time.
    fn stop(&mut self) -> io::Result<()> {
        let Some((stop, thread)) = self.running.take() else { return Ok(()) };
        drop(stop);
        thread.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause))
    }
}

impl Drop for Syncer {
    fn drop(&mut self) {
        // By now the file has been copied to its replacement, or another error is on its way to the user.
        self.stop().ok();
    }
}

/// The name under which a file is written until it is whole.
pub fn draft_name(name: &str) -> String {
    format!(".{name}.part")
}

/// A file that takes the place of another once it is whole.
pub struct Replacement {
    folder: PathBuf,
    path: PathBuf,
    /// `None` once it has been renamed.
    draft: Option<PathBuf>,
    writer: BufWriter<File>,
}

impl Replacement {
    /// Fails if the draft's name is taken.
    pub fn new(folder: &Path, name: &str) -> Result<Self> {
        let draft = folder.join(draft_name(name));
        let writer = BufWriter::new(File::create_new(&draft).map_err(failure(&draft))?);
        Ok(Self { folder: folder.to_owned(), path: folder.join(name), draft: Some(draft), writer })
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.writer.write_all(bytes.as_ref()).map_err(failure(&self.path))
    }

    /// One that starts as a copy of the file that it is to replace, if there is one.
    pub fn continuing(folder: &Path, name: &str) -> Result<Self> {
        let mut new = Self::new(folder, name)?;
        match File::open(&new.path).and_then(|mut old| io::copy(&mut old, &mut new.writer)) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(failure(&new.path)(cause)),
            _ => Ok(new),
        }
    }

    /// On return the file is on the disk under its name, so commits outlast a power cut in their order.
    pub fn commit(mut self) -> Result<()> {
        self.writer
            .flush()
            .and_then(|()| where_supported(self.writer.get_ref().sync_all()))
            .and_then(|()| self.draft.iter().try_for_each(|draft| fs::rename(draft, &self.path)))
            .map_err(failure(&self.path))?;
        self.draft = None;
        sync_folder(&self.folder)
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        // The next run removes a draft that stays.
        if let Some(draft) = &self.draft {
            fs::remove_file(draft).ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_system_without_locks_gets_a_warning() {
        let judge = |attempt| {
            let mut warning = String::new();
            (Lock::judge(attempt, Path::new("scratch"), |text| warning += text).is_ok(), warning)
        };
        let (goes_on, warning) = judge(Err(TryLockError::Error(io::ErrorKind::Unsupported.into())));
        assert!(goes_on && warning.starts_with("scratch cannot be locked"));
        assert_eq!(judge(Err(TryLockError::WouldBlock)), (false, String::new()));
        assert_eq!(judge(Ok(())), (true, String::new()));
    }

    #[test]
    fn syncs_come_unasked_and_at_the_end() {
        let (sender, syncs) = mpsc::channel();
        let count = move || sender.send(()).map_err(io::Error::other);
        let never_due = Syncer::every(Duration::MAX, count.clone()).unwrap();
        drop(never_due);
        assert_eq!(syncs.try_iter().count(), 1);
        let _idle = Syncer::every(Duration::from_millis(1), count).unwrap();
        assert_eq!(syncs.iter().take(3).count(), 3);
    }

    #[test]
    fn a_failed_sync_is_reported() {
        let mut syncer = Syncer::every(Duration::ZERO, || Err(io::ErrorKind::StorageFull.into())).unwrap();
        let failure = std::iter::repeat_with(|| syncer.check()).find_map(Result::err);
        assert_eq!(failure.map(|cause| cause.kind()), Some(io::ErrorKind::StorageFull));
    }
}
