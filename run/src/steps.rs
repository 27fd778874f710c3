//! Runs jobs in steps, between which progress is reported and saved.
//!
//! The clock decides only where steps end. Totals add exactly, so it never touches an answer.

use std::ops::Range;
use std::time::Instant;

use crate::checkpoint::{self, Checkpoint};
use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::job::{self, Job, Outline, Totals, TotalsOf};
use crate::observer::Progress;
use crate::pace::Pace;
use crate::runner::{Outcome, Runner};
use crate::shard::Shard;
use crate::state::{Part, State};
use crate::stored::Envelope;
use crate::{forecast, ranks};

impl Runner<'_> {
    /// Does this process's share of `jobs`, one after another.
    pub(crate) fn run<J: Job>(
        &mut self,
        identity: Identity,
        outline: J::Outline,
        jobs: &mut [J],
    ) -> Result<Outcome<<J::Outline as Outline>::Answer>> {
        if !self.is_leader() {
            ranks::follow(&self.cluster, &identity, jobs);
            self.is_dismissed = true;
            return Ok(Outcome::Followed);
        }
        let state = self.first_state(identity, jobs)?;
        let is_announced = self.announce(jobs, &state.totals, self.insists())?;
        let checkpoint = self.settings.checkpoint.as_ref();
        let mut steps = Steps {
            checkpoint: checkpoint
                .map(|path| Checkpoint::begin(path, &state))
                .transpose()?,
            runner: self,
            state,
            workspace: Vec::new(),
            is_announced,
        };
        let ended = (0..jobs.len()).try_for_each(|index| steps.finish_job(jobs, index));
        let Steps {
            state, checkpoint, ..
        } = steps;
        if let Some(mut checkpoint) = checkpoint {
            checkpoint.save(&state, self.observer);
        }
        self.observer.end_progress();
        ended?;
        if self.settings.shard.is_none() {
            return outline
                .finish(state.plans, state.totals)
                .map(Outcome::Whole);
        }
        let part = Envelope::seal(Part::<J::Outline>::format(), &Part { state, outline });
        part.map(Outcome::Part).map_err(Error::failed)
    }

    /// The checkpoint's state, whose plans the jobs then follow, or else a fresh one.
    fn first_state<J: Job>(
        &mut self,
        identity: Identity,
        jobs: &mut [J],
    ) -> Result<State<J::Outline>> {
        let mut state = State {
            identity,
            shard: self.shard(),
            plans: jobs.iter().map(J::plan).collect(),
            totals: vec![TotalsOf::<J>::default(); jobs.len()],
        };
        if let Some(path) = self.settings.checkpoint.clone()
            && let Some(saved) = checkpoint::read(&path, &state)?
        {
            state = saved;
            let done = state
                .totals
                .iter()
                .map(Totals::members)
                .fold(0, u64::saturating_add);
            self.notice(format_args!(
                "{}: resuming after {done} members",
                path.display()
            ));
            for (job, plan) in jobs.iter_mut().zip(&mut state.plans) {
                job::follow_plan(job, plan)?;
                *plan = job.plan();
            }
        }
        match jobs.iter().find(|job| job.is_adaptive()) {
            Some(job) if state.shard.count > 1 => Err(Error::usage(format!(
                "this count stops when its interval is narrow, which no shard can see; {}",
                job.advice_for_shards()
            ))),
            _ => Ok(state),
        }
    }

    fn insists(&self) -> bool {
        self.settings.force || self.settings.checkpoint.is_some()
    }

    /// Announces what is left of `jobs` if that is long, and says whether it was.
    fn announce<J: Job>(
        &mut self,
        jobs: &[J],
        done: &[TotalsOf<J>],
        insists: bool,
    ) -> Result<bool> {
        let seconds_left = |(job, done): (&J, &TotalsOf<J>)| {
            let left = forecast_members(job, done, self.shard()).saturating_sub(done.members());
            let share = left as f64 / job.members().max(1) as f64;
            job.seconds().unwrap_or(0.0) * share / self.ranks() as f64
        };
        let times: Vec<_> = jobs.iter().zip(done).map(seconds_left).collect();
        let longest = jobs
            .iter()
            .zip(&times)
            .max_by(|left, right| left.1.total_cmp(right.1));
        let (Some((longest, _)), seconds) = (longest, times.iter().sum()) else {
            return Ok(false);
        };
        let (work, quicker) = longest.describe();
        let nearest = (seconds >= 10.0 * forecast::LONG).then(|| longest.nearest_request());
        let ways_out = [
            quicker,
            "--shard I/N or mpiexec spreads the work over machines",
            "--checkpoint FILE lets it stop and resume",
        ];
        let ways_out: Vec<_> = nearest
            .iter()
            .flatten()
            .map(String::as_str)
            .chain(ways_out)
            .collect();
        forecast::announce(
            &format!("this {work}"),
            seconds,
            &ways_out,
            insists,
            self.observer,
        )
    }
}

/// A run under way on the leading rank.
struct Steps<'a, 'o, O: Outline> {
    runner: &'a mut Runner<'o>,
    state: State<O>,
    checkpoint: Option<Checkpoint>,
    workspace: Vec<u64>,
    is_announced: bool,
}

impl<O: Outline> Steps<'_, '_, O> {
    fn finish_job<J: Job<Outline = O>>(&mut self, jobs: &mut [J], index: usize) -> Result<()> {
        loop {
            self.run_members(&jobs[index], index)?;
            let (abandoned, _) = jobs[index].describe();
            let totals = &mut self.state.totals[index];
            if self.state.shard.count > 1 || !jobs[index].change_course(totals)? {
                return Ok(());
            }
            *totals = O::Totals::default();
            self.state.plans[index] = jobs[index].plan();
            let (work, _) = jobs[index].describe();
            self.runner.notice(format_args!(
                "note: the {abandoned} fell short of its forecast; the {work} takes over"
            ));
            // The old workspace may be the larger, and the new job may allocate beside it.
            self.workspace = Vec::new();
            let insists = self.runner.insists();
            self.is_announced = self.runner.announce(jobs, &self.state.totals, insists)?;
        }
    }

    fn run_members<J: Job<Outline = O>>(&mut self, job: &J, index: usize) -> Result<()> {
        let (runner, shard) = (&mut *self.runner, self.state.shard);
        let is_watched = self.checkpoint.is_some() || runner.observer.wants_progress();
        let batch = job.batch().saturating_mul(runner.ranks() as u64);
        let mut pace = match job.seconds().filter(|_| self.checkpoint.is_none()) {
            Some(seconds) => Pace::by_forecast(batch, job.members(), seconds),
            None => Pace::new(batch),
        };
        if job.seconds().is_none() {
            let (work, _) = job.describe();
            runner.notice(format_args!(
                "note: the time of this {work} cannot be foreseen"
            ));
        }
        while let Some(mut step) = next_range(job, &self.state.totals[index], shard) {
            let totals = &self.state.totals[index];
            runner.report(&Progress {
                job: index,
                done: totals.members(),
                total: forecast_members(job, totals, shard),
                estimate: job.estimate(totals),
            })?;
            // A rare pattern shows how long it will take only once sampling has begun.
            if job.is_adaptive() && !self.is_announced {
                let (job, totals) = (std::slice::from_ref(job), std::slice::from_ref(totals));
                self.is_announced = runner.announce(job, totals, true)?;
            }
            if is_watched {
                step.end = step.end.min(step.start.saturating_add(pace.members));
            }
            let (started, members) = (Instant::now(), step.end - step.start);
            let (cluster, identity) = (&runner.cluster, &self.state.identity);
            let more = ranks::lead(cluster, identity, (index, job), step, &mut self.workspace)?;
            // Totals that fail halfway through an addition must not reach the checkpoint.
            if let Err(error) = self.state.totals[index].add(&more) {
                self.checkpoint = None;
                return Err(error);
            }
            pace.adjust(members, started.elapsed());
            if let Some(checkpoint) = self.checkpoint.as_mut().filter(|it| it.is_due()) {
                checkpoint.save(&self.state, runner.observer);
            }
        }
        Ok(())
    }
}

/// The members of `shard` to run after those of `done`, before asking again.
fn next_range<J: Job>(job: &J, done: &TotalsOf<J>, shard: Shard) -> Option<Range<u64>> {
    if job.is_adaptive() {
        return job.next_range(done);
    }
    let members = shard.of(&(0..job.members()));
    Some(members.start.saturating_add(done.members())..members.end).filter(|left| !left.is_empty())
}

/// The members that `shard` seems to have in all.
fn forecast_members<J: Job>(job: &J, done: &TotalsOf<J>, shard: Shard) -> u64 {
    if job.is_adaptive() {
        return job.forecast(done);
    }
    let members = shard.of(&(0..job.members()));
    members.end - members.start
}
