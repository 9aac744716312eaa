//! No bound is above a solution's cost, and branch and bound ends at a true optimum.

mod common;

use common::{
    for_feasible_problems, plain_problem, problem_of_length, random_problem, recount, with_room,
};
use dsap_search::{Control, Effort, Random};
use dsap_space::*;

fn good_cost(problem: &Problem, start: &Solution) -> i64 {
    let effort = Effort { seed: 0, threads: 1, iterations: Some(500) };
    anneal(problem, start, &effort, &Control::new(None)).unwrap().0
}

#[test]
fn each_stage_raises_the_bound_and_none_passes_a_solution() {
    let mut raised = [0, 0];
    for_feasible_problems(300, true, |problem, solution, _| {
        let (ceiling, good) = (State::new(problem, solution).cost(), good_cost(problem, solution));
        let [floor, spread, branched] = [(0, 0), (0, 300_000), (30_000_000, 0)].map(|steps| {
            let prover = Prover { branching: steps.0, spreading: steps.1, exact_amounts: true };
            let control = Control::new(None);
            if let Some((cost, found)) = prover.run(problem, ceiling, &control) {
                assert_eq!(recount(problem, &found), Some(cost));
            }
            control.lower_bound()
        });
        assert!(floor <= spread.min(branched) && spread.max(branched) <= good);
        raised[0] += usize::from(spread > floor);
        raised[1] += usize::from(branched > spread);
    });
    assert!(raised[0] >= 2 && raised[1] >= 30, "{raised:?}");
}

#[test]
fn without_pools_or_idle_moves_it_proves_a_solution_that_annealing_cannot_beat() {
    let mut proved = 0;
    for seed in 0..150 {
        let (random, control) = (&mut Random::new(seed, 0), &Control::new(None));
        let mut problem = random_problem(random);
        problem.idle_moves = false;
        problem.resources.iter_mut().for_each(|resource| resource.units = 1);
        let Some(start) = complete(&problem, Solution::open(&problem), random, control) else {
            continue;
        };
        let prover = Prover { branching: 100_000_000, spreading: 0, exact_amounts: true };
        if let Some((cost, found)) = prover.run(&problem, start.cost(), control) {
            assert_eq!(recount(&problem, &found), Some(cost));
            assert!(control.lower_bound() <= cost.min(good_cost(&problem, &found)));
            proved += usize::from(control.is_optimal(cost));
        }
    }
    assert!(proved >= 70, "{proved}");
}

/// The least cost if depots had room for all, over every choice of workspaces from `placed` on.
fn least_by_enumeration(problem: &Problem, placed: &mut Vec<Place>) -> Option<i64> {
    if let Some(Activity { span, .. }) = problem.activities.get(placed.len()) {
        let costs = problem.workspaces_of(placed.len()).places().iter().filter_map(|&workspace| {
            let mut others = placed.iter().zip(&problem.activities);
            if others.any(|(&at, other)| at == workspace && other.span.overlap(*span).is_some()) {
                return None;
            }
            placed.push(workspace);
            let cost = least_by_enumeration(problem, placed);
            placed.pop();
            cost
        });
        return costs.min();
    }
    let place = |anchor| placed.get(anchor).copied().unwrap_or_else(|| anchor - placed.len());
    let leg_cost = |(index, leg): (usize, &Leg)| {
        let Tariff { per_distance, per_move } = problem.resource_of(index).tariff;
        let hop = |from, to| {
            let haul = problem.site.haul(from, to);
            per_distance * haul.distance() + per_move * haul.moves()
        };
        let [from, to] = [leg.from, leg.to].map(|anchor| place(anchor as usize));
        let stored =
            problem.depots_of(index).places().iter().map(|&at| hop(from, at) + hop(at, to));
        if leg.span.is_empty() { hop(from, to) } else { stored.min().unwrap() }
    };
    Some(problem.legs.iter().enumerate().map(leg_cost).sum())
}

#[test]
fn no_bound_passes_enumeration_on_sites_with_short_cuts_and_vast_distances() {
    let (mut tested, mut spread_further) = (0, 0);
    for seed in 0..450 {
        let random = &mut Random::new(seed, 1);
        let mut problem = problem_of_length(5, 1, false, random);
        let (width, places) = (problem.site.workspaces().len(), problem.site.anywhere());
        let lengths = [[0, 1, 2, 9], [1, 1, 2, MAX_DISTANCE], [3, 1000, 77_777, MAX_DISTANCE]];
        let distances: Vec<_> =
            (0..places * places).map(|_| random.pick(&lengths[seed as usize % 3])).collect();
        problem.site = Site::new(Kinds::classic(width, places - width), |from, to| {
            distances[from * places + to]
        });
        problem.idle_moves = false;
        problem = with_room(problem, |_| 1000);
        let rate = random.pick(&[1, 999_983]);
        for resource in &mut problem.resources {
            resource.units = 1;
            resource.tariff.per_distance *= rate;
        }
        let Some(optimum) = least_by_enumeration(&problem, &mut Vec::new()) else { continue };
        let [floor, spread, branched] = [(0, 0), (0, 300_000), (u64::MAX, 0)].map(|steps| {
            let control = Control::new(None);
            let prover = Prover { branching: steps.0, spreading: steps.1, exact_amounts: true };
            prover.run(&problem, 2 * optimum + 1, &control);
            control.lower_bound()
        });
        assert!(floor <= spread && spread <= optimum && branched == optimum, "seed {seed}");
        tested += 1;
        spread_further += usize::from(spread > floor);
    }
    assert!(tested > 400 && spread_further > 10, "{tested} {spread_further}");
}

/// One workspace and two depots. A unit has a job in every other period, or else is never needed.
fn long_problem(jobs: u32, idle_units: u32) -> Problem {
    let (periods, anywhere) = (2 * jobs + 1, jobs + 3);
    let leg = |resource, from, to, span| Leg {
        resource,
        from,
        to,
        span,
        domain: 1,
        may_wait: false,
        successor: None,
    };
    let mut legs: Vec<_> =
        (1..jobs).map(|job| leg(0, job - 1, job, Span::new(2 * job - 1, 2 * job))).collect();
    let (busy, tariff) = (legs.len(), Tariff { per_distance: 1, per_move: 0 });
    let mut resources = vec![Resource {
        rents: None,
        is_flow: false,
        idle_amounts: [1][..].into(),
        tariff,
        units: 1,
        legs: 0..busy,
    }];
    for unit in 1..=idle_units {
        resources.push(Resource {
            rents: None,
            is_flow: false,
            idle_amounts: [2][..].into(),
            tariff,
            units: 1,
            legs: legs.len()..legs.len() + 1,
        });
        legs.push(leg(unit, jobs, anywhere, Span::new(0, periods)));
    }
    let room = [idle_units as i32 | 1, 2 * idle_units as i32 + 1];
    let job = |job| Activity { span: Span::new(2 * job, 2 * job + 1), domain: 0, place_costs: 0 };
    let site = Site::new(Kinds::classic(1, 2), |from, to| from.abs_diff(to) as u32);
    let domains = [[true, false, false], [false, true, true]].map(|row| Domain::new(row.into()));
    let activities = (0..jobs).map(job).collect();
    let problem =
        plain_problem(site, periods as usize, domains.into(), activities, resources, legs);
    with_room(problem, |depot| room[depot - 1])
}

#[test]
fn branch_and_bound_gives_up_before_it_overflows_a_small_stack() {
    for (jobs, idle_units, optimum) in [(20_000, 0, 2 * 19_999), (0, 4000, 4000 + 2000)] {
        let (problem, control) = (long_problem(jobs, idle_units), Control::new(None));
        let prover = Prover { branching: u64::MAX, spreading: 0, exact_amounts: true };
        std::thread::scope(|scope| {
            let small = std::thread::Builder::new().stack_size(1 << 20);
            small.spawn_scoped(scope, || prover.run(&problem, optimum + 9, &control)).unwrap();
        });
        assert!((optimum / 2..=optimum).contains(&control.lower_bound()));
    }
}

#[test]
fn a_run_that_is_over_gets_the_legs_bounds_only_if_they_are_quick() {
    let bound = |domains: usize| {
        let (mut problem, control) = (long_problem(3, 0), Control::new(Some(0.0)));
        problem.site = Site::new(Kinds::classic(1, 199), |_, _| 1);
        problem.domains.resize(domains, Domain::new((0..200).map(|place| place > 0).collect()));
        Prover { branching: 0, spreading: 0, exact_amounts: true }.run(&problem, 99, &control);
        control.lower_bound()
    };
    assert_eq!([bound(2), bound(1000)], [4, 0]);
}
