//! One search over capacities: it values them by ASP, keeps the best, and says when to stop.

use dsap_search::{Control, Random};

use super::asp::Asp;
use super::{Sizing, uniform};
use crate::project::data::highest;
use crate::project::{Costs, Generator, Project, Robust, Schedule, Time};

/// Capacities without slack, and the schedules that they were valued by.
#[derive(Clone, Debug)]
pub struct Solution {
    /// By resource.
    pub capacities: Vec<i64>,
    /// One for each scenario, or just one if there are none.
    pub schedules: Vec<Schedule>,
    /// The objective.
    pub value: f64,
}

impl Solution {
    /// Of two with the same value the smaller wins, which carries a descent across the flat
    /// parts of stepwise costs.
    pub(super) fn beats(&self, other: &Self) -> bool {
        let rank = |solution: &Self| (solution.value, solution.capacities.iter().sum::<i64>());
        rank(self) < rank(other)
    }

    /// A stand-in for tests of the parts that look at no schedule.
    #[cfg(test)]
    pub(super) fn unscheduled(capacities: &[i64], value: f64) -> Self {
        Self { capacities: capacities.to_vec(), schedules: Vec::new(), value }
    }
}

/// What the capacities are chosen for.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Cost {
        project: &'a Project,
        costs: &'a Costs,
        deadline: Time,
    },
    /// For regret, `ideal_capacities` has those of each scenario's ideal.
    Robust {
        robust: &'a Robust<'a>,
        ideal_capacities: &'a [Vec<i64>],
    },
}

/// A limit is met. It travels up through `?`, so that no procedure need look for the end.
pub(super) struct Stop;

/// The part of a run that a search is given.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub iterations: Option<u64>,
    pub evaluations: Option<u64>,
    /// On the control's clock.
    pub until: f64,
    /// Whether its objective is the run's, so that it reports to the control and heeds its bound.
    pub reports: bool,
}

pub(super) struct Search<'a> {
    pub goal: Goal<'a>,
    pub deadline: Time,
    /// Below these capacities an activity cannot run.
    pub least: Vec<i64>,
    /// With these, all can run at once.
    pub most: Vec<i64>,
    pub random: Random,
    /// By scenario.
    pub asps: Vec<Asp<'a>>,
    pub best: Solution,
    generators: Vec<Generator<'a>>,
    passes: u64,
    budget: Budget,
    iterations: u64,
    evaluations: u64,
    control: &'a Control,
}

impl<'a> Search<'a> {
    pub fn new(
        goal: Goal<'a>,
        sizing: &Sizing,
        budget: Budget,
        random: Random,
        control: &'a Control,
    ) -> Self {
        let (projects, deadline) = match goal {
            Goal::Cost { project, deadline, .. } => (vec![project], deadline),
            Goal::Robust { robust, .. } => {
                (robust.scenarios.iter().map(|s| &s.project).collect(), robust.deadline)
            }
        };
        let mut search = Self {
            goal,
            deadline,
            least: highest(projects.iter().map(|project| project.greatest_needs())),
            most: highest(projects.iter().map(|project| project.total_needs())),
            random,
            asps: projects.iter().map(|p| Asp::new(p, sizing.sampling, control)).collect(),
            best: Solution { capacities: Vec::new(), schedules: Vec::new(), value: f64::INFINITY },
            generators: projects.iter().map(|project| Generator::new(project)).collect(),
            passes: sizing.passes,
            budget,
            iterations: 0,
            evaluations: 0,
            control,
        };
        // Starting everything early gives an answer even if the run ends at once.
        search.best = search.without_slack(projects.iter().map(|p| p.earliest()).collect());
        search.report();
        search
    }

    /// ASP for each scenario, then slack removal. No capacity may be below [`Self::least`].
    pub fn evaluate(&mut self, capacities: &[i64]) -> Result<Solution, Stop> {
        let proved = self.budget.reports
            && matches!(self.goal, Goal::Cost { costs, .. }
                if self.control.is_optimal(costs.total(&self.best.capacities)));
        let spent = Some(self.iterations) == self.budget.iterations
            || Some(self.evaluations) == self.budget.evaluations;
        if proved || spent {
            return Err(Stop);
        }
        self.evaluations += 1;
        let schedules = (0..self.asps.len()).map(|scenario| self.schedule(scenario, capacities));
        let schedules = schedules.collect::<Result<_, _>>()?;
        let solution = self.without_slack(schedules);
        if solution.beats(&self.best) {
            self.best = solution.clone();
            self.report();
        }
        Ok(solution)
    }

    pub fn end_iteration(&mut self) {
        self.iterations += 1;
        if self.budget.reports {
            self.control.advance(1, self.budget.iterations);
        }
    }

    /// Capacities drawn evenly from `least` to [`Self::most`].
    pub fn draw_from(&mut self, least: &[i64]) -> Vec<i64> {
        least.iter().zip(&self.most).map(|(&l, &u)| uniform(l, u, &mut self.random)).collect()
    }

    /// Whether every scenario meets the deadline.
    pub fn is_on_time(&self, solution: &Solution) -> bool {
        solution.schedules.iter().all(|schedule| schedule.makespan <= self.deadline)
    }

    /// Whether it is a solution at all. Under scenarios, being late only costs more.
    pub fn is_feasible(&self, solution: &Solution) -> bool {
        matches!(self.goal, Goal::Robust { .. }) || self.is_on_time(solution)
    }

    /// The best of ASP's passes, which end as soon as more could not change the value.
    fn schedule(&mut self, scenario: usize, capacities: &[i64]) -> Result<Schedule, Stop> {
        let (asp, generator) = (&self.asps[scenario], &mut self.generators[scenario]);
        let bound = asp.lower_bound(capacities);
        let hopeless = bound > self.deadline && matches!(self.goal, Goal::Cost { .. });
        let mut pass = |index| {
            if self.control.elapsed() >= self.budget.until {
                return Err(Stop);
            }
            asp.pass(index, capacities, generator, &mut self.random).ok_or(Stop)
        };
        let mut best = pass(0)?;
        for index in 1..self.passes {
            if hopeless || best.makespan <= self.deadline.max(bound) {
                break;
            }
            best = std::cmp::min_by_key(best, pass(index)?, |schedule| schedule.makespan);
        }
        Ok(best)
    }

    /// PEF: the capacities are what the schedules use.
    fn without_slack(&self, schedules: Vec<Schedule>) -> Solution {
        let scenarios = self.asps.iter().zip(&schedules);
        let capacities = highest(scenarios.map(|(asp, s)| asp.project.peaks(&s.starts)));
        let makespans: Vec<_> = schedules.iter().map(|schedule| schedule.makespan).collect();
        let value = match self.goal {
            Goal::Robust { robust, .. } => robust.value(&capacities, &makespans),
            Goal::Cost { costs, .. } if makespans[0] <= self.deadline => {
                costs.total(&capacities) as f64
            }
            // The "high cost" of section 1.3.1: well above that of any feasible solution.
            Goal::Cost { costs, .. } => 2.0 * costs.total(&self.most) as f64 + 1.0,
        };
        Solution { capacities, schedules, value }
    }

    fn report(&self) {
        if self.budget.reports {
            self.control.record(match self.goal {
                Goal::Cost { costs, .. } => costs.total(&self.best.capacities),
                Goal::Robust { robust, .. } => robust.score(self.best.value),
            });
        }
    }
}
