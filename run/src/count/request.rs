//! The options that decide a count's answer.

use evenhue::Guarantee;
use evenhue_graph::{Answer, CountMethod, CountOptions, Extreme};

use crate::error::{Error, Result};
use crate::subject::Subject;

/// What is wanted of a count. Each field is the option of [`CountOptions`] that has its name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CountRequest {
    /// How the answer must be known. The default is the strongest guarantee that is quick.
    pub guarantee: Option<Guarantee>,
    /// The method to use. The default is the quickest that gives the guarantee.
    pub method: Option<CountMethod>,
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
    /// Also counts the copies at each edge.
    pub per_edge: bool,
    /// Lets sampled color coding use the normal approximation, whose confidence is no theorem.
    pub asymptotic: bool,
    /// Never relies on the normal approximation. That is the default.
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
        let of_color_coding = [
            ("--colorings", self.colorings.is_some()),
            ("--colors", self.colors.is_some()),
            ("--low-memory", self.low_memory),
        ];
        let method = self
            .method
            .filter(|&method| method != CountMethod::ColorCoding);
        if let Some((method, (option, _))) = method.zip(of_color_coding.iter().find(|it| it.1)) {
            return Err(Error::usage(format!(
                "{option} belongs to color coding; drop it or --method {method}"
            )));
        }
        if self.per_vertex && self.per_edge {
            return Err(Error::usage(
                "--per-vertex and --per-edge are two tables; run the count once for each",
            ));
        }
        if self.asymptotic && self.finite_sample {
            return Err(Error::usage(
                "--asymptotic allows what --finite-sample forbids; choose one",
            ));
        }
        Ok(())
    }

    /// A note if `answer` is wider than was asked, as where a forced method does not suit the graph.
    pub(super) fn note_on_width(&self, k: usize, answer: &Answer) -> Option<String> {
        /// Whole numbers and lopsided intervals can pass epsilon by a little.
        const TOLERANCE: f64 = 1.1;
        let is_sampled = self.guarantee.unwrap_or(answer.guarantee) == Guarantee::Sampled;
        let epsilon = self.epsilon.unwrap_or(if is_sampled { 0.05 } else { 0.25 });
        let (low, high) = (answer.low.to_f64(), answer.high.to_f64());
        let width = (high - low) / (high + low).max(1.0);
        let advice = match self.method {
            Some(_) => "without --method, another may come closer",
            None => "another --guarantee or --method may come closer",
        };
        (self.colorings.is_none() && width > epsilon * TOLERANCE).then(|| format!(
            "note: the interval for {k} vertices holds, but its width is {width:.3} and not the {epsilon} that was aimed at; {advice}"
        ))
    }

    /// The text that stored runs are tied to. A new option joins in only when it is given.
    /// `asymptotic` never does: it changes what is made of the totals, and not the totals.
    pub(super) fn spelled_out(&self, subject: &Subject) -> String {
        let through = subject
            .through
            .map(|_| format!("{:?}", subject.through_vertices()));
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
            ("method", text(self.method)),
            ("per-edge", flag(self.per_edge)),
            ("induced", flag(subject.induced)),
            ("through", through),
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
            .per_edge(self.per_edge)
            .induced(subject.induced)
            .asymptotic(self.asymptotic)
            .finite_sample(self.finite_sample)
            .low_memory(self.low_memory);
        set(&mut options, self.guarantee, CountOptions::guarantee);
        set(&mut options, self.method, CountOptions::method);
        set(&mut options, subject.through, CountOptions::through);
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
