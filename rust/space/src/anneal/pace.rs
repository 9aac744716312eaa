//! How far a cooling has come, and when a walk must end.

use dsap_search::Control;

/// The rounds of a cooling, unless they would be too short or too long.
const ROUNDS: f64 = 64.0;

/// The sweeps that make a round worth setting up.
const SHORTEST_ROUND: f64 = 6.0;

/// Measures a cooling by its sweeps or by the clock, whichever is further on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace<'a> {
    control: &'a Control,
    length: f64,
    /// The sweeps made.
    pub done: f64,
    began: f64,
    /// The seconds from then to the time limit.
    time: Option<f64>,
    reserve: f64,
}

/// The end of a walk: at `progress`, but between the two counts of `sweeps`, and by `latest`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    progress: f64,
    sweeps: [f64; 2],
    latest: f64,
}

impl<'a> Pace<'a> {
    pub fn start(control: &'a Control, sweeps: u64) -> Self {
        let (began, time) = (control.elapsed(), control.remaining());
        Self { control, length: sweeps as f64, done: 0.0, began, time, reserve: 0.0 }
    }

    /// From 0 to 1, which it also is once the run is over.
    pub fn progress(&self) -> f64 {
        if self.control.is_over() || self.done >= self.length {
            return 1.0;
        }
        let allowed = self.time.map(|time| time - self.reserve.min(0.3 * time));
        let by_time = allowed.map_or(0.0, |time| (self.control.elapsed() - self.began) / time);
        by_time.max(self.done / self.length).min(1.0)
    }

    /// Ends the cooling this long before the time limit.
    pub fn reserve(&mut self, seconds: f64) {
        self.reserve = seconds;
    }

    /// The end of the next round, which is `longest` sweeps at most, in a stage that ends at `latest`.
    pub fn round(&self, latest: f64, longest: f64) -> Goal {
        let sweeps = [SHORTEST_ROUND, longest].map(|sweeps| self.done + sweeps);
        Goal { progress: self.progress() + 1.0 / ROUNDS, sweeps, latest }
    }

    pub fn one_sweep(&self) -> Goal {
        Goal { progress: 0.0, sweeps: [self.done + 1.0; 2], latest: 1.0 }
    }

    /// The progress, unless the goal is met.
    pub fn progress_towards(&self, goal: Goal) -> Option<f64> {
        let progress = self.progress();
        let sweeps = goal.sweeps[usize::from(progress < goal.progress)];
        (progress < goal.latest && self.done < sweeps).then_some(progress)
    }

    /// The whole sweeps made, up to its length.
    pub fn sweeps(&self) -> u64 {
        self.done.min(self.length) as u64
    }
}
