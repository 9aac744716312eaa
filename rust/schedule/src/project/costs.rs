//! What it costs to have resources available.

/// The cost of one resource type. It never falls as the capacity grows.
#[derive(Clone, Debug)]
pub enum Tariff {
    /// The cost of each unit.
    Linear(i64),
    /// `(units, cost)` by rising units: the whole cost of up to that many. Having none is free.
    /// More than the last step cannot be had.
    Steps(Vec<(i64, i64)>),
}

impl Tariff {
    /// The cost of that capacity. Above [`Self::most`], that of the last step.
    pub fn cost(&self, capacity: i64) -> i64 {
        match self {
            Self::Linear(unit) => unit * capacity,
            Self::Steps(_) if capacity == 0 => 0,
            Self::Steps(steps) => {
                let step = steps.iter().find(|&&(units, _)| capacity <= units);
                step.or(steps.last()).map_or(0, |&(_, cost)| cost)
            }
        }
    }

    /// The greatest capacity that can be had.
    pub fn most(&self) -> i64 {
        self.affordable(i64::MAX)
    }

    /// The greatest capacity that costs at most `budget`, which must not be negative.
    pub fn affordable(&self, budget: i64) -> i64 {
        match self {
            Self::Linear(unit) => budget.checked_div(*unit).unwrap_or(i64::MAX),
            Self::Steps(steps) => {
                steps.iter().rfind(|&&(_, cost)| cost <= budget).map_or(0, |&(units, _)| units)
            }
        }
    }
}

/// The tariff of each resource type.
#[derive(Clone, Debug)]
pub struct Costs(pub Vec<Tariff>);

impl Costs {
    /// The availability cost of these capacities.
    pub fn total(&self, capacities: &[i64]) -> i64 {
        self.0.iter().zip(capacities).map(|(tariff, &capacity)| tariff.cost(capacity)).sum()
    }
}
