//! Interrupts, at any moment of any work.

use alloc::{format, string::String, vec, vec::Vec};
use core::fmt::Debug;
use core::ops::ControlFlow;

use crate::Direction::{Directed, Undirected};
use crate::model::stop::LOOKS_LEFT;
use crate::testing::{Random, complete_graph};
use crate::testing::{hurried_copies, hurried_query};
use crate::*;

type Work<'a> = &'a dyn Fn(Graph<'_>) -> Result<String, Error>;

/// The result if the interrupt is raised after so many looks at it, and the looks that were taken.
fn interrupted(graph: &OwnedGraph, looks: u64, work: Work<'_>) -> (Result<String, Error>, u64) {
    LOOKS_LEFT.set(looks);
    let result = work(graph.graph().with_interrupt(&Interrupt::new()));
    (result, looks - LOOKS_LEFT.replace(u64::MAX))
}

fn shown(result: Result<impl Debug, Error>) -> Result<String, Error> {
    result.map(|answer| format!("{answer:?}"))
}

fn count(graph: Graph<'_>, pattern: &Pattern, options: CountOptions) -> Result<String, Error> {
    let job = CountJob::plan(graph, pattern, &options.shrink(true))?;
    shown(job.count(&mut vec![0; job.workspace_words()]))
}

fn census(graph: Graph<'_>, options: CensusOptions) -> Result<String, Error> {
    shown(CensusJob::plan(graph, &options)?.count())
}

fn by(method: CountMethod) -> CountOptions {
    let mut options = CountOptions::new().method(method);
    options.pacing.steps_per_look = 16;
    options
}

#[test]
fn interrupted_work_gives_no_answer_and_other_work_its_usual_one() {
    for seed in 0..12 {
        let random = &mut Random(seed);
        let direction = [Undirected, Directed][seed as usize % 2];
        let pattern = &match seed / 2 % 3 {
            0 => Pattern::path(5, direction),
            1 => Pattern::cycle(4 + seed as usize / 4, direction),
            _ => Pattern::from_edges(4, &[(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)], direction),
        }
        .unwrap();
        let graph = &random.graph(14, 0.4, direction);
        let mut check = |work: Work<'_>| {
            let (result, looks) = interrupted(graph, u64::MAX, work);
            assert_eq!(result, work(graph.graph()));
            let early = [0, looks / 100, looks / 10, looks].map(|end| random.word() % end.max(1));
            for looks in early.into_iter().filter(|_| result.is_ok()) {
                assert_eq!(interrupted(graph, looks, work).0, Err(Error::Interrupted));
            }
        };
        let colored = CountOptions::new().colorings(20);
        let others = [
            colored,
            colored.low_memory(true),
            colored.extreme(Extreme::Lightest),
        ];
        let methods = CountMethod::ALL
            .iter()
            .map(|&method| by(method).epsilon(0.9));
        for options in methods
            .chain(others)
            .chain([CountOptions::new().extreme(Extreme::Heaviest)])
        {
            check(&|graph| count(graph, pattern, options));
        }
        for method in [FindMethod::Auto, FindMethod::Exact, FindMethod::ColorCoding] {
            let query = hurried_query(pattern)
                .method(method)
                .extreme(Extreme::Lightest);
            check(&|graph| shown(query.find(&graph, 3)));
        }
        let options = CensusOptions::new(if direction == Directed {
            3
        } else {
            4 + seed as usize % 3
        });
        for options in [
            options,
            options.induced(true).samples(500),
            options.samples(500),
        ] {
            check(&|graph| census(graph, options));
        }
        check(&|graph| shown(hurried_copies(graph, pattern).list(|_| ControlFlow::Continue(()))));
        check(&|graph| shown(hurried_copies(graph, pattern).forecast()));
        check(&|graph| shown(hurried_copies(graph, pattern).sample(5)));
    }
}

#[test]
fn an_interrupted_sample_goes_on_to_the_same_copies() {
    let (graph, path) = (
        &Random(2).graph(40, 0.3, Undirected),
        Pattern::path(7, Undirected).unwrap(),
    );
    let whole = hurried_copies(graph.graph(), &path).sample(30);
    let partial = core::cell::RefCell::new(PartialSample::default());
    let go_on: Work<'_> = &|graph| {
        let partial = &mut partial.borrow_mut();
        shown(
            hurried_copies(graph, &path)
                .sample_part(30, 0..30, partial, |_, _| ControlFlow::Continue(())),
        )
    };
    let all_looks = interrupted(graph, u64::MAX, go_on).1;
    for looks in (0..200).chain((1..40).map(|step| all_looks * step / 40)) {
        partial.take();
        assert_eq!(interrupted(graph, looks, go_on).0, Err(Error::Interrupted));
        go_on(graph.graph()).unwrap();
        assert_eq!(Ok(partial.take().into_copies()), whole, "{looks}");
    }
}

/// Each would take days, in one member or one call, if it did not look at the interrupt.
#[test]
fn endless_work_ends() {
    let dense = &Random(1).graph(150, 0.5, Undirected);
    let [path, cycle] = [Pattern::path, Pattern::cycle].map(|make| make(14, Undirected).unwrap());
    let ends = |graph, work: Work<'_>| {
        assert_eq!(interrupted(graph, 300_000, work).0, Err(Error::Interrupted));
    };
    let endless = CountOptions::new().colorings(1 << 50);
    for options in [
        by(CountMethod::Search),
        by(CountMethod::TreeSampling).epsilon(1e-6),
    ] {
        ends(dense, &|graph| count(graph, &path, options));
    }
    ends(dense, &|graph| {
        count(graph, &Pattern::path(3, Undirected)?, endless)
    });
    ends(dense, &|graph| {
        count(
            graph,
            &cycle,
            endless.low_memory(true).extreme(Extreme::Lightest),
        )
    });
    ends(dense, &|graph| {
        count(
            graph,
            &cycle,
            by(CountMethod::Search).extreme(Extreme::Lightest),
        )
    });
    ends(dense, &|graph| {
        census(graph, CensusOptions::new(5).samples(1 << 50).induced(true))
    });
    ends(dense, &|graph| {
        shown(hurried_copies(graph, &path).list(|_| {
            LOOKS_LEFT.set(0);
            ControlFlow::Continue(())
        }))
    });

    let clique = complete_graph(8, Undirected);
    let clique =
        Pattern::from_edges(8, &Vec::from_iter(clique.graph().all_arcs()), Undirected).unwrap();
    ends(&complete_graph(150, Undirected), &|graph| {
        count(graph, &clique, by(CountMethod::Formula))
    });
}
