//! The base families that the planner may choose from.
//!
//! Which bases are offered depends on the request only through pruning that cannot lose the best,
//! and that is why a looser request never gets a larger family.

use super::offer::{Offer, Recipe};
use super::search::{Search, is_alphabet};
use crate::arithmetic::bisect;
use crate::arithmetic::prime::is_prime;
use crate::catalog::Listing;
use crate::parts::residue_bound::ResidueBound;
use crate::parts::{Construction, Modulo};
use crate::{ConstructionName as Name, Hits, Shape};

/// Offers every base, or those of one construction, to the search. Of equal sizes the first wins.
pub(super) fn offer_all(search: &mut Search, only: Option<Name>) {
    let shape = search.shape;
    let wanted = |name: Name| only.is_none_or(|only| only == name);
    let modulo = Offer {
        recipe: Recipe::Modulo,
        domain: Modulo::largest_n(shape),
        size: 1,
        hits: Hits { low: 1, high: 1 },
    };
    if wanted(Name::Modulo) {
        search.alone(modulo);
    }
    if wanted(Name::Code) || wanted(Name::ReedSolomon) {
        search.under_codes(modulo);
    }
    if wanted(Name::Catalog) {
        offer_catalog(search);
    }
    for (name, recipe) in [
        (Name::Hadamard, Recipe::Hadamard),
        (Name::Subsets, Recipe::Subsets),
    ] {
        if wanted(name) {
            offer_exact(search, recipe, only.is_none());
        }
    }
    if only == Some(Name::Residue) || (only.is_none() && shape.is_splitter()) {
        offer_residues(search, shape.colors(), only.is_none());
    } else if only.is_none() {
        // Each further color is dearer to bound and gains less. From k = 8, q passes 2^32.
        let most_colors = match shape.k {
            ..=5 => 10,
            6..=7 => 8,
            _ => 0,
        };
        for colors in shape.k..=shape.colors().min(most_colors) {
            offer_residues(search, colors, true);
        }
    }
}

/// What to say when a construction that was asked for by name cannot meet the request.
pub(super) fn limits(name: Name) -> &'static str {
    match name {
        Name::Residue => "no prime below 2^32 gives this balance; loosen the request or lower k",
        Name::Catalog => "no entry meets this request; loosen it or lower k",
        Name::Subsets => "it needs at least k colors, and C(n, k − 1) below 2^64",
        Name::Hadamard => "it needs k = 2 and 2 colors",
        Name::Modulo => "one member cannot hit every k-set",
        Name::Code | Name::ReedSolomon => "too few colors for a code of this balance; allow more",
        _ => "this build leaves it out",
    }
}

fn offer_catalog(search: &mut Search) {
    let smallest = Shape {
        n: search.shape.k,
        ..search.shape
    };
    let listings = (0..).map_while(|index| Some((index, Listing::of(index)?)));
    for (index, entry) in listings.filter(|(_, entry)| entry.serves(smallest)) {
        let offer = Offer {
            recipe: Recipe::Catalog { index },
            domain: entry.points,
            size: entry.size.into(),
            hits: entry.hits(smallest.k),
        };
        search.alone(offer);
        search.under_codes(offer);
    }
}

/// Perfectly balanced families, on the whole domain and on small alphabets.
fn offer_exact(search: &mut Search, recipe: Recipe, with_codes: bool) {
    let shape = search.shape;
    let on = |domain: u32| {
        let blank = Offer {
            recipe,
            domain,
            size: 0,
            hits: Hits { low: 0, high: 0 },
        };
        let base = blank
            .build(Shape::new(domain, shape.k, shape.colors()).ok()?)
            .ok()?;
        Some(Offer {
            size: base.size(),
            hits: base.hits(),
            ..blank
        })
    };
    if let Some(offer) = on(shape.n) {
        search.alone(offer);
    }
    if with_codes {
        let alphabets = (2..128).chain((7..31).map(|bits| 1 << bits));
        let alphabets = alphabets.filter(|&q| q < shape.n && is_alphabet(q));
        alphabets
            .filter_map(on)
            .for_each(|offer| search.under_codes(offer));
    }
}

fn offer_residues(search: &mut Search, colors: u32, with_codes: bool) {
    let (shape, tolerance) = (search.shape, search.tolerance);
    let Some(bound) = Shape::new(shape.n, shape.k, colors)
        .ok()
        .and_then(ResidueBound::new)
    else {
        return;
    };
    let admits = |q: u32| tolerance.admits(bound.hits(q));
    let Some(threshold) = bisect(2, u32::MAX.into(), |q| admits(q as u32)) else {
        return;
    };
    // Whole-number hits blur the threshold, so a prime a little below it may pass.
    let least = (threshold as u32).saturating_sub(1024).max(2);
    let candidates = |from: u32| {
        let first = u64::from(from - 1).next_multiple_of(colors.into()) + 1;
        (first..=u32::MAX.into())
            .step_by(colors as usize)
            .map(|q| q as u32)
    };
    let offer = |q: u32| Offer {
        recipe: Recipe::Residue { colors },
        domain: q,
        size: q.into(),
        hits: bound.hits(q),
    };

    let mut direct = candidates(least.max(shape.n)).take_while(|&q| search.could_use(q.into()));
    if let Some(q) = direct.find(|&q| is_prime(q) && admits(q)) {
        search.alone(offer(q));
    }
    // Under codes, try primes on a fixed ladder with rungs 3% apart.
    let rungs = core::iter::successors(Some(2u32), |rung| rung.checked_add(rung / 32 + 1));
    for rung in rungs.skip_while(|&rung| rung < least / 2) {
        if !with_codes
            || rung >= shape.n
            || !search.could_use(u64::from(rung) * search.fewest_points())
        {
            break;
        }
        if let Some(q) = candidates(rung).find(|&q| is_prime(q)) {
            search.under_codes(offer(q));
        }
    }
}
