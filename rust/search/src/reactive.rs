//! Reactive GRASP (Prais and Ribeiro 2000): alpha is drawn, and values that did well are favoured.

use crate::Random;

/// The values are 0.1, 0.2 and so on up to 1.
const VALUES: usize = 10;

/// Mean costs differ by a few percent, so their ratios are raised to this power.
const AMPLIFICATION: i32 = 10;

/// What each value of alpha has led to so far.
#[derive(Clone, Debug, Default)]
pub struct ReactiveAlpha {
    /// The sum and the number of costs.
    results: [(f64, u64); VALUES],
    best: Option<i64>,
}

impl ReactiveAlpha {
    /// A value, with a weight of `(best cost / its mean cost)^10`, or 1 while it is untried.
    pub fn draw(&self, random: &mut Random) -> f64 {
        let best = self.best.unwrap_or(0) as f64;
        let weights = self.results.map(|(sum, count)| {
            if sum > 0.0 { (best * count as f64 / sum).powi(AMPLIFICATION) } else { 1.0 }
        });
        (random.roulette(&weights) + 1) as f64 / VALUES as f64
    }

    /// Notes the cost that a drawn value led to.
    pub fn learn(&mut self, alpha: f64, cost: i64) {
        let (sum, count) = &mut self.results[(alpha * VALUES as f64).round() as usize - 1];
        (*sum, *count) = (*sum + cost as f64, *count + 1);
        self.best = Some(self.best.map_or(cost, |best| best.min(cost)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_drawn_in_proportion_to_their_amplified_quality() {
        let (mut reactive, random) = (ReactiveAlpha::default(), &mut Random::new(0, 0));
        for tenth in 1..=10 {
            reactive.learn(f64::from(tenth) / 10.0, if tenth == 3 { 100 } else { 120 });
        }
        let hits = (0..10_000).filter(|_| reactive.draw(random) == 0.3).count();
        let expected = 1.0 / (1.0 + 9.0 / 1.2f64.powi(10));
        assert!((hits as f64 / 1e4 - expected).abs() < 0.02, "{hits}");
    }
}
