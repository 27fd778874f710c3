//! Imports run down the floors of `docs/architecture.md`, and no two modules import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From the bottom. Every other module of the root is on the top floor.
const FLOORS: [&str; 7] = [
    "math", "model", "request", "job", "prepare", "engines", "methods",
];

type Module = Vec<String>;

/// The code of each module that is not a test, without comments.
fn read(folder: &Path, module: &Module, sources: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = module.clone();
        module.extend((name != "mod" && name != "lib").then(|| name.to_owned()));
        if name.contains("test") || name == "real_graphs" {
        } else if path.is_dir() {
            read(&path, &module, sources);
        } else {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines = code.lines().map(|line| line.split("//").next().unwrap());
            sources.insert(module, lines.collect::<Vec<_>>().join(" "));
        }
    }
}

/// The paths that the start of `text` spells, with braces expanded.
fn expand(text: &mut &str, mut path: Module, paths: &mut Vec<Module>) {
    *text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            expand(&mut rest, path.clone(), paths);
            rest = &rest[rest.find([',', '}']).unwrap()..];
            rest = rest.strip_prefix(',').unwrap_or(rest);
        }
        *text = &rest.trim_start()[1..];
        return;
    }
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
    let (name, rest) = text.split_at(end.unwrap_or(text.len()));
    match name {
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        _ => path.push(name.to_owned()),
    }
    *text = rest.strip_prefix("::").unwrap_or(rest);
    if rest.starts_with("::") {
        expand(text, path, paths);
    } else {
        paths.push(path);
    }
}

fn paths_after(start: &str, skipped: usize, code: &str, module: &Module) -> Vec<Module> {
    let mut paths = Vec::new();
    for (at, _) in code.match_indices(start) {
        if !code[..at].ends_with("::") {
            expand(&mut &code[at + skipped..], module.clone(), &mut paths);
        }
    }
    paths
}

/// Each module with each path that it names. A name that the root exports counts as the place where
/// it is defined.
fn imports() -> BTreeSet<(Module, Module)> {
    let (mut sources, root) = (BTreeMap::new(), Module::new());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    read(&folder, &root, &mut sources);
    let exports = paths_after("pub use ", "pub use ".len(), &sources[&root], &root);
    let mut imports = BTreeSet::new();
    for (module, code) in &sources {
        for start in ["crate::", "super::"] {
            for path in paths_after(start, 0, code, module) {
                let export = exports.iter().find(|export| export.last() == path.first());
                let path = export.unwrap_or(&path).clone();
                // Anything may fail, and the errors describe the model.
                if path.last().is_some_and(|name| name != "Error") && path[0] != "evenhue" {
                    imports.insert((module.clone(), path));
                }
            }
        }
    }
    assert!(imports.len() > sources.len(), "the imports were not read");
    imports
}

#[test]
fn imports_run_down_the_floors() {
    let floor = |module: &Module| {
        let is_on = |floor: &&str| module.first().is_some_and(|name| name == floor);
        FLOORS.iter().position(is_on).unwrap_or(FLOORS.len())
    };
    let mut upward = imports();
    upward.retain(|(module, path)| floor(module) < floor(path));
    assert!(upward.is_empty(), "{upward:?}");
}

#[test]
fn no_two_modules_import_each_other() {
    let siblings = |(module, path): (Module, Module)| {
        let shared = module.iter().zip(&path).take_while(|(a, b)| a == b).count();
        Some((
            module.get(..=shared)?.join("::"),
            path.get(..=shared)?.join("::"),
        ))
    };
    let pairs: BTreeSet<_> = imports().into_iter().filter_map(siblings).collect();
    let is_mutual = |(a, b): &&(String, String)| a < b && pairs.contains(&(b.clone(), a.clone()));
    let mutual: Vec<_> = pairs.iter().filter(is_mutual).collect();
    assert!(mutual.is_empty(), "{mutual:?}");
}
