//! Capacities for several scenarios. Each is first solved alone. From those answers a search
//! varies the capacities, and schedules each trial more thoroughly as progress slows.

use std::cmp::Reverse;
use std::collections::HashSet;

use dsap_search::{Control, Effort, Random, side_by_side};

use super::capacities::step_size;
use super::evolution::Evolution;
use super::{Proof, default_budget, watched};
use crate::project::data::highest;
use crate::project::{Criterion, Generator, Goal, Robust, Schedule, Solution, Time};

/// The best trials, which are kept to be varied.
const ELITE: usize = 12;

/// The effort doubles after PATIENCE x resources trials without a new best.
const PATIENCE: usize = 25;

/// The children that one trial spends on a scenario begin at FIRST_EFFORT. The search ends when
/// they would pass LAST_EFFORT x activities^2.
const FIRST_EFFORT: u64 = 60;
const LAST_EFFORT: u64 = 10;

/// Capacities, and a schedule for each scenario within them.
#[derive(Clone, Debug)]
pub struct RobustSolution {
    /// The objective.
    pub value: f64,
    /// By resource.
    pub capacities: Vec<i64>,
    /// By scenario.
    pub schedules: Vec<Schedule>,
}

/// The best found. For regret, this also works out the criterion's ideals.
pub fn search_scenarios(robust: &mut Robust, effort: &Effort, control: &Control) -> RobustSolution {
    let count = robust.scenarios.len() as u64;
    let own = default_budget(&robust.scenarios[0].project, effort) * count.min(3);
    let effort = Effort { iterations: effort.planned(control, own), ..*effort };
    let alone = solve_alone(robust, &effort, control);
    let least_costs: Vec<_> =
        (0..alone.len()).map(|s| robust.ideal(s, alone[s].objective)).collect();
    if let Criterion::Regret { ideals } = &mut robust.criterion {
        *ideals = least_costs;
    }
    let mut best = Trials::new(robust, &alone, control).run(&effort);
    // The best capacities for all may be better for one scenario than those found for it alone.
    let cost = robust.costs.total(&best.capacities);
    let on_time =
        |s: usize| (best.schedules[s].makespan <= robust.target(s)).then(|| robust.ideal(s, cost));
    let reached: Vec<_> = (0..alone.len()).map(on_time).collect();
    if let Criterion::Regret { ideals } = &mut robust.criterion {
        ideals
            .iter_mut()
            .zip(reached)
            .for_each(|(ideal, cost)| *ideal = cost.unwrap_or(*ideal).min(*ideal));
    }
    best.value = robust.value(&best.capacities, &makespans(&best.schedules));
    best
}

/// Each scenario's cheapest capacities. Regret counts from them, so it gives them more effort.
fn solve_alone(robust: &Robust, effort: &Effort, control: &Control) -> Vec<Solution> {
    let share = if matches!(robust.criterion, Criterion::Regret { .. }) { 0.5 } else { 0.2 };
    let (count, reserve) =
        (robust.scenarios.len(), control.remaining().map(|all| all * (1.0 - share)));
    let iterations = effort.iterations.map(|all| (all as f64 * share) as u64 / count as u64);
    let solve = |s: usize| {
        let (project, goal) =
            (&robust.scenarios[s].project, Goal::Cost(robust.costs, robust.target(s)));
        if control.is_over() {
            return goal.solution(project, project.earliest());
        }
        let seconds = control
            .remaining()
            .zip(reserve)
            .map(|(left, reserve)| (left - reserve) / (count - s) as f64);
        let (own, part) = (Effort { iterations, ..*effort }, control.part(seconds));
        watched(project, goal, Proof::Try, &own, &part, |made| {
            control.advance(made, effort.iterations)
        })
    };
    (0..count).map(solve).collect()
}

fn makespans(schedules: &[Schedule]) -> Vec<Time> {
    schedules.iter().map(|schedule| schedule.makespan).collect()
}

struct Trials<'a> {
    robust: &'a Robust<'a>,
    control: &'a Control,
    alone: &'a [Solution],
    targets: Vec<Time>,
    least: Vec<i64>,
    most: Vec<i64>,
    /// The best first.
    elite: Vec<RobustSolution>,
}

impl<'a> Trials<'a> {
    fn new(robust: &'a Robust, alone: &'a [Solution], control: &'a Control) -> Self {
        let projects = || robust.scenarios.iter().map(|scenario| &scenario.project);
        let capacities = highest(alone.iter().map(|one| one.capacities.clone()));
        let schedules: Vec<_> = alone.iter().map(|one| one.schedule.clone()).collect();
        let value = robust.value(&capacities, &makespans(&schedules));
        Self {
            robust,
            control,
            alone,
            targets: (0..alone.len()).map(|s| robust.target(s)).collect(),
            least: highest(projects().map(|project| project.greatest_needs())),
            most: highest(projects().map(|project| project.total_needs())),
            elite: vec![RobustSolution { value, capacities, schedules }],
        }
    }

    fn run(mut self, effort: &Effort) -> RobustSolution {
        let (control, mut best) = (self.control, self.elite[0].clone());
        control.record(self.robust.score(best.value));
        let activities = best.schedules[0].starts.len() as u64;
        let last = (LAST_EFFORT * activities * activities).max(4 * FIRST_EFFORT);
        let (mut children, mut failures, mut stream) = (FIRST_EFFORT, 0, 0);
        let (mut tried, mut random) = (HashSet::new(), Random::new(effort.seed, u64::MAX));
        while children <= last && !self.least.is_empty() && !control.is_over() {
            let left =
                effort.iterations.map_or(u64::MAX, |all| all.saturating_sub(control.iterations()));
            let affordable = children.min(left / (effort.threads * self.alone.len()) as u64);
            if affordable < FIRST_EFFORT {
                break;
            }
            let mut batch = Vec::new();
            while batch.len() < effort.threads && failures <= PATIENCE * self.least.len() {
                let parent = &self.elite[random.rank(self.elite.len())];
                let capacities = self.vary(&parent.capacities, &mut random);
                failures += 1;
                if tried.insert(capacities.clone()) {
                    batch.push((parent, capacities));
                }
            }
            if batch.is_empty() {
                (children, failures) = (2 * children, 0);
                tried.clear();
            }
            let outcomes = side_by_side(batch.len(), |i| {
                let random = Random::new(effort.seed, stream + i as u64);
                self.try_out(batch[i].0, &batch[i].1, affordable, random)
            });
            for (found, made) in outcomes {
                control.advance(made, effort.iterations);
                stream += 1;
                let Some(found) = found else { continue };
                if found.value < best.value {
                    control.record(self.robust.score(found.value));
                    (best, failures) = (found.clone(), 0);
                }
                self.elite.retain(|other| other.capacities != found.capacities);
                self.elite
                    .insert(self.elite.partition_point(|other| other.value < found.value), found);
                self.elite.truncate(ELITE);
            }
        }
        best
    }

    /// The capacities with some changed, or moved to those of one scenario alone.
    fn vary(&self, capacities: &[i64], random: &mut Random) -> Vec<i64> {
        let mut varied = capacities.to_vec();
        let model = random.chance(0.1).then(|| &self.alone[random.below(self.alone.len())]);
        for _ in 0..random.below(3) + random.below(3) + model.map_or(0, |_| varied.len()) {
            let k = random.below(varied.len());
            let (tariff, step) = (&self.robust.costs.0[k], step_size(varied[k], random));
            let units = match model {
                Some(model) => model.capacities[k],
                None if random.chance(0.5) => varied[k] + step,
                None => tariff.affordable((tariff.cost((varied[k] - step + 1).max(0)) - 1).max(0)),
            };
            // Under stepwise costs, take all the units that the same cost buys.
            let units = units.clamp(self.least[k], self.most[k]);
            varied[k] = tariff.affordable(tariff.cost(units)).min(self.most[k]);
        }
        varied
    }

    /// Schedules every scenario, unless it turns out that the capacities cannot join the elite.
    /// Also returns the children made.
    fn try_out(
        &self,
        parent: &RobustSolution,
        capacities: &[i64],
        children: u64,
        mut random: Random,
    ) -> (Option<RobustSolution>, u64) {
        let parent =
            self.elite.iter().find(|known| known.capacities == capacities).unwrap_or(parent);
        let cutoff = self.elite.get(ELITE - 1).map_or(f64::INFINITY, |worst| worst.value);
        let (mut schedules, mut ends, mut made) =
            (parent.schedules.clone(), self.targets.clone(), 0);
        let mut order: Vec<_> = (0..ends.len()).collect();
        order.sort_by_key(|&s| Reverse((schedules[s].makespan, self.alone[s].objective)));
        for s in order {
            if self.floor(capacities, &ends) > cutoff || self.control.is_over() {
                return (None, made);
            }
            let (project, goal) = (&self.robust.scenarios[s].project, Goal::Makespan(capacities));
            let start =
                Generator::new(project).serial(&project.list_by(&schedules[s].starts), capacities);
            let random = Random::new(random.bits().into(), 0);
            let mut evolution =
                Evolution::new(project, goal, goal.solution(project, start), random, self.control);
            evolution.restart(children);
            for child in 0..children {
                if evolution.best.objective <= self.targets[s] || self.control.is_over() {
                    break;
                } else if child == 0 {
                    evolution.inject_best();
                } else {
                    evolution.step(child as f64 / children as f64);
                }
                made += 1;
            }
            (ends[s], schedules[s]) = (evolution.best.objective, evolution.best.schedule);
        }
        let value = self.robust.value(capacities, &ends);
        (Some(RobustSolution { value, capacities: capacities.to_vec(), schedules }), made)
    }

    /// The least value if no scenario ends sooner than this. Lateness may lower the variance,
    /// so only the mean counts.
    fn floor(&self, capacities: &[i64], ends: &[Time]) -> f64 {
        match self.robust.criterion {
            Criterion::Regret { .. } => self.robust.value(capacities, ends),
            Criterion::MeanVariance { .. } => {
                let criterion = Criterion::MeanVariance { weight: 0.0 };
                Robust { criterion, ..*self.robust }.value(capacities, ends)
            }
        }
    }
}
