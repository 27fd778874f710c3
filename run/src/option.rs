//! One row of a table of options, and what is done with a whole table.

use std::fmt::Display;
use std::str::FromStr;

use evenhue_graph::GraphRequest;

/// The options of one question.
pub trait Request: Clone {
    /// The order in which released options are spelled out. Newer ones follow.
    const STORED_ORDER: &str = "";

    /// A request in which no option has been given.
    fn blank() -> Self;

    /// Every option, with access to its field.
    fn table(&mut self) -> Vec<RequestOption<'_>>;

    /// Gives the option called `name` the value that `text` spells, or says what was expected.
    fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let option = self.table().into_iter().find(|option| option.name == name);
        (option.ok_or("there is no such option")?.set)(text)
    }

    /// `request` with every option that has been given.
    fn applied_to(&self, request: GraphRequest) -> GraphRequest {
        let mut copy = self.clone();
        (copy.table().iter()).fold(request, |request, option| (option.apply)(request))
    }

    /// The names of the options that have been given.
    fn given(&self) -> Vec<&'static str> {
        let mut copy = self.clone();
        let given = copy.table().into_iter().filter(|it| it.is_given);
        given.map(|option| option.name).collect()
    }

    /// The text that stored runs are tied to: the given options, and `conditions`.
    fn spelled_out(&self, mut given: Vec<(&'static str, String)>) -> String {
        let mut copy = self.clone();
        given.extend((copy.table().into_iter()).filter_map(|it| Some((it.name, it.stored?))));
        let place = |name| Self::STORED_ORDER.split(' ').position(|old| old == name);
        given.sort_by_key(|&(name, _)| (place(name).unwrap_or(usize::MAX), name));
        (given.iter().map(|(name, text)| format!("{name}={text},"))).collect()
    }
}

/// An option, and the field that holds its value.
pub struct RequestOption<'a> {
    /// In lower case, with hyphens.
    pub name: &'static str,
    /// One line for users.
    pub help: &'static str,
    /// What the help calls its value. A switch has none, and is set by `true` or `false`.
    pub placeholder: Option<&'static str>,
    /// The words that it takes, each with its help and the default first; or none.
    pub words: Vec<(&'static str, &'static str)>,
    is_given: bool,
    /// Its value as stored runs spell it, if it has been given.
    stored: Option<String>,
    set: Setter<'a>,
    apply: Box<dyn Fn(GraphRequest) -> GraphRequest>,
}

type Setter<'a> = Box<dyn FnMut(&str) -> Result<(), String> + 'a>;
type Apply<T> = fn(GraphRequest, T) -> GraphRequest;

impl<'a> RequestOption<'a> {
    fn new<T: Copy + Display + 'static>(
        (name, placeholder): (&'static str, &'static str),
        given: Option<T>,
        set: Setter<'a>,
        apply: Apply<T>,
    ) -> Self {
        Self {
            name,
            help: "",
            placeholder: Some(placeholder),
            words: Vec::new(),
            is_given: given.is_some(),
            stored: given.map(|value| value.to_string()),
            set,
            apply: Box::new(move |request| given.map_or(request, |value| apply(request, value))),
        }
    }

    /// One that may be given a value.
    pub(crate) fn value<T: Copy + Display + 'static>(
        name: &'static str,
        placeholder: &'static str,
        field: &'a mut Option<T>,
        parse: fn(&str) -> Result<T, String>,
        apply: Apply<T>,
    ) -> Self {
        let given = *field;
        let set = move |text: &str| parse(text).map(|value| *field = Some(value));
        Self::new((name, placeholder), given, Box::new(set), apply)
    }

    /// A whole number that always has a value.
    pub(crate) fn always<T: Copy + Display + FromStr + 'static>(
        name: &'static str,
        placeholder: &'static str,
        field: &'a mut T,
        apply: Apply<T>,
    ) -> Self {
        let given = Some(*field);
        let set = move |text: &str| whole(text).map(|value| *field = value);
        Self::new((name, placeholder), given, Box::new(set), apply)
    }

    pub(crate) fn switch(name: &'static str, field: &'a mut bool, apply: Apply<bool>) -> Self {
        let given = field.then_some(true);
        let set = move |text: &str| {
            let value = text.parse().or(Err("expected true or false".into()));
            value.map(|value| *field = value)
        };
        Self {
            placeholder: None,
            stored: given.map(|_| String::new()),
            ..Self::new((name, ""), given, Box::new(set), apply)
        }
    }

    /// One of `choices`, each with its word and its help; or `auto`, which has the help `auto`.
    pub(crate) fn word<T: Copy + Display + 'static>(
        name: &'static str,
        field: &'a mut Option<T>,
        auto: &'static str,
        choices: Vec<(T, &'static str, &'static str)>,
        apply: Apply<T>,
    ) -> Self {
        let (given, mut words) = (*field, vec![("auto", auto)]);
        words.extend(choices.iter().map(|&(_, word, help)| (word, help)));
        let listed = Vec::from_iter(words.iter().map(|&(word, _)| word)).join(", ");
        let set = move |text: &str| match choices.iter().find(|choice| choice.1 == text) {
            None if text != "auto" => Err(format!("choose one of {listed}")),
            choice => {
                *field = choice.map(|choice| choice.0);
                Ok(())
            }
        };
        Self {
            words,
            ..Self::new((name, "WORD"), given, Box::new(set), apply)
        }
    }

    pub(crate) fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// Lets a stored run go on with or without it.
    pub(crate) fn unstored(mut self) -> Self {
        self.stored = None;
        self
    }
}

pub(crate) fn whole<T: FromStr>(text: &str) -> Result<T, String> {
    text.parse()
        .or(Err("expected a whole number below 2^64".into()))
}

pub(crate) fn above_zero<T: FromStr>(text: &str) -> Result<T, String> {
    match whole::<u64>(text)? {
        0 => Err("expected at least 1".into()),
        _ => whole(text),
    }
}

/// A positive number that `is_allowed`, as `range` says in words.
pub(crate) fn real(text: &str, is_allowed: fn(f64) -> bool, range: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|&it| it > 0.0 && is_allowed(it));
    number.ok_or_else(|| format!("expected a number {range}"))
}
