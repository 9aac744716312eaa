//! Random problems that use every option.

mod plain;
mod recount;

use dsap_search::Random;
use dsap_space::*;
pub use plain::*;
pub use recount::recount;

/// The measures.
const SIZE: usize = 0;
const IDLE: usize = 1;
const STARTING: usize = 2;

/// A small problem, feasible or not. Some have horizons that cross the bookings' 64-bit words.
pub fn random_problem(random: &mut Random) -> Problem {
    let stretch = random.pick(&[1, 1, 13]);
    problem_of_length((4 + random.below(9)) * stretch, stretch, false, random)
}

/// A problem on a small site, whose activities last up to three times `stretch`. A `real` one has
/// shared workspaces, places of both kinds, waiting, place costs, large pools and a zone, and
/// perhaps rent, a separation, a crane and pins.
pub fn problem_of_length(
    periods: usize,
    stretch: usize,
    real: bool,
    random: &mut Random,
) -> Problem {
    let (workspaces, depots) = (2 + random.below(4), 1 + random.below(3));
    let places = workspaces + depots;
    // Distances from 5 to 10 are asymmetric, yet no detour is a short cut.
    let distances: Vec<_> = (0..places * places).map(|_| 5 + random.below(6) as u32).collect();
    let mut kinds = Kinds::classic(workspaces, depots);
    if real {
        kinds.exclusive.iter_mut().for_each(|exclusive| *exclusive = random.chance(0.4));
        kinds.depots.start -= random.below(3);
        kinds.has_waiting = random.chance(0.4);
    }
    let may_wait = kinds.has_waiting;
    let site = Site::new(kinds, |from, to| distances[from * places + to]);
    let mut domains = Vec::new();
    let mut domain = |kind: std::ops::Range<usize>, random: &mut Random| {
        let surely = kind.start + random.below(kind.len());
        let allows = |place| place == surely || (kind.contains(&place) && random.chance(0.85));
        domains.push(Domain::new((0..places).map(allows).collect()));
        domains.len() as u32 - 1
    };

    let mut activities = Vec::new();
    for _ in 1..workspaces {
        let mut start = random.below(2 * stretch);
        while start < periods {
            let stop = (start + 1 + random.below(3 * stretch)).min(periods);
            let span = Span::new(start as u32, stop as u32);
            activities.push(Activity {
                span,
                domain: domain(site.workspaces(), random),
                place_costs: 0,
            });
            start = stop + random.below(2 * stretch);
        }
    }
    activities.sort_by_key(|activity| activity.span.start);

    let (mut resources, mut legs) = (Vec::new(), Vec::new());
    let anywhere = (activities.len() + places) as u32;
    for resource in 0..2 + random.below(4) as u32 {
        let (first, units) = (legs.len(), random.pick(&[1, 1, 2, if real { 6 } else { 3 }]));
        let domain = domain(site.depots(), random);
        let origin = (activities.len() + random.below(places)) as u32;
        let origin = random.pick(&[anywhere, origin]);
        // The units of a large pool go about in threes.
        let group = if units == 6 { 3 } else { 1 };
        for _ in 0..units as usize / group {
            let (mut from, mut free) = (origin, 0);
            for (to, activity) in (0..).zip(&activities) {
                if activity.span.start >= free && random.chance(0.5) {
                    let span = Span::new(free, activity.span.start);
                    let may_wait = may_wait && from != origin;
                    legs.extend(vec![
                        Leg {
                            resource,
                            from,
                            to,
                            span,
                            domain,
                            may_wait,
                            successor: None
                        };
                        group
                    ]);
                    (from, free) = (to, activity.span.stop);
                }
            }
            let span = Span::new(free, periods as u32);
            let may_wait = may_wait && from != origin;
            legs.extend(vec![
                Leg {
                    resource,
                    from,
                    to: anywhere,
                    span,
                    domain,
                    may_wait,
                    successor: None
                };
                group
            ]);
        }
        legs[first..].sort_by_key(|leg| leg.span.start);
        let tariff =
            Tariff { per_distance: random.below(4) as i64, per_move: random.pick(&[0, 0, 7]) };
        resources.push(Resource {
            rents: None,
            is_flow: false,
            idle_amounts: [1 + random.below(3) as i32, 1, 0][..].into(),
            tariff,
            units,
            legs: first..legs.len(),
        });
    }

    let total: i32 =
        resources.iter().map(|resource| resource.idle_amounts[SIZE] * resource.units as i32).sum();
    let room = total * 4 / 3 / depots as i32 + 1;
    let closures = (0.3 / periods as f64).min(0.04);
    let mut limit = |places: Vec<Place>, room, closures| {
        let ceiling =
            (0..periods).map(|_| if random.chance(closures) { 0 } else { room }).collect();
        Limit { measure: SIZE, places, ceiling }
    };
    let mut limits: Vec<_> =
        (workspaces..places).map(|at| limit(vec![at], room, closures)).collect();
    if real {
        limits.extend([
            limit(vec![0], 5, 0.0),
            limit(vec![workspaces - 1, workspaces], room + 4, 0.0),
        ]);
    }
    let conflicts = (0..site.depots().start)
        .filter(|_| may_wait)
        .map(|at| Conflict([(IDLE, at), (STARTING, at)]));
    let (limits, conflicts) =
        (Limits::new(limits, places), Conflicts::new(conflicts.collect(), places));
    let mut problem = Problem {
        limits,
        conflicts,
        measures: 3,
        idle_moves: random.chance(0.4),
        ..plain_problem(site, periods, domains, activities, resources, legs)
    };
    for index in (0..problem.activities.len()).filter(|_| real) {
        let span = problem.activities[index].span;
        let demand = |span, amounts: [i32; 3]| Demand { span, amounts: amounts[..].into() };
        let first = Span::new(span.start, span.start + 1);
        let (size, rest) = (random.below(4) as i32, Span::new(first.stop, span.stop));
        problem.demands[index] = vec![demand(first, [size, 0, 1]), demand(rest, [size, 0, 0])];
        problem.activities[index].place_costs = problem.place_costs.len() as u32;
        problem.place_costs.push((0..workspaces).map(|_| random.below(9) as i64).collect());
    }
    if real {
        add_site_rules(&mut problem, random);
    }
    problem
}

fn add_site_rules(problem: &mut Problem, random: &mut Random) {
    let (places, periods) = (problem.site.anywhere(), problem.periods);
    if random.chance(0.5) {
        problem.rents = vec![(0..places).map(|_| random.below(3) as i64).collect()];
        problem.elapsed = (0..=periods as i64).map(|period| period * 3 / 2).collect();
        problem.resources.iter_mut().step_by(2).for_each(|resource| resource.rents = Some(0));
    }
    if random.chance(0.4) {
        let mut all = problem.conflicts.all().to_vec();
        all.extend([Conflict([(SIZE, 0), (SIZE, 0)]), Conflict([(STARTING, 1), (SIZE, 0)])]);
        problem.conflicts = Conflicts::new(all, places);
    }
    if random.chance(0.4) {
        let blocks = (0..=periods as u32).map(|period| period / 2).collect();
        let inside = (0..places).map(|place| place % 3 == 1).collect();
        problem.move_limits.push(MoveLimit {
            places: inside,
            blocks,
            ceiling: vec![9; periods + 1],
        });
    }
    // Each unit leaves an activity by the first of its resource's legs that no other has taken.
    let legs = problem.resources[0].legs.clone();
    let mut unfollowed: Vec<_> = legs.clone().collect();
    for end in legs.clone() {
        let Leg { to, span, .. } = problem.legs[end];
        let leaves = |&next: &usize| {
            problem.legs[next].from == to && problem.legs[next].span.start > span.stop
        };
        problem.legs[end].successor =
            unfollowed.iter().position(leaves).map(|at| unfollowed.remove(at) as u32);
    }
    for &unit in unfollowed.iter().take(random.below(3)) {
        let (period, place) =
            (random.below(periods) as u32, random.pick(problem.depots_of(unit).places()));
        problem
            .pins
            .push(Pin { unit: unit as u32, stay: Stay::new(place, Span::new(period, period + 1)) });
    }
}

/// Calls `test` with a feasible solution for each seed whose problem has one that is easily found.
/// If they may be `real`, every other problem is.
pub fn for_feasible_problems(
    seeds: u64,
    real: bool,
    mut test: impl FnMut(&Problem, &Solution, &mut Random),
) {
    let mut tested = 0;
    for seed in 0..seeds {
        let random = &mut Random::new(seed, 0);
        let mut problem = match real && seed % 2 == 1 {
            true => problem_of_length(4 + random.below(9), 1, true, random),
            false => random_problem(random),
        };
        let control = dsap_search::Control::new(None);
        let Some(state) = complete(&problem, Solution::open(&problem), random, &control) else {
            continue;
        };
        let solution = state.solution();
        if seed % 3 == 0 {
            problem.earlier = Some(EarlierPlan { solution: solution.clone(), penalty: 4 });
        }
        test(&problem, &solution, random);
        tested += 1;
    }
    assert!(tested > seeds * 2 / 5, "only {tested} problems were feasible");
}
