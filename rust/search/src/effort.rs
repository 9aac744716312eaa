//! How much to search, and how to share that out.

use crate::Control;

/// How much to search, and with what.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// Decides every random choice.
    pub seed: u64,
    /// At least 1.
    pub threads: usize,
    /// `None` leaves the end to the [`Control`].
    pub iterations: Option<u64>,
}

impl Effort {
    /// The iterations to make: those asked for, or the method's `own` if the run has no limit.
    /// `None` if only the clock ends it.
    pub fn planned(&self, control: &Control, own: u64) -> Option<u64> {
        self.iterations.or(control.remaining().is_none().then_some(own))
    }
}

/// Part `index` of `total`, cut into `parts` that differ by at most 1.
pub fn even_share(total: u64, parts: u64, index: u64) -> u64 {
    total / parts + (total % parts + index) / parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_method_sets_its_own_length_only_if_the_run_has_no_limit() {
        let planned = |iterations, time_limit| {
            Effort { seed: 0, threads: 1, iterations }.planned(&Control::new(time_limit), 7)
        };
        assert_eq!([planned(None, None), planned(None, Some(1.0))], [Some(7), None]);
        assert_eq!([planned(Some(3), None), planned(Some(3), Some(1.0))], [Some(3); 2]);
    }

    #[test]
    fn the_shares_add_up() {
        assert_eq!([0, 1, 2].map(|index| even_share(8, 3, index)), [2, 3, 3]);
        assert_eq!(even_share(u64::MAX, 2, 0) + even_share(u64::MAX, 2, 1), u64::MAX);
    }
}
