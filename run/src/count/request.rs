//! The options that decide a count's answer.

use evenhue::Guarantee;
use evenhue_graph::{CountOptions, Extreme};

use crate::error::{Error, Result};
use crate::subject::Subject;

/// What is wanted of a count. Each field is the option of [`CountOptions`] that has its name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CountRequest {
    /// How the answer must be known. The default is the strongest guarantee that is quick.
    pub guarantee: Option<Guarantee>,
    /// The widest interval, as (high − low) / (high + low).
    pub epsilon: Option<f64>,
    /// The chance that the interval holds.
    pub confidence: Option<f64>,
    /// Samples exactly this many colorings.
    pub colorings: Option<u64>,
    /// The number of colors.
    pub colors: Option<usize>,
    /// The seed of every random choice.
    pub seed: u64,
    /// Also counts the copies at each vertex.
    pub per_vertex: bool,
    /// Never relies on the normal approximation.
    pub finite_sample: bool,
    /// Counts paths or cycles in a few words for each vertex.
    pub low_memory: bool,
}

impl CountRequest {
    /// Refuses options that do not go together. It needs no graph, so it can come before reading.
    pub fn check(&self) -> Result<()> {
        if self.colorings.is_some() && !matches!(self.guarantee, None | Some(Guarantee::Sampled)) {
            return Err(Error::usage(
                "--colorings makes a sampled count; drop it, or pass --guarantee sampled",
            ));
        }
        Ok(())
    }

    /// The text that stored runs are tied to. A new option joins in only when it is given.
    pub(super) fn spelled_out(&self, subject: &Subject) -> String {
        let flag = |is_given: bool| is_given.then(String::new);
        let options = [
            ("seed", Some(self.seed.to_string())),
            ("guarantee", text(self.guarantee)),
            ("epsilon", text(self.epsilon)),
            ("confidence", text(self.confidence)),
            ("colorings", text(self.colorings)),
            ("colors", text(self.colors)),
            ("lightest", flag(subject.extreme == Some(Extreme::Lightest))),
            ("heaviest", flag(subject.extreme == Some(Extreme::Heaviest))),
            ("per-vertex", flag(self.per_vertex)),
            ("finite-sample", flag(self.finite_sample)),
            ("low-memory", flag(self.low_memory)),
        ];
        (options.into_iter())
            .filter_map(|(name, value)| Some(format!("{name}={},", value?)))
            .collect()
    }

    pub(super) fn options(&self, subject: &Subject) -> CountOptions {
        let mut options = CountOptions::new()
            .seed(self.seed)
            .shrink(true)
            .per_vertex(self.per_vertex)
            .finite_sample(self.finite_sample)
            .low_memory(self.low_memory);
        set(&mut options, self.guarantee, CountOptions::guarantee);
        set(&mut options, self.epsilon, CountOptions::epsilon);
        set(&mut options, self.confidence, CountOptions::confidence);
        set(&mut options, self.colorings, CountOptions::colorings);
        set(&mut options, self.colors, CountOptions::colors);
        set(&mut options, subject.extreme, CountOptions::extreme);
        options
    }
}

fn text(value: Option<impl ToString>) -> Option<String> {
    value.map(|value| value.to_string())
}

fn set<T>(options: &mut CountOptions, value: Option<T>, with: fn(CountOptions, T) -> CountOptions) {
    if let Some(value) = value {
        *options = with(*options, value);
    }
}
