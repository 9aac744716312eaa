//! Every kind of move, against a full recount.

mod common;

use common::{for_feasible_problems, recount};
use dsap_search::Random;
use dsap_space::*;

const KINDS: usize = 7;

fn random_exchange(state: &State, random: &mut Random) -> Option<Exchange> {
    let problem = state.problem();
    let (activity, count) =
        (random.below(problem.activities.len()), problem.site.workspaces().len());
    let home = state.place(activity);
    let workspaces = [home, (home + 1 + random.below(count - 1)) % count];
    let Span { start, stop } = problem.activities[activity].span;
    let span = Span::new(start, random.pick(&[stop, stop, problem.periods as u32]));
    workspaces
        .iter()
        .all(|&at| problem.site.is_exclusive(at))
        .then(|| state.exchange(workspaces, span))
}

/// Up to three activities, each for a shared workspace or one that is free for it.
fn random_assignments(state: &State, random: &mut Random) -> Vec<Assignment> {
    let (problem, mut assignments) = (state.problem(), Vec::<Assignment>::new());
    for _ in 0..=random.below(3) {
        let (activity, place) =
            (random.below(problem.activities.len()), random.below(problem.site.workspaces().len()));
        let overlaps = |other: usize| {
            problem.activities[other].span.overlap(problem.activities[activity].span).is_some()
        };
        let is_taken = (0..problem.activities.len())
            .any(|other| state.place(other) == place && overlaps(other));
        let is_new = assignments.iter().all(|at| at.activity != activity && at.place != place);
        if is_new && !(is_taken && problem.site.is_exclusive(place)) {
            assignments.push(Assignment { activity, place });
        }
    }
    assignments
}

fn random_relocations(state: &State, random: &mut Random) -> Vec<Relocation> {
    let problem = state.problem();
    let mut relocations = Vec::new();
    for _ in 0..=random.below(3) {
        let leg = state.leader(random.below(problem.legs.len()));
        let mut span = state.span(leg);
        if !span.is_empty() {
            if problem.idle_moves {
                span.start += random.below(span.len()) as u32;
                span.stop -= random.below(span.len()) as u32;
            }
            relocations.push(Relocation {
                leg,
                stay: Stay::new(
                    if random.chance(0.2) {
                        state.place(state.anchors(leg)[0]).min(problem.site.anywhere() - 1)
                    } else {
                        random.pick(problem.depots_of(leg).places())
                    },
                    span,
                ),
            });
        }
    }
    relocations.sort_by_key(|relocation| relocation.leg);
    relocations
}

fn random_move<'a>(
    kind: usize,
    state: &State,
    (relocations, assignments): &'a (Vec<Relocation>, Vec<Assignment>),
    random: &mut Random,
) -> Option<Move<'a>> {
    let leg = state.leader(random.below(state.problem().legs.len()));
    Some(match kind {
        0 => Move::Exchange(random_exchange(state, random)?, &[]),
        1 => Move::Exchange(random_exchange(state, random)?, relocations),
        2 => Move::ExchangeAndFollow(random_exchange(state, random)?),
        3 => Move::Relocate(relocations),
        4 => Move::BestDepot(leg),
        5 => Move::Assign(assignments),
        _ => {
            let partners: Vec<_> =
                state.later_partners(leg).filter(|&other| state.can_relink([leg, other])).collect();
            Move::Relink([leg, *partners.get(random.below(partners.len()))?])
        }
    })
}

#[test]
fn each_rise_equals_a_recount_and_keeps_the_solution_feasible() {
    let mut changes = [0; KINDS];
    for_feasible_problems(300, true, |problem, solution, random| {
        let mut state = State::by_counts(problem, solution);
        assert_eq!(recount(problem, solution), Some(state.cost()));
        for _ in 0..300 {
            let (kind, parts) = (
                random.below(KINDS),
                (random_relocations(&state, random), random_assignments(&state, random)),
            );
            let Some(change) = random_move(kind, &state, &parts, random) else { continue };
            let (before, cost) = (state.solution(), state.cost());
            let foreseen = state.evaluate(change, ANY_FEASIBLE);
            assert_eq!(state.solution(), before, "{change:?} was not taken back");
            let rise = state.apply(change, ANY_FEASIBLE);
            assert_eq!(rise, foreseen, "{change:?}");
            assert_eq!(state.cost(), cost + rise.unwrap_or(0.0) as i64, "{change:?}");
            assert_eq!(recount(problem, &state.solution()), Some(state.cost()), "{change:?}");
            assert!(state.is_feasible());
            changes[kind] += usize::from(state.cost() != cost);
        }
    });
    assert!(changes.iter().all(|&count| count > 200), "{changes:?}");
}

#[test]
fn giving_up_early_never_loses_a_move_within_the_limit() {
    for_feasible_problems(150, false, |problem, solution, random| {
        let mut state = State::new(problem, solution);
        for _ in 0..300 {
            let parts = (random_relocations(&state, random), random_assignments(&state, random));
            let Some(change) = random_move(random.below(KINDS), &state, &parts, random) else {
                continue;
            };
            if let Some(rise) = state.evaluate(change, ANY_FEASIBLE) {
                assert_eq!(state.evaluate(change, rise - 1.0), None, "{change:?}");
                assert_eq!(state.apply(change, rise), Some(rise), "{change:?}");
            }
        }
    });
}
