//! Work counted in steps, so that a bound is the same on every run.

use dsap_search::Control;

/// The steps between looks at the clock.
const STRIDE: u64 = 1 << 18;

/// A step is an innermost loop's turn, which takes about a nanosecond.
#[derive(Clone, Debug)]
pub(super) struct Budget<'a> {
    control: &'a Control,
    limit: u64,
    spent: u64,
}

impl<'a> Budget<'a> {
    pub fn new(control: &'a Control, steps: u64) -> Self {
        Self { control, limit: if control.is_over() { 0 } else { steps }, spent: 0 }
    }

    pub fn control(&self) -> &'a Control {
        self.control
    }

    /// The steps that are not yet spent.
    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    /// `None` once the steps are used up or the run is over.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        let before = self.spent;
        self.spent = before.saturating_add(steps as u64);
        if before / STRIDE != self.spent / STRIDE && self.control.is_over() {
            self.limit = 0;
        }
        (self.spent <= self.limit).then_some(())
    }

    /// Runs `work` on as much as keeps the steps spent within `share` of all.
    pub fn up_to<T>(&mut self, share: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = Self { limit: (self.limit as f64 * share) as u64, ..*self };
        let outcome = work(&mut part);
        self.spent = part.spent;
        if self.control.is_over() {
            self.limit = 0;
        }
        outcome
    }
}
