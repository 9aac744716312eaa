//! Random capacities whose cost is within a budget, and as close to it as possible.

use dsap_search::Random;

use crate::project::{Costs, Project, Time, least_capacities};

/// Draws capacities between the least that could meet a deadline and the most of any use.
#[derive(Clone, Debug)]
pub(super) struct Sampler<'a> {
    costs: &'a Costs,
    least: Vec<i64>,
    most: Vec<i64>,
}

impl<'a> Sampler<'a> {
    pub fn new(project: &Project, costs: &'a Costs, deadline: Time) -> Self {
        Self { costs, least: least_capacities(project, deadline), most: project.total_needs() }
    }

    /// Raises or lowers one capacity, and changes the others to make up for it.
    pub fn mutate(&self, capacities: &mut [i64], budget: i64, random: &mut Random) {
        let chosen = random.below(capacities.len());
        let more = step_size(capacities[chosen], random);
        if random.chance(0.5) {
            capacities[chosen] = (capacities[chosen] + more).min(self.most[chosen]);
        } else {
            capacities[chosen] = (capacities[chosen] - more).max(self.least[chosen]);
        }
        self.repair(capacities, budget, Some(chosen), random);
    }

    /// Sets each capacity, in random order, to the most that the others leave of the budget.
    /// The resource `spared` comes last. A second pass spends what the first has freed.
    pub fn repair(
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

    /// Capacities drawn around `model`, and then scaled to cost about the budget.
    pub fn sample(&self, model: &[i64], budget: i64, random: &mut Random) -> Vec<i64> {
        let around = |(&least, &usual): (&i64, &i64)| {
            least + ((usual - least + 1).max(1) as f64 * (0.4 + 1.2 * random.unit())) as i64
        };
        let drawn: Vec<_> = self.least.iter().zip(model).map(around).collect();
        let floor = self.costs.total(&self.least);
        let share = (budget - floor) as f64 / (self.costs.total(&drawn) - floor).max(1) as f64;
        let scaled = |k: usize| {
            let extra = (drawn[k] - self.least[k]) as f64 * share.clamp(0.0, 2.0);
            (self.least[k] + extra as i64).min(self.most[k])
        };
        let mut capacities: Vec<_> = (0..model.len()).map(scaled).collect();
        self.repair(&mut capacities, budget, None, random);
        capacities
    }
}

/// A change of capacity, most often a small one.
pub(super) fn step_size(capacity: i64, random: &mut Random) -> i64 {
    1 + random.rank(2 + capacity as usize / 6) as i64
}
