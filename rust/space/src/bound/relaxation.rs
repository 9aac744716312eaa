//! The problem without limits and conflicts: only the workspaces are left to choose.

use std::collections::BTreeMap;

use super::budget::Budget;
use crate::{Place, Problem, Stay};

/// The cost of what is not allowed. It is above any solution's, and two of it still fit.
pub(super) const BARRED: i64 = 1 << 61;

/// The most numbers in all pairs together.
const MOST_ENTRIES: usize = 1 << 23;

/// What an activity and a `later` one cost together, by the workspace of each in that order.
#[derive(Debug)]
pub(super) struct Pair {
    pub later: usize,
    pub costs: Vec<i64>,
}

/// The place costs, and those of the single units. Each table's least value is 0; the rest is in `fixed`.
#[derive(Debug)]
pub(super) struct Relaxation {
    pub fixed: i64,
    /// By activity and workspace.
    pub own: Vec<Vec<i64>>,
    /// By the earlier activity.
    pub pairs: Vec<Vec<Pair>>,
}

impl Relaxation {
    /// `None` if it would take too much time or memory.
    pub fn new(problem: &Problem, budget: &mut Budget) -> Option<Self> {
        let (count, width) = (problem.activities.len(), problem.site.workspaces().len());
        let entries = (problem.legs.len() + count * width) * width * width;
        (entries <= MOST_ENTRIES).then_some(())?;
        budget.spend(entries + problem.legs.len() * width * width * problem.site.depots().len())?;

        let barring =
            |activity| {
                let domain = problem.workspaces_of(activity);
                (0..width)
                    .map(|at| {
                        if domain.allows(at) {
                            problem.place_costs_of(activity)[at]
                        } else {
                            BARRED
                        }
                    })
                    .collect()
            };
        let (mut fixed, mut own) = (0, (0..count).map(barring).collect::<Vec<Vec<_>>>());
        let mut tables = overlaps(problem);
        let places = |anchor: usize| match anchor.checked_sub(count) {
            Some(place) => place..place + 1,
            None => 0..width,
        };
        for leg in problem.single_legs() {
            let [from, to] = [problem.legs[leg].from, problem.legs[leg].to].map(|at| at as usize);
            for source in places(from) {
                let cost_to = least_costs(problem, leg, source);
                for target in places(to).filter(|&target| from != to || target == source) {
                    let entry = match (from < count, to < count) {
                        (false, false) => &mut fixed,
                        (false, true) => &mut own[to][target],
                        (true, true) if from != to => {
                            let at = if from < to { [source, target] } else { [target, source] };
                            let pair = tables.entry([from.min(to), from.max(to)]);
                            &mut pair.or_insert_with(|| vec![0; width * width])
                                [at[0] * width + at[1]]
                        }
                        (true, _) => &mut own[from][source],
                    };
                    *entry = add(*entry, cost_to(target));
                }
            }
        }

        let mut pairs: Vec<Vec<Pair>> = (0..count).map(|_| Vec::new()).collect();
        for ([earlier, later], mut costs) in tables {
            // What the activities may not do anyway must not hold the least value down.
            for (at, cost) in costs.iter_mut().enumerate() {
                if own[earlier][at / width] == BARRED || own[later][at % width] == BARRED {
                    *cost = BARRED;
                }
            }
            fixed = add(fixed, take_least(&mut costs));
            pairs[earlier].push(Pair { later, costs });
        }
        fixed = own.iter_mut().map(|costs| take_least(costs)).fold(fixed, add);
        Some(Self { fixed, own, pairs })
    }
}

/// A sum that stops at [`BARRED`].
#[inline]
pub(super) fn add(a: i64, b: i64) -> i64 {
    (a + b).min(BARRED)
}

fn take_least(costs: &mut [i64]) -> i64 {
    let least = costs.iter().copied().min().unwrap_or(0);
    costs.iter_mut().filter(|cost| **cost < BARRED).for_each(|cost| *cost -= least);
    least
}

/// Tables that bar the activities that run at once from sharing an exclusive workspace.
fn overlaps(problem: &Problem) -> BTreeMap<[usize; 2], Vec<i64>> {
    let width = problem.site.workspaces().len();
    let apart: Vec<_> = (0..width * width)
        .map(|at| {
            BARRED * i64::from(at % (width + 1) == 0 && problem.site.is_exclusive(at % width))
        })
        .collect();
    let mut tables = BTreeMap::new();
    for (earlier, activity) in problem.activities.iter().enumerate() {
        for later in earlier + 1..problem.activities_starting(activity.span).end {
            tables.insert([earlier, later], apart.clone());
        }
    }
    tables
}

/// The least that a leg costs from `source` to any place.
fn least_costs(problem: &Problem, leg: usize, source: Place) -> impl Fn(Place) -> i64 {
    let tariff = problem.resource_of(leg).tariff;
    let hop = move |from, to| tariff.charge(problem.site.haul(from, to));
    // With idle moves, a leg need not pay the rent of the first place for long.
    let rent = |at| {
        problem.stay_cost(problem.resource_of(leg), Stay::new(at, problem.legs[leg].span))
            * i64::from(!problem.idle_moves)
    };
    let mut stops: Vec<_> =
        problem.idle_places(leg, source).map(|at| (at, hop(source, at) + rent(at))).collect();
    if problem.legs[leg].span.is_empty() {
        stops = vec![(source, 0)];
    }
    let onward = move |stops: &[(Place, i64)], to| {
        stops.iter().map(|&(at, cost)| cost + hop(at, to)).min().unwrap_or(BARRED)
    };
    // With idle moves, a way through several depots can be the cheapest.
    let mut may_fall = problem.idle_moves;
    while std::mem::take(&mut may_fall) {
        for index in 0..stops.len() {
            let cost = onward(&stops, stops[index].0);
            may_fall |= cost < std::mem::replace(&mut stops[index].1, cost);
        }
    }
    move |to| onward(&stops, to)
}
