//! The published neighbourhoods (Costa 2013, sections 3.3 and 4.5).

use dsap_search::{Control, descend};

use crate::{IMPROVING, Move, State};

/// A kind of move to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbourhood {
    /// Two workspaces trade two or more activities.
    M1,
    /// An activity goes to a workspace that is free for it.
    M2,
    /// Two or three moves M1 or M2 between the same workspaces, one after another in time.
    M3,
    /// Two idle resources trade depots for one period.
    M4,
    /// An idle resource spends one period in a depot that has room for it.
    M5,
    /// Two idle resources trade depots.
    M6,
    /// An idle resource goes to a depot that has room for it.
    M7,
    /// An idle resource trades depots with two or more stays of another.
    M8,
    /// Two workspaces, and their nearest depots, trade all that they ever hold.
    Column,
    /// Two units of a pool trade their next jobs. The papers have no pools.
    Relink,
}

/// One pass over a neighbourhood.
pub(super) struct Scan<'a, 'p, V> {
    pub state: &'a mut State<'p>,
    pub control: &'a Control,
    /// Moves that plainly add more than this to the cost are passed over.
    pub limit: f64,
    visit: V,
}

impl<V: FnMut(&mut State, Move) -> f64> Scan<'_, '_, V> {
    #[inline]
    pub fn offer(&mut self, change: Move) {
        self.limit = (self.visit)(self.state, change);
    }
}

impl Neighbourhood {
    /// Variable neighbourhood descent.
    pub fn descend(order: &[Self], state: &mut State, control: &Control) {
        descend(order, control, |neighbourhood| neighbourhood.improve(state, control));
    }

    /// One pass, making each improving move that it meets. Says whether there was any.
    pub fn improve(self, state: &mut State, control: &Control) -> bool {
        let before = state.cost();
        if self == Self::M7 {
            // Going straight to the best depot saves trying each.
            for leg in 0..state.problem().legs.len() {
                if state.detour(leg) > 0 {
                    state.apply(Move::BestDepot(leg), IMPROVING);
                }
            }
        } else {
            self.scan(state, control, IMPROVING, |state, change| {
                state.apply(change, IMPROVING);
                IMPROVING
            });
        }
        state.cost() < before
    }

    /// Visits the moves, feasible or not, that may add at most `limit` to the cost, until time is
    /// up. `visit` may make an improving move, and returns the limit from then on.
    pub fn scan(
        self,
        state: &mut State,
        control: &Control,
        limit: f64,
        visit: impl FnMut(&mut State, Move) -> f64,
    ) {
        let mut scan = Scan { state, control, limit, visit };
        match self {
            Self::M1 => scan.exchange_activities(false),
            Self::M2 => scan.exchange_activities(true),
            Self::M3 => scan.exchange_runs(),
            Self::M4 => scan.trade_for_a_period(),
            Self::M5 => scan.relocate_for_a_period(),
            Self::M6 => scan.trade_depots(),
            Self::M7 => scan.relocate_idle(),
            Self::M8 => scan.trade_with_several(),
            Self::Column => scan.trade_columns(),
            Self::Relink => scan.relink_pools(),
        }
    }
}
