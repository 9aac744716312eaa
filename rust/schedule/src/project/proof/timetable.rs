//! One resource: keeps activities away from times at which others are sure to use it up.

use std::cmp::Reverse;

use super::trail::{Bound, Conflict, Trail};
use crate::project::{Project, Time};

#[derive(Clone, Copy)]
struct User {
    activity: usize,
    duration: Time,
    need: i64,
    /// It runs from then to then, wherever it starts.
    sure: (Time, Time),
}

#[derive(Clone, Copy)]
struct Stretch {
    from: Time,
    to: Time,
    used: i64,
}

impl User {
    fn covers(&self, stretch: Stretch) -> bool {
        self.sure.0 <= stretch.from && stretch.to <= self.sure.1
    }
}

pub(super) struct Timetable {
    /// The variable of the capacity.
    capacity: usize,
    /// The greatest need first, which makes for short explanations.
    users: Vec<User>,
    changes: Vec<(Time, i64)>,
    /// Those in which some user may not fit.
    stretches: Vec<Stretch>,
}

impl Timetable {
    pub fn new(project: &Project, resource: usize) -> Self {
        let user = |activity: usize| User {
            activity,
            duration: project.durations[activity],
            need: project.needs[activity][resource],
            sure: (0, 0),
        };
        let mut users: Vec<_> =
            (0..project.activities()).map(user).filter(|user| user.need > 0).collect();
        users.sort_by_key(|user| Reverse(user.need));
        let capacity = project.activities() + resource;
        Self { capacity, users, changes: Vec::new(), stretches: Vec::new() }
    }

    pub fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        let capacity = trail.most(self.capacity);
        let peak = self.survey(trail);
        if peak.used > trail.least(self.capacity) {
            let (used, middle) = (peak.used.min(capacity + 1), peak.from.midpoint(peak.to - 1));
            let (_, premises) = self.crowd(peak, used, middle, middle + 1);
            trail.infer(Bound::at_least(self.capacity, used), premises)?;
        }
        let highest = self.stretches.iter().map(|stretch| stretch.used).max().unwrap_or(0);
        for user in self.users.iter().take_while(|user| user.need + highest > capacity) {
            let &User { activity, duration, need, .. } = user;
            if trail.least(activity) == trail.most(activity) {
                continue;
            }
            let blocks = |s: &&Stretch| s.used + need > capacity && !user.covers(**s);
            let push = |trail: &mut Trail, stretch, (from, to), given: Bound, bound| {
                let (used, premises) = self.crowd(stretch, capacity - need + 1, from, to);
                let limit = Bound::at_most(self.capacity, used + need - 1);
                trail.infer(bound, premises.chain([given, limit]))
            };
            for &stretch in self.stretches.iter().filter(blocks) {
                let (start, to) = (trail.least(activity), stretch.to);
                if start + duration <= stretch.from {
                    break;
                } else if start < to {
                    let from = to.min(start + duration) - 1;
                    let given = Bound::at_least(activity, from + 1 - duration);
                    push(trail, stretch, (from, to), given, Bound::at_least(activity, to))?;
                }
            }
            for &stretch in self.stretches.iter().rev().filter(blocks) {
                let (start, from) = (trail.most(activity), stretch.from);
                if start >= stretch.to {
                    break;
                } else if start + duration > from {
                    let to = from.max(start) + 1;
                    let bound = Bound::at_most(activity, from - duration);
                    push(trail, stretch, (from, to), Bound::at_most(activity, to - 1), bound)?;
                }
            }
        }
        Ok(())
    }

    /// Works out what is sure to be used, and returns the stretch with the most.
    fn survey(&mut self, trail: &Trail) -> Stretch {
        self.changes.clear();
        for user in &mut self.users {
            user.sure = (trail.most(user.activity), trail.least(user.activity) + user.duration);
            if user.sure.0 < user.sure.1 {
                self.changes.extend([(user.sure.0, user.need), (user.sure.1, -user.need)]);
            }
        }
        self.changes.sort_unstable_by_key(|&(time, _)| time);
        self.stretches.clear();
        let harmless = trail.most(self.capacity) - self.users.first().map_or(0, |user| user.need);
        let (mut used, mut peak) = (0, Stretch { from: 0, to: 0, used: 0 });
        for pair in self.changes.windows(2) {
            used += pair[0].1;
            let stretch = Stretch { from: pair[0].0, to: pair[1].0, used };
            if stretch.from < stretch.to && used > peak.used {
                peak = stretch;
            }
            if stretch.from < stretch.to && used > harmless {
                self.stretches.push(stretch);
            }
        }
        peak
    }

    /// Users of a stretch that take at least `enough`: what they take, and the bounds that keep
    /// them running throughout `from..to`.
    fn crowd(
        &self,
        stretch: Stretch,
        enough: i64,
        from: Time,
        to: Time,
    ) -> (i64, impl Iterator<Item = Bound>) {
        let mut used = 0;
        let count = self.users.iter().position(|user| {
            used += if user.covers(stretch) { user.need } else { 0 };
            used >= enough
        });
        let users = self.users[..count.map_or(0, |last| last + 1)].iter();
        let bounds = users.filter(move |user| user.covers(stretch)).flat_map(move |user| {
            [
                Bound::at_most(user.activity, from),
                Bound::at_least(user.activity, to - user.duration),
            ]
        });
        (used, bounds)
    }
}
