//! The default method: tabu searches from points on the paths between good schedules.
//!
//! The schedules must keep a distance from each other that shrinks to nothing as the budget is
//! spent. Each search has its own random stream, so a run that counts its moves is repeatable.

mod moves;
mod population;
mod proof;
mod tabu;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dsap_search::{Control, Effort, Random, in_parallel};
use population::{Member, spread, survivors};
use proof::{Proof, as_project};
use tabu::Tabu;

use super::bound::lower_bound;
use super::data::{Shop, Time};
use super::dispatch::dispatch;
use super::graph::Graph;

/// Work = moves x operations, which is about in proportion to time. These are the work between
/// looks at the clock, in a first generation's search, and of a thread in a run without limits.
const POLL_WORK: u64 = 100_000;
const FIRST_WORK: u64 = 1_000_000;
const DEFAULT_WORK: u64 = 400_000_000;

/// The generations to aim at. A search makes from SHORTEST to LONGEST x operations moves.
const GENERATIONS: u64 = 20;
const SHORTEST: u64 = 50;
const LONGEST: u64 = 1000;

/// Least distance = FIRST_SPACING x that between unrelated schedules x the budget's share left.
const FIRST_SPACING: f64 = 0.5;

/// A small shop's proof gets a step for so many moves of each thread.
const MOVES_A_PROOF_STEP: u64 = 30;

/// The starts of each job's operations in the best schedule found. An iteration is one move.
pub fn search(shop: &Shop, effort: &Effort, control: &Control) -> Vec<Vec<Time>> {
    let greedy = dispatch(shop, 0.0, &mut Random::new(effort.seed, 0));
    let makespan = shop.ends(&greedy).into_iter().max().unwrap_or(0);
    control.record(makespan.into());
    control.raise_lower_bound(lower_bound(shop).into());
    let size = shop.size().max(1) as u64;
    let own = (DEFAULT_WORK / size).max(1) * effort.threads as u64;
    let planned = effort.planned(control, own);
    let members = vec![Member::new(shop, (makespan, greedy))];
    let mut run = Run { shop, size, effort, control, planned, members, searches: 0 };
    run.evolve();
    shop.starts(&run.members[0].order)
}

struct Run<'a> {
    shop: &'a Shop,
    size: u64,
    effort: &'a Effort,
    control: &'a Control,
    planned: Option<u64>,
    /// The best first.
    members: Vec<Member>,
    searches: usize,
}

impl<'a> Run<'a> {
    fn evolve(&mut self) {
        let (threads, project) = (self.effort.threads, as_project(self.shop));
        let mut proof = project.as_ref().map(|project| Proof::new(self.shop, project));
        // A short first generation solves easy shops, and shows how many moves the time allows.
        let (mut kept, mut length) = (1usize, (FIRST_WORK / self.size).clamp(1, 100 * self.size));
        let mut unrelated = 0.0;
        while !self.is_over() {
            let count = kept.next_multiple_of(threads);
            let children = self.generation(count, length);
            self.searches += count;
            if self.members.len() == 1 {
                unrelated = spread(&children);
            }
            let spacing = FIRST_SPACING * unrelated * (1.0 - self.spent());
            let candidates = children.into_iter().chain(self.members.drain(..)).collect();
            self.members = survivors(candidates, kept, spacing as u64 + 1);
            let is_open = !self.control.is_optimal(self.members[0].makespan.into());
            if let Some(proof) = proof.as_mut().filter(|_| is_open) {
                let moves = (length * count as u64).min(self.control.iterations());
                let steps = moves / threads as u64 / MOVES_A_PROOF_STEP;
                proof.advance(&mut self.members[0], steps, self.control);
            }
            (kept, length) = self.plan();
        }
    }

    /// The size of the population and the moves of a search that suit the whole budget.
    fn plan(&self) -> (usize, u64) {
        let expected = || (self.control.iterations() as f64 / self.spent()) as u64;
        let budget = self.planned.unwrap_or_else(expected);
        let kept = (2..32).find(|&kept| 27 * kept * kept * kept > budget / self.size).unwrap_or(32);
        let count = kept.next_multiple_of(self.effort.threads as u64);
        let length = budget / count / GENERATIONS;
        (kept as usize, length.clamp(SHORTEST * self.size, LONGEST * self.size))
    }

    /// The results of `count` tabu searches of `length` moves, as far as the budget goes.
    fn generation(&self, count: usize, length: u64) -> Vec<Member> {
        let Self { control, planned, .. } = *self;
        let left = planned.map_or(u64::MAX, |all| all - control.iterations());
        // A search that meets the bound ends only the later ones, whichever thread is quicker.
        let end = AtomicUsize::new(left.min(count as u64) as usize);
        let is_wanted = |index| index < end.load(Relaxed) && !control.is_over();
        let results = in_parallel(self.effort.threads, count, |index| {
            let random = &mut Random::new(self.effort.seed, (1 + self.searches + index) as u64);
            let mut tabu = is_wanted(index).then(|| Tabu::new(self.start(index, count, random)))?;
            let mut moves = length.min((left - index as u64).div_ceil(count as u64));
            while moves > 0 && is_wanted(index) {
                let steps = (POLL_WORK / self.size).clamp(1, moves);
                (0..steps).for_each(|_| tabu.step(random));
                moves -= steps;
                control.advance(steps, planned);
                control.record(tabu.best.0.into());
                if control.is_optimal(tabu.best.0.into()) {
                    end.fetch_min(if planned.is_some() { index } else { 0 }, Relaxed);
                }
            }
            control.record(tabu.best.0.into());
            Some(Member::new(self.shop, tabu.best))
        });
        results.into_iter().flatten().collect()
    }

    /// A schedule between two members. While there is only one: that, or ever more random new ones.
    fn start(&self, index: usize, count: usize, random: &mut Random) -> Graph<'a> {
        let Self { shop, ref members, .. } = *self;
        match (members.len(), index) {
            (1, 0) => Graph::new(shop, members[0].order.clone()),
            (1, _) => Graph::new(shop, dispatch(shop, index as f64 / count as f64, random)),
            (size, _) => {
                let guide = &members[(index + 1 + random.below(size - 1)) % size];
                members[index % size].towards(guide, shop, random, self.control)
            }
        }
    }

    fn is_over(&self) -> bool {
        self.control.is_optimal(self.members[0].makespan.into())
            || self.control.is_over()
            || self.planned.is_some_and(|all| self.control.iterations() >= all)
    }

    /// The share of the budget that is used up. Time counts only if moves do not.
    fn spent(&self) -> f64 {
        match self.planned {
            Some(all) => self.control.iterations() as f64 / all as f64,
            None => self.control.fraction(),
        }
    }
}
