//! `evenhue count` and `evenhue merge`.
//!
//! A `plan` has a job for each pattern. It runs in `steps`, on one process or on `ranks`, into
//! `totals`. Those go to a `checkpoint`, to a part for `merge`, or to the `report`.

mod arguments;
mod checkpoint;
mod cluster;
mod identity;
pub mod merge;
mod plan;
mod ranks;
mod report;
mod shard;
mod state;
mod steps;
mod stored;
mod totals;

pub use self::arguments::Arguments;
use self::checkpoint::Checkpoint;
use self::cluster::Cluster;
use self::merge::Part;
use self::plan::Plan;
use self::ranks::Leader;
use self::report::Outline;
use self::state::State;
use self::stored::Sealed;
use self::totals::Totals;
use evenhue_files::Weighing;

use crate::failure::{Failure, Result};
use crate::options::Common;
use crate::output;
use crate::subject::Subject;

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    let cluster = Cluster::join();
    if cluster.rank() == 0 {
        return lead(&cluster, arguments, common);
    }
    output::mute_notices();
    let subject = load(&cluster, arguments);
    let plan = subject
        .as_ref()
        .map_err(Failure::to_string)
        .and_then(|subject| {
            plan(subject, &cluster, arguments, common).map_err(|failure| failure.to_string())
        });
    ranks::follow(&cluster, plan);
    Ok(())
}

fn lead(cluster: &Cluster, arguments: &Arguments, common: &Common) -> Result<()> {
    let leader = Leader(cluster);
    if !cfg!(feature = "mpi") && cluster::is_launched() && arguments.shard.is_none() {
        output::notice(
            "note: this evenhue is built without MPI, so every rank does all the work; install it with --features mpi",
        );
    }
    let subject = load(cluster, arguments)?;
    let mut plan = plan(&subject, cluster, arguments, common)?;
    let mut state = State {
        identity: plan.identity.clone(),
        shard: plan.shard,
        methods: plan.methods(),
        totals: vec![Totals::default(); plan.jobs.len()],
    };
    let checkpoint = arguments
        .checkpoint
        .as_ref()
        .map(|path| Checkpoint::open(path, &mut state))
        .transpose()?;
    plan.adopt(&state.methods)?;
    plan.announce(&state.totals, leader.ranks(), arguments)?;
    steps::run(&plan, &leader, &mut state, checkpoint)?;

    let outline = Outline::new(&subject, arguments);
    match arguments.shard {
        Some(_) => output::json(&Part { state, outline }.seal()?),
        None => outline.print(&state, common.json),
    }
}

fn load(cluster: &Cluster, arguments: &Arguments) -> Result<Subject> {
    arguments.check()?;
    if cluster.size() > 1 && arguments.source.is_standard_input() {
        return Err(Failure::usage(
            "every rank reads the graph, so it cannot be standard input; name a file",
        ));
    }
    let memory = arguments.source.memory(cluster.on_this_machine());
    arguments
        .pattern
        .load(&arguments.source, Weighing::Unused, memory)
}

fn plan<'a>(
    subject: &'a Subject,
    cluster: &Cluster,
    arguments: &Arguments,
    common: &Common,
) -> Result<Plan<'a>> {
    let processes = cluster.on_this_machine();
    Plan::new(
        subject,
        arguments,
        common.seed,
        common.threads_among(processes),
        arguments.source.memory(processes),
    )
}
