//! Problems that are written out by hand.

use dsap_space::*;

/// A problem with one measure, and no limits, conflicts or place costs.
pub fn plain_problem(
    site: Site,
    periods: usize,
    domains: Vec<Domain>,
    activities: Vec<Activity>,
    resources: Vec<Resource>,
    legs: Vec<Leg>,
) -> Problem {
    Problem {
        place_costs: vec![vec![0; site.workspaces().len()]],
        rents: Vec::new(),
        elapsed: Vec::new(),
        move_limits: Vec::new(),
        pins: Vec::new(),
        earlier: None,
        measures: 1,
        demands: vec![Vec::new(); activities.len()],
        limits: Limits::new(Vec::new(), site.anywhere()),
        conflicts: Conflicts::new(Vec::new(), site.anywhere()),
        idle_moves: false,
        site,
        periods,
        domains,
        activities,
        resources,
        legs,
    }
}

/// The problem with this much room in each depot, always.
#[allow(dead_code, reason = "not every test has a use for it")]
pub fn with_room(problem: Problem, room: impl Fn(Place) -> i32) -> Problem {
    let limit =
        |at| Limit { measure: 0, places: vec![at], ceiling: vec![room(at); problem.periods] };
    let limits = Limits::new(problem.site.depots().map(limit).collect(), problem.site.anywhere());
    Problem { limits, ..problem }
}
