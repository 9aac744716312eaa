//! The six greedy functions that GPV keeps of its eleven. Lower values go first.

use super::data::Machine;

/// g8, g11, g9, g3, g2 and g1, in the order in which GPV takes them.
pub(super) const FUNCTIONS: [Greedy; 6] = [
    Greedy::Blend(2.0, 2.0),
    Greedy::Blend(2.0, 1.0),
    Greedy::Blend(1.0, 2.0),
    Greedy::Window(1.0, 1.0),
    Greedy::Window(0.0, 1.0),
    Greedy::Window(1.0, 0.0),
];

/// Each has the factors of the window's start and end.
#[derive(Clone, Copy, Debug)]
pub(super) enum Greedy {
    Window(f64, f64),
    /// With the weights, the duration and the setup, each as a share of the greatest one left.
    Blend(f64, f64),
}

impl Greedy {
    /// The value of each job of `left` as the one after `last`.
    pub fn values(
        self,
        machine: &Machine,
        last: Option<usize>,
        left: &[usize],
    ) -> Vec<(f64, usize)> {
        let jobs = &machine.jobs;
        let mut values: Vec<_> = left.iter().map(|&job| (0.0, job)).collect();
        let mut add = |factor: f64, figure: &dyn Fn(usize) -> i64| {
            values.iter_mut().for_each(|(value, job)| *value += factor * figure(*job) as f64);
        };
        let (from, by) = (|job: usize| jobs[job].due.from, |job: usize| jobs[job].due.by);
        match self {
            Self::Window(start, end) => {
                add(start, &from);
                add(end, &by);
            }
            Self::Blend(start, end) => {
                let mut add_share = |factor: f64, figure: &dyn Fn(usize) -> i64| {
                    let greatest = left.iter().map(|&job| figure(job)).fold(1, i64::max);
                    add(factor / greatest as f64, figure);
                };
                add_share(start, &from);
                add_share(end, &by);
                add_share(1.0, &|job| jobs[job].due.early);
                add_share(-1.0, &|job| jobs[job].due.late);
                add_share(1.0, &|job| jobs[job].duration);
                if let Some(last) = last {
                    add_share(1.0, &|job| machine.setup(last, job));
                } else {
                    // A job with long setups before it does well to come first.
                    let into = |job| {
                        let others = left.iter().filter(move |&&other| other != job);
                        others.map(move |&other| machine.setup(other, job))
                    };
                    let greatest = left.iter().flat_map(|&job| into(job)).fold(1, i64::max);
                    let others = (left.len() - 1).max(1);
                    add(-1.0 / (greatest as f64 * others as f64), &|job| into(job).sum());
                }
            }
        }
        values
    }
}
