//! Spreads steps over the ranks of a cluster.
//!
//! Every rank reads the graph and plans the same jobs. Rank 0 leads: it orders a range of members,
//! each rank runs an equal part of it, and the leader alone merges, saves and reports.

use std::ops::Range;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use crate::cluster::Cluster;
use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::job::{self, Job, PlanOf, Totals, TotalsOf};
use crate::shard::Shard;

/// The leader sends an order for each step, and at last `None`.
#[derive(Serialize, Deserialize)]
struct Order<P> {
    identity: Identity,
    shard: Shard,
    job: usize,
    plan: P,
    members: Range<u64>,
}

type Reply<T> = std::result::Result<T, String>;

/// Runs `members` of the job with this `index` on all ranks.
pub fn lead<J: Job>(
    cluster: &Cluster,
    (identity, shard): (&Identity, Shard),
    (index, job): (usize, &J),
    members: Range<u64>,
    workspace: &mut Vec<u64>,
) -> Result<TotalsOf<J>> {
    let count = cluster.size;
    let part = |index| Shard { index, count }.of(&members);
    for rank in 1..count {
        let order = Order {
            identity: identity.clone(),
            shard,
            job: index,
            plan: job.plan(),
            members: part(rank),
        };
        send(cluster, rank, &Some(order));
    }
    let mut totals = job.run(part(0), workspace);
    // Every reply is taken, even after a failure, since its sender waits until then.
    for rank in 1..count {
        let reply = receive::<Reply<TotalsOf<J>>>(cluster, rank).and_then(|reply| reply);
        totals = totals.and_then(|mut totals| {
            totals.add(&reply.map_err(|cause| Error::failed(format!("rank {rank}: {cause}")))?)?;
            Ok(totals)
        });
    }
    totals
}

/// Tells the other ranks that no more orders will come.
pub fn dismiss(cluster: &Cluster) {
    (1..cluster.size).for_each(|rank| send(cluster, rank, &None::<()>));
}

/// Runs the leader's orders until it has no more.
pub fn follow<J: Job>(cluster: &Cluster, (identity, shard): (&Identity, Shard), jobs: &mut [J]) {
    let mut workspace = Vec::new();
    answer_orders(cluster, |order: Order<PlanOf<J>>| {
        if let Some(difference) = identity.difference(&order.identity) {
            return Err(format!(
                "its plan was made {difference}; give every rank the same files and arguments"
            ));
        } else if shard != order.shard {
            return Err(format!(
                "it was given shard {shard}, and rank 0 shard {}; the ranks of one launch share one shard, so launch each shard alone",
                order.shard
            ));
        }
        let job = jobs.get_mut(order.job).ok_or("it has no such job")?;
        job::follow_plan(job, &order.plan)
            .and_then(|()| job.run(order.members, &mut workspace))
            .map_err(|error| error.to_string())
    });
}

/// A rank that has no jobs answers every order with the reason.
pub fn refuse_orders(cluster: &Cluster, reason: &str) {
    answer_orders(cluster, |_: IgnoredAny| Reply::<()>::Err(reason.into()));
}

fn answer_orders<O: DeserializeOwned, T: Serialize>(
    cluster: &Cluster,
    mut answer: impl FnMut(O) -> Reply<T>,
) {
    while let Some(order) = receive::<Option<O>>(cluster, 0).transpose() {
        send(cluster, 0, &order.and_then(&mut answer));
    }
}

/// A message that cannot be written goes out empty, and its receiver reports it.
fn send(cluster: &Cluster, rank: u32, message: &impl Serialize) {
    cluster.send(rank, &serde_json::to_vec(message).unwrap_or_default());
}

fn receive<T: DeserializeOwned>(cluster: &Cluster, rank: u32) -> Reply<T> {
    serde_json::from_slice(&cluster.receive(rank)).map_err(|_| {
        "a message is unreadable; give every rank the same release and the same command".into()
    })
}
