//! The best distinct solutions so far, for path relinking to steer by.

use crate::Random;

/// At most `size` solutions, the cheapest first, no two of them alike.
#[derive(Clone, Debug)]
pub struct Elite<S> {
    size: usize,
    alike: fn(&S, &S) -> bool,
    members: Vec<(i64, S)>,
}

impl<S> Elite<S> {
    /// An empty set.
    pub fn new(size: usize, alike: fn(&S, &S) -> bool) -> Self {
        Self { size, alike, members: Vec::new() }
    }

    /// Admits a solution in place of a dearer one: its like if there is one, or else the dearest.
    pub fn offer(&mut self, cost: i64, solution: S) {
        let like = self.members.iter().position(|(_, member)| (self.alike)(member, &solution));
        if let Some(index) = like {
            if self.members[index].0 <= cost {
                return;
            }
            self.members.remove(index);
        }
        let rank = self.members.partition_point(|&(other, _)| other <= cost);
        self.members.insert(rank, (cost, solution));
        self.members.truncate(self.size);
    }

    /// A random member that is not like `solution`.
    pub fn guide(&self, solution: &S, random: &mut Random) -> Option<&S> {
        let members = self.members.iter().map(|(_, member)| member);
        let others: Vec<_> = members.filter(|member| !(self.alike)(member, solution)).collect();
        others.get(random.below(others.len())).copied()
    }

    /// The cheapest member; among equals, the first to be offered.
    pub fn into_best(self) -> Option<(i64, S)> {
        self.members.into_iter().next()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_keeps_the_cheapest_of_each_kind_and_never_guides_to_a_like() {
        let mut elite = Elite::new(2, char::eq_ignore_ascii_case);
        for (cost, solution) in [(9, 'a'), (7, 'b'), (5, 'B'), (6, 'b'), (8, 'c'), (8, 'd')] {
            elite.offer(cost, solution);
        }
        assert_eq!(elite.members, [(5, 'B'), (8, 'c')]);
        let random = &mut Random::new(0, 0);
        assert!((0..20).all(|_| elite.guide(&'b', random) == Some(&'c')));
        assert_eq!(elite.into_best(), Some((5, 'B')));
    }
}
