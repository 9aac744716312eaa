//! Capacities that spend a budget.

use dsap_search::Random;

use crate::project::{Costs, Project, Time, least_capacities};

/// The capacities that are worth trying for a deadline.
#[derive(Clone, Debug)]
pub(super) struct Market<'a> {
    costs: &'a Costs,
    least: Vec<i64>,
    most: Vec<i64>,
}

impl<'a> Market<'a> {
    pub fn new(project: &Project, costs: &'a Costs, deadline: Time) -> Self {
        Self { costs, least: least_capacities(project, deadline), most: project.total_needs() }
    }

    /// Moves some of the budget to one resource from the others.
    pub fn trade(&self, capacities: &mut [i64], budget: i64, random: &mut Random) {
        let favoured = random.below(capacities.len());
        let more = stride(capacities[favoured], random);
        if random.chance(0.5) {
            capacities[favoured] = (capacities[favoured] + more).min(self.most[favoured]);
        } else {
            capacities[favoured] = (capacities[favoured] - more).max(self.least[favoured]);
        }
        self.settle(capacities, budget, Some(favoured), random);
    }

    /// Sells until the budget is kept, or nothing is left to sell, and then spends the rest.
    /// The resource that is `spared` is the last to change.
    pub fn settle(
        &self,
        capacities: &mut [i64],
        budget: i64,
        spared: Option<usize>,
        random: &mut Random,
    ) {
        let count = capacities.len();
        let mut order: Vec<_> = (0..count).collect();
        (1..count).for_each(|last| order.swap(last, random.below(last + 1)));
        order.sort_by_key(|&k| Some(k) == spared);
        let mut spare = budget - self.costs.total(capacities);
        for &k in order.iter().chain(&order) {
            let tariff = &self.costs.0[k];
            let allowance = spare + tariff.cost(capacities[k]);
            let affordable = tariff.affordable(allowance.max(0)).clamp(self.least[k], self.most[k]);
            capacities[k] = affordable;
            spare = allowance - tariff.cost(affordable);
        }
    }

    /// Capacities in the proportions of `model`, give or take, that spend the budget.
    pub fn scatter(&self, model: &[i64], budget: i64, random: &mut Random) -> Vec<i64> {
        let around = |(&least, &usual): (&i64, &i64)| {
            least + ((usual - least + 1).max(1) as f64 * (0.4 + 1.2 * random.unit())) as i64
        };
        let wishes: Vec<_> = self.least.iter().zip(model).map(around).collect();
        let floor = self.costs.total(&self.least);
        let share = (budget - floor) as f64 / (self.costs.total(&wishes) - floor).max(1) as f64;
        let scaled = |k: usize| {
            let extra = (wishes[k] - self.least[k]) as f64 * share.clamp(0.0, 2.0);
            (self.least[k] + extra as i64).min(self.most[k])
        };
        let mut capacities: Vec<_> = (0..model.len()).map(scaled).collect();
        self.settle(&mut capacities, budget, None, random);
        capacities
    }
}

/// A change of capacity, most often a small one.
pub(super) fn stride(capacity: i64, random: &mut Random) -> i64 {
    1 + random.rank(2 + capacity as usize / 6) as i64
}
