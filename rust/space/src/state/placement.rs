//! Where the activities are.

use super::{Assignment, Exchange};
use crate::rules::Bookings;
use crate::{Place, Problem, Span};

#[derive(Clone, Debug)]
pub(crate) struct Placement<'p> {
    pub problem: &'p Problem,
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
    pub fn joined<'a>(&self, parts: impl Iterator<Item = (Span, &'a Self)>) -> Self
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
}
