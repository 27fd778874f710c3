//! Regenerates and re-checks the catalog, and reports the sizes that the planner reaches with it.

mod arrays;
mod chart;
mod published;
mod records;
mod seeded;
mod sizes;
mod stored;

use std::process::ExitCode;
use std::time::Instant;

use evenhue::Request;
use evenhue::catalog::{ENTRIES, STORED};
use rayon::prelude::*;

const USAGE: &str = "usage: evenhue-catalog COMMAND
  check [FIRST LAST]     re-check every entry, or these, against every orbit
  regenerate seeded      search for the seeded entries again, and print their source file
  regenerate stored      follow catalog/recipes.txt again, and print the stored entries' file
  regenerate arrays      the same for catalog/arrays.txt
  check arrays [FIRST]   re-check every array, or those from this one on
  array RECIPE           print the arrays of one such recipe
  search TRIES RECIPE    try so many seeds of a recipe, and print each that is better
  sizes                  print the comparisons of docs/sizes.md, and time the planner
  records KIND [FILE]    set covering or perfect families beside published sizes, or a file's
  chart                  print docs/sizes.svg";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<&str>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<(), String> {
    let number = |text: &str| {
        let number = text.parse::<usize>();
        number.map_err(|_| format!("`{text}` is not a whole number\n{USAGE}"))
    };
    match arguments {
        ["check"] => check(0, ENTRIES.len() + STORED.len() - 1)?,
        ["check", "arrays"] => arrays::check_from(0)?,
        ["check", "arrays", first] => arrays::check_from(number(first)?)?,
        ["check", first, last] => check(number(first)?, number(last)?)?,
        ["regenerate", "seeded"] => seeded::regenerate(),
        ["regenerate", "stored"] => stored::regenerate()?,
        ["regenerate", "arrays"] => print!("{}", arrays::regenerate()?),
        ["array", recipe @ ..] => print!("{}", arrays::source(&recipe.join(" "))?),
        ["search", tries, recipe @ ..] => stored::search(&recipe.join(" "), number(tries)?)?,
        ["sizes"] => {
            println!("{}", sizes::tables().join("\n"));
            let (time, request) = sizes::slowest_request();
            println!("The slowest plan took {time:.1?}: {request:?}");
        }
        ["records", kind, file @ ..] if file.len() <= 1 => {
            let (table, request): (_, fn(_, _) -> _) = match *kind {
                "covering" => (records::COVERING, Request::covering),
                "perfect" => (records::PERFECT, Request::perfect),
                _ => return Err(USAGE.to_owned()),
            };
            let read =
                |path| std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"));
            let table = file.first().map_or(Ok(table.to_owned()), read)?;
            print!("{}", records::listing(&records::cells(&table, request)?));
        }
        ["chart"] => print!("{}", chart::svg()),
        _ => return Err(USAGE.to_owned()),
    }
    Ok(())
}

fn check(first: usize, last: usize) -> Result<(), String> {
    let count = ENTRIES.len() + STORED.len();
    if first > last || last >= count {
        return Err(format!(
            "{first} to {last} is no range of entries; they run from 0 to {}",
            count - 1
        ));
    }
    let is_wrong = |&index: &usize| {
        let start = Instant::now();
        let holds = match index.checked_sub(ENTRIES.len()) {
            None => seeded::holds(&ENTRIES[index]),
            Some(index) => stored::holds(index, &STORED[index]),
        };
        let verdict = if holds { "holds" } else { "IS WRONG" };
        println!(
            "entry {index} {verdict} ({:.2} s)",
            start.elapsed().as_secs_f64()
        );
        !holds
    };
    let wrong: Vec<usize> = (first..=last).par_bridge().filter(is_wrong).collect();
    match wrong.is_empty() {
        true => Ok(()),
        false => Err(format!("these entries are wrong: {wrong:?}")),
    }
}
