use alloc::{vec, vec::Vec};

use super::precision::Format;
use super::*;
use crate::testing::{DIRECTIONS, Random, census, complete_graph};
use crate::{Direction, Error, Graph, OwnedGraph, reference};

static LEVELS: std::sync::LazyLock<Vec<Level>> =
    std::sync::LazyLock::new(|| crate::testing::levels("the tree engine"));

/// A prepared workspace of just the stated size, which held rubbish before.
fn workspace(engine: &TreeEngine<'_>) -> Vec<u64> {
    let mut workspace = vec![0x7ff7_dead_ffff_beef; engine.workspace_words()];
    engine.prepare(&mut workspace).unwrap();
    workspace
}

fn count(engine: &TreeEngine<'_>, colorings: &[u8]) -> Vec<Count> {
    let mut counts = vec![Count::Exact(7); colorings.len() / engine.extent.graph.vertex_count()];
    engine
        .count(colorings, &mut workspace(engine), &mut counts)
        .unwrap();
    counts
}

/// The engine at every level, with every format and kind of lanes that its numbers fit in.
fn variants<'a>(
    graph: Graph<'a>,
    forest: &Pattern,
    colors: usize,
    options: Options,
) -> Vec<TreeEngine<'a>> {
    let planned = TreeEngine::new(graph, forest, colors, options).unwrap();
    let mut kinds = vec![(planned.layout.format, Lanes::Sets)];
    if planned.layout.format == Format::U32 {
        kinds.extend([
            (Format::U32, Lanes::Colorings),
            (Format::F32, Lanes::Sets),
            (Format::F64, Lanes::Sets),
        ]);
    }
    let mut engines = Vec::new();
    for (format, lanes) in kinds {
        let mut engine = planned.clone();
        if (format, lanes) != (planned.layout.format, planned.layout.lanes) {
            engine.layout = Layout::new(
                planned.layout.program.clone(),
                colors,
                &planned.degrees,
                format,
                lanes,
            );
            let program = [engine.layout.program.clone()];
            engine.rounding = precision::worst_rounding(program, colors, &planned.degrees, format);
            engine.words = engine.words_for(&engine.layout);
        }
        engines.extend(LEVELS.iter().map(|&level| TreeEngine {
            level,
            ..engine.clone()
        }));
    }
    engines
}

fn random_forest(random: &mut Random, k: usize, direction: Direction) -> Pattern {
    let forest = match random.below(4) {
        0 => Pattern::path(k, direction).unwrap(),
        1 => random.forest(k, 0.6, direction),
        _ => random.forest(k, 1.0, direction),
    };
    random.disguise(forest)
}

/// In a complete graph with `sizes[c]` vertices of
/// color c, a forest on all the colors has k! Π sizes colorful embeddings.
fn complete_case(sizes: &[usize], direction: Direction) -> (OwnedGraph, Vec<u8>, f64) {
    let classes = (0..)
        .zip(sizes)
        .flat_map(|(color, &size)| vec![color; size]);
    let coloring: Vec<u8> = classes.collect();
    let truth = (1..)
        .zip(sizes)
        .map(|(i, &size)| f64::from(i) * size as f64)
        .product();
    (complete_graph(coloring.len(), direction), coloring, truth)
}

/// `truth` is itself a product of up to 32 floats.
fn assert_within_rounding(engine: &TreeEngine<'_>, count: Count, truth: f64) {
    let error = (count.to_f64() - truth).abs() / truth;
    assert!(
        error <= engine.rounding() + 32.0 * f64::EPSILON,
        "{count:?} for {truth}"
    );
}

#[test]
fn every_variant_matches_brute_force() {
    let mut random = Random(1);
    let mut nonzero = 0;
    for case in 0..300 {
        let (k, direction) = (random.between(1, 6), random.direction());
        let colors = if case % 8 == 0 {
            random.between(k, 16)
        } else {
            k + random.below(2)
        };
        let (n, density) = (
            random.between(1, 14 - k),
            0.2 + 0.2 * random.below(4) as f64,
        );
        let graph = random.graph(n, density, direction);
        let forest = random_forest(&mut random, k, direction);
        let batch = random.between(1, 19);
        let colorings = random.coloring(n * batch, colors);
        let truth =
            |coloring| Count::Exact(census(graph.graph(), &forest, Some(coloring)).embeddings);
        let truth: Vec<_> = colorings.chunks(n).map(truth).collect();
        nonzero += usize::from(truth.iter().any(|&count| count != Count::Exact(0)));
        for engine in variants(graph.graph(), &forest, colors, Options::default()) {
            assert_eq!(count(&engine, &colorings), truth, "case {case}: {engine:?}");
        }
    }
    assert!(nonzero > 100);
}

#[test]
fn counts_per_vertex_match_brute_force() {
    let mut random = Random(2);
    let options = Options {
        per_vertex: true,
        ..Options::default()
    };
    for case in 0..120 {
        let (k, direction) = (random.between(1, 6), random.direction());
        let (n, colors) = (random.between(k, 11), k + random.below(3));
        let graph = random.graph(n, 0.5, direction);
        let forest = random_forest(&mut random, k, direction);
        let colorings = random.coloring(2 * n, colors);
        let censuses: Vec<_> = (colorings.chunks(n))
            .map(|coloring| census(graph.graph(), &forest, Some(coloring)))
            .collect();
        let truth = censuses.iter().flat_map(|census| &census.per_vertex);
        let truth: Vec<_> = truth.map(|&count| Count::Exact(count)).collect();
        for engine in variants(graph.graph(), &forest, colors, options) {
            let (mut workspace, mut counts) = (workspace(&engine), vec![Count::Exact(7); 2 * n]);
            engine
                .count_per_vertex(&colorings, &mut workspace, &mut counts)
                .unwrap();
            assert_eq!(counts, truth, "case {case}: {engine:?}");
            engine
                .count(&colorings[..n], &mut workspace, &mut counts[..1])
                .unwrap();
            assert_eq!(counts[0], Count::Exact(censuses[0].embeddings));
        }
    }
}

#[test]
fn full_blocks_and_long_lists_match_brute_force() {
    let mut random = Random(3);
    for case in 0..16 {
        let (k, direction) = (2 + case % 3, random.direction());
        let n = [64, 65, 127, 200][case % 4];
        let mut edges = random.edges(n, 2.0 / n as f64, direction);
        edges.extend(
            (1..n as u32)
                .flat_map(|v| [(0, v), (v, 0)])
                .filter(|_| k < 4),
        );
        let graph = OwnedGraph::from_edges(n, &edges, direction).unwrap();
        let graph = graph.with_labels(random.labels(n)).unwrap();
        let forest = random.forest(k, 1.0, direction);
        let forest = random.disguise(forest);
        let colorings = random.coloring(2 * n, k);
        let truth =
            |coloring| Count::Exact(census(graph.graph(), &forest, Some(coloring)).embeddings);
        let truth: Vec<_> = colorings.chunks(n).map(truth).collect();
        for engine in variants(graph.graph(), &forest, k, Options::default()) {
            assert_eq!(count(&engine, &colorings), truth, "case {case}");
        }
    }
}

/// Sparse graphs with a hub have leaves, several windows of rows, and tables of every width.
#[test]
fn long_paths_match_the_reference() {
    let mut random = Random(7);
    for (k, n) in [
        (5, 2500),
        (6, 1100),
        (7, 700),
        (8, 300),
        (9, 200),
        (10, 150),
        (11, 90),
        (12, 60),
    ] {
        for direction in DIRECTIONS {
            let mut end = || (random.below(n) * random.between(1, n) / n) as u32;
            let edges = (0..(k - 3) * n / 2).map(|_| (end(), end()));
            let edges: Vec<_> = edges.filter(|(u, v)| u != v).collect();
            let graph = OwnedGraph::from_edges(n, &edges, direction).unwrap();
            let colors = k + random.below(2);
            let colorings = random.coloring(2 * n, colors);
            let mut words = vec![0; reference::workspace_words(n, colors)];
            let truth = |coloring| {
                reference::colorful_paths(graph.graph(), k, coloring, colors, &mut words)
            };
            let truth: Vec<_> = colorings.chunks(n).map(truth).map(Result::unwrap).collect();
            assert!(truth.iter().any(|&truth| truth > 0));
            let path = Pattern::path(k, direction).unwrap();
            for engine in variants(graph.graph(), &path, colors, Options::default()) {
                for (count, &truth) in count(&engine, &colorings).into_iter().zip(&truth) {
                    match count {
                        Count::Exact(count) => assert_eq!(count, truth, "{engine:?}"),
                        Count::Rounded(_) => assert_within_rounding(&engine, count, truth as f64),
                    }
                }
            }
        }
    }
}

#[test]
fn sixteen_bit_entries_are_left_at_their_limit() {
    for (leaves, narrow) in [(u16::MAX as u32 - 1, true), (u16::MAX as u32 + 1, false)] {
        // Vertex 0 has all the leaves, in one color, and the path 0, 1, 2, 3.
        let edges: Vec<_> = (4..4 + leaves)
            .map(|leaf| (0, leaf))
            .chain([(0, 1), (1, 2), (2, 3)])
            .collect();
        let graph =
            OwnedGraph::from_edges(4 + leaves as usize, &edges, Direction::Undirected).unwrap();
        let coloring: Vec<_> = (0..4 + leaves).map(|v| v.min(4) as u8).collect();
        let path = Pattern::path(5, Direction::Undirected).unwrap();
        for engine in variants(graph.graph(), &path, 5, Options::default()) {
            assert_eq!(
                engine.layout.is_narrow(0),
                narrow && engine.layout.format == Format::U32
            );
            assert_eq!(
                count(&engine, &coloring),
                [Count::Exact(2 * u128::from(leaves))]
            );
        }
    }
}

#[test]
fn a_large_forest_is_found_in_itself_once_per_automorphism() {
    let mut random = Random(4);
    for k in (7..=16).chain(7..=13) {
        let direction = random.direction();
        let forest = random_forest(&mut random, k, direction);
        let edges: Vec<_> = forest.edges().collect();
        let labels = forest.labels().map_or(vec![0; k], <[u32]>::to_vec);
        let graph = OwnedGraph::from_edges(k, &edges, direction).unwrap();
        let graph = graph.with_labels(labels).unwrap();
        let colors = (k + random.below(2)).min(16);
        let coloring: Vec<_> = random.permutation(colors)[..k]
            .iter()
            .map(|&c| c as u8)
            .collect();
        let options = Options {
            tolerance: 0.0,
            ..Options::default()
        };
        let engine = TreeEngine::new(graph.graph(), &forest, colors, options).unwrap();
        let truth = Count::Exact(forest.automorphisms().into());
        assert_eq!(count(&engine, &coloring), [truth], "{forest:?}");
    }
}

#[test]
fn rounded_counts_are_identical_everywhere_and_within_their_bound() {
    let mut random = Random(5);
    let mut formats = Vec::new();
    for (k, tolerance) in [
        (9, 1e-3),
        (10, 0.0),
        (10, 1e-3),
        (11, 1e-3),
        (12, 1e-3),
        (12, 0.0),
    ] {
        let sizes: Vec<_> = (0..k).map(|_| random.between(30, 40)).collect();
        let direction = random.direction();
        let (graph, coloring, truth) = complete_case(&sizes, direction);
        let forest = random.forest(k, 0.9, direction);
        let options = Options {
            tolerance,
            ..Options::default()
        };
        let engines = variants(graph.graph(), &forest, k, options);
        let first = count(&engines[0], &coloring)[0];
        assert!(matches!(first, Count::Rounded(_)) && truth > u64::MAX as f64 / 1e3);
        assert!(engines[0].rounding() <= tolerance.max(1e-9));
        assert_within_rounding(&engines[0], first, truth);
        formats.push(engines[0].layout.format);
        let batch = [random.coloring(coloring.len(), k), coloring].concat();
        for engine in &engines[1..] {
            assert_eq!(count(engine, &batch)[1], first);
        }
    }
    assert!(formats.contains(&Format::F32) && formats.contains(&Format::F64));
}

#[test]
fn a_count_passes_two_to_the_128() {
    let leaves = 15 * 60;
    let edges: Vec<_> = (1..=leaves).map(|leaf| (0, leaf)).collect();
    let graph = OwnedGraph::from_edges(1 + leaves as usize, &edges, Direction::Undirected).unwrap();
    let star = Pattern::from_edges(16, &edges[..15], Direction::Undirected).unwrap();
    let coloring: Vec<_> = (0..=leaves)
        .map(|v| if v == 0 { 15 } else { (v % 15) as u8 })
        .collect();
    let truth: f64 = (1..=15).map(|i| f64::from(i) * 60.0).product();
    assert!(truth > u128::MAX as f64);
    let engine = TreeEngine::new(graph.graph(), &star, 16, Options::default()).unwrap();
    assert_within_rounding(&engine, count(&engine, &coloring)[0], truth);
}

#[test]
fn integers_are_exact_up_to_their_limit_and_left_beyond_it() {
    // A star with two leaves on each side of the middle, whose values are bounded by degree².
    let edges: Vec<_> = (1..=1 << 16).map(|leaf| (0, leaf)).collect();
    let star = Pattern::from_edges(5, &edges[..4], Direction::Undirected).unwrap();
    for (leaves, format) in [((1 << 16) - 4, Format::U32), (1 << 16, Format::F64)] {
        let graph =
            OwnedGraph::from_edges(1 + leaves, &edges[..leaves], Direction::Undirected).unwrap();
        let coloring: Vec<_> = (0..=leaves)
            .map(|v| if v == 0 { 4 } else { v as u8 % 4 })
            .collect();
        let truth = 24 * (leaves as u128 / 4).pow(4);
        for lanes in [Lanes::Colorings, Lanes::Sets] {
            let options = Options {
                tolerance: 0.0,
                lanes: Some(lanes),
                ..Options::default()
            };
            let engine = TreeEngine::new(graph.graph(), &star, 5, options).unwrap();
            assert_eq!(engine.layout.format, format);
            let count = count(&engine, &coloring)[0];
            assert!(format == Format::F64 || count == Count::Exact(truth));
            assert_within_rounding(&engine, count, truth as f64);
        }
    }
}

#[test]
fn a_small_count_is_exact_in_floats() {
    let (graph, mut coloring, _) =
        complete_case(&[1, 1, 1, 1, 1, 1, 1, 1, 1, 1], Direction::Undirected);
    // A hub of one color raises the bounds, and adds nothing to the count.
    let mut edges: Vec<_> = graph.graph().all_arcs().collect();
    edges.extend((11..3000).map(|leaf| (10, leaf)));
    coloring.resize(3000, 0);
    let graph = OwnedGraph::from_edges(3000, &edges, Direction::Undirected).unwrap();
    let path = Pattern::path(10, Direction::Undirected).unwrap();
    let engine = TreeEngine::new(graph.graph(), &path, 11, Options::default()).unwrap();
    let star: Vec<_> = (1..10).map(|leaf| (0, leaf)).collect();
    let star = Pattern::from_edges(10, &star, Direction::Undirected).unwrap();
    let rounding = TreeEngine::new(graph.graph(), &star, 10, Options::default()).unwrap();
    assert_eq!(rounding.layout.format, Format::F32);
    for engine in [engine, rounding] {
        assert_eq!(
            count(&engine, &coloring),
            [Count::Exact((1..=10).product())]
        );
    }
}

#[test]
fn a_memory_limit_narrows_the_lanes() {
    let mut random = Random(6);
    let graph = random.graph(500, 0.02, Direction::Undirected);
    let path = Pattern::path(5, Direction::Undirected).unwrap();
    let wide = TreeEngine::new(graph.graph(), &path, 5, Options::default()).unwrap();
    let options = Options {
        memory_words: wide.workspace_words() / 2,
        ..Options::default()
    };
    let narrow = TreeEngine::new(graph.graph(), &path, 5, options).unwrap();
    assert_eq!((wide.batch(), narrow.batch()), (16, 1));
    assert!(narrow.workspace_words() <= options.memory_words);
    let colorings = random.coloring(500 * 35, 5);
    assert_eq!(count(&wide, &colorings), count(&narrow, &colorings));
}

#[test]
fn a_graph_without_vertices_has_no_embeddings() {
    for direction in DIRECTIONS {
        let graph = Graph::new(&[0], &[], direction).unwrap();
        for engine in variants(
            graph,
            &Pattern::path(3, direction).unwrap(),
            3,
            Options::default(),
        ) {
            let mut counts = [Count::Exact(7); 2];
            engine
                .count(&[], &mut workspace(&engine), &mut counts)
                .unwrap();
            assert_eq!(counts, [Count::Exact(0); 2]);
        }
    }
}

#[test]
fn bad_arguments_are_refused_and_leave_the_counts() {
    let graph = complete_graph(3, Direction::Undirected);
    let new = |pattern: Result<Pattern, _>, colors| {
        TreeEngine::new(graph.graph(), &pattern.unwrap(), colors, Options::default())
    };
    let path = Pattern::path(3, Direction::Undirected);
    assert_eq!(
        new(Pattern::cycle(3, Direction::Undirected), 3).unwrap_err(),
        Error::NotAForest
    );
    assert_eq!(
        new(Pattern::path(3, Direction::Directed), 3).unwrap_err(),
        Error::DirectionMismatch
    );
    for colors in [2, 17] {
        assert_eq!(
            new(path, colors).unwrap_err(),
            Error::Colors {
                colors,
                vertices: 3
            }
        );
    }
    let engine = new(path, 3).unwrap();
    let (mut workspace, mut counts) = (workspace(&engine), [Count::Exact(7)]);
    let short = engine.count(&[0, 1, 2], &mut workspace[1..], &mut counts);
    assert!(matches!(short, Err(Error::Workspace { .. })));
    let ragged = engine.count(&[0, 1], &mut workspace, &mut counts);
    assert!(matches!(ragged, Err(Error::Length { .. })));
    let off_palette = engine.count(&[0, 1, 3], &mut workspace, &mut counts);
    assert_eq!(
        off_palette,
        Err(Error::ColorOutOfRange {
            color: 3,
            colors: 3
        })
    );
    assert_eq!(counts, [Count::Exact(7)]);
}
