//! Temperatures and penalty weights that follow the instance, whatever its units.

use crate::rules::PenaltyManager;
use crate::site::deviation;
use crate::{Problem, State, Stay};

/// The first temperature, as a share of the [`cost_spread`].
const HOT: f64 = 0.3;

/// The last temperature, as a share of what one step costs a light resource.
const COLD: f64 = 0.27;

/// The least ratio of the two.
const LEAST_RANGE: f64 = 2.5;

/// The relaxation ends at this share of a light step, or of the cost it cannot see if that is more.
const HANDOVER_STEP: f64 = 0.9;
const HANDOVER_UNSEEN: f64 = 0.5;

/// The least weight of a limit, as a share of what one step costs an amount of 1.
const LIMIT_WEIGHT: f64 = 0.3;

/// The least weight of a ban, in first temperatures.
const BAN_WEIGHT: f64 = 3.0;

/// The share of a cooling in which the temperature drops from cold to nothing.
const QUENCH: f64 = 0.02;

#[derive(Clone, Debug)]
pub(super) struct Scale {
    /// The first temperature: the best-connected activities can still cross the site.
    hot: f64,
    /// Below this, what the relaxation leaves out begins to matter.
    handover: f64,
    /// The last temperature: even a light resource seldom takes a needless step.
    cold: f64,
    pub penalties: PenaltyManager,
}

impl Scale {
    /// `sample` is any solution whose legs were given the best depots with room.
    pub fn of(sample: &State) -> Self {
        let problem = sample.problem();
        let (legs, step) = (0..problem.legs.len(), problem.site.step());
        let mut steps: Vec<_> = legs.clone().map(|leg| leg_step_cost(problem, leg, step)).collect();
        steps.extend((0..problem.activities.len()).map(|at| place_cost_spread(problem, at)));
        steps.extend(legs.clone().map(|leg| rent_spread(problem, leg)));
        steps.retain(|&cost| cost > 0.0);
        steps.sort_unstable_by(f64::total_cmp);
        let light_step = steps.get(steps.len() / 4).copied().unwrap_or(1.0);
        let cold = COLD * light_step;
        let squares =
            (0..problem.activities.len()).map(|at| place_cost_spread(problem, at).powi(2));
        let of_places = (squares.sum::<f64>() / problem.activities.len().max(1) as f64).sqrt();
        let of_rents = legs.clone().map(|leg| rent_spread(problem, leg)).sum::<f64>()
            / legs.len().max(1) as f64;
        let hot = (HOT * cost_spread(problem, |_| true).hypot(of_places).max(of_rents))
            .max(LEAST_RANGE * cold);

        // The relaxation knows neither of full depots nor of other ways to share out a pool.
        let detours = legs.clone().map(|leg| sample.detour(leg).max(0) as f64).sum::<f64>();
        let unseen = detours / problem.activities.len().max(1) as f64
            + cost_spread(problem, |leg| problem.resource_of(leg).units > 1);
        let handover = (HANDOVER_STEP * light_step).max(HANDOVER_UNSEEN * unseen);
        let all_steps = LIMIT_WEIGHT * steps.iter().sum::<f64>().max(1.0);
        let least =
            problem.total_amounts().map(|total| (all_steps / total.max(1.0)) as f32).collect();
        let ban = (BAN_WEIGHT * hot) as f32;
        Self {
            hot,
            // Where activities need room, the relaxation would heap them all in one place.
            handover: if problem.has_demands() || problem.has_journey_rules() {
                f64::MAX
            } else {
                handover
            },
            cold,
            penalties: PenaltyManager {
                least,
                least_for_ban: ban,
                least_for_move: (all_steps / steps.len().max(1) as f64) as f32,
                least_for_pin: ban,
            },
        }
    }

    pub fn heated(&self, factor: f64) -> Self {
        Self { hot: self.hot * factor, ..self.clone() }
    }

    /// The temperature at `progress`, from 0 to 1.
    pub fn temperature(&self, progress: f64) -> f64 {
        self.hot * (self.cold / self.hot).powf(progress) * ((1.0 - progress) / QUENCH).min(1.0)
    }

    /// The progress at which the relaxation has done its work; not above 0 if it has none to do.
    pub fn handover_progress(&self) -> f64 {
        (self.hot / self.handover).ln() / (self.hot / self.cold).ln()
    }
}

/// What a leg stands to gain or lose when one end moves by `distance`.
fn leg_step_cost(problem: &Problem, leg: usize, distance: f64) -> f64 {
    let tariff = problem.resource_of(leg).tariff;
    // A stored leg makes two moves wherever its ends are.
    let fee = if problem.legs[leg].span.is_empty() { tariff.per_move as f64 / 2.0 } else { 0.0 };
    tariff.per_distance as f64 * distance + fee
}

/// The standard deviation of an activity's place costs. Change penalties are left out, since a
/// search should not be hot enough to undo an earlier plan for their sake alone.
fn place_cost_spread(problem: &Problem, activity: usize) -> f64 {
    if problem.earlier.is_some() || problem.activities[activity].place_costs == 0 {
        return 0.0;
    }
    let places = problem.workspaces_of(activity).places().iter();
    deviation(places.map(|&place| problem.place_costs_of(activity)[place] as f64))
}

/// The standard deviation of a leg's rent over its depots.
fn rent_spread(problem: &Problem, leg: usize) -> f64 {
    let (resource, span) = (problem.resource_of(leg), problem.legs[leg].span);
    let depots = problem.depots_of(leg).places().iter().take_while(|_| resource.rents.is_some());
    deviation(depots.map(|&depot| problem.stay_cost(resource, Stay::new(depot, span)) as f64))
}

/// How much one activity's cost varies with its place, given the legs that count:
///
/// (mean over activities of variance^2)^(1/4), where
/// variance = sum over its partners of (cost of their legs over the site's spread)^2.
///
/// Fourth powers, since a few heavy activities that freeze in the wrong places spoil all the rest.
fn cost_spread(problem: &Problem, counts: impl Fn(usize) -> bool) -> f64 {
    let (spread, activities) = (problem.site.spread(), problem.activities.len());
    let anywhere = (activities + problem.site.anywhere()) as u32;
    let mut pairs = Vec::new();
    for (index, leg) in problem.legs.iter().enumerate() {
        if counts(index) && leg.from != anywhere && leg.to != anywhere {
            pairs.push((
                [leg.from.min(leg.to), leg.from.max(leg.to)],
                leg_step_cost(problem, index, spread),
            ));
        }
    }
    pairs.sort_by_key(|&(ends, _)| ends);
    let mut variances = vec![0.0; anywhere as usize];
    for parallel in pairs.chunk_by(|a, b| a.0 == b.0) {
        let together: f64 = parallel.iter().map(|(_, cost)| cost).sum();
        parallel[0].0.iter().for_each(|&end| variances[end as usize] += together * together);
    }
    let fourth_powers: f64 =
        variances[..activities].iter().map(|variance| variance * variance).sum();
    (fourth_powers / activities.max(1) as f64).sqrt().sqrt()
}
