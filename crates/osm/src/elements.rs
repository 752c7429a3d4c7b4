//! Two passes over an extract: one for its nodes and relations, and one for its ways, which need both.

use rustc_hash::{FxHashMap, FxHashSet};
use triprec_core::city::kind::HourSet;
use triprec_core::city::streets::{Area, Coordinate, Layer, Shape};
use triprec_core::{Control, Lists, Result, ensure, limits};

use crate::blocks::Source;
use crate::features::{Feature, Outline};
use crate::namesakes::Names;
use crate::pbf::{self, Block, Member};
use crate::rings::{self, Line};
use crate::streets::{Street, Walkable};
use crate::tags::{Entrance, Tags, Wanted};

/// A walk between two places of an area may leave it by this much.
const MARGIN_METRES: f64 = 500.0;
/// The progress of each pass.
const STEPS: u64 = 50;

/// A node's id, and its position.
pub type Node = (i64, Coordinate);

#[derive(Default)]
pub struct Elements {
    pub walkable: Walkable,
    /// Each with the land on its left.
    pub coast: Vec<Line>,
    pub shapes: Vec<Shape>,
    pub features: Vec<Feature>,
    pub walls: Vec<Line>,
    /// For each of their ways: its names, and its longest straight stretch.
    pub main_streets: Vec<(String, [Coordinate; 2])>,
    pub names: Names,
}

/// One that is wanted, drawn or walked.
struct Relation {
    id: i64,
    tags: Option<String>,
    layer: Option<Layer>,
    square: Option<Street>,
    ways: Vec<i64>,
    nodes: Vec<i64>,
}

/// What the first pass finds, in a block or in all.
#[derive(Default)]
struct Survey {
    nodes: Vec<Node>,
    blocked: Vec<i64>,
    gates: Vec<(i64, HourSet)>,
    entrances: Vec<(i64, Entrance)>,
    names: Names,
    features: Vec<Feature>,
    relations: Vec<Relation>,
    has_ways: bool,
}

/// What the second pass needs of the first.
struct Known<'a> {
    /// By rising id.
    nodes: Vec<Node>,
    entrances: FxHashMap<i64, Entrance>,
    members: FxHashSet<i64>,
    area: Option<Area>,
    wanted: &'a Wanted,
}

fn is_within(area: Option<Area>, position: Coordinate) -> bool {
    position.is_valid() && area.is_none_or(|area| area.contains(position))
}

impl Survey {
    fn of(block: &Block, area: Option<Area>, wanted: &Wanted) -> Self {
        let mut survey = Self::default();
        block.each_node(|id, position, tags| {
            if is_within(area, position) {
                survey.add_node((id, position), &tags, wanted);
            }
        });
        survey.has_ways = block.ways().next().is_some();
        survey
            .relations
            .extend(block.relations().filter_map(|relation| Relation::of(relation, block, wanted)));
        survey
    }

    fn add_node(&mut self, node: Node, tags: &Tags, wanted: &Wanted) {
        self.nodes.push(node);
        if !tags.0.is_empty() {
            self.blocked.extend(tags.blocks_the_way().then_some(node.0));
            let shut = if tags.is_a_gate() { tags.shut_hours() } else { 0 };
            self.gates.extend((shut != 0).then_some((node.0, shut)));
            self.entrances.extend(tags.entrance().map(|sort| (node.0, sort)));
            if tags.has("name") {
                self.names.add(tags.get("name"), node.1, tags.is_a_stop());
            }
            self.features.extend(
                tags.are_wanted(wanted)
                    .then(|| Feature::at(format!("node/{}", node.0), tags.joined(), node.1)),
            );
        }
    }
}

impl Relation {
    fn of(relation: &pbf::Relation, block: &Block, wanted: &Wanted) -> Option<Self> {
        let tags = block.tags(&relation.keys, &relation.values);
        let is_area = tags.get("type") == "multipolygon";
        // A route or a network is nowhere in particular.
        let is_somewhere = is_area || matches!(tags.get("type"), "site" | "building" | "boundary" | "bridge");
        let layer = tags.layer().filter(|layer| is_area && layer.is_area());
        let square = tags.street().filter(|_| is_area && tags.is_square());
        let tags = (is_somewhere && tags.are_wanted(wanted)).then(|| tags.joined());
        (tags.is_some() || layer.is_some() || square.is_some()).then(|| Self {
            id: relation.id,
            tags,
            layer,
            square,
            ways: relation.members(Member::Way),
            nodes: relation.members(Member::Node),
        })
    }
}

impl Known<'_> {
    fn position(&self, id: i64) -> Option<Coordinate> {
        self.nodes.binary_search_by_key(&id, |node| node.0).ok().map(|index| self.nodes[index].1)
    }

    fn entrances<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> Vec<(Entrance, Coordinate)> {
        nodes.into_iter().filter_map(|node| Some((*self.entrances.get(&node.0)?, node.1))).collect()
    }

    /// The block's elements, and the nodes of those of its ways that are members of a relation.
    fn ways_of(&self, block: &Block) -> (Elements, Vec<(i64, Vec<Node>)>) {
        let (mut found, mut members) = (Elements::default(), Vec::new());
        for way in block.ways() {
            let tags = block.tags(&way.keys, &way.values);
            let (class, is_coast) = (tags.street(), tags.get("natural") == "coastline");
            let layer = tags.layer().filter(|&layer| class.is_none() || layer != Layer::Road);
            let (is_wanted, is_member) = (tags.are_wanted(self.wanted), self.members.contains(&way.id));
            let is_named =
                tags.has("name") && !["highway", "railway", "waterway"].iter().any(|key| tags.has(key));
            if is_named && let Some(position) = way.nodes().next().and_then(|id| self.position(id)) {
                found.names.add(tags.get("name"), position, tags.is_a_stop());
            }
            if class.is_none() && layer.is_none() && !(is_coast || is_wanted || is_member || tags.is_a_wall())
            {
                continue;
            }
            let mut own = block.positions_of(way);
            let mut locate =
                |id| own.next().filter(|&own| is_within(self.area, own)).or_else(|| self.position(id));
            let located: Vec<Option<Node>> = way.nodes().map(|id| Some((id, locate(id)?))).collect();
            let stretches = || {
                let stretches = located.split(Option::is_none).filter(|stretch| stretch.len() > 1);
                stretches.map(|stretch| stretch.iter().flatten().copied().collect::<Vec<Node>>())
            };
            let nodes: Vec<Node> = located.iter().flatten().copied().collect();
            let is_closed = located.len() > 3 && way.nodes().next() == way.nodes().last();
            found
                .walkable
                .ways
                .extend(class.into_iter().flat_map(|class| stretches().map(move |stretch| (class, stretch))));
            found.coast.extend(stretches().filter(|_| is_coast).map(|stretch| line_of(&stretch)));
            found.walls.extend(stretches().take_while(|_| tags.is_a_wall()).map(|stretch| line_of(&stretch)));
            let square = class.filter(|_| is_closed && nodes.len() == located.len() && tags.is_square());
            found.walkable.squares.extend(square.map(|street| (street, vec![nodes.clone()])));
            if tags.is_a_main_street() {
                let sides = located.windows(2).filter_map(|side| Some([side[0]?.1, side[1]?.1]));
                let longest = sides.max_by_key(|[from, to]| from.metres_to(*to) as u32);
                found.main_streets.extend(longest.map(|ends| (tags.names(), ends)));
            }
            let ring = || Some(line_of(&nodes)).filter(|_| is_closed).and_then(rings::closed);
            match layer {
                Some(layer) if layer.is_area() => found.add_shape(layer, ring()),
                Some(layer) => found.add_shape(layer, stretches().map(|stretch| line_of(&stretch))),
                None => (),
            }
            if is_wanted {
                let outline = Outline {
                    areas: ring().into_iter().map(|ring| vec![ring]).collect(),
                    points: line_of(&nodes),
                    entrances: self.entrances(&nodes),
                };
                found.features.extend(outline.into_feature(format!("way/{}", way.id), tags.joined()));
            }
            members.extend((is_member && !nodes.is_empty()).then_some((way.id, nodes)));
        }
        (found, members)
    }
}

pub fn line_of(nodes: &[Node]) -> Line {
    nodes.iter().map(|node| node.1).collect()
}

impl Elements {
    pub fn read(source: &Source, area: Option<Area>, wanted: &Wanted, control: &Control) -> Result<Self> {
        control.expect_steps(2 * STEPS as usize);
        let (area, mut all, mut with_ways) =
            (area.map(|area| area.widened(MARGIN_METRES)), Survey::default(), FxHashSet::default());
        let gather = |number, mut block: Survey| {
            all.nodes.append(&mut block.nodes);
            all.blocked.append(&mut block.blocked);
            all.gates.append(&mut block.gates);
            all.names.append(block.names);
            all.entrances.append(&mut block.entrances);
            all.features.append(&mut block.features);
            all.relations.append(&mut block.relations);
            with_ways.extend(block.has_ways.then_some(number));
            let advice = "Choose the city within it with bbox (--bbox W,S,E,N).";
            ensure!(
                all.nodes.len() <= limits::EXTRACT_NODES,
                LimitExceeded,
                "The extract has over 50 million nodes. {advice}"
            );
            Ok(())
        };
        source.each_block((STEPS, control), |_| true, |block| Survey::of(block, area, wanted), gather)?;
        let Survey { mut nodes, blocked, gates, entrances, names, features, relations, .. } = all;
        nodes.sort_unstable_by_key(|node| node.0);
        let members = relations.iter().flat_map(|relation| &relation.ways).copied().collect();
        let known = Known { nodes, entrances: entrances.into_iter().collect(), members, area, wanted };

        let (blocked, gates) = (blocked.into_iter().collect(), gates.into_iter().collect());
        let walkable = Walkable { blocked, gates, ..Walkable::default() };
        let (mut all, mut members) =
            (Self { walkable, features, names, ..Self::default() }, FxHashMap::default());
        let mut points = 0;
        let gather = |_, (mut block, own): (Self, Vec<_>)| {
            points += block.walkable.ways.iter().map(|way| way.1.len()).sum::<usize>();
            ensure!(
                points <= limits::EXTRACT_NODES,
                LimitExceeded,
                "The extract's streets have over 50 million points. Use bbox (--bbox)."
            );
            all.walkable.ways.append(&mut block.walkable.ways);
            all.walkable.squares.append(&mut block.walkable.squares);
            all.walls.append(&mut block.walls);
            all.main_streets.append(&mut block.main_streets);
            all.names.append(block.names);
            all.coast.append(&mut block.coast);
            all.shapes.append(&mut block.shapes);
            all.features.append(&mut block.features);
            members.extend(own);
            Ok(())
        };
        source.each_block(
            (STEPS, control),
            |number| with_ways.contains(&number),
            |block| known.ways_of(block),
            gather,
        )?;
        for relation in relations {
            control.check()?;
            all.add_relation(relation, &known, &members);
        }
        Ok(all)
    }

    fn add_shape(&mut self, layer: Layer, lines: impl IntoIterator<Item = Line>) {
        let mut parts = Lists::default();
        lines.into_iter().for_each(|line| parts.push(line));
        self.shapes.extend((!parts.is_empty()).then_some(Shape { layer, parts }));
    }

    fn add_relation(
        &mut self,
        Relation { id, tags, layer, square, mut ways, nodes }: Relation,
        known: &Known,
        members: &FxHashMap<i64, Vec<Node>>,
    ) {
        ways.sort_unstable();
        ways.dedup();
        let ways = || ways.iter().filter_map(|way| members.get(way));
        let areas = rings::areas(ways().map(|nodes| line_of(nodes)).collect());
        layer.into_iter().for_each(|layer| areas.iter().for_each(|area| self.add_shape(layer, area.clone())));
        if let Some(street) = square {
            let ids: FxHashMap<Coordinate, i64> = ways().flatten().map(|node| (node.1, node.0)).collect();
            for area in &areas {
                let nodes = |ring: &Line| Vec::from_iter(ring.iter().map(|point| (ids[point], *point)));
                self.walkable.ways.extend(area.iter().map(|ring| (street, nodes(ring))));
                self.walkable.squares.push((street, area.iter().map(nodes).collect()));
            }
        }
        if let Some(tags) = tags {
            let points = ways()
                .flatten()
                .map(|node| node.1)
                .chain(nodes.iter().filter_map(|&node| known.position(node)));
            let outline =
                Outline { areas, points: points.collect(), entrances: known.entrances(ways().flatten()) };
            self.features.extend(outline.into_feature(format!("relation/{id}"), tags));
        }
    }
}
