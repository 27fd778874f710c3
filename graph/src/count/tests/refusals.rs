//! Bad arguments get their own errors.

use evenhue::{Family, Request, Shape};

use super::*;
use crate::testing::{Random, complete_graph};
use crate::{CountMethod, Error, Extreme};

#[test]
fn bad_options_are_refused() {
    let (plain, weighted) = (
        complete_graph(8, UNDIRECTED),
        Random(0).graph(8, 0.9, UNDIRECTED),
    );
    let refusal = |graph: &OwnedGraph, pattern, options| {
        CountJob::plan(graph.graph(), &pattern, &options)
            .err()
            .unwrap()
    };
    let any = CountOptions::new();
    for bad in [0.0, -1.0, 1.5, f64::NAN, f64::INFINITY] {
        let error = refusal(&plain, path(3), any.epsilon(bad));
        assert!(matches!(
            error,
            Error::Family(evenhue::Error::Epsilon { .. })
        ));
        assert!(matches!(
            refusal(&plain, path(3), any.confidence(bad)),
            Error::Confidence { .. }
        ));
    }
    for colors in [0, 2, 17] {
        assert_eq!(
            refusal(&plain, path(3), any.colors(colors)),
            Error::Colors {
                colors,
                vertices: 3
            }
        );
    }
    let lightest = any.extreme(Extreme::Lightest);
    assert_eq!(refusal(&plain, path(3), lightest), Error::MissingWeights);
    assert_eq!(
        refusal(&plain, path(2).with_labels(&[0, 1]).unwrap(), any),
        Error::MissingLabels
    );
    assert_eq!(
        refusal(&plain, Pattern::path(3, Direction::Directed).unwrap(), any),
        Error::DirectionMismatch
    );
    for options in [any.colorings(0), lightest.colorings(20)] {
        assert!(matches!(
            refusal(&weighted, path(5), options),
            Error::TooFewColorings { .. }
        ));
    }
    let (proven, edgeless) = (
        asking(Guarantee::Proven),
        Pattern::from_edges(2, &[], UNDIRECTED).unwrap(),
    );
    for options in [
        proven.colorings(5),
        proven.low_memory(true),
        (proven.per_vertex(true).extreme(Extreme::Lightest)).method(CountMethod::ColorCoding),
        any.per_vertex(true).per_edge(true),
        any.colors(4).method(CountMethod::Search),
    ] {
        assert!(matches!(
            refusal(&weighted, edgeless, options),
            Error::Unsupported(_)
        ));
    }
}

#[test]
fn color_coding_takes_no_wide_pattern() {
    let (graph, edges) = (
        complete_graph(8, UNDIRECTED),
        Random(0).edges(5, 2.0, UNDIRECTED),
    );
    let clique = Pattern::from_edges(5, &edges, UNDIRECTED).unwrap();
    assert!(holds(
        &count(graph.graph(), &clique, CountOptions::new()),
        56
    ));
    for graph in [graph, undirected(&[(0, 5)])] {
        let job = CountJob::plan(
            graph.graph(),
            &clique,
            &asking(Guarantee::Proven)
                .shrink(true)
                .method(CountMethod::ColorCoding),
        );
        assert_eq!(job.err(), Some(Error::Treewidth { treewidth: 4 }));
    }
}

#[test]
fn a_family_must_suit_the_job() {
    let graph = complete_graph(8, UNDIRECTED);
    let refusal =
        |family, options| CountJob::with_family(graph.graph(), &path(3), family, &options).err();
    let random = |n, k, colors| Family::random(Shape::new(n, k, colors).unwrap(), 0);
    let any = CountOptions::new();
    assert!(matches!(
        refusal(random(7, 3, 3), any),
        Some(Error::FamilyShape { .. })
    ));
    assert!(matches!(
        refusal(random(8, 4, 4), any),
        Some(Error::FamilyShape { .. })
    ));
    assert!(matches!(
        refusal(random(8, 3, 2), any),
        Some(Error::Colors { .. })
    ));
    assert_eq!(refusal(random(9, 3, 5), any), None);
    let perfect = Family::plan(&Request::perfect(8, 3)).unwrap();
    assert!(matches!(
        refusal(perfect, any.colorings(2)),
        Some(Error::Unsupported(_))
    ));
}

#[test]
fn bad_runs_are_refused() {
    let graph = complete_graph(8, UNDIRECTED);
    for guarantee in [Guarantee::Exact, Guarantee::Proven] {
        let job = CountJob::plan(graph.graph(), &cycle(3), &asking(guarantee)).unwrap();
        let (workspace, needed) = (&mut workspace(&job), job.workspace_words());
        assert_eq!(
            job.count(&mut workspace[1..]),
            Err(Error::Workspace {
                needed,
                found: needed - 1
            })
        );
        let past_the_end = job.run(0..job.members() + 1, workspace);
        assert!(matches!(
            past_the_end,
            Err(Error::Family(evenhue::Error::Member { .. }))
        ));
        let short = job.run_per_vertex(0..1, workspace, &mut [Count::ZERO; 7]);
        assert!(matches!(short, Err(Error::Length { .. })));
        let unplanned = job.run_per_vertex(0..1, workspace, &mut [Count::ZERO; 8]);
        assert!(matches!(unplanned, Err(Error::Unsupported(_))));
    }
}
