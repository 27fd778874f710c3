//! The spread order.

use evenhue::{Family, Request, SpreadOrder};

#[test]
fn the_order_holds_every_member_once() {
    for size in (0..300).chain([30_030, 65_536]) {
        let order = SpreadOrder::new(size);
        let mut members: Vec<u64> = order.members().collect();
        assert!((0..size).map(|i| order.member(i)).eq(members.clone()));
        members.sort_unstable();
        assert!(members.into_iter().eq(0..size));
    }
}

#[test]
fn positions_do_not_overflow() {
    for size in [u64::MAX, u64::MAX - 1, 1 << 63, 614_889_782_588_491_410] {
        let order = SpreadOrder::new(size);
        for position in [2, 1 << 40, size / 2, size - 1] {
            let product = u128::from(position) * u128::from(order.member(1));
            assert_eq!(order.member(position), (product % u128::from(size)) as u64);
        }
    }
}

#[test]
fn the_first_hit_comes_about_as_soon_as_with_random_colorings() {
    const SETS: u64 = 1000;
    for (n, k) in [(10_000, 4), (2000, 5), (1000, 6)] {
        let family = Family::plan(&Request::perfect(n, k)).unwrap();
        let (shape, order) = (family.shape(), SpreadOrder::new(family.size().unwrap()));
        let elements = Family::random(evenhue::Shape::new(k, k, n).unwrap(), 1);
        let sets = (0..).map(|draw| {
            (0..k)
                .map(|i| elements.color(draw, i).unwrap())
                .collect::<Vec<u32>>()
        });
        let waits = sets
            .filter(|set| elements.shape().is_hit(set))
            .take(SETS as usize)
            .map(|set| {
                let hits = |member| {
                    shape.is_hit(
                        &set.iter()
                            .map(|&x| family.color(member, x).unwrap())
                            .collect::<Vec<u32>>(),
                    )
                };
                order.members().position(hits).unwrap() + 1
            });
        let ratio = waits.sum::<usize>() as f64 / SETS as f64 * shape.hit_probability();
        assert!(ratio < 1.15, "{family}: {ratio}");
    }
}
