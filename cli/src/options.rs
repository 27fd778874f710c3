//! Options that every command takes.

use std::num::NonZeroUsize;

#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// Print the result as one JSON object
    #[arg(long, global = true)]
    pub json: bool,

    /// The seed of every random choice
    #[arg(long, global = true, value_name = "S", default_value_t = 0)]
    pub seed: u64,

    /// How many threads to use; answers never depend on it [default: one per CPU]
    #[arg(long, global = true, value_name = "T")]
    threads: Option<NonZeroUsize>,
}

impl Common {
    pub fn threads(&self) -> usize {
        self.threads_among(1)
    }

    /// The threads of each of the `processes` that share this machine.
    pub fn threads_among(&self, processes: usize) -> usize {
        let available = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        self.threads
            .map_or((available / processes).max(1), NonZeroUsize::get)
    }
}
