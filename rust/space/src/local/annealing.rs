//! SA I and SA II (McKendall, Noble and Klein, as told by Costa 2013, section 3.6.1).

use dsap_search::{Control, Random};

use super::exchanges::extended;
use super::relocations::{for_a_period, redirect};
use crate::{ANY_FEASIBLE, Exchange, Move, Relocation, Span, State, Stay};

/// The moves tried to learn how much one adds to the cost.
const SAMPLES: usize = 500;

/// The draws spent on finding a resource that is idle in a period.
const DRAWS: usize = 8;

/// Random moves, accepted by the Metropolis rule under geometric cooling.
#[derive(Clone, Copy, Debug)]
pub struct Annealing {
    /// The first temperature, as a multiple of the mean rise of a move that raises the cost.
    pub temperature: f64,
    /// The ratio of each temperature to the one before.
    pub cooling: f64,
    /// The moves at each temperature, for each activity and leg.
    pub sweeps: u64,
    /// It ends after this many temperatures in a row that neither find a new best nor end lower
    /// than all before.
    pub patience: usize,
    /// The probability that a move is one of idle resources.
    pub idle_share: f64,
    /// Whether idle resources move for one period (M4, M5), where the problem allows it.
    pub by_period: bool,
}

impl Annealing {
    /// Leaves the best solution met in `state`.
    pub fn improve(&self, state: &mut State, random: &mut Random, control: &Control) {
        let problem = state.problem();
        if problem.periods == 0 {
            return;
        }
        let stays = (problem.activities.len() + problem.legs.len()) as u64;
        let mut temperature = self.temperature * self.mean_rise(state, random);
        // While the state is the best, there is no copy of it.
        let (mut best, mut best_cost) = (None, state.cost());
        let (mut stalled, mut lowest_end, mut relocations) = (0, i64::MAX, Vec::new());
        while stalled < self.patience && !control.is_optimal(best_cost) && !control.is_over() {
            stalled += 1;
            let moves = 0..self.sweeps.saturating_mul(stays);
            for _ in moves.take_while(|count| count % 64 > 0 || !control.is_over()) {
                let Some(change) = self.draw(state, &mut relocations, random) else { continue };
                let limit = random.tolerance(temperature).min(ANY_FEASIBLE);
                if best.is_none() && state.evaluate(change, limit).is_some_and(|rise| rise > 0.0) {
                    best = Some(state.solution());
                }
                state.apply(change, limit);
                if state.cost() < best_cost {
                    (best, best_cost, stalled) = (None, state.cost(), 0);
                }
            }
            // A walk that is still sinking has not stalled, however far it is above its start.
            if state.cost() < lowest_end {
                (lowest_end, stalled) = (state.cost(), 0);
            }
            control.record(best_cost);
            temperature *= self.cooling;
        }
        if let Some(best) = best {
            *state = State::new(problem, &best);
        }
    }

    fn mean_rise(&self, state: &mut State, random: &mut Random) -> f64 {
        let mut relocations = Vec::new();
        let rises = (0..SAMPLES).filter_map(|_| {
            let change = self.draw(state, &mut relocations, random)?;
            state.evaluate(change, ANY_FEASIBLE).filter(|&rise| rise > 0.0)
        });
        let rises: Vec<_> = rises.collect();
        rises.iter().sum::<f64>() / rises.len().max(1) as f64
    }

    /// A random move, which may prove infeasible. `relocations` is room for its relocations.
    fn draw<'s>(
        &self,
        state: &State,
        relocations: &'s mut Vec<Relocation>,
        random: &mut Random,
    ) -> Option<Move<'s>> {
        if !random.chance(self.idle_share) {
            return Some(Move::Exchange(draw_exchange(state, random)?, &[]));
        }
        let (problem, period) = (state.problem(), random.below(state.problem().periods) as u32);
        let first = self.draw_idle(state, period, random)?;
        relocations.clear();
        if problem.resource_of(first.leg).units > 1 && random.chance(1.0 / 3.0) {
            let resource = problem.legs[first.leg].resource as usize;
            let legs = [first.leg, draw_leg(state, resource, period, random)?];
            return state.can_relink(legs).then_some(Move::Relink(legs));
        } else if random.chance(0.5) {
            let second = self.draw_idle(state, period, random)?;
            relocations.push(redirect(state, first, second.stay.place())?);
            relocations.push(redirect(state, second, first.stay.place())?);
        } else {
            let depot = random.pick(problem.depots_of(first.leg).places());
            relocations.push(redirect(state, first, depot)?);
        }
        Some(Move::Relocate(relocations))
    }

    /// A resource that is idle in `period`, with its depot and the periods that it would move for.
    fn draw_idle(&self, state: &State, period: u32, random: &mut Random) -> Option<Relocation> {
        let problem = state.problem();
        (0..DRAWS).find_map(|_| {
            let leg = draw_leg(state, random.below(problem.resources.len()), period, random)?;
            if self.by_period && problem.idle_moves {
                return for_a_period(state, leg, period);
            }
            let covers = |stay: &&Stay| stay.span.covers(Span::new(period, period + 1));
            state.route(leg).iter().find(covers).map(|&stay| Relocation { leg, stay })
        })
    }
}

/// M1 or M2, or one time in three their combination, M3.
fn draw_exchange(state: &State, random: &mut Random) -> Option<Exchange> {
    let problem = state.problem();
    let activity = random.below(problem.activities.len());
    let span = problem.activities.get(activity)?.span;
    let workspaces = [state.place(activity), random.pick(problem.workspaces_of(activity).places())];
    let exchange = (workspaces[0] != workspaces[1]).then(|| state.exchange(workspaces, span))?;
    if random.chance(1.0 / 3.0) { extended(state, exchange) } else { Some(exchange) }
}

/// A resource's last leg to start by `period`. For a pool, any of them, but mostly a late one.
fn draw_leg(state: &State, resource: usize, period: u32, random: &mut Random) -> Option<usize> {
    let problem = state.problem();
    let pool = problem.resources.get(resource)?;
    let started = problem.legs[pool.legs.clone()].partition_point(|leg| leg.span.start <= period);
    let last = started.checked_sub(1)?;
    Some(pool.legs.start + last - if pool.units > 1 { random.rank(started) } else { 0 })
}
