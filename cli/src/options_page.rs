//! Makes `docs/options.md` from the definitions of the flags.

use std::{env, fs};

use clap::{Arg, CommandFactory};

use crate::Arguments;

const HEAD: &str = "# Options

This page is made from the definitions behind `--help`, which also has examples.
[The command](command.md) says what each command prints.
";
const SHARED: &str = "Options of several commands";
/// Longer lists of values are left to `--help`.
const MOST_VALUES: usize = 8;

/// One option, with the commands in which it means the same.
struct Row {
    heading: Option<String>,
    cells: String,
    commands: Vec<String>,
}

impl Row {
    fn section(&self) -> String {
        match (&self.heading, &self.commands[..]) {
            (Some(heading), _) => heading.clone(),
            (None, [only]) => only.clone(),
            (None, _) => SHARED.to_owned(),
        }
    }
}

/// An option's spelling and meaning, without the row's last bar.
fn cells(option: &Arg) -> Option<String> {
    let long = option.get_long().map(|name| format!("--{name}"));
    let mut flag = long.or(option.get_short().map(|letter| format!("-{letter}")))?;
    let mut help = option.get_help()?.to_string();
    if option.get_action().takes_values() {
        let words = option.get_possible_values();
        let words = Vec::from_iter(words.iter().map(|word| word.get_name()));
        flag += " ";
        flag += &match words.len() {
            1..=MOST_VALUES => words.join("|"),
            _ => option.get_value_names()?[0].to_string(),
        };
        if let [default] = option.get_default_values() {
            help += &format!(" [default: {}]", default.display());
        }
    }
    let [flag, help] = [flag, help.replace('*', "\\*")].map(|cell| cell.replace('|', "\\|"));
    Some(format!("| `{flag}` | {help}"))
}

fn rows() -> Vec<Row> {
    let mut evenhue = Arguments::command();
    evenhue.build();
    let mut rows: Vec<Row> = Vec::new();
    for command in evenhue
        .get_subcommands()
        .filter(|it| it.get_name() != "help")
    {
        let name = format!("`{}`", command.get_name());
        for option in command.get_arguments().filter(|it| it.get_id() != "help") {
            let Some(cells) = cells(option) else { continue };
            match rows.iter_mut().find(|row| row.cells == cells) {
                Some(row) => row.commands.push(name.clone()),
                None => rows.push(Row {
                    heading: option.get_help_heading().map(str::to_owned),
                    cells,
                    commands: vec![name.clone()],
                }),
            }
        }
    }
    rows
}

fn page() -> String {
    let mut sections: Vec<(String, Vec<Row>)> = Vec::new();
    for row in rows() {
        match sections.iter_mut().find(|it| it.0 == row.section()) {
            Some((_, rows)) => rows.push(row),
            None => sections.push((row.section(), vec![row])),
        }
    }
    // What several commands take comes before what only one does.
    sections.sort_by_key(|(_, rows)| rows.iter().all(|row| row.commands.len() == 1));

    let mut page = HEAD.to_owned();
    for (title, rows) in sections {
        page += &format!("\n## {title}\n\n");
        if title == SHARED {
            page += "| Option | Meaning | Commands |\n|---|---|---|\n";
            page.extend(
                rows.iter()
                    .map(|row| format!("{} | {} |\n", row.cells, row.commands.join(", "))),
            );
            continue;
        }
        let lists = rows.iter().map(|row| &row.commands);
        let all = lists.max_by_key(|commands| commands.len()).unwrap();
        if all.len() > 1 {
            page += &format!("For {}.\n\n", all.join(", "));
        }
        page += "| Option | Meaning |\n|---|---|\n";
        for row in &rows {
            let others = all.iter().filter(|it| !row.commands.contains(it));
            let others = Vec::from_iter(others.map(String::as_str));
            let limit = match others.len() {
                0 => String::new(),
                few if few < row.commands.len() => format!(". Not for {}", others.join(", ")),
                _ => format!(". Only for {}", row.commands.join(", ")),
            };
            page += &format!("{}{limit} |\n", row.cells);
        }
    }
    page
}

#[test]
fn the_manual_lists_the_options_as_they_are_defined() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/options.md");
    if env::var_os("EVENHUE_BLESS").is_some() {
        fs::write(path, page()).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == page(),
        "docs/options.md is stale; run `EVENHUE_BLESS=1 cargo test -p evenhue-cli manual`"
    );
}
