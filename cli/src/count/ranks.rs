//! Spreads steps over the ranks of a cluster.
//!
//! Every rank reads the graph and plans the same jobs. Rank 0 leads: it orders a range of members,
//! each rank runs an equal part of it, and the leader alone merges, saves and prints.

use std::ops::Range;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::cluster::Cluster;
use super::identity::Identity;
use super::plan::Plan;
use super::shard::Shard;
use super::state::Method;
use super::totals::Totals;
use crate::failure::{Failure, Result};

#[derive(Serialize, Deserialize)]
enum Order {
    Run {
        identity: Identity,
        methods: Vec<Method>,
        job: usize,
        members: Range<u64>,
    },
    Stop,
}

type Reply = std::result::Result<Totals, String>;

/// Dropping it stops the other ranks, so none is left waiting after a failure.
pub struct Leader<'a>(pub &'a Cluster);

impl Leader<'_> {
    pub fn ranks(&self) -> usize {
        self.0.size() as usize
    }

    pub fn run(
        &self,
        plan: &Plan,
        job: usize,
        members: Range<u64>,
        workspace: &mut Vec<u64>,
    ) -> Result<Totals> {
        let part = |index| {
            Shard {
                index,
                count: self.0.size(),
            }
            .of(&members)
        };
        for rank in 1..self.0.size() {
            send(
                self.0,
                rank,
                &Order::Run {
                    identity: plan.identity.clone(),
                    methods: plan.methods(),
                    job,
                    members: part(rank),
                },
            );
        }
        let mut totals = plan.run(job, part(0), workspace);
        // Every reply is taken, even after a failure, since its sender waits until then.
        for rank in 1..self.0.size() {
            let reply = receive::<Reply>(self.0, rank)
                .unwrap_or_else(|| Err("its reply is unreadable".into()));
            totals = totals.and_then(|mut totals| {
                totals.merge(
                    &reply.map_err(|cause| Failure::failed(format!("rank {rank}: {cause}")))?,
                )?;
                Ok(totals)
            });
        }
        totals
    }
}

impl Drop for Leader<'_> {
    fn drop(&mut self) {
        (1..self.0.size()).for_each(|rank| send(self.0, rank, &Order::Stop));
    }
}

/// Runs the leader's orders. A rank that has no plan gives the reason as its reply.
pub fn follow(cluster: &Cluster, mut plan: std::result::Result<Plan, String>) {
    let mut workspace = Vec::new();
    while let Some(Order::Run {
        identity,
        methods,
        job,
        members,
    }) = receive(cluster, 0)
    {
        let reply: Reply = plan.as_mut().map_err(|cause| cause.clone()).and_then(|plan| {
            if let Some(difference) = plan.identity.difference(&identity) {
                return Err(format!(
                    "its plan was made {difference}; give every rank the same files and arguments"
                ));
            }
            plan.adopt(&methods)
                .and_then(|()| plan.run(job, members, &mut workspace))
                .map_err(|failure| failure.to_string())
        });
        send(cluster, 0, &reply);
    }
}

fn send(cluster: &Cluster, rank: u32, message: &impl Serialize) {
    cluster.send(rank, &serde_json::to_vec(message).unwrap_or_default());
}

fn receive<T: DeserializeOwned>(cluster: &Cluster, rank: u32) -> Option<T> {
    serde_json::from_slice(&cluster.receive(rank)).ok()
}
