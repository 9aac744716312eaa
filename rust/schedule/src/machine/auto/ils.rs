//! Iterated local search: kick a sequence in one place, and descend from the jobs around it.

use std::collections::VecDeque;

use dsap_search::{Control, Random};

use super::Member;
use crate::machine::chain::{Chain, Exchange};
use crate::machine::data::Machine;
use crate::machine::duals::Duals;

/// The sizes of a block, and of the one that it changes places with.
const SHAPES: [(usize, usize); 6] = [(1, 0), (1, 1), (2, 0), (3, 0), (2, 1), (4, 0)];
const LONGEST_KICKED_BLOCK: usize = 4;
/// The most jobs that a move passes: as a rule, and in a share of the kicks.
const NEAR: usize = 12;
const FAR: usize = 100;
const FAR_SHARE: f64 = 0.1;
/// Temperature = FIRST_TEMPERATURE x (best cost / jobs) x the share of the kicks that is left.
const FIRST_TEMPERATURE: f64 = 0.7;
const NO_PRICE: i64 = i64::MAX / 2;

/// A search from one sequence of at least two jobs.
pub(super) struct Ils<'a> {
    chain: Chain<'a>,
    control: &'a Control,
    duals: Duals,
    worklist: Worklist,
}

impl<'a> Ils<'a> {
    pub fn new(machine: &'a Machine, order: &[usize], control: &'a Control) -> Self {
        let worklist = Worklist { jobs: VecDeque::new(), is_listed: vec![false; order.len()] };
        Self { chain: Chain::new(machine, order), control, duals: Duals::default(), worklist }
    }

    /// The best sequence met in that many kicks.
    pub fn run(mut self, kicks: usize, random: &mut Random) -> Member {
        self.descend_everywhere();
        let mut best = (self.chain.cost(), self.chain.order.clone());
        let mut current = best.clone();
        for kick in 0..kicks {
            self.control.record(best.0);
            if self.control.is_over() || best.0 == 0 {
                return best;
            }
            let reach = if random.chance(FAR_SHARE) { FAR } else { NEAR };
            self.kick(current.1.clone(), reach, random);
            self.descend(reach, Some(current.0));
            let factor = FIRST_TEMPERATURE * (1.0 - kick as f64 / kicks as f64);
            let temperature = factor * best.0 as f64 / self.chain.len() as f64;
            if (self.chain.cost() - current.0) as f64 <= random.tolerance(temperature) {
                current = (self.chain.cost(), self.chain.order.clone());
                if current.0 < best.0 {
                    best.clone_from(&current);
                }
            }
        }
        self.chain.set(&best.1);
        self.descend_everywhere();
        (self.chain.cost(), self.chain.order)
    }

    /// Takes `order` after a random swap or relocation among `reach` neighbours.
    fn kick(&mut self, mut order: Vec<usize>, reach: usize, random: &mut Random) {
        let (size, width) = (order.len(), reach.min(order.len()));
        let offset = random.below(size + width - 1).saturating_sub(width - 1).min(size - width);
        let is_swap = random.chance(0.5);
        let block = if is_swap { 1 } else { 1 + random.below(LONGEST_KICKED_BLOCK.min(width - 1)) };
        let (from, to) = random.two_below(width - block + 1);
        let exchange = if is_swap {
            Exchange::swap(offset + from, offset + to)
        } else {
            Exchange::relocation(offset + from, block, offset + to)
        };
        self.worklist.add_around(exchange, &order);
        exchange.apply(&mut order);
        self.chain.set(&order);
    }

    fn descend_everywhere(&mut self) {
        self.chain.order.iter().for_each(|&job| self.worklist.add(job));
        self.descend(FAR, None);
    }

    /// It ends early at the cost `before_kick`, having most likely undone the kick.
    fn descend(&mut self, reach: usize, before_kick: Option<i64>) {
        self.duals.update(&self.chain);
        while let Some(job) = self.worklist.next() {
            if Some(self.chain.cost()) == before_kick || self.control.is_over() {
                continue;
            }
            let position = self.chain.order.iter().take_while(|&&other| other != job).count();
            if let Some(exchange) = self.best_move(position, reach) {
                self.worklist.add_around(exchange, &self.chain.order);
                self.chain.apply(exchange);
                self.duals.update(&self.chain);
            }
        }
    }

    /// The best gain for a block that begins or ends here, in the first shape that has any.
    fn best_move(&mut self, position: usize, reach: usize) -> Option<Exchange> {
        let mut best = (self.chain.cost(), None);
        SHAPES.into_iter().find_map(|(own, other)| {
            // A job that is cheap to have early or late may belong anywhere.
            let reach = if (own, other, reach) == (1, 0, FAR) { self.chain.len() } else { reach };
            let (first, middle, mut lowest) = (position, position + own, NO_PRICE);
            let last = (middle + reach).min(self.chain.len().saturating_sub(other));
            for second in middle + 1..=last {
                let exchange = Exchange { first, middle, second, end: second + other };
                self.consider(exchange, lowest, &mut best);
                lowest = lowest.min(self.duals.prices[second]);
            }
            let (second, end) = ((position + 1).saturating_sub(own), position + 1);
            lowest = NO_PRICE;
            for middle in (second.saturating_sub(reach).max(other)..second).rev() {
                let exchange = Exchange { first: middle - other, middle, second, end };
                self.consider(exchange, lowest, &mut best);
                lowest = lowest.min(self.duals.prices[middle]);
            }
            best.1
        })
    }

    /// Long exchanges watch the clock, since a single job's can outlast the time limit.
    #[inline]
    fn consider(&mut self, exchange: Exchange, lowest: i64, best: &mut (i64, Option<Exchange>)) {
        if self.duals.quick_bound(&self.chain, exchange, lowest) < best.0
            && (exchange.end - exchange.first <= FAR || !self.control.is_over())
            && self.duals.slow_bound(&self.chain, exchange) < best.0
            && let Some(cost) = self.chain.price(exchange, best.0)
        {
            *best = (cost, Some(exchange));
        }
    }
}

/// The jobs whose moves are worth another look.
struct Worklist {
    jobs: VecDeque<usize>,
    is_listed: Vec<bool>,
}

impl Worklist {
    fn add(&mut self, job: usize) {
        if !std::mem::replace(&mut self.is_listed[job], true) {
            self.jobs.push_back(job);
        }
    }

    /// Those that the exchange will give a new neighbour.
    fn add_around(&mut self, exchange: Exchange, order: &[usize]) {
        for link in [exchange.first, exchange.middle, exchange.second, exchange.end] {
            let pair = &order[link.saturating_sub(1)..order.len().min(link + 1)];
            pair.iter().for_each(|&job| self.add(job));
        }
    }

    fn next(&mut self) -> Option<usize> {
        self.jobs.pop_front().inspect(|&job| self.is_listed[job] = false)
    }
}
