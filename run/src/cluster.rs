//! The processes that a launcher started together, or this one alone.

/// MPI counts a message's bytes in 31 bits, so longer ones travel in pieces of this size.
const PIECE: usize = 1 << 20;

/// Carries bytes between ranks, in order.
pub trait Link {
    fn send(&self, rank: u32, piece: &[u8]);
    fn receive(&self, rank: u32) -> Vec<u8>;
}

pub struct Cluster {
    pub rank: u32,
    pub size: u32,
    /// The ranks that share this machine's memory.
    pub sharing_memory: usize,
    /// The ranks that may run on the same CPUs as this one.
    pub sharing_cpus: usize,
    /// Whether the MPI library allows a process to have other threads.
    pub allows_threads: bool,
    pub link: Option<Box<dyn Link>>,
}

impl Cluster {
    pub const ALONE: Self = Self {
        rank: 0,
        size: 1,
        sharing_memory: 1,
        sharing_cpus: 1,
        allows_threads: true,
        link: None,
    };

    /// The last piece is the one that is not full.
    pub fn send(&self, rank: u32, message: &[u8]) {
        let Some(link) = &self.link else { return };
        let pieces = message.chunks_exact(PIECE);
        let last = pieces.remainder();
        pieces
            .chain([last])
            .for_each(|piece| link.send(rank, piece));
    }

    pub fn receive(&self, rank: u32) -> Vec<u8> {
        let mut message = Vec::new();
        while let Some(link) = &self.link {
            let piece = link.receive(rank);
            message.extend_from_slice(&piece);
            if piece.len() < PIECE {
                break;
            }
        }
        message
    }
}

/// The variables in which launchers of MPI jobs give a process its rank.
const RANKS: [&str; 5] = [
    "PMI_RANK",
    "PMIX_RANK",
    "OMPI_COMM_WORLD_RANK",
    "PALS_RANKID",
    "PMI_ID",
];
/// Those in which they, or plain `srun`, give the number of processes.
const SIZES: [&str; 3] = ["PMI_SIZE", "OMPI_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"];

/// Whether a launcher of MPI jobs started this process. Without one, MPI is left alone.
#[cfg(feature = "mpi")]
pub fn is_launched() -> bool {
    RANKS.iter().any(|name| std::env::var_os(name).is_some())
}

/// Whether a launcher says, or does not deny, that it started other processes beside this one.
pub fn has_siblings() -> bool {
    let number = |name: &&str| std::env::var(name).ok()?.parse::<u32>().ok();
    match SIZES.iter().find_map(number) {
        Some(size) => size > 1,
        None => RANKS.iter().find_map(number).is_some(),
    }
}
