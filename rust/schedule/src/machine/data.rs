//! The problem.

/// When a job should end, and what each period before or after that costs.
#[derive(Clone, Copy, Debug)]
pub struct Due {
    /// The start of the window.
    pub from: i64,
    /// Its end.
    pub by: i64,
    /// The cost of a period before it.
    pub early: i64,
    /// The cost of a period after it.
    pub late: i64,
}

impl Due {
    /// The least and the greatest slope of the cost at `end`.
    pub(super) fn slopes(&self, end: i64) -> (i64, i64) {
        let least =
            if end <= self.from { -self.early } else { self.late * i64::from(end > self.by) };
        let most =
            if end >= self.by { self.late } else { -self.early * i64::from(end < self.from) };
        (least, most)
    }

    /// The value at time 0 of the line that touches the cost with this slope.
    pub(super) fn intercept(&self, slope: i64) -> i64 {
        -slope * if slope > 0 { self.by } else { self.from }
    }
}

/// Work that runs without a break.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// At least 1.
    pub duration: i64,
    /// What its end costs.
    pub due: Due,
}

impl Job {
    /// Its costs when time runs backwards, so that its start is its end.
    pub(super) fn mirrored(&self) -> Due {
        let Due { from, by, early, late } = self.due;
        Due { from: self.duration - by, by: self.duration - from, early: late, late: early }
    }
}

/// The jobs and the setups between them. The first job needs no setup.
#[derive(Debug)]
pub struct Machine {
    pub(super) jobs: Vec<Job>,
    setups: Vec<u32>,
    horizon: i64,
}

impl Machine {
    /// `setups` has a row for each predecessor.
    pub fn new(jobs: Vec<Job>, setups: &[Vec<u32>]) -> Self {
        let longest = setups.iter().map(|row| i64::from(row.iter().copied().max().unwrap_or(0)));
        let work = jobs.iter().map(|job| job.duration).chain(longest).sum::<i64>();
        let horizon = work + jobs.iter().map(|job| job.due.by).fold(0, i64::max);
        let padded = setups.iter().flat_map(|row| row.iter().copied().chain([0]));
        let setups = padded.chain(std::iter::repeat_n(0, jobs.len() + 1)).collect();
        Self { jobs, setups, horizon }
    }

    /// A time by which every sequence can end at its least cost.
    pub fn horizon(&self) -> i64 {
        self.horizon
    }

    /// The number of jobs. As an index, it is the dummy job that comes before the first and
    /// after the last.
    pub fn size(&self) -> usize {
        self.jobs.len()
    }

    #[inline]
    pub(super) fn setup(&self, before: usize, after: usize) -> i64 {
        i64::from(self.setups[before * (self.size() + 1) + after])
    }

    /// The least time from the end of one job to the end of the next.
    #[inline]
    pub(super) fn step(&self, before: usize, after: usize) -> i64 {
        self.setup(before, after) + self.jobs[after].duration
    }

    pub(super) fn by_due_date(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.size()).collect();
        order.sort_by_key(|&job| (self.jobs[job].due.by, self.jobs[job].due.from));
        order
    }
}
