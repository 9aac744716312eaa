//! Giving idle resources their depots once the activities are placed.

use std::cmp::Reverse;

use crate::state::Storage;
use crate::{Layout, Place, Problem, Span, Stay};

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
    layout: &mut Layout,
    preference: Preference,
) -> Option<()> {
    let mut storage = Storage::new(problem);
    let mut open = Vec::new();
    for leg in 0..problem.legs.len() {
        let route = &mut layout.routes[leg];
        if !route.iter().all(|stay| problem.depots_of(leg).allows(stay.depot())) {
            route.clear();
        }
        route.iter().for_each(|&stay| storage.occupy(stay, problem.resource_of(leg).size));
        let span = layout.span(problem, leg);
        if layout.routes[leg].is_empty() && !span.is_empty() {
            open.push((span, leg));
        }
    }
    match preference {
        Preference::FirstInEachPeriod if problem.idle_moves => {
            return store_by_period(problem, layout, &open, storage);
        }
        Preference::FirstByResource | Preference::FirstInEachPeriod => {
            open.sort_by_key(|(span, _)| span.start);
        }
        _ => open.sort_by_key(|(span, _)| (span.start, span.stop)),
    }
    for (span, leg) in open {
        let size = problem.resource_of(leg).size;
        let [from, to] = places_of(problem, layout, leg);
        let mut best: Option<(Key, Stay)> = None;
        for &depot in problem.depots_of(leg).places() {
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
            let room = storage.room(stay);
            let key = ((size - room).max(0), rank, Reverse(room));
            if best.is_none_or(|(least, _)| key < least) {
                best = Some((key, stay));
            }
        }
        let (_, stay) = best?;
        storage.occupy(stay, size);
        layout.routes[leg].push(stay);
    }
    Some(())
}

/// Periods do not compete for room, so going leg by leg fills each in order of resource.
fn store_by_period(
    problem: &Problem,
    layout: &mut Layout,
    open: &[(Span, usize)],
    mut storage: Storage,
) -> Option<()> {
    // By period: no depot before this one has any room.
    let mut first_open = vec![problem.site.depots().start; problem.periods];
    for &(span, leg) in open {
        let (size, depots) = (problem.resource_of(leg).size, problem.depots_of(leg).places());
        for period in span.start..span.stop {
            let at = |depot| Stay::new(depot, Span::new(period, period + 1));
            let first = &mut first_open[period as usize];
            while *first < problem.site.depots().end && storage.room(at(*first)) <= 0 {
                *first += 1;
            }
            let mut later = depots[depots.partition_point(|depot| depot < first)..].iter();
            let fitting = later.find(|&&depot| storage.room(at(depot)) >= size);
            let roomiest = || depots.iter().max_by_key(|&&depot| storage.room(at(depot)));
            let stay = at(*fitting.or_else(roomiest)?);
            storage.occupy(stay, size);
            match layout.routes[leg].last_mut() {
                Some(last) if last.depot() == stay.depot() => last.span.stop = stay.span.stop,
                _ => layout.routes[leg].push(stay),
            }
        }
    }
    Some(())
}

fn places_of(problem: &Problem, layout: &Layout, leg: usize) -> [Place; 2] {
    let anchors = [problem.legs[leg].from, problem.legs[layout.ends[leg] as usize].to];
    anchors.map(|anchor| match layout.workspaces.get(anchor as usize) {
        Some(workspace) => workspace.expect("activities are placed first"),
        None => anchor as usize - layout.workspaces.len(),
    })
}
