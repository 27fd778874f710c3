//! `decode IMAGE < LOG` prints the messages of a defmt log, one to a line.

use std::error::Error;
use std::io::Read;
use std::{env, fs, io};

use defmt_decoder::{DecodeError, Table};

fn main() -> Result<(), Box<dyn Error>> {
    let image = fs::read(env::args_os().nth(1).ok_or("usage: decode IMAGE < LOG")?)?;
    let table = Table::parse(&image)?.ok_or("the image does not use defmt")?;
    let mut log = Vec::new();
    io::stdin().read_to_end(&mut log)?;

    let mut decoder = table.new_stream_decoder();
    decoder.received(&log);
    loop {
        match decoder.decode() {
            Ok(frame) => println!("{}", frame.display_message()),
            Err(DecodeError::UnexpectedEof) => return Ok(()),
            Err(error) => return Err(error.into()),
        }
    }
}
