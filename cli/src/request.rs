//! A question's table of options, as flags.

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command};
use evenhue_run::tables::{Request, RequestOption};

/// The request that the flags spell.
pub struct Asked<R>(pub R);

/// Every command takes this option, so it is declared with the common ones.
const SEED: &str = "seed";

fn flag<R: Request + 'static>(option: &RequestOption<'_>) -> Arg {
    let name = option.name;
    let flag = match name.as_bytes() {
        &[letter] => Arg::new(name).short(char::from(letter)).required(true),
        _ => Arg::new(name).long(name),
    };
    let words = (option.words.iter()).map(|&(word, help)| PossibleValue::new(word).help(help));
    let checked = move |text: &str| R::blank().set(name, text).map(|()| text.to_owned());
    let flag = flag.help(option.help);
    match (option.placeholder, option.words.first()) {
        (None, _) => flag.action(ArgAction::SetTrue),
        (Some(word), Some(&(default, _))) => (flag.value_name(word).default_value(default))
            .value_parser(PossibleValuesParser::new(words)),
        (Some(value), None) => {
            (flag.value_name(value).allow_negative_numbers(true)).value_parser(checked)
        }
    }
}

impl<R: Request + 'static> clap::Args for Asked<R> {
    fn augment_args(command: Command) -> Command {
        let mut request = R::blank();
        let table = request.table();
        command.args(table.iter().filter(|it| it.name != SEED).map(flag::<R>))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<R: Request> clap::FromArgMatches for Asked<R> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut asked = Self(R::blank());
        asked.update_from_arg_matches(matches).map(|()| asked)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for RequestOption { name, .. } in R::blank().table() {
            for text in matches.get_raw(name).into_iter().flatten() {
                (self.0.set(name, &text.to_string_lossy()))
                    .map_err(|cause| clap::Error::raw(ErrorKind::InvalidValue, cause))?;
            }
        }
        Ok(())
    }
}
