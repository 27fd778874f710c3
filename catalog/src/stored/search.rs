//! Looks for new recipes, by trying one seed after another.

use evenhue::catalog::Stored;

use super::check::Checker;
use super::random::Random;
use super::recipe::{Certified, Kind, Recipe};

/// Tries so many seeds from the recipe's own, and reports each recipe that beats those before it:
/// by fewer rows, by more even hits, or by being perfect at all.
pub fn search(
    start: Recipe,
    tries: usize,
    earlier: &[Stored<'_>],
    mut report: impl FnMut(Recipe, &Certified),
) {
    let (mut best, mut limit, mut checker) = (start, f64::INFINITY, Checker::default());
    for seed in (start.seed..).take(tries) {
        let mut recipe = Recipe { seed, ..best };
        if start.kind == Kind::Rows && seed != start.seed {
            recipe = with_fewer_rows(recipe);
        }
        let Some(certified) = recipe.certify(earlier, &mut checker, limit) else {
            continue;
        };
        report(recipe, &certified);
        best = recipe;
        if start.is_balanced() {
            limit = certified.ratio();
        } else if start.kind != Kind::Rows {
            return;
        }
    }
}

/// Draws a smaller size, and the order of a permutation to find it with.
fn with_fewer_rows(best: Recipe) -> Recipe {
    let mut random = Random::new(!(best.seed as u64));
    let (fixed, cycles) = (random.below(2), 1 + random.below(4));
    let period = match random.below(6) {
        0 => best.period,
        1 | 2 => 1 + random.below(best.points.min(2 * best.size)),
        _ => ((best.points - fixed) / cycles).max(1),
    };
    let mut size = (best.size - 1 - random.below(best.size.div_ceil(24))).max(1);
    // Rows that the permutation moves through a whole cycle are the easiest to find.
    if size >= period && (best.size > 40 || random.below(2) == 0) {
        size -= size % period;
    }
    Recipe {
        size,
        period,
        ..best
    }
}
