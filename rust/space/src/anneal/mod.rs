//! The default method: simulated annealing that sets its own temperatures and length.
//!
//! A run is one or more *coolings*. Small problems get many, side by side; a large one gets a
//! single cooling whose horizon the threads share out. In a *sweep*, each activity and leg has
//! its turn.

mod best;
mod cooling;
mod pace;
mod relaxed;
mod scale;
mod table;
mod terms;
mod walk;
mod windows;

use cooling::Cooling;
use dsap_search::{Control, Effort, Random, Team, even_share, multistart};
use scale::Scale;
use table::CostTable;
use windows::Windows;

use crate::construct::stored_anew;
use crate::{Problem, Solution, complete};

/// The most sweeps in one cooling, for each activity. Beyond that, a fresh start gains more.
const LONGEST_COOLING: u64 = 60;

/// No first temperature suits all instances, so a run with room for several coolings takes turns.
const HEATS: [f64; 3] = [1.0, 1.6, 2.56];

/// The sweeps for each thread in a run that has no limit.
const OWN_SWEEPS: u64 = 16_000;

/// The most work for each thread in such a run, in the units of `sweep_work`.
const OWN_WORK: u64 = 120_000_000;

/// The best solution found from `start`, which is completed first. An iteration is a sweep.
/// `None` if there was no time or budget to look.
pub fn anneal(
    problem: &Problem,
    start: &Solution,
    effort: &Effort,
    control: &Control,
) -> Option<(i64, Solution)> {
    let planned = effort.planned(control, own_sweeps(problem, effort.threads));
    if planned == Some(0) || problem.periods == 0 {
        return None;
    }
    let start = complete(problem, start.clone(), &mut Random::new(effort.seed, 0), control)?;
    let windows = &Windows::new(problem, effort.threads);
    let teams = effort.threads / windows.count();
    let longest = LONGEST_COOLING * problem.activities.len().max(1) as u64;
    let coolings = planned.map(|sweeps| sweeps.div_ceil(longest).next_multiple_of(teams as u64));
    let sample = stored_anew(problem, start.solution());
    let (table, scale) = (&CostTable::new(problem), Scale::of(sample.as_ref().unwrap_or(&start)));
    let effort = Effort { seed: effort.seed, threads: teams, iterations: coolings };
    multistart(&effort, control, |index, random| {
        let scale = &scale.heated(HEATS[index as usize / teams % HEATS.len()]);
        let sweeps =
            planned.zip(coolings).map_or(longest, |(all, count)| even_share(all, count, index));
        Team::gather(windows.count(), |team| {
            let cooling = Cooling { problem, table, scale, windows, team, planned, control };
            Some(cooling.run(&start, sweeps, random))
        })
    })
}

/// The sweeps of a run that has no limit.
pub fn own_sweeps(problem: &Problem, threads: usize) -> u64 {
    OWN_SWEEPS.min(OWN_WORK / sweep_work(problem)).max(1) * threads as u64
}

/// Roughly in proportion to the time that a sweep takes.
fn sweep_work(problem: &Problem) -> u64 {
    let stays = problem.activities.len() + problem.legs.len() + 1;
    (stays * (80 + problem.site.workspaces().len()) / 80) as u64
}
