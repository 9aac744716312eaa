//! The time that it takes to price each kind of move, and to make a sweep of annealing.

#[path = "../space/tests/common/plain.rs"]
mod plain;

use std::hint::black_box;

use criterion::Criterion;
use dsap_search::{Control, Effort, Random};
use dsap_space::*;
use plain::{plain_problem, with_room};

const WORKSPACES: usize = 32;
const PERIODS: u32 = 60;
const RESOURCES: u32 = 64;

/// A row of workspaces beside a row of depots, three quarters of them busy.
fn problem(random: &mut Random) -> Problem {
    let distance = |a: usize, b: usize| {
        (a % WORKSPACES).abs_diff(b % WORKSPACES) as u32
            + u32::from(a / WORKSPACES != b / WORKSPACES)
    };
    let site = Site::new(Kinds::classic(WORKSPACES, WORKSPACES), distance);
    let domains = [site.workspaces(), site.depots()]
        .map(|kind| Domain::new((0..site.anywhere()).map(|at| kind.contains(&at)).collect()));
    let mut activities = Vec::new();
    for _ in 0..WORKSPACES * 3 / 4 {
        let mut start = 0;
        while start < PERIODS {
            let stop = PERIODS.min(start + 1 + random.below(5) as u32);
            activities.push(Activity { span: Span::new(start, stop), domain: 0, place_costs: 0 });
            start = stop;
        }
    }
    activities.sort_by_key(|activity| activity.span.start);

    let anywhere = (activities.len() + site.anywhere()) as u32;
    let (mut resources, mut legs) = (Vec::new(), Vec::new());
    for resource in 0..RESOURCES {
        let (first, mut from, mut free) = (legs.len(), anywhere, 0);
        for (to, Activity { span, .. }) in (0..).zip(&activities) {
            if span.start >= free && random.chance(0.05) {
                legs.push(Leg {
                    resource,
                    from,
                    to,
                    span: Span::new(free, span.start),
                    domain: 1,
                    may_wait: false,
                    successor: None,
                });
                (from, free) = (to, span.stop);
            }
        }
        legs.push(Leg {
            resource,
            from,
            to: anywhere,
            span: Span::new(free, PERIODS),
            domain: 1,
            may_wait: false,
            successor: None,
        });
        let tariff = Tariff { per_distance: 1, per_move: 0 };
        resources.push(Resource {
            rents: None,
            is_flow: false,
            idle_amounts: [1][..].into(),
            tariff,
            units: 1,
            legs: first..legs.len(),
        });
    }
    with_room(
        plain_problem(site, PERIODS as usize, domains.into(), activities, resources, legs),
        |_| 3,
    )
}

fn main() {
    let (random, control) = (&mut Random::new(0, 0), &Control::new(None));
    let problem = &problem(random);
    let effort = Effort { seed: 0, threads: 1, iterations: Some(100) };
    let (_, solution) = anneal(problem, &Solution::open(problem), &effort, control).unwrap();
    let mut state = State::new(problem, &solution);

    let exchange = |activity| {
        let home = state.place(activity);
        let target = (home + 1 + random.below(WORKSPACES - 1)) % WORKSPACES;
        state.exchange([home, target], problem.activities[activity].span)
    };
    let exchanges: Vec<_> = (0..problem.activities.len()).map(exchange).collect();
    let stored = (0..problem.legs.len()).filter(|&leg| !state.span(leg).is_empty());
    let stay = |leg| Stay::new(WORKSPACES + leg % WORKSPACES, state.span(leg));
    let relocations: Vec<_> = stored.map(|leg| [Relocation { leg, stay: stay(leg) }]).collect();
    let kinds: [(_, Vec<_>); 4] = [
        ("exchange", exchanges.iter().map(|&change| Move::Exchange(change, &[])).collect()),
        ("exchange and follow", exchanges.iter().copied().map(Move::ExchangeAndFollow).collect()),
        ("relocation", relocations.iter().map(|relocation| Move::Relocate(relocation)).collect()),
        (
            "best depot",
            relocations.iter().map(|[relocation]| Move::BestDepot(relocation.leg)).collect(),
        ),
    ];

    let mut criterion = Criterion::default().configure_from_args();
    for (name, moves) in kinds {
        let mut moves = moves.into_iter().cycle();
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| black_box(state.evaluate(moves.next().unwrap(), IMPROVING)));
        });
    }
    criterion.bench_function("100 sweeps", |bencher| {
        bencher.iter(|| anneal(problem, &solution, &effort, control));
    });
    criterion.final_summary();
}
