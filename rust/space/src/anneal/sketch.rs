//! A solution without its depots, in which an exchange is priced many times faster.
//!
//! Every leg is taken to use its best depot. While it is hot that is all that matters. Later the
//! sketch screens exchanges, so that the [`State`] sees few that it will reject.

use std::ops::Range;

use dsap_search::Random;

use super::pulls::Pulls;
use super::ways::Ways;
use super::windows::Share;
use crate::construct::restored;
use crate::state::Roster;
use crate::{Exchange, Place, Problem, Span, State};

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

#[derive(Clone, Debug)]
pub(super) struct Sketch<'a> {
    problem: &'a Problem,
    pulls: Pulls<'a>,
    /// What starts in these periods has its turn.
    block: Span,
    /// Exchanges keep inside these.
    window: Span,
    /// The share of exchanges that reach beyond the activity's own periods.
    stretched: f64,
    /// [`SPAN_PENALTY`] for one period.
    period_penalty: f64,
    /// By anchor.
    places: Vec<u16>,
    roster: Roster,
    /// What each activity pays beyond its pulls, for detours and raised fines, and so might save.
    excess: Vec<f32>,
    /// The activities of the latest proposal.
    movers: Vec<u32>,
}

impl<'a> Sketch<'a> {
    /// `fine` is the least that an activity pays in a workspace that it may not use.
    pub fn new(state: &State<'a>, block: Span, ways: &'a Ways, fine: f32) -> Self {
        let (problem, window) = (state.problem(), state.window());
        let anchors = problem.activities.len() + problem.site.anywhere() + 1;
        let busy: usize = problem.activities.iter().map(|activity| activity.span.len()).sum();
        Self {
            problem,
            pulls: Pulls::new(state, problem.activities_starting(window), ways, fine),
            block,
            window,
            stretched: MOST_STRETCHED * (SHORT_HORIZON / problem.periods as f64).min(1.0).powi(2),
            period_penalty: SPAN_PENALTY * problem.activities.len() as f64 / busy.max(1) as f64,
            places: (0..anchors).map(|anchor| state.place(anchor) as u16).collect(),
            roster: state.roster().clone(),
            excess: vec![0.0; problem.activities.len()],
            movers: Vec::new(),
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
        self.places[activity].into()
    }

    /// `start` with the sketch's workspaces and the best depots for them, which may overflow.
    pub fn with_depots(&self, start: &State<'a>) -> State<'a> {
        let mut layout = start.layout();
        layout.workspaces =
            (0..self.problem.activities.len()).map(|activity| Some(self.place(activity))).collect();
        restored(self.problem, layout)
    }

    pub fn part(&self, Share { block, window }: Share) -> Self {
        Self { block, window, ..self.clone() }
    }

    pub fn join(&mut self, parts: &[Self]) {
        self.roster = Roster::new(self.problem);
        for part in parts {
            for activity in self.problem.activities_starting(part.window) {
                self.places[activity] = part.places[activity];
                self.roster.insert(
                    activity,
                    part.place(activity),
                    self.problem.activities[activity].span,
                );
            }
        }
    }

    /// Reads an anchor's legs again, after the state has relinked some.
    pub fn relink(&mut self, state: &State, anchor: usize) {
        if self
            .problem
            .activities
            .get(anchor)
            .is_some_and(|activity| self.window.covers(activity.span))
        {
            self.pulls.refresh(state, anchor);
        }
    }

    /// Brings an activity's excess up to date. In between it may lag, as it only screens.
    #[inline(always)]
    pub fn note_excess(&mut self, state: &State, activity: usize) {
        let mut detours = 0;
        for &leg in state.legs_at(activity) {
            detours += state.detour(leg as usize);
        }
        let raised_fine = (state.fine_paid(activity) - self.pulls.fine()).max(0.0);
        self.excess[activity] = detours as f32 + raised_fine;
    }

    /// Draws an exchange that moves `activity`, and makes it if the Metropolis rule and
    /// `confirm(exchange, limit)` both accept it.
    #[inline(always)]
    pub fn propose(
        &mut self,
        activity: usize,
        temperature: f64,
        random: &mut Random,
        confirm: impl FnOnce(Exchange, f64) -> bool,
    ) -> bool {
        let (home, target) = (self.place(activity), self.target(activity, random));
        let limit = random.tolerance(temperature);
        let mut rise = self.own_rise(activity, home, target);
        let hope = limit + HOPELESS * temperature - f64::from(rise);
        if (target == home) | (hope < 0.0) {
            return false;
        }
        let workspaces = [home, target];
        let span = self.roster.widen(workspaces, self.reach(activity, random));
        let beyond = span.len() - self.problem.activities[activity].span.len();
        if !self.window.covers(span) | (hope < self.period_penalty * beyond as f64 * temperature) {
            return false;
        }
        let exchange = Exchange { workspaces, span };
        let mut movers = std::mem::take(&mut self.movers);
        movers.clear();
        for workspace in workspaces {
            self.roster.for_each_starting(workspace, span, |mover| movers.push(mover as u32));
        }
        // Moving them one by one prices the pulls among them rightly.
        self.places[activity] = target as u16;
        for mover in movers.iter().map(|&mover| mover as usize).filter(|&mover| mover != activity) {
            let from = self.place(mover);
            rise += self.own_rise(mover, from, exchange.other(from));
            self.places[mover] = exchange.other(from) as u16;
        }
        let kept = f64::from(rise) <= limit && confirm(exchange, limit);
        if kept {
            self.roster.exchange(exchange);
        } else {
            for &mover in &movers {
                self.places[mover as usize] = exchange.other(self.place(mover as usize)) as u16;
            }
        }
        self.movers = movers;
        kept
    }

    #[inline(always)]
    fn own_rise(&self, activity: usize, from: Place, to: Place) -> f32 {
        self.pulls.rise(activity, from, to, &self.places) - self.excess[activity]
    }

    /// A workspace near one of the activity's partners or, now and then, near itself.
    #[inline(always)]
    fn target(&self, activity: usize, random: &mut Random) -> Place {
        let (mut anchor, partners) = (activity, self.pulls.partners(activity));
        if partners > 0 {
            let partner = self.pulls.partner(activity, random.below(partners));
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
