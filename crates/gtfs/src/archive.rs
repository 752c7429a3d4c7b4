//! The files of a feed: in a zip, in a folder within one, or in a folder on the disk.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::PathBuf;

use triprec_core::Code;
use zip::ZipArchive;

/// Beyond so many bytes, a file unpacks to at most so many times its size.
const UNPACKING: (u64, u64) = (32 << 20, 200);

pub enum Source {
    Path(PathBuf),
    Bytes(Vec<u8>),
}

pub trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

enum Store {
    Folder(PathBuf),
    Zip(ZipArchive<Box<dyn Seekable>>),
}

struct Entry {
    /// In lower case, without its folder.
    name: String,
    path: String,
    bytes: u64,
}

pub struct Archive {
    store: Store,
    entries: Vec<Entry>,
}

/// With the cause.
pub type Refusal = (Code, String);

fn unreadable(error: io::Error) -> Refusal {
    (Code::FileError, format!("it cannot be read: {error}"))
}

fn folder_of(path: &str) -> &str {
    &path[..path.rfind(['/', '\\']).map_or(0, |at| at + 1)]
}

impl Archive {
    pub fn open(source: Source) -> Result<Self, Refusal> {
        let reader: Box<dyn Seekable> = match source {
            Source::Bytes(bytes) => Box::new(Cursor::new(bytes)),
            Source::Path(path) => match path.metadata().map_err(unreadable)? {
                found if found.is_dir() => return Self::of_folder(path),
                found if found.is_file() => Box::new(BufReader::new(File::open(path).map_err(unreadable)?)),
                // Opening a pipe could wait for ever.
                _ => return Err((Code::FileError, "it is neither a regular file nor a folder".into())),
            },
        };
        let damaged =
            |error| (Code::BadFormat, format!("it is not a zip file, or is damaged or cut short ({error})"));
        let mut zip = ZipArchive::new(reader).map_err(damaged)?;
        let mut files = Vec::new();
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index).map_err(damaged)?;
            if file.size() > UNPACKING.0.max(file.compressed_size().saturating_mul(UNPACKING.1)) {
                let cause =
                    format!("it unpacks to over {} times its size, which no real feed does", UNPACKING.1);
                return Err((Code::LimitExceeded, cause));
            }
            files.push((file.name().map_err(damaged)?.to_string(), file.size()));
        }
        Self::of_files(Store::Zip(zip), files)
    }

    fn of_folder(folder: PathBuf) -> Result<Self, Refusal> {
        let file = |entry: io::Result<std::fs::DirEntry>| {
            let (entry, is_file) = (entry.ok()?, |found: &std::fs::Metadata| found.is_file());
            Some((entry.file_name().into_string().ok()?, entry.path().metadata().ok().filter(is_file)?.len()))
        };
        let files = folder.read_dir().map_err(unreadable)?.filter_map(file).collect();
        Self::of_files(Store::Folder(folder), files)
    }

    /// The feed is in the outermost folder that has stops.
    fn of_files(store: Store, files: Vec<(String, u64)>) -> Result<Self, Refusal> {
        let entry = |(path, bytes): (String, u64)| Entry {
            name: path[folder_of(&path).len()..].to_lowercase(),
            path,
            bytes,
        };
        let mut entries = Vec::from_iter(files.into_iter().map(entry));
        let mut folders = Vec::from_iter(
            entries.iter().filter(|own| own.name == "stops.txt").map(|own| folder_of(&own.path)),
        );
        let depth = |folder: &str| folder.matches(['/', '\\']).count();
        folders.sort_by_key(|&folder| (depth(folder), folder));
        let cause = match folders[..] {
            [first, second, ..] if depth(first) == depth(second) => {
                format!(
                    "it has several feeds, in {first:?} and {second:?}. Unpack it, and give each by itself"
                )
            }
            [folder, ..] => {
                let folder = folder.to_string();
                entries.retain(|own| folder_of(&own.path) == folder);
                return Ok(Self { store, entries });
            }
            [] if entries.iter().any(|own| own.name.ends_with(".zip")) => {
                "it has further zip files, and no stops.txt. Unpack it, and give each feed by itself".into()
            }
            [] => "it has no stops.txt, so it is not a GTFS feed".into(),
        };
        Err((Code::BadFormat, cause))
    }

    /// As the archive claims it. None for a table that it lacks.
    pub fn size_of(&self, table: &str) -> Option<u64> {
        self.entries.iter().find(|own| own.name == table).map(|own| own.bytes)
    }

    pub fn read(&mut self, table: &str) -> Option<Result<Box<dyn Read + '_>, Refusal>> {
        let Entry { path, bytes, .. } = self.entries.iter().find(|own| own.name == table)?;
        Some(match &mut self.store {
            Store::Folder(folder) => {
                File::open(folder.join(path)).map(|file| Box::new(file) as _).map_err(unreadable)
            }
            Store::Zip(zip) => zip
                .by_name(path)
                .map(|file| Box::new(file.take(bytes.saturating_add(1))) as _)
                .map_err(|error| {
                    (
                        Code::BadFormat,
                        format!("it cannot be unpacked ({error}). Unpack the feed, and give its folder"),
                    )
                }),
        })
    }
}
