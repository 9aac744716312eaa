//! Random problems that use every option, and a plain recount to hold the state against.

mod plain;

use dsap_search::Random;
use dsap_space::*;
pub use plain::*;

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
/// shared workspaces, places of both kinds, waiting, place costs, large pools and a zone.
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
                    legs.extend(vec![Leg { resource, from, to, span, domain, may_wait }; group]);
                    (from, free) = (to, activity.span.stop);
                }
            }
            let span = Span::new(free, periods as u32);
            let may_wait = may_wait && from != origin;
            legs.extend(vec![Leg { resource, from, to: anywhere, span, domain, may_wait }; group]);
        }
        legs[first..].sort_by_key(|leg| leg.span.start);
        let tariff =
            Tariff { per_distance: random.below(4) as i64, per_move: random.pick(&[0, 0, 7]) };
        resources.push(Resource {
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
        problem.demands[index] =
            vec![demand(span, [random.below(4) as i32, 0, 0]), demand(first, [1, 0, 1])];
        problem.activities[index].place_costs = problem.place_costs.len() as u32;
        problem.place_costs.push((0..workspaces).map(|_| random.below(9) as i64).collect());
    }
    problem
}

/// The cost of a solution, worked out period by period; `None` if it breaks a rule.
pub fn recount(problem: &Problem, solution: &Solution) -> Option<i64> {
    let site = &problem.site;
    // By place, period and measure; the last counts activities.
    let mut totals = vec![vec![vec![0; problem.measures + 1]; problem.periods]; site.anywhere()];
    let mut add = |place: Place, span: Span, amounts: &[i32]| {
        for totals in &mut totals[place][span.periods()] {
            totals.iter_mut().zip(amounts).for_each(|(total, amount)| *total += amount);
        }
    };
    let mut cost = 0;
    for (index, activity) in problem.activities.iter().enumerate() {
        let workspace =
            solution.workspaces[index].filter(|&at| problem.workspaces_of(index).allows(at))?;
        add(workspace, activity.span, &[vec![0; problem.measures], vec![1]].concat());
        problem.demands[index]
            .iter()
            .for_each(|demand| add(workspace, demand.span, &demand.amounts));
        cost += problem.place_costs[activity.place_costs as usize][workspace];
    }
    let place = |anchor: u32| match solution.workspaces.get(anchor as usize) {
        Some(workspace) => workspace.unwrap(),
        None => anchor as usize - solution.workspaces.len(),
    };
    let mut ends = solution.ends.clone();
    ends.sort_unstable();
    assert!(ends.into_iter().eq(0..problem.legs.len() as u32));
    for (index, leg) in problem.legs.iter().enumerate() {
        let (end, route) = (&problem.legs[solution.ends[index] as usize], &solution.routes[index]);
        let Resource { idle_amounts, tariff, .. } = problem.resource_of(index);
        assert!(end.resource == leg.resource && leg.span.start <= end.span.stop);
        let periods = route.iter().flat_map(|stay| stay.span.periods());
        assert!(periods.eq(solution.span(problem, index).periods()));
        assert!(problem.idle_moves || route.len() <= 1);
        let mut path = vec![place(leg.from)];
        for stay in route {
            let waits =
                leg.may_wait && path == [stay.place()] && stay.place() < site.depots().start;
            (waits || problem.depots_of(index).allows(stay.place())).then_some(())?;
            add(stay.place(), stay.span, idle_amounts);
            path.push(stay.place());
        }
        path.push(place(end.to));
        path.retain(|&at| at != site.anywhere());
        path.dedup();
        for hop in path.windows(2) {
            cost += tariff.per_distance * site.haul(hop[0], hop[1]).distance() + tariff.per_move;
        }
        if let Some(EarlierPlan { solution: before, penalty }) = &problem.earlier {
            let same_end = problem.legs[before.ends[index] as usize].to == end.to;
            cost += penalty * i64::from(!same_end || before.routes[index] != *route);
        }
    }
    let keeps_rules = |period: usize| {
        let total = |measure: usize, place: Place| totals[place][period][measure];
        let is_alone = |at| !site.is_exclusive(at) || total(problem.measures, at) <= 1;
        let holds = |limit: &Limit| {
            limit.places.iter().map(|&at| total(limit.measure, at)).sum::<i32>()
                <= limit.ceiling[period]
        };
        let is_avoided =
            |Conflict(sides): &Conflict| sides.iter().any(|&(measure, at)| total(measure, at) == 0);
        site.workspaces().all(is_alone)
            && problem.limits.all().iter().all(holds)
            && problem.conflicts.all().iter().all(is_avoided)
    };
    (0..problem.periods).all(keeps_rules).then_some(cost)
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
    assert!(tested > seeds / 2, "only {tested} problems were feasible");
}
