//! The ways to make new capacities from those of several solutions (section 1.3.4).

use std::cmp::Ordering;

use dsap_search::Random;

use super::diversity::Frequencies;
use super::search::Solution;

/// A combination method, by its letter in the thesis. Each treats the resources one by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combination {
    /// The mean, weighted towards the better solutions.
    A,
    /// The mean, with random weights.
    B,
    /// The mean, weighted towards the rarer capacities.
    C,
    /// The greatest.
    D,
    /// The least.
    E,
    /// The best solution's, moved by one towards the majority.
    F,
    /// That of a solution drawn at random.
    G,
    /// One of A to G, favouring those that have done well.
    H,
}

use Combination::{A, B, C, D, E, F, G, H};

const SIMPLE: [Combination; 7] = [A, B, C, D, E, F, G];

/// Applies a method, and keeps the scores that H chooses by.
pub(super) struct Combiner {
    method: Combination,
    /// The combinations that H is yet to choose with equal odds.
    warm_up: u64,
    /// They begin at 1, so that no method is ever ruled out.
    scores: [f64; 7],
    last: usize,
}

impl Combiner {
    pub fn new(method: Combination, warm_up: u64) -> Self {
        Self { method, warm_up, scores: [1.0; 7], last: 0 }
    }

    /// New capacities, each between the least and the greatest of the parents'.
    /// The best parent comes first.
    pub fn combine(
        &mut self,
        parents: &[&Solution],
        frequencies: &Frequencies,
        random: &mut Random,
    ) -> Vec<i64> {
        let method = if self.method == H { self.choose(random) } else { self.method };
        // A regret can be zero or less, which has no reciprocal to weigh by.
        let shift = (1.0 - parents[0].value).max(0.0);
        let mut weights: Vec<_> = match method {
            B => parents.iter().map(|_| 1.0 - random.unit()).collect(),
            _ => parents.iter().map(|parent| 1.0 / (parent.value + shift).max(1.0)).collect(),
        };
        let capacity = |k: usize| {
            let column: Vec<_> = parents.iter().map(|parent| parent.capacities[k]).collect();
            if method == C {
                weights = column.iter().map(|&a| 1.0 / frequencies.of(k, a) as f64).collect();
            }
            match method {
                A | B | C => floored_mean(&column, &weights),
                D => column.iter().copied().fold(0, i64::max),
                E => column.iter().copied().fold(i64::MAX, i64::min),
                F => towards_majority(&column),
                G | H => random.pick(&column),
            }
        };
        (0..parents[0].capacities.len()).map(capacity).collect()
    }

    /// Credits the method of the last combination.
    pub fn reward(&mut self, points: usize) {
        self.scores[self.last] += points as f64;
    }

    fn choose(&mut self, random: &mut Random) -> Combination {
        self.last = random.roulette(if self.warm_up > 0 { &[1.0; 7] } else { &self.scores });
        self.warm_up = self.warm_up.saturating_sub(1);
        SIMPLE[self.last]
    }
}

fn floored_mean(column: &[i64], weights: &[f64]) -> i64 {
    // Rounding must not take a whole mean down a unit, least of all below every parent.
    let least = column.iter().copied().fold(i64::MAX, i64::min);
    let above: f64 = column.iter().zip(weights).map(|(&a, v)| (a - least) as f64 * v).sum();
    least + (above / weights.iter().sum::<f64>() + 1e-9) as i64
}

fn towards_majority(column: &[i64]) -> i64 {
    let count = |side| column.iter().filter(|&a| a.cmp(&column[0]) == side).count();
    let [above, below, equal] = [Ordering::Greater, Ordering::Less, Ordering::Equal].map(count);
    column[0] + i64::from(above > below.max(equal)) - i64::from(below > above.max(equal))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::super::Spread;
    use super::*;

    /// All that a method makes of the three solutions in section 1.3.4, given these values.
    fn children(method: Combination, values: [f64; 3]) -> Vec<Vec<i64>> {
        let capacities = [[3, 2, 10, 4], [1, 2, 3, 6], [1, 2, 4, 5]];
        let parents = [0, 1, 2].map(|j| Solution::unscheduled(&capacities[j], values[j]));
        let spread = Spread { reach: 1.0, intervals: 10 };
        let mut frequencies = Frequencies::around(spread, &[10; 4], &[1; 4], &[10; 4]);
        (0..7).for_each(|_| frequencies.record(&capacities[1]));
        let (mut combiner, mut random) = (Combiner::new(method, 0), Random::new(0, 0));
        let all =
            (0..500).map(|_| combiner.combine(&parents.each_ref(), &frequencies, &mut random));
        all.collect::<BTreeSet<_>>().into_iter().collect()
    }

    const VALUES: [f64; 3] = [5.0, 5.0, 10.0];

    #[test]
    fn f_gives_the_worked_example() {
        assert_eq!(children(F, VALUES), [[2, 2, 9, 5]]);
    }

    #[test]
    fn a_c_d_and_e_follow_their_formulas() {
        assert_eq!(children(A, VALUES), [[1, 2, 6, 5]]);
        assert_eq!(children(A, [-4.0, -4.0, -3.0]), [[1, 2, 6, 5]]);
        assert_eq!(children(C, VALUES), [[2, 2, 6, 4]]);
        assert_eq!(children(D, VALUES), [[3, 2, 10, 6]]);
        assert_eq!(children(E, VALUES), [[1, 2, 3, 4]]);
    }

    #[test]
    fn b_blends_and_g_mixes() {
        let thirds =
            |method| children(method, VALUES).iter().map(|a| a[2]).collect::<BTreeSet<_>>();
        assert!(thirds(B).is_superset(&[4, 5, 6, 7].into()) && !thirds(B).contains(&10));
        assert_eq!((thirds(G), children(G, VALUES).len()), ([3, 4, 10].into(), 2 * 3 * 3));
    }

    #[test]
    fn h_follows_the_scores_once_it_is_warm() {
        let (mut combiner, mut random) = (Combiner::new(H, 701), Random::new(0, 0));
        let rewarded = combiner.choose(&mut random);
        combiner.reward(53);
        let mut wins = || (0..700).filter(|_| combiner.choose(&mut random) == rewarded).count();
        assert!((70..130).contains(&wins()));
        assert!((600..660).contains(&wins()));
    }
}
