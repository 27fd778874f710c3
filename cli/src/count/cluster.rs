//! The processes that `mpiexec` started together, or this one alone.

#[cfg(feature = "mpi")]
use mpi::traits::{Communicator, Destination, Source};

/// Whether a launcher of MPI jobs started this process. Without one, MPI is left alone.
pub fn is_launched() -> bool {
    let variables = [
        "PMI_RANK",
        "PMIX_RANK",
        "OMPI_COMM_WORLD_RANK",
        "PALS_RANKID",
        "PMI_ID",
    ];
    variables
        .into_iter()
        .any(|variable| std::env::var_os(variable).is_some())
}

pub struct Cluster {
    rank: u32,
    size: u32,
    on_this_machine: usize,
    #[cfg(feature = "mpi")]
    universe: Option<mpi::environment::Universe>,
}

impl Cluster {
    const ALONE: Self = Self {
        rank: 0,
        size: 1,
        on_this_machine: 1,
        #[cfg(feature = "mpi")]
        universe: None,
    };

    pub fn rank(&self) -> u32 {
        self.rank
    }

    pub fn size(&self) -> u32 {
        self.size
    }

    /// The ranks that share this machine's cores and memory.
    pub fn on_this_machine(&self) -> usize {
        self.on_this_machine
    }
}

#[cfg(feature = "mpi")]
impl Cluster {
    pub fn join() -> Self {
        let started =
            is_launched().then(|| mpi::initialize_with_threading(mpi::Threading::Funneled));
        let Some((universe, _)) = started.flatten() else {
            return Self::ALONE;
        };
        let world = universe.world();
        let on_this_machine = world.split_shared(0).size() as usize;
        Self {
            rank: world.rank() as u32,
            size: world.size() as u32,
            on_this_machine,
            universe: Some(universe),
        }
    }

    pub fn send(&self, rank: u32, message: &[u8]) {
        if let Some(universe) = &self.universe {
            universe.world().process_at_rank(rank as i32).send(message);
        }
    }

    pub fn receive(&self, rank: u32) -> Vec<u8> {
        let world = self.universe.as_ref().map(|universe| universe.world());
        world.map_or(Vec::new(), |world| {
            world.process_at_rank(rank as i32).receive_vec().0
        })
    }
}

/// A process that is alone has no other rank to talk to.
#[cfg(not(feature = "mpi"))]
impl Cluster {
    pub fn join() -> Self {
        Self::ALONE
    }

    pub fn send(&self, _rank: u32, _message: &[u8]) {}

    pub fn receive(&self, _rank: u32) -> Vec<u8> {
        Vec::new()
    }
}
