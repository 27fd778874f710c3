//! `evenhue plan`: describe the smallest family that meets a request.

use std::io::{self, Write};

use evenhue::{ConstructionName, Family, Guarantee, Level, Property, Request, bounds};
use serde::Serialize;

use super::request::FamilyOptions;
use crate::failure::Result;
use crate::options::Common;
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evenhue plan -n 1000 -k 5 --epsilon 0.25
  evenhue plan -n 1000000 -k 7 --perfect --alternatives
  evenhue plan -n 100 -k 3 --covering --colors 3
  evenhue plan -n 1000 --separating 1,2
  evenhue plan -n 1000 -k 8 --epsilon 0.5 --construction ag09 --json")]
pub struct Options {
    /// Also list what each construction could offer
    #[arg(long, conflicts_with = "family")]
    alternatives: bool,

    #[command(flatten)]
    options: FamilyOptions,
}

#[derive(Serialize)]
struct Plan {
    #[serde(flatten)]
    family: Summary,
    kind: &'static str,
    /// The A and B of a separating family.
    sides: Option<[u32; 2]>,
    levels: Vec<Step>,
    /// Theorem 3.1 of 2009.
    least_exact_size: Option<String>,
    /// Theorems 1 to 3 of 2007, at this family's balance.
    probabilistic_size: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alternatives: Option<Vec<Summary>>,
}

#[derive(Serialize)]
struct Summary {
    descriptor: String,
    #[serde(flatten)]
    whole: Step,
    epsilon: f64,
    guarantee: &'static str,
    failure_probability: f64,
}

#[derive(Serialize)]
struct Step {
    construction: &'static str,
    n: u32,
    k: u32,
    colors: u32,
    size: String,
    low: String,
    high: String,
}

impl From<Level> for Step {
    fn from(
        Level {
            construction,
            shape,
            size,
            hits,
            ..
        }: Level,
    ) -> Self {
        let (size, low, high) = (
            size.to_string(),
            hits.low.to_string(),
            hits.high.to_string(),
        );
        Self {
            construction: construction.as_str(),
            n: shape.n(),
            k: shape.k(),
            colors: shape.colors(),
            size,
            low,
            high,
        }
    }
}

impl From<&Family<'_>> for Summary {
    fn from(family: &Family<'_>) -> Self {
        let (shape, hits) = (family.shape(), family.wide_hits());
        Self {
            descriptor: family.to_string(),
            whole: Step {
                construction: family.construction().as_str(),
                n: shape.n(),
                k: shape.k(),
                colors: shape.colors(),
                size: family.wide_size().to_string(),
                low: hits.low.to_string(),
                high: hits.high.to_string(),
            },
            epsilon: hits.epsilon(),
            guarantee: family.guarantee().as_str(),
            failure_probability: family.failure_probability(),
        }
    }
}

pub fn run(
    Options {
        alternatives,
        options,
    }: Options,
    common: &Common,
) -> Result<()> {
    let mut storage = Vec::new();
    let family = options.family(common.seed, &mut storage)?;
    let summary = Summary::from(&family);
    let delta = ((1.0 + summary.epsilon) / (1.0 - summary.epsilon)).sqrt();
    let request = options.open_request(common.seed)?.filter(|_| alternatives);
    // The papers' sizes are those of hash families.
    let hashed = Some(family.shape()).filter(|_| family.property() == Property::Hashing);
    let plan = Plan {
        family: summary,
        kind: family.property().as_str(),
        sides: match family.property() {
            Property::Separating { a } => Some([a, family.shape().k() - a]),
            _ => None,
        },
        levels: family.levels().map(Step::from).collect(),
        least_exact_size: hashed
            .and_then(bounds::least_exact_size)
            .map(|size| size.to_string()),
        probabilistic_size: hashed
            .and_then(|shape| bounds::probabilistic_size(shape, delta))
            .filter(|size| size.is_finite())
            .map(|size| format!("{size:.0}")),
        alternatives: request
            .map(|request| alternatives_to(&request.colors(family.shape().colors()))),
    };
    if common.json {
        output::json(&plan)
    } else {
        output::print(|out| describe(&plan, out))
    }
}

/// What each construction makes of the request without building a table, smallest first.
fn alternatives_to(request: &Request) -> Vec<Summary> {
    let plan = |&name: &ConstructionName| Family::plan(&request.construction(name)).ok();
    let mut families: Vec<Family<'static>> =
        ConstructionName::ALL.iter().filter_map(plan).collect();
    families.sort_by_key(Family::wide_size);
    families.dedup();
    families.iter().map(Summary::from).collect()
}

fn describe(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let Summary {
        descriptor,
        whole,
        epsilon,
        guarantee,
        failure_probability,
    } = &plan.family;
    let Step {
        construction,
        n,
        k,
        colors,
        size,
        low,
        high,
    } = whole;
    writeln!(
        out,
        "family      {construction}: {n} elements, sets of {k}, {colors} colors"
    )?;
    if let Some([a, b]) = plan.sides {
        writeln!(out, "kind        separating {a} from {b}")?;
    } else if plan.kind != Property::Hashing.as_str() {
        writeln!(out, "kind        {}", plan.kind)?;
    }
    writeln!(out, "size        {}", brief(size))?;
    writeln!(
        out,
        "hits        {} to {} (epsilon {epsilon:.4})",
        brief(low),
        brief(high)
    )?;
    if *guarantee == Guarantee::Universal.as_str() {
        writeln!(
            out,
            "guarantee   {guarantee}: fails with probability at most {failure_probability:.2e}"
        )?;
    } else {
        writeln!(out, "guarantee   {guarantee}")?;
    }
    writeln!(out, "descriptor  {descriptor}")?;
    if plan.levels.len() > 1 {
        writeln!(out, "\nLevels, whose sizes and hits multiply:")?;
        for Step {
            construction,
            n,
            colors,
            size,
            low,
            high,
            ..
        } in &plan.levels
        {
            writeln!(
                out,
                "  {construction:<13} {n} elements to {colors} colors: {size} members, hits {low} to {high}"
            )?;
        }
    }
    if plan.probabilistic_size.is_some() || plan.least_exact_size.is_some() {
        writeln!(out, "\nFor comparison:")?;
    }
    if let Some(size) = &plan.probabilistic_size {
        writeln!(
            out,
            "  random colorings need {} members by Theorems 1 to 3 of 2007",
            brief(size)
        )?;
    }
    if let Some(size) = &plan.least_exact_size {
        writeln!(
            out,
            "  a perfectly balanced family needs at least {} by Theorem 3.1 of 2009",
            brief(size)
        )?;
    }
    if let Some(alternatives) = &plan.alternatives {
        writeln!(
            out,
            "\nAlternatives (greedy is left out, since its size is known only once it is built):"
        )?;
        for Summary {
            whole:
                Step {
                    construction,
                    colors,
                    size,
                    ..
                },
            epsilon,
            guarantee,
            ..
        } in alternatives
        {
            writeln!(
                out,
                "  {construction:<13} {:>20}  {colors} colors, epsilon {epsilon:.4}, {guarantee}",
                brief(size)
            )?;
        }
    }
    Ok(())
}

/// Shortens a number of hundreds of digits, which `--json` gives in full.
fn brief(digits: &str) -> String {
    match digits.len() {
        ..=20 => digits.to_owned(),
        length => format!("about {}.{}e{}", &digits[..1], &digits[1..4], length - 1),
    }
}
