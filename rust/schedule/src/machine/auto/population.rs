//! Good sequences that differ from each other.

use dsap_search::Random;

use super::Member;

/// Two sequences are alike if no more than this share of their jobs have another successor.
const MIN_DISTANCE: f64 = 0.1;
/// In an initial member, a job is at most this many places from where its due date would put it.
const NOISE: usize = 50;

/// At most `size` members, the cheapest first.
pub(super) struct Population {
    pub size: usize,
    members: Vec<Member>,
    /// The sequences offered in all, and since the best.
    offered: usize,
    pub since_best: usize,
}

impl Population {
    pub fn new(size: usize) -> Self {
        Self { size, members: Vec::new(), offered: 0, since_best: 0 }
    }

    pub fn least_cost(&self) -> Option<i64> {
        self.members.first().map(|member| member.0)
    }

    /// Admits a sequence in place of the members like it, unless one of those is as cheap.
    pub fn offer(&mut self, new: Member) {
        let is_best = self.least_cost().is_none_or(|least| new.0 < least);
        self.since_best = if is_best { 0 } else { self.since_best + 1 };
        self.offered += 1;
        let mut successors = vec![usize::MAX; new.1.len()];
        new.1.windows(2).for_each(|pair| successors[pair[0]] = pair[1]);
        let is_alike = |(cost, order): &Member| {
            let changes = order.windows(2).filter(|pair| successors[pair[0]] != pair[1]).count();
            *cost == new.0 || changes as f64 <= MIN_DISTANCE * order.len() as f64
        };
        let rank = self.members.partition_point(|member| member.0 <= new.0);
        if !self.members[..rank].iter().any(is_alike) {
            self.members.retain(|member| !is_alike(member));
            self.members.insert(rank, new);
            self.members.truncate(self.size);
        }
    }

    /// A sequence to search from: at first a random one, and then a child of two members.
    pub fn child(&self, by_due_date: &[usize], random: &mut Random) -> Vec<usize> {
        if self.offered < self.size {
            return perturbed(by_due_date, random);
        }
        if let [(_, only)] = &self.members[..] {
            return only.clone();
        }
        let (first, second) = random.two_below(self.members.len());
        crossed(&self.members[first].1, &self.members[second].1, random)
    }
}

fn perturbed(order: &[usize], random: &mut Random) -> Vec<usize> {
    let noise = order.len().min(NOISE);
    let places = order.iter().enumerate().map(|(place, &job)| (place + random.below(noise), job));
    let mut places: Vec<_> = places.collect();
    places.sort_unstable();
    places.into_iter().map(|(_, job)| job).collect()
}

/// Order crossover: a segment of `donor` in its place, and the other jobs in `host`'s order.
fn crossed(donor: &[usize], host: &[usize], random: &mut Random) -> Vec<usize> {
    let (a, b) = random.two_below(donor.len() + 1);
    let segment = &donor[a.min(b)..a.max(b)];
    let mut is_given = vec![false; donor.len()];
    segment.iter().for_each(|&job| is_given[job] = true);
    let mut order: Vec<_> = host.iter().copied().filter(|&job| !is_given[job]).collect();
    order.splice(a.min(b)..a.min(b), segment.iter().copied());
    order
}
