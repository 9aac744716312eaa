//! The relaxation in which every leg has its best place and only exclusive workspaces have a
//! limit. A move of activities is priced many times faster in it.
//!
//! While it is hot, that is often all that matters. Later the relaxation screens the moves, so
//! that the [`State`] sees few that it will reject.

use std::ops::Range;

use dsap_search::Random;

use super::table::CostTable;
use super::terms::Terms;
use super::windows::Share;
use crate::construct::stored_anew;
use crate::state::Placement;
use crate::{Assignment, Exchange, Move, Place, Problem, Span, State};

/// The share of targets that are drawn near the activity itself, and not near a partner.
const NEAR_ITSELF: f64 = 0.2;

/// An activity that alone loses this many temperatures more than the limit is not priced further:
/// the others that must move seldom make up for that.
const HOPELESS: f64 = 4.0;

/// The temperatures taken off that for each mean activity's length that the exchange spans beyond
/// its own: the more others must move, the dearer it is to price and the less likely to pass.
const SPAN_PENALTY: f64 = 2.0;

/// The largest share of exchanges that reach beyond the activity's own periods.
const MOST_STRETCHED: f64 = 0.35;

/// On a horizon of more periods than this the share falls, as each such exchange costs more.
const SHORT_HORIZON: f64 = 15.0;
/// The share of moves to a shared workspace that take along the partners in the same place.
const CARRYING: f64 = 0.15;
/// The most activities that such a move takes.
const LARGEST_GROUP: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Relaxed<'a> {
    problem: &'a Problem,
    terms: Terms<'a>,
    /// What starts in these periods has its turn.
    block: Span,
    /// Exchanges keep inside these.
    window: Span,
    /// The share of exchanges that reach beyond the activity's own periods.
    stretched: f64,
    /// [`SPAN_PENALTY`] for one period.
    period_penalty: f64,
    placement: Placement<'a>,
    /// What each activity pays beyond its terms, for its legs and a raised ban, and so might save.
    excess: Vec<f32>,
    /// The penalties that the activity whose turn it is would save by leaving.
    relief: f32,
    /// The activities of the latest proposal: where they would go, and where they were.
    movers: Vec<Assignment>,
    before: Vec<Assignment>,
}

impl<'a> Relaxed<'a> {
    /// `ban_weight` is the least that an activity pays in a workspace that it may not use.
    pub fn new(state: &State<'a>, block: Span, table: &'a CostTable, ban_weight: f32) -> Self {
        let (problem, window) = (state.problem(), state.window());
        let busy: usize = problem.activities.iter().map(|activity| activity.span.len()).sum();
        Self {
            problem,
            terms: Terms::new(state, problem.activities_starting(window), table, ban_weight),
            block,
            window,
            stretched: MOST_STRETCHED * (SHORT_HORIZON / problem.periods as f64).min(1.0).powi(2),
            period_penalty: SPAN_PENALTY * problem.activities.len() as f64 / busy.max(1) as f64,
            placement: state.placement().clone(),
            excess: vec![0.0; problem.activities.len()],
            relief: 0.0,
            movers: Vec::new(),
            before: Vec::new(),
        }
    }

    pub fn block(&self) -> Span {
        self.block
    }

    /// Those that start in its block.
    pub fn activities(&self) -> Range<usize> {
        self.problem.activities_starting(self.block)
    }

    pub fn place(&self, activity: usize) -> Place {
        self.placement.place(activity)
    }

    /// `start` with these workspaces and the best depots for them, which may violate limits.
    pub fn with_depots(&self, start: &State<'a>) -> State<'a> {
        let mut solution = start.solution();
        solution.workspaces =
            (0..self.problem.activities.len()).map(|activity| Some(self.place(activity))).collect();
        stored_anew(self.problem, solution).unwrap_or_else(|| start.clone())
    }

    pub fn part(&self, Share { block, window }: Share) -> Self {
        Self { block, window, ..self.clone() }
    }

    pub fn join(&mut self, parts: &[Self]) {
        self.placement =
            self.placement.joined(parts.iter().map(|part| (part.window, &part.placement)));
    }

    /// Reads an anchor's legs again, after the state has relinked some.
    pub fn relink(&mut self, state: &State, anchor: usize) {
        if self
            .problem
            .activities
            .get(anchor)
            .is_some_and(|activity| self.window.covers(activity.span))
        {
            self.terms.refresh(state, anchor);
        }
    }

    /// Brings an activity's excess up to date. In between it may lag, as it only screens.
    #[inline(always)]
    pub fn note_excess(&mut self, state: &State, activity: usize) {
        let legs = || state.legs_at(activity).iter().map(|&leg| leg as usize);
        let mut of_legs = legs().map(|leg| state.detour(leg)).sum::<i64>() as f64;
        if self.problem.has_journey_rules() {
            of_legs += legs().map(|leg| state.penalty_of_leg(leg)).sum::<f64>();
        }
        let raised_ban = (state.ban_penalty(activity) - self.terms.ban_weight()).max(0.0);
        self.excess[activity] = of_legs as f32 + raised_ban;
        self.relief = state.penalty_of(activity) as f32;
    }

    /// Draws a move of `activity`, and makes it if the Metropolis rule accepts it: in the
    /// relaxation, and then in `state` if there is one.
    #[inline(always)]
    pub fn propose(
        &mut self,
        activity: usize,
        temperature: f64,
        random: &mut Random,
        state: Option<&mut State>,
    ) {
        let (home, target) = (self.place(activity), self.target(activity, random));
        let limit = random.tolerance(temperature);
        let mut rise = self.own_rise(activity, home, target);
        let (site, mut exchange) = (&self.problem.site, None);
        let is_exchange = site.is_exclusive(home) & site.is_exclusive(target);
        let hope = limit + HOPELESS * temperature - f64::from(rise - self.relief);
        if (target == home) | (is_exchange & (hope < 0.0)) {
            return;
        }
        self.movers.clear();
        self.movers.push(Assignment { activity, place: target });
        if is_exchange {
            let (workspaces, bookings) = ([home, target], self.placement.bookings());
            let span = bookings.widen(workspaces, self.reach(activity, random));
            let beyond = span.len() - self.problem.activities[activity].span.len();
            if !self.window.covers(span)
                | (hope < self.period_penalty * beyond as f64 * temperature)
            {
                return;
            }
            exchange = Some(Exchange { workspaces, span });
            for [from, place] in [[home, target], [target, home]] {
                bookings.for_each_starting(from, span, |other| {
                    self.movers.extend(
                        (other != activity).then_some(Assignment { activity: other, place }),
                    );
                });
            }
        } else if !self.add_others(state.as_deref(), random) {
            return;
        }

        // Moving them one by one prices the terms among them rightly.
        self.before.clear();
        for (index, &Assignment { activity, place }) in self.movers.iter().enumerate() {
            let from = self.place(activity);
            rise += if index > 0 { self.own_rise(activity, from, place) } else { 0.0 };
            self.before.push(Assignment { activity, place: from });
            self.placement.set_place(activity, place);
        }
        let change = exchange.map_or(Move::Assign(&self.movers), Move::ExchangeAndFollow);
        let is_accepted = state.map_or(f64::from(rise) <= limit, |state| {
            let penalty = state.demand_penalty(&self.movers);
            f64::from(rise) + penalty <= limit && state.apply(change, limit).is_some()
        });
        if is_accepted {
            self.placement.book(&self.before, exchange);
        } else {
            self.before.iter().for_each(|old| self.placement.set_place(old.activity, old.place));
        }
    }

    /// Adds those that go along with the first mover, or trade places with it, where a workspace
    /// is shared. Says whether all are inside the window.
    fn add_others(&mut self, state: Option<&State>, random: &mut Random) -> bool {
        let Assignment { activity, place } = self.movers[0];
        if !self.problem.site.is_exclusive(place) && random.chance(CARRYING) {
            let (home, size) = (self.place(activity), 2 + random.rank(LARGEST_GROUP - 1));
            for _ in 0..2 * size {
                let member = random.pick(&self.movers).activity;
                let Some(other) = self.terms.draw_partner(member, random) else { continue };
                let may_join = self.movers.len() < size
                    && other < self.problem.activities.len()
                    && self.place(other) == home
                    && self.movers.iter().all(|mover| mover.activity != other);
                self.movers.extend(may_join.then_some(Assignment { activity: other, place }));
            }
        } else {
            self.placement.add_trades(
                &mut self.movers,
                state.map(|at| &at.constraints().0),
                random,
            );
        }
        self.movers.iter().all(|at| self.window.covers(self.problem.activities[at.activity].span))
    }

    #[inline(always)]
    fn own_rise(&self, activity: usize, from: Place, to: Place) -> f32 {
        self.terms.rise(activity, from, to, &self.placement) - self.excess[activity]
    }

    /// A workspace near one of the activity's partners or, now and then, near itself.
    #[inline(always)]
    fn target(&self, activity: usize, random: &mut Random) -> Place {
        let mut anchor = activity;
        if let Some(partner) = self.terms.draw_partner(activity, random) {
            anchor = std::hint::select_unpredictable(random.chance(NEAR_ITSELF), activity, partner);
        }
        let near = self.problem.site.workspaces_near(self.place(anchor));
        let target = near[random.rank(near.len())].into();
        let domain = self.problem.workspaces_of(activity);
        if domain.allows(target) { target } else { random.pick(domain.places()) }
    }

    /// The activity's periods, at times with more on one side, so that its neighbours go along.
    #[inline(always)]
    fn reach(&self, activity: usize, random: &mut Random) -> Span {
        let span = self.problem.activities[activity].span;
        if !random.chance(self.stretched) {
            return span;
        }
        let more = 1 + random.rank(self.window.len()) as u32;
        let later = Span::new(span.start, (span.stop + more).min(self.window.stop).max(span.stop));
        let earlier = Span::new(span.start.saturating_sub(more).max(self.window.start), span.stop);
        random.pick(&[earlier, later])
    }
}
