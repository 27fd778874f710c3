//! The graph and the patterns that the methods are given, with conditions as masks and classes.
//!
//! All that the sketches ask of one vertex is a class, and so is all that they ask of one pair. The
//! searched graph has the file's vertices. Its edges differ where an arc either way will do, and
//! where edges that no copy can hold are dropped.

use std::collections::{BTreeMap, BTreeSet};

use evenhue::Interrupt;
use evenhue_files::hint::Hint;
use evenhue_files::{LoadedGraph, message};
use evenhue_graph::{Direction, Extreme, Graph, Pattern};
use xxhash_rust::xxh3::Xxh3;

use super::sketch::{Link, Sketch, Tests};
use super::values::Values;
use crate::error::{Error, Result};

/// What bears on the searched graph, beside the sketches.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    /// The attribute with the kinds of edges.
    pub kinds: &'a str,
    pub extreme: Option<Extreme>,
    pub induced: bool,
    pub per_edge: bool,
    /// Whether an edge of the graph is named, so that it must stay.
    pub names_edge: bool,
}

pub struct Searched<'a> {
    file: Graph<'a>,
    pub patterns: Vec<Pattern>,
    /// Whether the methods must still be asked for induced copies.
    pub induced: bool,
    rows: Option<Rows>,
    /// Weights for its arcs, in place of the file's.
    pub weights: Option<Vec<i64>>,
    vertex_masks: Option<Vec<u32>>,
    /// Whether the masks serve as plain labels, which more methods take.
    are_labels: bool,
    arc_masks: Option<Vec<u16>>,
    /// Tells stored runs with different conditions apart.
    pub digest: Option<String>,
}

struct Rows {
    offsets: Vec<u32>,
    targets: Vec<u32>,
    direction: Direction,
}

/// How the searched graph has the file's edges.
#[derive(Clone, Copy, PartialEq)]
enum Edges {
    Same,
    /// The file is directed and no link is.
    Undirected,
    /// Some links have a direction and some do not. Each arc gets its reverse, a link with no
    /// direction is two arcs, and classes tell which arcs the file has.
    BothWays,
}

/// A link as one ordered pair sees it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Demand<'a> {
    tests: &'a Tests,
    is_either: bool,
    is_wanted: bool,
}

/// A class of arcs: those that meet all demands, or for an absent edge those that break one.
type Demands<'a> = BTreeSet<Demand<'a>>;

static ANY: Tests = Tests::new();

impl<'a> Searched<'a> {
    /// Patterns that need no masks.
    pub fn plain(file: &'a LoadedGraph, patterns: &[Pattern], induced: bool) -> Self {
        Self {
            file: file.graph(),
            patterns: patterns.to_vec(),
            induced,
            rows: None,
            weights: None,
            vertex_masks: None,
            are_labels: false,
            arc_masks: None,
            digest: None,
        }
    }

    pub fn new(file: &'a LoadedGraph, sketches: &[Sketch], wanted: Wanted<'_>) -> Result<Self> {
        let edges = Edges::of(file.graph(), sketches);
        if edges == Edges::BothWays && (wanted.extreme.is_some() || wanted.per_edge) {
            return Err(Error::usage(message![
                "with arcs beside it, an edge written as -- may stand for two arcs, so it has no one weight or count; give it a direction, or write all edges as -- and pass ",
                Hint::switch("undirected")
            ]));
        }
        let mut searched = Self::plain(file, &[], wanted.induced && edges != Edges::BothWays);
        let mut hasher = Xxh3::new();
        let classes = searched.make_patterns(sketches, edges, wanted, &mut hasher)?;
        searched.mask_vertices(file, sketches, &mut hasher)?;
        if edges != Edges::Same {
            searched.join_both_ways(edges, wanted.extreme);
        }
        if !classes.all.is_empty() {
            searched.mask_arcs(file, &classes.all, wanted.kinds)?;
            let masks = searched.arc_masks.iter().flatten();
            masks.for_each(|mask| hasher.update(&mask.to_le_bytes()));
        }
        if classes.are_everywhere {
            searched.drop_unmasked_arcs(classes.all.len())?;
        }
        searched.digest = Some(format!("{:032x}", hasher.digest128()));
        Ok(searched)
    }

    pub fn graph<'s>(&'s self, interrupt: &'s Interrupt) -> Result<Graph<'s>> {
        let mut graph = self.edges()?;
        graph = match &self.vertex_masks {
            Some(labels) if self.are_labels => graph.with_labels(labels)?,
            Some(masks) => graph.with_vertex_masks(masks)?,
            None => graph,
        };
        let masks = self.arc_masks.as_ref();
        graph = masks.map_or(Ok(graph), |masks| graph.with_arc_masks(masks))?;
        Ok(graph.with_interrupt(interrupt))
    }

    /// The graph with its weights, and without masks.
    pub fn edges(&self) -> Result<Graph<'_>> {
        let graph = match &self.rows {
            Some(rows) => Graph::new(&rows.offsets, &rows.targets, rows.direction)?,
            None => self.file,
        };
        Ok((self.weights.as_ref()).map_or(Ok(graph), |weights| graph.with_weights(weights))?)
    }

    /// The memory that it holds beside the file's graph.
    pub fn bytes(&self) -> u64 {
        fn bytes<T>(items: &Option<Vec<T>>) -> usize {
            items.as_deref().map_or(0, size_of_val)
        }
        let rows = (self.rows.as_ref()).map_or(0, |it| 4 * (it.offsets.len() + it.targets.len()));
        (rows + bytes(&self.weights) + bytes(&self.vertex_masks) + bytes(&self.arc_masks)) as u64
    }

    /// Makes a pattern of each sketch, with its classes of edges and its absent edges.
    fn make_patterns<'s>(
        &mut self,
        sketches: &'s [Sketch],
        edges: Edges,
        wanted: Wanted<'_>,
        hasher: &mut Xxh3,
    ) -> Result<EdgeClasses<'s>> {
        let direction = edges.direction(self.file);
        let may_drop = !(wanted.induced || wanted.per_edge || wanted.names_edge);
        let mut classes = EdgeClasses {
            all: Vec::new(),
            are_everywhere: may_drop,
        };
        let mut all_pairs = Vec::new();
        for sketch in sketches {
            let mut pairs = Vec::new();
            for (pair, demands) in demands(sketch, direction, edges, wanted.induced) {
                let is_edge = demands.iter().any(|demand| demand.is_wanted);
                let is_any = edges != Edges::BothWays
                    && demands
                        .iter()
                        .all(|it| it.tests.is_empty() && it.is_wanted == is_edge);
                let class = (!is_any).then(|| number(&mut classes.all, demands));
                classes.are_everywhere &= is_edge && class.is_some();
                hasher.update(&[
                    pair.0 as u8,
                    pair.1 as u8,
                    is_edge.into(),
                    class.map_or(255, |it| it as u8),
                ]);
                pairs.push((pair, is_edge, class));
            }
            all_pairs.push(pairs);
        }
        check_classes(classes.all.len(), Pattern::EDGE_CLASSES, "edges")?;
        classes.are_everywhere &= !classes.all.is_empty();
        let is_implied = classes.are_everywhere && classes.all.len() == 1;
        for (sketch, pairs) in sketches.iter().zip(all_pairs) {
            let arcs = Vec::from_iter(pairs.iter().filter(|it| it.1).map(|it| it.0));
            let mut pattern = Pattern::from_edges(sketch.vertices.len(), &arcs, direction)?;
            for ((from, to), is_edge, class) in pairs {
                pattern = match (is_edge, class) {
                    (false, class) => pattern.with_absent_edge(from, to, class)?,
                    (true, Some(class)) if !is_implied => {
                        pattern.with_edge_class(from, to, class)?
                    }
                    (true, _) => pattern,
                };
            }
            self.patterns.push(pattern);
        }
        Ok(classes)
    }

    fn mask_vertices(
        &mut self,
        file: &LoadedGraph,
        sketches: &[Sketch],
        hasher: &mut Xxh3,
    ) -> Result<()> {
        let mut classes = Vec::new();
        let mut class = |tests| (tests != &ANY).then(|| number(&mut classes, tests));
        let of_sketches = sketches
            .iter()
            .map(|it| it.vertices.iter().map(&mut class).collect());
        let of_sketches: Vec<Vec<Option<u32>>> = of_sketches.collect();
        if classes.is_empty() {
            return Ok(());
        }
        check_classes(classes.len(), Pattern::VERTEX_CLASSES, "vertices")?;
        let mut masks = vec![0u32; self.file.vertex_count()];
        for (class, tests) in classes.into_iter().enumerate() {
            let passing = Values::of_vertices(file).passing(tests, masks.len())?;
            (masks.iter_mut().zip(passing))
                .for_each(|(mask, fits)| *mask |= u32::from(fits) << class);
        }
        self.are_labels = masks.iter().all(|mask| mask.count_ones() <= 1)
            && of_sketches.iter().flatten().all(Option::is_some);
        for (pattern, classes) in self.patterns.iter_mut().zip(of_sketches) {
            let bits = Vec::from_iter(classes.iter().map(|class| class.map_or(0, |it| 1u32 << it)));
            bits.iter()
                .for_each(|bit| hasher.update(&bit.to_le_bytes()));
            if self.are_labels {
                *pattern = pattern.with_labels(&bits)?;
                continue;
            }
            for (p, class) in (0..).zip(classes) {
                *pattern =
                    class.map_or(Ok(*pattern), |class| pattern.with_vertex_class(p, class))?;
            }
        }
        masks
            .iter()
            .for_each(|mask| hasher.update(&mask.to_le_bytes()));
        self.vertex_masks = Some(masks);
        Ok(())
    }

    /// Two opposite arcs become one edge with the better of their weights.
    fn join_both_ways(&mut self, edges: Edges, extreme: Option<Extreme>) {
        let (file, sign) = (
            self.file,
            if extreme == Some(Extreme::Heaviest) {
                -1
            } else {
                1
            },
        );
        let weights = file.weights().filter(|_| edges == Edges::Undirected);
        let mut all = Vec::with_capacity(2 * file.targets().len());
        for (arc, [from, to]) in arcs(file).enumerate() {
            let rank = weights.map_or(0, |weights| sign * weights[arc]);
            all.extend([([from, to], rank), ([to, from], rank)]);
        }
        all.sort_unstable();
        all.dedup_by_key(|arc| arc.0);
        self.weights = weights.map(|_| all.iter().map(|arc| sign * arc.1).collect());
        self.set_rows(all.iter().map(|arc| arc.0), edges.direction(file));
    }

    fn mask_arcs(
        &mut self,
        file: &LoadedGraph,
        classes: &[Demands<'_>],
        kinds: &str,
    ) -> Result<()> {
        let mut fitting = BTreeMap::new();
        for demand in classes.iter().flatten() {
            if !fitting.contains_key(demand.tests) {
                fitting.insert(demand.tests, fitting_arcs(file, demand.tests, kinds)?);
            }
        }
        let classes = Vec::from_iter(classes.iter().map(|demands| {
            Vec::from_iter(
                demands
                    .iter()
                    .map(|demand| (demand, &fitting[demand.tests])),
            )
        }));
        let has_either = classes.iter().flatten().any(|it| it.0.is_either);
        let mask = |[from, to]: [u32; 2]| {
            let there = arc(self.file, from, to);
            let back = has_either.then(|| arc(self.file, to, from)).flatten();
            let holds = |&(demand, fitting): &(&Demand<'_>, &Vec<bool>)| {
                let mut arcs = there.into_iter().chain(back.filter(|_| demand.is_either));
                arcs.any(|arc| fitting[arc]) == demand.is_wanted
            };
            (0..).zip(&classes).fold(0, |mask, (class, demands)| {
                let is_edge = demands.iter().any(|it| it.0.is_wanted);
                mask | u16::from(demands.iter().all(holds) == is_edge) << class
            })
        };
        self.arc_masks = Some(arcs(self.edges()?).map(mask).collect());
        Ok(())
    }

    /// What is left of a single class needs no masks, so every method serves it.
    fn drop_unmasked_arcs(&mut self, classes: usize) -> Result<()> {
        let mut masks = self.arc_masks.take().unwrap_or_default();
        let (graph, is_kept) = (self.edges()?, |&(_, &mask): &(_, &u16)| mask != 0);
        let (kept, direction) = (
            arcs(graph).enumerate().zip(&masks).filter(is_kept),
            graph.direction(),
        );
        let (places, kept): (Vec<usize>, Vec<[u32; 2]>) = kept.map(|it| it.0).unzip();
        self.weights = (graph.weights()).map(|all| places.iter().map(|&arc| all[arc]).collect());
        self.set_rows(kept.into_iter(), direction);
        masks.retain(|&mask| mask != 0);
        self.arc_masks = (classes > 1).then_some(masks);
        Ok(())
    }

    fn set_rows(&mut self, sorted: impl Iterator<Item = [u32; 2]>, direction: Direction) {
        let (mut offsets, mut targets) = (Vec::new(), Vec::new());
        for [from, to] in sorted {
            offsets.resize(from as usize + 1, targets.len() as u32);
            targets.push(to);
        }
        offsets.resize(self.file.vertex_count() + 1, targets.len() as u32);
        self.rows = Some(Rows {
            offsets,
            targets,
            direction,
        });
    }
}

struct EdgeClasses<'a> {
    all: Vec<Demands<'a>>,
    /// Whether an arc of no class plays no part at all.
    are_everywhere: bool,
}

/// The direction of the graph in which `sketches` are searched for.
pub fn direction(file: Graph<'_>, sketches: &[Sketch]) -> Direction {
    Edges::of(file, sketches).direction(file)
}

impl Edges {
    fn of(file: Graph<'_>, sketches: &[Sketch]) -> Self {
        let links = || sketches.iter().flat_map(|sketch| &sketch.links);
        let lacks_arc = |sketch: &Sketch| {
            let mut wanted = sketch.links.iter().filter(|link| link.is_wanted);
            wanted.any(|link| link.is_either && arcs_along(sketch, link).next().is_none())
        };
        if file.direction() == Direction::Undirected || !sketches.iter().any(lacks_arc) {
            Self::Same
        } else if links().all(|link| link.is_either) {
            Self::Undirected
        } else {
            Self::BothWays
        }
    }

    fn direction(self, file: Graph<'_>) -> Direction {
        match self {
            Self::Undirected => Direction::Undirected,
            _ => file.direction(),
        }
    }
}

/// The arcs that the sketch wants between the ends of `link`.
fn arcs_along<'a>(sketch: &'a Sketch, link: &'a Link) -> impl Iterator<Item = [u32; 2]> + 'a {
    let arcs = sketch
        .links
        .iter()
        .filter(|it| it.is_wanted && !it.is_either);
    (arcs.map(|it| it.ends)).filter(|ends| ends.iter().all(|end| link.ends.contains(end)))
}

/// What the sketch asks of each pair, in a form that is the same for pairs of which it asks the same.
fn demands(
    sketch: &Sketch,
    direction: Direction,
    edges: Edges,
    induced: bool,
) -> BTreeMap<(u32, u32), Demands<'_>> {
    let mut pairs = BTreeMap::<_, Demands<'_>>::new();
    for link in &sketch.links {
        let [p, q] = link.ends;
        let along = Vec::from_iter(arcs_along(sketch, link));
        let (places, is_either) = match (direction, link.is_either, link.is_wanted) {
            (Direction::Undirected, ..) => (vec![[p.min(q), p.max(q)]], edges == Edges::Undirected),
            (_, false, _) => (vec![[p, q]], false),
            (_, true, true) if !along.is_empty() => (along, true),
            (_, true, is_wanted) => (vec![[p, q], [q, p]], is_wanted),
        };
        for [from, to] in places {
            let demand = Demand {
                tests: &link.tests,
                is_either,
                is_wanted: link.is_wanted,
            };
            pairs.entry((from, to)).or_default().insert(demand);
        }
    }
    if induced && edges == Edges::BothWays {
        let k = sketch.vertices.len() as u32;
        for pair in (0..k)
            .flat_map(|p| (0..k).map(move |q| (p, q)))
            .filter(|(p, q)| p != q)
        {
            let demands = pairs.entry(pair).or_default();
            if demands.iter().all(|demand| !demand.is_wanted) {
                demands.insert(Demand {
                    tests: &ANY,
                    is_either: false,
                    is_wanted: false,
                });
            }
        }
    }
    for demands in pairs.values_mut() {
        let all = demands.clone();
        demands.retain(|demand| {
            !all.iter()
                .any(|other| other != demand && other.implies(demand))
        });
    }
    pairs
}

impl Demand<'_> {
    fn implies(&self, other: &Self) -> bool {
        let covers = |narrow: &Self, wide: &Self| {
            narrow.tests.is_superset(wide.tests) && (wide.is_either || !narrow.is_either)
        };
        match (self.is_wanted, other.is_wanted) {
            (true, true) => covers(self, other),
            (false, false) => covers(other, self),
            _ => false,
        }
    }
}

/// For each of the file's arcs, whether one of its rows passes all `tests`.
fn fitting_arcs(file: &LoadedGraph, tests: &Tests, kinds: &str) -> Result<Vec<bool>> {
    let graph = file.graph();
    let mut fitting = vec![tests.is_empty(); graph.targets().len()];
    if !tests.is_empty() {
        let rows = file
            .listed_arcs()
            .last()
            .map_or(0, |(row, _)| row as usize + 1);
        let passing = Values::of_edges(file, kinds).passing(tests, rows)?;
        let listed = file.listed_arcs().filter(|&(row, _)| passing[row as usize]);
        (listed.filter_map(|(_, [from, to])| arc(graph, from, to)))
            .for_each(|arc| fitting[arc] = true);
    }
    Ok(fitting)
}

/// The ends of each arc, in the order of the targets.
fn arcs(graph: Graph<'_>) -> impl Iterator<Item = [u32; 2]> {
    (0..graph.vertex_count() as u32)
        .flat_map(move |from| graph.neighbors(from).iter().map(move |&to| [from, to]))
}

/// The place of an arc among the graph's targets.
pub fn arc(graph: Graph<'_>, from: u32, to: u32) -> Option<usize> {
    let rank = graph.neighbors(from).binary_search(&to).ok()?;
    Some(graph.offsets()[from as usize] as usize + rank)
}

/// The number of `class` among `classes`, to which it is added if it is new.
fn number<T: PartialEq>(classes: &mut Vec<T>, class: T) -> u32 {
    let known = classes.iter().position(|known| *known == class);
    known.unwrap_or_else(|| {
        classes.push(class);
        classes.len() - 1
    }) as u32
}

fn check_classes(classes: usize, most: u32, things: &str) -> Result<()> {
    if classes > most as usize {
        return Err(Error::usage(format!(
            "the pattern has {classes} different conditions on {things}, and the limit is {most}; let some share one"
        )));
    }
    Ok(())
}
