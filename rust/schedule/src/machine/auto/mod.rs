//! The default method: a memetic search. An iteration is one child and its iterated local search
//! (ILS). A population that stalls is replaced by a new and larger one.

mod ils;
mod population;

use dsap_search::{Control, Effort, Random, in_parallel};

use super::chain::Chain;
use super::data::Machine;
use super::proof;
use ils::Ils;
use population::Population;

/// The first population has min(CHILDREN, CHILDREN_JOBS / jobs) members, as many jobs leave time
/// for few iterations. A generation has as many children, or one for each thread.
const CHILDREN: usize = 8;
const CHILDREN_JOBS: usize = 1000;
const LARGEST_POPULATION: usize = 40;
/// A population has stalled after (PATIENCE x its members) iterations without a new best.
const PATIENCE: usize = 5;
/// Without limits, the search ends when this many populations have stalled at the best cost,
const AGREEMENTS: usize = 3;
/// or else after DEFAULT_BUDGET / (jobs x ceil(jobs / 200)) iterations.
const DEFAULT_BUDGET: usize = 60_000;

/// A cost and its sequence.
type Member = (i64, Vec<usize>);

/// The best sequence found.
pub fn search(machine: &Machine, effort: &Effort, control: &Control) -> Vec<usize> {
    let (size, by_due_date) = (machine.size(), machine.by_due_date());
    let mut best = (Chain::new(machine, &by_due_date).cost(), by_due_date.clone());
    control.record(best.0);
    if size == 1 {
        control.raise_lower_bound(best.0);
    }
    let is_unlimited = effort.iterations.is_none() && control.remaining().is_none();
    let budget = effort.planned(control, (DEFAULT_BUDGET / size / size.div_ceil(200)) as u64);
    let first_size = (CHILDREN_JOBS / size).clamp(2, CHILDREN);
    let mut population = Population::new(first_size);
    let (mut done, mut agreements) = (0, 0);
    while Some(done) != budget && !control.is_over() && !control.is_optimal(best.0) {
        let left = budget.map_or(u64::MAX, |budget| budget - done);
        let count = left.min(first_size.max(effort.threads) as u64);
        let children = in_parallel(effort.threads, count as usize, |offset| {
            (!control.is_over()).then(|| {
                let random = &mut Random::new(effort.seed, done + offset as u64);
                let order = population.child(&by_due_date, random);
                let found = Ils::new(machine, &order, control).run(size / 2, random);
                control.record(found.0);
                control.advance(1, budget);
                found
            })
        });
        for found in children.into_iter().flatten() {
            if found.0 < best.0 {
                (best, agreements) = (found.clone(), 0);
            }
            population.offer(found);
        }
        if done == 0 && size <= proof::MOST_JOBS {
            proof::prove(machine, &mut best, control);
        }
        done += count;
        if population.since_best >= PATIENCE * population.size {
            agreements += usize::from(population.least_cost() == Some(best.0));
            if is_unlimited && agreements == AGREEMENTS {
                break;
            }
            population = Population::new(LARGEST_POPULATION.min(population.size + 4));
        }
    }
    best.1
}
