//! The reference set: a few good solutions, and a few that are far from them (section 1.3.2).

use super::search::Solution;

/// What earns a combined solution its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Admission {
    /// Q: being better than the worst member.
    Quality,
    /// QD: being better than the worst of the good members, or else more distant than the least
    /// distant of the others.
    QualityAndDiversity,
}

#[derive(Clone, Debug)]
pub(super) struct Member {
    /// Unlike its rank, it never changes, and no other member ever has it.
    pub id: u64,
    pub solution: Solution,
    /// Whether it is in RefSet2.
    diverse: bool,
}

pub(super) struct ReferenceSet {
    /// The best first. No two have the same capacities.
    pub members: Vec<Member>,
    /// b1.
    good: usize,
    /// b1 + b2.
    size: usize,
    entries: u64,
}

impl ReferenceSet {
    pub fn new(good: usize, diverse: usize) -> Self {
        Self { members: Vec::new(), good, size: good + diverse, entries: 0 }
    }

    /// Steps 2 and 4 of figure 1.5: keeps the b1 best members, or takes them from the population,
    /// and then adds whatever is furthest from all members, b2 times.
    pub fn rebuild(&mut self, mut population: Vec<Solution>) {
        self.members.truncate(self.good);
        self.members.iter_mut().for_each(|member| member.diverse = false);
        population.sort_by(|a, b| a.value.total_cmp(&b.value));
        let mut distances: Vec<_> = population.iter().map(|x| self.distance(x, None)).collect();
        while self.members.len() < self.size {
            let diverse = self.members.len() >= self.good;
            let mut new = (0..population.len()).filter(|&index| distances[index] > 0);
            let chosen = if diverse { new.min_by_key(|&i| -distances[i]) } else { new.next() };
            let Some(chosen) = chosen.map(|index| &population[index]) else { return };
            for (least, other) in distances.iter_mut().zip(&population) {
                *least = distance(chosen, other).min(*least);
            }
            self.insert(chosen.clone(), diverse);
        }
    }

    /// Lets a solution in if it earns a place, and returns its rank.
    pub fn offer(&mut self, new: Solution, admission: Admission) -> Option<usize> {
        let ranks = 0..self.members.len();
        let beaten = |&rank: &usize| new.value < self.members[rank].solution.value;
        let same = ranks.clone().find(|&rank| distance(&self.members[rank].solution, &new) == 0);
        let leaving = if same.is_some() {
            same.filter(beaten)
        } else if self.members.len() < self.size {
            return Some(self.insert(new, self.members.len() >= self.good));
        } else if admission == Admission::Quality {
            ranks.last().filter(beaten)
        } else {
            let worst_good = ranks.clone().rfind(|&rank| !self.members[rank].diverse);
            worst_good.filter(beaten).or_else(|| {
                let own = |rank: usize| self.distance(&self.members[rank].solution, Some(rank));
                let diverse = ranks.rev().filter(|&rank| self.members[rank].diverse);
                let nearest = diverse.min_by_key(|&rank| own(rank));
                nearest.filter(|&rank| self.distance(&new, Some(rank)) > own(rank))
            })
        };
        let diverse = self.members.remove(leaving?).diverse;
        Some(self.insert(new, diverse))
    }

    /// dmin: the distance to the nearest member, other than the one of rank `except`.
    fn distance(&self, from: &Solution, except: Option<usize>) -> i64 {
        let others = self.members.iter().enumerate().filter(|&(rank, _)| Some(rank) != except);
        others.map(|(_, member)| distance(from, &member.solution)).min().unwrap_or(i64::MAX)
    }

    fn insert(&mut self, solution: Solution, diverse: bool) -> usize {
        let rank = self.members.partition_point(|member| member.solution.value <= solution.value);
        self.entries += 1;
        self.members.insert(rank, Member { id: self.entries, solution, diverse });
        rank
    }
}

fn distance(a: &Solution, b: &Solution) -> i64 {
    a.capacities.iter().zip(&b.capacities).map(|(a, b)| (a - b).abs()).sum()
}

#[cfg(test)]
pub(super) mod tests {
    use super::Admission::{Quality, QualityAndDiversity};
    use super::*;

    const TABLE_1_7: [[i64; 4]; 10] = [
        [20, 24, 30, 23],
        [22, 24, 23, 25],
        [21, 24, 30, 24],
        [22, 24, 23, 24],
        [23, 24, 22, 23],
        [22, 24, 25, 24],
        [22, 27, 22, 23],
        [21, 24, 26, 23],
        [20, 25, 30, 23],
        [21, 24, 30, 23],
    ];

    pub fn solution(a: [i64; 4]) -> Solution {
        Solution::unscheduled(&a, (a[0] + 9 * a[1] + 4 * a[2] + 9 * a[3]) as f64)
    }

    /// The set of section 1.5, with b1 = 3.
    pub fn example(diverse: usize) -> ReferenceSet {
        let mut set = ReferenceSet::new(3, diverse);
        set.rebuild(TABLE_1_7.map(solution).to_vec());
        set
    }

    fn values(set: &ReferenceSet) -> Vec<i64> {
        set.members.iter().map(|member| member.solution.value as i64).collect()
    }

    #[test]
    fn the_choice_is_that_of_tables_1_7_to_1_10() {
        let row = |set: ReferenceSet, numbers: &[usize]| -> Vec<_> {
            numbers.iter().map(|n| set.distance(&solution(TABLE_1_7[n - 1]), None)).collect()
        };
        assert_eq!(row(example(0), &[6, 2, 7, 1, 10, 9, 3]), [2, 1, 4, 5, 4, 6, 5]);
        assert_eq!(row(example(1), &[6, 2, 7, 1, 10, 3]), [2, 1, 4, 1, 2, 3]);
        let set = example(2);
        let chosen: Vec<_> = set.members.iter().map(|m| m.solution.capacities.clone()).collect();
        assert_eq!(chosen, [5, 4, 8, 7, 9].map(|number| TABLE_1_7[number - 1]));
        assert_eq!(values(&set), [534, 546, 548, 560, 572]);
    }

    #[test]
    fn updates_by_quality_are_those_of_tables_1_11_to_1_20() {
        // The solution of cost 541 is printed as (23, 24, 26, 23), which would cost 550.
        let mut set = example(2);
        for (new, expected) in [
            ([22, 27, 22, 26], [534, 546, 548, 560, 572]),
            ([23, 24, 26, 22], [534, 541, 546, 548, 560]),
            ([21, 24, 26, 21], [530, 534, 541, 546, 548]),
            ([23, 27, 22, 21], [530, 534, 541, 543, 546]),
            ([22, 24, 22, 23], [530, 533, 534, 541, 543]),
            ([23, 24, 22, 23], [530, 533, 534, 541, 543]),
            ([22, 24, 23, 23], [530, 533, 534, 537, 541]),
        ] {
            set.offer(solution(new), Quality);
            assert_eq!(values(&set), expected);
        }
    }

    #[test]
    fn under_qd_the_good_replace_the_good_and_the_distant_the_distant() {
        let mut set = example(2);
        let mut offer = |new| set.offer(solution(new), QualityAndDiversity);
        assert_eq!(offer([22, 24, 23, 25]), None);
        assert_eq!(offer([23, 24, 26, 22]), Some(1));
        assert_eq!(offer([30, 30, 30, 30]), Some(4));
        assert_eq!(values(&set), [534, 541, 546, 572, 690]);
    }

    #[test]
    fn a_rebuild_keeps_the_best_and_takes_no_solution_twice() {
        let mut set = example(2);
        set.rebuild([[23, 24, 22, 23], [30; 4], [30; 4]].map(solution).to_vec());
        assert_eq!(values(&set), [534, 546, 548, 690]);
    }
}
