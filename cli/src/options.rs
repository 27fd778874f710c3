//! Options that every command takes, and the one that every table takes.

use std::num::NonZeroUsize;

use crate::failure::{Failure, Result};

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
    pub threads: Option<NonZeroUsize>,
}

impl Common {
    pub fn threads(&self) -> usize {
        let threads = self.threads.or(std::thread::available_parallelism().ok());
        threads.map_or(1, NonZeroUsize::get)
    }
}

#[derive(clap::Args)]
pub struct FormatOption {
    /// How to print the result [default: text]
    #[arg(long, value_enum, help_heading = "Common options")]
    format: Option<Form>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Form {
    /// For people to read
    Text,
    /// A table with tabs and a heading, whose names stay text in a spreadsheet
    Tsv,
    /// The same as --json
    Json,
}

impl FormatOption {
    pub fn form(&self, common: &Common) -> Result<Form> {
        match (self.format, common.json) {
            (form, false) => Ok(form.unwrap_or(Form::Text)),
            (None | Some(Form::Json), true) => Ok(Form::Json),
            (Some(_), true) => Err(Failure::usage(
                "--format and --json are two forms of output; choose one",
            )),
        }
    }
}
