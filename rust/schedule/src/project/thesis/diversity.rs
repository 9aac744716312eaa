//! Diverse solutions from a memory of frequencies (section 1.3.1, figure 1.6).

use std::collections::BTreeMap;

use dsap_search::Random;

use super::search::{Search, Solution, Stop};
use super::uniform;

/// The settings of diversification.
#[derive(Clone, Copy, Debug)]
pub struct Spread {
    /// λ: capacities are drawn up to this many times those of a first solution. At least 1.
    pub reach: f64,
    /// g: the parts that each resource's range is cut into. At least 1.
    pub intervals: i64,
}

/// The matrix M: how often each resource's capacity fell in each part of its range.
pub(super) struct Frequencies(Vec<Range>);

impl Frequencies {
    /// Step 0: the ranges follow from a first feasible solution.
    pub fn new(spread: Spread, search: &mut Search) -> Result<Self, Stop> {
        let mut drawn = search.least.clone();
        loop {
            // Each draw is above the last, so even the tightest deadline is soon met.
            drawn = search.draw_from(&drawn);
            let first = search.improve(&drawn)?;
            if search.is_feasible(&first) {
                return Ok(Self::around(spread, &first.capacities, &search.least, &search.most));
            }
        }
    }

    pub fn around(spread: Spread, first: &[i64], least: &[i64], most: &[i64]) -> Self {
        let range = |k: usize| {
            let (least, most, seen) = (least[k], most[k], BTreeMap::new());
            let mut range = Range { spread, least, end: least, most, seen };
            range.cover(first[k]);
            range
        };
        Self((0..first.len()).map(range).collect())
    }

    /// Steps 1 and 2: an improved solution, from capacities that have been rare.
    pub fn diverse(&mut self, search: &mut Search) -> Result<Solution, Stop> {
        let drawn: Vec<_> = self.0.iter().map(|range| range.draw(&mut search.random)).collect();
        let solution = search.improve(&drawn)?;
        self.record(&solution.capacities);
        Ok(solution)
    }

    pub fn record(&mut self, capacities: &[i64]) {
        for (range, &capacity) in self.0.iter_mut().zip(capacities) {
            range.cover(capacity);
            *range.seen.entry(capacity).or_default() += 1;
        }
    }

    /// The entry of M that this capacity of resource `k` falls in.
    pub fn of(&self, k: usize, capacity: i64) -> u64 {
        let part = self.0[k].parts().find(|part| part.contains(&capacity));
        part.map_or(1, |part| self.0[k].frequency(part))
    }
}

/// The capacities `least..end` of one resource.
struct Range {
    spread: Spread,
    least: i64,
    end: i64,
    /// More than this is never of use.
    most: i64,
    /// By capacity rather than by part, as the parts move when the range grows.
    seen: BTreeMap<i64, u64>,
}

impl Range {
    fn cover(&mut self, capacity: i64) {
        if capacity >= self.end {
            let reach = (self.spread.reach * capacity as f64).ceil() as i64;
            self.end = reach.min(self.most + 1).max(capacity + 1);
        }
    }

    /// None is empty, so a narrow range has fewer.
    fn parts(&self) -> impl Iterator<Item = std::ops::Range<i64>> {
        let width = self.end - self.least;
        let count = self.spread.intervals.min(width);
        let edge = move |index| self.least + width / count * index + width % count * index / count;
        (0..count).map(move |index| edge(index)..edge(index + 1))
    }

    fn frequency(&self, part: std::ops::Range<i64>) -> u64 {
        1 + self.seen.range(part).map(|(_, times)| times).sum::<u64>()
    }

    fn draw(&self, random: &mut Random) -> i64 {
        let rarity: Vec<_> = self.parts().map(|part| 1.0 / self.frequency(part) as f64).collect();
        let part = self.parts().nth(random.roulette(&rarity)).expect("a weight for each part");
        uniform(part.start, part.end - 1, random)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_is_drawn_in_inverse_proportion_to_its_frequency() {
        let spread = Spread { reach: 2.0, intervals: 2 };
        let mut frequencies = Frequencies::around(spread, &[3], &[2], &[99]);
        [2, 3, 3].into_iter().for_each(|capacity| frequencies.record(&[capacity]));
        let (mut random, mut counts) = (Random::new(0, 0), [0; 6]);
        (0..10_000).for_each(|_| counts[frequencies.0[0].draw(&mut random) as usize] += 1);
        assert_eq!(counts.map(|count| (count + 250) / 500), [0, 0, 2, 2, 8, 8]);
    }

    #[test]
    fn a_range_grows_to_hold_what_is_found_but_not_past_what_is_of_use() {
        let spread = Spread { reach: 1.9, intervals: 3 };
        let mut frequencies = Frequencies::around(spread, &[2], &[2], &[14]);
        let mut parts_after = |capacity| {
            frequencies.record(&[capacity]);
            frequencies.0[0].parts().collect::<Vec<_>>()
        };
        assert_eq!(parts_after(3), [2..3, 3..4]);
        assert_eq!(parts_after(4), [2..4, 4..6, 6..8]);
        assert_eq!(parts_after(10), [2..6, 6..10, 10..15]);
        assert_eq!([2, 6, 14].map(|capacity| frequencies.of(0, capacity)), [3, 1, 2]);
    }
}
