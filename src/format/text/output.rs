//! Writing a file so that it appears whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::temporary::Listed;
use crate::error::{Error, Result};

/// Replaces a file's contents in one step; see [`OutputFile`].
pub fn write_file(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<()> {
    let mut file = OutputFile::create(path)?;
    file.write_all(contents.as_ref())
        .map_err(|source| failed(&file.path, source))?;
    file.commit()
}

/// A file that takes the place of the old one only on [`commit`](Self::commit). Dropped, it leaves no trace.
///
/// A symbolic link is followed, and the old file's permissions are kept. A device, a pipe or `/dev/stdout` is written
/// directly.
///
/// ```
/// use std::io::Write;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("notes.txt");
///
/// let mut file = proxpath::text::OutputFile::create(&path)?;
/// writeln!(file, "done")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert_eq!(std::fs::read_to_string(&path)?, "done\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    writer: BufWriter<File>,
    /// The file being written and the file that it will replace, unless the writing is direct.
    swap: Option<Swap>,
    /// After a failed write the contents are incomplete, and are never committed.
    fault: Option<io::ErrorKind>,
}

type Swap = (TempPath, PathBuf, Listed);

impl OutputFile {
    /// Starts the file. A path that cannot be written fails here, before any work is spent on it.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (file, swap) = open(path).map_err(|source| failed(path, source))?;
        Ok(Self {
            path: path.into(),
            writer: BufWriter::new(file),
            swap,
            fault: None,
        })
    }

    /// Puts the file in place, unless a write to it has failed.
    pub fn commit(mut self) -> Result<()> {
        self.finish().map_err(|source| failed(&self.path, source))
    }

    fn finish(&mut self) -> io::Result<()> {
        self.flush()?;
        if let Some(kind) = self.fault {
            return Err(kind.into());
        }
        if let Some((temporary, target, _listed)) = self.swap.take() {
            self.writer.get_ref().sync_all()?;
            temporary.persist(target)?;
        }
        Ok(())
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.writer.write_all(bytes);
        outcome.inspect_err(|error| self.fault = Some(error.kind()))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn failed(path: &Path, source: io::Error) -> Error {
    Error::Io {
        path: path.into(),
        source,
    }
}

fn open(path: &Path) -> io::Result<(File, Option<Swap>)> {
    #[cfg(unix)]
    if path == Path::new("/dev/stdout") {
        // Opening it anew would write over what is printed to a redirected stdout.
        let shared = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
        return Ok((shared.into(), None));
    }
    let target = followed(path)?;
    let mut permissions = None;
    if target.exists() {
        // This also refuses a folder and a write-protected file, which a rename would not.
        let old = OpenOptions::new().append(true).open(&target)?;
        let metadata = old.metadata()?;
        if !metadata.is_file() || is_descriptor(&target) {
            return Ok((old, None));
        }
        permissions = Some(metadata.permissions());
    }
    let folder = std::path::absolute(&target)?.with_file_name("");
    let (made, listed) = Listed::new(|| {
        let mut builder = tempfile::Builder::new();
        (builder.prefix(".proxpath-")).make_in(folder, |path| File::create_new(path))
    })?;
    let (file, temporary) = made.into_parts();
    if let Some(permissions) = permissions {
        file.set_permissions(permissions)?;
    }
    Ok((file, Some((temporary, target, listed))))
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fn followed(path: &Path) -> io::Result<PathBuf> {
    const LONGEST_CHAIN: usize = 40;
    let mut path = path.to_path_buf();
    for _ in 0..LONGEST_CHAIN {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = path.with_file_name("").join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Whether the path names a file that some process holds open.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}
