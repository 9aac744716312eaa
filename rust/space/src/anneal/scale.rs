//! Temperatures and prices that follow the instance, whatever its units.

use crate::{Problem, State};

/// The first temperature, as a share of the [`sway`].
const HOT: f64 = 0.3;

/// The last temperature, as a share of what one step costs a light resource.
const COLD: f64 = 0.27;

/// The least ratio of the two.
const LEAST_RANGE: f64 = 2.5;

/// A sketch ends at this share of a light step, or of the cost it cannot see if that is more.
const HANDOVER_STEP: f64 = 0.9;
const HANDOVER_UNSEEN: f64 = 0.5;

/// The least toll, as a share of what one step costs a unit of size.
const TOLL: f64 = 0.3;

/// The least fine, in first temperatures.
const FINE: f64 = 3.0;

/// The share of a cooling in which the temperature drops from cold to nothing.
const QUENCH: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    /// The first temperature: the best-connected activities can still cross the site.
    hot: f64,
    /// Below this, what a sketch leaves out begins to matter.
    handover: f64,
    /// The last temperature: even a light resource seldom takes a needless step.
    cold: f64,
    /// The least toll, for one unit of size in one period.
    pub toll: f32,
    /// The least fine.
    pub fine: f32,
}

impl Scale {
    /// `sample` is any solution whose legs were given the best depots with room.
    pub fn of(sample: &State) -> Self {
        let problem = sample.problem();
        let (legs, step) = (0..problem.legs.len(), problem.site.step());
        let mut steps: Vec<_> = legs.clone().map(|leg| stake(problem, leg, step)).collect();
        steps.retain(|&stake| stake > 0.0);
        steps.sort_unstable_by(f64::total_cmp);
        let light_step = steps.get(steps.len() / 4).copied().unwrap_or(1.0);
        let cold = COLD * light_step;
        let hot = (HOT * sway(problem, |_| true)).max(LEAST_RANGE * cold);

        // A sketch knows neither of full depots nor of other ways to share out a pool.
        let detours = legs.clone().map(|leg| sample.detour(leg).max(0) as f64).sum::<f64>();
        let unseen = detours / problem.activities.len().max(1) as f64
            + sway(problem, |leg| problem.resource_of(leg).units > 1);
        let sizes: f64 = legs.map(|leg| f64::from(problem.resource_of(leg).size)).sum();
        Self {
            hot,
            handover: (HANDOVER_STEP * light_step).max(HANDOVER_UNSEEN * unseen),
            cold,
            toll: (TOLL * steps.iter().sum::<f64>().max(1.0) / sizes.max(1.0)) as f32,
            fine: (FINE * hot) as f32,
        }
    }

    pub fn heated(self, factor: f64) -> Self {
        Self { hot: self.hot * factor, ..self }
    }

    /// The temperature at `progress`, from 0 to 1.
    pub fn temperature(&self, progress: f64) -> f64 {
        self.hot * (self.cold / self.hot).powf(progress) * ((1.0 - progress) / QUENCH).min(1.0)
    }

    /// The progress at which the sketch has done its work; not above 0 if it has none to do.
    pub fn handover_progress(&self) -> f64 {
        (self.hot / self.handover).ln() / (self.hot / self.cold).ln()
    }
}

/// What a leg stands to gain or lose when one end moves by `distance`.
fn stake(problem: &Problem, leg: usize, distance: f64) -> f64 {
    let tariff = problem.resource_of(leg).tariff;
    // A stored leg makes two moves wherever its ends are.
    let fee = if problem.legs[leg].span.is_empty() { tariff.per_move as f64 / 2.0 } else { 0.0 };
    tariff.per_distance as f64 * distance + fee
}

/// How much the cost of some legs varies with the place of one activity. The mean is of fourth
/// powers, since a few heavy activities that freeze in the wrong places spoil all the rest.
fn sway(problem: &Problem, counts: impl Fn(usize) -> bool) -> f64 {
    let (spread, activities) = (problem.site.spread(), problem.activities.len());
    let anywhere = (activities + problem.site.anywhere()) as u32;
    let mut ties = Vec::new();
    for (index, leg) in problem.legs.iter().enumerate() {
        if counts(index) && leg.from != anywhere && leg.to != anywhere {
            ties.push((
                [leg.from.min(leg.to), leg.from.max(leg.to)],
                stake(problem, index, spread),
            ));
        }
    }
    ties.sort_by_key(|&(ends, _)| ends);
    let mut variances = vec![0.0; anywhere as usize];
    for parallel in ties.chunk_by(|a, b| a.0 == b.0) {
        let together: f64 = parallel.iter().map(|(_, stake)| stake).sum();
        parallel[0].0.iter().for_each(|&end| variances[end as usize] += together * together);
    }
    let fourth_powers: f64 =
        variances[..activities].iter().map(|variance| variance * variance).sum();
    (fourth_powers / activities.max(1) as f64).sqrt().sqrt()
}
