//! The blocks of a PBF file, decoded on every core, with a clear error for whatever else the file may be.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;

use flate2::bufread::ZlibDecoder;
use prost::Message;
use rayon::prelude::*;
use triprec_core::{Code, Control, Error, Result, ensure, limits};

use crate::pbf::{Blob, BlobHeader, Block, HeaderBlock, PrimitiveBlock};

/// Blocks that are decoded at once.
const BATCH: usize = 16;
/// The format allows no larger block, packed or not.
const BLOCK_BYTES: usize = 32 << 20;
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
        read: impl Fn(&Block) -> T + Sync,
        mut take: impl FnMut(usize, T) -> Result<()>,
    ) -> Result<()> {
        let (reader, length) = self.open()?;
        let (mut blobs, mut counted) = (Blobs { reader, read: 0, count: 0 }, 0);
        loop {
            let batch: Vec<Packed> = blobs.by_ref().take(BATCH).collect::<Result<_>>()?;
            control.check()?;
            let decode =
                |blob: &Packed| Ok((blob.number, blob.decoded()?.map(|block| read(&Block::new(&block)))));
            let results: Vec<Result<_>> =
                batch.par_iter().filter(|blob| wanted(blob.number)).map(decode).collect();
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

/// A block as the file has it.
struct Packed {
    /// From 1.
    number: usize,
    sort: String,
    blob: Blob,
}

impl Packed {
    fn unpacked(&self) -> Result<Vec<u8>> {
        let mut bytes = self.blob.raw.clone().unwrap_or_default();
        if let Some(packed) = &self.blob.zlib {
            ZlibDecoder::new(&packed[..])
                .take(BLOCK_BYTES as u64 + 1)
                .read_to_end(&mut bytes)
                .map_err(damaged)?;
        }
        if (1..=BLOCK_BYTES).contains(&bytes.len()) {
            Ok(bytes)
        } else {
            Err(damaged("a block has an impossible size"))
        }
    }

    fn decoded(&self) -> Result<Option<PrimitiveBlock>> {
        if self.sort == "OSMHeader" {
            let features = HeaderBlock::decode(&self.unpacked()?[..]).map_err(damaged)?.required_features;
            let unknown = features.iter().find(|feature| !KNOWN_FEATURES.contains(&feature.as_str()));
            ensure!(
                unknown.is_none(),
                BadFormat,
                "The extract needs the feature {:?}. Take an ordinary extract of today's map.",
                unknown.map_or("", String::as_str)
            );
        }
        if self.sort != "OSMData" {
            return Ok(None);
        }
        PrimitiveBlock::decode(&self.unpacked()?[..]).map(Some).map_err(damaged)
    }
}

struct Blobs<'a> {
    reader: Box<dyn BufRead + Send + 'a>,
    read: u64,
    count: usize,
}

impl Blobs<'_> {
    fn bytes(&mut self, length: u32) -> Result<Vec<u8>> {
        if length as usize > BLOCK_BYTES {
            return Err(damaged("a block has an impossible size"));
        }
        let mut bytes = vec![0; length as usize];
        self.reader.read_exact(&mut bytes).map_err(|_| damaged("it ends within a block"))?;
        self.read += u64::from(length);
        Ok(bytes)
    }

    fn packed(&mut self) -> Result<Packed> {
        let length = self.bytes(4)?.iter().fold(0, |high, &byte| high << 8 | u32::from(byte));
        let BlobHeader { sort, length } = BlobHeader::decode(&self.bytes(length)?[..]).map_err(damaged)?;
        let blob = Blob::decode(&self.bytes(length)?[..]).map_err(damaged)?;
        let advice = "Convert it with `osmium cat FILE -o city.osm.pbf`.";
        for (name, data) in
            [("lzma", &blob.lzma), ("bzip2", &blob.bzip2), ("lz4", &blob.lz4), ("zstd", &blob.zstd)]
        {
            ensure!(
                data.is_none(),
                BadFormat,
                "The extract's blocks are compressed with {name}, and only zlib is read. {advice}"
            );
        }
        self.count += 1;
        Ok(Packed { number: self.count, sort, blob })
    }
}

impl Iterator for Blobs<'_> {
    type Item = Result<Packed>;

    fn next(&mut self) -> Option<Self::Item> {
        (!self.reader.fill_buf().is_ok_and(<[u8]>::is_empty)).then(|| self.packed())
    }
}
