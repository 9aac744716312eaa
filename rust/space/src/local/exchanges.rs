//! The moves of activities: M1, M2 and M3.

use super::neighbourhood::Scan;
use crate::{Exchange, Move, Place, Span, State};

/// The most moves that M3 combines, as in the thesis's example.
pub(super) const LONGEST_RUN: usize = 3;

impl<V: FnMut(&mut State, Move) -> f64> Scan<'_, '_, V> {
    pub(super) fn exchange_activities(&mut self, into_free_workspace: bool) {
        let (problem, control) = (self.state.problem(), self.control);
        for activity in (0..problem.activities.len()).take_while(|_| !control.is_over()) {
            for &workspace in problem.workspaces_of(activity).places() {
                if self.state.bookings().is_free(workspace, problem.activities[activity].span)
                    == into_free_workspace
                    && let Some(exchange) = exchange_led_by(self.state, activity, workspace)
                {
                    self.offer(Move::Exchange(exchange, &[]));
                }
            }
        }
    }

    pub(super) fn exchange_runs(&mut self) {
        let (problem, control) = (self.state.problem(), self.control);
        for activity in (0..problem.activities.len()).take_while(|_| !control.is_over()) {
            for &workspace in problem.workspaces_of(activity).places() {
                let mut run = exchange_led_by(self.state, activity, workspace);
                for _ in 1..LONGEST_RUN {
                    run = run.and_then(|run| extended(self.state, run));
                    let Some(exchange) = run else { break };
                    self.offer(Move::Exchange(exchange, &[]));
                }
            }
        }
    }
}

/// The smallest exchange that takes an activity to `workspace`, unless an activity before it in
/// the list leads to the same one. So a scan over all activities meets each exchange once.
pub(super) fn exchange_led_by(
    state: &State,
    activity: usize,
    workspace: Place,
) -> Option<Exchange> {
    let (home, span) = (state.place(activity), state.problem().activities[activity].span);
    if workspace == home {
        return None;
    }
    let exchange = state.exchange([home, workspace], span);
    let mut leads = exchange.span.start == span.start;
    if leads {
        state.for_each_mover(exchange, |mover| leads &= activity <= mover);
    }
    leads.then_some(exchange)
}

/// An exchange combined with the next one between its workspaces, if there is one.
pub(super) fn extended(state: &State, Exchange { workspaces, span }: Exchange) -> Option<Exchange> {
    let is_busy = |at: u32, workspace| !state.bookings().is_free(workspace, Span::new(at, at + 1));
    let mut later = span.stop..state.problem().horizon().stop;
    let busy = later.find(|&at| workspaces.iter().any(|&workspace| is_busy(at, workspace)))?;
    Some(state.exchange(workspaces, Span::new(span.start, busy + 1)))
}
