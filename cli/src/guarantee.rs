//! The options that say how well a count must be known.

use evenhue::Guarantee;

#[derive(clap::Args)]
pub struct Accuracy {
    /// How the answer is known
    #[arg(long, default_value = "auto")]
    guarantee: Wanted,

    /// The widest interval, as (high - low) / (high + low) [default: 0.25, or 0.05 if sampled]
    #[arg(long, value_name = "E", value_parser = epsilon, allow_negative_numbers = true)]
    pub epsilon: Option<f64>,

    /// The chance that the interval holds [default: 0.99 if sampled, 1 - 1e-9 if universal]
    #[arg(long, value_name = "C", value_parser = confidence, allow_negative_numbers = true)]
    pub confidence: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Wanted {
    /// The strongest guarantee that is quick
    Auto,
    /// No error
    Exact,
    /// An interval that holds for certain
    Proven,
    /// An interval that holds for every graph at once, except with a tiny chance
    Universal,
    /// A confidence interval
    Sampled,
}

impl Accuracy {
    pub fn guarantee(&self) -> Option<Guarantee> {
        match self.guarantee {
            Wanted::Auto => None,
            Wanted::Exact => Some(Guarantee::Exact),
            Wanted::Proven => Some(Guarantee::Proven),
            Wanted::Universal => Some(Guarantee::Universal),
            Wanted::Sampled => Some(Guarantee::Sampled),
        }
    }
}

fn epsilon(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&epsilon| 0.0 < epsilon && epsilon <= 1.0)
        .ok_or("expected a number above 0 and at most 1")
}

fn confidence(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&chance| 0.0 < chance && chance < 1.0)
        .ok_or("expected a number between 0 and 1, such as 0.99")
}
