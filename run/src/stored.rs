//! The envelope of checkpoints and shard outputs: a kind, a version, a checksum and a body.
//!
//! An error here is a cause, for the caller to put beside the file's name and the way out.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::xxh3_128;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Envelope {
    pub format: String,
    version: u32,
    checksum: String,
    body: Value,
}

impl Envelope {
    /// The text of a file that holds `body`.
    pub fn seal(format: String, body: &impl Serialize) -> crate::error::Result<String> {
        let text = serde_json::to_value(body).and_then(|body| {
            serde_json::to_string(&Self {
                format,
                version: VERSION,
                checksum: checksum(&body),
                body,
            })
        });
        text.map_err(|error| crate::error::Error::failed(error.to_string()))
    }

    /// Reads a file that should be in `format`, which only the message uses.
    pub fn read(path: &Path, format: &str) -> Result<Self, String> {
        let text = evenhue_files::read_text(path).map_err(|error| error.cause().to_owned())?;
        if text.trim().is_empty() {
            return Err("the file is empty, so it is damaged or its run did not end".into());
        }
        serde_json::from_str(&text).map_err(|error| {
            let (line, column) = (error.line(), error.column());
            format!("the file is damaged at line {line}, column {column}, or is no {format}")
        })
    }

    /// Checks the envelope and gives its body.
    pub fn open<T: DeserializeOwned>(self, format: &str) -> Result<T, String> {
        if self.format != format {
            Err(format!("the file is no {format}"))
        } else if self.version != VERSION {
            Err(format!(
                "the file is in version {} of the format, and this evenhue reads version {VERSION}",
                self.version
            ))
        } else if self.checksum != checksum(&self.body) {
            Err("the file is damaged: its checksum does not match".into())
        } else {
            serde_json::from_value(self.body)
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
        let mut text: String = words.0.iter().map(|word| format!("{word:x} ")).collect();
        text.pop();
        text
    }
}

impl TryFrom<String> for Words {
    type Error = std::num::ParseIntError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.split(' ')
            .map(|word| u64::from_str_radix(word, 16))
            .collect::<Result<_, _>>()
            .map(Self)
    }
}
