use std::io::Read;

use super::*;

const SMALL: &str = "-n 12 -k 3 --epsilon 0.25";

fn members(text: &str) -> Vec<Vec<u8>> {
    let colors = |line: &str| {
        line.split(' ')
            .map(|color| color.parse().unwrap())
            .collect()
    };
    text.lines().map(colors).collect()
}

#[test]
fn plan_states_what_emit_writes_and_verify_finds() {
    let desk = Desk::new();
    let plan = desk.json(&format!("plan {SMALL}"));
    let table = members(&desk.succeed(&format!("emit {SMALL}")).out);
    assert_eq!(table.len() as u128, number(&plan["size"]));

    let triples = (0..12).flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| (a, b, c))));
    let hits = triples.map(|(a, b, c): (usize, usize, usize)| {
        let is_hit = |m: &&Vec<u8>| m[a] != m[b] && m[b] != m[c] && m[a] != m[c];
        table.iter().filter(is_hit).count() as u128
    });
    let (least, most) = (hits.clone().min().unwrap(), hits.max().unwrap());
    assert_holds(&plan, least);
    assert_holds(&plan, most);

    let descriptor = plan["descriptor"].as_str().unwrap();
    let verdict = desk.json(&format!("verify --family {descriptor}"));
    assert!(verdict["holds"] == true && verdict["exhaustive"] == true);
    assert_eq!(
        (number(&verdict["least"]), number(&verdict["most"])),
        (least, most)
    );
}

#[test]
fn every_form_of_emit_gives_the_same_colors() {
    let desk = Desk::new();
    let table = members(&desk.succeed(&format!("emit {SMALL}")).out);
    let part = format!("emit {SMALL} --members 3..7");
    assert_eq!(members(&desk.succeed(&part).out), table[3..7]);
    let raw = desk.succeed(&format!("{part} --format raw")).out;
    assert_eq!(raw.as_bytes(), table[3..7].concat());
    assert_eq!(
        desk.json(&part)["members"][1]["colors"],
        serde_json::json!(table[4])
    );
    let sample = members(&desk.succeed(&format!("emit {SMALL} --sample 9")).out);
    assert!(sample.len() == 9 && sample.iter().all(|member| table.contains(member)));
}

#[test]
fn every_construction_is_reached_by_name_and_by_descriptor() {
    let desk = Desk::new();
    for name in evenhue::ConstructionName::ALL
        .iter()
        .map(|name| name.as_str())
    {
        let request = match name {
            "hadamard" | "pairwise-bits" | "carter-wegman" => "-k 2 --epsilon 0.5",
            "modulo" => "-k 1 --perfect",
            "reed-solomon" => "-k 3 --colors 19 --epsilon 0.5",
            "fks" | "recipe" => "-k 3 --perfect",
            _ => "-k 3 --epsilon 0.5",
        };
        let family = format!("-n 20 {request} --construction {name}");
        let plan = desk.json(&format!("plan {family}"));
        assert_eq!(plan["construction"], name.replace("reed-solomon", "code"));
        let descriptor = plan["descriptor"].as_str().unwrap();
        let [named, opened] = [family, format!("--family {descriptor}")]
            .map(|family| desk.succeed(&format!("emit {family} --sample 2")).out);
        assert_eq!((named.split_whitespace().count(), named), (40, opened));
    }
}

#[test]
fn verify_rejects_a_damaged_table_and_names_the_set() {
    let desk = Desk::new();
    let table = desk.succeed("emit -n 12 -k 3 --perfect").out;
    desk.write("sound", &table);
    assert!(desk.succeed("verify --table sound -k 3").out.contains('#'));
    assert_eq!(
        desk.run("verify --table sound -k 3 --exact").status,
        Some(1)
    );

    let twinned = |line: &str| format!("{line} {}\n", &line[..1]);
    desk.write("twins", table.lines().map(twinned).collect::<String>());
    let outcome = desk.run("verify --table twins -k 3 --json");
    let verdict: Value = serde_json::from_str(&outcome.out).unwrap();
    assert!(outcome.status == Some(1) && verdict["holds"] == false && verdict["least"] == "0");
    assert!(verdict["least_set"][0] == 0 && verdict["least_set"][2] == 12);
}

#[test]
fn verify_says_when_it_only_searched() {
    let verdict = Desk::new().json("verify -n 3000 -k 4 --perfect --effort 1");
    assert!(verdict["holds"] == true && verdict["exhaustive"] == false);
}

#[test]
fn bad_families_are_refused_with_their_cause() {
    let desk = Desk::new();
    let plan = desk.json(&format!("plan {SMALL}"));
    let damaged = plan["descriptor"].as_str().unwrap().replace("k=3", "k=2");
    let huge = "-n 1000 -k 8 --epsilon 0.5 --construction ag09";
    for (arguments, status, cause) in [
        ("plan -n 9 -k 0 --perfect", 2, "k is 0"),
        ("plan -n 9 -k 3 --epsilon 0", 2, "epsilon"),
        ("plan -n 9 -k 3 --epsilon NaN", 2, "epsilon"),
        ("plan -n 9 -k 3 --colors 0 --perfect", 2, "colors"),
        ("plan -n 9 -k 3", 2, "--perfect"),
        (&format!("plan --family {damaged}"), 2, "descriptor"),
        (
            &format!("emit {SMALL} --members 0..99999"),
            2,
            "past the end",
        ),
        (
            "plan -n 100000 -k 14 --epsilon 0.1",
            1,
            "--guarantee universal",
        ),
        (&format!("emit {huge}"), 1, "--sample"),
    ] {
        desk.refuse(arguments, status, cause);
    }
}

#[test]
fn a_closed_pipe_ends_emit_quietly() {
    let desk = Desk::new();
    let mut emit = desk.command("emit -n 10000 -k 5 --epsilon 0.25");
    let mut emit = (emit.stdout(Stdio::piped()).stderr(Stdio::piped()))
        .spawn()
        .unwrap();
    emit.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let outcome = Outcome::from(emit.wait_with_output().unwrap());
    assert_eq!((outcome.status, &*outcome.err), (Some(0), ""));
}

#[test]
fn emit_writes_the_spread_order_tabs_and_c() {
    let desk = Desk::new();
    let emit = |options: &str| desk.succeed(&format!("emit {SMALL} {options}")).out;
    let (by_index, spread) = (members(&emit("")), members(&emit("--order spread")));
    let order = evenhue::SpreadOrder::new(by_index.len() as u64);
    assert!(
        order
            .members()
            .map(|member| &by_index[member as usize])
            .eq(&spread)
    );
    assert_eq!(
        members(&emit("--order spread --members 2..5")),
        spread[2..5]
    );
    assert_eq!(emit("--format tsv"), emit("").replace(' ', "\t"));

    assert!(emit("--format c").contains("#define EVENHUE_FAMILY_N 12\n"));
    let tabled = desk.succeed("emit -n 30 -k 6 --perfect --format c");
    let bytes = tabled.out.matches(" 0x").count();
    assert_eq!(
        tabled.err,
        format!("the header's tables take {bytes} bytes\n")
    );
    let named = emit("--format c --name mesh");
    assert!(named.contains("uint8_t mesh_color(") && !named.contains("EVENHUE"));
    for (options, cause) in [
        ("--format c --name 9a", "identifier"),
        ("--format c --order spread", "--order"),
        ("--name a", "--format c"),
    ] {
        let outcome = desk.run(&format!("emit {SMALL} {options}"));
        assert!(outcome.status == Some(2) && outcome.out.is_empty() && outcome.err.contains(cause));
    }
}

#[test]
fn covering_and_separating_families_pass_through_every_command() {
    let desk = Desk::new();
    for (claim, kind) in [
        ("-k 3 --covering --colors 3", "covering"),
        ("--separating 1,3", "separating"),
    ] {
        let plan = desk.json(&format!("plan -n 25 {claim}"));
        assert_eq!(plan["kind"], kind);
        let cell = &desk.json(&format!("table -n 25 {claim}"))["cells"][0];
        assert_eq!(
            [&cell["size"], &cell["descriptor"]],
            [&plan["size"], &plan["descriptor"]]
        );
        let descriptor = plan["descriptor"].as_str().unwrap();
        assert_eq!(
            desk.json(&format!("verify --family {descriptor}"))["holds"],
            true
        );

        let table = desk.succeed(&format!("emit -n 25 {claim}")).out;
        desk.write("sound", &table);
        assert_eq!(
            desk.json(&format!("verify --table sound {claim}"))["exhaustive"],
            true
        );
        desk.write("short", Vec::from_iter(table.lines().take(4)).join("\n"));
        let verdict = desk.run(&format!("verify --table short {claim}"));
        assert!(verdict.out.contains("0 hits, on") && verdict.out.contains("with colors"));
        assert!(verdict.err.contains("is false"));
    }
    assert!(
        desk.run("plan -n 25 -k 3 --separating 1,3")
            .err
            .contains("drop -k")
    );
    assert!(
        desk.run("plan -n 99 -k 40 --covering --colors 9")
            .err
            .contains("the nearest")
    );
}
