//! One thread's part of a search: a genetic search that restarts, and perhaps the proof.

use dsap_search::{Control, Random};

use super::Proof;
use super::evolution::Evolution;
use crate::project::proof::{Prover, Step};
use crate::project::{Goal, Project, Solution};

/// The first epoch has this many children x activities.
const FIRST_EPOCH: u64 = 10;

/// Each later epoch has this many children x activities^2. After that a restart gains more.
const LONGEST_EPOCH: u64 = 30;

/// The progress of an epoch at which the best solution of all joins its population.
const INJECTION: f64 = 0.8;

/// One move of the proof takes about as long as this many children, and counts as such.
const PROOF_COST: u64 = 3;

/// The proof's share is min(0.6, (PROVABLE / activities)^2), as large projects are seldom proved.
const PROVABLE: f64 = 40.0;

#[derive(Clone, Copy)]
pub(super) struct Round {
    pub steps: u64,
    /// The time at which it ends, whatever the steps.
    pub until: Option<f64>,
    /// This thread's steps to the end of the run.
    pub left: Option<u64>,
}

pub(super) struct Outcome {
    pub best: Solution,
    pub steps: u64,
    pub proved: bool,
}

/// The time from one restart of the population to the next.
#[derive(Clone, Copy, Default)]
struct Epoch {
    length: u64,
    children: u64,
    /// The seconds and the steps that the run had left when it began.
    seconds: Option<f64>,
    steps: Option<u64>,
    injected: bool,
}

pub(super) struct Worker<'a> {
    project: &'a Project,
    goal: Goal<'a>,
    evolution: Evolution<'a>,
    epoch: Epoch,
    prover: Option<Prover<'a>>,
    /// The share of the rounds that goes to the proof, and how many it is owed.
    share: f64,
    owed: f64,
    /// The seconds that a step may take: max(the last step's, 0.8 x the value before).
    pace: f64,
    steps: u64,
}

impl<'a> Worker<'a> {
    pub fn new(
        project: &'a Project,
        goal: Goal<'a>,
        best: Solution,
        random: Random,
        proof: Option<Proof>,
        control: &'a Control,
    ) -> Self {
        let share = match proof {
            None => 0.0,
            Some(Proof::Insist) => 0.9,
            Some(Proof::Try) => (PROVABLE / project.activities() as f64).powi(2).min(0.6),
        };
        let evolution = Evolution::new(project, goal, best, random, control);
        Self {
            project,
            goal,
            evolution,
            epoch: Epoch::default(),
            prover: None,
            share,
            owed: 0.0,
            pace: 0.0,
            steps: 0,
        }
    }

    pub fn work(&mut self, best: &Solution, round: Round, control: &Control) -> Outcome {
        self.evolution.beat(best);
        self.owed += self.share;
        let proving = self.owed >= 1.0;
        self.owed -= f64::from(proving);
        let (mut steps, mut proved, mut now) = (0, false, control.elapsed());
        while round.until.map_or(steps < round.steps, |until| now < until || steps == 0) {
            let (seconds, objective) = (control.remaining(), self.evolution.best.objective);
            // On a large project, one step too many would overrun the limit.
            let no_time = seconds.is_some_and(|seconds| seconds < self.pace);
            if proved || no_time || control.is_optimal(objective) || control.is_over() {
                break;
            }
            if proving {
                proved = self.steps.is_multiple_of(PROOF_COST) && self.prove();
            } else {
                self.evolve(seconds, round.left.map(|left| left.saturating_sub(steps)), now);
            }
            if self.evolution.best.objective < objective {
                control.record(self.evolution.best.objective);
            }
            let began = std::mem::replace(&mut now, control.elapsed());
            self.pace = (now - began).max(0.8 * self.pace);
            (steps, self.steps) = (steps + 1, self.steps + 1);
        }
        Outcome { best: self.evolution.best.clone(), steps, proved }
    }

    /// Whether the best solution is now known to be optimal.
    fn prove(&mut self) -> bool {
        let best = &self.evolution.best;
        let prover = self.prover.get_or_insert_with(|| Prover::new(self.project, self.goal, best));
        prover.beat(best);
        let step = prover.step();
        if let Step::Better(solution) = &step {
            self.evolution.beat(solution);
        }
        matches!(step, Step::Proved)
    }

    fn evolve(&mut self, seconds: Option<f64>, steps: Option<u64>, now: f64) {
        if self.epoch.children >= self.epoch.length {
            let count = self.project.activities() as u64;
            let longest = count * count * LONGEST_EPOCH;
            let by_time = || {
                seconds
                    .filter(|_| self.steps > 0)
                    .map(|seconds| (seconds / now * self.steps as f64) as u64)
            };
            let possible = steps
                .or_else(by_time)
                .map_or(u64::MAX, |all| (all as f64 * (1.0 - self.share)) as u64);
            let wanted = if self.steps == 0 { FIRST_EPOCH * count } else { longest };
            // An epoch that is to fill the run ends with the run, however wrong the estimate.
            let is_last = possible / 2 < wanted;
            let length = if is_last { u64::MAX } else { wanted };
            self.evolution.restart(if is_last { possible } else { wanted });
            self.epoch = Epoch { length, children: 0, seconds, steps, injected: false };
        }
        let epoch = &mut self.epoch;
        let by_time = seconds.zip(epoch.seconds).map_or(0.0, |(left, all)| 1.0 - left / all);
        let by_steps =
            steps.zip(epoch.steps).map_or(0.0, |(left, all)| 1.0 - left as f64 / all as f64);
        let progress = (epoch.children as f64 / epoch.length as f64).max(by_time).max(by_steps);
        epoch.children += 1;
        if self.steps == 0 || (progress > INJECTION && !epoch.injected) {
            epoch.injected = progress > INJECTION;
            self.evolution.inject_best();
        } else {
            self.evolution.step(progress);
        }
    }
}
