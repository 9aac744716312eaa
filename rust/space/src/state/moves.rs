//! The moves, and how one is tried, kept or taken back.

use super::State;
use crate::{Place, Span, Stay};

/// The limit that admits only moves that lower the cost.
pub const IMPROVING: f64 = -1.0;

/// The limit that admits any cost, but no prohibitive toll or fine.
pub const ANY_FEASIBLE: f64 = i64::MAX as f64;

/// Two workspaces trade all their activities in a span that cuts none of them.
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

/// A leg spends some of its idle periods in another of its depots: all of them, unless the
/// problem has idle moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shift {
    /// The leg.
    pub leg: usize,
    /// The new depot and the periods.
    pub stay: Stay,
}

/// A change to a solution. The published moves are all of these kinds.
#[derive(Clone, Copy, Debug)]
pub enum Move<'a> {
    /// Activities change workspace, and the given legs change depot.
    Exchange(Exchange, &'a [Shift]),
    /// Activities change workspace, and their idle resources follow to the best depots.
    ExchangeAndFollow(Exchange),
    /// Legs change depot, all at once.
    Shift(&'a [Shift]),
    /// A leg goes to its best depot.
    Restore(usize),
    /// Two legs that [`State::can_relink`] exchange their ends, and go to their best depots.
    Relink([usize; 2]),
}

impl<'a> Move<'a> {
    /// The shifts that it names.
    pub(crate) fn shifts(self) -> &'a [Shift] {
        match self {
            Self::Exchange(_, shifts) | Self::Shift(shifts) => shifts,
            _ => &[],
        }
    }

    /// The same move with other shifts, if it is of a kind that names any.
    pub(crate) fn with_shifts(self, shifts: &[Shift]) -> Move<'_> {
        match self {
            Self::Exchange(exchange, _) => Move::Exchange(exchange, shifts),
            Self::Shift(_) => Move::Shift(shifts),
            Self::ExchangeAndFollow(exchange) => Move::ExchangeAndFollow(exchange),
            Self::Restore(leg) => Move::Restore(leg),
            Self::Relink(legs) => Move::Relink(legs),
        }
    }
}

impl State<'_> {
    /// Makes a move if cost, fines and tolls together rise by at most `limit`, and returns the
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
            Move::Exchange(exchange, shifts) => {
                let least_rise = self.begin_exchange(exchange);
                (!shifts.is_empty() || self.rise() + least_rise as f64 <= limit).then_some(())?;
                self.reprice_touched();
                self.shift(shifts);
            }
            Move::ExchangeAndFollow(exchange) => {
                let least_rise = self.begin_exchange(exchange);
                (self.rise() + least_rise as f64 <= limit).then_some(())?;
                self.follow(limit)?;
            }
            Move::Shift(shifts) => self.shift(shifts),
            Move::Restore(leg) => {
                self.lift(leg);
                self.store_lifted(limit)?;
            }
            Move::Relink(legs) => {
                (self.least_relink_rise(legs) as f64 <= limit).then_some(())?;
                legs.into_iter().for_each(|leg| self.lift(leg));
                self.swap_ends(legs);
                self.pending.relinked = Some(legs);
                self.store_lifted(limit)?;
            }
        }
        Some(self.rise()).filter(|&rise| rise <= limit)
    }

    /// What the pending move has added so far.
    #[inline]
    pub(super) fn rise(&self) -> f64 {
        self.pending.cost as f64 + self.pending.charges
    }

    #[inline]
    fn commit(&mut self) {
        self.cost += self.pending.cost;
        if let Some(exchange) = self.pending.exchange {
            self.roster.exchange(exchange);
        }
        self.pending.lifted.clear();
        self.pending.repriced.clear();
        self.pending.relinked = None;
        self.end_move();
    }

    #[inline]
    fn roll_back(&mut self) {
        if let Some(exchange) = self.pending.exchange {
            for &activity in &self.pending.movers {
                self.places[activity] = exchange.other(self.places[activity].into()) as u16;
            }
        }
        while let Some((leg, route, cost)) = self.pending.lifted.pop() {
            self.vacate(leg);
            (self.routes[leg], self.trips[leg].cost) = (route, cost);
            self.occupy(leg);
        }
        while let Some((leg, cost)) = self.pending.repriced.pop() {
            self.trips[leg].cost = cost;
        }
        if let Some(legs) = self.pending.relinked.take() {
            self.swap_ends(legs);
        }
        self.end_move();
    }

    #[inline]
    fn end_move(&mut self) {
        (self.pending.exchange, self.pending.cost, self.pending.charges) = (None, 0, 0.0);
    }
}
