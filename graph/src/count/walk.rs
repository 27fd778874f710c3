//! A job's members as the colorings of a family.

use evenhue::{Family, Guarantee};

use super::room::Room;
use super::sampling::Sampler;
use super::summary::Bound;
use super::threads::Shares;
use super::worker::{Results, VertexSum, Worker};
use super::{Count, Subject, Tally};
use crate::Error;
use crate::engines::dispatch::{Engine, Rounding, Setup};
use crate::model::workspace::{Workspace, total_words, words};

/// Making a coloring and recording its result.
const NANOSECONDS_PER_MEMBER: f64 = 60.0;
const NANOSECONDS_PER_COLOR: f64 = 0.5;

pub(super) struct Walk<'a> {
    pub(super) family: Family<'a>,
    pub(super) guarantee: Guarantee,
    pub(super) bound: Bound,
    pub(super) members: u64,
    /// The chance that a universal family fails.
    pub(super) failure: f64,
    pub(super) setup: Setup,
    pub(super) rounding: Rounding,
    nanoseconds_per_member: f64,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        subject: &Subject<'_>,
        family: Family<'a>,
        setup: Setup,
        engine: &Engine<'_>,
    ) -> Result<Self, Error> {
        let guarantee = family.guarantee();
        let (bound, members) = if guarantee == Guarantee::Sampled {
            let sampler = Sampler::new(subject, setup.colors)?;
            (Bound::Sampled(sampler), sampler.forecast())
        } else {
            let hits = family.hits()?;
            hits.interval(0)?;
            (Bound::Hits(hits), family.size()?)
        };
        Ok(Self {
            family,
            guarantee,
            bound,
            members,
            failure: if guarantee == Guarantee::Universal {
                family.failure_probability()
            } else {
                0.0
            },
            setup,
            rounding: engine.rounding(),
            nanoseconds_per_member: nanoseconds_per_member(subject, engine),
        })
    }

    /// Checks a caller's family. There is no walk if the graph is too small to hold a copy.
    pub(super) fn with_family(
        subject: &Subject<'_>,
        family: Family<'a>,
    ) -> Result<Option<Self>, Error> {
        let colors = check_shape(subject, &family)?;
        if subject.options.colorings.is_some() && family.guarantee() != Guarantee::Sampled {
            return Err(Error::Unsupported(
                "hits hold only for a whole family; drop the number of colorings or use a random family",
            ));
        } else if subject.has_too_few_vertices() {
            return Ok(None);
        }
        let epsilon = match family.guarantee() {
            Guarantee::Sampled => subject.options.epsilon_for(Guarantee::Sampled),
            _ => family.hits()?.epsilon(),
        };
        let setup = Setup::new(colors, epsilon, &subject.options);
        let mut walk = Self::new(subject, family, setup, &Engine::new(subject, setup)?)?;
        if walk.wants_asymptotic(subject) {
            walk.allow_asymptotic(subject);
        }
        Ok(Some(walk))
    }

    /// The walk that `summary` describes. Its hits may be looser than the family's are now.
    #[cfg(feature = "planner")]
    pub(super) fn resumed(
        subject: &Subject<'_>,
        family: Family<'a>,
        summary: &super::JobSummary,
    ) -> Result<Self, Error> {
        let epsilon = subject.options.epsilon_for(family.guarantee());
        let setup = Setup::new(check_shape(subject, &family)?, epsilon, &subject.options);
        let mut walk = Self::new(subject, family, setup, &Engine::new(subject, setup)?)?;
        match (walk.bound, summary.bound) {
            (Bound::Hits(now), Bound::Hits(then))
                if then.low <= now.low && now.high <= then.high =>
            {
                walk.bound = summary.bound;
            }
            (Bound::Sampled(now), Bound::Sampled(then)) if now != then => {
                walk.allow_asymptotic(subject);
            }
            _ => {}
        }
        Ok(walk)
    }

    pub(super) fn nanoseconds(&self) -> f64 {
        self.members as f64 * self.nanoseconds_per_member
    }

    /// Whether the finite-sample interval may be out of reach, and another is allowed. One unseen
    /// copy can change what is lightest, so weights rule the other out.
    pub(super) fn wants_asymptotic(&self, subject: &Subject<'_>) -> bool {
        const AFFORDABLE_NANOSECONDS: f64 = 3e9;
        let options = &subject.options;
        let is_allowed = !options.finite_sample && options.extreme.is_none();
        is_allowed && (options.colorings.is_some() || self.nanoseconds() > AFFORDABLE_NANOSECONDS)
    }

    pub(super) fn allow_asymptotic(&mut self, subject: &Subject<'_>) {
        if let Bound::Sampled(sampler) = &mut self.bound {
            sampler.allow_asymptotic(&subject.graph(), &subject.pattern, self.setup.colors);
            self.members = sampler.forecast();
        }
    }

    /// Settles on the fastest way to stay within the memory limit that leaves the answer as it is.
    pub(super) fn fit(&mut self, subject: &Subject<'_>) -> Result<Room, Error> {
        let options = &subject.options;
        let narrow = match self.room(subject, self.setup) {
            Ok(room) => room,
            Err(refusal) => return self.fit_low_memory(subject, refusal),
        };
        let spare_words = options.limit_words() / narrow.threads;
        let wide = Setup {
            spare_words,
            ..self.setup
        };
        match self.room(subject, wide) {
            Ok(room) if room.threads == narrow.threads => {
                self.setup = wide;
                Ok(room)
            }
            _ => Ok(narrow),
        }
    }

    /// The low-memory route is exact, so it can stand in only for an engine that is exact too.
    fn fit_low_memory(&mut self, subject: &Subject<'_>, refusal: Error) -> Result<Room, Error> {
        let setup = Setup {
            low_memory: true,
            ..self.setup
        };
        let engine = Engine::new(subject, setup).ok();
        let engine = engine
            .filter(|_| self.rounding.relative == 0.0)
            .ok_or(refusal)?;
        self.setup = setup;
        self.nanoseconds_per_member = nanoseconds_per_member(subject, &engine);
        self.room(subject, setup)
    }

    fn room(&self, subject: &Subject<'_>, setup: Setup) -> Result<Room, Error> {
        let (engine, n) = (Engine::new(subject, setup)?, subject.graph().vertex_count());
        let own = total_words([
            words::<VertexSum>(if subject.options.per_vertex { n } else { 0 }),
            words::<u8>(n.saturating_mul(engine.batch())),
            engine.workspace_words(),
        ]);
        // What the engine allocates counts toward the limit, but is no part of the workspace.
        let [shared, allocated] = engine.heap_words();
        let Room { threads, .. } =
            Room::fit(shared, own.saturating_add(allocated), &subject.options)?;
        Ok(Room {
            threads,
            shared: 0,
            own,
            batch: engine.batch(),
        })
    }

    pub(super) fn run(
        &self,
        subject: &Subject<'_>,
        shares: Shares,
        workspace: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let (graph, names) = subject.colored();
        let (engine, n) = (Engine::new(subject, self.setup)?, graph.vertex_count());
        let counted = if sums.is_some() { n } else { 0 };
        let tally = shares.run(workspace, counted, |claim, per_vertex, own| {
            let mut own = Workspace::new(own);
            let mut worker = Worker {
                family: &self.family,
                claim,
                vertices: n,
                colorings: own.take(n * engine.batch())?,
                results: Results {
                    tally: Tally::default(),
                    with_powers: self.guarantee == Guarantee::Sampled,
                    per_vertex,
                },
            };
            engine.serve(&mut worker, own.rest())?;
            Ok(worker.results.tally)
        })?;
        let sums = sums.unwrap_or_default();
        shares.gather(workspace, counted, |v, part: VertexSum| {
            let sum = &mut sums[names.map_or(v, |names| names[v] as usize)];
            sum.checked_add(Count::from_words(part))
                .map(|new| *sum = new)
        })?;
        Ok(tally)
    }
}

/// The colors of a family that suits the graph and the pattern.
fn check_shape(subject: &Subject<'_>, family: &Family<'_>) -> Result<usize, Error> {
    let (shape, vertices) = (family.shape(), subject.graph().vertex_count());
    let (n, k, colors) = (shape.n(), shape.k(), shape.colors() as usize);
    let pattern_vertices = subject.pattern.vertex_count();
    if k as usize != pattern_vertices || (n as usize) < vertices {
        return Err(Error::FamilyShape {
            n,
            k,
            vertices,
            pattern_vertices,
        });
    }
    subject.pattern.check_colors(colors).map(|()| colors)
}

fn nanoseconds_per_member(subject: &Subject<'_>, engine: &Engine<'_>) -> f64 {
    let colors = subject.graph().vertex_count() as f64;
    NANOSECONDS_PER_MEMBER + NANOSECONDS_PER_COLOR * colors + engine.nanoseconds()
}
