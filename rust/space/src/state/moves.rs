//! The moves, and how one is tried, kept or taken back.

use super::State;
use crate::{Place, Span, Stay};

/// The limit that admits only moves that lower the cost.
pub const IMPROVING: f64 = -1.0;

/// The limit that admits any cost, but no prohibitive penalty.
pub const ANY_FEASIBLE: f64 = i64::MAX as f64;

/// An activity and a workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assignment {
    /// The activity.
    pub activity: usize,
    /// The workspace.
    pub place: Place,
}

/// Two exclusive workspaces trade all their activities in a span that cuts none of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exchange {
    /// The two workspaces.
    pub workspaces: [Place; 2],
    /// The periods.
    pub span: Span,
}

impl Exchange {
    /// Where the activities of `workspace` go.
    #[inline]
    pub fn other(&self, workspace: Place) -> Place {
        self.workspaces[0] ^ self.workspaces[1] ^ workspace
    }
}

/// A leg spends some of its idle periods in another place: all of them, unless the
/// problem has idle moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relocation {
    /// The leg.
    pub leg: usize,
    /// The new place and the periods.
    pub stay: Stay,
}

/// A change to a solution. The published moves are all of these kinds.
#[derive(Clone, Copy, Debug)]
pub enum Move<'a> {
    /// Activities change workspace, and the given legs change depot.
    Exchange(Exchange, &'a [Relocation]),
    /// Activities change workspace, and their idle resources follow to the best depots.
    ExchangeAndFollow(Exchange),
    /// As [`Self::ExchangeAndFollow`], for any different activities and any workspaces, as long
    /// as no exclusive one is booked twice afterwards.
    Assign(&'a [Assignment]),
    /// Legs change depot, all at once.
    Relocate(&'a [Relocation]),
    /// A leg goes to its best depot.
    BestDepot(usize),
    /// Two legs that [`State::can_relink`] exchange their ends, and go to their best depots.
    Relink([usize; 2]),
}

impl<'a> Move<'a> {
    /// The relocations that it names.
    pub(crate) fn relocations(self) -> &'a [Relocation] {
        match self {
            Self::Exchange(_, relocations) | Self::Relocate(relocations) => relocations,
            _ => &[],
        }
    }

    /// The same move with other relocations, if it is of a kind that names any.
    pub(crate) fn with_relocations(self, relocations: &[Relocation]) -> Move<'_> {
        match self {
            Self::Exchange(exchange, _) => Move::Exchange(exchange, relocations),
            Self::Relocate(_) => Move::Relocate(relocations),
            Self::ExchangeAndFollow(exchange) => Move::ExchangeAndFollow(exchange),
            Self::Assign(_) => unreachable!("no published move is of this kind"),
            Self::BestDepot(leg) => Move::BestDepot(leg),
            Self::Relink(legs) => Move::Relink(legs),
        }
    }
}

impl State<'_> {
    /// Makes a move if cost and penalties together rise by at most `limit`, and returns the
    /// rise. The lower the limit, the sooner a poor move is given up.
    #[inline]
    pub fn apply(&mut self, change: Move, limit: f64) -> Option<f64> {
        let rise = self.attempt(change, limit);
        if rise.is_some() {
            self.commit()
        } else {
            self.roll_back()
        }
        rise
    }

    /// What [`Self::apply`] would return, leaving the solution as it is.
    #[inline]
    pub fn evaluate(&mut self, change: Move, limit: f64) -> Option<f64> {
        let rise = self.attempt(change, limit);
        self.roll_back();
        rise
    }

    #[inline]
    fn attempt(&mut self, change: Move, limit: f64) -> Option<f64> {
        match change {
            Move::Exchange(exchange, relocations) => {
                // Legs keep their routes without being lifted, which journeys would need.
                self.units.is_empty().then_some(())?;
                self.begin_exchange(exchange);
                self.assign_movers();
                let least_rise = self.touch_legs() as f64;
                (!relocations.is_empty() || self.rise() + least_rise <= limit).then_some(())?;
                self.reprice_touched()?;
                self.relocate(relocations)?;
            }
            Move::ExchangeAndFollow(exchange) => {
                self.begin_exchange(exchange);
                self.finish_following(limit)?;
            }
            Move::Assign(assignments) => {
                self.pending.movers.extend_from_slice(assignments);
                self.finish_following(limit)?;
            }
            Move::Relocate(relocations) => self.relocate(relocations)?,
            Move::BestDepot(leg) => {
                self.lift(leg);
                self.store_lifted(limit)?;
            }
            Move::Relink(legs) => {
                (self.least_relink_rise(legs) as f64 <= limit).then_some(())?;
                legs.into_iter().for_each(|leg| self.lift(leg));
                self.pending.penalty += self.swap_ends(legs);
                self.pending.relinked = Some(legs);
                self.store_lifted(limit)?;
            }
        }
        Some(self.rise()).filter(|&rise| rise <= limit)
    }

    #[inline(always)]
    fn finish_following(&mut self, limit: f64) -> Option<()> {
        if !self.units.is_empty() {
            // A journey must be taken back while its ends are still where they were.
            self.touch_legs();
            (0..self.pending.touched.len())
                .for_each(|at| self.lift(self.pending.touched[at] as usize));
            self.assign_movers();
            return self.store_lifted(limit);
        }
        self.assign_movers();
        let least_rise = self.touch_legs() as f64;
        (self.rise() + least_rise <= limit).then_some(())?;
        self.follow(limit)
    }

    /// What the pending move has added so far.
    #[inline]
    pub(super) fn rise(&self) -> f64 {
        self.pending.cost as f64 + self.pending.penalty
    }

    #[inline]
    fn commit(&mut self) {
        self.cost += self.pending.cost;
        self.placement.book(&self.pending.movers, self.pending.exchange);
        self.pending.lifted.clear();
        self.pending.repriced.clear();
        self.pending.relinked = None;
        self.end_move();
    }

    #[inline]
    fn roll_back(&mut self) {
        (0..self.pending.put)
            .for_each(|index| _ = self.add_journey(self.pending.lifted[index].0, -1));
        while let Some(Assignment { activity, place }) = self.pending.movers.pop() {
            if self.has_demands {
                self.add_demands(activity, self.place(activity), -1);
                self.add_demands(activity, place, 1);
            }
            self.placement.set_place(activity, place);
        }
        if let Some(legs) = self.pending.relinked.take() {
            self.swap_ends(legs);
        }
        while let Some((leg, route, cost)) = self.pending.lifted.pop() {
            self.occupy(leg, -1);
            (self.routes[leg], self.legs[leg].cost) = (route, cost);
            self.occupy(leg, 1);
            self.add_journey(leg, 1);
        }
        while let Some((leg, cost)) = self.pending.repriced.pop() {
            self.legs[leg].cost = cost;
        }
        self.end_move();
    }

    #[inline]
    fn end_move(&mut self) {
        self.pending.movers.clear();
        self.pending.put = 0;
        (self.pending.exchange, self.pending.cost, self.pending.penalty) = (None, 0, 0.0);
    }
}
