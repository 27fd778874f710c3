use std::cmp::Ordering;

use evenhue_graph::Direction;

use super::MatchPattern;
use super::constant::Number;

const VALID: [&str; 5] = [
    "(a:TF)-[:activates|represses]->(b)-->(c), (a)-[e]->(c) WHERE e.score >= 0.7 AND NOT (c)-->(a)",
    "match (a:`é x`:B)<-[*1..3]-()--(b)-[r:X|:Y*2]-(a) where (-1e3 < a.`p q` and (a.n <> 'it''s'));",
    "(a)->(b)<-(c)-(d) WHERE NOT ((a)-[:X]-(c)) AND d.known = TRUE",
    "(not)-[*..2]->(and) WHERE not.x = \"\\\"\" AND and.y != .5",
    "()",
];

#[test]
fn an_error_points_at_its_place_and_knows_cypher() {
    // A ¦ marks the place.
    for (text, cause) in [
        ("¦", "the text ends"),
        ("(a)-->(b¦", "or ), but"),
        ("(a) ¦(b)", "expected an edge"),
        ("(a)-[:binds¦-to]->(b)", "backticks"),
        ("(a)¦-->(a)", "without loops"),
        ("(a)¦-[*2]-(a)", "at least 3 edges"),
        ("(a)-[¦a]->(b)", "is taken"),
        ("(a)-[e]->(¦e)", "an edge already"),
        ("(a)-[¦*3..1]->(b)", "least length"),
        ("(a)-[*15]->(b)-->¦(c)", "at most 16"),
        ("(a)¦-[*1..99999999999999999999999]->(b)", "at most 16"),
        ("(a) WHERE ¦b.x = 1", "no such variable"),
        ("(a) WHERE a.x = ¦'b", "never closed"),
        ("(a) WHERE a.x = ¦b", "a text in quotes"),
        ("(a) WHERE NOT (a)-->(¦b)", "no vertex with"),
        ("(a)-[e*2]->(b) WHERE ¦e.x = 1", "is a gap"),
        ("(a) ¦RETURN a", "Cypher"),
        ("¦p = (a)", "Cypher"),
        ("(a ¦{x: 1})", "Cypher"),
        ("(a:¦!X)", "Cypher"),
        ("(a)-[¦*]->(b)", "Cypher"),
        ("(a)-[¦*0..2]->(b)", "Cypher"),
        ("(a)-->¦{1,3}(b)", "Cypher"),
        ("(a)¦<-->(b)", "Cypher"),
        ("(a) WHERE a.x = 1 ¦OR a.x = 2", "Cypher"),
        ("(a) WHERE a.x ¦IN [1]", "Cypher"),
        ("(a) WHERE a.x ¦IS NULL", "Cypher"),
        ("(a) WHERE a.x ¦=~ 'b'", "Cypher"),
        ("(a) WHERE a.x = ¦$x", "Cypher"),
        ("(a) WHERE a.x = 1 ¦+ 2", "Cypher"),
        ("(a) WHERE ¦NOT a.x = 1", "Cypher"),
        ("(a) WHERE ¦size(a.x) = 1", "Cypher"),
        ("(a)--(b) WHERE ¦a.x < b.x", "Cypher"),
        ("(a)--(b) WHERE ¦a <> b", "Cypher"),
        ("(a)--(b) WHERE ¦NOT (b)-->()", "Cypher"),
        ("(a),(b) WHERE ¦(a)-->(b)", "Cypher"),
    ] {
        let error = text
            .replace('¦', "")
            .parse::<MatchPattern>()
            .unwrap_err()
            .to_string();
        let pointer = format!("\n  {}^", " ".repeat(text.find('¦').unwrap()));
        assert!(
            error.contains(cause) && error.ends_with(&pointer),
            "{text}: {error}"
        );
    }
    let long = format!("(a){}", " ".repeat(10_000)).parse::<MatchPattern>();
    assert!(long.unwrap_err().to_string().contains("the limit is 10000"));
    let gaps = format!("(a){}", "-[*1..2]->(b), (a)".repeat(10)).parse::<MatchPattern>();
    assert!(
        gaps.unwrap_err()
            .to_string()
            .contains("more than 1000 patterns")
    );
}

#[test]
fn mutated_texts_are_patterns_or_errors() {
    let (mut state, mut accepted) = (1u64, 0);
    let mut below = |bound: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let all = Vec::from_iter(VALID.concat().chars().chain("\n\0{$*99(".chars()));
    for round in 0..20_000 {
        let mut text = Vec::from_iter(VALID[round % VALID.len()].chars());
        for _ in 0..if round < VALID.len() { 0 } else { 1 + below(3) } {
            let (at, from) = (below(text.len() + 1), below(all.len()));
            let inserted = all[from..].iter().take([0, 1, 1, 7][below(4)]);
            text.splice(at..text.len().min(at + below(3)), inserted.copied());
        }
        let text = String::from_iter(text);
        match text.parse::<MatchPattern>() {
            Ok(pattern) => {
                accepted += 1;
                let mut sketches = pattern.sketches().into_iter();
                assert!(
                    sketches.all(|sketch| sketch.shape(Direction::Directed).is_ok()),
                    "{text}"
                );
            }
            Err(error) => assert!(
                round >= VALID.len() && error.to_string().ends_with('^'),
                "{error}"
            ),
        }
    }
    assert!(accepted > 1000, "{accepted}");
}

#[test]
fn numbers_are_compared_exactly() {
    let ascending = [
        "-inf",
        "-1e3 -1000.0",
        "-0.5",
        "0 -0.00 0e9",
        "1e-400",
        "0.07",
        ".7 0.70 7E-1",
        "0.7000000000000000001",
        "9007199254740992",
        "9007199254740993",
        "1e400",
        "Inf",
    ];
    let numbers = (0..).zip(ascending).flat_map(|(rank, equal)| {
        equal
            .split(' ')
            .map(move |text| (rank, Number::parse(text).unwrap()))
    });
    for (left, right) in numbers
        .clone()
        .flat_map(|it| numbers.clone().map(move |other| (it.clone(), other)))
    {
        let wanted: Ordering = i32::cmp(&left.0, &right.0);
        assert_eq!(left.1.cmp(&right.1), wanted, "{left:?} {right:?}");
    }
    assert!(
        ["", ".", "1,5", "1e", "0x1", "--1"]
            .iter()
            .all(|text| Number::parse(text).is_none())
    );
}
