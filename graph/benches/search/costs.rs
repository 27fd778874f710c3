//! Calibrates `src/math/cost.rs`: each group's measured time over the time that it forecasts.

use evenhue_graph::Direction::Undirected;
use evenhue_graph::{CountJob, CountMethod, CountOptions, Extreme, Pattern};

use crate::inputs::Input;
use crate::{milliseconds, pattern};

/// Each job runs the first of its members for about this long.
const SECONDS_PER_JOB: f64 = 0.2;

pub fn print(inputs: &[Input]) {
    let by = |method| CountOptions::new().method(method).shrink(false);
    let coloring = by(CountMethod::ColorCoding).colorings(1 << 20);
    let diamond = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)];
    let diamond = Pattern::from_edges(4, &diamond, Undirected).unwrap();
    let groups = [
        ("search", pattern("cycle", 7), by(CountMethod::Search)),
        ("tree", pattern("path", 7), coloring.colors(7)),
        (
            "weighted",
            pattern("path", 5),
            coloring.colors(5).extreme(Extreme::Lightest),
        ),
        ("cycle", pattern("cycle", 6), coloring.colors(7)),
        ("short_cycle", pattern("cycle", 4), coloring.colors(4)),
        ("dense_cycle", pattern("cycle", 6), coloring.colors(6)),
        (
            "low_memory",
            pattern("path", 5),
            coloring.colors(5).low_memory(true),
        ),
        ("treewidth", diamond, coloring.colors(4)),
        (
            "tree_sampling",
            pattern("path", 8),
            by(CountMethod::TreeSampling).epsilon(0.005),
        ),
        (
            "walk_bounds",
            pattern("cycle", 6),
            by(CountMethod::WalkBounds),
        ),
    ];
    println!("| Group | Graph | Forecast, ms | Measured, ms | Factor |");
    println!("|---|---|--:|--:|--:|");
    for (group, pattern, options) in groups {
        for Input { name, graph } in inputs {
            let job = CountJob::plan(graph.graph(), &pattern, &options).expect(group);
            let Some(seconds) = job.seconds().filter(|&seconds| seconds > 0.0) else {
                continue;
            };
            let per_member = seconds / job.members() as f64;
            let members = ((SECONDS_PER_JOB / per_member) as u64).max(1);
            let members = (members.next_multiple_of(job.batch() as u64)).min(job.members());
            // Ones, so that the pages are there before the clock starts.
            let workspace = &mut vec![1; job.workspace_words()];
            let (tally, measured) = milliseconds(|| job.run(0..members, workspace).expect(group));
            assert_eq!(tally.members(), members);
            if measured < 1.0 {
                // Planning had already done the work.
                continue;
            }
            let forecast = per_member * members as f64 * 1e3;
            let factor = measured / forecast;
            println!("| `{group}` | {name} | {forecast:.0} | {measured:.0} | {factor:.2} |");
        }
    }
}
