//! A shop as arrays over its operations.

/// A moment or a duration.
pub type Time = u32;

/// The most that all durations may add up to. Four times as much still fits a [`Time`].
pub const LONGEST_TOTAL: Time = 1_000_000_000;

/// An operation that takes time. They are numbered from 1, job by job.
pub(super) type Op = u32;

/// Stands before the first and after the last operation of each job and machine. It takes no time.
pub(super) const NONE: Op = 0;

/// The two sides, as indexes into pairs: towards time 0, and towards the makespan.
pub(super) const BEFORE: usize = 0;
pub(super) const AFTER: usize = 1;

/// Jobs and their routes. An operation that takes no time needs no machine, so searches omit it.
#[derive(Debug)]
pub struct Shop {
    routes: Vec<Vec<(usize, Time)>>,
    pub(super) machines: usize,
    /// These three are by operation, with [`NONE`] first.
    pub(super) machine: Vec<usize>,
    pub(super) duration: Vec<Time>,
    pub(super) in_job: Vec<[Op; 2]>,
    /// The last operation of each job that has any.
    pub(super) lasts: Vec<Op>,
}

impl Shop {
    /// Each route has the machine and the duration of a job's operations, in order.
    pub fn new(machines: usize, routes: Vec<Vec<(usize, Time)>>) -> Self {
        let (mut machine, mut duration, mut in_job) = (vec![0], vec![0], vec![[NONE; 2]]);
        let mut lasts = Vec::new();
        for route in &routes {
            let mut last = NONE;
            for &(on, time) in route.iter().filter(|&&(_, time)| time > 0) {
                let op = machine.len() as Op;
                machine.push(on);
                duration.push(time);
                in_job.push([last, NONE]);
                if last != NONE {
                    in_job[last as usize][AFTER] = op;
                }
                last = op;
            }
            lasts.extend((last != NONE).then_some(last));
        }
        Self { routes, machines, machine, duration, in_job, lasts }
    }

    /// The number of operations that take time.
    pub(super) fn size(&self) -> usize {
        self.duration.len() - 1
    }

    /// Each operation's head and tail: the work of its job that lies before it and after it.
    pub(super) fn heads_tails(&self) -> Vec<[Time; 2]> {
        let mut heads_tails = vec![[0; 2]; self.size() + 1];
        for step in 1..=self.size() {
            for (side, op) in [(BEFORE, step), (AFTER, self.size() + 1 - step)] {
                let next = self.in_job[op][side] as usize;
                heads_tails[op][side] = heads_tails[next][side] + self.duration[next];
            }
        }
        heads_tails
    }

    /// When each operation ends, if each machine takes its own as they come in `order`.
    pub(super) fn ends(&self, order: &[Op]) -> Vec<Time> {
        let (mut ends, mut free) = (vec![0; self.size() + 1], vec![0; self.machines]);
        for op in order.iter().map(|&op| op as usize) {
            let free = &mut free[self.machine[op]];
            *free = ends[self.in_job[op][BEFORE] as usize].max(*free) + self.duration[op];
            ends[op] = *free;
        }
        ends
    }

    /// The starts that go with these ends, job by job. What takes no time waits only for its job.
    pub(super) fn starts(&self, order: &[Op]) -> Vec<Vec<Time>> {
        let (ends, mut op) = (self.ends(order), 0);
        let starts = self.routes.iter().map(|route| {
            let mut end = 0;
            let starts = route.iter().map(|&(_, time)| {
                if time > 0 {
                    op += 1;
                    end = ends[op];
                }
                end - time
            });
            starts.collect()
        });
        starts.collect()
    }
}
