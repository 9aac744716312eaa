//! The exact search: branch and bound that learns from its conflicts (lazy clause generation).
//!
//! The variables are the starts and then the capacities. It looks only for solutions that beat
//! the best one known, so when none is left, that one is optimal.

mod analysis;
mod branching;
mod nogoods;
mod timetable;
mod trail;

use analysis::Analysis;
use branching::Branching;
use nogoods::Nogoods;
use timetable::Timetable;
use trail::{Bound, Cause, Conflict, Trail};

use super::{Direction, Goal, Project, Solution, least_capacities};

/// The conflicts between restarts.
const RESTART: u64 = 100;

/// The outcome of a step of the search.
#[derive(Debug)]
pub enum Step {
    /// The search goes on.
    Open,
    /// It found a better solution, which is now the one to beat.
    Better(Solution),
    /// It has ended: there is no better solution.
    Proved,
}

/// A search that can be paused after any step.
pub struct Prover<'a> {
    project: &'a Project,
    goal: Goal<'a>,
    trail: Trail,
    nogoods: Nogoods,
    analysis: Analysis,
    branching: Branching,
    timetables: Vec<Timetable>,
    /// By resource: whether its timetable has changes to see.
    stale: Vec<bool>,
    /// The number of events that have been propagated.
    seen: usize,
    /// The objective and the variables of the solution to beat.
    ceiling: i64,
    guide: Vec<i64>,
    conflicts: u64,
    proved: bool,
}

impl<'a> Prover<'a> {
    /// Sets out to beat `best`.
    pub fn new(project: &'a Project, goal: Goal<'a>, best: &Solution) -> Self {
        let (horizon, least, most) = match goal {
            Goal::Makespan(given) => (best.objective, given.to_vec(), given.to_vec()),
            Goal::Cost(_, end) => (end, least_capacities(project, end), project.total_needs()),
        };
        let [heads, tails] = [Direction::Forward, Direction::Backward].map(|d| project.heads(d));
        let window = |i: usize| (heads[i], horizon - tails[i] - project.durations[i]);
        let starts = (0..project.activities()).map(window);
        let trail = Trail::new(&starts.chain(least.into_iter().zip(most)).collect::<Vec<_>>());
        let mut prover = Self {
            project,
            goal,
            nogoods: Nogoods::new(&trail),
            analysis: Analysis::new(&trail),
            branching: Branching::new(&trail),
            trail,
            timetables: (0..project.resources).map(|k| Timetable::new(project, k)).collect(),
            stale: vec![true; project.resources],
            seen: 0,
            ceiling: i64::MAX,
            guide: Vec::new(),
            conflicts: 0,
            proved: false,
        };
        prover.beat(best);
        prover
    }

    /// Makes `best` the solution to beat, if it is better than the present one.
    pub fn beat(&mut self, best: &Solution) {
        if best.objective >= self.ceiling {
            return;
        }
        self.undo(0);
        self.ceiling = best.objective;
        self.guide = [&best.schedule.starts[..], &best.capacities].concat();
        self.proved |= match self.goal {
            Goal::Makespan(_) => self.project.durations.iter().enumerate().any(|(i, duration)| {
                self.trail.set(Bound::at_most(i, self.ceiling - 1 - duration), Cause::None).is_err()
            }),
            Goal::Cost(..) => self.keep_to_budget().is_err(),
        };
    }

    /// Makes one decision, or learns from one conflict.
    pub fn step(&mut self) -> Step {
        if self.proved {
            return Step::Proved;
        }
        let activities = self.project.activities();
        if let Err(conflict) = self.propagate() {
            self.proved = self.learn(conflict).is_none();
        } else if self.conflicts >= RESTART {
            self.conflicts = 0;
            self.undo(0);
            self.nogoods.purge(&self.trail);
        } else if let Some(bound) = self.branching.choose(&self.trail, activities, &self.guide) {
            self.trail.decide(bound);
        } else {
            let starts = (0..activities).map(|activity| self.trail.least(activity)).collect();
            let solution = self.goal.solution(self.project, self.project.schedule(starts));
            self.beat(&solution);
            return Step::Better(solution);
        }
        Step::Open
    }

    /// `None` if the conflict ends the search.
    fn learn(&mut self, conflict: Conflict) -> Option<()> {
        let involve = |bound| self.branching.involve(bound, &self.trail);
        let (nogood, level) = self.analysis.learn(conflict, &self.trail, involve)?;
        self.branching.age();
        self.conflicts += 1;
        self.undo(level);
        self.trail.infer(!nogood.bounds[0], nogood.bounds[1..].iter().copied()).ok()?;
        self.nogoods.add(nogood, &self.trail);
        Some(())
    }

    fn undo(&mut self, level: usize) {
        self.trail.undo(level);
        self.seen = self.seen.min(self.trail.events.len());
    }

    /// Propagates to a fixed point, with the cheap propagators first.
    fn propagate(&mut self) -> Result<(), Conflict> {
        let project = self.project;
        loop {
            while let Some(&event) = self.trail.events.get(self.seen) {
                self.seen += 1;
                let variable = event.bound.side / 2;
                if let Some(needs) = project.needs.get(variable) {
                    self.stale.iter_mut().zip(needs).for_each(|(stale, &need)| *stale |= need > 0);
                    self.follow_links(event.bound)?;
                } else if event.bound.side % 2 == 0 {
                    self.keep_to_budget()?;
                } else {
                    self.stale[variable - project.activities()] = true;
                }
                self.nogoods.propagate(event, &mut self.trail)?;
            }
            let Some(resource) = self.stale.iter().position(|&stale| stale) else { return Ok(()) };
            self.stale[resource] = false;
            self.timetables[resource].propagate(&mut self.trail)?;
        }
    }

    fn follow_links(&mut self, Bound { side, value }: Bound) -> Result<(), Conflict> {
        let (project, activity, is_upper) = (self.project, side / 2, side % 2 == 1);
        let links = if is_upper { &project.predecessors } else { &project.successors };
        links[activity].iter().try_for_each(|&other| {
            let lag = project.durations[if is_upper { other } else { activity }];
            let bound = Bound { side: 2 * other + side % 2, value: value + lag };
            self.trail.set(bound, Cause::Link(side, lag))
        })
    }

    /// Limits each capacity to what the others leave of the cost to beat.
    fn keep_to_budget(&mut self) -> Result<(), Conflict> {
        let Goal::Cost(costs, _) = self.goal else { return Ok(()) };
        let (first, resources) = (self.project.activities(), 0..self.project.resources);
        let least: Vec<_> = resources.clone().map(|k| self.trail.least(first + k)).collect();
        let premise = |k: usize| Bound::at_least(first + k, least[k]);
        let spare = self.ceiling - 1 - costs.total(&least);
        if spare < 0 {
            return Err(resources.map(premise).collect());
        }
        for (k, tariff) in costs.0.iter().enumerate() {
            let most = tariff.affordable(spare + tariff.cost(least[k]));
            if most < self.trail.most(first + k) {
                let others = resources.clone().filter(|&other| other != k).map(premise);
                self.trail.infer(Bound::at_most(first + k, most), others)?;
            }
        }
        Ok(())
    }
}
