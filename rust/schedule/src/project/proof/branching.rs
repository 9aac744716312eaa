//! Activity-based branching (VSIDS): picks the open bound that recent conflicts involved the most.

use super::trail::{Bound, Trail};

/// Each conflict weighs this much more than the one before.
const GROWTH: f32 = 1.03;
const HEAVIEST: f32 = 1e30;

pub(super) struct Branching {
    /// By cell of a lower bound: its weight, and its value when last involved.
    weights: Vec<f32>,
    values: Vec<i64>,
    /// By variable: the greatest of its weights.
    heaviest: Vec<f32>,
    increment: f32,
}

impl Branching {
    pub fn new(trail: &Trail) -> Self {
        let (weights, values) = (vec![0.0; trail.cells], vec![0; trail.cells]);
        Self { weights, values, heaviest: vec![0.0; trail.values.len() / 2], increment: 1.0 }
    }

    pub fn involve(&mut self, bound: Bound, trail: &Trail) {
        let bound = if bound.side.is_multiple_of(2) { bound } else { !bound };
        let (cell, heaviest) = (trail.cell(bound), &mut self.heaviest[bound.side / 2]);
        self.weights[cell] += self.increment;
        self.values[cell] = bound.value;
        *heaviest = heaviest.max(self.weights[cell]);
    }

    pub fn age(&mut self) {
        self.increment *= GROWTH;
        if self.increment > HEAVIEST {
            self.weights.iter_mut().chain(&mut self.heaviest).for_each(|w| *w /= HEAVIEST);
            self.increment /= HEAVIEST;
        }
    }

    /// A bound that `guide` meets if possible. `None` once all activities have their starts.
    pub fn choose(&self, trail: &Trail, activities: usize, guide: &[i64]) -> Option<Bound> {
        let is_open = |&variable: &usize| trail.least(variable) < trail.most(variable);
        let first = (0..activities).filter(is_open).min_by_key(|&i| trail.least(i))?;
        let (mut weight, mut choice) = (0.0, Bound::at_most(first, trail.least(first)));
        for variable in (0..guide.len()).filter(is_open) {
            if self.heaviest[variable] <= weight {
                continue;
            }
            let open = trail.least(variable) + 1..=trail.most(variable);
            let cell = |&value: &i64| trail.cell(Bound::at_least(variable, value));
            for cell in cell(open.start())..=cell(open.end()) {
                if self.weights[cell] > weight && open.contains(&self.values[cell]) {
                    let bound = Bound::at_least(variable, self.values[cell]);
                    weight = self.weights[cell];
                    choice = if guide[variable] >= bound.value { bound } else { !bound };
                }
            }
        }
        Some(choice)
    }
}
