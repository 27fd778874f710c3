//! Theorem 3.1 of 2009, and Theorems 1 to 3 of 2007.

use evenhue::bounds::{least_exact_size, probabilistic_size};
use evenhue::{Family, Request};

use crate::support::shape;

fn least(n: u32, k: u32, colors: u32) -> Option<u64> {
    least_exact_size(shape(n, k, colors)).map(|size| size.to_u64().unwrap())
}

#[test]
fn lower_bounds_are_theorem_3_1s() {
    assert_eq!(least(1000, 4, 4), Some(499_500 / 6));
    assert_eq!(least(100, 5, 6), Some(4851u64.div_ceil(10 * 3)));
    assert_eq!(least(9, 1, 1), Some(1));
    assert_eq!(
        [3, 4, 6, 12].map(|n| least(n, 2, 2).unwrap()),
        [3, 3, 6, 11]
    );
    assert_eq!((least(4, 4, 4), least(9, 4, 3)), (None, None));
    assert!(least_exact_size(shape(u32::MAX, 64, 64)).unwrap().bits() > 800);
}

#[test]
fn no_exact_family_is_below_the_bound() {
    for k in 1..=6 {
        for n in k + 1..40 {
            let size = Family::plan(&Request::exact(n, k)).unwrap().size().unwrap();
            assert!(least(n, k, k).unwrap() <= size);
        }
    }
}

#[test]
fn probabilistic_sizes_are_the_papers() {
    // 8(4 ln 1000 + 1) = 229.05, over p = 3/32, 105/256 and 3/8.
    let size = |colors, delta| probabilistic_size(shape(1000, 4, colors), delta);
    assert_eq!(
        [4, 8, 2].map(|colors| size(colors, 2.0).unwrap()),
        [2444.0, 559.0, 611.0]
    );
    assert_eq!(size(4, 1.5), Some(9773.0));
    assert_eq!(size(4, f64::INFINITY), size(4, 2.0));
    assert_eq!((size(4, 1.0), size(4, f64::NAN)), (None, None));
}
