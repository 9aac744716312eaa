//! Cutting the horizon into windows, so that all threads can work on one solution.

use dsap_search::Random;

use crate::{Problem, Span};

/// Below this, handing a window to a thread costs more than it gains.
const LEAST_ACTIVITIES: usize = 150;

/// The share of activities and legs that may cross a cut, and so sit out a round.
const MOST_CROSSING: f64 = 0.15;

/// The range, in windows, over which a cut moves from round to round.
const JITTER: f64 = 0.5;

/// The most windows that pay, among the numbers that keep all `threads` busy.
pub(super) fn count(problem: &Problem, threads: usize) -> usize {
    let spans = problem.activities.iter().map(|activity| activity.span);
    let spans: Vec<_> = spans.chain(problem.legs.iter().map(|leg| leg.span)).collect();
    let pays = |&count: &usize| {
        let windows = cut(problem, count, || 0.0);
        let crosses = |span: &&Span| {
            let home = windows.partition_point(|window| window.start <= span.start) - 1;
            !windows[home].covers(**span)
        };
        spans.iter().filter(crosses).count() as f64 <= MOST_CROSSING * spans.len() as f64
    };
    let most = threads.min(problem.activities.len() / LEAST_ACTIVITIES);
    (2..=most).rev().filter(|&count| threads % count <= threads / 8).find(pays).unwrap_or(1)
}

/// Windows with about as many activities each. Their cuts differ from draw to draw.
pub(super) fn draw(problem: &Problem, count: usize, random: &mut Random) -> Vec<Span> {
    cut(problem, count, || (random.unit() - 0.5) * JITTER)
}

/// `offset` moves each cut, by less than half a window.
fn cut(problem: &Problem, count: usize, mut offset: impl FnMut() -> f64) -> Vec<Span> {
    let share = problem.activities.len() as f64 / count as f64;
    let start = |index| problem.activities[((index as f64 + offset()) * share) as usize].span.start;
    let mut cuts = vec![0];
    cuts.extend((1..count).map(start));
    cuts.push(problem.horizon().stop);
    cuts.dedup();
    cuts.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect()
}
