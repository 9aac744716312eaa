//! Sharing out the horizon, so that all threads can work on one solution.
//!
//! The horizon is cut into two *blocks* for each thread, and rounds take the even and the odd ones
//! by turns. A thread's *window* reaches halfway into the resting blocks on either side. So no move
//! is proposed near a cut between windows, where it would be hemmed in, and priced against places
//! that another thread is changing.

use crate::{Problem, Span};

/// With fewer activities for each thread, handing out the work costs more than it gains.
const LEAST_ACTIVITIES: usize = 150;

/// If more activities and legs than this share cross a cut, windows are too short for the moves.
const MOST_CROSSING: f64 = 0.05;

/// A thread's part in a round.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    /// What starts in these periods has its turn.
    pub block: Span,
    /// Moves keep inside these.
    pub window: Span,
}

/// The shares of the even turns and of the odd ones.
#[derive(Debug)]
pub(super) struct Windows([Vec<Share>; 2]);

impl Windows {
    /// As many as pay, among the numbers that keep all `threads` busy.
    pub fn new(problem: &Problem, threads: usize) -> Self {
        // Waiting and journeys tie a leg to its activities, even those in another's window.
        let is_tied = problem.has_journey_rules() || problem.legs.iter().any(|leg| leg.may_wait);
        let most =
            if is_tied { 1 } else { threads.min(problem.activities.len() / LEAST_ACTIVITIES) };
        let counts = (2..=most).rev().filter(|&count| threads % count <= threads / 8);
        let whole = Share { block: problem.horizon(), window: problem.horizon() };
        let paying = counts.map(|count| Self::cut(problem, count)).find(|cut| cut.pay(problem));
        paying.unwrap_or_else(|| Self([vec![whole], vec![whole]]))
    }

    /// How many are worked on side by side.
    pub fn count(&self) -> usize {
        self.0[0].len()
    }

    pub fn shares(&self, turn: u64) -> &[Share] {
        &self.0[(turn % 2) as usize]
    }

    /// The activities that reach out of their windows, and so cannot move in them.
    pub fn overhanging(&self, problem: &Problem) -> Vec<usize> {
        let of_share = |share: Share| {
            let starting = problem.activities_starting(share.block);
            starting.filter(move |&index| !share.window.covers(problem.activities[index].span))
        };
        self.0.iter().flatten().copied().flat_map(of_share).collect()
    }

    /// Blocks with about as many activities each.
    fn cut(problem: &Problem, count: usize) -> Self {
        let (activities, halves) = (&problem.activities, 4 * count);
        let period = |half_blocks: usize| match half_blocks {
            0 => 0,
            _ if half_blocks == halves => problem.horizon().stop,
            _ => activities[half_blocks * activities.len() / halves].span.start,
        };
        let share = |first: usize| {
            let (is_first, is_last) = (first < 4, first + 4 >= halves);
            Share {
                block: Span::new(period(first), period(first + 2)),
                window: Span::new(
                    period(if is_first { 0 } else { first - 1 }),
                    period(if is_last { halves } else { first + 3 }),
                ),
            }
        };
        Self([0, 2].map(|first| (first..halves).step_by(4).map(share).collect()))
    }

    fn pay(&self, problem: &Problem) -> bool {
        // Many activities that start together can leave a block all but empty.
        let least = problem.activities.len() / (4 * self.count());
        let is_filled = |share: &Share| problem.activities_starting(share.block).len() >= least;
        let shares = self.shares(0);
        let crosses = |span: &Span| {
            let home = shares.partition_point(|share| share.window.start <= span.start) - 1;
            !shares[home].window.covers(*span)
        };
        let spans = problem.activities.iter().map(|activity| activity.span);
        let spans = spans.chain(problem.legs.iter().map(|leg| leg.span));
        let most = MOST_CROSSING * (problem.activities.len() + problem.legs.len()) as f64;
        self.0.iter().flatten().all(is_filled) && spans.filter(crosses).count() as f64 <= most
    }
}
