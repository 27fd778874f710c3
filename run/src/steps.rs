//! Runs jobs on the leading rank, with their progress reported and saved.

use std::ops::Range;

use evenhue_files::hint::Hint;
use evenhue_files::message;
use evenhue_graph::Progress;
use evenhue_graph::running::{self, Pace, run_to_end};

use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::job::{self, Job, Outline, Totals, TotalsOf};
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
            ranks::follow(&self.cluster, (&identity, self.shard()), jobs);
            self.is_dismissed = true;
            return Ok(Outcome::Followed);
        }
        let mut state = self.first_state(identity, jobs)?;
        let is_announced = self.announce(jobs, &state.totals, self.insists())?;
        let done = state
            .totals
            .iter()
            .map(Totals::members)
            .fold(0, u64::saturating_add);
        self.begin_saving(&state, &format!("{done} members"))?;
        let mut steps = Steps {
            runner: self,
            state: &mut state,
            jobs,
            index: 0,
            workspace: Vec::new(),
            is_announced,
        };
        let ended = (0..steps.jobs.len()).try_for_each(|index| steps.finish_job(index, &outline));
        self.save::<State<_>, _>(true, || Ok(&state));
        self.end_work();
        ended?;
        if self.settings.shard.is_none() {
            return outline
                .finish(state.plans, state.totals)
                .map(Outcome::Whole);
        }
        Envelope::seal(Part::<J::Outline>::format(), &Part { state, outline }).map(Outcome::Part)
    }

    /// The plans of so many jobs in the checkpoint, if there is one. They spare planning again.
    pub(crate) fn saved_plans<O: Outline>(
        &self,
        identity: &Identity,
        jobs: usize,
    ) -> Result<Vec<O::Plan>> {
        let like = State::<O> {
            identity: identity.clone(),
            shard: self.shard(),
            plans: Vec::new(),
            totals: vec![Default::default(); jobs],
        };
        let saved = self.is_leader().then(|| self.saved(&like)).transpose()?;
        Ok(saved.flatten().unwrap_or(like).plans)
    }

    /// The checkpoint's state, whose plans the jobs then follow, or else a fresh one.
    fn first_state<J: Job>(&self, identity: Identity, jobs: &mut [J]) -> Result<State<J::Outline>> {
        let mut state = State {
            identity,
            shard: self.shard(),
            plans: jobs.iter().map(J::plan).collect(),
            totals: vec![TotalsOf::<J>::default(); jobs.len()],
        };
        if let Some(saved) = self.saved(&state)? {
            state = saved;
            for (job, plan) in jobs.iter_mut().zip(&mut state.plans) {
                job::follow_plan(job, plan)?;
                *plan = job.plan();
            }
        }
        match jobs.iter().find(|job| job.is_adaptive()) {
            Some(job) if state.shard.count > 1 => Err(Error::usage(message![
                "this count stops when its interval is narrow, which no shard can see; ",
                job.advice_for_shards()
            ])),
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
        let (shard, checkpoint) = (Hint::set("shard", "I/N"), Hint::set("checkpoint", "FILE"));
        let ways_out = [
            nearest.flatten(),
            Some(quicker),
            (!longest.is_adaptive())
                .then(|| message![shard, " or mpiexec spreads the work over machines"]),
            (self.settings.checkpoint.is_none())
                .then(|| message![checkpoint, " lets it stop and resume"]),
        ];
        forecast::announce(
            &format!("this {work}"),
            seconds,
            ways_out.into_iter().flatten(),
            insists,
            self.observer,
        )
    }
}

/// A run under way on the leading rank, at the job with this `index`.
struct Steps<'a, 'o, J: Job> {
    runner: &'a mut Runner<'o>,
    state: &'a mut State<J::Outline>,
    jobs: &'a mut [J],
    index: usize,
    workspace: Vec<u64>,
    is_announced: bool,
}

impl<J: Job> Steps<'_, '_, J> {
    fn finish_job(&mut self, index: usize, outline: &J::Outline) -> Result<()> {
        self.index = index;
        self.note_if_unforeseen();
        run_to_end(self, Some(&mut Self::watch))?;
        if self.runner.settings.shard.is_none() {
            let done = (&self.state.plans[index], &self.state.totals[index]);
            outline.tell_of_job(index, done, self.runner.observer)?;
        }
        Ok(())
    }

    fn watch(&mut self, progress: Progress) -> Result<()> {
        self.runner.report(&progress)?;
        // A rare pattern shows how long it will take only once sampling has begun.
        if self.jobs[self.index].is_adaptive() && !self.is_announced {
            let own = self.index..self.index + 1;
            let (job, totals) = (&self.jobs[own.clone()], &self.state.totals[own]);
            self.is_announced = self.runner.announce(job, totals, true)?;
        }
        Ok(())
    }

    fn note_if_unforeseen(&mut self) {
        let job = &self.jobs[self.index];
        if job.seconds().is_none() {
            let (work, _) = job.describe();
            (self.runner).notice(format_args!(
                "note: the time of this {work} cannot be foreseen"
            ));
        }
    }
}

impl<J: Job> running::Job for Steps<'_, '_, J> {
    type Error = Error;

    fn next_range(&self) -> Option<Range<u64>> {
        let (job, done) = (&self.jobs[self.index], &self.state.totals[self.index]);
        if job.is_adaptive() {
            return job.next_range(done);
        }
        let members = self.state.shard.of(&(0..job.members()));
        Some(members.start.saturating_add(done.members())..members.end).filter(|it| !it.is_empty())
    }

    fn progress(&self) -> Progress {
        let (job, done) = (&self.jobs[self.index], &self.state.totals[self.index]);
        let total = forecast_members(job, done, self.state.shard);
        let mut progress =
            Progress::new(done.members(), total).at_rate(job.members(), job.seconds());
        let (place, size) = job.place().unzip();
        (progress.job, progress.size) = (place.unwrap_or(self.index), size);
        progress.estimate = job.estimate(done);
        progress
    }

    fn pace(&self) -> Pace {
        let (job, runner) = (&self.jobs[self.index], &self.runner);
        let batch = job.batch().saturating_mul(runner.ranks() as u64);
        match job.seconds() {
            _ if runner.checkpoint.is_some() => Pace::new(batch),
            _ if !runner.observer.wants_progress() => Pace::new(u64::MAX),
            Some(seconds) => Pace::by_forecast(batch, job.members(), seconds),
            None => Pace::new(batch),
        }
    }

    fn run(&mut self, members: Range<u64>) -> Result<()> {
        let (job, run) = (
            (self.index, &self.jobs[self.index]),
            (&self.state.identity, self.state.shard),
        );
        let more = ranks::lead(&self.runner.cluster, run, job, members, &mut self.workspace)?;
        // Totals that fail halfway through an addition must not reach the checkpoint.
        (self.state.totals[self.index].add(&more))
            .inspect_err(|_| self.runner.checkpoint = None)?;
        self.runner.save::<State<_>, _>(false, || Ok(&*self.state));
        Ok(())
    }

    fn change_course(&mut self) -> Result<bool> {
        let (job, totals) = (
            &mut self.jobs[self.index],
            &mut self.state.totals[self.index],
        );
        let (abandoned, _) = job.describe();
        if self.state.shard.count > 1 || !job.change_course(totals)? {
            return Ok(false);
        }
        (*totals, self.state.plans[self.index]) = (Default::default(), job.plan());
        let (work, _) = job.describe();
        self.runner.notice(format_args!(
            "note: the {abandoned} fell short of its forecast; the {work} takes over"
        ));
        // The old workspace may be the larger, and the new job may allocate beside it.
        self.workspace = Vec::new();
        let insists = self.runner.insists();
        self.is_announced = self
            .runner
            .announce(self.jobs, &self.state.totals, insists)?;
        self.note_if_unforeseen();
        Ok(true)
    }
}

/// The members that `shard` seems to have in all.
fn forecast_members<J: Job>(job: &J, done: &TotalsOf<J>, shard: Shard) -> u64 {
    if job.is_adaptive() {
        return job.forecast(done);
    }
    let members = shard.of(&(0..job.members()));
    members.end - members.start
}
