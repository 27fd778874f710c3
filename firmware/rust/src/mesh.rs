//! The sensor mesh of `c/survey.c`, and a route through it.

use core::ops::ControlFlow;

use evenhue::Family;
use evenhue_graph::{Direction, Error, Extreme, Graph, Match, Pattern, Query};
use heapless::Vec;

/// `evenhue plan -n 24 -k 5 --perfect`
const PERFECT: &str = "eh1,n=24,k=5,colors=5/catalog,entry=12/check=3215898771";

const SENSORS: u32 = 24;
const MOST_ARCS: usize = 128;
const RANGE: u32 = 25;

/// Sensors stand near the points of a grid. A hop takes energy as the square of its length.
fn energy(from: u32, to: u32) -> u32 {
    let east = |sensor: u32| sensor % 6 * 16 + sensor * 7 % 9;
    let north = |sensor: u32| sensor / 6 * 16 + sensor * 5 % 11;
    east(from).abs_diff(east(to)).pow(2) + north(from).abs_diff(north(to)).pow(2)
}

/// The route of five sensors that takes the least energy, or a proof that there is none.
pub fn lightest_route(from: u32, to: u32) -> Result<Option<Match>, Error> {
    let mut offsets = [0; SENSORS as usize + 1];
    let mut targets = Vec::<u32, MOST_ARCS>::new();
    let mut energies = Vec::<i64, MOST_ARCS>::new();
    for (sensor, end) in (0..).zip(&mut offsets[1..]) {
        for other in (0..SENSORS).filter(|&other| other != sensor) {
            let energy = energy(sensor, other);
            if energy <= RANGE * RANGE {
                defmt::unwrap!(targets.push(other));
                defmt::unwrap!(energies.push(energy.into()));
            }
        }
        *end = targets.len() as u32;
    }
    let mesh = Graph::new(&offsets, &targets, Direction::Undirected)?.with_weights(&energies)?;

    let path = Pattern::path(5, Direction::Undirected)?;
    let (from, to) = ([from], [to]);
    let query = Query::new(&path).extreme(Extreme::Lightest);
    let mut best = [Match::default()];
    let outcome = query.from(&from).to(&to).find_in_low_memory(
        &mesh,
        &Family::open(PERFECT)?,
        &mut [0; 64],
        &mut best,
        |_| ControlFlow::Continue(()),
    )?;
    Ok((outcome.copies > 0).then_some(best[0]))
}
