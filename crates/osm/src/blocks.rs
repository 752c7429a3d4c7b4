//! The blocks of a PBF file, decoded on every core, with a clear error for whatever else the file may be.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use osmpbf::{Blob, BlobDecode, BlobReader, BlobType, PrimitiveBlock};
use rayon::prelude::*;
use triprec_core::{Code, Control, Error, Result, ensure, limits};

/// Blocks that are decoded at once.
const BATCH: usize = 16;
const HEAD_BYTES: usize = 256;
const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

pub enum Source {
    File(PathBuf),
    Bytes(Vec<u8>),
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(Code::BadFormat, format!("The extract is damaged or cut short ({cause}). Download it again."))
}

impl Source {
    /// With its length.
    fn open(&self) -> Result<(Box<dyn BufRead + Send + '_>, u64)> {
        let unreadable = |error: std::io::Error| {
            Error::new(Code::FileError, format!("The extract cannot be read: {error}."))
        };
        let (mut reader, length): (Box<dyn BufRead + Send>, _) = match self {
            Self::Bytes(bytes) => (Box::new(&bytes[..]), bytes.len() as u64),
            Self::File(path) => {
                // Opening a pipe could wait for ever.
                let found = path.metadata().map_err(unreadable)?;
                ensure!(found.is_file(), FileError, "The extract is not a regular file.");
                (Box::new(BufReader::new(File::open(path).map_err(unreadable)?)), found.len())
            }
        };
        ensure!(
            length <= limits::EXTRACT_BYTES,
            LimitExceeded,
            "An extract has at most 2 GB. Take a smaller region."
        );
        let head = reader.fill_buf().map_err(unreadable)?;
        let what = match head {
            _ if head.get(6..15) == Some(b"OSMHeader") => return Ok((reader, length)),
            [] => "empty",
            [b'B', b'Z', b'h', ..] => "compressed with bzip2",
            [0x1f, 0x8b, ..] => "compressed with gzip",
            [b'P', b'K', ..] => "a zip archive",
            _ => {
                match head.trim_ascii_start().strip_prefix(b"\xef\xbb\xbf").unwrap_or(head.trim_ascii_start())
                {
                    [b'<', b'!', ..] | [b'<', b'h', ..] => "a web page",
                    [b'<', ..] => "XML",
                    [b'{', ..] => "JSON, which belongs in pois (--pois)",
                    _ => "of another format",
                }
            }
        };
        let advice = "Download an .osm.pbf, or convert with `osmium cat FILE -o city.osm.pbf`.";
        Err(Error::new(Code::BadFormat, format!("The extract is not a PBF file: it is {what}. {advice}")))
    }

    /// Reads the blocks whose number is `wanted`, and hands each result to `take`, in the order of the file.
    /// It counts `steps` of progress.
    pub(crate) fn each_block<T: Send>(
        &self,
        (steps, control): (u64, &Control),
        wanted: impl Fn(usize) -> bool + Sync,
        read: impl Fn(&PrimitiveBlock) -> T + Sync,
        mut take: impl FnMut(usize, T) -> Result<()>,
    ) -> Result<()> {
        let (reader, length) = self.open()?;
        let (mut blobs, mut counted) = (Blobs { reader, read: 0, count: 0, head: Vec::new() }, 0);
        loop {
            let batch: Vec<(usize, Blob)> = blobs.by_ref().take(BATCH).collect::<Result<_>>()?;
            control.check()?;
            let decode = |(number, blob): &(usize, Blob)| {
                // The library panics on some values that no writer gives.
                let decoded = catch_unwind(AssertUnwindSafe(|| Ok(decoded(blob)?.map(|block| read(&block)))));
                Ok((*number, decoded.unwrap_or_else(|_| Err(damaged("a block has impossible values")))?))
            };
            let results: Vec<Result<_>> =
                batch.par_iter().filter(|blob| wanted(blob.0)).map(decode).collect();
            for result in results {
                if let (number, Some(value)) = result? {
                    take(number, value)?;
                }
            }
            let due = (steps * blobs.read / length).min(steps);
            (std::mem::replace(&mut counted, due)..due).for_each(|_| control.step());
            if batch.is_empty() {
                return Ok(());
            }
        }
    }
}

fn decoded(blob: &Blob) -> Result<Option<PrimitiveBlock>> {
    if let BlobType::Unknown(_) = blob.get_type() {
        return Ok(None);
    }
    match blob.decode().map_err(damaged)? {
        BlobDecode::OsmData(block) => Ok(Some(block)),
        BlobDecode::OsmHeader(header) => {
            let unknown =
                header.required_features().iter().find(|feature| !KNOWN_FEATURES.contains(&feature.as_str()));
            let advice = "Take an ordinary extract of today's map.";
            ensure!(
                unknown.is_none(),
                BadFormat,
                "The extract needs the feature {:?}. {advice}",
                unknown.map_or("", String::as_str)
            );
            Ok(None)
        }
        BlobDecode::Unknown(_) => Ok(None),
    }
}

/// The file's blobs, with their numbers. The library's own reader takes a file that is cut within a length for whole.
struct Blobs<'a> {
    reader: Box<dyn BufRead + Send + 'a>,
    read: u64,
    count: usize,
    /// The first bytes of the last one.
    head: Vec<u8>,
}

/// The compression of the blob that begins so, if it is one that the library cannot unpack.
fn unknown_compression(head: &[u8]) -> Option<&'static str> {
    let header = u32::from_be_bytes(*head.first_chunk()?) as usize;
    let key = match head.get(4..)?.get(header..)? {
        // The unpacked size, as a varint, usually comes before the data.
        [0x10, rest @ ..] => *rest.iter().skip_while(|&&byte| byte >= 0x80).nth(1)?,
        rest => *rest.first()?,
    };
    [(4, "lzma"), (5, "bzip2"), (6, "lz4"), (7, "zstd")]
        .into_iter()
        .find(|own| own.0 << 3 | 2 == key)
        .map(|own| own.1)
}

impl std::io::Read for Blobs<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        match self.reader.read(buffer)? {
            0 if !buffer.is_empty() => Err(std::io::Error::other("it ends within a block")),
            count => {
                self.read += count as u64;
                self.head.extend(buffer[..count].iter().take(HEAD_BYTES - self.head.len()));
                Ok(count)
            }
        }
    }
}

impl Iterator for Blobs<'_> {
    type Item = Result<(usize, Blob)>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.reader.fill_buf().is_ok_and(<[u8]>::is_empty) {
            return None;
        }
        self.count += 1;
        self.head.clear();
        let blob = BlobReader::new(&mut *self).next()?.map_err(damaged);
        Some(blob.and_then(|blob| {
            let (name, advice) =
                (unknown_compression(&self.head), "Convert it with `osmium cat FILE -o city.osm.pbf`.");
            let name = name.unwrap_or_default();
            ensure!(
                name.is_empty(),
                BadFormat,
                "The extract's blocks are compressed with {name}, and only zlib is read. {advice}"
            );
            Ok((self.count, blob))
        }))
    }
}
