//! The default method: a genetic search on every thread, and the exact search beside it.
//!
//! The threads work in rounds and share the best solution between them, so that a run without
//! a time limit does not depend on their speed.

mod capacities;
mod evolution;
mod lists;
mod population;
mod scenarios;
mod worker;

use std::cmp::min_by_key;
use std::sync::{Mutex, PoisonError};

use dsap_search::{Control, Effort, Random, even_share, side_by_side};
pub use scenarios::{RobustSolution, search_scenarios};
use worker::{Round, Worker};

use super::sampling::by_latest_finish;
use super::{Generator, Goal, Project, Solution, Time, least_capacities, lower_bound};

/// The activities that each thread schedules in a round, and in a run that has no limit.
const ROUND_WORK: u64 = 100_000;
const DEFAULT_WORK: u64 = 12_000_000;

/// The length of a round that goes by the clock, in seconds.
const ROUND_TIME: f64 = 0.02;

/// How hard to try for a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// With a share of the effort that suits the project's size.
    Try,
    /// With most of one thread. A run that has no limit ends only with the proof.
    Insist,
}

/// The best solution found. An iteration is one new schedule, or as much work on the proof.
/// The control gets the objective's progress and its lower bound.
pub fn search(
    project: &Project,
    goal: Goal,
    proof: Proof,
    effort: &Effort,
    control: &Control,
) -> Solution {
    watched(project, goal, proof, effort, control, |_| ())
}

/// The search, with `watch` told the iterations of each round.
fn watched(
    project: &Project,
    goal: Goal,
    proof: Proof,
    effort: &Effort,
    control: &Control,
    watch: impl Fn(u64),
) -> Solution {
    let mut best = first_solution(project, goal, control);
    control.record(best.objective);
    control.raise_lower_bound(lower_bound(project, goal));
    let (threads, size) = (effort.threads as u64, size(project));
    let planned = match proof {
        Proof::Try => effort.planned(control, default_budget(project, effort)),
        Proof::Insist => effort.iterations,
    };
    let workers: Vec<_> = (0..threads).map(|_| Mutex::new(None)).collect();
    let (mut done, mut rounds) = (0, 0);
    while !control.is_optimal(best.objective)
        && !control.is_over()
        && planned.is_none_or(|all| done < all)
    {
        // Easy projects end within the first rounds, which are therefore short.
        rounds += 1;
        let length = (f64::from(rounds) / 10.0).min(1.0);
        let full = ((ROUND_WORK / size) as f64 * length).ceil().max(1.0) as u64 * threads;
        let steps = planned.map_or(full, |all| full.min(all - done));
        let until = (planned.is_none() && control.remaining().is_some())
            .then(|| control.elapsed() + ROUND_TIME * length);
        let outcomes = side_by_side(effort.threads, |index| {
            let mut worker = workers[index].lock().unwrap_or_else(PoisonError::into_inner);
            let worker = worker.get_or_insert_with(|| {
                let random = Random::new(effort.seed, index as u64);
                Worker::new(
                    project,
                    goal,
                    best.clone(),
                    random,
                    (index == 0).then_some(proof),
                    control,
                )
            });
            let share = |all: u64| even_share(all, threads, index as u64);
            let left = planned.map(|all| share(all - done));
            worker.work(&best, Round { steps: share(steps), until, left }, control)
        });
        let made = outcomes.iter().map(|outcome| outcome.steps).sum();
        control.advance(made, planned);
        done += made;
        let proved = outcomes.iter().any(|outcome| outcome.proved);
        best = outcomes
            .into_iter()
            .map(|outcome| outcome.best)
            .fold(best, |best, found| if found.objective < best.objective { found } else { best });
        if proved {
            control.raise_lower_bound(best.objective);
        }
        watch(made);
        if made == 0 {
            break;
        }
    }
    best
}

/// The iterations of a run that has no limit.
fn default_budget(project: &Project, effort: &Effort) -> u64 {
    (DEFAULT_WORK / size(project)).max(1) * effort.threads as u64
}

/// Roughly in proportion to the time that one schedule takes.
fn size(project: &Project) -> u64 {
    let count = project.activities() as u64;
    1 + count + count * count / 500
}

/// A schedule by latest finish. Under a deadline, its capacities are found by bisection between
/// the least that could do and those of the earliest schedule.
fn first_solution(project: &Project, goal: Goal, control: &Control) -> Solution {
    let (mut generator, list) = (Generator::new(project), by_latest_finish(project));
    let mut build = |capacities: &[i64], enough: Time| {
        let serial = generator.serial(&list, capacities);
        if serial.makespan <= enough || control.is_over() {
            return serial;
        }
        min_by_key(serial, generator.parallel(&list, capacities), |schedule| schedule.makespan)
    };
    let deadline = match goal {
        Goal::Makespan(given) => return goal.solution(project, build(given, 0)),
        Goal::Cost(_, deadline) => deadline,
    };
    let mut best = goal.solution(project, project.earliest());
    let mut short = least_capacities(project, deadline);
    while !control.is_over() {
        let middle: Vec<_> =
            short.iter().zip(&best.capacities).map(|(a, b)| a.midpoint(*b)).collect();
        if middle.iter().zip(&short).all(|(middle, short)| middle <= short) {
            break;
        }
        let schedule = build(&middle, deadline);
        if schedule.makespan <= deadline {
            best = goal.solution(project, schedule);
            short
                .iter_mut()
                .zip(&best.capacities)
                .for_each(|(short, &has)| *short = has.min(*short));
        } else {
            short = middle;
        }
    }
    best
}
