//! The syntax of descriptors, such as `eh1,n=1000,k=4,colors=4/residue,q=11257/check=…`.
//!
//! After the version come levels, each `/name`, and integer fields, each `,name=value`, in a fixed
//! order. The last field is the 32-bit FNV-1a hash of all before it. See `docs/formats.md`.

use core::fmt::{self, Write};

use crate::{ConstructionName, Error};

const VERSION: &str = "eh1";
const CHECK: &str = "/check=";
const EMPTY_HASH: u32 = 0x811c_9dc5;

fn hash(state: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(state, |state, &byte| {
        (state ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    })
}

pub(crate) const fn bad(reason: &'static str) -> Error {
    Error::Descriptor { reason }
}

/// Reads the levels and fields of a descriptor whose check is good.
pub(crate) struct Reader<'a> {
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a [u8]) -> Result<Self, Error> {
        let text = text.trim_ascii();
        let mut reader = Self { rest: text };
        match reader.word() {
            word if word == VERSION.as_bytes() => {}
            [b'e', b'h', b'0'..=b'9', ..] => {
                return Err(bad("its version is unknown to this release"));
            }
            _ => return Err(bad("it does not start with eh1")),
        }
        let at = text.iter().rposition(|&byte| byte == b'/').unwrap_or(0);
        let (body, tail) = text.split_at_checked(at).unwrap_or_default();
        let check = tail.strip_prefix(CHECK.as_bytes()).and_then(number);
        if check != Some(hash(EMPTY_HASH, body).into()) {
            return Err(bad("its check fails; it was cut short or altered"));
        }
        Ok(Self {
            rest: body.get(VERSION.len()..).unwrap_or_default(),
        })
    }

    /// Takes everything up to the next separator.
    fn word(&mut self) -> &'a [u8] {
        let end = self
            .rest
            .iter()
            .position(|byte| matches!(byte, b',' | b'/' | b'='));
        let (word, rest) = self
            .rest
            .split_at_checked(end.unwrap_or(self.rest.len()))
            .unwrap_or_default();
        self.rest = rest;
        word
    }

    fn word_after(&mut self, separator: u8) -> Option<&'a [u8]> {
        self.rest = self.rest.strip_prefix(&[separator])?;
        Some(self.word())
    }

    /// The name of the next level.
    pub(crate) fn level(&mut self) -> Result<ConstructionName, Error> {
        let name = self.word_after(b'/').and_then(ConstructionName::from_bytes);
        name.ok_or(bad("a construction's name is missing or unknown"))
    }

    /// The name of the next level, if one follows, where it names a step of a recipe.
    #[cfg(feature = "recipes")]
    pub(crate) fn step(&mut self) -> Option<&'a str> {
        (self.word_after(b'/')).map(|word| str::from_utf8(word).unwrap_or_default())
    }

    /// The next field, which must have this name.
    pub(crate) fn field<T: TryFrom<u64>>(&mut self, name: &str) -> Result<T, Error> {
        let value = self
            .named_number(name)
            .and_then(|value| T::try_from(value).ok());
        value.ok_or(bad("a field is missing, misplaced or out of range"))
    }

    /// Whether a field follows, and not a level or the end.
    pub(crate) fn has_field(&self) -> bool {
        self.rest.first() == Some(&b',')
    }

    fn named_number(&mut self, name: &str) -> Option<u64> {
        self.word_after(b',')
            .filter(|&word| word == name.as_bytes())?;
        number(self.word_after(b'=')?)
    }

    pub(crate) fn finish(self) -> Result<(), Error> {
        if self.rest.is_empty() {
            Ok(())
        } else {
            Err(bad("it goes on past its last field"))
        }
    }
}

fn number(digits: &[u8]) -> Option<u64> {
    digits.first()?;
    digits.iter().try_fold(0u64, |value, &digit| {
        let digit = digit.checked_sub(b'0').filter(|&digit| digit < 10)?;
        value.checked_mul(10)?.checked_add(digit.into())
    })
}

/// Writes levels and fields, and then their check.
pub(crate) struct Writer<'a> {
    out: &'a mut dyn Write,
    hash: u32,
}

impl Write for Writer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.hash = hash(self.hash, text.as_bytes());
        self.out.write_str(text)
    }
}

impl<'a> Writer<'a> {
    pub(crate) fn new(out: &'a mut dyn Write) -> Result<Self, fmt::Error> {
        let mut writer = Self {
            out,
            hash: EMPTY_HASH,
        };
        writer.write_str(VERSION)?;
        Ok(writer)
    }

    pub(crate) fn level(&mut self, name: impl fmt::Display) -> fmt::Result {
        write!(self, "/{name}")
    }

    pub(crate) fn field(&mut self, name: &str, value: impl Into<u64>) -> fmt::Result {
        write!(self, ",{name}={}", value.into())
    }

    pub(crate) fn finish(self) -> fmt::Result {
        write!(self.out, "{CHECK}{}", self.hash)
    }
}
