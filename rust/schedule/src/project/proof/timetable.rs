//! Timetable propagation: keeps an activity from times that others' compulsory parts fill.

use std::cmp::Reverse;

use super::trail::{Bound, Conflict, Trail};
use crate::project::{Project, Time};

#[derive(Clone, Copy)]
struct User {
    activity: usize,
    duration: Time,
    need: i64,
    /// Its compulsory part, latest start to earliest finish: it runs then wherever it starts.
    part: (Time, Time),
}

#[derive(Clone, Copy)]
struct Segment {
    from: Time,
    to: Time,
    used: i64,
}

impl User {
    fn covers(&self, segment: Segment) -> bool {
        self.part.0 <= segment.from && segment.to <= self.part.1
    }
}

pub(super) struct Timetable {
    /// The variable of the capacity.
    capacity: usize,
    /// The greatest need first, which makes for short explanations.
    users: Vec<User>,
    changes: Vec<(Time, i64)>,
    /// Those in which some user may not fit.
    segments: Vec<Segment>,
}

impl Timetable {
    pub fn new(project: &Project, resource: usize) -> Self {
        let user = |activity: usize| User {
            activity,
            duration: project.durations[activity],
            need: project.needs[activity][resource],
            part: (0, 0),
        };
        let mut users: Vec<_> =
            (0..project.activities()).map(user).filter(|user| user.need > 0).collect();
        users.sort_by_key(|user| Reverse(user.need));
        let capacity = project.activities() + resource;
        Self { capacity, users, changes: Vec::new(), segments: Vec::new() }
    }

    pub fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        let capacity = trail.most(self.capacity);
        let peak = self.build_profile(trail);
        if peak.used > trail.least(self.capacity) {
            let (used, middle) = (peak.used.min(capacity + 1), peak.from.midpoint(peak.to - 1));
            let (_, premises) = self.explain(peak, used, middle, middle + 1);
            trail.infer(Bound::at_least(self.capacity, used), premises)?;
        }
        let highest = self.segments.iter().map(|segment| segment.used).max().unwrap_or(0);
        for user in self.users.iter().take_while(|user| user.need + highest > capacity) {
            let &User { activity, duration, need, .. } = user;
            if trail.least(activity) == trail.most(activity) {
                continue;
            }
            let blocks = |s: &&Segment| s.used + need > capacity && !user.covers(**s);
            let push = |trail: &mut Trail, segment, (from, to), given: Bound, bound| {
                let (used, premises) = self.explain(segment, capacity - need + 1, from, to);
                let limit = Bound::at_most(self.capacity, used + need - 1);
                trail.infer(bound, premises.chain([given, limit]))
            };
            for &segment in self.segments.iter().filter(blocks) {
                let (start, to) = (trail.least(activity), segment.to);
                if start + duration <= segment.from {
                    break;
                } else if start < to {
                    let from = to.min(start + duration) - 1;
                    let given = Bound::at_least(activity, from + 1 - duration);
                    push(trail, segment, (from, to), given, Bound::at_least(activity, to))?;
                }
            }
            for &segment in self.segments.iter().rev().filter(blocks) {
                let (start, from) = (trail.most(activity), segment.from);
                if start >= segment.to {
                    break;
                } else if start + duration > from {
                    let to = from.max(start) + 1;
                    let bound = Bound::at_most(activity, from - duration);
                    push(trail, segment, (from, to), Bound::at_most(activity, to - 1), bound)?;
                }
            }
        }
        Ok(())
    }

    /// Adds up the compulsory parts, and returns the segment with the highest use.
    fn build_profile(&mut self, trail: &Trail) -> Segment {
        self.changes.clear();
        for user in &mut self.users {
            user.part = (trail.most(user.activity), trail.least(user.activity) + user.duration);
            if user.part.0 < user.part.1 {
                self.changes.extend([(user.part.0, user.need), (user.part.1, -user.need)]);
            }
        }
        self.changes.sort_unstable_by_key(|&(time, _)| time);
        self.segments.clear();
        let harmless = trail.most(self.capacity) - self.users.first().map_or(0, |user| user.need);
        let (mut used, mut peak) = (0, Segment { from: 0, to: 0, used: 0 });
        for pair in self.changes.windows(2) {
            used += pair[0].1;
            let segment = Segment { from: pair[0].0, to: pair[1].0, used };
            if segment.from < segment.to && used > peak.used {
                peak = segment;
            }
            if segment.from < segment.to && used > harmless {
                self.segments.push(segment);
            }
        }
        peak
    }

    /// Users of a segment that take at least `enough`: what they take, and the bounds that keep
    /// them running throughout `from..to`.
    fn explain(
        &self,
        segment: Segment,
        enough: i64,
        from: Time,
        to: Time,
    ) -> (i64, impl Iterator<Item = Bound>) {
        let mut used = 0;
        let count = self.users.iter().position(|user| {
            used += if user.covers(segment) { user.need } else { 0 };
            used >= enough
        });
        let users = self.users[..count.map_or(0, |last| last + 1)].iter();
        let bounds = users.filter(move |user| user.covers(segment)).flat_map(move |user| {
            [
                Bound::at_most(user.activity, from),
                Bound::at_least(user.activity, to - user.duration),
            ]
        });
        (used, bounds)
    }
}
