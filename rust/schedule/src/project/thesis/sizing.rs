//! Choosing capacities: for a deadline (chapter 1), or under scenarios (chapter 3).

use dsap_search::{Control, Effort, Random, side_by_side};

use super::diversity::Frequencies;
use super::search::{Budget, Goal, Search, Solution, Stop};
use super::{Sampling, Scatter, Spread};
use crate::project::{Costs, Criterion, Project, Robust, Time};

/// The most of a time limit that goes to the scenarios' ideals.
const SHARE_FOR_IDEALS: f64 = 0.5;

/// Where the capacities that are improved come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Scatter search. An iteration ends when the reference set has converged.
    Scatter,
    /// MSA: multi-start from even draws. An iteration is one start.
    RandomStarts,
    /// MSF: multi-start from the memory of frequencies. An iteration is one start.
    FrequencyStarts,
}

/// A method with all its settings. Each step builds on the last, so it runs on one thread.
#[derive(Clone, Copy, Debug)]
pub struct Sizing {
    /// The method.
    pub strategy: Strategy,
    /// For ASP.
    pub sampling: Sampling,
    /// Z: the most passes of ASP for one set of capacities and one scenario.
    pub passes: u64,
    /// MaxSol: the sets of capacities to value before stopping.
    pub evaluations: Option<u64>,
    /// For diversification.
    pub spread: Spread,
    /// For scatter search, which finds the scenarios' ideals under any strategy.
    pub scatter: Scatter,
    /// Its iterations for each ideal.
    pub ideal_iterations: u64,
}

impl Sizing {
    /// The cheapest capacities found for a deadline, which the critical path must not exceed.
    pub fn least_cost(
        &self,
        project: &Project,
        costs: &Costs,
        deadline: Time,
        effort: &Effort,
        control: &Control,
    ) -> Solution {
        self.run(Goal::Cost { project, costs, deadline }, effort, control)
    }

    /// The best capacities found under scenarios. For regret it first fills in the ideals.
    pub fn most_robust(&self, robust: &mut Robust, effort: &Effort, control: &Control) -> Solution {
        let mut ideal_capacities = Vec::new();
        if let Criterion::Regret { .. } = robust.criterion {
            ideal_capacities = self.ideal_capacities(robust, effort, control);
            let costs = ideal_capacities.iter().map(|capacities| robust.costs.total(capacities));
            let ideals = costs.enumerate().map(|(s, cost)| robust.ideal(s, cost)).collect();
            robust.criterion = Criterion::Regret { ideals };
        }
        self.run(Goal::Robust { robust, ideal_capacities: &ideal_capacities }, effort, control)
    }

    /// δ of section 3.5: each scenario is solved as if it were certain.
    fn ideal_capacities(
        &self,
        robust: &Robust,
        effort: &Effort,
        control: &Control,
    ) -> Vec<Vec<i64>> {
        let count = robust.scenarios.len();
        let threads = effort.threads.min(count);
        let began = control.elapsed();
        let seconds = control.remaining().map_or(f64::INFINITY, |left| SHARE_FOR_IDEALS * left);
        let iterations = if effort.iterations == Some(0) { 0 } else { self.ideal_iterations };
        let solve = |scenario: usize| {
            let share = (scenario / threads + 1) as f64 / count.div_ceil(threads) as f64;
            let budget = Budget {
                iterations: Some(iterations),
                evaluations: self.evaluations,
                until: began + share * seconds,
                reports: false,
            };
            let project = &robust.scenarios[scenario].project;
            let goal =
                Goal::Cost { project, costs: robust.costs, deadline: robust.target(scenario) };
            let random = Random::new(effort.seed, 1 + scenario as u64);
            let mut search = Search::new(goal, self, budget, random, control);
            let _stopped = self.scatter.run(self.spread, &mut search);
            search.best.capacities
        };
        let by_thread: Vec<Vec<_>> =
            side_by_side(threads, |first| (first..count).step_by(threads).map(solve).collect());
        (0..count).map(|s| by_thread[s % threads][s / threads].clone()).collect()
    }

    fn run(&self, goal: Goal, effort: &Effort, control: &Control) -> Solution {
        let budget = Budget {
            iterations: effort.iterations,
            evaluations: self.evaluations,
            until: f64::INFINITY,
            reports: true,
        };
        let mut search = Search::new(goal, self, budget, Random::new(effort.seed, 0), control);
        let _stopped = match self.strategy {
            Strategy::Scatter => self.scatter.run(self.spread, &mut search),
            Strategy::RandomStarts => random_starts(&mut search),
            Strategy::FrequencyStarts => frequency_starts(self.spread, &mut search),
        };
        search.best
    }
}

/// Section 1.4.
fn random_starts(search: &mut Search) -> Result<(), Stop> {
    let least = search.least.clone();
    loop {
        let drawn = search.draw_from(&least);
        search.improve(&drawn)?;
        search.end_iteration();
    }
}

/// Figure 1.9.
fn frequency_starts(spread: Spread, search: &mut Search) -> Result<(), Stop> {
    let mut frequencies = Frequencies::new(spread, search)?;
    loop {
        frequencies.diverse(search)?;
        search.end_iteration();
    }
}
