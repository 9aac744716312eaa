//! The cheapest depots once the workspaces are chosen: branch and bound with a Lagrange multiplier
//! for each limit and period.

use std::ops::Range;

use super::DEEPEST;
use super::budget::Budget;
use crate::rules::Usage;
use crate::{Place, Problem, Solution, Span, Stay};

/// The subgradient steps at the root, and at a node that inherits its parent's multipliers.
const ROOT_STEPS: usize = 60;
const NODE_STEPS: usize = 12;

/// Far more than the relative error of a sum of floats.
const SLACK: f64 = 1e-9;

/// A leg that needs a depot.
#[derive(Debug)]
struct IdleLeg {
    leg: usize,
    span: Span,
    /// Its depots, each with the cost beyond the cheapest one's.
    options: Vec<(Place, i64)>,
}

/// What the open legs would choose at some multipliers, if all could have their way.
#[derive(Debug)]
struct Choices {
    /// No way to store them all costs less.
    bound: f64,
    options: Vec<(Place, i64)>,
    /// By limit and period: the amount beyond the room.
    excess: Vec<i32>,
}

#[derive(Debug)]
pub(super) struct DepotSearch<'p> {
    problem: &'p Problem,
    /// The open ones come first.
    idle: Vec<IdleLeg>,
    depots: Vec<Place>,
    room: Vec<i32>,
    cutoff: i64,
    best: Option<Solution>,
    solution: Solution,
}

impl<'p> DepotSearch<'p> {
    /// For a problem without pools, idle moves or conflicts.
    pub fn new(problem: &'p Problem, workspaces: &[Place]) -> Self {
        let solution = Solution {
            workspaces: workspaces.iter().copied().map(Some).collect(),
            ..Solution::open(problem)
        };
        let mut room: Vec<_> =
            problem.limits.all().iter().flat_map(|limit| &limit.ceiling).copied().collect();
        for (activity, &place) in workspaces.iter().enumerate() {
            for (cells, amount) in
                problem.usages_of(activity, place, 1).flat_map(|usage| cells(problem, usage))
            {
                room[cells].iter_mut().for_each(|room| *room -= amount);
            }
        }
        let idle_leg = |leg: usize| {
            let (span, ends) = (problem.legs[leg].span, solution.places_of(problem, leg));
            let resource = problem.resource_of(leg);
            let cost = |at| {
                let stay = Stay::new(at, span);
                resource.tariff.along(&problem.site, ends, &[stay])
                    + problem.stay_cost(resource, stay)
            };
            let mut options: Vec<_> =
                problem.idle_places(leg, ends[0]).map(|at| (at, cost(at))).collect();
            let least = options.iter().map(|&(_, cost)| cost).min().unwrap_or(0);
            options.iter_mut().for_each(|(_, cost)| *cost -= least);
            IdleLeg { leg, span, options }
        };
        let stored = (0..problem.legs.len()).filter(|&leg| !problem.legs[leg].span.is_empty());
        Self {
            problem,
            idle: stored.map(idle_leg).collect(),
            depots: vec![0; problem.legs.len()],
            room,
            cutoff: 0,
            best: None,
            solution,
        }
    }

    /// The least cost of detours and its solution, if that is below `cutoff`. The outer `None` is
    /// for a search that gave up.
    pub fn solve(mut self, cutoff: i64, budget: &mut Budget) -> Option<Option<(i64, Solution)>> {
        self.cutoff = cutoff;
        if self.room.iter().any(|&room| room < 0) {
            return Some(None);
        }
        let multipliers = vec![0.0; self.room.len()];
        self.branch(self.idle.len(), 0, multipliers, ROOT_STEPS, budget)?;
        Some(self.best.map(|solution| (self.cutoff, solution)))
    }

    /// Stores the first `open` legs. The others' detours have cost `paid`.
    fn branch(
        &mut self,
        open: usize,
        paid: i64,
        mut multipliers: Vec<f64>,
        steps: usize,
        budget: &mut Budget,
    ) -> Option<()> {
        let mut step = 0;
        let choices = loop {
            let options: usize =
                self.idle[..open].iter().map(|p| p.options.len() + p.span.len()).sum();
            budget.spend(8 * (options + self.room.len()))?;
            let Some(choices) = self.choose(open, paid, &multipliers) else { return Some(()) };
            if choices.excess.iter().all(|&excess| excess <= 0) {
                self.keep(paid, &choices);
            }
            if self.is_hopeless(paid, choices.bound) {
                return Some(());
            } else if step == steps {
                break choices;
            }
            step += 1;
            let gap = (self.cutoff - paid) as f64 - choices.bound;
            revise(&mut multipliers, &choices.excess, gap * 4.0 / (3 + step) as f64);
        };

        (self.idle.len() - open < DEEPEST).then_some(())?;
        let Some(chosen) = self.most_in_the_way(&choices) else { return Some(()) };
        self.idle.swap(chosen, open - 1);
        let idle_leg = &self.idle[open - 1];
        let (leg, span) = (idle_leg.leg, idle_leg.span);
        let mut options: Vec<_> = self.priced_options(idle_leg, paid, &multipliers).collect();
        options.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(price, (depot, detour)) in &options {
            if paid + detour < self.cutoff
                && !self.is_hopeless(paid, choices.bound + price - options[0].0)
            {
                self.depots[leg] = depot;
                add(&mut self.room, self.problem, leg, Stay::new(depot, span), -1);
                self.branch(open - 1, paid + detour, multipliers.clone(), NODE_STEPS, budget)?;
                add(&mut self.room, self.problem, leg, Stay::new(depot, span), 1);
            }
        }
        Some(())
    }

    /// Whether open legs that cost at least `bound` rule out a better solution.
    fn is_hopeless(&self, paid: i64, bound: f64) -> bool {
        let most = self.cutoff - paid - 1;
        most < 0 || bound > most as f64 + SLACK * (1.0 + most as f64)
    }

    /// The options that fit and are not too dear, after their cost with multipliers.
    fn priced_options(
        &self,
        idle_leg: &IdleLeg,
        paid: i64,
        multipliers: &[f64],
    ) -> impl Iterator<Item = (f64, (Place, i64))> {
        let affordable =
            idle_leg.options.iter().filter(move |(_, detour)| paid + detour < self.cutoff);
        affordable.filter_map(|&(depot, detour)| {
            let mut price = detour as f64;
            for (cells, amount) in
                idle_cells(self.problem, idle_leg.leg, Stay::new(depot, idle_leg.span))
            {
                self.room[cells.clone()].iter().all(|&room| room >= amount).then_some(())?;
                price += multipliers[cells].iter().sum::<f64>() * f64::from(amount);
            }
            Some((price, (depot, detour)))
        })
    }

    /// `None` if a leg has no option left.
    fn choose(&self, open: usize, paid: i64, multipliers: &[f64]) -> Option<Choices> {
        let refund: f64 = multipliers
            .iter()
            .zip(&self.room)
            .map(|(multiplier, &room)| multiplier * f64::from(room))
            .sum();
        let excess = self.room.iter().map(|room| -room).collect();
        let mut choices = Choices { bound: -refund * (1.0 + SLACK), options: Vec::new(), excess };
        for idle_leg in &self.idle[..open] {
            let priced = self.priced_options(idle_leg, paid, multipliers);
            let (price, option) = priced.min_by(|a, b| a.0.total_cmp(&b.0))?;
            add(
                &mut choices.excess,
                self.problem,
                idle_leg.leg,
                Stay::new(option.0, idle_leg.span),
                1,
            );
            choices.options.push(option);
            choices.bound += price;
        }
        Some(choices)
    }

    /// Keeps choices that fit, if they are the best so far.
    fn keep(&mut self, paid: i64, choices: &Choices) {
        let cost = paid + choices.options.iter().map(|&(_, detour)| detour).sum::<i64>();
        if cost < self.cutoff {
            let mut solution = self.solution.clone();
            for (index, idle_leg) in self.idle.iter().enumerate() {
                let depot = choices.options.get(index).map_or(self.depots[idle_leg.leg], |at| at.0);
                solution.routes[idle_leg.leg].push(Stay::new(depot, idle_leg.span));
            }
            (self.cutoff, self.best) = (cost, Some(solution));
        }
    }

    /// The open leg that has the greatest part in violations.
    fn most_in_the_way(&self, choices: &Choices) -> Option<usize> {
        (0..choices.options.len()).max_by_key(|&index| {
            let (idle_leg, (depot, detour)) = (&self.idle[index], choices.options[index]);
            let part = idle_cells(self.problem, idle_leg.leg, Stay::new(depot, idle_leg.span)).map(
                |(cells, amount)| {
                    choices.excess[cells].iter().filter(|&&excess| excess > 0).count() as i64
                        * i64::from(amount)
                },
            );
            (part.sum::<i64>(), detour)
        })
    }
}

/// A usage's entries in a table by limit and period, each range with its amount.
fn cells(problem: &Problem, usage: Usage) -> impl Iterator<Item = (Range<usize>, i32)> {
    let Range { start, end } = usage.stay.span.periods();
    let of_limit = move |limit| limit * problem.periods + start..limit * problem.periods + end;
    problem.limits.touched(usage).map(move |(limit, amount)| (of_limit(limit), amount))
}

fn idle_cells(
    problem: &Problem,
    leg: usize,
    stay: Stay,
) -> impl Iterator<Item = (Range<usize>, i32)> {
    cells(problem, problem.idle_usage(problem.legs[leg].resource, stay, 1))
}

/// Adds `sign` times a leg's amounts to a table by limit and period.
fn add(table: &mut [i32], problem: &Problem, leg: usize, stay: Stay, sign: i32) {
    for (cells, amount) in idle_cells(problem, leg, stay) {
        table[cells].iter_mut().for_each(|entry| *entry += sign * amount);
    }
}

/// A subgradient step that aims to raise the bound by `gain`.
fn revise(multipliers: &mut [f64], excess: &[i32], gain: f64) {
    let active = excess
        .iter()
        .zip(&*multipliers)
        .filter(|&(&excess, &multiplier)| excess > 0 || multiplier > 0.0);
    let norm: f64 = active.map(|(&excess, _)| f64::from(excess).powi(2)).sum();
    for (multiplier, &excess) in multipliers.iter_mut().zip(excess) {
        *multiplier = (*multiplier + gain * f64::from(excess) / norm.max(1.0)).max(0.0);
    }
}
