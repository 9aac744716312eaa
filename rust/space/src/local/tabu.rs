//! Tabu search over activity moves, with idle resources placed anew after each (Costa 2013, 3.6.3).

use dsap_search::{Control, Random, TabuList, Tenure};

use super::Neighbourhood;
use super::exchanges::{LONGEST_RUN, exchange_led_by, extended};
use crate::{ANY_FEASIBLE, Exchange, Move, Place, State};

/// Each step makes the best move of activities that is not tabu, or that beats the best solution.
#[derive(Clone, Copy, Debug)]
pub struct TabuSearch {
    /// It ends after this many steps without a new best.
    pub patience: usize,
    /// How long an activity may not return to a workspace.
    pub tenure: Tenure,
    /// Whether it tries M3 as well as M1 and M2.
    pub with_m3: bool,
}

impl TabuSearch {
    /// Leaves the best solution met in `state`.
    pub fn improve(&self, state: &mut State, random: &mut Random, control: &Control) {
        let mut tabu = TabuList::new(self.tenure, random);
        let (mut best, mut best_cost) = (state.layout(), state.cost());
        while tabu.stalled() < self.patience && !control.is_optimal(best_cost) && !control.is_over()
        {
            state.set_salt(random.bits());
            // On a small site every move can be tabu; the step then only ages the list.
            if let Some(exchange) = self.best_exchange(state, &tabu, best_cost, random, control) {
                state.for_each_mover(exchange, |activity| {
                    tabu.forbid((activity, state.place(activity)))
                });
                state.apply(Move::ExchangeAndFollow(exchange), ANY_FEASIBLE);
                Neighbourhood::descend(&[Neighbourhood::M7, Neighbourhood::M6], state, control);
            }
            tabu.end_step(state.cost() < best_cost, random);
            if state.cost() < best_cost {
                (best, best_cost) = (state.layout(), state.cost());
                control.record(best_cost);
            }
        }
        *state = State::new(state.problem(), &best);
    }

    /// `None` if no move is admissible, or time is up.
    fn best_exchange(
        &self,
        state: &mut State,
        tabu: &TabuList<(usize, Place)>,
        best_cost: i64,
        random: &mut Random,
        control: &Control,
    ) -> Option<Exchange> {
        let problem = state.problem();
        let (mut chosen, mut least_rise, mut ties) = (None, ANY_FEASIBLE, 0);
        let mut consider = |state: &mut State, exchange| {
            let Some(rise) = state.evaluate(Move::ExchangeAndFollow(exchange), least_rise) else {
                return;
            };
            let mut goes_back = false;
            state.for_each_mover(exchange, |mover| {
                goes_back |= tabu.contains(&(mover, exchange.other(state.place(mover))));
            });
            if !goes_back || rise < (best_cost - state.cost()) as f64 {
                ties = if rise < least_rise { 1 } else { ties + 1 };
                least_rise = rise;
                if random.below(ties) == 0 {
                    chosen = Some(exchange);
                }
            }
        };
        for activity in 0..problem.activities.len() {
            if activity % 16 == 0 && control.is_over() {
                return None;
            }
            for &workspace in problem.workspaces_of(activity).places() {
                let mut next = exchange_led_by(state, activity, workspace);
                for length in 1.. {
                    let Some(exchange) = next else { break };
                    consider(state, exchange);
                    let goes_on = self.with_m3 && length < LONGEST_RUN;
                    next = if goes_on { extended(state, exchange) } else { None };
                }
            }
        }
        chosen
    }
}
