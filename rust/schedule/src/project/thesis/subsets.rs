//! Which members of the reference set are combined, and in what order (section 1.3.3).

use std::collections::HashSet;

use super::reference::Member;

/// The subsets of one iteration. Each is combined only once.
pub(super) struct Subsets {
    /// Types 1 to this one are used.
    types: usize,
    /// By the members' ids, as their ranks change.
    combined: HashSet<Vec<u64>>,
}

impl Subsets {
    pub fn new(types: usize) -> Self {
        Self { types, combined: HashSet::new() }
    }

    /// NewSubsets, as ranks: the smaller first, and of a size, first those with the `newest`.
    pub fn pending(&self, members: &[Member], newest: Option<usize>) -> Vec<Vec<usize>> {
        let count = members.len();
        // Types 1 to 3: a pair, with none, one or two of the best.
        let with_best = |best: usize| {
            let pairs = (best..count).flat_map(move |i| (i + 1..count).map(move |j| [i, j]));
            pairs.map(move |pair| (0..best).chain(pair).collect())
        };
        let mut subsets: Vec<Vec<_>> = (0..self.types.min(3)).flat_map(with_best).collect();
        if self.types >= 4 {
            subsets.extend((5..=count).map(|best| (0..best).collect()));
        }
        subsets.retain(|subset| !self.combined.contains(&ids(members, subset)));
        subsets.sort_by_key(|s| (s.len(), !newest.is_some_and(|rank| s.contains(&rank))));
        subsets
    }

    pub fn mark_combined(&mut self, members: &[Member], subset: &[usize]) {
        self.combined.insert(ids(members, subset));
    }
}

fn ids(members: &[Member], subset: &[usize]) -> Vec<u64> {
    subset.iter().map(|&rank| members[rank].id).collect()
}

#[cfg(test)]
mod tests {
    use super::super::Admission;
    use super::super::reference::tests::{example, solution};
    use super::*;

    fn spelled(subsets: Vec<Vec<usize>>) -> String {
        let spell = |subset: &Vec<usize>| subset.iter().map(|i| (i + 1).to_string()).collect();
        subsets.iter().map(spell).collect::<Vec<String>>().join(" ")
    }

    #[test]
    fn the_order_is_that_of_section_1_5_before_and_after_an_entry() {
        let larger = "123 124 125 134 135 145 1234 1235 1245 12345";
        let (mut set, mut subsets) = (example(2), Subsets::new(4));
        let pending = spelled(subsets.pending(&set.members, None));
        assert_eq!(pending, format!("12 13 14 15 23 24 25 34 35 45 {larger}"));

        subsets.mark_combined(&set.members, &[0, 1]);
        subsets.mark_combined(&set.members, &[0, 2]);
        let newest = set.offer(solution([23, 24, 26, 22]), Admission::Quality);
        let pending = spelled(subsets.pending(&set.members, newest));
        assert_eq!(pending, format!("12 23 24 25 15 34 35 45 {larger}"));
    }

    #[test]
    fn each_type_adds_its_subsets() {
        let count = |types| Subsets::new(types).pending(&example(2).members, None).len();
        assert_eq!([1, 2, 3, 4].map(count), [10, 16, 19, 20]);
    }
}
