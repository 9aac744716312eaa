//! What is left of the resources over time. Amounts are packed, with their guard bits set.

use super::Time;

/// Free resources from time 0 on. No need may be above the capacity, nor a duration zero.
pub(super) trait Profile {
    /// Frees everything.
    fn reset(&mut self, capacity: &[u64]);
    /// Books the need at the first time from `earliest` at which it fits, and returns that time.
    fn book(&mut self, earliest: Time, duration: Time, need: &[u64]) -> Time;
}

/// A word for each unit of time: the fastest, for short durations and few resources.
#[derive(Clone, Debug)]
pub(super) struct Slots {
    guard: u64,
    capacity: u64,
    free: Vec<u64>,
    /// Nothing is booked from here on.
    end: usize,
}

impl Slots {
    pub fn new(guard: u64, horizon: Time) -> Self {
        Self { guard, capacity: 0, free: vec![0; horizon as usize], end: 0 }
    }
}

impl Profile for Slots {
    fn reset(&mut self, capacity: &[u64]) {
        let stale = if self.capacity == capacity[0] { self.end } else { self.free.len() };
        self.free[..stale].fill(capacity[0]);
        (self.capacity, self.end) = (capacity[0], 0);
    }

    #[inline]
    fn book(&mut self, earliest: Time, duration: Time, need: &[u64]) -> Time {
        let (need, duration) = (need[0], duration as usize);
        let (mut slot, mut run) = (earliest as usize, 0);
        // Counting the run without a branch beats skipping ahead, which is hard to predict.
        while run < duration {
            let fits = (self.free[slot] - need) & self.guard == self.guard;
            run = (run + 1) & usize::from(fits).wrapping_neg();
            slot += 1;
        }
        self.free[slot - duration..slot].iter_mut().for_each(|free| *free -= need);
        self.end = self.end.max(slot);
        (slot - duration) as Time
    }
}

/// A step function, whose cost does not depend on the size of the durations.
#[derive(Clone, Debug)]
pub(super) struct Steps {
    guards: Vec<u64>,
    /// When each step begins, and then a time that is never reached.
    times: Vec<Time>,
    /// The words of each step in turn.
    free: Vec<u64>,
}

impl Steps {
    pub fn new(guards: Vec<u64>) -> Self {
        Self { guards, times: Vec::new(), free: Vec::new() }
    }

    fn fits(&self, step: usize, need: &[u64]) -> bool {
        let words = self.free[step * need.len()..].iter().zip(need).zip(&self.guards);
        words.fold(0, |short, ((free, need), guard)| short | (!(free - need) & guard)) == 0
    }

    /// Cuts `step` in two at `time`.
    fn split(&mut self, step: usize, time: Time) {
        let (words, length) = (self.guards.len(), self.free.len());
        self.times.insert(step + 1, time);
        self.free.resize(length + words, 0);
        self.free.copy_within(step * words..length, (step + 1) * words);
    }
}

impl Profile for Steps {
    fn reset(&mut self, capacity: &[u64]) {
        self.times.clear();
        self.times.extend([0, Time::MAX]);
        self.free.clear();
        self.free.extend(capacity);
    }

    fn book(&mut self, earliest: Time, duration: Time, need: &[u64]) -> Time {
        let mut first = self.times.partition_point(|&time| time <= earliest) - 1;
        let (mut start, mut stop) = (earliest, first);
        while self.times[stop] < start + duration {
            let fits = self.fits(stop, need);
            stop += 1;
            if !fits {
                (first, start) = (stop, self.times[stop]);
            }
        }
        if self.times[stop] > start + duration {
            self.split(stop - 1, start + duration);
        }
        if self.times[first] < start {
            self.split(first, start);
            (first, stop) = (first + 1, stop + 1);
        }
        for step in self.free[first * need.len()..stop * need.len()].chunks_mut(need.len()) {
            step.iter_mut().zip(need).for_each(|(free, need)| *free -= need);
        }
        start
    }
}
