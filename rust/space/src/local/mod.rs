//! The local searches of the published methods. They take a feasible state and keep it so.

mod neighbourhood;
mod tabu;

pub use neighbourhood::Neighbourhood;
pub use tabu::TabuSearch;

use crate::{Exchange, State};

/// The smallest exchange that takes an activity to `workspace`, unless an activity before it in
/// the list leads to the same one. So a scan over all activities meets each exchange once.
fn exchange_led_by(state: &State, activity: usize, workspace: usize) -> Option<Exchange> {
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
