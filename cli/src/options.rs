//! Options that every command takes.

use std::num::NonZeroUsize;

#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
#[allow(dead_code)]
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
    #[allow(dead_code)]
    pub fn threads(&self) -> usize {
        let available = || std::thread::available_parallelism().ok();
        self.threads.or_else(available).map_or(1, NonZeroUsize::get)
    }
}
