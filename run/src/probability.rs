//! Weights that are probabilities. Copies are ranked by sums of logarithms, and their products are
//! then worked out exactly.

use evenhue_files::{Decimal, LoadedGraph, quoted};
use evenhue_graph::Graph;

use crate::conditions::arc;
use crate::error::{Error, Result};

/// The units in 1 of a logarithm. Rounding 240 edges moves a product by less than 10⁻¹¹ of itself.
const UNITS: f64 = (1u64 << 44) as f64;

/// Checks that every weight is from 0 to 1.
pub fn check(file: &LoadedGraph) -> Result<()> {
    let (graph, places) = (file.graph(), file.places());
    let weights = graph
        .weights()
        .ok_or(evenhue_graph::Error::MissingWeights)?;
    let one = u32::try_from(places).map_or(0, |places| 10i64.saturating_pow(places));
    let Some(place) = weights
        .iter()
        .position(|weight| !(0..=one).contains(weight))
    else {
        return Ok(());
    };
    let from = graph
        .offsets()
        .partition_point(|&start| start as usize <= place)
        - 1;
    let [from, to] = [from as u32, graph.targets()[place]].map(|end| quoted(file.names().get(end)));
    Err(Error::usage(format!(
        "the edge from {from} to {to} weighs {}, which is no probability; scale the weights to lie from 0 to 1",
        file.weight(weights[place])
    )))
}

/// The logarithm of a weight in units of 10^−`places`. That of 0 is the least weight there is.
pub fn logarithm(weight: i64, places: i32) -> i64 {
    let natural = (weight as f64).ln() - f64::from(places) * std::f64::consts::LN_10;
    ((natural * UNITS).round() as i64).clamp(-Graph::MAX_WEIGHT, 0)
}

/// A product of weights: its decimal digits, the last one first, and how many follow the point.
pub struct Product(Vec<u8>, usize);

impl Product {
    /// An edge that may go either way has the greater of its two weights.
    pub fn of(file: &LoadedGraph, edges: impl Iterator<Item = [u32; 2]>, either_way: bool) -> Self {
        let (graph, mut product) = (file.graph(), Self(vec![1], 0));
        let weight = |from, to| Some(graph.weights()?[arc(graph, from, to)?]);
        for [from, to] in edges {
            let factor = weight(from, to).max(weight(to, from).filter(|_| either_way));
            product.multiply(factor.unwrap_or(0).unsigned_abs());
            product.1 += file.places().max(0) as usize;
        }
        product
    }

    /// A weight is below 2^55, so no carry overflows.
    fn multiply(&mut self, factor: u64) {
        let mut carry = 0;
        for digit in &mut self.0 {
            carry += u64::from(*digit) * factor;
            (*digit, carry) = ((carry % 10) as u8, carry / 10);
        }
        while carry > 0 {
            self.0.push((carry % 10) as u8);
            carry /= 10;
        }
    }

    /// All its digits. A product is at most 1, so such texts are in the order of their numbers.
    pub fn exactly(&self) -> String {
        let digit = |place: usize| char::from(b'0' + self.0.get(place).copied().unwrap_or(0));
        let fraction = String::from_iter((0..self.1).rev().map(digit));
        match fraction.trim_end_matches('0') {
            "" => digit(self.1).into(),
            fraction => format!("0.{fraction}"),
        }
    }

    /// Its first six digits, rounded.
    pub fn briefly(&self) -> String {
        let length = self
            .0
            .iter()
            .rposition(|&digit| digit != 0)
            .map_or(0, |last| last + 1);
        let dropped = length.saturating_sub(6);
        let kept = self.0[dropped..length]
            .iter()
            .rfold(0, |sum, &digit| 10 * sum + i128::from(digit));
        let rounds_up = dropped > 0 && self.0[dropped - 1] >= 5;
        Decimal::new(kept + i128::from(rounds_up), self.1 as i32 - dropped as i32).to_string()
    }
}
