//! Scatter search (figures 1.5, 1.7 and 1.8).

use super::combination::{Combination, Combiner};
use super::diversity::{Frequencies, Spread};
use super::reference::{Admission, ReferenceSet};
use super::search::{Search, Stop};
use super::subsets::Subsets;

/// When a solution that enters the reference set is first combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    /// Once all subsets of the set as it was have had their turn.
    Static,
    /// At once.
    Dynamic,
}

/// The settings of scatter search.
#[derive(Clone, Copy, Debug)]
pub struct Scatter {
    /// PSize: the diverse solutions that each iteration begins with. At least 1.
    pub population: usize,
    /// b1: the members that are chosen for their value. At least 1.
    pub good: usize,
    /// b2: those that are chosen for their distance.
    pub diverse: usize,
    /// Static or dynamic.
    pub update: Update,
    /// Q or QD.
    pub admission: Admission,
    /// Subsets of type 1 up to this one, at most 4, are combined.
    pub subset_types: usize,
    /// A to H.
    pub combination: Combination,
    /// InitIter: the combinations before H heeds its scores.
    pub warm_up: u64,
}

impl Scatter {
    /// Goes on until the search says stop.
    pub(super) fn run(&self, spread: Spread, search: &mut Search) -> Result<(), Stop> {
        let mut frequencies = Frequencies::new(spread, search)?;
        let mut set = ReferenceSet::new(self.good, self.diverse);
        let mut combiner = Combiner::new(self.combination, self.warm_up);
        loop {
            let population = (0..self.population).map(|_| frequencies.diverse(search));
            set.rebuild(population.collect::<Result<_, _>>()?);
            self.converge(&mut set, &mut combiner, &mut frequencies, search)?;
            search.end_iteration();
        }
    }

    /// Step 3: combines subsets until there is none that has not been tried.
    fn converge(
        &self,
        set: &mut ReferenceSet,
        combiner: &mut Combiner,
        frequencies: &mut Frequencies,
        search: &mut Search,
    ) -> Result<(), Stop> {
        let (mut subsets, mut newest) = (Subsets::new(self.subset_types), None);
        loop {
            let members = set.members.clone();
            let pending = subsets.pending(&members, newest.take());
            if pending.is_empty() {
                return Ok(());
            }
            for subset in pending {
                subsets.mark_combined(&members, &subset);
                let parents: Vec<_> = subset.iter().map(|&rank| &members[rank].solution).collect();
                let trial = combiner.combine(&parents, frequencies, &mut search.random);
                let improved = search.improve(&trial)?;
                frequencies.record(&improved.capacities);
                if let Some(rank) = set.offer(improved, self.admission) {
                    combiner.reward(self.good.saturating_sub(rank));
                    if self.update == Update::Dynamic {
                        newest = Some(rank);
                        break;
                    }
                }
            }
        }
    }
}
