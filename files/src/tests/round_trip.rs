//! Seeded random graphs are written in every format and variant, and read back with no option.

use std::collections::BTreeSet;

use super::containers::{bzip2, gzip, tar, workbook, xz, zip};
use super::*;

/// What a list or a row has for each other vertex.
type Cell<'a> = &'a dyn Fn(usize) -> Option<String>;

struct Random {
    names: Vec<String>,
    /// Each pair of vertices has at most one, and every vertex has some.
    edges: Vec<(usize, usize, String)>,
}

impl Random {
    /// Vertices are numbered from `first`, or have words for names.
    fn new(random: &mut fastrand::Rng, first: Option<usize>) -> Self {
        let count = random.usize(6..30);
        let word = |vertex: usize| format!("{}{}", ["oak", "élm", "Fir"][vertex % 3], vertex / 3);
        let names = (0..count)
            .map(|vertex| first.map_or_else(|| word(vertex), |first| (first + vertex).to_string()))
            .collect();
        let mut pairs: BTreeSet<_> = (1..count)
            .map(|vertex| (random.usize(..vertex), vertex))
            .collect();
        while pairs.len() < count + 3 + count / 2 {
            let high = random.usize(1..count);
            pairs.insert((random.usize(..high), high));
        }
        let has_fractions = random.bool();
        let mut edges = Vec::new();
        for (low, high) in pairs {
            let weight = f64::from(random.u32(1..400)) / if has_fractions { 16.0 } else { 1.0 };
            edges.push(if random.bool() {
                (low, high, weight.to_string())
            } else {
                (high, low, weight.to_string())
            });
        }
        random.shuffle(&mut edges);
        Self { names, edges }
    }

    /// Fills in a template. `$n` and `$m` are the sizes, `«»` repeats for each vertex, and `‹›` for
    /// each edge. In those, `$a` and `$b` are names, `$i` and `$j` numbers from 1, `$w` is the weight
    /// and `$k` the edge's number. For a vertex, `$deg` is its degree,
    /// `$out` and `$all` list neighbors, `$ids` lists their
    /// numbers, and `$row` and `$sym` are rows of matrices, each after the character that follows.
    fn write(&self, template: &str) -> String {
        let vertex = |part: &str, from: usize| {
            let weight = |from, to| {
                self.edges
                    .iter()
                    .find(|edge| (edge.0, edge.1) == (from, to))
                    .map(|edge| edge.2.clone())
            };
            let either = |to| weight(from, to).or(weight(to, from));
            let lists: [(&str, Cell); 5] = [
                ("$out", &|to| {
                    weight(from, to).map(|_| self.names[to].clone())
                }),
                ("$all", &|to| either(to).map(|_| self.names[to].clone())),
                ("$ids", &|to| either(to).map(|_| (to + 1).to_string())),
                ("$row", &|to| weight(from, to).or(Some("0".into()))),
                ("$sym", &|to| either(to).or(Some("0".into()))),
            ];
            let mut text = part.to_owned();
            for (key, cell) in lists {
                if let Some((before, after)) = text.split_once(key) {
                    let cells: Vec<_> = (0..self.names.len()).filter_map(cell).collect();
                    text = [before, &cells.join(&after[..1]), &after[1..]].concat();
                }
            }
            text.replace(
                "$deg",
                &(0..self.names.len()).filter_map(either).count().to_string(),
            )
            .replace("$a", &self.names[from])
            .replace("$i", &(from + 1).to_string())
        };
        let edge = |part: &str, index: usize| {
            let (from, to, weight) = &self.edges[index];
            let text = vertex(part, *from)
                .replace("$b", &self.names[*to])
                .replace("$j", &(to + 1).to_string());
            text.replace("$w", weight)
                .replace("$k", &(index + 1).to_string())
        };
        let mut text = String::new();
        for part in template.split_inclusive(['»', '›']) {
            let (plain, repeated) = part
                .trim_end_matches(['»', '›'])
                .split_once(['«', '‹'])
                .unwrap_or((part, ""));
            text += &plain
                .replace("$n", &self.names.len().to_string())
                .replace("$m", &self.edges.len().to_string());
            match part.ends_with('»') {
                true => text.extend((0..self.names.len()).map(|index| vertex(repeated, index))),
                false => text.extend((0..self.edges.len()).map(|index| edge(repeated, index))),
            }
        }
        text.replace(",]", "]")
    }

    /// The edges as [`edges`] spells them. `traits` has `>` for direction and `w` for weights.
    fn expected(&self, traits: &str) -> String {
        let spell = |(from, to, weight): &(usize, usize, String)| {
            let (from, to) = (&self.names[*from], &self.names[*to]);
            let weight = if traits.contains('w') {
                format!(":{weight}")
            } else {
                String::new()
            };
            match traits.contains('>') {
                true => format!("{from}>{to}{weight}"),
                false => format!("{}-{}{weight}", from.min(to), from.max(to)),
            }
        };
        self.edges
            .iter()
            .map(spell)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn bits(&self, pairs: impl Iterator<Item = [usize; 2]>, is_directed: bool) -> Vec<bool> {
        let has = |from, to| self.edges.iter().any(|edge| (edge.0, edge.1) == (from, to));
        pairs
            .map(|[from, to]| has(from, to) || (!is_directed && has(to, from)))
            .collect()
    }

    fn six_bits(&self, prefix: &str, bits: &[bool], padding: bool) -> String {
        let character = |chunk: &[bool]| {
            (0..6).fold(0, |value, bit| {
                2 * value + u8::from(*chunk.get(bit).unwrap_or(&padding))
            })
        };
        let values = [self.names.len() as u8]
            .into_iter()
            .chain(bits.chunks(6).map(character));
        prefix
            .chars()
            .chain(values.map(|value| char::from(63 + value)))
            .collect()
    }
}

/// A format, what it keeps (with `0` or `1` if it numbers the vertices from there), and a template.
const TEMPLATES: [(&str, &str, &str); 66] = [
    ("edges", "", "‹$a $b\n›"),
    ("edges", "w", "% comment\n‹$a $b $w\n›"),
    ("edges", "w", "‹$a $b $w 160000000$k\n›"),
    ("edges", "w", "‹$a $b {'kind': 'x, y', 'weight': $w}\n›"),
    (
        "edges",
        "w",
        "\"V1\" \"V2\" \"V3\"\n‹\"$k\" \"$a\" \"$b\" $w\n›",
    ),
    ("edges", "w", "# step source target weight\n‹$k $a $b $w\n›"),
    (
        "snap",
        ">",
        "# Directed graph: g\n# Nodes: $n Edges: $m\n# FromNodeId\tToNodeId\n‹$a\t$b\n›",
    ),
    ("csv", "w", "‹$a,$b,{'kind': 'x', 'weight': $w}\n›"),
    ("csv", "w", ",0,1,2\n‹$k,$a,$b,$w\n›"),
    (
        "csv",
        "w",
        "\"\";\"Von\";\"Nach\";\"km\"\n‹\"$k\";\"$a\";\"$b\";$w\n›",
    ),
    (
        "csv",
        ">w",
        "Source,Target,Type,Id,Label,Weight\n‹$a,$b,Directed,$k,,$w\n›",
    ),
    (
        "tsv",
        "w",
        "#node1\tnode2\tnode1_id\tnode2_id\tcombined_score\n‹$a\t$b\t9$i\t9$j\t$w\n›",
    ),
    ("tsv", "", "head\trelation\ttail\n‹$a\tnear\t$b\n›"),
    ("sif", "", "‹$a\tpp\t$b\n›"),
    ("sizes", "0", "$n $m\n‹$a $b\n›"),
    ("sizes", "1w", "$n $m\n‹$a $b $w\n›"),
    ("metis", "1", "$n $m\n«$ids \n»"),
    ("metis", "1", "% weighted vertices\n$n $m 10\n«7 $ids \n»"),
    ("fascia", "0", "$n\n$m\n«5\n»‹$a $b\n›"),
    (
        "matrix-market",
        "1>w",
        "%%MatrixMarket matrix coordinate real general\n$n $n $m\n‹$i $j $w\n›",
    ),
    (
        "matrix-market",
        "1w",
        "%%MatrixMarket matrix coordinate real symmetric\n$n $n $m\n‹$i $j $w\n›",
    ),
    ("dimacs", "1w", "c x\np sp $n $m\n‹a $i $j $w\n›"),
    (
        "konect",
        "1>w",
        "% asym posweighted\n% $m $n $n\n‹$i $j $w\n›",
    ),
    (
        "pajek",
        "w",
        "*Vertices $n\n«$i \"$a\"\n»*Edges\n‹$i $j $w\n›",
    ),
    (
        "pajek",
        ">w",
        "*Network g\n*Vertices $n\n«$i $a\n»*Matrix\n«$row \n»",
    ),
    (
        "gml",
        ">w",
        "graph [ directed 1\n«node [ id $i label \"$a\" ]\n»‹edge [ source $i target $j weight $w ]\n›]",
    ),
    (
        "graphml",
        "w",
        "<graphml><key id='l' for='node' attr.name='label'/><key id='w' attr.name='weight'/><graph edgedefault='undirected'>«<node id='n$i'><data key='l'>$a</data></node>»‹<edge source='n$i' target='n$j'><data key='w'>$w</data></edge>›</graph></graphml>",
    ),
    (
        "gexf",
        ">w",
        "<gexf><graph defaultedgetype='directed'><nodes>«<node id='$i' label='$a'/>»</nodes><edges>‹<edge source='$i' target='$j' weight='$w'/>›</edges></graph></gexf>",
    ),
    (
        "gdf",
        "w",
        "nodedef>name VARCHAR\n«$a\n»edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE\n‹$a,$b,$w\n›",
    ),
    ("dot", "w", "graph {\n‹$a -- $b [weight=$w];\n›}"),
    ("dot", ">", "digraph g {\n«$a -> {$out }\n»}"),
    (
        "dot",
        ">",
        "digraph {\n«n$i [label=\"$a\"]\n»‹n$i -> n$j\n›}",
    ),
    (
        "json",
        ">w",
        "{\"directed\": true, \"nodes\": [«{\"id\": \"$a\"},»], \"links\": [‹{\"source\": \"$a\", \"target\": \"$b\", \"weight\": $w},›]}",
    ),
    (
        "json",
        "w",
        "{\"elements\": {\"nodes\": [«{\"data\": {\"id\": \"$i\", \"name\": \"$a\"}},»], \"edges\": [‹{\"data\": {\"id\": \"e$k\", \"source\": \"$i\", \"target\": \"$j\", \"weight\": $w}},›]}}",
    ),
    (
        "json",
        "w",
        "[‹{\"from\": \"$a\", \"to\": \"$b\", \"weight\": $w},›]",
    ),
    ("python", "w", "[‹('$a', '$b', $w),›]"),
    ("python", "", "‹('$a', '$b')\n›"),
    ("python", "", "{«$a: [$all,], »}"),
    ("dl", ">w", "DL N=$n\nLABELS:\n«$a,»\nDATA:\n«$row \n»"),
    (
        "dl",
        "w",
        "dl n = $n format = fullmatrix labels embedded\ndata:\n«$a »\n«$a $sym \n»",
    ),
    (
        "dl",
        ">w",
        "dl n=$n format=edgelist1\nlabels embedded:\ndata:\n‹$a $b $w\n›",
    ),
    ("dl", "1", "dl n=$n format=nodelist1 data:\n«$i $ids \n»"),
    ("tve", "", "t $n $m\n«v $i 0\n»‹e $i $j\n›"),
    ("tve", "0", "t # 0\n«v $a C\n»‹e $a $b 1\n›"),
    ("matrix", "0w", "«$sym \n»"),
    ("matrix", ">w", "«,$a»\n«$a,$row,\n»"),
    ("matrix", "w", "«\"$a\" »\n«\"$a\" $sym \n»"),
    ("adjacency-list", "", "#x.py\n# GMT now\n# \n«$a $out \n»"),
    ("adjacency-list", "", "«$a;$all;\n»"),
    ("adjacency-list", "", "«$a: $out \n»"),
    ("adjacency-list", "", "«$a\t$all,\n»"),
    ("lad", "0", "$n\n«$deg $all \n»"),
    ("lad", "0", "$n\n«7 $deg $all \n»"),
    ("counted", "1", "$n\n‹$a\t$b\n›"),
    ("counted", "w", "$m\n‹$a $b $w\n›"),
    ("matrix", "0w", "$n\n«$sym \n»"),
    ("matrix", ">w", ",«,G»\n,«,$a»\n«G,$a,$row,\n»"),
    ("edge-index", "", "‹$a ›\n‹$b ›\n"),
    ("edge-index", "w", "from‹,$a›\nto‹,$b›\nweight‹,$w›\n"),
    (
        "tntp",
        "1w",
        "<NUMBER OF LINKS> $m\n<END OF METADATA>\n~ a b length ;\n‹\t$i\t$j\t$w\t;\n›",
    ),
    (
        "csv",
        "w",
        "_id,_labels,name,_start,_end,_type,cost\n«$i,:T,$a,,,,\n»‹,,,$i,$j,R,$w\n›",
    ),
    (
        "json",
        "w",
        "‹{\"id\": $k, \"who\": \"$a\", \"how\": \"x\", \"whom\": \"$b\", \"km\": $w}\n›",
    ),
    (
        "json",
        "w",
        "{\"columns\": [\"u\", \"v\", \"weight\"], \"data\": [‹[\"$a\", \"$b\", $w],›]}",
    ),
    (
        "cx",
        "w",
        "[{\"numberVerification\": []}, {\"edgeAttributes\": [‹{\"po\": $k, \"n\": \"weight\", \"v\": \"$w\"},›]}, {\"edges\": [‹{\"@id\": $k, \"s\": $i, \"t\": $j, \"i\": \"pp\"},›]}, {\"nodes\": [«{\"@id\": $i, \"n\": \"$a\"},»]}]",
    ),
    (
        "neo4j",
        "w",
        "«{\"type\": \"node\", \"id\": \"$i\", \"properties\": {\"name\": \"$a\"}}\n»‹{\"type\": \"relationship\", \"id\": \"$k\", \"label\": \"R\", \"properties\": {\"weight\": $w}, \"start\": {\"id\": \"$i\"}, \"end\": {\"id\": \"$j\"}}\n›",
    ),
    (
        "neo4j",
        "",
        "{\"results\": [{\"graph\": {\"nodes\": [«{\"id\": \"$i\", \"labels\": [], \"properties\": {\"name\": \"$a\"}},»], \"relationships\": [‹{\"id\": \"$k\", \"type\": \"R\", \"startNode\": \"$i\", \"endNode\": \"$j\"},›]}}]}",
    ),
];

pub fn rounds() -> u64 {
    std::env::var("EVENHUE_ROUND_TRIPS").map_or(6, |rounds| rounds.parse().unwrap())
}

#[track_caller]
fn check_back(bytes: &[u8], graph: &Random, format: &str, traits: &str) {
    let file = check(
        bytes,
        if traits.contains('w') {
            "--lightest"
        } else {
            ""
        },
        &graph.expected(traits),
    );
    assert_eq!(
        (file.format.unwrap().name(), file.names.len()),
        (format, graph.names.len())
    );
}

#[test]
fn text_formats_in_any_container() {
    for seed in 0..rounds() {
        let mut random = fastrand::Rng::with_seed(seed);
        for (format, traits, template) in TEMPLATES {
            let first = match traits.chars().next() {
                _ if template.starts_with("t $n") => Some(1),
                Some(digit @ ('0' | '1')) => Some(usize::from(digit == '1')),
                _ => [None, Some(0), Some(1000)][seed as usize % 3],
            };
            let graph = Random::new(&mut random, first);
            let text = graph
                .write(template)
                .replace('\n', ["\n", "\r\n"][random.usize(..2)]);
            let bytes = match random.u8(..20) {
                0 => gzip(text.as_bytes()),
                1 => bzip2(text.as_bytes()),
                2 => xz(text.as_bytes()),
                3 => zip(&[("graph", text.as_bytes())]),
                4 => tar(&[("graph", text.as_bytes())]),
                _ => text.into_bytes(),
            };
            check_back(&bytes, &graph, format, traits);
        }
    }
}

#[test]
fn workbooks_and_six_bit_formats() {
    for seed in 0..rounds() {
        let graph = Random::new(&mut fastrand::Rng::with_seed(seed), Some(0));
        let sheet =
            graph.write("‹<row><c><v>$a</v></c><c t='str'><v>$b</v></c><c><v>$w</v></c></row>›");
        check_back(&workbook(&[("Sheet1", &sheet)]), &graph, "xlsx", "w");

        let count = graph.names.len();
        let half = (0..count).flat_map(|high| (0..high).map(move |low| [low, high]));
        check_back(
            graph
                .six_bits("", &graph.bits(half.clone(), false), false)
                .as_bytes(),
            &graph,
            "graph6",
            "",
        );
        let all = (0..count * count).map(|index| [index / count, index % count]);
        check_back(
            graph
                .six_bits("&", &graph.bits(all, true), false)
                .as_bytes(),
            &graph,
            "graph6",
            ">",
        );

        // Each edge jumps to its greater end, and then names the lesser.
        let width = (count - 1).ilog2() + 1;
        let step = |vertex: usize| (0..=width).rev().map(move |bit| vertex >> bit & 1 == 1);
        let mut current = 0;
        let mut bits = Vec::new();
        for [low, high] in half.filter(|&pair| graph.bits([pair].into_iter(), false)[0]) {
            if std::mem::replace(&mut current, high) != high {
                bits.extend(step(high));
            }
            bits.extend(step(low));
        }
        check_back(
            graph.six_bits(":", &bits, true).as_bytes(),
            &graph,
            "sparse6",
            "",
        );
    }
}

#[test]
fn parity_checks() {
    for seed in 0..rounds() {
        // The checks of each variable are its neighbors, so both halves of the file are the same.
        let graph = Random::new(&mut fastrand::Rng::with_seed(seed), Some(1));
        let lists = graph.write("«$ids \n»");
        let degrees: Vec<_> = lists
            .lines()
            .map(|line| line.split(' ').count().to_string())
            .collect();
        let text = graph.write(&format!(
            "$n $n\n$n $n\n{0}\n{0}\n{lists}{lists}",
            degrees.join(" ")
        ));
        let expected = graph.write("‹c$i-v$j c$j-v$i ›");
        check(
            text,
            "",
            &Vec::from_iter(BTreeSet::from_iter(expected.split_whitespace())).join(" "),
        );
    }
}
