//! `evenhue table`.

use crate::{Desk, number};

#[test]
fn a_table_holds_what_plan_gives_and_bounds_it() {
    let desk = Desk::new();
    for balance in [
        "--perfect",
        "--epsilon 0.25",
        "--delta 1.5 --colors 6",
        "--exact",
    ] {
        let table = desk.json(&format!("table -n 40,4..5,5 -k 3-5 {balance}"));
        let cells = table["cells"].as_array().unwrap();
        assert_eq!(cells.len(), 8);
        for cell in cells {
            let plan = desk.json(&format!("plan -n {} -k {} {balance}", cell["n"], cell["k"]));
            assert_eq!(cell["descriptor"], plan["descriptor"]);
            assert_eq!(cell["size"], plan["size"]);
            assert!(number(&cell["lower_bound"]) <= number(&cell["size"]));
            assert_eq!(cell["union_bound"].is_null(), balance == "--exact");
        }
    }
}

#[test]
fn text_and_tsv_show_every_cell() {
    let desk = Desk::new();
    let text = desk.succeed("table -n 4..20 -k 3,5").out;
    assert_eq!(text.matches("k = 5").count(), 2, "{text}");
    let tsv = desk.succeed("table -n 9 -k 3 --format tsv").out;
    assert!(
        tsv.lines().nth(1).unwrap().starts_with("9\t3\t3\t4\t"),
        "{tsv}"
    );
    let beyond = desk.json("table -n 1000000 -k 20");
    assert!(beyond["cells"][0]["size"].is_null());
}

#[test]
fn a_bad_table_is_refused() {
    let desk = Desk::new();
    for (arguments, cause) in [
        ("-n 9..3", "write 3..9"),
        ("-n 0", "whole numbers from 1"),
        ("-k 3..x", "whole numbers from 1"),
        ("-n 1..4294967295", "shorten -n or -k"),
        ("-n 3 -k 5", "every n is below k = 5"),
        ("-n 9000 -k 9000", "k = 9000"),
        ("--epsilon 2", "epsilon"),
        ("--colors 0", "color"),
        ("--perfect --exact", "cannot be used with"),
    ] {
        desk.refuse(&format!("table {arguments}"), 2, cause);
    }
}
