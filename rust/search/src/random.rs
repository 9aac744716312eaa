//! Seeded random numbers that are the same on every platform.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// A fast generator with the few kinds of draw that searches need.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// One of many independent streams of a seed, so that results do not depend on which
    /// thread does which piece of work.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mixed = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
        Self(Xoshiro256PlusPlus::seed_from_u64(mixed ^ stream))
    }

    /// 32 random bits.
    #[inline]
    pub fn bits(&mut self) -> u32 {
        self.0.next_u32()
    }

    /// A number in `0..count`. The bias, at most `count / 2^32`, saves a division.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.bits()) * count as u64) >> 32) as usize
    }

    /// Two different numbers in `0..count`, which must be at least 2.
    #[inline]
    pub fn two_below(&mut self, count: usize) -> (usize, usize) {
        let first = self.below(count);
        (first, (first + 1 + self.below(count - 1)) % count)
    }

    /// A number in `0..count` that is most often small: each doubling of the rank is about
    /// equally likely. For picking from a list that is sorted by promise.
    #[inline]
    pub fn rank(&mut self, count: usize) -> usize {
        let octaves = usize::BITS - count.leading_zeros();
        let reach = 2 << self.below(octaves as usize);
        self.below(count.min(reach))
    }

    /// A number in `[0, 1)`.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        f64::from(self.bits()) / 2f64.powi(32)
    }

    /// True with the given probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// One of `items`, which must not be empty.
    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// An index, drawn in proportion to its weight; the last if all weights are 0.
    pub fn roulette(&mut self, weights: &[f64]) -> usize {
        let mut left = self.unit() * weights.iter().sum::<f64>();
        let hit = weights.iter().position(|weight| {
            left -= weight;
            left < 0.0
        });
        hit.unwrap_or(weights.len() - 1)
    }

    /// The largest rise in cost that annealing accepts this time, `-temperature * ln(u)`.
    /// Drawing it before the move lets the evaluation give up early.
    #[inline]
    pub fn tolerance(&mut self, temperature: f64) -> f64 {
        // A float's bits are a piecewise linear log2, true to 0.09 and far cheaper than `ln`.
        let draw = (self.bits() | 1) as f32;
        let log2 = f64::from(draw.to_bits()) / f64::from(1 << 23) - 127.0;
        (32.0 - log2) * std::f64::consts::LN_2 * temperature
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn streams_repeat_and_differ() {
        let first = |seed, stream| Random::new(seed, stream).bits();
        assert_eq!(first(1, 2), first(1, 2));
        assert_ne!(first(1, 2), first(2, 1));
        assert_ne!(first(1, 2), first(1, 3));
    }

    #[test]
    fn rank_reaches_every_item_and_favours_the_first() {
        let mut random = Random::new(0, 0);
        let mut counts = [0; 11];
        (0..10_000).for_each(|_| counts[random.rank(11)] += 1);
        assert!(counts[10] > 0 && counts[0] > 4 * counts[10]);
    }

    #[test]
    fn tolerance_gives_the_metropolis_rule() {
        let mut random = Random::new(0, 0);
        for rise in [1.0f64, 3.0, 6.0] {
            let accepted = (0..100_000).filter(|_| rise <= random.tolerance(2.0)).count();
            let ratio = accepted as f64 / 1e5 / (-rise / 2.0).exp();
            assert!((0.95..1.1).contains(&ratio), "{ratio}");
        }
    }
}
