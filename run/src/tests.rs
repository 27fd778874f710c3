//! Steps, checkpoints, shards and ranks, on a job that adds up its members' numbers.

use std::ops::{ControlFlow, Range};
use std::sync::mpsc::{Receiver, Sender, channel};

use evenhue_files::{LoadedGraph, ReadOptions};
use serde::{Deserialize, Serialize};

use crate::cluster::{Cluster, Link};
use crate::identity::Identity;
use crate::job::{Job, Outline, Totals};
use crate::*;

#[derive(Clone, Default, Serialize, Deserialize)]
struct Sum {
    members: u64,
    sum: u64,
}

impl Totals for Sum {
    fn members(&self) -> u64 {
        self.members
    }

    fn add(&mut self, other: &Self) -> Result<()> {
        self.members += other.members;
        self.sum += other.sum;
        Ok(())
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Adding;

impl Outline for Adding {
    const KIND: &str = "adding";
    type Plan = u64;
    type Totals = Sum;
    type Answer = u64;

    fn jobs(&self) -> usize {
        1
    }

    fn finish(self, plans: Vec<u64>, totals: Vec<Sum>) -> Result<u64> {
        assert_eq!(totals[0].members, plans[0]);
        Ok(totals[0].sum)
    }
}

/// Adds the numbers below `end`, and then changes course to those below `last_end`.
struct Numbers {
    end: u64,
    last_end: u64,
}

impl Job for Numbers {
    type Outline = Adding;

    fn plan(&self) -> u64 {
        self.end
    }

    fn adopt(&mut self, plan: &u64) -> Result<()> {
        self.end = *plan;
        Ok(())
    }

    fn members(&self) -> u64 {
        self.end
    }

    fn run(&self, members: Range<u64>, _: &mut Vec<u64>) -> Result<Sum> {
        assert!(members.end <= self.end);
        Ok(Sum {
            members: members.end - members.start,
            sum: members.sum(),
        })
    }

    fn batch(&self) -> u64 {
        1
    }

    fn seconds(&self) -> Option<f64> {
        Some(self.end as f64 / 100.0)
    }

    fn describe(&self) -> (String, evenhue_files::hint::Message) {
        ("adding".into(), "add fewer".into())
    }

    fn change_course(&mut self, _: &Sum) -> Result<bool> {
        Ok(std::mem::replace(&mut self.end, self.last_end) != self.last_end)
    }
}

fn add(runner: &mut Runner, end: u64, last_end: u64) -> Result<Outcome<u64>> {
    let graph = LoadedGraph::from_reader(&b"a b\n"[..], &ReadOptions::default())?;
    let identity = Identity::new(&graph, &[], "");
    runner.run(identity, Adding, &mut [Numbers { end, last_end }])
}

/// Stops the run after this many steps.
struct StopAfter(u32);

impl Observer for StopAfter {
    fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
        let Some(left) = self.0.checked_sub(1) else {
            return ControlFlow::Break(());
        };
        self.0 = left;
        ControlFlow::Continue(())
    }
}

#[test]
fn a_run_stopped_at_every_turn_still_ends_and_changes_course() {
    let folder = tempfile::tempdir().unwrap();
    let settings = Settings {
        checkpoint: Some(folder.path().join("saved")),
        ..Settings::default()
    };
    let attempt = |_| add(&mut Runner::new(settings.clone(), &mut StopAfter(2)), 7, 20);
    let outcomes: Vec<_> = (0..20).map(attempt).collect();
    assert_eq!(
        outcomes[0].as_ref().unwrap_err().kind(),
        ErrorKind::Interrupted
    );
    assert_eq!(outcomes[19], Ok(Outcome::Whole(190)));
}

#[test]
fn a_change_to_work_of_over_a_day_is_refused_unless_forced() {
    let (mut settings, days) = (Settings::default(), 10_000_000);
    let refusal = add(&mut Runner::new(settings.clone(), &mut ()), 5, days).unwrap_err();
    assert!(refusal.to_string().contains("adding takes about 28 hours"));
    settings.force = true;
    let outcome = add(&mut Runner::new(settings, &mut ()), 5, days);
    assert_eq!(outcome, Ok(Outcome::Whole(days * (days - 1) / 2)));
}

#[test]
fn parts_merge_only_as_their_own_kind() {
    let folder = tempfile::tempdir().unwrap();
    let paths = [2, 0, 1].map(|index| {
        let settings = Settings {
            shard: format!("{index}/3").parse().ok(),
            ..Settings::default()
        };
        let Ok(Outcome::Part(text)) = add(&mut Runner::new(settings, &mut ()), 100, 100) else {
            panic!("a shard gives a part");
        };
        let path = folder.path().join(index.to_string());
        std::fs::write(&path, text).unwrap();
        path
    });
    let parts = || Parts::open(&paths).unwrap();
    assert_eq!(parts().merge::<Adding>(), Ok(4950));
    assert!(!parts().are_counts() && parts().merge_counts().is_err());
}

/// One end of a link between two ranks. Like MPI, it has a longest message.
struct Channel(Sender<Vec<u8>>, Receiver<Vec<u8>>);

const LONGEST_MESSAGE: usize = 1 << 20;

impl Link for Channel {
    fn send(&self, _: u32, piece: &[u8]) {
        assert!(piece.len() <= LONGEST_MESSAGE);
        self.0.send(piece.into()).unwrap();
    }

    fn receive(&self, _: u32) -> Vec<u8> {
        self.1.recv().unwrap()
    }
}

/// Runs `work` on two ranks, and gives rank 0's result.
fn on_two_ranks<T: Send>(work: impl Fn(Cluster) -> T + Sync) -> T {
    let ((down, from_above), (up, from_below)) = (channel(), channel());
    let work = |rank, link: Channel| {
        work(Cluster {
            rank,
            size: 2,
            link: Some(Box::new(link)),
            ..Cluster::ALONE
        })
    };
    std::thread::scope(|scope| {
        scope.spawn(|| work(1, Channel(up, from_above)));
        work(0, Channel(down, from_below))
    })
}

#[test]
fn a_message_of_any_length_arrives_whole() {
    on_two_ranks(|cluster| {
        for length in [0, 1, LONGEST_MESSAGE, 2 * LONGEST_MESSAGE + 1, 5] {
            let message: Vec<u8> = (0..length).map(|index| (index % 251) as u8).collect();
            match cluster.rank {
                0 => assert!(cluster.receive(1) == message),
                _ => cluster.send(0, &message),
            }
        }
    });
}

#[test]
fn ranks_follow_a_change_of_course_and_end_together_after_a_failure() {
    for (failing, expected) in [
        (2, Ok(190)),
        (1, Err("rank 1: no file")),
        (0, Err("no file")),
    ] {
        let outcome = on_two_ranks(|cluster| {
            let (mut observer, mut sum) = (StopAfter(99), 0);
            let mut runner = Runner::new(Settings::default(), &mut observer);
            runner.cluster = cluster;
            let ended = runner.share(|runner| {
                if runner.cluster.rank == failing {
                    return Err(Error::failed("no file"));
                }
                if let Outcome::Whole(whole) = add(runner, 7, 20)? {
                    sum = whole;
                }
                Ok(())
            });
            ended.map(|()| sum).map_err(|error| error.to_string())
        });
        assert_eq!(outcome, expected.map_err(String::from));
    }
}

#[test]
fn a_rank_has_threads_only_if_mpi_grants_them() {
    let settings = Settings {
        threads: 8.try_into().ok(),
        ..Settings::default()
    };
    let mut observer = ();
    let mut runner = Runner::new(settings, &mut observer);
    assert_eq!(runner.threads(), 8);
    runner.cluster.allows_threads = false;
    assert_eq!(runner.threads(), 1);
}
