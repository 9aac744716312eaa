//! A plain count, period by period, to hold the state against.

use dsap_space::*;

/// An activity with its units, or one idle unit, in one period.
#[derive(Clone)]
struct Standing<'a> {
    place: Place,
    amounts: Vec<&'a [i32]>,
    is_activity: bool,
}

impl Standing<'_> {
    fn amount(&self, measure: usize, place: Place) -> i32 {
        self.amounts.iter().filter(|_| self.place == place).map(|amounts| amounts[measure]).sum()
    }
}

/// The cost of a solution; `None` if it breaks a rule.
pub fn recount(problem: &Problem, solution: &Solution) -> Option<i64> {
    let site = &problem.site;
    let (mut standing, mut moves, mut cost) = (vec![Vec::new(); problem.periods], Vec::new(), 0);
    for (index, activity) in problem.activities.iter().enumerate() {
        let place =
            solution.workspaces[index].filter(|&at| problem.workspaces_of(index).allows(at))?;
        for period in activity.span.periods() {
            let demands =
                problem.demands[index].iter().filter(|at| at.span.periods().contains(&period));
            let amounts = demands.map(|demand| &demand.amounts[..]).collect();
            standing[period].push(Standing { place, amounts, is_activity: true });
        }
        cost += problem.place_costs[activity.place_costs as usize][place];
    }
    let mut ends = solution.ends.clone();
    ends.sort_unstable();
    assert!(ends.into_iter().eq(0..problem.legs.len() as u32));
    for (index, leg) in problem.legs.iter().enumerate() {
        let (end, route) = (&problem.legs[solution.ends[index] as usize], &solution.routes[index]);
        let Resource { idle_amounts, tariff, rents, .. } = problem.resource_of(index);
        assert!(end.resource == leg.resource && leg.span.start <= end.span.stop);
        let periods = route.iter().flat_map(|stay| stay.span.periods());
        assert!(periods.eq(solution.span(problem, index).periods()));
        assert!(problem.idle_moves || route.len() <= 1);
        let mut path = vec![(place_of(solution, leg.from), 0)];
        for stay in route {
            let place = stay.place();
            let waits = leg.may_wait && path == [(place, 0)] && place < site.depots().start;
            (waits || problem.depots_of(index).allows(place)).then_some(())?;
            for period in stay.span.periods() {
                standing[period].push(Standing {
                    place,
                    amounts: vec![idle_amounts],
                    is_activity: false,
                });
                let length = || problem.elapsed[period + 1] - problem.elapsed[period];
                cost += rents.map_or(0, |row| problem.rents[row as usize][place] * length());
            }
            path.push((place, stay.span.start));
        }
        path.push((place_of(solution, end.to), end.span.stop));
        path.retain(|&(at, _)| at != site.anywhere());
        path.dedup_by_key(|&mut (at, _)| at);
        for hop in path.windows(2) {
            cost +=
                tariff.per_distance * site.haul(hop[0].0, hop[1].0).distance() + tariff.per_move;
            moves.push(([hop[0].0, hop[1].0], hop[1].1));
        }
        if let Some(EarlierPlan { solution: before, penalty }) = &problem.earlier {
            let same_end = problem.legs[before.ends[index] as usize].to == end.to;
            cost += penalty * i64::from(!same_end || before.routes[index] != *route);
        }
    }
    let is_feasible = standing.iter().enumerate().all(|(period, all)| fits(problem, period, all))
        && problem.move_limits.iter().all(|limit| keeps_move_limit(limit, &moves))
        && problem.pins.iter().all(|pin| keeps_pin(problem, solution, pin));
    is_feasible.then_some(cost)
}

fn place_of(solution: &Solution, anchor: u32) -> Place {
    match solution.workspaces.get(anchor as usize) {
        Some(workspace) => workspace.unwrap(),
        None => anchor as usize - solution.workspaces.len(),
    }
}

fn fits(problem: &Problem, period: usize, all: &[Standing]) -> bool {
    let activities_in = |place| all.iter().filter(|it| it.is_activity && it.place == place).count();
    let holds = |limit: &Limit| {
        let amounts = limit
            .places
            .iter()
            .flat_map(|&at| all.iter().map(move |it| it.amount(limit.measure, at)));
        amounts.sum::<i32>() <= limit.ceiling[period]
    };
    let is_avoided = |Conflict(sides): &Conflict| {
        let [first, second] = sides
            .map(|(measure, at)| (0..all.len()).filter(move |&it| all[it].amount(measure, at) > 0));
        first.into_iter().all(|one| second.clone().all(|other| one == other))
    };
    problem.site.workspaces().all(|at| !problem.site.is_exclusive(at) || activities_in(at) <= 1)
        && problem.limits.all().iter().all(holds)
        && problem.conflicts.all().iter().all(is_avoided)
}

fn keeps_move_limit(limit: &MoveLimit, moves: &[([Place; 2], u32)]) -> bool {
    let mut room = limit.ceiling.clone();
    for (_, period) in moves.iter().filter(|(ends, _)| ends.iter().any(|&at| limit.places[at])) {
        room[limit.blocks[*period as usize] as usize] -= 1;
    }
    room.iter().all(|&room| room >= 0)
}

fn keeps_pin(problem: &Problem, solution: &Solution, pin: &Pin) -> bool {
    let (mut path, mut next) = (Vec::new(), Some(pin.unit));
    while let Some(leg) = next {
        let end = &problem.legs[solution.ends[leg as usize] as usize];
        path.extend(
            solution.routes[leg as usize].iter().map(|stay| (stay.span.start, stay.place())),
        );
        path.push((end.span.stop, place_of(solution, end.to)));
        next = end.successor;
    }
    let place_in = |period| path.iter().rfind(|&&(since, _)| since <= period).map(|&(_, at)| at);
    (pin.stay.span.start..pin.stay.span.stop)
        .all(|period| place_in(period) == Some(pin.stay.place()))
}
