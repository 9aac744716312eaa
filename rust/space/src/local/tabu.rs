//! Tabu search over activity moves, with idle resources placed anew after each (Costa 2013, 3.6.3).

use dsap_search::{Control, Random, TabuList, Tenure};

use super::Neighbourhood;
use super::exchanges::{LONGEST_RUN, exchange_led_by, extended};
use super::steps::{Selection, until_stalled};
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
        let Self { tenure, patience, .. } = *self;
        until_stalled(
            state,
            tenure,
            patience,
            random,
            control,
            |state, tabu, selection, random| {
                state.set_tie_break(random.bits());
                if let Some(exchange) = self.best_exchange(state, tabu, selection, random, control)
                {
                    state.for_each_mover(exchange, |activity| {
                        tabu.forbid((activity, state.place(activity)))
                    });
                    state.apply(Move::ExchangeAndFollow(exchange), ANY_FEASIBLE);
                    Neighbourhood::descend(&[Neighbourhood::M7, Neighbourhood::M6], state, control);
                }
            },
        );
    }

    /// `None` if no move is admissible, or time is up.
    fn best_exchange(
        &self,
        state: &mut State,
        tabu: &TabuList<(usize, Place)>,
        mut selection: Selection,
        random: &mut Random,
        control: &Control,
    ) -> Option<Exchange> {
        let problem = state.problem();
        let mut chosen = None;
        let mut consider = |state: &mut State, exchange| {
            let change = Move::ExchangeAndFollow(exchange);
            let Some(rise) = state.evaluate(change, selection.least_rise) else { return };
            let mut goes_back = false;
            state.for_each_mover(exchange, |mover| {
                goes_back |= tabu.contains(&(mover, exchange.other(state.place(mover))));
            });
            if selection.enter(rise, goes_back, random) {
                chosen = Some(exchange);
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
