//! The improvement heuristic of each objective. All move the capacities, a few units at a time.

use std::cmp::Reverse;

use super::search::{Goal, Search, Solution, Stop};
use crate::project::Criterion;

/// How many of the most delayed activities phase 1 tries to make room for.
const ATTEMPTS: usize = 2;

impl Search<'_> {
    /// Values the capacities and improves them. The result may be infeasible.
    pub fn improve(&mut self, capacities: &[i64]) -> Result<Solution, Stop> {
        let start = self.evaluate(capacities)?;
        let Goal::Robust { robust, ideal_capacities } = self.goal else {
            let solution = self.make_feasible(start)?;
            return if self.is_on_time(&solution) { self.trim(solution) } else { Ok(solution) };
        };
        match &robust.criterion {
            // Figure 3.2: towards the ideal of the scenario with the greatest regret.
            Criterion::Regret { ideals } => self.descend(start, |current, k| {
                let cost = robust.costs.total(&current.capacities);
                let regret =
                    |s: usize| robust.penalised(cost, current.schedules[s].makespan) - ideals[s];
                let worst = (0..ideals.len()).min_by_key(|&s| Reverse(regret(s))).unwrap_or(0);
                [if current.capacities[k] < ideal_capacities[worst][k] { 1 } else { -1 }]
            }),
            // Figure 3.3: more is tried only if some scenario is late.
            Criterion::MeanVariance { .. } => self.descend(start, |current, _| {
                let late = current.schedules.iter().any(|s| s.makespan > robust.deadline);
                [-1, if late { 1 } else { -2 }]
            }),
        }
    }

    /// Phase 1 of figure 1.3: adds the needs of the activity that ends furthest past its latest
    /// finish, or failing that, of the next.
    fn make_feasible(&mut self, solution: Solution) -> Result<Solution, Stop> {
        if self.is_on_time(&solution) {
            return Ok(solution);
        }
        let (project, latest_finishes) = (self.asps[0].project, &self.asps[0].latest_finishes);
        let finish = |i: usize| solution.schedules[0].starts[i] + project.durations[i];
        let mut delayed: Vec<_> = (0..project.activities()).collect();
        delayed.retain(|&i| project.needs[i].iter().any(|&need| need > 0));
        delayed.sort_by_key(|&i| latest_finishes[i] - finish(i));
        for &activity in delayed.iter().take(ATTEMPTS) {
            let sums = solution.capacities.iter().zip(&project.needs[activity]);
            let raised = self.evaluate(&sums.map(|(a, need)| a + need).collect::<Vec<_>>())?;
            if self.is_on_time(&raised) {
                return Ok(raised);
            }
        }
        Ok(solution)
    }

    /// Phase 2: takes one unit from the first resource that can spare it, until none can.
    fn trim(&mut self, mut current: Solution) -> Result<Solution, Stop> {
        let mut k = 0;
        while k < self.least.len() {
            match self.neighbour(&current, k, -1)? {
                Some(smaller) if self.is_on_time(&smaller) => (current, k) = (smaller, 0),
                _ => k += 1,
            }
        }
        Ok(current)
    }

    /// Takes the best of the `steps` of all resources, for as long as that gains.
    fn descend<const N: usize>(
        &mut self,
        mut current: Solution,
        steps: impl Fn(&Solution, usize) -> [i64; N],
    ) -> Result<Solution, Stop> {
        loop {
            let mut best = None;
            for k in 0..self.least.len() {
                for step in steps(&current, k) {
                    let candidate = self.neighbour(&current, k, step)?;
                    let to_beat = best.as_ref().unwrap_or(&current);
                    best = candidate.filter(|candidate| candidate.beats(to_beat)).or(best);
                }
            }
            let Some(better) = best else { return Ok(current) };
            current = better;
        }
    }

    /// The solution with `step` more of resource `k`, unless an activity then has too little.
    fn neighbour(&mut self, of: &Solution, k: usize, step: i64) -> Result<Option<Solution>, Stop> {
        let mut capacities = of.capacities.clone();
        capacities[k] += step;
        (capacities[k] >= self.least[k]).then(|| self.evaluate(&capacities)).transpose()
    }
}
