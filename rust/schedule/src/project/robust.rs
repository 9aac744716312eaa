//! The two objectives for capacities that are chosen before the durations are known, after
//! Yamashita (2003), section 3.1. Each scenario is scheduled on its own, and may pay to be late.

use super::{Costs, Scenario, Time};

/// How the scenarios' costs become one value.
#[derive(Clone, Debug)]
pub enum Criterion {
    /// The most by which a scenario's cost exceeds its [`Robust::ideal`]. It is below zero if
    /// being late is cheaper than being on time.
    Regret {
        /// By scenario.
        ideals: Vec<i64>,
    },
    /// The mean cost plus `weight` times the variance.
    MeanVariance {
        /// Per unit of the costs: where they were scaled up, this must be scaled down.
        weight: f64,
    },
}

/// A project under scenarios, and the value of capacities for it.
#[derive(Clone, Debug)]
pub struct Robust<'a> {
    /// At least one.
    pub scenarios: &'a [Scenario],
    /// The availability costs.
    pub costs: &'a Costs,
    /// The same for all scenarios.
    pub deadline: Time,
    /// For each unit of time after the deadline.
    pub penalty: i64,
    /// What is minimised.
    pub criterion: Criterion,
}

impl Robust<'_> {
    /// The earliest end that is of use to a scenario: the deadline, or its critical path's
    /// length if that is later.
    pub fn target(&self, scenario: usize) -> Time {
        self.deadline.max(self.scenarios[scenario].project.earliest().makespan)
    }

    /// What a scenario would cost if it were known to come, given the least availability cost
    /// that meets its [`Self::target`].
    pub fn ideal(&self, scenario: usize, least_cost: i64) -> i64 {
        self.penalised(least_cost, self.target(scenario))
    }

    /// An availability cost with the penalty for that makespan.
    pub(super) fn penalised(&self, cost: i64, makespan: Time) -> i64 {
        cost.saturating_add(self.penalty.saturating_mul((makespan - self.deadline).max(0)))
    }

    /// The objective, for the makespan of each scenario within these capacities.
    pub fn value(&self, capacities: &[i64], makespans: &[Time]) -> f64 {
        let cost = self.costs.total(capacities);
        let costs = || makespans.iter().map(|&makespan| self.penalised(cost, makespan));
        match &self.criterion {
            Criterion::Regret { ideals } => {
                costs().zip(ideals).map(|(cost, ideal)| cost - ideal).max().unwrap_or(0) as f64
            }
            Criterion::MeanVariance { weight } => {
                let weighted = || self.scenarios.iter().map(|s| s.probability).zip(costs());
                let mean: f64 = weighted().map(|(p, cost)| p * cost as f64).sum();
                let square = |cost: i64| (cost as f64 - mean) * (cost as f64 - mean);
                mean + weight * weighted().map(|(p, cost)| p * square(cost)).sum::<f64>()
            }
        }
    }

    /// A value as the whole number that a `Control` records. A regret is whole already. A
    /// mean-variance becomes its float's bits, which keep both its order and its fraction.
    pub(super) fn score(&self, value: f64) -> i64 {
        match self.criterion {
            Criterion::Regret { .. } => value as i64,
            Criterion::MeanVariance { .. } => value.to_bits() as i64,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::{Project, Tariff};

    fn scenario(probability: f64, duration: Time) -> Scenario {
        let project = Project::new(3, vec![duration], vec![vec![1; 3]], vec![vec![]]).unwrap();
        Scenario { probability, project }
    }

    /// The costs, deadline and penalty of the thesis's section 3.4.
    fn value(odds: [f64; 3], criterion: Criterion, capacities: [i64; 3], ends: [Time; 3]) -> f64 {
        let scenarios = &odds.map(|probability| scenario(probability, 1));
        let costs = &Costs(vec![Tariff::Linear(2); 3]);
        Robust { scenarios, costs, deadline: 18, penalty: 10, criterion }.value(&capacities, &ends)
    }

    #[test]
    fn regret_is_that_of_tables_3_3_and_3_5() {
        let regret = |capacities, ends| {
            value([1.0 / 3.0; 3], Criterion::Regret { ideals: vec![16, 18, 16] }, capacities, ends)
        };
        assert_eq!(regret([3, 3, 4], [18, 19, 17]), 12.0);
        assert_eq!(regret([4, 3, 4], [18, 18, 15]), 6.0);
        assert_eq!(regret([3, 2, 4], [18, 19, 19]), 12.0);
        assert_eq!(regret([3, 3, 3], [18, 19, 17]), 10.0);
    }

    #[test]
    fn mean_variance_is_that_of_table_3_4_and_follows_the_probabilities() {
        let mean_variance =
            |odds| value(odds, Criterion::MeanVariance { weight: 0.05 }, [3, 3, 4], [18, 19, 17]);
        assert_eq!(format!("{:.2}", mean_variance([1.0 / 3.0; 3])), "24.44");
        assert_eq!(mean_variance([0.25, 0.5, 0.25]), 25.0 + 0.05 * 25.0);
    }

    #[test]
    fn lateness_that_nothing_can_avoid_is_part_of_the_ideal() {
        let (scenarios, costs) = (&[scenario(0.5, 4), scenario(0.5, 7)], &Costs(vec![]));
        let criterion = Criterion::Regret { ideals: vec![] };
        let robust = Robust { scenarios, costs, deadline: 5, penalty: 10, criterion };
        assert_eq!([0, 1].map(|s| (robust.target(s), robust.ideal(s, 6))), [(5, 6), (7, 26)]);
    }
}
