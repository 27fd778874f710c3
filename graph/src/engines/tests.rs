use alloc::{vec, vec::Vec};

use super::engine::Engine;
use super::{cycle, low_memory, weighted};
use crate::math::color_sets::{binomial, rank, subsets};
use crate::math::semiring::{Lightest, Semiring};
use crate::math::simd::Level;
use crate::testing::{Census, Random, census, complete_graph, levels};
use crate::{Direction, Error, Extreme, Graph, Pattern, reference};

const EXTREMES: [Extreme; 2] = [Extreme::Lightest, Extreme::Heaviest];

/// A workspace whose contents no engine may rely on.
fn dirty(words: usize) -> Vec<u64> {
    vec![0xdead_beef_dead_beef; words]
}

struct Case<'a> {
    graph: Graph<'a>,
    pattern: &'a Pattern,
    colors: usize,
    /// Each with what the brute force makes of it.
    colorings: [(Vec<u8>, Census); 2],
}

fn assert_lightest(found: Lightest, truth: &Census, extreme: Extreme) {
    let (weight, count) = found.checked().unwrap();
    let found = (count > 0).then_some((extreme.sign() * weight, count));
    assert_eq!(found, truth.extreme(extreme));
}

fn for_random_cases(pattern: impl Fn(&mut Random, Direction) -> Pattern, check: impl Fn(&Case)) {
    let mut nonzero = 0;
    for seed in 0..250 {
        let random = &mut Random(seed);
        let direction = random.direction();
        let pattern = pattern(random, direction);
        let pattern = &random.disguise(pattern);
        let k = pattern.vertex_count();
        let (n, colors) = (random.between(k, 13), k + random.below(3));
        let density = [0.3, 0.6][random.below(2)];
        let graph = random.graph(n, density, direction);
        let graph = graph.graph();
        let even = random.permutation(n).into_iter();
        let even = even.map(|v| (v as usize % colors) as u8).collect();
        let colorings = [even, random.coloring(n, colors)].map(|coloring: Vec<u8>| {
            let truth = census(graph, pattern, Some(&coloring));
            nonzero += usize::from(truth.embeddings > 0);
            (coloring, truth)
        });
        check(&Case {
            graph,
            pattern,
            colors,
            colorings,
        });
    }
    assert!(nonzero > 150, "only {nonzero} colorings had a copy");
}

fn any_path(random: &mut Random, direction: Direction) -> Pattern {
    Pattern::path(random.between(1, 6), direction).unwrap()
}

fn any_cycle(random: &mut Random, direction: Direction) -> Pattern {
    let least = if direction == Direction::Directed {
        2
    } else {
        3
    };
    Pattern::cycle(random.between(least, 8), direction).unwrap()
}

#[test]
fn subsets_are_listed_once_each_in_order() {
    for set in [0, 1, 0b1011_0110, 0xffff, 0x8001] {
        for size in 0..=17 {
            let all = (0..=set).filter(|s: &u32| s & !set == 0 && s.count_ones() as usize == size);
            assert!(subsets(set, size).eq(all.clone()));
            assert!(set != 0xffff || all.clone().map(rank).eq(0..binomial(16, size) as u32));
            assert_eq!(all.count(), binomial(set.count_ones() as usize, size));
        }
    }
}

#[test]
fn saturation_reaches_the_result() {
    let full = (u64::MAX - 1).plus(5);
    assert_eq!(full.times(1).checked(), Err(Error::Overflow));
    assert_eq!(full.times(0).checked(), Ok((0, 0)));
    let huge = Lightest::new(3, 1 << 64);
    assert_eq!(huge.times(huge).checked(), Err(Error::Overflow));
    assert_eq!(huge.times(huge).plus(huge).checked(), Ok((3, 1 << 64)));
}

#[test]
fn reference_matches_brute_force() {
    for_random_cases(any_path, |case| {
        let (n, k) = (case.graph.vertex_count(), case.pattern.vertex_count());
        let workspace = &mut dirty(reference::workspace_words(n, case.colors));
        for (coloring, truth) in &case.colorings {
            let found = reference::colorful_paths(case.graph, k, coloring, case.colors, workspace);
            assert!(case.pattern.labels().is_some() || found == Ok(truth.embeddings));
        }
    });
}

#[test]
fn cycles_match_brute_force() {
    for_random_cases(any_cycle, |case| {
        let &Case {
            graph,
            pattern,
            colors,
            ..
        } = case;
        let engine = cycle::CycleEngine {
            graph,
            pattern,
            colors,
            sign: None,
            per_vertex: false,
        };
        let workspace = &mut dirty(engine.words::<u64>());
        let mut counter = engine.prepare::<u64>(workspace).unwrap();
        for (coloring, truth) in &case.colorings {
            assert_eq!(counter.count(coloring).checked(), Ok((0, truth.embeddings)));
            let mut per_vertex = vec![u128::MAX; coloring.len()];
            let record = |v, count: Lightest| count.checked().map(|c| per_vertex[v as usize] = c.1);
            counter.count_per_vertex(coloring, record).unwrap();
            assert_eq!(per_vertex, truth.per_vertex);
        }
        for extreme in EXTREMES {
            let engine = cycle::CycleEngine {
                sign: Some(extreme.sign()),
                ..engine
            };
            let workspace = &mut dirty(engine.words::<Lightest>());
            let mut counter = engine.prepare::<Lightest>(workspace).unwrap();
            for (coloring, truth) in &case.colorings {
                assert_lightest(counter.count(coloring), truth, extreme);
            }
        }
    });
}

#[test]
fn short_cycles_match_brute_force() {
    for seed in 0..40 {
        let random = &mut Random(seed);
        let (k, n) = (random.between(3, 4), random.between(4, 18));
        let (colors, density) = ([k, k + 1, 16][random.below(3)], [0.3, 0.9][random.below(2)]);
        let graph = random.graph(n, density, Direction::Undirected);
        let (graph, pattern) = (
            graph.graph(),
            &Pattern::cycle(k, Direction::Undirected).unwrap(),
        );
        let engine = cycle::short::ShortCycleEngine(cycle::CycleEngine {
            graph,
            pattern,
            colors,
            sign: None,
            per_vertex: false,
        });
        let workspace = &mut dirty(engine.workspace_words());
        let mut counter = engine.prepare(workspace).unwrap();
        for batch in [cycle::short::LANES, 3] {
            let colorings = random.coloring(batch * n, colors);
            let truth = colorings
                .chunks(n)
                .map(|coloring| census(graph, pattern, Some(coloring)).embeddings);
            assert!(counter.count(&colorings).eq(truth), "{seed}");
        }
    }
}

#[test]
fn dense_cycles_match_the_sparse_ones_on_every_instruction_set() {
    let (mut nonzero, levels) = (0, levels("the dense cycle engine"));
    for seed in 0..32 {
        let random = &mut Random(seed);
        let (k, n) = (5 + seed as usize % 8, random.between(12, 40));
        let density = [0.15, 0.4][random.below(2)];
        let graph = random.graph(n, density, Direction::Undirected);
        let (graph, pattern) = (
            graph.graph(),
            &Pattern::cycle(k, Direction::Undirected).unwrap(),
        );
        let sparse = cycle::CycleEngine {
            graph,
            pattern,
            colors: k,
            sign: None,
            per_vertex: false,
        };
        assert!(sparse.can_be_dense());
        let dense = cycle::dense::DenseCycleEngine(sparse);
        let (workspace, other) = (
            &mut dirty(dense.workspace_words()),
            &mut dirty(sparse.words::<u64>()),
        );
        let (mut dense, mut sparse) = (
            dense.prepare(workspace).unwrap(),
            sparse.prepare::<u64>(other).unwrap(),
        );
        for (&level, batch) in levels.iter().rev().cycle().zip([cycle::dense::LANES, 3, 1]) {
            let colorings = random.coloring(batch * n, k);
            let truth = colorings
                .chunks(n)
                .map(|coloring| sparse.count(coloring).checked().unwrap().1);
            let truth = truth.inspect(|&count| nonzero += usize::from(count > 0));
            assert!(dense.count(&colorings, level).eq(truth), "{seed}");
        }
    }
    assert!(nonzero > 200, "only {nonzero} colorings had a copy");
}

#[test]
fn weighted_forests_match_brute_force() {
    let any_forest = |random: &mut Random, direction| {
        let k = random.between(1, 7);
        random.forest(k, 0.85, direction)
    };
    for_random_cases(any_forest, |case| {
        let &Case {
            graph,
            pattern,
            colors,
            ..
        } = case;
        for extreme in EXTREMES {
            let engine = weighted::WeightedEngine {
                graph,
                pattern,
                colors,
                sign: extreme.sign(),
            };
            let workspace = &mut dirty(engine.workspace_words());
            let mut counter = engine.prepare(workspace).unwrap();
            for (coloring, truth) in &case.colorings {
                assert_lightest(counter.count(coloring), truth, extreme);
            }
        }
    });
}

fn low_memory_count(case: &Case, sign: Option<i64>, coloring: &[u8]) -> Lightest {
    let engine =
        low_memory::LowMemoryEngine::new(case.graph, case.pattern, case.colors, sign).unwrap();
    assert!(engine.workspace_words() <= 3 * coloring.len());
    engine
        .count(coloring, &mut dirty(engine.workspace_words()))
        .unwrap()
}

#[test]
fn low_memory_matches_brute_force() {
    for shape in [any_path, any_cycle] {
        for_random_cases(shape, |case| {
            for (coloring, truth) in &case.colorings {
                let found = low_memory_count(case, None, coloring);
                assert_eq!(found.checked(), Ok((0, truth.embeddings)));
                for extreme in EXTREMES {
                    let found = low_memory_count(case, Some(extreme.sign()), coloring);
                    assert_lightest(found, truth, extreme);
                }
            }
        });
    }
}

/// With k classes of `class` vertices each, a complete graph has k! · class^k colorful embeddings.
#[test]
fn complete_graphs_have_their_closed_form() {
    let closed_form =
        |k: u32, class: u128| (1..=k).map(u128::from).product::<u128>() * class.pow(k);
    let coloring = |k: usize, class| (0..k * class).map(|v| (v % k) as u8).collect::<Vec<_>>();

    let graph = complete_graph(200, Direction::Undirected);
    let path = Pattern::path(10, Direction::Undirected).unwrap();
    let engine = low_memory::LowMemoryEngine::new(graph.graph(), &path, 10, None).unwrap();
    let found = engine.count(&coloring(10, 20), &mut dirty(engine.workspace_words()));
    assert!(closed_form(10, 20) > 1 << 64);
    assert_eq!(found.unwrap().checked(), Ok((0, closed_form(10, 20))));

    let graph = complete_graph(48, Direction::Undirected);
    let pattern = &Pattern::cycle(16, Direction::Undirected).unwrap();
    let engine = cycle::CycleEngine {
        graph: graph.graph(),
        pattern,
        colors: 16,
        sign: None,
        per_vertex: false,
    };
    let workspace = &mut dirty(engine.words::<u64>());
    let found = engine
        .prepare::<u64>(workspace)
        .unwrap()
        .count(&coloring(16, 3));
    assert!(closed_form(16, 3) > 1 << 64);
    assert_eq!(found.checked(), Ok((0, closed_form(16, 3))));

    // The widest lanes that 12-cycles allow, so that totals are flushed often.
    let graph = complete_graph(84, Direction::Undirected);
    let pattern = &Pattern::cycle(12, Direction::Undirected).unwrap();
    let engine = cycle::dense::DenseCycleEngine(cycle::CycleEngine {
        graph: graph.graph(),
        pattern,
        colors: 12,
        sign: None,
        per_vertex: false,
    });
    assert!(engine.0.can_be_dense());
    let workspace = &mut dirty(engine.workspace_words());
    let found = engine
        .prepare(workspace)
        .unwrap()
        .count(&coloring(12, 7), Level::detect());
    assert!(found.eq([closed_form(12, 7)]));
}
