//! The GRAPH argument, with the options that go with it.

use std::path::{Path, PathBuf};

use clap::ValueHint;

use crate::failure::Result;
use crate::input::{GraphFile, ReadOptions, Weighing};
use crate::memory::{self, Bytes};

#[derive(clap::Args)]
pub struct Source {
    /// The graph's file, or - for standard input
    #[arg(value_name = "GRAPH", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,

    /// The most memory to use, such as 512M or 8G [default: 3/4 of what the machine allows]
    #[arg(long, value_name = "SIZE", alias = "memory-limit")]
    memory: Option<Bytes>,

    #[command(flatten)]
    pub options: ReadOptions,
}

impl Source {
    /// The memory limit of each of the `processes` that share this machine.
    pub fn memory(&self, processes: usize) -> Bytes {
        self.memory
            .unwrap_or_else(|| Bytes(memory::default_limit().0 / processes as u64))
    }

    pub fn is_standard_input(&self) -> bool {
        self.path == Path::new("-")
    }

    pub fn read(&self, weighing: Weighing, memory: Bytes) -> Result<GraphFile> {
        GraphFile::read(&self.path, &self.options, weighing, memory)
    }
}
