//! What it costs to have resources available.

/// The cost of one resource type. It never falls as the capacity grows.
#[derive(Clone, Debug)]
pub enum Tariff {
    /// The cost of each unit.
    Linear(i64),
    /// `(units, cost)` by rising units: the whole cost of up to that many. Having none is free.
    /// There is at least one step, and the last one repeats without end.
    Steps(Vec<(i64, i64)>),
}

impl Tariff {
    /// The cost of that capacity.
    pub fn cost(&self, capacity: i64) -> i64 {
        match self {
            Self::Linear(unit) => unit * capacity,
            Self::Steps(_) if capacity == 0 => 0,
            Self::Steps(steps) => match steps.iter().find(|&&(units, _)| capacity <= units) {
                Some(&(_, cost)) => cost,
                None => {
                    let ((units, cost), (width, rise)) = last_step(steps);
                    cost + (capacity - units + width - 1) / width * rise
                }
            },
        }
    }

    /// The greatest capacity that costs at most `budget`, which must not be negative.
    pub fn affordable(&self, budget: i64) -> i64 {
        match self {
            Self::Linear(unit) => budget.checked_div(*unit).unwrap_or(i64::MAX),
            Self::Steps(steps) => {
                let ((units, cost), (width, rise)) = last_step(steps);
                if budget < cost {
                    return steps.iter().rfind(|step| step.1 <= budget).map_or(0, |step| step.0);
                }
                let repeats = (budget - cost).checked_div(rise).unwrap_or(i64::MAX);
                repeats.saturating_mul(width).saturating_add(units)
            }
        }
    }
}

/// The last step, and what it adds to the one before.
fn last_step(steps: &[(i64, i64)]) -> ((i64, i64), (i64, i64)) {
    let mut backwards = steps.iter().rev().copied();
    let [last, before] = [(); 2].map(|()| backwards.next().unwrap_or_default());
    (last, (last.0 - before.0, last.1 - before.1))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_step_repeats() {
        let tariff = Tariff::Steps(vec![(2, 100), (5, 180)]);
        assert_eq!(
            [0, 1, 2, 3, 5, 6, 8, 9].map(|units| tariff.cost(units)),
            [0, 100, 100, 180, 180, 260, 260, 340]
        );
        assert_eq!(
            [99, 100, 179, 180, 259, 260].map(|budget| tariff.affordable(budget)),
            [0, 2, 2, 5, 5, 8]
        );
    }
}
