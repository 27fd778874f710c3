//! Joins the ranks of `mpiexec`.

use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::Color;
use mpi::traits::{Communicator, Destination, Source};
use xxhash_rust::xxh3::xxh3_64;

use crate::cluster::{Cluster, Link};

/// MPI starts only once in a process, so a second call gives nothing.
pub fn join() -> Option<Cluster> {
    let (universe, granted) = mpi::initialize_with_threading(Threading::Funneled)?;
    let world = universe.world();
    let machine = world.split_shared(0);
    let same_cpus = machine.split_by_color(Color::with_value(hash_of_allowed_cpus()));
    Some(Cluster {
        rank: world.rank() as u32,
        size: world.size() as u32,
        sharing_memory: machine.size() as usize,
        sharing_cpus: same_cpus.map_or(1, |ranks| ranks.size() as usize),
        allows_threads: granted >= Threading::Funneled,
        link: Some(Box::new(universe)),
    })
}

/// A launcher that binds ranks to cores has divided the CPUs already. The hash is not negative.
fn hash_of_allowed_cpus() -> i32 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let allowed = status
        .lines()
        .find(|line| line.starts_with("Cpus_allowed:"));
    (xxh3_64(allowed.unwrap_or_default().as_bytes()) >> 33) as i32
}

impl Link for Universe {
    fn send(&self, rank: u32, piece: &[u8]) {
        self.world().process_at_rank(rank as i32).send(piece);
    }

    fn receive(&self, rank: u32) -> Vec<u8> {
        self.world().process_at_rank(rank as i32).receive_vec().0
    }
}
