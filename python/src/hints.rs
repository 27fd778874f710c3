//! The options that a message names, spelled as Python's arguments.

use evenhue_files::hint::{Hint, Message};

pub fn spelled(message: &Message) -> String {
    message.spelled(&argument)
}

fn argument(hint: &Hint) -> String {
    let name = match hint.option {
        "from" => "sources".into(),
        "to" => "targets".into(),
        "pattern-labels" => return "the pattern's labels".into(),
        "output" | "shard" => return format!("the command's {hint}"),
        "undirected" => return "directed=False".into(),
        "one-mode" => return "two_mode=False".into(),
        option => option.replace('-', "_"),
    };
    match (name.strip_prefix("no_"), hint.value.as_deref()) {
        (Some(negated), _) => format!("{negated}=False"),
        _ if hint.is_switch => format!("{name}=True"),
        (_, None) => format!("{name}="),
        (_, Some(pair)) if name == "columns" => {
            let columns = Vec::from_iter(pair.split(',').map(literal));
            format!("columns=({})", columns.join(", "))
        }
        (_, Some(value)) => format!("{name}={}", literal(value)),
    }
}

/// A number stands bare, and so does a placeholder that the user is to fill.
fn literal(value: &str) -> String {
    let is_number =
        value.starts_with(|first: char| first.is_ascii_digit()) && value.parse::<f64>().is_ok();
    match is_number || ["N", "FILE"].contains(&value) {
        true => value.into(),
        false => format!("\"{}\"", value.replace('\\', "\\\\").replace('"', "\\\"")),
    }
}
