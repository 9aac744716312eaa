//! How far a cooling has come, and when a walk must end.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use dsap_search::Control;

/// How a cooling is divided into rounds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rounds {
    /// Their number, unless they would be too short or too long.
    pub count: f64,
    /// The sweeps that make a round worth setting up, and the most that it may have.
    pub sweeps: [f64; 2],
}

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

/// A round ends at `progress`, but between the two counts of `sweeps`, and by `latest`.
#[derive(Debug)]
pub(super) struct Round {
    progress: f64,
    sweeps: [f64; 2],
    latest: f64,
    is_called_off: AtomicBool,
}

impl Round {
    /// Ends it for all its walkers, as soon as they have made the fewest sweeps.
    pub fn call_off(&self) {
        self.is_called_off.store(true, Relaxed);
    }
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

    /// The next round, in a stage that ends at the progress `latest`.
    pub fn round(&self, rounds: Rounds, latest: f64) -> Round {
        Round {
            progress: self.progress() + 1.0 / rounds.count,
            sweeps: rounds.sweeps.map(|sweeps| self.done + sweeps),
            latest,
            is_called_off: AtomicBool::new(false),
        }
    }

    /// The progress, unless the round is over.
    pub fn progress_in(&self, round: &Round) -> Option<f64> {
        let progress = self.progress();
        let goes_on = progress < round.progress && !round.is_called_off.load(Relaxed);
        (progress < round.latest && self.done < round.sweeps[usize::from(goes_on)])
            .then_some(progress)
    }

    /// The whole sweeps made, up to its length.
    pub fn sweeps(&self) -> u64 {
        self.done.min(self.length) as u64
    }
}
