//! The verifier agrees with brute force, and catches damage.

use evenhue::verify::{Report, Verifier};
use evenhue::{Color, Error, Family, Interrupt, Request, Shape};

use crate::brute_force::{Random, extremes, hits_of, sets, table};

fn run<C: Color>(verifier: Verifier<C>) -> Report {
    verifier
        .run(&mut vec![u64::MAX; verifier.workspace_words().unwrap()])
        .unwrap()
}

#[test]
fn reports_equal_brute_force_on_random_tables() {
    let mut random = Random(5);
    for _ in 0..150 {
        let k = 1 + random.below(6) as u32;
        let colors = [1 + random.below(8), 1 + random.below(40)][usize::from(random.below(4) == 0)];
        let shape = Shape::new(k + random.below(5) as u32, k, colors as u32).unwrap();
        let members = [1, 63, 64, 65, 511, 512, 513, 1100][random.below(8) as usize];
        let rows: Vec<Vec<u32>> = (0..members)
            .map(|_| {
                (0..shape.n())
                    .map(|_| random.below(colors) as u32)
                    .collect()
            })
            .collect();
        let report = run(Verifier::of_table(shape, &rows.concat()).unwrap());

        let expected = extremes(shape, &rows);
        assert!(report.exhaustive);
        assert_eq!(
            (report.least, report.most),
            (expected.low, expected.high),
            "{shape:?}"
        );
        assert_eq!(hits_of(shape, &rows, report.least_set()), report.least);
        assert_eq!(hits_of(shape, &rows, report.most_set()), report.most);
        let all: Vec<u64> = sets(shape.n(), k)
            .iter()
            .map(|set| hits_of(shape, &rows, set))
            .collect();
        for bin in report.histogram() {
            assert_eq!(
                bin.sets,
                all.iter()
                    .filter(|hits| (bin.hits.low..=bin.hits.high).contains(hits))
                    .count() as u64
            );
        }
        assert_eq!(
            report.histogram().map(|bin| bin.sets).sum::<u64>(),
            all.len() as u64
        );
    }
}

#[test]
fn threads_do_not_change_a_report() {
    let family = Family::plan(&Request::balanced(70, 4, 0.25)).unwrap();
    let verifier = Verifier::of_family(&family).unwrap();
    assert_eq!(run(verifier.threads(3)), run(verifier));
}

#[test]
fn damage_is_caught_with_or_without_every_set() {
    let family = Family::plan(&Request::perfect(200, 4)).unwrap();
    let mut rows = table(&family);
    for (effort, exhaustive) in [(1_000_000_000, true), (250_000_000, false)] {
        let report = run(Verifier::of_table(family.shape(), &rows.concat())
            .unwrap()
            .effort(effort));
        assert!(report.exhaustive == exhaustive && report.is_within(family.hits().unwrap()));
    }
    rows.iter_mut().for_each(|row| row[171] = row[58]);
    for effort in [1_000_000_000, 250_000_000] {
        let report = run(Verifier::of_table(family.shape(), &rows.concat())
            .unwrap()
            .effort(effort));
        assert_eq!(report.least, 0);
        assert_eq!(hits_of(family.shape(), &rows, report.least_set()), 0);
    }
}

#[test]
fn a_search_names_real_sets() {
    let family = Family::plan(&Request::perfect(5000, 4)).unwrap();
    let report = run(Verifier::of_family(&family).unwrap().effort(100_000_000));
    assert!(!report.exhaustive && report.least_set().is_sorted_by(|a, b| a < b));
    assert_eq!(
        hits_of(family.shape(), &table(&family), report.least_set()),
        report.least
    );
}

#[test]
fn bad_tables_and_workspaces_are_refused() {
    let shape = Shape::new(3, 2, 2).unwrap();
    assert_eq!(
        Verifier::of_table(shape, &[0u8, 1, 2]).unwrap_err(),
        Error::Color {
            color: 2,
            colors: 2
        }
    );
    assert_eq!(
        Verifier::of_table(shape, &[0u8; 4]).unwrap_err(),
        Error::ShortBuffer {
            needed: 6,
            given: 4
        }
    );
    assert!(matches!(
        Verifier::of_table(shape, &[0u8; 3]).unwrap().run(&mut []),
        Err(Error::ShortBuffer { .. })
    ));
}

#[test]
fn an_interrupted_check_gives_no_report() {
    let (family, interrupt) = (
        Family::plan(&Request::perfect(200, 8)).unwrap(),
        Interrupt::new(),
    );
    let quick = Verifier::of_family(&family).unwrap().effort(1000);
    let endless = quick.effort(u64::MAX).threads(2);
    let until = |verifier: Verifier| {
        let workspace = &mut vec![0; verifier.workspace_words().unwrap()];
        verifier.run_until(workspace, &interrupt).unwrap()
    };
    assert_eq!(until(quick), Some(run(quick)));
    std::thread::scope(|scope| {
        let check = scope.spawn(|| until(endless));
        std::thread::sleep(std::time::Duration::from_millis(200));
        interrupt.raise();
        assert_eq!(check.join().unwrap(), None);
    });
}
