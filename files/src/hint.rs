//! Messages that name options as data, so that each front end spells them in its own way.
//!
//! ```
//! use evenhue_files::hint::Hint;
//! use evenhue_files::message;
//!
//! let advice = message!["no family is small enough; try ", Hint::set("guarantee", "sampled")];
//! assert_eq!(advice.to_string(), "no family is small enough; try --guarantee sampled");
//! let in_python = advice.spelled(&|hint| format!("{}={:?}", hint.option, hint.value.as_deref().unwrap_or("")));
//! assert_eq!(in_python, "no family is small enough; try guarantee=\"sampled\"");
//! ```

use std::fmt::{self, Display};

/// An option that a message names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// Its name, in lower case with hyphens, as in `low-memory`.
    pub option: &'static str,
    /// The value to give it, if the message suggests one.
    pub value: Option<String>,
    /// Whether it is on or off, and takes no value.
    pub is_switch: bool,
}

impl Hint {
    /// An option that takes a value, which is left to the user.
    pub const fn option(option: &'static str) -> Self {
        Self {
            option,
            value: None,
            is_switch: false,
        }
    }

    /// An option with its value.
    pub fn set(option: &'static str, value: impl Display) -> Self {
        Self::option(option).with(value)
    }

    /// An option that takes no value.
    pub const fn switch(option: &'static str) -> Self {
        Self {
            option,
            value: None,
            is_switch: true,
        }
    }

    pub(crate) fn with(self, value: impl Display) -> Self {
        Self {
            value: Some(value.to_string()),
            ..self
        }
    }
}

// The options that say how to read a graph.
pub(crate) const COLUMNS: Hint = Hint::option("columns");
pub(crate) const DECIMAL_MARK: Hint = Hint::option("decimal-mark");
pub(crate) const ENCODING: Hint = Hint::option("encoding");
pub(crate) const INPUT_FORMAT: Hint = Hint::option("input-format");
pub(crate) const MEMORY: Hint = Hint::option("memory");
pub(crate) const MISSING: Hint = Hint::option("missing");
pub(crate) const PART: Hint = Hint::option("part");
pub(crate) const REPEATS: Hint = Hint::option("repeats");
pub(crate) const ROUND_WEIGHTS: Hint = Hint::option("round-weights");
pub(crate) const WEIGHT: Hint = Hint::option("weight");
pub(crate) const DIRECTED: Hint = Hint::switch("directed");
pub(crate) const UNDIRECTED: Hint = Hint::switch("undirected");
pub(crate) const HEADER: Hint = Hint::switch("header");
pub(crate) const NO_HEADER: Hint = Hint::switch("no-header");
pub(crate) const NO_COMMENTS: Hint = Hint::switch("no-comments");
pub(crate) const ONE_MODE: Hint = Hint::switch("one-mode");
pub(crate) const TWO_MODE: Hint = Hint::switch("two-mode");

/// Spells it as a flag of the `evenhue` command.
impl Display for Hint {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "--{}", self.option)?;
        (self.value.iter()).try_for_each(|value| write!(formatter, " {value}"))
    }
}

/// Words with hints among them. [`message!`](crate::message) joins its pieces.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    words: String,
    /// Each hint, with its place in the words.
    hints: Vec<(usize, Hint)>,
}

impl Message {
    /// Appends words, a hint or another message.
    #[must_use]
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        let (more, start) = (more.into(), self.words.len());
        let hints = more.hints.into_iter();
        (self.hints).extend(hints.map(|(place, hint)| (start + place, hint)));
        self.words += &more.words;
        self
    }

    /// The options that it names, in order.
    pub fn hints(&self) -> impl Iterator<Item = &Hint> {
        self.hints.iter().map(|(_, hint)| hint)
    }

    /// The text, with each hint as `spell` writes it.
    pub fn spelled(&self, spell: &dyn Fn(&Hint) -> String) -> String {
        let mut text = self.words.clone();
        for (place, hint) in self.hints.iter().rev() {
            text.insert_str(*place, &spell(hint));
        }
        text
    }
}

/// Spells the hints as flags of the `evenhue` command.
impl Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.spelled(&Hint::to_string))
    }
}

impl From<String> for Message {
    fn from(words: String) -> Self {
        let hints = Vec::new();
        Self { words, hints }
    }
}

impl From<&str> for Message {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<Hint> for Message {
    fn from(hint: Hint) -> Self {
        let (words, hints) = (String::new(), vec![(0, hint)]);
        Self { words, hints }
    }
}

/// Joins words, hints and messages into a [`Message`](crate::hint::Message).
#[macro_export]
macro_rules! message {
    ($($piece:expr),+ $(,)?) => {
        $crate::hint::Message::default()$(.and($piece))+
    };
}
