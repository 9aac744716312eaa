//! Ending the violations of every kind of constraint.

use dsap_search::{Control, Random};

use crate::rules::{PenaltyManager, Update};
use crate::{Assignment, Move, Relocation, Span, State, Stay};

/// The rounds without fewer violating stays, before giving up.
const PATIENCE: u32 = 3_000;
/// The share of the violating stays that get a turn in a round. If all did, the same one would
/// give way every time.
const TURNS: f64 = 0.7;
/// After this many of those rounds, moves may make things worse, so that a cure of several steps
/// can be found.
const GREEDY_ROUNDS: u32 = 10;
/// After this many, the weights begin again: at their ceiling they no longer tell who must give way.
const ROUNDS_TO_RESET: u32 = 150;
const UPDATE: Update = Update { violated: 1.3, kept: 0.99 };

/// Raises the weights of violations until stays would rather go elsewhere, even if they cause
/// another one. Weights start low, so that the cheapest cures are taken first.
/// Says whether the state is feasible, and leaves the weights prohibitive.
pub(crate) fn end_violations(state: &mut State, random: &mut Random, control: &Control) -> bool {
    if state.is_feasible() {
        return true;
    }
    let (problem, stake) = (state.problem(), 0.1 * (state.cost() + 1) as f64);
    let least = problem.total_amounts().map(|total| (stake / total.max(1.0)) as f32).collect();
    let of_leg = stake / problem.legs.len().max(1) as f64;
    let [least_for_move, least_for_ban] = [1.0, 10.0].map(|legs| legs * of_leg as f32);
    let manager =
        &PenaltyManager { least, least_for_ban, least_for_move, least_for_pin: least_for_ban };
    state.update_weights(problem.horizon(), manager, Update::RESET);
    let (mut fewest, mut stalled) = (usize::MAX, 0);
    while !state.is_feasible() && stalled < PATIENCE && !control.is_over() {
        state.set_tie_break(random.bits());
        let mut violating = 0;
        let temperature = of_leg * f64::from(stalled.saturating_sub(GREEDY_ROUNDS));
        for leg in 0..problem.legs.len() {
            if state.is_violating(leg) {
                violating += 1;
                if random.chance(TURNS) {
                    move_leg(state, leg, random.tolerance(temperature), random);
                }
            }
        }
        for activity in 0..problem.activities.len() {
            let on_journeys = || {
                state
                    .legs_at(activity)
                    .iter()
                    .any(|&leg| state.journey_penalty_of(leg as usize) > 0.0)
            };
            if state.penalty_of(activity) > 0.0
                || state.ban_penalty(activity) > 0.0
                || (problem.has_journey_rules() && on_journeys())
            {
                violating += 1;
                if random.chance(TURNS) {
                    move_activity(state, activity, random.tolerance(temperature), random);
                }
            }
        }
        stalled = if violating < fewest { 0 } else { stalled + 1 };
        fewest = fewest.min(violating);
        let is_stuck = stalled > 0 && stalled % ROUNDS_TO_RESET == 0;
        state.update_weights(
            problem.horizon(),
            manager,
            if is_stuck { Update::RESET } else { UPDATE },
        );
    }
    state.prohibit_violations();
    state.is_feasible()
}

/// Tries each kind of move that could take a leg out of a violation.
fn move_leg(state: &mut State, leg: usize, limit: f64, random: &mut Random) {
    let problem = state.problem();
    state.apply(Move::BestDepot(leg), 0.0);

    let pool = problem.resource_of(leg);
    for _ in 1..pool.units.min(8) {
        // To reach a pin, a unit may have to be spared an earlier job.
        let leg = if state.missed_pin(leg).is_some() && random.chance(0.3) {
            state.predecessor(leg)
        } else {
            leg
        };
        // Legs are in order of their start, so the ones nearby are idle at about the same time.
        let reach = 4 * pool.units as usize;
        let first = leg.saturating_sub(reach).max(pool.legs.start);
        let partner = first + random.below(state.later_partners(leg).end - first);
        if state.can_relink([leg, partner]) {
            state.apply(Move::Relink([leg, partner]), limit);
        }
    }

    let whole = state.span(leg);
    if problem.idle_moves && state.is_violating(leg) && !whole.is_empty() {
        let pinned = || state.missed_pin(leg)?.span.overlap(whole);
        let part =
            state.violating_part(leg).or_else(pinned).unwrap_or_else(|| whole.random_part(random));
        let spans = [
            part,
            Span::new(part.start, part.start + 1),
            Span::new(whole.start, part.stop),
            Span::new(part.start, whole.stop),
        ];
        let span = random.pick(&spans);
        for place in problem.idle_places(leg, state.places_of(leg)[0]) {
            state.apply(Move::Relocate(&[Relocation { leg, stay: Stay::new(place, span) }]), limit);
        }
    }
}

/// Tries a few of an activity's other workspaces.
fn move_activity(state: &mut State, activity: usize, limit: f64, random: &mut Random) {
    let (problem, allowed) = (state.problem(), state.problem().workspaces_of(activity));
    for _ in 0..allowed.places().len().min(8) {
        let pin = state.legs_at(activity).iter().find_map(|&leg| state.missed_pin(leg as usize));
        let pinned =
            pin.map(|pin| pin.place()).filter(|&at| allowed.allows(at) && random.chance(0.5));
        let place = pinned.unwrap_or_else(|| random.pick(allowed.places()));
        // Those in its way violate nothing, so they have no turns of their own to leave in.
        let mut in_the_way = Vec::new();
        let span = problem.activities[activity].span;
        state.bookings().for_each_during(place, span, |other| in_the_way.push(other));
        for other in in_the_way.into_iter().filter(|&other| other != activity) {
            let elsewhere = random.pick(problem.workspaces_of(other).places());
            try_place(state, Assignment { activity: other, place: elsewhere }, limit, random);
        }
        try_place(state, Assignment { activity, place }, limit, random);
    }
}

fn try_place(state: &mut State, assignment: Assignment, limit: f64, random: &mut Random) {
    let (problem, Assignment { activity, place }) = (state.problem(), assignment);
    let home = state.place(activity);
    if place != home && problem.site.is_exclusive(home) && problem.site.is_exclusive(place) {
        let exchange = state.exchange([home, place], problem.activities[activity].span);
        state.apply(Move::ExchangeAndFollow(exchange), limit);
    } else if place != home {
        let mut assignments = vec![assignment];
        state.placement().add_trades(&mut assignments, Some(&state.constraints().0), random);
        state.apply(Move::Assign(&assignments), limit);
    }
}
