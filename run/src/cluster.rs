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
