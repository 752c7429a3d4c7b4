//! The messages of the PBF format, with the fields that are read. Their numbers are the format's own.

use prost::Message;
use triprec_core::city::streets::Coordinate;

use crate::tags::Tags;

#[derive(Message)]
pub struct BlobHeader {
    #[prost(string, tag = 1)]
    pub sort: String,
    #[prost(uint32, tag = 3)]
    pub length: u32,
}

#[derive(Message)]
pub struct Blob {
    #[prost(bytes, optional, tag = 1)]
    pub raw: Option<Vec<u8>>,
    #[prost(bytes, optional, tag = 3)]
    pub zlib: Option<Vec<u8>>,
    #[prost(bytes, optional, tag = 4)]
    pub lzma: Option<Vec<u8>>,
    #[prost(bytes, optional, tag = 5)]
    pub bzip2: Option<Vec<u8>>,
    #[prost(bytes, optional, tag = 6)]
    pub lz4: Option<Vec<u8>>,
    #[prost(bytes, optional, tag = 7)]
    pub zstd: Option<Vec<u8>>,
}

#[derive(Message)]
pub struct HeaderBlock {
    #[prost(string, repeated, tag = 4)]
    pub required_features: Vec<String>,
}

#[derive(Message)]
pub struct PrimitiveBlock {
    #[prost(message, required, tag = 1)]
    table: StringTable,
    #[prost(message, repeated, tag = 2)]
    groups: Vec<Group>,
    /// In nanodegrees, as the offsets are.
    #[prost(int32, optional, tag = 17, default = 100)]
    granularity: Option<i32>,
    #[prost(int64, tag = 19)]
    lat_offset: i64,
    #[prost(int64, tag = 20)]
    lon_offset: i64,
}

#[derive(Message)]
struct StringTable {
    #[prost(bytes, repeated, tag = 1)]
    strings: Vec<Vec<u8>>,
}

#[derive(Message)]
struct Group {
    #[prost(message, repeated, tag = 1)]
    nodes: Vec<Node>,
    #[prost(message, required, tag = 2)]
    dense: DenseNodes,
    #[prost(message, repeated, tag = 3)]
    ways: Vec<Way>,
    #[prost(message, repeated, tag = 4)]
    relations: Vec<Relation>,
}

#[derive(Message)]
struct Node {
    #[prost(sint64, tag = 1)]
    id: i64,
    #[prost(uint32, repeated, tag = 2)]
    keys: Vec<u32>,
    #[prost(uint32, repeated, tag = 3)]
    values: Vec<u32>,
    #[prost(sint64, tag = 8)]
    lat: i64,
    #[prost(sint64, tag = 9)]
    lon: i64,
}

#[derive(Message)]
struct DenseNodes {
    #[prost(sint64, repeated, tag = 1)]
    id_steps: Vec<i64>,
    #[prost(sint64, repeated, tag = 8)]
    lat_steps: Vec<i64>,
    #[prost(sint64, repeated, tag = 9)]
    lon_steps: Vec<i64>,
    /// Keys and values in turn, with a zero after each node's.
    #[prost(uint32, repeated, tag = 10)]
    tags: Vec<u32>,
}

#[derive(Message)]
pub struct Way {
    #[prost(int64, tag = 1)]
    pub id: i64,
    #[prost(uint32, repeated, tag = 2)]
    pub keys: Vec<u32>,
    #[prost(uint32, repeated, tag = 3)]
    pub values: Vec<u32>,
    #[prost(sint64, repeated, tag = 8)]
    node_steps: Vec<i64>,
    /// Only with the feature `LocationsOnWays`.
    #[prost(sint64, repeated, tag = 9)]
    lat_steps: Vec<i64>,
    #[prost(sint64, repeated, tag = 10)]
    lon_steps: Vec<i64>,
}

#[derive(Message)]
pub struct Relation {
    #[prost(int64, tag = 1)]
    pub id: i64,
    #[prost(uint32, repeated, tag = 2)]
    pub keys: Vec<u32>,
    #[prost(uint32, repeated, tag = 3)]
    pub values: Vec<u32>,
    #[prost(sint64, repeated, tag = 9)]
    member_steps: Vec<i64>,
    #[prost(int32, repeated, tag = 10)]
    member_sorts: Vec<i32>,
}

#[derive(Clone, Copy)]
pub enum Member {
    Node = 0,
    Way = 1,
}

/// The format writes each number of a list as its step from the one before.
fn sums(steps: &[i64]) -> impl Iterator<Item = i64> {
    steps.iter().scan(0_i64, |sum, &step| {
        *sum = sum.wrapping_add(step);
        Some(*sum)
    })
}

impl Way {
    pub fn nodes(&self) -> impl Iterator<Item = i64> {
        sums(&self.node_steps)
    }
}

impl Relation {
    pub fn members(&self, sort: Member) -> Vec<i64> {
        let members = sums(&self.member_steps).zip(&self.member_sorts);
        members.filter(|member| *member.1 == sort as i32).map(|member| member.0).collect()
    }
}

/// A block whose strings have been checked. One that is missing or is not UTF-8 reads as empty.
pub struct Block<'a> {
    message: &'a PrimitiveBlock,
    strings: Vec<&'a str>,
}

impl<'a> Block<'a> {
    pub fn new(message: &'a PrimitiveBlock) -> Self {
        let strings = message.table.strings.iter().map(|bytes| str::from_utf8(bytes).unwrap_or_default());
        Self { message, strings: strings.collect() }
    }

    fn tag(&self, key: u32, value: u32) -> (&'a str, &'a str) {
        [key, value].map(|index| self.strings.get(index as usize).copied().unwrap_or_default()).into()
    }

    pub fn tags(&self, keys: &[u32], values: &[u32]) -> Tags<'a> {
        Tags(keys.iter().zip(values).map(|(&key, &value)| self.tag(key, value)).collect())
    }

    fn position(&self, lat: i64, lon: i64) -> Coordinate {
        let unit = f64::from(self.message.granularity());
        let degrees = |offset: i64, units: i64| 1e-9 * (offset as f64 + unit * units as f64);
        Coordinate::new(degrees(self.message.lat_offset, lat), degrees(self.message.lon_offset, lon))
    }

    fn positions(&self, lat_steps: &[i64], lon_steps: &[i64]) -> impl Iterator<Item = Coordinate> {
        sums(lat_steps).zip(sums(lon_steps)).map(|(lat, lon)| self.position(lat, lon))
    }

    /// Empty unless the file repeats them on its ways.
    pub fn positions_of(&self, way: &Way) -> impl Iterator<Item = Coordinate> {
        self.positions(&way.lat_steps, &way.lon_steps)
    }

    pub fn each_node(&self, mut take: impl FnMut(i64, Coordinate, Tags<'a>)) {
        for Group { nodes, dense, .. } in &self.message.groups {
            for node in nodes {
                take(node.id, self.position(node.lat, node.lon), self.tags(&node.keys, &node.values));
            }
            let mut rest = &dense.tags[..];
            for (id, position) in
                sums(&dense.id_steps).zip(self.positions(&dense.lat_steps, &dense.lon_steps))
            {
                let pairs = rest.chunks_exact(2).take_while(|pair| pair[0] != 0);
                let tags = Vec::from_iter(pairs.map(|pair| self.tag(pair[0], pair[1])));
                rest = rest.get(2 * tags.len() + 1..).unwrap_or_default();
                take(id, position, Tags(tags));
            }
        }
    }

    pub fn ways(&self) -> impl Iterator<Item = &'a Way> {
        self.message.groups.iter().flat_map(|group| &group.ways)
    }

    pub fn relations(&self) -> impl Iterator<Item = &'a Relation> {
        self.message.groups.iter().flat_map(|group| &group.relations)
    }
}
