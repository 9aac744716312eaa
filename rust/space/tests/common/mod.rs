//! Random problems that use every option, and a plain recount to hold the state against.

use dsap_search::Random;
use dsap_space::*;

/// A small problem, feasible or not. Some have horizons that cross the bookings's 64-bit words.
pub fn random_problem(random: &mut Random) -> Problem {
    let stretch = random.pick(&[1, 1, 13]);
    problem_of_length((4 + random.below(9)) * stretch, stretch, random)
}

/// A problem on a small site, whose activities last up to three times `stretch`.
pub fn problem_of_length(periods: usize, stretch: usize, random: &mut Random) -> Problem {
    let (workspaces, depots) = (2 + random.below(4), 1 + random.below(3));
    let places = workspaces + depots;
    // Distances from 5 to 10 are asymmetric, yet no detour is a short cut.
    let distances: Vec<_> = (0..places * places).map(|_| 5 + random.below(6) as u32).collect();
    let site = Site::new(workspaces, depots, |from, to| distances[from * places + to]);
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
            activities.push(Activity { span, domain: domain(site.workspaces(), random) });
            start = stop + random.below(2 * stretch);
        }
    }
    activities.sort_by_key(|activity| activity.span.start);

    let (mut resources, mut legs) = (Vec::new(), Vec::new());
    let anywhere = (activities.len() + places) as u32;
    for resource in 0..2 + random.below(4) as u32 {
        let (first, units) = (legs.len(), random.pick(&[1, 1, 2, 3]));
        let domain = domain(site.depots(), random);
        let origin = (activities.len() + random.below(places)) as u32;
        let origin = random.pick(&[anywhere, origin]);
        for _ in 0..units {
            let (mut from, mut free) = (origin, 0);
            for (to, activity) in (0..).zip(&activities) {
                if activity.span.start >= free && random.chance(0.5) {
                    let span = Span::new(free, activity.span.start);
                    legs.push(Leg { resource, from, to, span, domain });
                    (from, free) = (to, activity.span.stop);
                }
            }
            let span = Span::new(free, periods as u32);
            legs.push(Leg { resource, from, to: anywhere, span, domain });
        }
        legs[first..].sort_by_key(|leg| leg.span.start);
        let tariff =
            Tariff { per_distance: random.below(4) as i64, per_move: random.pick(&[0, 0, 7]) };
        resources.push(Resource {
            size: 1 + random.below(3) as i32,
            tariff,
            units,
            legs: first..legs.len(),
        });
    }

    let total: i32 = resources.iter().map(|resource| resource.size * resource.units as i32).sum();
    let room = total * 4 / 3 / depots as i32 + 1;
    let closures = (0.3 / periods as f64).min(0.04);
    let capacity =
        (0..depots * periods).map(|_| if random.chance(closures) { 0 } else { room }).collect();
    let idle_moves = random.chance(0.4);
    Problem {
        site,
        periods,
        capacity,
        domains,
        activities,
        resources,
        legs,
        idle_moves,
        precedent: None,
    }
}

/// The cost of a solution, worked out period by period; `None` if it breaks a rule.
pub fn recount(problem: &Problem, solution: &Solution) -> Option<i64> {
    let site = &problem.site;
    let mut loads = vec![vec![0; problem.periods]; site.anywhere()];
    let mut cost = 0;
    for (index, activity) in problem.activities.iter().enumerate() {
        let workspace =
            solution.workspaces[index].filter(|&at| problem.workspaces_of(index).allows(at))?;
        activity.span.periods().for_each(|period| loads[workspace][period] += 1);
        if let Some(EarlierPlan { solution: before, penalty }) = &problem.precedent {
            cost += penalty * i64::from(before.workspaces[index] != Some(workspace));
        }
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
        let Resource { size, tariff, .. } = problem.resource_of(index);
        assert!(end.resource == leg.resource && leg.span.start <= end.span.stop);
        assert!(
            route
                .iter()
                .flat_map(|stay| stay.span.periods())
                .eq(solution.span(problem, index).periods())
        );
        assert!(problem.idle_moves || route.len() <= 1);
        let mut path = vec![place(leg.from)];
        for stay in route {
            problem.depots_of(index).allows(stay.place()).then_some(())?;
            stay.span.periods().for_each(|period| loads[stay.place()][period] += size);
            path.push(stay.place());
        }
        path.push(place(end.to));
        path.retain(|&at| at != site.anywhere());
        path.dedup();
        for hop in path.windows(2) {
            cost += tariff.per_distance * site.haul(hop[0], hop[1]).distance() + tariff.per_move;
        }
        if let Some(EarlierPlan { solution: before, penalty }) = &problem.precedent {
            let same_end = problem.legs[before.ends[index] as usize].to == end.to;
            cost += penalty * i64::from(!same_end || before.routes[index] != *route);
        }
    }
    let (workspaces, depots) = loads.split_at(site.workspaces().len());
    let fits = workspaces.iter().flatten().all(|&load| load <= 1)
        && depots.iter().flatten().zip(&problem.capacity).all(|(load, room)| load <= room);
    fits.then_some(cost)
}

/// Calls `test` with a feasible solution for each seed whose problem has one that is easily found.
pub fn for_feasible_problems(seeds: u64, mut test: impl FnMut(&Problem, &Solution, &mut Random)) {
    let mut tested = 0;
    for seed in 0..seeds {
        let random = &mut Random::new(seed, 0);
        let mut problem = random_problem(random);
        let control = dsap_search::Control::new(None);
        let Some(state) = complete(&problem, Solution::open(&problem), random, &control) else {
            continue;
        };
        let solution = state.solution();
        if seed % 3 == 0 {
            problem.precedent = Some(EarlierPlan { solution: solution.clone(), penalty: 4 });
        }
        test(&problem, &solution, random);
        tested += 1;
    }
    assert!(tested > seeds / 2, "only {tested} problems were feasible");
}
