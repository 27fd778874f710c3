//! The fields of each answer, each listed once. JSON, tables and Python all come from these lists.

use evenhue_graph::{Census, Count, Found, Motif, Pattern, PatternCount, PatternIds};
use serde::{Serialize, Serializer};

use crate::count::CountRow;
use crate::motifs::MotifsReport;

/// The value of a field.
#[derive(Clone, Debug)]
pub enum Field {
    /// A whole number of any size. JSON has it as a decimal string.
    Count(Count),
    /// A chance or a width.
    Real(f64),
    /// Yes or no.
    Flag(bool),
    /// A word or a name.
    Text(String),
    /// The least and the most.
    Bounds(Count, Count),
    /// The edges of a pattern.
    Edges(Vec<(u32, u32)>),
    /// Words or names.
    Texts(Vec<String>),
    /// Words under names of their own.
    Named(Vec<(&'static str, String)>),
    /// This answer has none.
    Absent,
}

/// An answer, or one row of it.
pub trait Report {
    /// Its fields by name, apart from those that hold the graph's own vertices or weights.
    fn fields(&self) -> Vec<(&'static str, Field)>;
}

impl Report for CountRow {
    fn fields(&self) -> Vec<(&'static str, Field)> {
        let answer = &self.answer;
        let certain = answer.certain.map(|(low, high)| Field::Bounds(low, high));
        vec![
            ("estimate", Field::Count(answer.estimate)),
            ("low", Field::Count(answer.low)),
            ("high", Field::Count(answer.high)),
            ("guarantee", answer.guarantee.as_str().into()),
            ("confidence", answer.confidence.into()),
            ("asymptotic", Field::Flag(answer.asymptotic)),
            ("method", answer.method.as_str().into()),
            ("colorings", answer.colorings.into()),
            ("samples", answer.samples.into()),
            ("certain", certain.into()),
            ("descriptor", self.descriptor.as_deref().into()),
            ("symmetries", self.symmetries.into()),
        ]
    }
}

impl Report for Found {
    fn fields(&self) -> Vec<(&'static str, Field)> {
        vec![
            ("guarantee", self.guarantee.as_str().into()),
            ("failure_probability", self.failure_probability.into()),
            ("colorings", self.colorings.into()),
        ]
    }
}

impl Report for Census {
    fn fields(&self) -> Vec<(&'static str, Field)> {
        vec![
            ("guarantee", self.guarantee.as_str().into()),
            ("confidence", self.confidence.into()),
            ("epsilon", self.epsilon.into()),
            ("samples", self.samples.into()),
        ]
    }
}

impl Report for PatternCount {
    fn fields(&self) -> Vec<(&'static str, Field)> {
        vec![
            ("edges", (&self.pattern).into()),
            ("name", self.name.as_deref().into()),
            ("ids", PatternIds::of(&self.pattern).into()),
            ("estimate", Field::Count(self.estimate)),
            ("low", Field::Count(self.low)),
            ("high", Field::Count(self.high)),
            ("guarantee", self.guarantee.as_str().into()),
            ("narrow", Field::Flag(self.is_narrow)),
        ]
    }
}

impl Report for MotifsReport {
    fn fields(&self) -> Vec<(&'static str, Field)> {
        let motifs = &self.motifs;
        vec![
            ("nulls", motifs.nulls.into()),
            ("kept", Field::Texts(self.kept.clone())),
            ("guarantee", motifs.guarantee.as_str().into()),
            ("tested", (motifs.tested as u64).into()),
            ("moved", motifs.moved.into()),
            ("swaps", motifs.swaps.into()),
        ]
    }
}

impl Report for Motif {
    fn fields(&self) -> Vec<(&'static str, Field)> {
        vec![
            ("edges", (&self.pattern).into()),
            ("name", self.name.as_deref().into()),
            ("ids", PatternIds::of(&self.pattern).into()),
            ("count", Field::Count(self.count)),
            ("low", Field::Count(self.low)),
            ("high", Field::Count(self.high)),
            ("mean", self.mean.into()),
            ("deviation", self.deviation.into()),
            ("z", self.z.into()),
            ("profile", self.profile.into()),
            ("p_over", self.p_over.into()),
            ("p_under", self.p_under.into()),
            ("p_over_adjusted", self.p_over_adjusted.into()),
            ("p_under_adjusted", self.p_under_adjusted.into()),
        ]
    }
}

/// A row, its pattern, and the name of each number that the pattern may have as a label.
pub struct Labeled<'a, R>(pub &'a R, pub &'a Pattern, pub &'a [String]);

impl<R> Labeled<'_, R> {
    /// The label of each of the pattern's vertices, if they have labels.
    pub fn labels(&self) -> Option<Vec<String>> {
        let name = |&number: &u32| self.2.get(number as usize).cloned().unwrap_or_default();
        Some(self.1.labels()?.iter().map(name).collect())
    }
}

impl<R: Report> Report for Labeled<'_, R> {
    fn fields(&self) -> Vec<(&'static str, Field)> {
        let labels = self.labels().map(|labels| ("labels", Field::Texts(labels)));
        self.0.fields().into_iter().chain(labels).collect()
    }
}

impl From<PatternIds> for Field {
    fn from(ids: PatternIds) -> Self {
        let ids = [
            ("mfinder", ids.mfinder.map(|id| id.to_string())),
            ("igraph", ids.igraph.map(|id| id.to_string())),
            ("graph6", ids.graph6),
            ("triad", ids.triad.map(String::from)),
        ];
        Self::Named((ids.into_iter().filter_map(|(name, id)| Some((name, id?)))).collect())
    }
}

impl From<u64> for Field {
    fn from(number: u64) -> Self {
        Self::Count(u128::from(number).into())
    }
}

impl From<f64> for Field {
    fn from(number: f64) -> Self {
        Self::Real(number)
    }
}

impl From<&str> for Field {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<&Pattern> for Field {
    fn from(pattern: &Pattern) -> Self {
        Self::Edges(pattern.edges().collect())
    }
}

impl<T: Into<Self>> From<Option<T>> for Field {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Absent, T::into)
    }
}

impl Serialize for Field {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Count(count) => out.collect_str(count),
            Self::Real(number) => number.serialize(out),
            Self::Flag(flag) => flag.serialize(out),
            Self::Text(text) => text.serialize(out),
            Self::Bounds(low, high) => {
                out.collect_map([("low", Self::Count(*low)), ("high", Self::Count(*high))])
            }
            Self::Edges(edges) => edges.serialize(out),
            Self::Texts(texts) => texts.serialize(out),
            Self::Named(texts) => out.collect_map(texts.iter().cloned()),
            Self::Absent => out.serialize_none(),
        }
    }
}
