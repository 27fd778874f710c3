//! Chooses the colors for a path or a cycle by trying out one coloring with each number.
//!
//! The forecast of a coloring takes no account of the bounds, which often leave so few states that
//! many more colors cost nothing. A trial counts steps, so its outcome depends on no clock.

use alloc::{vec, vec::Vec};

use evenhue::{Family, Request};

use super::colorings::{Program, Route};
use super::hashed::{Hashed, MOST_COLORS};
use crate::Pattern;
use crate::find::layers::{Layers, States};
use crate::find::walk::Members;
use crate::math::cost;
use crate::methods::search::instance::Instance;
use crate::request::policy::find::LONGEST_TRIAL;

/// The most states of a trial.
const MOST_STATES: usize = 1 << 18;
/// The walk's table has room for so many times the states of its trial.
const HEADROOM: usize = 8;

/// The proven route whose trial promises the shortest walk, for copies that weigh at most `limit`.
pub(super) fn best_route(
    instance: &Instance<'_>,
    elements: &[u32],
    width: usize,
    limit: i64,
    most_bytes: usize,
) -> Option<Route> {
    let (n, k, most_words) = (
        elements.len(),
        instance.pattern.vertex_count(),
        most_bytes / size_of::<u64>(),
    );
    let mut rooms = (0..=MOST_STATES.ilog2()).rev().map(|bits| 1 << bits);
    let room = rooms.find(|&room| Hashed::words(HEADROOM * room) <= most_words)?;
    let (mut words, mut element_colors) = (vec![0; Hashed::words(room)], vec![0; width]);
    let mut choices =
        Vec::from([k, k + 2, k + 4, k + 8, 32, 48, MOST_COLORS].map(|colors| colors.min(width)));
    choices.dedup();

    let mut best: Option<(u64, Route)> = None;
    for colors in choices {
        let Ok(family) =
            Family::plan(&Request::perfect(width as u32, k as u32).colors(colors as u32))
        else {
            continue;
        };
        Members::new(&family)
            .ok()?
            .fill(1, &mut element_colors)
            .ok()?;
        let coloring = Vec::from_iter(
            elements
                .iter()
                .map(|&element| element_colors[element as usize]),
        );
        // More colors only make more states.
        let Some((steps, states)) = try_out(
            Hashed::layers(room, colors, &mut words).ok()?,
            instance,
            &coloring,
            limit,
        ) else {
            break;
        };
        let (program, step) =
            if colors <= Pattern::MAX_VERTICES && Layers::words(n, colors) <= most_words {
                (Program::Layers, cost::find::STEP)
            } else {
                let room = HEADROOM * states.max(room / 64).next_power_of_two();
                (Program::Hashed { room }, Hashed::STEP)
            };
        let cost = steps * step + cost::find::MEMBER;
        let total = family.size().ok()?.saturating_mul(cost);
        if best.as_ref().is_none_or(|best| total < best.0) {
            best = Some((
                total,
                Route {
                    family,
                    program,
                    cost,
                },
            ));
        }
    }
    best.map(|best| best.1)
}

/// The steps of a coloring and the most states that it holds at once, unless either is too many.
fn try_out(
    mut layers: Layers<Hashed<'_>>,
    instance: &Instance<'_>,
    coloring: &[u8],
    limit: i64,
) -> Option<(u64, usize)> {
    let (mut steps, mut states) = (coloring.len() as u64, 0);
    for start in Layers::<Hashed<'_>>::starts(layers.colors, instance, coloring) {
        steps += layers.grow(instance, coloring, &start, limit).0;
        states = states.max(layers.states.len());
        if layers.states.take_overflow() || steps * Hashed::STEP > LONGEST_TRIAL {
            return None;
        }
    }
    Some((steps, states))
}
