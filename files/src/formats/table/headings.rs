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

/// More tails and heads. A table that has them need not be meant as directed.
const ROLES: [[&str; 2]; 27] = [
    ["regulator", "target"],
    ["tf", "target"],
    ["ligand", "receptor"],
    ["pre", "post"],
    ["presynaptic", "postsynaptic"],
    ["upstream", "downstream"],
    ["kinase", "substrate"],
    ["cause", "effect"],
    ["subject", "object"],
    ["bait", "prey"],
    ["caller", "callee"],
    ["citing", "cited"],
    ["follower", "followee"],
    ["follower", "followed"],
    ["exporter", "importer"],
    ["lender", "borrower"],
    ["payer", "payee"],
    ["debtor", "creditor"],
    ["orig", "dest"],
    ["orig", "bene"],
    ["originator", "beneficiary"],
    ["source", "sink"],
    ["donor", "recipient"],
    ["predecessor", "successor"],
    ["ego", "alter"],
    ["start", "end"],
    ["init", "term"],
];

/// Ends whose direction is a matter of custom, and is taken from the order of their columns.
const OTHER_ENDS: [[&str; 2]; 10] = [
    ["head", "tail"],
    ["home", "away"],
    ["winner", "loser"],
    ["predator", "prey"],
    ["consumer", "resource"],
    ["buyer", "seller"],
    ["row", "col"],
    ["row", "column"],
    ["u", "v"],
    ["i", "j"],
];

/// Words that say which end a column holds, whatever the other is called.
const TAILS: &str = "source src from origin sender regulator tf";

const HEADS: &str = "target tgt dst dest destination to receiver recipient";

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
const MEASURES: &str = "time timestamp ts date datetime year season round month week day hour hours \
    minutes seconds step duration age rating count counts num freq frequency amount \
    amt price fee qty quantity total volume bytes capacity goals points prob \
    probability pvalue pval confidence correlation similarity km miles lat latitude \
    lon lng longitude port pos position layer";

/// Last words of headings that say something of an edge or a vertex.
const PROPERTIES: &str = "type kind relation relationship interaction predicate label category sign \
    status effect mode direction evidence method role color currency comment note \
    notes description";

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
        "reader",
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
pub struct Paired {
    pub columns: [usize; 2],
    /// Whether the first of the columns holds the heads of arcs.
    pub is_reversed: bool,
    /// The words in which the headings differ.
    pub words: [&'static str; 2],
    /// Whether the headings are those words and no more.
    pub is_bare: bool,
    /// Whether the rest of the headings says that they hold no vertices, as in `score1` and `score2`.
    pub is_measure: bool,
}

impl Paired {
    pub fn suggests_direction(self) -> bool {
        ARC_ENDS.contains(&self.words)
    }

    pub fn is_plain_arc(self) -> bool {
        self.is_bare && self.suggests_direction()
    }

    pub fn is_standard(self) -> bool {
        self.is_bare && self.words == ARC_ENDS[0]
    }

    pub fn joins(self, one: usize, other: usize) -> bool {
        self.columns == [one, other] || self.columns == [other, one]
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

/// The words of a heading such as `Amount Paid`, `base_amt` or `startTime2`, in lower case.
fn words(heading: &str) -> Vec<String> {
    let (mut spaced, mut follows_lower) = (String::new(), false);
    for letter in heading.chars().take(200) {
        if follows_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        follows_lower = letter.is_lowercase();
    }
    let words = spaced.split(|letter: char| !letter.is_alphabetic());
    words
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn has_word(heading: &str, list: &str) -> bool {
    words(heading).iter().any(|word| is_among(word, list))
}

/// Neo4j writes a property's type after its name, as in `weight:float`.
fn without_type(heading: &str) -> &str {
    let typed = heading.rsplit_once(':');
    let typed =
        typed.filter(|(_, kind)| is_among(&kind.to_lowercase(), "int long short float double"));
    typed.map_or(heading, |(name, _)| name)
}

fn all_plain(row: &Row) -> Vec<String> {
    row.cells
        .iter()
        .take(256)
        .map(|cell| plain(without_type(cell)))
        .collect()
}

/// The column that is called `name`.
pub fn named(header: &Row, name: &str) -> Option<usize> {
    let position = |test: &dyn Fn(&str) -> bool| header.cells.iter().position(|cell| test(cell));
    position(&|cell| cell == name || without_type(cell) == name)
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
pub fn pairs(row: &Row, below: &[Row]) -> Vec<Paired> {
    if let Some(pair) = of_neo4j(row) {
        return vec![pair];
    }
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
    for words in ROLES.into_iter().chain(OTHER_ENDS) {
        // Short words are parts of too many others, and a bare start or end is mostly a time.
        let places: &[Place] = match words {
            ["start", _] => &[Place::Start, Place::End],
            _ if words[0].len() < 3 || words[0] == "row" => &[Place::Whole],
            _ => &[Place::Whole, Place::Start, Place::End],
        };
        places
            .iter()
            .for_each(|&place| others.extend(worded(&headings, words, place)));
    }
    others.retain(|pair| !names_vertices(&headings[pair.columns[0]], pair.columns[0], below));
    for pair in &mut others {
        pair.is_reversed = !pair.columns.is_sorted() && !OTHER_ENDS.contains(&pair.words);
        pair.columns.sort_unstable();
    }
    others.sort_by_key(|pair| pair.columns);
    pairs.extend(others);
    pairs
}

/// `:START_ID` and `:END_ID` in files for Neo4j, or `_start` and `_end` in those from it.
fn of_neo4j(row: &Row) -> Option<Paired> {
    let column = |imported, exported| {
        let mut columns = (0..row.cells.len().min(256)).filter(|&column| {
            row.cell(column).contains(imported) || is_called(row.cell(column), exported)
        });
        columns.next().filter(|_| columns.next().is_none())
    };
    let (start, end) = (column(":START_ID", "_start")?, column(":END_ID", "_end")?);
    Some(Paired {
        columns: [start.min(end), start.max(end)],
        is_reversed: end < start,
        words: ARC_ENDS[0],
        is_bare: true,
        is_measure: false,
    })
}

/// APOC may write a type after each heading.
pub fn is_called(heading: &str, name: &str) -> bool {
    heading
        .split(':')
        .next()
        .is_some_and(|own| own.eq_ignore_ascii_case(name))
}

/// The set of ids that a heading such as `:START_ID(Person)` names.
pub fn id_space(heading: &str) -> Option<&str> {
    let (_, rest) = (heading.split_once(":START_ID")).or(heading.split_once(":END_ID"))?;
    let space = rest.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    Some(space.map_or("id", |(space, _)| space))
}

/// Whether headings that are no known pair say that the first holds the heads of arcs.
pub fn has_head_first(headings: [&str; 2]) -> bool {
    let [first, second] =
        headings.map(|it| i8::from(has_word(it, HEADS)) - i8::from(has_word(it, TAILS)));
    first > second
}

/// Whether the headings are those of Gephi's or Neo4j's table of nodes.
pub fn are_of_nodes(header: &Row) -> bool {
    let [first, second] = [0, 1].map(|column| plain(header.cell(column)));
    (first == "id" && (second == "label" || (second == "name" && header.width() == 2)))
        || header
            .filled()
            .any(|heading| heading == "_labels" || heading == ":LABEL")
}

/// Where in a heading a word stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Whole,
    Start,
    End,
}

/// Columns such as `Source` and `Target`, `from_id` and `to_id`, or `NodeFrom` and `NodeTo`.
fn worded(headings: &[String], words: [&'static str; 2], place: Place) -> Vec<Paired> {
    let rest = |column: usize, word: &str| match place {
        Place::Whole => (headings[column] == word).then_some(""),
        Place::Start => headings[column]
            .strip_prefix(word)
            .filter(|rest| !rest.is_empty()),
        Place::End => headings[column]
            .strip_suffix(word)
            .filter(|rest| !rest.is_empty()),
    };
    let mut pairs = Vec::new();
    for (column, shared) in (0..headings.len()).filter_map(|it| Some((it, rest(it, words[0])?))) {
        let is_other = |&other: &usize| other != column && rest(other, words[1]) == Some(shared);
        // A heading that stands twice gives two pairs.
        pairs.extend(
            (0..headings.len())
                .filter(is_other)
                .take(2)
                .map(|other| Paired {
                    columns: [column, other],
                    is_reversed: false,
                    words,
                    is_bare: place == Place::Whole,
                    is_measure: is_measure(shared),
                }),
        );
    }
    pairs
}

/// Columns such as `node1` and `node2`, `Protein A` and `Protein B`, or `gene1_id` and `gene2_id`.
fn numbered(headings: &[String], below: &[Row]) -> Vec<Paired> {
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
        let is_other = move |&other: &usize| headings[other] == second;
        let is_heading = stem.contains(char::is_alphabetic)
            && !stem.starts_with("neighb")
            && !below.is_empty()
            && !names_vertices(stem, column, below);
        let is_measure = is_measure(stem);
        let others = (0..headings.len()).filter(is_other).take(2);
        is_heading.then_some(others.map(move |other| Paired {
            columns: [column, other],
            is_reversed: false,
            words,
            is_bare: false,
            is_measure,
        }))
    };
    ["", "id", "name"]
        .into_iter()
        .flat_map(|tail| (0..headings.len()).filter_map(move |column| pair(column, tail)))
        .flatten()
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
    let is_known = |word: &String| WEIGHTS.contains(&&**word) || is_among(word, MEASURES);
    let words = words(heading);
    let names_thing = words.last().is_some_and(|last| is_among(last, "id name"));
    is_known(&plain(heading))
        || (!names_thing && words.iter().any(|word| word.len() > 1 && is_known(word)))
}

pub fn is_property(heading: &str) -> bool {
    words(heading)
        .last()
        .is_some_and(|last| is_among(last, PROPERTIES))
}

/// Whether a heading names something that may be a vertex.
pub fn is_thing(heading: &str) -> bool {
    kind(heading).is_some()
        || words(heading).last().is_some_and(|last| last == "id")
        || has_word(heading, TAILS)
        || has_word(heading, HEADS)
}

/// Whether a heading is one that pandas or R gives to the index of the rows.
pub fn is_index(heading: &str) -> bool {
    let heading = plain(heading);
    [
        "",
        "index",
        "row",
        "rownames",
        "no",
        "nr",
        "edge",
        "edgeid",
        "level0",
        "indexlevel0",
    ]
    .contains(&&*heading)
        || heading.starts_with("unnamed0")
}

/// Whether a column of numbers under this heading tells things apart, and is no weight.
pub fn is_numbering(heading: &str) -> bool {
    is_id(heading)
        || (is_index(heading) && !heading.is_empty())
        || is_among(&plain(heading), "key ekey edgekey")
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
