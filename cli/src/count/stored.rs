//! The envelope of checkpoints and shard outputs: a kind, a version, a checksum and a body.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::xxh3_128;

use crate::failure::{Failure, Result};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Envelope {
    format: String,
    version: u32,
    checksum: String,
    body: Value,
}

pub trait Sealed: Serialize + DeserializeOwned {
    const FORMAT: &str;

    fn seal(&self) -> Result<Envelope> {
        let body = serde_json::to_value(self).map_err(Failure::failed)?;
        Ok(Envelope {
            format: Self::FORMAT.into(),
            version: VERSION,
            checksum: checksum(&body),
            body,
        })
    }

    /// The error is a cause, for the caller to put beside the file's name and the way out.
    fn open(path: &Path) -> std::result::Result<Self, String> {
        let format = Self::FORMAT;
        let text = evenhue_files::read_text(path).map_err(|error| error.cause().to_owned())?;
        if text.trim().is_empty() {
            return Err("the file is empty, so it is damaged or its run did not end".into());
        }
        let envelope: Envelope = serde_json::from_str(&text).map_err(|error| {
            format!(
                "the file is damaged at line {}, column {}, or is no {format}",
                error.line(),
                error.column()
            )
        })?;
        if envelope.format != format {
            Err(format!("the file is no {format}"))
        } else if envelope.version != VERSION {
            Err(format!(
                "the file is in version {} of the format, and this evenhue reads version {VERSION}",
                envelope.version
            ))
        } else if envelope.checksum != checksum(&envelope.body) {
            Err("the file is damaged: its checksum does not match".into())
        } else {
            serde_json::from_value(envelope.body)
                .map_err(|_| "the file is damaged: a field is missing or impossible".into())
        }
    }
}

/// A `Value` prints with sorted keys and no spaces, so reformatting a file does not damage it.
fn checksum(body: &Value) -> String {
    format!("{:032x}", xxh3_128(body.to_string().as_bytes()))
}

/// 64-bit words, in hexadecimal since they pass 2^53.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Words(pub Vec<u64>);

impl From<Words> for String {
    fn from(words: Words) -> Self {
        words
            .0
            .iter()
            .map(|word| format!("{word:x}"))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

impl TryFrom<String> for Words {
    type Error = std::num::ParseIntError;

    fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
        text.split(' ')
            .map(|word| u64::from_str_radix(word, 16))
            .collect::<std::result::Result<_, _>>()
            .map(Self)
    }
}
