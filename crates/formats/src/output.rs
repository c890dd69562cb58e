//! Files that are written whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use crate::error::{Error, fault};

/// A path that can be written and is no input. Make it before a long search, and write it after.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("plan.txt");
/// let output = formats::Output::new(&path, ["line.csv"])?;
/// output.write(|out| out.write_all(b"done"))?;
/// assert_eq!(std::fs::read(&path)?, b"done");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Output {
    path: PathBuf,
    /// The file behind any links, or `None` for a device or a pipe, which cannot be replaced.
    file: Option<PathBuf>,
}

impl Output {
    /// Checks the path, and leaves nothing on the disk. An input of `-` is standard input.
    ///
    /// # Errors
    /// Where the path is one of the inputs under any name, is a folder, or cannot be written.
    pub fn new(
        path: impl Into<PathBuf>,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Error> {
        let path = path.into();
        let refuse = |error: Error| Err(error.in_file(path.display()));
        let file = match fs::metadata(&path) {
            Ok(found) if found.is_dir() => {
                return refuse(fault!("it is a folder; name a file in it"));
            }
            Ok(found) if !found.is_file() => None,
            Ok(_) if inputs.into_iter().any(|input| is_same(&path, input.as_ref())) => {
                return refuse(fault!(
                    "it is an input, which is never overwritten; choose another name"
                ));
            }
            Ok(found) if found.permissions().readonly() => {
                return refuse(fault!("it is read-only; choose another name, or allow writing"));
            }
            Ok(_) => Some(fs::canonicalize(&path).unwrap_or_else(|_| path.clone())),
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                return refuse(Error::io("write it", &error));
            }
            Err(_) if !folder_of(&path).is_dir() || ends_in_separator(&path) => {
                let error = io::Error::new(io::ErrorKind::NotFound, "its folder does not exist");
                return refuse(Error::io("write it", &error));
            }
            Err(_) => Some(path.clone()),
        };
        match file.as_deref().map(beside) {
            Some(Err(error)) => refuse(Error::io("write in its folder", &error.kind().into())),
            _ => Ok(Self { path, file }),
        }
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Puts what `contents` writes in the file's place, in one step.
    ///
    /// # Errors
    /// Where `contents` or the system fails. The file is then as it was.
    pub fn write(
        &self,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        let fill = |file: &fs::File| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            contents(&mut out)?;
            out.flush()
        };
        let written = match &self.file {
            None => fs::File::options().write(true).open(&self.path).and_then(|pipe| fill(&pipe)),
            Some(file) => beside(file).and_then(|draft| {
                fill(draft.as_file())?;
                if let Ok(old) = fs::metadata(file) {
                    draft.as_file().set_permissions(old.permissions())?;
                }
                draft.as_file().sync_all()?;
                draft.persist(file).map(drop).map_err(|failure| failure.error)
            }),
        };
        written.map_err(|error| Error::io("write it", &error).in_file(self.path.display()))
    }
}

/// A temporary file in the same folder, since a rename is atomic only within one file system.
fn beside(file: &Path) -> io::Result<NamedTempFile> {
    // Opened as any new file is, so that it gets the usual permissions.
    let create = |path: &Path| fs::File::create_new(path);
    tempfile::Builder::new().prefix(".pathshop-").make_in(folder_of(file), create)
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn ends_in_separator(path: &Path) -> bool {
    path.to_string_lossy().ends_with(std::path::is_separator)
}

fn is_same(output: &Path, input: &Path) -> bool {
    let input = match input.to_str() {
        Some("-") => Handle::stdin(),
        // Opening a named pipe would wait for a writer.
        _ if !input.is_file() => return false,
        _ => Handle::from_path(input),
    };
    matches!((Handle::from_path(output), input), (Ok(output), Ok(input)) if output == input)
}
