//! The data sets of the TU collection. `NAME_A.txt` lists the arcs between vertices that are numbered
//! from 1 through all graphs. `NAME_graph_indicator.txt` has each vertex's graph on its line, and
//! `NAME_node_labels.txt`, if there is one, its label.

use std::fs;
use std::path::{Path, PathBuf};

use evenhue_graph::Direction;

use super::Collection;
use crate::error::{Error, Parsed};
use crate::names::Names;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::syntax::lines::content_lines;
use crate::{hint, limits, loaded, message, room, unpack};

const EDGES: &str = "_A.txt";

/// The file of edges if `path` is a folder, and else `path`.
pub fn edges_in(path: &Path) -> Parsed<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else {
        return Ok(path.into());
    };
    let paths = entries.flatten().map(|entry| entry.path());
    let mut paths = paths.filter(|path| path.to_string_lossy().ends_with(EDGES));
    (paths.next().filter(|_| paths.next().is_none())).ok_or_else(|| {
        Error::new("a TU data set's folder has one file that ends in _A.txt, and this has not; name a file")
    })
}

/// Where the files of one data set are.
pub struct Files<'a> {
    archive: Option<&'a Path>,
    /// What their paths begin with.
    stem: &'a str,
}

impl<'a> Files<'a> {
    /// The data set whose edges are at `path`, or in its `member` if it is an archive.
    pub fn of(path: &'a Path, member: Option<&'a str>) -> Option<Self> {
        Some(Self {
            archive: member.map(|_| path),
            stem: member.or(path.to_str())?.strip_suffix(EDGES)?,
        })
    }

    /// The text of the file with this ending, if there is one.
    fn text(&self, ending: &str, options: &ReadOptions) -> Parsed<Option<String>> {
        let (name, notes) = (format!("{}_{ending}.txt", self.stem), &mut Notes::default());
        let mut options = options.clone();
        options.part = self.archive.map(|_| name.clone());
        let path = self.archive.unwrap_or(name.as_ref());
        if !path.exists() {
            return Ok(None);
        }
        let unpacked = unpack::read(&mut loaded::open(path)?, &mut options, notes)?;
        let (text, _) = loaded::decode(unpacked.content, &options, notes)?;
        Ok(options.part.is_none().then_some(text))
    }

    pub fn read(&self, arcs: &str, options: &ReadOptions, all: &mut Collection) -> Parsed<()> {
        if options.columns.is_some() || options.weight.is_some() {
            let cause = "a TU data set has no columns to choose; drop ";
            return Err(Error::new(message![
                cause,
                hint::COLUMNS,
                " and ",
                hint::WEIGHT
            ]));
        }
        let missing = || {
            Error::new(format!(
                "{}_graph_indicator.txt is missing; put it beside the edges",
                self.stem
            ))
        };
        let starts = starts(&self.text("graph_indicator", options)?.ok_or_else(missing)?)?;
        let vertices = starts[starts.len() - 1];
        let labels = self.text("node_labels", options)?;
        room::ensure(arcs.len() * 8 + vertices * 64)?;
        let labels = labels
            .as_deref()
            .map(|text| Vec::from_iter(content_lines(text).map(|line| line.text)));
        if let Some(labels) = labels.as_ref().filter(|labels| labels.len() != vertices) {
            let cause = format!(
                "there are {} labels for {vertices} vertices; a file may be cut short",
                labels.len()
            );
            return Err(Error::new(cause));
        }
        let mut edges = vec![Vec::new(); starts.len() - 1];
        for line in content_lines(arcs) {
            let mut words = line
                .text
                .split([',', ' ', '\t'])
                .filter(|word| !word.is_empty());
            let ends = [
                line.vertex(words.next(), vertices)?,
                line.vertex(words.next(), vertices)?,
            ];
            let [graph, other] =
                ends.map(|end| starts.partition_point(|&start| start <= end as usize));
            if words.next().is_some() {
                return Err(line.expected("two vertices"));
            } else if graph != other {
                return Err(line.error(format!(
                    "this edge joins graph {graph} to graph {other}; correct it or the indicator"
                )));
            }
            edges[graph - 1].push(ends.map(|end| end - starts[graph - 1] as u32).into());
            limits::check_interrupt(&options.interrupt)?;
        }
        let (direction, mut one_way) = (options.direction.unwrap_or(Direction::Undirected), 0);
        for (mut edges, range) in edges.into_iter().zip(starts.windows(2)) {
            // An undirected edge is listed from both ends, which is no repeat.
            if direction == Direction::Undirected {
                let mut arcs: Vec<(u32, u32)> = edges.clone();
                arcs.sort_unstable();
                let is_mutual = |&(from, to): &(u32, u32)| arcs.binary_search(&(to, from)).is_ok();
                one_way += edges.iter().filter(|edge| !is_mutual(edge)).count();
                edges.retain(|edge| edge.0 <= edge.1 || !is_mutual(edge));
            }
            let labels = labels
                .as_ref()
                .map(|labels| labels[range[0]..range[1]].iter().copied());
            all.push(range[1] - range[0], &edges, direction, labels)?;
            all.name_last(Names::from_iter(range[0] + 1..=range[1]), options)?;
        }
        if one_way > 0 && options.direction.is_none() {
            let note = format!("edges that are listed one way only: {one_way}; ");
            all.notes
                .push(message![note, hint::DIRECTED, " reads each row as an arc"]);
        }
        all.format = "TU".into();
        Ok(())
    }
}

/// The first vertex of each graph, from 0, and then the number of all vertices.
fn starts(indicator: &str) -> Parsed<Vec<usize>> {
    let (mut starts, mut vertices) = (Vec::new(), 0);
    for line in content_lines(indicator) {
        match line.text.parse::<usize>() {
            Ok(graph) if graph == starts.len() + 1 => starts.push(vertices),
            Ok(graph @ 1..) if graph == starts.len() => {}
            _ => {
                let error =
                    line.expected("the number of the last vertex's graph, or the next number");
                return Err(error.and(" (in the graph indicator)"));
            }
        }
        vertices += 1;
    }
    starts.push(vertices);
    Ok(starts)
}
