//! Where the activities are, and who must give way when one of them moves.

use dsap_search::Random;

use super::{Assignment, Exchange};
use crate::rules::Bookings;
use crate::{Place, Problem};

/// Others to move along with an activity are looked for among this many before it and after it.
const REACH: usize = 128;

#[derive(Clone, Debug)]
pub(crate) struct Placement<'p> {
    problem: &'p Problem,
    /// By anchor. A move that is being priced changes these at once, and the bookings if kept.
    places: Vec<u16>,
    bookings: Bookings,
}

impl<'p> Placement<'p> {
    pub fn new(problem: &'p Problem, workspace_of: impl Fn(usize) -> Place) -> Self {
        let places = (0..problem.activities.len()).map(workspace_of);
        let places: Vec<_> =
            places.chain(0..=problem.site.anywhere()).map(|at| at as u16).collect();
        let mut bookings = Bookings::new(problem);
        for (index, activity) in problem.activities.iter().enumerate() {
            bookings.insert(index, places[index].into(), activity.span);
        }
        Self { problem, places, bookings }
    }

    /// Each activity as it is in the part whose window it starts in.
    pub fn joined<'a>(&self, parts: impl Iterator<Item = (crate::Span, &'a Self)>) -> Self
    where
        'p: 'a,
    {
        let mut places = self.places.clone();
        for (window, part) in parts {
            let activities = self.problem.activities_starting(window);
            places[activities.clone()].copy_from_slice(&part.places[activities]);
        }
        Self::new(self.problem, |activity| places[activity].into())
    }

    #[inline(always)]
    pub fn place(&self, anchor: usize) -> Place {
        self.places[anchor].into()
    }

    #[inline(always)]
    pub fn set_place(&mut self, activity: usize, place: Place) {
        self.places[activity] = place as u16;
    }

    #[inline(always)]
    pub fn bookings(&self) -> &Bookings {
        &self.bookings
    }

    /// Books the places that were set. `before` has each mover's old place.
    #[inline(always)]
    pub fn book(&mut self, before: &[Assignment], exchange: Option<Exchange>) {
        if let Some(exchange) = exchange {
            return self.bookings.exchange(exchange);
        }
        let span = |activity: usize| self.problem.activities[activity].span;
        before.iter().for_each(|old| self.bookings.remove(old.place, span(old.activity)));
        for &Assignment { activity, .. } in before {
            self.bookings.insert(activity, self.places[activity].into(), span(activity));
        }
    }

    /// Adds to an activity's move those that trade places with it. In an exclusive workspace,
    /// that is all who are in its way. Between shared ones it is a few at random, or everyone.
    /// Two exclusive workspaces need an [`Exchange`] instead.
    pub fn add_trades(&self, assignments: &mut Vec<Assignment>, random: &mut Random) {
        let Assignment { activity, place: target } = assignments[0];
        let (site, home) = (&self.problem.site, self.place(activity));
        let span = self.problem.activities[activity].span;
        if site.is_exclusive(target) {
            let evict = |activity| assignments.push(Assignment { activity, place: home });
            return self.bookings.for_each_during(target, span, evict);
        } else if site.is_exclusive(home) {
            return;
        }
        // How many others leave the target, and how many leave the activity's own place.
        const TRADES: [[usize; 2]; 16] = [
            [0, 0],
            [0, 0],
            [0, 0],
            [0, 0],
            [1, 0],
            [1, 0],
            [1, 0],
            [1, 0],
            [1, 0],
            [1, 0],
            [2, 0],
            [2, 0],
            [2, 1],
            [1, 1],
            [3, 0],
            [REACH, REACH],
        ];
        let counts = random.pick(&TRADES);
        let nearby =
            activity.saturating_sub(REACH)..self.problem.activities.len().min(activity + REACH);
        for (count, from, place) in [(counts[0], target, home), (counts[1], home, target)] {
            for _ in 0..count {
                let first = nearby.start + random.below(nearby.len());
                let other = (first..nearby.end).chain(nearby.start..first).find(|&other| {
                    self.place(other) == from
                        && self.problem.activities[other].span.overlap(span).is_some()
                        && self.problem.workspaces_of(other).allows(place)
                        && assignments.iter().all(|moved| moved.activity != other)
                });
                let Some(activity) = other else { break };
                assignments.push(Assignment { activity, place });
            }
        }
    }
}
