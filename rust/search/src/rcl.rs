//! GRASP's restricted candidate list.

use crate::Random;

/// A random candidate among those valued at most `least + alpha * (most - least)`.
/// An `alpha` of 0 is greedy, and 1 is blind.
pub fn pick_by_value<T: Copy>(
    candidates: &[(f64, T)],
    alpha: f64,
    random: &mut Random,
) -> Option<T> {
    let values = || candidates.iter().map(|&(value, _)| value);
    let (least, most) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
    let cutoff = least + alpha * (most - least);
    let mut restricted = candidates.iter().filter(|&&(value, _)| value <= cutoff);
    let chosen = random.below(restricted.clone().count());
    restricted.nth(chosen).map(|&(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn alpha_widens_the_list() {
        let candidates = [(10.0, 'c'), (0.0, 'a'), (4.0, 'b')];
        let mut random = Random::new(0, 0);
        for (alpha, expected) in [(0.0, "a"), (0.5, "ab"), (1.0, "abc")] {
            let picks = (0..100).filter_map(|_| pick_by_value(&candidates, alpha, &mut random));
            assert_eq!(picks.collect::<BTreeSet<_>>(), expected.chars().collect());
        }
        assert_eq!(pick_by_value::<char>(&[], 0.5, &mut random), None);
    }
}
