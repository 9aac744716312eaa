//! The published neighbourhoods (Costa 2013, sections 3.3 and 4.5), searched by first improvement.

use dsap_search::{Control, descend};

use super::exchange_led_by;
use crate::{IMPROVING, Move, Place, Shift, State, Stay};

/// A kind of move to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbourhood {
    /// Two workspaces trade two or more activities.
    M1,
    /// An activity goes to a workspace that is free for it.
    M2,
    /// Two idle resources trade depots.
    M6,
    /// An idle resource goes to a depot that has room for it.
    M7,
    /// Two workspaces, and their nearest depots, trade all that they ever hold.
    Column,
    /// Two units of a pool trade their next jobs. The papers have no pools.
    Relink,
}

impl Neighbourhood {
    /// Variable neighbourhood descent.
    pub fn descend(order: &[Self], state: &mut State, control: &Control) {
        descend(order, control, |neighbourhood| neighbourhood.improve(state, control));
    }

    /// One pass, making each improving move that it meets. Says whether there was any.
    pub fn improve(self, state: &mut State, control: &Control) -> bool {
        let before = state.cost();
        match self {
            Self::M1 => exchange_activities(state, control, false),
            Self::M2 => exchange_activities(state, control, true),
            Self::M6 => trade_depots(state, control),
            Self::M7 => relocate_idle(state),
            Self::Column => trade_columns(state, control),
            Self::Relink => relink_pools(state, control),
        }
        state.cost() < before
    }
}

fn exchange_activities(state: &mut State, control: &Control, into_free_workspace: bool) {
    let problem = state.problem();
    for activity in (0..problem.activities.len()).take_while(|_| !control.is_over()) {
        for &workspace in problem.workspaces_of(activity).places() {
            if state.roster().is_free(workspace, problem.activities[activity].span)
                == into_free_workspace
                && let Some(exchange) = exchange_led_by(state, activity, workspace)
            {
                state.apply(Move::Exchange(exchange, &[]), IMPROVING);
            }
        }
    }
}

fn relocate_idle(state: &mut State) {
    for leg in 0..state.problem().legs.len() {
        if state.leg_cost(leg) > state.least_cost(leg) {
            state.apply(Move::Restore(leg), IMPROVING);
        }
    }
}

fn trade_depots(state: &mut State, control: &Control) {
    let stays = stays_by_start(state);
    for (index, &first) in stays.iter().enumerate().take_while(|_| !control.is_over()) {
        let overlapping = stays[index + 1..]
            .iter()
            .take_while(|other| other.stay.span.start < first.stay.span.stop);
        for &second in overlapping {
            let can_gain = |leg| state.leg_cost(leg) > state.least_cost(leg);
            if (can_gain(first.leg) || can_gain(second.leg))
                && first.stay.depot() != second.stay.depot()
                && let Some(there) = redirect(state, first, second.stay.depot())
                && let Some(back) = redirect(state, second, first.stay.depot())
            {
                state.apply(Move::Shift(&[there, back]), IMPROVING);
            }
        }
    }
}

fn trade_columns(state: &mut State, control: &Control) {
    let (site, horizon) = (&state.problem().site, state.problem().horizon());
    let mut contents = stays_by_depot(state);
    let mut shifts = Vec::new();
    let pairs = site.workspaces().flat_map(|a| (0..a).map(move |b| [a, b]));
    for workspaces in pairs.take_while(|_| !control.is_over()) {
        shifts.clear();
        if let [Some(a), Some(b)] = workspaces.map(|workspace| site.nearest_depot(workspace))
            && a != b
        {
            for (from, to) in [(a, b), (b, a)] {
                shifts.extend(contents[from].iter().filter_map(|&held| redirect(state, held, to)));
            }
            shifts.sort_unstable_by_key(|shift| shift.leg);
        }
        let exchange = state.exchange(workspaces, horizon);
        if state.apply(Move::Exchange(exchange, &shifts), IMPROVING).is_some() {
            contents = stays_by_depot(state);
        }
    }
}

fn relink_pools(state: &mut State, control: &Control) {
    let pools = state.problem().resources.iter().filter(|resource| resource.units > 1);
    for leg in pools.flat_map(|pool| pool.legs.clone()).take_while(|_| !control.is_over()) {
        for partner in state.later_partners(leg) {
            if state.can_relink([leg, partner]) {
                state.apply(Move::Relink([leg, partner]), IMPROVING);
            }
        }
    }
}

/// The shift of a stay to `depot`, if the leg still has that stay and may go there.
fn redirect(state: &State, Shift { leg, stay }: Shift, depot: Place) -> Option<Shift> {
    let possible = state.route(leg).contains(&stay) && state.problem().depots_of(leg).allows(depot);
    possible.then_some(Shift { leg, stay: Stay::new(depot, stay.span) })
}

fn stays<'a>(state: &'a State) -> impl Iterator<Item = Shift> + 'a {
    (0..state.problem().legs.len())
        .flat_map(|leg| state.route(leg).iter().map(move |&stay| Shift { leg, stay }))
}

fn stays_by_start(state: &State) -> Vec<Shift> {
    let mut stays: Vec<_> = stays(state).collect();
    stays.sort_by_key(|held| held.stay.span.start);
    stays
}

fn stays_by_depot(state: &State) -> Vec<Vec<Shift>> {
    let mut contents = vec![Vec::new(); state.problem().site.anywhere()];
    stays(state).for_each(|held| contents[held.stay.depot()].push(held));
    contents
}
