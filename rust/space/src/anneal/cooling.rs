//! One pass from hot to cold: first over a sketch, then over the whole state.

use dsap_search::{Control, Random, side_by_side};

use super::best::Best;
use super::pace::{Goal, Pace};
use super::scale::Scale;
use super::sketch::Sketch;
use super::walk::{Walk, Walker};
use super::ways::Ways;
use super::windows;
use crate::{Layout, Problem, Span, State};

/// What crosses the cuts between windows gets one sweep after this many.
const SWEEPS_APART: f64 = 32.0;

/// The most sweeps in a round of windows. Each sees the others as they were when it began, so
/// in a long round they drift apart and leave a seam.
const SKETCH_ROUND: f64 = 8.0;
const STATE_ROUND: f64 = 16.0;

/// The activities to visit between looks at the clock.
const BATCH: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Cooling<'a> {
    pub problem: &'a Problem,
    pub ways: &'a Ways,
    pub scale: Scale,
    /// The threads that share it.
    pub windows: usize,
    /// The sweeps of the whole run, if their number is fixed.
    pub planned: Option<u64>,
    pub control: &'a Control,
}

impl<'a> Cooling<'a> {
    /// The best solution met in `sweeps` from `start`, which is feasible.
    pub fn run(&self, start: &State<'a>, sweeps: u64, random: &mut Random) -> (i64, Layout) {
        let (pace, mut best) =
            (&mut Pace::start(self.control, sweeps), Best::new(start, self.control));
        let mut state = self.sketch(start, pace, &mut best, random);
        self.refine(&mut state, pace, &mut best, random);
        best.offer_repaired(&state, random);
        best.into_solution()
    }

    /// Cools a sketch for as long as depots hardly matter, and gives it depots.
    fn sketch(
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
        let (mut sketch, mut round) = (Sketch::new(start, self.ways, self.scale.fine), 0u32);
        loop {
            let goal = self.round(pace, handover, SKETCH_ROUND);
            let parts = self.in_windows(pace, random, |window, pace, team, random| {
                let mut part = sketch.part(window);
                self.walk(&mut part, pace, goal, team, random, |_| ());
                part
            });
            sketch.join(&parts);
            round += 1;
            if pace.progress() >= handover {
                return sketch.with_depots(start);
            }
            if round.is_power_of_two() && round > 1 {
                best.offer_repaired(&sketch.with_depots(start), random);
            }
        }
    }

    fn refine(&self, state: &mut State<'a>, pace: &mut Pace, best: &mut Best, random: &mut Random) {
        state.revise_tolls(|_, _| self.scale.toll);
        state.revise_fines(|_, _| self.scale.fine);
        let mut last_whole_sweep = pace.done;
        while pace.progress() < 1.0 && !best.is_optimal() {
            let goal = self.round(pace, 1.0, STATE_ROUND);
            if self.windows == 1 {
                self.walk_whole(state, pace, goal, best, random);
            } else if pace.done >= last_whole_sweep + SWEEPS_APART {
                self.walk_whole(state, pace, pace.one_sweep(), best, random);
                last_whole_sweep = pace.done;
            } else {
                let parts = self.in_windows(pace, random, |window, pace, team, random| {
                    let mut part = state.part(window);
                    let walker = &mut Walker::new(&mut part, self.ways, self.scale);
                    self.walk(walker, pace, goal, team, random, |_| ());
                    part
                });
                state.join(&parts);
                best.offer(state);
            }
            if best.is_worth_repair(state) {
                let began = self.control.elapsed();
                best.offer_repaired(state, random);
                // The last repair should take no longer.
                pace.reserve(self.control.elapsed() - began);
            }
        }
    }

    fn round(&self, pace: &Pace, latest: f64, longest_shared: f64) -> Goal {
        pace.round(latest, if self.windows == 1 { f64::INFINITY } else { longest_shared })
    }

    fn walk_whole(
        &self,
        state: &mut State,
        pace: &mut Pace,
        goal: Goal,
        best: &mut Best,
        random: &mut Random,
    ) {
        let (before, walker) = (pace.sweeps(), &mut Walker::new(state, self.ways, self.scale));
        self.walk(walker, pace, goal, 1, random, |walker| best.offer(walker.state()));
        self.control.advance(pace.sweeps() - before, self.planned);
    }

    /// Does `work(window, pace, team, random)` for each window on a thread of its own.
    fn in_windows<P: Send>(
        &self,
        pace: &mut Pace,
        random: &mut Random,
        work: impl Fn(Span, &mut Pace, usize, &mut Random) -> P + Sync,
    ) -> Vec<P> {
        let (windows, seed) =
            (windows::draw(self.problem, self.windows, random), random.bits().into());
        let outcomes = side_by_side(windows.len(), |index| {
            let (mut pace, random) = (*pace, &mut Random::new(seed, index as u64));
            (work(windows[index], &mut pace, windows.len(), random), pace.done)
        });
        let before = pace.sweeps();
        pace.done = outcomes.iter().map(|(_, done)| done).sum::<f64>() / windows.len() as f64;
        self.control.advance(pace.sweeps().saturating_sub(before), self.planned);
        outcomes.into_iter().map(|(part, _)| part).collect()
    }

    /// Walks to `goal` as one of `team` walkers, which all do the same work whatever their share
    /// of the activities, so that none has to wait.
    fn walk<W: Walk>(
        &self,
        walker: &mut W,
        pace: &mut Pace,
        goal: Goal,
        team: usize,
        random: &mut Random,
        mut after_sweep: impl FnMut(&W),
    ) {
        let (all, whole) = (walker.activities(), self.problem.activities.len().max(1) as f64);
        let (mut next, mut visits, first) = (all.start, 0, pace.done);
        while let Some(progress) = pace.progress_towards(goal) {
            let batch = next..all.end.min(next + BATCH);
            (next, visits) = (batch.end, visits + batch.len().max(1));
            walker.visit(batch, self.scale.temperature(progress), random);
            pace.done = first + (visits * team) as f64 / whole;
            if next == all.end {
                next = all.start;
                walker.end_sweep(progress);
                after_sweep(walker);
            }
        }
    }
}
