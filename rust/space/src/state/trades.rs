//! Who gives way when an activity moves to or from a shared workspace.

use dsap_search::Random;
use smallvec::SmallVec;

use super::{Assignment, Placement};
use crate::rules::Occupancy;

/// The others are looked for among this many activities before the one that moves, and after it.
const REACH: usize = 128;
/// How many others leave its new place, and how many leave its old one, each equally likely.
const TRADES: [[usize; 2]; 12] = [
    [0, 0],
    [0, 0],
    [0, 0],
    [0, 0],
    [1, 0],
    [1, 0],
    [1, 0],
    [1, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [REACH, REACH],
];
/// The most that are then added to make all fit.
const MOST_FITTED: usize = 2;

impl Placement<'_> {
    /// Adds to the first assignment those that trade places with it. In an exclusive workspace,
    /// they are all who are in its way. Between shared ones they are a few at random, or everyone,
    /// and then those that do most to keep a limit. Two exclusive workspaces need an exchange.
    pub fn add_trades(
        &self,
        assignments: &mut Vec<Assignment>,
        occupancy: Option<&Occupancy>,
        random: &mut Random,
    ) {
        let (problem, Assignment { activity, place: target }) = (self.problem, assignments[0]);
        let (home, span) = (self.place(activity), problem.activities[activity].span);
        if problem.site.is_exclusive(target) {
            let evict = |activity| assignments.push(Assignment { activity, place: home });
            return self.bookings().for_each_during(target, span, evict);
        } else if problem.site.is_exclusive(home) {
            return;
        }
        // Those that could leave the target, and those that could leave home.
        let mut others: [SmallVec<[Assignment; 16]>; 2] = Default::default();
        for other in activity.saturating_sub(REACH)..problem.activities.len().min(activity + REACH)
        {
            let from = self.place(other);
            if (from == home) | (from == target) && other != activity {
                let place = home ^ target ^ from;
                if problem.activities[other].span.overlap(span).is_some()
                    && problem.workspaces_of(other).allows(place)
                {
                    others[usize::from(from == home)].push(Assignment { activity: other, place });
                }
            }
        }
        for (side, count) in others.iter_mut().zip(random.pick(&TRADES)) {
            for _ in 0..count.min(side.len()) {
                assignments.push(side.swap_remove(random.below(side.len())));
            }
        }

        let Some(occupancy) = occupancy else { return };
        let Some(measure) = occupancy.draw_measure(target, random) else { return };
        let [home_room, target_room] =
            [home, target].map(|at| i64::from(occupancy.room(at, measure, span)));
        let excess = |moved: i64| (moved - target_room).max(0) + (-moved - home_room).max(0);
        let to_target = |&Assignment { activity, place }: &Assignment| {
            let amounts = problem.demands[activity].iter().map(|at| i64::from(at.amounts[measure]));
            amounts.sum::<i64>() * if place == target { 1 } else { -1 }
        };
        let mut moved = assignments.iter().map(to_target).sum();
        for _ in 0..MOST_FITTED {
            let side = &mut others[usize::from(moved <= target_room)];
            let best = (0..side.len()).min_by_key(|&at| excess(moved + to_target(&side[at])));
            let Some(best) =
                best.filter(|&at| excess(moved + to_target(&side[at])) < excess(moved))
            else {
                return;
            };
            moved += to_target(&side[best]);
            assignments.push(side.swap_remove(best));
        }
    }
}
