//! Every kind of move, against a full recount.

mod common;

use common::{for_feasible_problems, recount};
use dsap_search::Random;
use dsap_space::*;

const KINDS: usize = 6;

fn random_exchange(state: &State, random: &mut Random) -> Exchange {
    let problem = state.problem();
    let (activity, count) =
        (random.below(problem.activities.len()), problem.site.workspaces().len());
    let home = state.place(activity);
    let workspaces = [home, (home + 1 + random.below(count - 1)) % count];
    let Span { start, stop } = problem.activities[activity].span;
    state.exchange(workspaces, Span::new(start, random.pick(&[stop, stop, problem.periods as u32])))
}

fn random_shifts(state: &State, random: &mut Random) -> Vec<Shift> {
    let problem = state.problem();
    let mut shifts = Vec::new();
    for _ in 0..=random.below(3) {
        let leg = random.below(problem.legs.len());
        let mut span = state.span(leg);
        if !span.is_empty() {
            if problem.idle_moves {
                span.start += random.below(span.len()) as u32;
                span.stop -= random.below(span.len()) as u32;
            }
            shifts.push(Shift {
                leg,
                stay: Stay::new(random.pick(problem.depots_of(leg).places()), span),
            });
        }
    }
    shifts.sort_by_key(|shift| shift.leg);
    shifts
}

fn random_move<'a>(
    kind: usize,
    state: &State,
    shifts: &'a [Shift],
    random: &mut Random,
) -> Option<Move<'a>> {
    let leg = random.below(state.problem().legs.len());
    Some(match kind {
        0 => Move::Exchange(random_exchange(state, random), &[]),
        1 => Move::Exchange(random_exchange(state, random), shifts),
        2 => Move::ExchangeAndFollow(random_exchange(state, random)),
        3 => Move::Shift(shifts),
        4 => Move::Restore(leg),
        _ => {
            let partners: Vec<_> = state.later_partners(leg).collect();
            Move::Relink([leg, *partners.get(random.below(partners.len()))?])
        }
    })
}

#[test]
fn each_rise_equals_a_recount_and_keeps_the_layout_feasible() {
    let mut changes = [0; KINDS];
    for_feasible_problems(150, |problem, layout, random| {
        let mut state = State::new(problem, layout);
        assert_eq!(recount(problem, layout), Some(state.cost()));
        for _ in 0..300 {
            let (kind, shifts) = (random.below(KINDS), random_shifts(&state, random));
            let Some(change) = random_move(kind, &state, &shifts, random) else { continue };
            let (before, cost) = (state.layout(), state.cost());
            let foreseen = state.evaluate(change, ANY_FEASIBLE);
            assert_eq!(state.layout(), before, "{change:?} was not taken back");
            let rise = state.apply(change, ANY_FEASIBLE);
            assert_eq!(rise, foreseen, "{change:?}");
            assert_eq!(state.cost(), cost + rise.unwrap_or(0.0) as i64, "{change:?}");
            assert_eq!(recount(problem, &state.layout()), Some(state.cost()), "{change:?}");
            assert!(state.is_feasible());
            changes[kind] += usize::from(state.cost() != cost);
        }
    });
    assert!(changes.iter().all(|&count| count > 200), "{changes:?}");
}

#[test]
fn giving_up_early_never_loses_a_move_within_the_limit() {
    for_feasible_problems(150, |problem, layout, random| {
        let mut state = State::new(problem, layout);
        for _ in 0..300 {
            let shifts = random_shifts(&state, random);
            let Some(change) = random_move(random.below(KINDS), &state, &shifts, random) else {
                continue;
            };
            if let Some(rise) = state.evaluate(change, ANY_FEASIBLE) {
                assert_eq!(state.evaluate(change, rise - 1.0), None, "{change:?}");
                assert_eq!(state.apply(change, rise), Some(rise), "{change:?}");
            }
        }
    });
}
