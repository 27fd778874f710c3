//! Puts cbindgen's declarations into an outline, so that a header is in the order of a user's tasks.
//!
//! In an outline, `@NAME.in` stands for another outline, and `@PATH` for the declarations of that
//! file or folder of `src`. A type comes just before its first use, with its constants.

use std::fs;
use std::path::Path;

/// What cbindgen wrote for one item, with its comment.
#[derive(Clone)]
struct Declaration {
    name: String,
    /// The identifiers outside its comments.
    words: Vec<String>,
    text: String,
}

impl Declaration {
    fn parse(text: &str) -> Option<Self> {
        let lines = text.lines().filter(|line| !line.trim().starts_with("//"));
        let code = lines.collect::<Vec<_>>().join(" ");
        let words = |code: &str| -> Vec<String> {
            let words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
            (words.filter(|word| !word.is_empty()).map(String::from)).collect()
        };
        let name = match code.split_once('(') {
            _ if code.starts_with("#define") => words(&code).remove(1),
            Some((_, pointer)) if code.starts_with("typedef") && !code.contains('{') => {
                words(pointer).remove(0)
            }
            Some((head, _)) if !code.starts_with("typedef") => words(head).pop()?,
            _ => words(&code).pop()?,
        };
        Some(Self {
            name,
            words: words(&code),
            text: text.trim().to_owned(),
        })
    }

    fn is_type(&self) -> bool {
        self.words[0] == "typedef"
    }

    fn is_defined_in(&self, source: &str) -> bool {
        let name = &self.name;
        let forms = [
            format!("fn {name}("),
            format!("pub const {name}:"),
            format!("pub type {name} "),
            format!("pub struct {name} "),
        ];
        forms.iter().any(|form| source.contains(form))
    }
}

/// A header under construction.
#[derive(Clone)]
pub struct Header {
    unplaced: Vec<Declaration>,
    all_source: String,
    paragraphs: Vec<String>,
}

impl Header {
    pub fn new() -> Self {
        let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
        let builder = cbindgen::Builder::new().with_config(config);
        let mut generated = Vec::new();
        (builder.with_src("src/lib.rs").generate().unwrap()).write(&mut generated);
        let generated = String::from_utf8(generated).unwrap();
        Self {
            unplaced: (generated.split("\n\n").filter_map(Declaration::parse)).collect(),
            all_source: source(Path::new("src")),
            paragraphs: Vec::new(),
        }
    }

    pub fn follow(&mut self, outline: &str) {
        let outline = fs::read_to_string(Path::new("header").join(outline)).unwrap();
        for paragraph in outline.trim().split("\n\n") {
            match paragraph.strip_prefix('@') {
                Some(inner) if inner.ends_with(".in") => self.follow(inner),
                Some(module) => self.place_module(&source(&Path::new("src").join(module))),
                None => self.paragraphs.push(paragraph.to_owned()),
            }
        }
    }

    pub fn text(&self) -> String {
        self.paragraphs.join("\n\n") + "\n"
    }

    /// The names that no outline has taken.
    pub fn left_out(&self) -> Vec<&str> {
        self.unplaced.iter().map(|item| &*item.name).collect()
    }

    fn place_module(&mut self, source: &str) {
        let is_function = |item: &Declaration| !item.is_type() && item.words[0] != "define";
        self.place(&|item| is_function(item) && item.is_defined_in(source));
        self.place(&|item| item.is_defined_in(source));
    }

    fn place(&mut self, is_wanted: &dyn Fn(&Declaration) -> bool) {
        while let Some(at) = self.unplaced.iter().position(is_wanted) {
            let item = self.unplaced.remove(at);
            self.place(&|other| other.is_type() && item.words.contains(&other.name));
            self.paragraphs.push(item.text.clone());
            // The many statuses would put off the first call, so they wait for their own section.
            if item.is_type() && item.name != "evenhue_status" {
                let typed = format!(": {} =", item.name);
                let constants: Vec<String> = (self.all_source.lines())
                    .filter_map(|line| line.strip_prefix("pub const ")?.split_once(&typed))
                    .map(|(name, _)| name.to_owned())
                    .collect();
                self.place(&|other| constants.contains(&other.name));
            }
        }
    }
}

/// The text of a file, or of all files below a folder.
fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => (entries.map(|entry| source(&entry.unwrap().path()))).collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}
