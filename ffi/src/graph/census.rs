//! Counting every pattern of one size. Each call plans the same job again, and allocates its tables.

use core::ffi::c_char;

use ::evenhue_graph::{
    Census, CensusJob, CensusOptions, GraphRequest, Orbit, Pattern, PatternCount,
};

use super::count_options::with_accuracy;
use super::evenhue_graph;
use super::extension::{self, evenhue_extension};
use super::number::evenhue_count_interval;
use crate::arguments::{array_mut, flag, narrow, prefix, required};
use crate::call::call;
use crate::family::*;
use crate::refusal::Result;
use crate::seal::{opened, seal};
use crate::status::{EVENHUE_ERROR_TOO_LARGE, evenhue_status};

/// What a caller wants of a census, which needs the features `std` and `planner`. Start with
/// `evenhue_census_options_init`, which makes every field but k 0, its default.
#[repr(C)]
pub struct evenhue_census_options {
    /// Not the caller's to change.
    seal: u64,
    /// The vertices of each pattern: up to 6, up to 8 if sampled or induced, and up to 12 for trees.
    /// In a directed graph: up to 4, 5 if sampled, 6 if induced, and 12 for trees.
    pub k: u32,
    /// Default: AUTO, which is exact if that is quick, and else sampled.
    pub guarantee: evenhue_guarantee,
    /// The most that (high - low) / (high + low) should be. Default: 0.25, or 0.05 if sampled.
    pub epsilon: f64,
    /// The chance that all intervals hold. Default: 0.99 if sampled, and 1 - 1e-9 if universal.
    pub confidence: f64,
    /// Samples, and stops after this many draws. Default: some millions, if it samples.
    pub samples: u64,
    /// The seed of every random choice.
    pub seed: u64,
    /// The most bytes for the tables. Default: no limit.
    pub memory_limit: u64,
    /// The most threads to use. Default: only the caller's.
    pub threads: u32,
    /// A flag: counts only the trees.
    pub trees: u32,
    /// A flag: counts only the copies whose vertices have no further edge among them.
    pub induced: u32,
    /// A flag: also counts each vertex's orbits, exactly.
    pub per_vertex: u32,
    /// Set by `evenhue_census_options_extend`.
    reserved: [u64; 8],
}

/// What a census will take, or what it took.
#[repr(C)]
pub struct evenhue_census_info {
    /// The number of patterns; after a census, of the rows written. An induced census beyond k = 6,
    /// or 4 if directed, has rows only for the patterns that occur, unless it could have been sampled.
    pub patterns: u64,
    /// The number of orbits of each vertex; 0 without `per_vertex`.
    pub orbits: u64,
    /// The draws that were made; 0 in a forecast.
    pub samples: u64,
    /// The cost model's time on one thread of a current x86-64 core.
    pub seconds: f64,
    /// The chance, over the seed, that all intervals hold; 1 if they are exact or proven, and 0 in
    /// a forecast.
    pub confidence: f64,
    /// The weakest guarantee among the patterns.
    pub guarantee: evenhue_guarantee,
    reserved: [u32; 9],
}

/// A pattern of a census.
#[repr(C)]
pub struct evenhue_motif {
    /// Its common name and a NUL, or just the NUL.
    pub name: [c_char; 44],
    /// Its vertices.
    pub k: u32,
    /// Bit v of item u says that an arc leads from u to v. An undirected edge has both its arcs.
    pub successors: [u16; 16],
}

/// The copies of one pattern.
#[repr(C)]
pub struct evenhue_census_row {
    /// The pattern.
    pub motif: evenhue_motif,
    /// The number of copies.
    pub copies: evenhue_count_interval,
    /// In what sense the interval holds.
    pub guarantee: evenhue_guarantee,
    /// A flag: the interval is as narrow as was asked. It holds either way.
    pub narrow: u32,
    reserved: [u64; 3],
}

/// A place in a pattern, up to the pattern's symmetries.
#[repr(C)]
pub struct evenhue_orbit {
    /// The pattern.
    pub motif: evenhue_motif,
    /// One of its vertices in that place.
    pub vertex: u32,
    reserved: [u32; 3],
}

const TAG: [u8; 8] = *b"ehcensus";

impl evenhue_census_options {
    pub(super) unsafe fn job(&self, graph: Option<&evenhue_graph>) -> Result<CensusJob<'static>> {
        extension::check(self.seal, TAG, &self.reserved)?;
        let request = with_accuracy(
            GraphRequest::new(),
            self.guarantee,
            self.epsilon,
            self.confidence,
        )?;
        let mut options = (CensusOptions::of(narrow(self.k)?, &request).seed(self.seed))
            .threads(narrow(self.threads)?)
            .trees(flag(self.trees)?)
            .induced(flag(self.induced)?)
            .per_vertex(flag(self.per_vertex)?);
        if self.samples != 0 {
            options = options.samples(self.samples);
        }
        if self.memory_limit != 0 {
            options = options.memory_limit(self.memory_limit.try_into().unwrap_or(usize::MAX));
        }
        // SAFETY: the options are checked, and the caller vouches for their extension.
        let graph = unsafe { extension::extended(graph, &self.reserved) }?;
        Ok(CensusJob::plan(graph, &options)?)
    }
}

impl evenhue_census_info {
    /// What a job took, if it has its census.
    pub(super) fn new(job: &CensusJob<'_>, census: Option<&Census>) -> Self {
        Self {
            patterns: census.map_or(job.patterns(), |it| it.patterns.len()) as u64,
            orbits: job.orbits() as u64,
            samples: census.map_or(0, |it| it.samples),
            seconds: job.seconds(),
            confidence: census.map_or(0.0, |it| it.confidence.unwrap_or(1.0)),
            guarantee: guarantee_code(census.map_or(job.guarantee(), |it| it.guarantee)),
            reserved: [0; 9],
        }
    }
}

impl evenhue_motif {
    fn new(pattern: &Pattern, name: Option<&str>) -> Self {
        let mut motif = Self {
            name: [0; 44],
            k: pattern.vertex_count() as u32,
            successors: [0; 16],
        };
        let letters = motif.name[..43]
            .iter_mut()
            .zip(name.unwrap_or_default().bytes());
        letters.for_each(|(slot, letter)| *slot = letter as c_char);
        for (from, to) in pattern.edges() {
            motif.successors[from as usize] |= 1 << to;
            if pattern.direction() == ::evenhue_graph::Direction::Undirected {
                motif.successors[to as usize] |= 1 << from;
            }
        }
        motif
    }
}

impl From<&PatternCount> for evenhue_census_row {
    fn from(row: &PatternCount) -> Self {
        Self {
            motif: evenhue_motif::new(&row.pattern, row.name.as_deref()),
            copies: evenhue_count_interval::new([row.low, row.estimate, row.high]),
            guarantee: guarantee_code(row.guarantee),
            narrow: row.is_narrow.into(),
            reserved: [0; 3],
        }
    }
}

impl From<&Orbit> for evenhue_orbit {
    fn from(orbit: &Orbit) -> Self {
        Self {
            motif: evenhue_motif::new(&orbit.pattern, orbit.name.as_deref()),
            vertex: orbit.vertex,
            reserved: [0; 3],
        }
    }
}

/// Sets up the options of a census of the patterns of k vertices, with their defaults.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_census_options_init(
    options: Option<&mut evenhue_census_options>,
    k: u32,
) -> evenhue_status {
    call(|| {
        *required(options)? = evenhue_census_options {
            seal: seal(TAG),
            k,
            // SAFETY: the fields are numbers.
            ..unsafe { core::mem::zeroed() }
        };
        Ok(())
    })
}

/// Says how many patterns and orbits a census has, and what it will take.
///
/// Errors: PATTERN, RANGE, TOLERANCE, PROBABILITY, MEMORY_LIMIT, TOO_LARGE, UNSUPPORTED.
/// Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_census_forecast(
    graph: Option<&evenhue_graph>,
    options: Option<&evenhue_census_options>,
    info: Option<&mut evenhue_census_info>,
) -> evenhue_status {
    call(|| {
        let (options, info) = (required(options)?, required(info)?);
        // SAFETY: the crate's contract.
        *info = evenhue_census_info::new(&unsafe { options.job(graph) }?, None);
        Ok(())
    })
}

/// Counts every connected pattern of k vertices, or every tree, and writes a row for each. `length`
/// is at least the number of patterns. It ignores labels and weights.
///
/// Errors: those of `evenhue_census_forecast`; SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_census(
    graph: Option<&evenhue_graph>,
    options: Option<&evenhue_census_options>,
    rows: *mut evenhue_census_row,
    length: usize,
    info: Option<&mut evenhue_census_info>,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        let (info, job, rows) = unsafe {
            (
                required(info)?,
                required(options)?.job(graph)?,
                array_mut(rows, length)?,
            )
        };
        prefix(rows, job.patterns() as u64)?;
        let census = job.count()?;
        write_rows(&census, rows)?;
        *info = evenhue_census_info::new(&job, Some(&census));
        Ok(())
    })
}

/// Counts each vertex's orbits in the patterns of 2 to k vertices. It needs the option `per_vertex`.
/// Undirected orbits are numbered as ORCA numbers them: 15 for k = 4, and 73 for k = 5.
///
/// Item v * orbits + o of `counts` gets the lower 64 bits for vertex v and orbit o, and that of
/// `upper` the rest. `upper` may be empty if no count needs it. `legend` gets what each orbit is,
/// and may be empty too.
///
/// Errors: those of `evenhue_census_forecast`; SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_census_orbits(
    graph: Option<&evenhue_graph>,
    options: Option<&evenhue_census_options>,
    counts: *mut u64,
    length: usize,
    upper: *mut u64,
    upper_length: usize,
    legend: *mut evenhue_orbit,
    legend_length: usize,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        let (job, out) = unsafe {
            (
                required(options)?.job(graph)?,
                OrbitArrays(
                    array_mut(counts, length)?,
                    array_mut(upper, upper_length)?,
                    array_mut(legend, legend_length)?,
                ),
            )
        };
        out.cut(opened(graph)?.vertex_count(), job.orbits())?
            .write(&job.count()?)
    })
}

pub(super) fn write_rows(census: &Census, rows: &mut [evenhue_census_row]) -> Result {
    let rows = prefix(rows, census.patterns.len() as u64)?;
    (rows.iter_mut().zip(&census.patterns)).for_each(|(slot, row)| *slot = row.into());
    Ok(())
}

const NO_ORBITS: ::evenhue_graph::Error =
    ::evenhue_graph::Error::Unsupported("set the option per_vertex, and forecast with it");

/// The lower words of the counts, the upper words, and the legend.
pub(super) struct OrbitArrays<'a>(
    pub(super) &'a mut [u64],
    pub(super) &'a mut [u64],
    pub(super) &'a mut [evenhue_orbit],
);

impl OrbitArrays<'_> {
    /// Checks the lengths, before any work.
    pub(super) fn cut(self, vertices: usize, orbits: usize) -> Result<Self> {
        let (Self(counts, upper, legend), items) = (self, vertices as u64 * orbits as u64);
        if orbits == 0 {
            return Err(NO_ORBITS.into());
        }
        let (has_upper, has_legend) = (!upper.is_empty(), !legend.is_empty());
        Ok(Self(
            prefix(counts, items)?,
            prefix(upper, items * u64::from(has_upper))?,
            prefix(legend, orbits as u64 * u64::from(has_legend))?,
        ))
    }

    pub(super) fn write(self, census: &Census) -> Result {
        let (Self(counts, upper, legend), orbits) =
            (self, census.orbits.as_ref().ok_or(NO_ORBITS)?);
        let all = || (0..orbits.vertex_count() as u32).flat_map(|vertex| orbits.counts(vertex));
        if upper.is_empty() && all().any(|&count| count > u64::MAX.into()) {
            return Err(EVENHUE_ERROR_TOO_LARGE.into());
        }
        (counts.iter_mut().zip(all())).for_each(|(slot, &count)| *slot = count as u64);
        (upper.iter_mut().zip(all())).for_each(|(slot, &count)| *slot = (count >> 64) as u64);
        (legend.iter_mut().zip(orbits.orbits())).for_each(|(slot, orbit)| *slot = orbit.into());
        Ok(())
    }
}

/// Gives the options of a census an extension, or none if it is null. It must last as long as they are used.
///
/// Errors: only the common ones. One thread at a time for each struct.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_census_options_extend(
    options: Option<&mut evenhue_census_options>,
    extension: *const evenhue_extension,
) -> evenhue_status {
    call(|| {
        let options = required(options)?;
        extension::attach(&mut options.seal, TAG, &mut options.reserved, extension)
    })
}
