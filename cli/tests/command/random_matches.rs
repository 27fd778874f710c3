//! Random matches on random graphs, against a brute force over all mappings.

use std::collections::{BTreeMap, BTreeSet};

use super::*;

const VERTICES: usize = 6;
const NAMES: [&[&str]; 4] = [&[], &["X"], &["Y"], &["X", "Y"]];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 =
            (self.0.wrapping_mul(6_364_136_223_846_793_005)).wrapping_add(0x9e37_79b9_7f4a_7c15);
        (self.0 >> 33) as usize % bound
    }

    /// Few choices leave many symmetries.
    fn test(&mut self, variety: usize) -> Test {
        [(0, 0), (1, 0), (3, 0), (2, 0), (0, 2), (1, 2)][self.below(variety)]
    }
}

/// A set of labels of which one is needed, unless it is empty, and a least score.
type Test = (usize, usize);

#[derive(Clone, Copy, PartialEq)]
struct Edge {
    ends: [usize; 2],
    is_either: bool,
    is_wanted: bool,
    test: Test,
}

struct Case {
    is_directed: bool,
    /// Each vertex's set of labels, and its score.
    vertices: Vec<Test>,
    /// Each row's ends, kind and score.
    rows: Vec<([usize; 2], Test)>,
    tests: Vec<Test>,
    edges: Vec<Edge>,
    /// Whether the first edge is a gap of one or two.
    has_gap: bool,
    is_induced: bool,
}

fn passes((labels, score): Test, (wanted, least): Test) -> bool {
    (wanted == 0 || labels & wanted != 0) && score >= least
}

fn one_to_one(k: usize, n: usize) -> Vec<Vec<usize>> {
    (0..k).fold(vec![vec![]], |maps, _| {
        let longer = maps.iter().flat_map(|map| {
            (0..n)
                .filter(|v| !map.contains(v))
                .map(|v| [map, &[v][..]].concat())
        });
        longer.collect()
    })
}

impl Case {
    fn new(random: &mut Random) -> Self {
        let (is_directed, k) = (random.below(3) > 0, 2 + random.below(3));
        let pairs = one_to_one(2, VERTICES);
        let row = |random: &mut Random| {
            let pair = &pairs[random.below(pairs.len())];
            (
                [pair[0], pair[1]],
                (1 + random.below(2), 1 + random.below(3)),
            )
        };
        let rows = (0..if is_directed { 26 } else { 16 })
            .map(|_| row(random))
            .collect();
        let [of_vertices, of_edges, eithers] = [6, 6, 3].map(|bound| 1 + random.below(bound));
        let mut edges = Vec::new();
        for pair in one_to_one(2, k).iter().filter(|pair| pair[0] < pair[1]) {
            let is_wanted = edges.is_empty() || random.below(5) < 3;
            let (labels, least) = random.test(of_edges);
            let edge = Edge {
                ends: if edges.is_empty() || random.below(2) == 0 {
                    [pair[0], pair[1]]
                } else {
                    [pair[1], pair[0]]
                },
                is_either: !is_directed || random.below(2) + 1 < eithers,
                is_wanted,
                test: (labels, least * usize::from(is_wanted && !edges.is_empty())),
            };
            edges.extend((is_wanted || random.below(2) == 0).then_some(edge));
        }
        // A second condition on the first pair.
        if random.below(4) == 0 {
            edges.push(Edge {
                ends: [[0, 1], [1, 0]][random.below(2)],
                is_either: !is_directed || random.below(3) == 0,
                is_wanted: random.below(2) == 0,
                test: (random.below(4), 0),
            });
        }
        Self {
            is_directed,
            vertices: (0..VERTICES)
                .map(|_| ([1, 2, 3, 3][random.below(4)], 1 + random.below(3)))
                .collect(),
            rows,
            tests: (0..k).map(|_| random.test(of_vertices)).collect(),
            edges,
            has_gap: random.below(4) == 0,
            is_induced: random.below(6) == 0,
        }
    }

    /// Writes the files, and gives the arguments that ask for the pattern.
    fn arguments(&self, desk: &Desk) -> String {
        let mut graph = String::from("source,target,kind,score,weight\n");
        for &([from, to], (kind, score)) in &self.rows {
            graph += &format!(
                "v{from},v{to},{},{score},{}\n",
                NAMES[kind][0],
                weight([from, to])
            );
        }
        let mut labels = String::from("gene,family,score\n");
        for (v, &(set, score)) in self.vertices.iter().enumerate() {
            labels.extend(
                NAMES[set]
                    .iter()
                    .map(|label| format!("v{v},{label},{score}\n")),
            );
        }
        desk.write("graph", graph);
        desk.write("labels", labels);

        let labels = |(set, _): Test| {
            if set == 0 {
                String::new()
            } else {
                format!(":{}", NAMES[set].join("|"))
            }
        };
        let (mut paths, mut conditions) = (Vec::new(), Vec::new());
        for (p, &test) in self.tests.iter().enumerate() {
            paths.push(format!("(p{p}{})", labels(test)));
            conditions.extend((test.1 > 0).then(|| format!("(p{p}.score>={})", test.1)));
        }
        for (
            index,
            &Edge {
                ends: [p, q],
                is_either,
                is_wanted,
                test,
            },
        ) in self.edges.iter().enumerate()
        {
            let variable = if test.1 > 0 {
                format!("e{index}")
            } else {
                String::new()
            };
            let gap = if self.has_gap && index == 0 {
                "*1..2"
            } else {
                ""
            };
            let inside = format!("[{variable}{}{gap}]", labels(test));
            let edge = match (is_either, index % 2) {
                (true, _) => format!("(p{p})-{inside}-(p{q})"),
                (_, 0) => format!("(p{p})-{inside}->(p{q})"),
                _ => format!("(p{q})<-{inside}-(p{p})"),
            };
            conditions.extend((test.1 > 0).then(|| format!("({}<={variable}.score)", test.1)));
            match is_wanted {
                true => paths.push(edge),
                false => conditions.push(format!("(NOT{edge})")),
            }
        }
        let keyword = if conditions.is_empty() { "" } else { "WHERE" };
        format!(
            "graph --one-mode --labels labels --edge-labels kind --threads 1 {} {} --match {}{keyword}{}",
            if self.is_directed { "--directed" } else { "" },
            if self.is_induced { "--induced" } else { "" },
            paths.join(","),
            conditions.join("AND")
        )
    }

    /// The tests of the vertices and the edges of each pattern.
    fn patterns(&self) -> Vec<(Vec<Test>, Vec<Edge>)> {
        let (mut longer, inner) = (self.edges.clone(), self.tests.len());
        longer.push(Edge {
            ends: [inner, 1],
            ..longer[0]
        });
        longer[0].ends[1] = inner;
        let all = [
            (self.tests.clone(), self.edges.clone()),
            ([&self.tests[..], &[(0, 0)]].concat(), longer),
        ];
        all[..=usize::from(self.has_gap)].to_vec()
    }

    fn has(&self, [from, to]: [usize; 2], is_either: bool, test: Test) -> bool {
        let joins = |ends| ends == [from, to] || (is_either && ends == [to, from]);
        self.rows
            .iter()
            .any(|&(ends, row)| joins(ends) && passes(row, test))
    }

    fn mappings(&self, (tests, edges): &(Vec<Test>, Vec<Edge>)) -> Vec<Vec<usize>> {
        let (mut all, pairs) = (
            one_to_one(tests.len(), VERTICES),
            one_to_one(2, tests.len()),
        );
        all.retain(|map| {
            let holds = |edge: &Edge| {
                self.has(edge.ends.map(|p| map[p]), edge.is_either, edge.test) == edge.is_wanted
            };
            let is_extra = |pair: &Vec<usize>| {
                let covers = |edge: &Edge| {
                    edge.ends == **pair || (edge.is_either && edge.ends == [pair[1], pair[0]])
                };
                // Beside an arc, an edge with no direction is that arc.
                let along =
                    |edge: &&Edge| edge.is_wanted && edge.ends.iter().all(|end| pair.contains(end));
                let has_arc = edges.iter().filter(along).any(|edge| !edge.is_either);
                let mut own = edges
                    .iter()
                    .filter(along)
                    .filter(|edge| !(has_arc && edge.is_either));
                !own.any(covers)
                    && self.has([map[pair[0]], map[pair[1]]], !self.is_directed, (0, 0))
            };
            let is_there = |&v: &usize| self.rows.iter().any(|row| row.0.contains(&v));
            map.iter()
                .zip(tests)
                .all(|(v, &test)| is_there(v) && passes(self.vertices[*v], test))
                && edges.iter().all(holds)
                && !(self.is_induced && pairs.iter().any(is_extra))
        });
        all
    }
}

fn weight([from, to]: [usize; 2]) -> usize {
    (from + 1) * (to + 1) % 7
}

/// The permutations that keep every condition, where no pair has two.
fn symmetries((tests, edges): &(Vec<Test>, Vec<Edge>)) -> Option<usize> {
    let pairs = BTreeSet::from_iter(edges.iter().map(|edge| BTreeSet::from(edge.ends)));
    let keeps = |map: &&Vec<usize>| {
        let has_image = |edge: &Edge| {
            let [p, q] = edge.ends.map(|p| map[p]);
            edges.contains(&Edge {
                ends: [p, q],
                ..*edge
            }) || (edge.is_either
                && edges.contains(&Edge {
                    ends: [q, p],
                    ..*edge
                }))
        };
        map.iter().zip(tests).all(|(&p, &test)| tests[p] == test) && edges.iter().all(has_image)
    };
    (pairs.len() == edges.len()).then(|| {
        one_to_one(tests.len(), tests.len())
            .iter()
            .filter(keeps)
            .count()
    })
}

/// Each copy's pattern, and its vertices.
fn copies(answer: &Value) -> Vec<(usize, Vec<usize>)> {
    let copy = |copy: &Value| {
        let vertices = copy["vertices"].as_array().unwrap().iter();
        let pattern = copy["gaps"][0]
            .as_u64()
            .map_or(0, |edges| edges as usize - 1);
        (
            pattern,
            vertices
                .map(|name| name.as_str().unwrap()[1..].parse().unwrap())
                .collect(),
        )
    };
    answer["matches"]
        .as_array()
        .unwrap()
        .iter()
        .map(copy)
        .collect()
}

fn check(seeds: std::ops::Range<u64>) {
    let (desk, mut symmetric) = (Desk::new(), 0);
    for seed in seeds.clone() {
        let case = Case::new(&mut Random(seed));
        let (arguments, patterns) = (case.arguments(&desk), case.patterns());
        let mappings = Vec::from_iter(patterns.iter().map(|pattern| case.mappings(pattern)));
        let counts = desk.json(&format!("count {arguments} --guarantee exact"));
        let rows = counts["counts"].as_array().cloned().unwrap_or(vec![counts]);
        assert_eq!(rows.len(), patterns.len());
        let mut wanted = BTreeMap::new();
        for (index, row) in rows.iter().enumerate() {
            let [copies, each] =
                ["estimate", "symmetries"].map(|field| number(&row[field]) as usize);
            assert_eq!(copies * each, mappings[index].len(), "{seed} {arguments}");
            assert!(
                case.is_induced || symmetries(&patterns[index]).is_none_or(|it| it == each),
                "{seed} {arguments}"
            );
            symmetric += u64::from(copies > 0 && each > 1);
            wanted.extend((copies > 0).then_some((index, copies)));
        }

        let question = ["list", "find --top 999", "sample --copies 20"][seed as usize % 3];
        let found = copies(&desk.json(&format!("{question} {arguments}")));
        assert!(
            found
                .iter()
                .all(|(index, map)| mappings[*index].contains(map)),
            "{seed} {arguments}"
        );
        assert_eq!(found.is_empty(), wanted.is_empty(), "{seed} {arguments}");
        let mut distinct = BTreeMap::new();
        BTreeSet::from_iter(&found)
            .iter()
            .for_each(|copy| *distinct.entry(copy.0).or_insert(0) += 1);
        assert!(
            seed % 3 == 2 || (distinct == wanted && found.len() == wanted.values().sum::<usize>()),
            "{seed} {arguments}"
        );

        let (has_arcs, has_either) = (
            case.edges.iter().any(|it| !it.is_either),
            case.edges.iter().any(|it| it.is_either),
        );
        if seed % 2 == 0 && !(has_arcs && has_either) {
            let total = |index: usize, map: &[usize]| {
                let own = patterns[index].1.iter().filter(|edge| edge.is_wanted);
                let own = own.map(|edge| {
                    if edge.is_either {
                        [
                            edge.ends[0].min(edge.ends[1]),
                            edge.ends[0].max(edge.ends[1]),
                        ]
                    } else {
                        edge.ends
                    }
                });
                BTreeSet::from_iter(own)
                    .iter()
                    .map(|ends| weight(ends.map(|p| map[p])))
                    .sum::<usize>()
            };
            let all = mappings
                .iter()
                .enumerate()
                .flat_map(|(index, maps)| maps.iter().map(move |map| (index, map)));
            let best = desk.json(&format!("find {arguments} --heaviest"));
            let weight = best["matches"][0]["weight"]
                .as_str()
                .map(|it| it.parse().unwrap());
            assert_eq!(
                weight,
                all.map(|(index, map)| total(index, map)).max(),
                "{seed} {arguments}"
            );
        }
    }
    assert!(symmetric >= (seeds.end - seeds.start) / 20, "{symmetric}");
}

#[test]
fn every_question_gives_the_mappings_of_brute_force() {
    check(0..30);
}

#[test]
#[ignore = "takes ten seconds"]
fn many_more_matches_give_the_mappings_of_brute_force() {
    check(30..230);
}
