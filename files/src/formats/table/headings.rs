//! What people call the columns of a table of edges.

use crate::syntax::rows::Row;

/// The tail and the head of an arc, the likeliest first.
const ARC_ENDS: [[&str; 2]; 12] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["source", "destination"],
    ["source", "dest"],
    ["origin", "destination"],
    ["origin", "dest"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["parent", "child"],
];

/// Ends that are taken in the order of their columns.
const OTHER_ENDS: [[&str; 2]; 22] = [
    ["head", "tail"],
    ["subject", "object"],
    ["home", "away"],
    ["winner", "loser"],
    ["bait", "prey"],
    ["regulator", "target"],
    ["tf", "target"],
    ["ligand", "receptor"],
    ["predator", "prey"],
    ["consumer", "resource"],
    ["caller", "callee"],
    ["citing", "cited"],
    ["follower", "followee"],
    ["buyer", "seller"],
    ["exporter", "importer"],
    ["lender", "borrower"],
    ["payer", "payee"],
    ["ego", "alter"],
    ["pre", "post"],
    ["start", "end"],
    ["u", "v"],
    ["i", "j"],
];

const WEIGHTS: [&str; 11] = [
    "weight",
    "cost",
    "length",
    "distance",
    "score",
    "value",
    "w",
    "weights",
    "edgeweight",
    "combinedscore",
    "confidencevalues",
];

/// Words for what is measured or dated. A column that is called so holds no vertices.
const MEASURES: [&str; 28] = [
    "time",
    "timestamp",
    "ts",
    "date",
    "datetime",
    "year",
    "season",
    "round",
    "month",
    "week",
    "day",
    "hour",
    "step",
    "duration",
    "rating",
    "count",
    "amount",
    "goals",
    "points",
    "lat",
    "latitude",
    "lon",
    "lng",
    "longitude",
    "port",
    "pos",
    "position",
    "layer",
];

/// Kinds of things that two-mode tables join. The words of one entry mean the same kind.
const KINDS: [&[&str]; 12] = [
    &[
        "user",
        "customer",
        "person",
        "people",
        "student",
        "member",
        "author",
        "actor",
        "employee",
        "patient",
        "player",
        "reviewer",
        "client",
        "director",
        "developer",
        "voter",
    ],
    &[
        "item", "product", "movie", "film", "book", "song", "track", "game", "anime", "video",
        "recipe", "joke", "isbn",
    ],
    &[
        "paper",
        "article",
        "document",
        "doc",
        "publication",
        "page",
        "post",
        "question",
    ],
    &[
        "group",
        "club",
        "team",
        "committee",
        "board",
        "community",
        "company",
        "business",
        "organization",
    ],
    &[
        "event",
        "meeting",
        "session",
        "order",
        "basket",
        "transaction",
    ],
    &["course", "class", "project", "repo", "repository", "job"],
    &[
        "tag", "word", "term", "keyword", "topic", "category", "genre", "skill",
    ],
    &[
        "place",
        "location",
        "venue",
        "store",
        "restaurant",
        "hotel",
        "site",
    ],
    &["artist", "album"],
    &["gene", "protein"],
    &["disease", "pathway"],
    &["drug", "compound"],
];

/// Two columns whose headings belong together.
#[derive(Clone, Copy)]
pub struct Pair {
    pub columns: [usize; 2],
    /// The words in which the headings differ.
    pub words: [&'static str; 2],
    /// Whether the headings are those words and no more.
    pub is_bare: bool,
    /// Whether the rest of the headings says that they hold no vertices, as in `score1` and `score2`.
    pub is_measure: bool,
}

impl Pair {
    pub fn suggests_direction(self) -> bool {
        ARC_ENDS.contains(&self.words)
    }
}

/// A heading without case, spaces or punctuation.
pub fn plain(heading: &str) -> String {
    let letters = heading
        .chars()
        .take(200)
        .filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).take(64).collect()
}

fn all_plain(row: &Row) -> Vec<String> {
    row.cells.iter().take(256).map(|cell| plain(cell)).collect()
}

/// The column that is called `name`.
pub fn named(header: &Row, name: &str) -> Option<usize> {
    let position = |test: &dyn Fn(&str) -> bool| header.cells.iter().position(|cell| test(cell));
    position(&|cell| cell == name)
        .or_else(|| position(&|cell| cell.eq_ignore_ascii_case(name)))
        .or_else(|| {
            position(&|cell| {
                cell.trim_start_matches('#')
                    .eq_ignore_ascii_case(name.trim_start_matches('#'))
                    && !cell.is_empty()
            })
        })
}

/// The pairs of columns whose headings say that they may hold the ends of the edges `below`, the
/// likeliest first.
pub fn pairs(row: &Row, below: &[Row]) -> Vec<Pair> {
    let headings = all_plain(row);
    if !headings
        .iter()
        .any(|heading| heading.contains(char::is_alphabetic))
    {
        return Vec::new();
    }
    let mut pairs = Vec::new();
    for place in [Place::Whole, Place::Start] {
        ARC_ENDS
            .into_iter()
            .for_each(|words| pairs.extend(worded(&headings, words, place)));
    }
    pairs.extend(numbered(&headings, below));
    let mut others = Vec::new();
    ARC_ENDS
        .into_iter()
        .for_each(|words| others.extend(worded(&headings, words, Place::End)));
    for words in OTHER_ENDS {
        // Short words are parts of too many others, and a bare start or end is mostly a time.
        let places: &[Place] = match words {
            ["start", _] => &[Place::Start, Place::End],
            _ if words[0].len() < 3 => &[Place::Whole],
            _ => &[Place::Whole, Place::Start, Place::End],
        };
        places
            .iter()
            .for_each(|&place| others.extend(worded(&headings, words, place)));
    }
    others.retain(|pair| !names_vertices(&headings[pair.columns[0]], pair.columns[0], below));
    others
        .iter_mut()
        .for_each(|pair| pair.columns.sort_unstable());
    others.sort_by_key(|pair| pair.columns);
    pairs.extend(others);
    pairs
}

/// Where in a heading a word stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Whole,
    Start,
    End,
}

/// Columns such as `Source` and `Target`, `from_id` and `to_id`, or `NodeFrom` and `NodeTo`.
fn worded(headings: &[String], words: [&'static str; 2], place: Place) -> Vec<Pair> {
    let rest = |column: usize, word: &str| match place {
        Place::Whole => (headings[column] == word).then_some(""),
        Place::Start => headings[column]
            .strip_prefix(word)
            .filter(|rest| !rest.is_empty()),
        Place::End => headings[column]
            .strip_suffix(word)
            .filter(|rest| !rest.is_empty()),
    };
    let pair = |column| {
        let shared = rest(column, words[0])?;
        let other = (0..headings.len()).find(|&other| rest(other, words[1]) == Some(shared))?;
        Some(Pair {
            columns: [column, other],
            words,
            is_bare: place == Place::Whole,
            is_measure: is_measure(shared),
        })
    };
    (0..headings.len()).filter_map(pair).collect()
}

/// Columns such as `node1` and `node2`, `Protein A` and `Protein B`, or `gene1_id` and `gene2_id`.
fn numbered(headings: &[String], below: &[Row]) -> Vec<Pair> {
    let pair = |column: usize, tail: &str| {
        let heading = headings[column].strip_suffix(tail)?;
        let (stem, words) = match heading.strip_suffix('1') {
            Some(stem) => (stem, ["1", "2"]),
            None => (
                heading.strip_suffix('a').filter(|stem| stem.len() > 3)?,
                ["a", "b"],
            ),
        };
        let second = [stem, words[1], tail].concat();
        let other = headings.iter().position(|other| *other == second)?;
        let is_heading = stem.contains(char::is_alphabetic)
            && !stem.starts_with("neighb")
            && !below.is_empty()
            && !names_vertices(stem, column, below);
        is_heading.then_some(Pair {
            columns: [column, other],
            words,
            is_bare: false,
            is_measure: is_measure(stem),
        })
    };
    ["", "id", "name"]
        .into_iter()
        .flat_map(|tail| (0..headings.len()).filter_map(move |column| pair(column, tail)))
        .collect()
}

/// Whether the rows below name their vertices as the supposed heading does.
fn names_vertices(stem: &str, column: usize, below: &[Row]) -> bool {
    below
        .iter()
        .take(20)
        .any(|row| plain(row.cell(column)).starts_with(stem))
}

/// The columns with the likeliest heading for a weight. There are several if they share it.
pub fn weights(header: &Row) -> Vec<usize> {
    let headings = all_plain(header);
    let called = |weight: &str| {
        (0..headings.len())
            .filter(|&column| headings[column] == weight)
            .collect::<Vec<_>>()
    };
    WEIGHTS
        .into_iter()
        .map(called)
        .find(|columns| !columns.is_empty())
        .unwrap_or_default()
}

pub fn is_measure(heading: &str) -> bool {
    let heading = plain(heading);
    WEIGHTS.contains(&&*heading) || MEASURES.contains(&&*heading)
}

/// Whether a heading is one that pandas or R gives to the index of the rows.
pub fn is_index(heading: &str) -> bool {
    let heading = plain(heading);
    [
        "", "index", "row", "rownames", "no", "nr", "edge", "edgeid", "level0",
    ]
    .contains(&&*heading)
        || heading.starts_with("unnamed0")
}

pub fn is_id(heading: &str) -> bool {
    plain(heading).ends_with("id")
}

/// The kind of thing that a heading such as `userId` or `movie` names, if it is a known one.
pub fn kind(heading: &str) -> Option<usize> {
    let heading = plain(heading);
    let stem = ["id", "idx", "index", "no", "number", "key"]
        .iter()
        .find_map(|end| heading.strip_suffix(end))
        .or(heading.strip_prefix("id"));
    let forms = [Some(&*heading), stem, heading.strip_suffix('s')];
    KINDS
        .iter()
        .position(|words| forms.iter().flatten().any(|form| words.contains(form)))
}
