//! Giving idle resources their depots once the activities are placed.

use std::cmp::Reverse;

use crate::rules::{Constraint, Constraints, empty_constraints};
use crate::{Problem, Solution, Span, Stay};

/// Which depot a leg takes, among those with room.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Preference {
    /// The first in the list.
    First,
    /// The same, with the legs that start together taken in order of resource (FA2).
    FirstByResource,
    /// The same, afresh in each period if the problem has idle moves (FA1).
    FirstInEachPeriod,
    /// The nearest to its next use, or else to its last: the randomised storage policy.
    NearNextUse,
    /// The emptiest of those on the shortest way (Costa 2013, section 4.4).
    EmptiestOnTheWay,
}

/// Orders depots: by the room that they lack, then by preference, then by the room that they have.
type Key = (i32, i64, Reverse<i32>);

/// Fills in the open routes, the earliest first. A leg that fits nowhere overfills the depot with
/// the most room. `None` if a leg has no depot at all.
pub(crate) fn store_idle(
    problem: &Problem,
    solution: &mut Solution,
    preference: Preference,
) -> Option<()> {
    let mut constraints = empty_constraints(problem);
    for activity in 0..problem.activities.len() {
        let usages = problem.usages_of(activity, solution.place(activity as u32), 1);
        usages.for_each(|usage| constraints.add(usage));
    }
    let usage = |leg: usize, stay| problem.idle_usage(problem.legs[leg].resource, stay, 1);
    let mut open = Vec::new();
    for leg in 0..problem.legs.len() {
        let source = solution.place(problem.legs[leg].from);
        let route = &mut solution.routes[leg];
        if !problem.allows_route(leg, source, route) {
            route.clear();
        }
        route.iter().for_each(|&stay| constraints.add(usage(leg, stay)));
        let span = solution.span(problem, leg);
        if solution.routes[leg].is_empty() && !span.is_empty() {
            open.push((span, leg));
        }
    }
    match preference {
        Preference::FirstInEachPeriod if problem.idle_moves => {
            return store_by_period(problem, solution, &open, constraints);
        }
        Preference::FirstByResource | Preference::FirstInEachPeriod => {
            open.sort_by_key(|(span, _)| span.start);
        }
        _ => open.sort_by_key(|(span, _)| (span.start, span.stop)),
    }
    for (span, leg) in open {
        let [from, to] = solution.places_of(problem, leg);
        let mut best: Option<(Key, Stay)> = None;
        for depot in problem.idle_places(leg, from) {
            let rank = match preference {
                Preference::First | Preference::FirstByResource | Preference::FirstInEachPeriod => {
                    depot as i64
                }
                Preference::NearNextUse if to == problem.site.anywhere() => {
                    problem.site.haul(from, depot).distance()
                }
                Preference::NearNextUse => problem.site.haul(depot, to).distance(),
                Preference::EmptiestOnTheWay => {
                    (problem.site.haul(from, depot) + problem.site.haul(depot, to)).distance()
                }
            };
            if best.is_some_and(|((lack, least, _), _)| lack == 0 && least < rank) {
                continue;
            }
            let stay = Stay::new(depot, span);
            let spare = constraints.spare(usage(leg, stay));
            let key = (1 - spare.min(1), rank, Reverse(spare));
            if best.is_none_or(|(least, _)| key < least) {
                best = Some((key, stay));
            }
        }
        let (_, stay) = best?;
        constraints.add(usage(leg, stay));
        solution.routes[leg].push(stay);
    }
    Some(())
}

/// Periods do not compete for room, so going leg by leg fills each in order of resource.
fn store_by_period(
    problem: &Problem,
    solution: &mut Solution,
    open: &[(Span, usize)],
    mut constraints: Constraints,
) -> Option<()> {
    // By period: the amounts last stored, and the first depot that may still have room for such.
    let mut first_open = vec![(&[][..], 0); problem.periods];
    for &(span, leg) in open {
        let depots = problem.depots_of(leg).places();
        for period in span.start..span.stop {
            let at = |depot| Stay::new(depot, Span::new(period, period + 1));
            let usage = |depot| problem.idle_usage(problem.legs[leg].resource, at(depot), 1);
            let (amounts, first) = &mut first_open[period as usize];
            if *amounts != usage(0).amounts {
                (*amounts, *first) = (usage(0).amounts, problem.site.depots().start);
            }
            while *first < problem.site.depots().end && constraints.spare(usage(*first)) <= 0 {
                *first += 1;
            }
            let mut later = depots[depots.partition_point(|depot| depot < first)..].iter();
            let fitting = later.find(|&&depot| constraints.spare(usage(depot)) > 0);
            let roomiest = || depots.iter().max_by_key(|&&depot| constraints.spare(usage(depot)));
            let stay = at(*fitting.or_else(roomiest)?);
            constraints.add(usage(stay.place()));
            match solution.routes[leg].last_mut() {
                Some(last) if last.place() == stay.place() => last.span.stop = stay.span.stop,
                _ => solution.routes[leg].push(stay),
            }
        }
    }
    Some(())
}
