//! The bytes of one input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::GzDecoder;
use pathshop_message::{Error, Result, fault};

use crate::{limits, memory};

/// A file, read whole and unpacked.
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// Its contents.
    pub bytes: Vec<u8>,
}

/// The limits are checked after at most this many bytes.
const CHUNK: usize = 1 << 20;
/// The least room that is made for bytes whose number is not known.
const FIRST_ROOM: usize = 1 << 13;

impl Source {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        let (name, bytes) = if path == Path::new("-") {
            ("standard input".to_owned(), read_all(io::stdin().lock(), 0))
        } else {
            (path.display().to_string(), read_file(path))
        };
        let bytes = bytes.map_err(|error| error.in_file(&name))?;
        Self::new(name, bytes)
    }

    /// Has `parse` read a file of UTF-8, or of the UTF-16 that its byte-order mark names, which is
    /// what a redirection in PowerShell writes. An error names the file.
    pub fn parse_text<T>(path: &Path, parse: fn(&str) -> Result<T>) -> Result<T> {
        let source = Self::open(path)?;
        parse(&encoding_rs::UTF_8.decode(&source.bytes).0).map_err(|it| it.in_file(&source.name))
    }

    /// Takes the contents of a file, and unpacks them if they are gzip data.
    pub fn new(name: String, bytes: Vec<u8>) -> Result<Self> {
        let bytes = if bytes.starts_with(&[0x1f, 0x8b]) { gunzip(&bytes) } else { Ok(bytes) };
        let bytes = bytes.map_err(|error| error.in_file(&name))?;
        Ok(Self { name, bytes })
    }

    /// The file's name without its folder and its extensions.
    pub fn stem(&self) -> &str {
        self.unpacked_name().file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
    }

    /// The file's extension in lower case, without any `.gz` after it.
    pub fn extension(&self) -> String {
        self.unpacked_name().extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Whether it is a zip archive, as a workbook is.
    pub fn is_zip(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04")
    }

    fn unpacked_name(&self) -> &Path {
        let bare = self.name.strip_suffix(".gz").or_else(|| self.name.strip_suffix(".GZ"));
        Path::new(bare.unwrap_or(&self.name))
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|error| Error::io("open it", &error))?;
    let about = file.metadata().map_err(|error| Error::io("read it", &error))?;
    if about.is_dir() {
        return Err(fault!("it is a folder; name a file in it"));
    }
    let size = usize::try_from(about.len()).unwrap_or(usize::MAX);
    limits::file_bytes(size)?;
    read_all(file, size)
}

fn read_all(mut input: impl Read, size: usize) -> Result<Vec<u8>> {
    let (mut bytes, failed) = (Vec::new(), |error| Error::io("read it", &error));
    (&mut input).take(8).read_to_end(&mut bytes).map_err(failed)?;
    // No form begins so, and a sparse file or a device may go on like it for ever.
    if bytes == [0; 8] {
        return Ok(bytes);
    }
    memory::reserve(&mut bytes, size)?;
    while read_chunk(&mut input, &mut bytes, failed)? {
        limits::file_bytes(bytes.len())?;
    }
    Ok(bytes)
}

fn gunzip(packed: &[u8]) -> Result<Vec<u8>> {
    let (mut rest, mut bytes) = (packed, Vec::new());
    let damaged = |error| fault!("the gzip data is damaged or cut short ({error}); copy it again");
    // Several members may follow each other, and tapes and some servers pad the last with zeros.
    while rest.iter().any(|&byte| byte != 0) {
        let mut member = GzDecoder::new(rest);
        while read_chunk(&mut member, &mut bytes, damaged)? {
            limits::expansion(packed.len() - member.get_ref().len(), bytes.len())?;
        }
        rest = member.into_inner();
    }
    Ok(bytes)
}

/// Whether there was more to read. It never reads past the room that it has made sure of.
fn read_chunk(
    input: &mut impl Read,
    bytes: &mut Vec<u8>,
    failed: impl Fn(io::Error) -> Error,
) -> Result<bool> {
    if bytes.len() == bytes.capacity() {
        memory::reserve(bytes, FIRST_ROOM)?;
    }
    let room = (bytes.capacity() - bytes.len()).min(CHUNK);
    Ok(input.take(room as u64).read_to_end(bytes).map_err(failed)? > 0)
}
