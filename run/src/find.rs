//! Finding copies, with long work announced.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use evenhue::Guarantee;
use evenhue_graph::{FindMethod, FindProgress, Found, Query};

use crate::error::{Error, Result};
use crate::forecast;
use crate::observer::Progress;
use crate::runner::Runner;
use crate::subject::Subject;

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
    /// How to be sure that no copy is missed. By default, exact search and color coding take turns.
    pub guarantee: Option<Guarantee>,
    /// The seed of a universal family.
    pub seed: u64,
}

impl Runner<'_> {
    /// Finds copies of the subject's pattern, or shows that there are none.
    pub fn find(&mut self, subject: &Subject, request: &FindRequest) -> Result<Found> {
        if self.settings.checkpoint.is_some() || self.settings.shard.is_some() || self.ranks() > 1 {
            return Err(Error::usage(
                "find runs in one piece; drop --checkpoint, --shard and mpiexec",
            ));
        }
        let mut query = Query::new(subject.only_pattern("find")?)
            .method(method(request.guarantee)?)
            .seed(request.seed)
            .induced(subject.induced)
            .threads(self.threads())
            .memory_limit(self.memory().left_after(subject.graph.bytes()));
        if let Some(extreme) = subject.extreme {
            query = query.extreme(extreme);
        }
        if let Some(through) = subject.through {
            query = query.through(through);
        }
        if !request.from.is_empty() {
            query = query.from(&request.from);
        }
        if !request.to.is_empty() {
            query = query.to(&request.to);
        }
        let top = request.top.map_or(1, NonZeroUsize::get);
        let (mut is_announced, mut stopped) = (false, Ok(()));
        let interrupt = self.interrupt();
        let graph = subject.graph.graph().with_interrupt(&interrupt);
        let found = query.find_observed(&graph, top, |ahead| {
            stopped = self.watch_search(ahead, request.guarantee, &mut is_announced);
            match stopped {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        });
        self.observer.end_progress();
        stopped?;
        Ok(found?)
    }

    fn watch_search(
        &mut self,
        ahead: &FindProgress,
        wanted: Option<Guarantee>,
        is_announced: &mut bool,
    ) -> Result<()> {
        if wanted == Some(Guarantee::Proven) && ahead.guarantee == Guarantee::Universal {
            return Err(Error::failed(
                "no proven family for this pattern is small enough to walk; try --guarantee universal",
            ));
        }
        if let Some(nanoseconds) = ahead.nanoseconds_left.filter(|_| !*is_announced) {
            let work = format!(
                "unless it ends early, examining {} colorings of {} vertices",
                ahead.family_size, ahead.vertices
            );
            let ways_out = [
                "--from, --to, labels or a smaller pattern narrow the search",
                "--guarantee universal takes fewer colorings than proven",
            ];
            // Unless a guarantee is asked for, exact search may still end the work at any moment.
            let insists = self.settings.force || wanted.is_none();
            let seconds = nanoseconds as f64 / 1e9;
            *is_announced = forecast::announce(&work, seconds, &ways_out, insists, self.observer)?;
        }
        self.report(&Progress {
            done: ahead.colorings,
            total: ahead.family_size,
            ..Progress::default()
        })
    }
}

fn method(guarantee: Option<Guarantee>) -> Result<FindMethod> {
    match guarantee {
        None => Ok(FindMethod::Auto),
        Some(Guarantee::Exact) => Ok(FindMethod::Exact),
        Some(Guarantee::Proven) => Ok(FindMethod::ColorCoding),
        Some(Guarantee::Universal) => Ok(FindMethod::Universal),
        Some(other) => Err(Error::usage(format!(
            "a search cannot be {other}; ask for --guarantee exact, proven or universal"
        ))),
    }
}
