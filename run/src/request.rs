//! The options of each question, each listed once.
//!
//! A table gives an option's name, help, parsing and meaning. The command's flags, Python's
//! arguments and the identity of stored runs all come from it. Each table names every field of its
//! request, so one that is left out does not compile.

#![deny(unused_variables)]

use std::num::NonZeroUsize;

use evenhue::Guarantee;
use evenhue_files::hint::Hint;
use evenhue_files::message;
use evenhue_graph::{CensusOptions, CountMethod, Direction, GraphRequest};

use crate::error::{Error, Result};
use crate::option::{Request, RequestOption as Opt, above_zero, real, whole};

/// What is wanted of a count. Each field is the option of [`GraphRequest`] that has its name.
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

impl Request for CountRequest {
    const STORED_ORDER: &str = "seed guarantee epsilon confidence colorings colors lightest heaviest \
        per-vertex finite-sample low-memory method per-edge induced through";

    fn blank() -> Self {
        Self::default()
    }

    #[rustfmt::skip]
    fn table(&mut self) -> Vec<Opt<'_>> {
        let Self {
            guarantee, method, epsilon, confidence, colorings, colors, seed, per_vertex, per_edge,
            asymptotic, finite_sample, low_memory,
        } = self;
        let methods = Vec::from_iter(CountMethod::ALL.iter().map(|&it| (it, it.as_str(), it.summary())));
        let auto = "The quickest that gives the guarantee, and another if its forecast proves wrong";
        let mut table = accuracy(guarantee, epsilon, confidence);
        table.extend([
            Opt::word("method", method, auto, methods, GraphRequest::method)
                .help("How to count; a method that cannot give the guarantee is refused"),
            Opt::value("colorings", "N", colorings, above_zero, GraphRequest::colorings)
                .help("Sample exactly N colorings"),
            Opt::value("colors", "L", colors, whole, GraphRequest::colors)
                .help("Use L colors [default: the number that makes the run cheapest]"),
            // It changes what is made of the totals, and not the totals.
            Opt::switch("asymptotic", asymptotic, GraphRequest::asymptotic).unstored()
                .help("Let sampled color coding use the normal approximation, which some graphs fool"),
            Opt::switch("finite-sample", finite_sample, GraphRequest::finite_sample)
                .help("Never rely on the normal approximation, as is the default"),
            Opt::switch("per-vertex", per_vertex, GraphRequest::per_vertex)
                .help("Count the copies at each vertex, and print them as CSV"),
            Opt::switch("per-edge", per_edge, GraphRequest::per_edge)
                .help("Count the copies at each edge, and print them as CSV"),
            Opt::switch("low-memory", low_memory, GraphRequest::low_memory)
                .help("Count paths or cycles in a few words for each vertex, far more slowly"),
            Opt::always("seed", "S", seed, GraphRequest::seed),
        ]);
        table
    }
}

impl CountRequest {
    /// Refuses options that do not go together. It needs no graph, so it can come before reading.
    pub fn check(&self) -> Result<()> {
        let of_color_coding = [
            (Hint::option("colorings"), self.colorings.is_some()),
            (Hint::option("colors"), self.colors.is_some()),
            (Hint::switch("low-memory"), self.low_memory),
        ];
        let other_method = self.method.filter(|&it| it != CountMethod::ColorCoding);
        let misplaced = other_method.zip(of_color_coding.into_iter().find(|it| it.1));
        let is_certain = self.guarantee.is_some_and(|it| it != Guarantee::Sampled);
        Err(Error::usage(if self.colorings.is_some() && is_certain {
            let (option, sampled) = (Hint::option("colorings"), Hint::set("guarantee", "sampled"));
            message![option, " makes a sampled count; drop it, or pass ", sampled]
        } else if let Some((method, (option, _))) = misplaced {
            let method = Hint::set("method", method);
            message![option, " belongs to color coding; drop it or ", method]
        } else if self.per_vertex && self.per_edge {
            let [vertex, edge] = ["per-vertex", "per-edge"].map(Hint::switch);
            message![
                vertex,
                " and ",
                edge,
                " are two tables; run the count once for each"
            ]
        } else if self.asymptotic && self.finite_sample {
            let [allows, forbids] = ["asymptotic", "finite-sample"].map(Hint::switch);
            message![allows, " allows what ", forbids, " forbids; choose one"]
        } else {
            return Ok(());
        }))
    }
}

/// What is wanted of a census. Each field is the option of [`CensusOptions`] that has its name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CensusRequest {
    /// The vertices of each pattern.
    pub k: usize,
    /// Counts only the trees.
    pub trees: bool,
    /// Counts only the induced copies.
    pub induced: bool,
    /// Also counts each vertex's orbits.
    pub per_vertex: bool,
    /// Also counts each edge's orbits.
    pub per_edge: bool,
    /// Tells patterns apart by the labels of their vertices.
    pub labeled: bool,
    /// How the answer must be known. The default is exact if that is quick, and else sampled.
    pub guarantee: Option<Guarantee>,
    /// The widest interval, as (high − low) / (high + low).
    pub epsilon: Option<f64>,
    /// The chance that all intervals hold.
    pub confidence: Option<f64>,
    /// Samples, and stops after this many draws.
    pub samples: Option<u64>,
    /// The seed of every random choice.
    pub seed: u64,
}

impl Request for CensusRequest {
    const STORED_ORDER: &str =
        "k seed trees induced per-vertex guarantee epsilon confidence samples";

    fn blank() -> Self {
        Self::new(0)
    }

    #[rustfmt::skip]
    fn table(&mut self) -> Vec<Opt<'_>> {
        let Self { k, trees, induced, per_vertex, per_edge, labeled, guarantee, epsilon, confidence, samples, seed } = self;
        let mut table = vec![
            Opt::always("k", "K", k, own)
                .help("The vertices of each pattern: up to 8, exactly up to 6 unless induced, trees up to 12 (directed: 5, 4 or 6 if induced, 12)"),
            Opt::switch("trees", trees, own).help("Count only the trees"),
            Opt::switch("induced", induced, GraphRequest::induced)
                .help("Count only the copies whose vertices have no further edge among them"),
            Opt::switch("per-vertex", per_vertex, GraphRequest::per_vertex)
                .help("Count each vertex's orbits, exactly; with --induced, the text is ORCA's output"),
            Opt::switch("per-edge", per_edge, own)
                .help("Count each edge's orbits, exactly; with --induced, they are ORCA's"),
            Opt::switch("labeled", labeled, own)
                .help("Use the labels that the graph's own file gives its vertices"),
            Opt::value("samples", "N", samples, above_zero, own)
                .help("Sample, and stop after N draws [default: some millions]"),
            Opt::always("seed", "S", seed, GraphRequest::seed),
        ];
        table.extend(accuracy(guarantee, epsilon, confidence));
        table
    }
}

impl CensusRequest {
    /// The copies of every connected pattern of `k` vertices.
    pub fn new(k: usize) -> Self {
        Self {
            k,
            trees: false,
            induced: false,
            per_vertex: false,
            per_edge: false,
            labeled: false,
            guarantee: None,
            epsilon: None,
            confidence: None,
            samples: None,
            seed: 0,
        }
    }

    /// Refuses options that suit no graph. It can come before reading one.
    pub fn check(&self) -> Result<()> {
        let details = [
            (Hint::option("labels"), self.labeled),
            (Hint::switch("per-edge"), self.per_edge),
            (Hint::switch("per-vertex"), self.per_vertex),
            (
                Hint::set("guarantee", "sampled"),
                self.guarantee == Some(Guarantee::Sampled),
            ),
            (Hint::option("samples"), self.samples.is_some()),
        ];
        let mut given = details.into_iter().filter(|it| it.1).map(|it| it.0);
        if (self.labeled || self.per_edge)
            && let Some((first, second)) = given.next().zip(given.next())
        {
            let advice = message![
                "a census with ",
                first,
                " takes no ",
                second,
                "; drop one of them"
            ];
            return Err(Error::usage(advice));
        }
        // A directed graph allows less.
        Ok(self
            .options(GraphRequest::new())
            .check(Direction::Undirected)?)
    }

    pub(crate) fn options(&self, resources: GraphRequest) -> CensusOptions {
        let options = CensusOptions::of(self.k, &self.applied_to(resources)).trees(self.trees);
        self.samples.map_or(options, |most| options.samples(most))
    }
}

/// Which copies to find. The default asks for any one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FindRequest {
    /// How many copies to find: the best, or any if no weight is asked for.
    pub top: Option<NonZeroUsize>,
    /// Unless empty, the vertices that a path may start at.
    pub from: Vec<u32>,
    /// Unless empty, the vertices that a path may end at.
    pub to: Vec<u32>,
    /// The greatest share of their vertices that two of the copies may have in common. Each copy is
    /// then a best one among all that keep so far from those before it.
    pub diverse: Option<f64>,
    /// How to be sure that no copy is missed. By default, exact search and color coding take turns.
    pub guarantee: Option<Guarantee>,
    /// The seed of a universal family.
    pub seed: u64,
}

impl Request for FindRequest {
    fn blank() -> Self {
        Self::default()
    }

    #[rustfmt::skip]
    fn table(&mut self) -> Vec<Opt<'_>> {
        // Each front end names vertices in its own way.
        let Self { top, diverse, guarantee, seed, from: _, to: _ } = self;
        let guarantees = named([
            (Guarantee::Exact, "Exact search alone"),
            (Guarantee::Proven, "Color coding over a proven perfect family"),
            (Guarantee::Universal, "Color coding over a seeded family, with a stated chance of a miss"),
        ]);
        let auto = "Exact search and color coding take turns";
        let share = |text: &str| {
            let share = text.parse().ok().filter(|it| (0.0..=1.0).contains(it));
            share.ok_or("expected a fraction from 0 to 1, such as 0.7".into())
        };
        vec![
            Opt::value("top", "N", top, above_zero, own).help("List the best N copies [default: 1]"),
            Opt::value("diverse", "F", diverse, share, own)
                .help("No two of the copies share more than the fraction F of their vertices"),
            Opt::word("guarantee", guarantee, auto, guarantees, GraphRequest::guarantee)
                .help("How to be sure that nothing is missed"),
            Opt::always("seed", "S", seed, GraphRequest::seed),
        ]
    }
}

#[rustfmt::skip]
fn accuracy<'a>(
    guarantee: &'a mut Option<Guarantee>,
    epsilon: &'a mut Option<f64>,
    confidence: &'a mut Option<f64>,
) -> Vec<Opt<'a>> {
    let guarantees = named([
        (Guarantee::Exact, "No error"),
        (Guarantee::Proven, "An interval that holds for certain"),
        (Guarantee::Universal, "An interval that holds for every graph at once, except with a tiny chance"),
        (Guarantee::Sampled, "A confidence interval"),
    ]);
    let width = |text: &str| real(text, |it| it <= 1.0, "above 0 and at most 1");
    let chance = |text: &str| real(text, |it| it < 1.0, "between 0 and 1, such as 0.99");
    vec![
        Opt::word("guarantee", guarantee, "The strongest guarantee that is quick", guarantees, GraphRequest::guarantee)
            .help("How the answer is known"),
        Opt::value("epsilon", "E", epsilon, width, GraphRequest::epsilon)
            .help("The widest interval, as (high - low) / (high + low) [default: 0.25, or 0.05 if sampled]"),
        Opt::value("confidence", "C", confidence, chance, GraphRequest::confidence)
            .help("The chance that the interval holds [default: 0.99 if sampled, 1 - 1e-9 if universal]"),
    ]
}

pub(crate) fn named<const N: usize>(
    guarantees: [(Guarantee, &'static str); N],
) -> Vec<(Guarantee, &'static str, &'static str)> {
    (guarantees.map(|(it, help)| (it, it.as_str(), help))).into()
}

/// The meaning of an option that only its own question knows of.
pub(crate) fn own<T>(request: GraphRequest, _: T) -> GraphRequest {
    request
}
