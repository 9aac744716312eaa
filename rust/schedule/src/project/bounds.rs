//! Energetic lower bounds: capacity >= the work that must fall in an interval / its length.

use super::{Direction, Goal, Project, Time};

/// The most ends of intervals that are tried, and the work that trying them may take.
const MOST_ENDS: usize = 24;
const WORK: usize = 400_000;

/// No solution has a lower objective.
pub fn lower_bound(project: &Project, goal: Goal) -> i64 {
    let capacities = match goal {
        Goal::Makespan(capacities) => capacities,
        Goal::Cost(costs, deadline) => return costs.total(&least_capacities(project, deadline)),
    };
    let windows = Windows::new(project);
    let (mut bound, mut enough) = (project.earliest().makespan, project.durations.iter().sum());
    while bound < enough {
        let middle = bound.midpoint(enough);
        if windows.least_capacities(middle).iter().zip(capacities).any(|(need, has)| need > has) {
            bound = middle + 1;
        } else {
            enough = middle;
        }
    }
    bound
}

/// With less of any one resource, the deadline is missed.
pub(super) fn least_capacities(project: &Project, deadline: Time) -> Vec<i64> {
    Windows::new(project).least_capacities(deadline)
}

struct Windows<'a> {
    project: &'a Project,
    heads: Vec<Time>,
    tails: Vec<Time>,
}

impl<'a> Windows<'a> {
    fn new(project: &'a Project) -> Self {
        let [heads, tails] = [Direction::Forward, Direction::Backward].map(|d| project.heads(d));
        Self { project, heads, tails }
    }

    fn least_capacities(&self, deadline: Time) -> Vec<i64> {
        let project = self.project;
        let size = 1 + project.activities() * (1 + project.resources);
        let ends = (WORK / size).isqrt().clamp(1, MOST_ENDS);
        let (mut least, tails) = (project.greatest_needs(), spread(&self.tails, ends));
        for from in spread(&self.heads, ends) {
            for to in tails.iter().map(|tail| deadline - tail).filter(|&to| to > from) {
                let mut work = vec![0; project.resources];
                for (i, &duration) in project.durations.iter().enumerate() {
                    let if_early = self.heads[i] + duration - from;
                    let if_late = to - (deadline - self.tails[i] - duration);
                    let inside = duration.min(to - from).min(if_early).min(if_late).max(0);
                    work.iter_mut().zip(&project.needs[i]).for_each(|(w, n)| *w += inside * n);
                }
                for (least, work) in least.iter_mut().zip(work) {
                    *least = (*least).max((work + to - from - 1) / (to - from));
                }
            }
        }
        least
    }
}

/// Up to `count` of the distinct times, from the least on.
fn spread(times: &[Time], count: usize) -> Vec<Time> {
    let mut times = times.to_vec();
    times.sort_unstable();
    times.dedup();
    times.iter().copied().step_by(times.len().div_ceil(count).max(1)).collect()
}
