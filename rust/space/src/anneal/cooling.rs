//! One pass from hot to cold: first over the relaxation, then over the whole state.

use dsap_search::{Control, Random, Team};

use super::best::Best;
use super::pace::{Pace, Round, Rounds};
use super::relaxed::Relaxed;
use super::scale::Scale;
use super::table::CostTable;
use super::walk::{Walk, Walker};
use super::windows::{Share, Windows};
use crate::rules::Update;
use crate::{Problem, Solution, State, reroute_pools};

/// A thread that is alone pauses only to repair a copy of its solution.
const ALONE: Rounds = Rounds { count: 64.0, sweeps: [6.0, f64::INFINITY] };

/// Shared rounds are short, or a block would settle against neighbours that cannot answer.
const SHARED_RELAXED: Rounds = Rounds { count: 512.0, sweeps: [0.5, 4.0] };
const SHARED_STATE: Rounds = Rounds { count: 512.0, sweeps: [4.0, 16.0] };

/// What reaches out of its window gets one sweep after this many.
const SWEEPS_APART: f64 = 64.0;
const ONE_SWEEP: Rounds = Rounds { count: 1.0, sweeps: [1.0; 2] };

/// The relaxation is first made into a plan after this progress and these sweeps, and then whenever the
/// progress has doubled.
const FIRST_PLAN_PROGRESS: f64 = 1.0 / 32.0;
const FIRST_PLAN_SWEEPS: f64 = 12.0;

/// The steps of routing pools that a sweep earns, for each activity and leg in it. With this,
/// routing and sweeps take about as long as each other.
const ROUTING_STEPS: f64 = 30.0;
/// The activities to visit between looks at the clock.
const BATCH: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Cooling<'a> {
    pub problem: &'a Problem,
    pub table: &'a CostTable,
    pub scale: &'a Scale,
    pub windows: &'a Windows,
    /// A thread for each window.
    pub team: &'a Team,
    /// The sweeps of the whole run, if their number is fixed.
    pub planned: Option<u64>,
    pub control: &'a Control,
}

impl<'a> Cooling<'a> {
    /// The best solution met in `sweeps` from `start`, which is feasible.
    pub fn run(&self, start: &State<'a>, sweeps: u64, random: &mut Random) -> (i64, Solution) {
        let (pace, mut best) =
            (&mut Pace::start(self.control, sweeps), Best::new(start, self.control));
        let mut state = self.relax(start, pace, &mut best, random);
        self.refine(&mut state, pace, &mut best, random);
        best.offer_repaired(&state, random);
        best.into_solution()
    }

    /// Cools the relaxation for as long as depots hardly matter, and gives it depots.
    fn relax(
        &self,
        start: &State<'a>,
        pace: &mut Pace,
        best: &mut Best,
        random: &mut Random,
    ) -> State<'a> {
        let handover = self.scale.handover_progress();
        if handover <= 0.0 {
            return start.clone();
        }
        let mut relaxed = Relaxed::new(
            start,
            self.problem.horizon(),
            self.table,
            self.scale.penalties.least_for_ban,
        );
        let rounds = if self.team.size() == 1 { ALONE } else { SHARED_RELAXED };
        let overhanging = self.windows.overhanging(self.problem);
        let (mut turn, mut next_plan) = (0, FIRST_PLAN_PROGRESS);
        while pace.progress() < handover {
            if pace.progress() >= next_plan && pace.done >= FIRST_PLAN_SWEEPS {
                next_plan = 2.0 * pace.progress();
                best.offer_repaired(&relaxed.with_depots(start), random);
            }
            let (before, round) = (pace.sweeps(), &pace.round(rounds, handover));
            let parts = self.in_windows(turn, pace, random, |share, pace, random| {
                let mut part = relaxed.part(share);
                self.walk(&mut part, pace, round, self.team.size(), random, |_| ());
                part
            });
            relaxed.join(&parts);
            let temperature = self.scale.temperature(pace.progress().min(handover));
            for &activity in (before..pace.sweeps()).flat_map(|_| &overhanging) {
                relaxed.visit(activity..activity + 1, temperature, random);
            }
            turn += 1;
        }
        relaxed.with_depots(start)
    }

    fn refine(&self, state: &mut State<'a>, pace: &mut Pace, best: &mut Best, random: &mut Random) {
        state.replace(&state.solution());
        state.update_weights(self.problem.horizon(), &self.scale.penalties, Update::RESET);
        let mut next_routing = pace.done;
        let (mut turn, mut last_whole_sweep) = (0, pace.done);
        while pace.progress() < 1.0 && !best.is_optimal() {
            if pace.done >= next_routing {
                let steps = reroute_pools(state, self.control);
                next_routing = pace.done + steps as f64 / (ROUTING_STEPS * state.size() as f64);
            }
            if self.team.size() == 1 {
                self.walk_whole(state, pace, ALONE, best, random);
            } else if pace.done >= last_whole_sweep + SWEEPS_APART {
                self.walk_whole(state, pace, ONE_SWEEP, best, random);
                last_whole_sweep = pace.done;
            } else {
                let round = &pace.round(SHARED_STATE, 1.0);
                let parts = self.in_windows(turn, pace, random, |share, pace, random| {
                    let mut part = state.part(share.window);
                    let walker = &mut Walker::new(&mut part, share.block, self.table, self.scale);
                    self.walk(walker, pace, round, self.team.size(), random, |_| ());
                    part
                });
                state.join(&parts);
                best.offer(state);
                turn += 1;
            }
            if best.is_worth_repair(state) {
                let began = self.control.elapsed();
                best.offer_repaired(state, random);
                // The last repair should take no longer.
                pace.reserve(self.control.elapsed() - began);
            }
        }
    }

    /// One round over the whole horizon.
    fn walk_whole(
        &self,
        state: &mut State,
        pace: &mut Pace,
        rounds: Rounds,
        best: &mut Best,
        random: &mut Random,
    ) {
        let (before, round) = (pace.sweeps(), &pace.round(rounds, 1.0));
        let walker = &mut Walker::new(state, self.problem.horizon(), self.table, self.scale);
        self.walk(walker, pace, round, 1, random, |walker| best.offer(walker.state()));
        self.control.advance(pace.sweeps() - before, self.planned);
    }

    /// Does `work(share, pace, random)` for each share of a turn on a thread of its own.
    fn in_windows<P: Send>(
        &self,
        turn: u64,
        pace: &mut Pace,
        random: &mut Random,
        work: impl Fn(Share, &mut Pace, &mut Random) -> P + Sync,
    ) -> Vec<P> {
        let (shares, seed) = (self.windows.shares(turn), random.bits().into());
        let outcomes = self.team.each(|index| {
            let (mut pace, random) = (*pace, &mut Random::new(seed, index as u64));
            (work(shares[index], &mut pace, random), pace.done)
        });
        let before = pace.sweeps();
        pace.done = outcomes.iter().map(|(_, done)| done).sum::<f64>() / shares.len() as f64;
        self.control.advance(pace.sweeps().saturating_sub(before), self.planned);
        outcomes.into_iter().map(|(part, _)| part).collect()
    }

    /// Walks through a round as one of `walkers`, which all do the same work whatever their share
    /// of the activities, so that none has to wait.
    fn walk<W: Walk>(
        &self,
        walker: &mut W,
        pace: &mut Pace,
        round: &Round,
        walkers: usize,
        random: &mut Random,
        mut after_sweep: impl FnMut(&W),
    ) {
        let (all, whole) = (walker.activities(), self.problem.activities.len().max(1) as f64);
        let (mut next, mut visits, first) = (all.start, 0, pace.done);
        while let Some(progress) = pace.progress_in(round) {
            let batch = next..all.end.min(next + BATCH);
            (next, visits) = (batch.end, visits + batch.len().max(1));
            walker.visit(batch, self.scale.temperature(progress), random);
            pace.done = first + (visits * walkers) as f64 / whole;
            if next == all.end {
                next = all.start;
                walker.end_sweep(progress);
                after_sweep(walker);
            }
        }
        // A run that goes by the clock cannot be repeated anyway, so it waits for no slower core.
        if self.planned.is_none() {
            round.call_off();
        }
    }
}
