//! GPV: GRASP with the proximate optimality principle and two variable neighbourhood descents.

use dsap_search::{Control, Effort, Random, descend, in_parallel, pick_by_value};

use super::chain::{Chain, Exchange};
use super::data::Machine;
use super::greedy::FUNCTIONS;

/// Under a time limit, the first phase leaves this share of it to the second.
const FINAL_SHARE: f64 = 0.1;

/// In a sequence longer than this, one move can take long enough to watch the clock for.
const LONG: usize = 100;

/// The parameters, with the dissertation's names.
#[derive(Clone, Copy, Debug)]
pub struct Gpv {
    /// The width of the candidate list, once each greedy function has had a turn with 0.
    pub gamma: f64,
    /// MRDmax: the failures in a row that end the descent after each insertion.
    pub mrd_max: u64,
    /// VNDmax: the same for each step of the first VND.
    pub vnd_max: u64,
    /// GRASPmax: the iterations in a row without a new best that end the first phase.
    pub grasp_max: u64,
    /// GPV-REB: the first phase passes over moves that put a job after a less urgent one.
    pub reduced: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Moves {
    Swaps,
    Jobs,
    Blocks,
}

/// The best sequence found. Without a time limit it does not depend on the threads.
pub fn gpv(machine: &Machine, settings: &Gpv, effort: &Effort, control: &Control) -> Vec<usize> {
    let mut best: Option<Chain> = None;
    let (mut done, mut failures) = (0, 0);
    while failures < settings.grasp_max && !control.is_over() {
        // A batch has only iterations that one thread would run too, so threads change nothing.
        let left = effort.iterations.map_or(u64::MAX, |most| most - done);
        let count = (settings.grasp_max - failures).min(left).min(4 * effort.threads as u64);
        let chains = in_parallel(effort.threads, count as usize, |offset| {
            let index = done + offset as u64;
            let is_late =
                control.remaining().is_some_and(|left| left < FINAL_SHARE * control.elapsed());
            (index == 0 || !is_late).then(|| {
                let random = Random::new(effort.seed, index);
                let chain = Chain::new(machine, &[]);
                let chain = Iteration { settings, control, random, chain }.run(index);
                control.record(chain.cost());
                control.advance(1, effort.iterations);
                chain
            })
        });
        let is_cut = chains.is_empty() || chains.iter().any(Option::is_none);
        for chain in chains.into_iter().flatten() {
            (done, failures) = (done + 1, failures + 1);
            if best.as_ref().is_none_or(|best| chain.cost() < best.cost()) {
                (best, failures) = (Some(chain), 0);
            }
        }
        if is_cut || best.as_ref().is_some_and(|best| best.cost() == 0) {
            break;
        }
    }
    let mut best = best.unwrap_or_else(|| Chain::new(machine, &machine.by_due_date()));
    refine(&mut best, control);
    best.order
}

struct Iteration<'a, 'b> {
    settings: &'b Gpv,
    control: &'b Control,
    random: Random,
    chain: Chain<'a>,
}

impl<'a> Iteration<'a, '_> {
    fn run(mut self, index: u64) -> Chain<'a> {
        self.construct(index);
        // A descent by swaps goes on until it fails, so its success is no reason to start again.
        descend(&[Moves::Swaps, Moves::Jobs, Moves::Blocks], self.control, |moves| {
            while self.improve(moves, self.settings.vnd_max) {
                if moves != Moves::Swaps {
                    return true;
                }
            }
            false
        });
        self.chain
    }

    fn construct(&mut self, index: u64) {
        let machine = self.chain.machine;
        let function = FUNCTIONS[index as usize % FUNCTIONS.len()];
        let gamma = if index < FUNCTIONS.len() as u64 { 0.0 } else { self.settings.gamma };
        let mut left = machine.by_due_date();
        while !self.control.is_over()
            && let values = function.values(machine, self.chain.order.last().copied(), &left)
            && let Some(job) = pick_by_value(&values, gamma, &mut self.random)
        {
            left.retain(|&other| other != job);
            self.chain.set(&[&self.chain.order[..], &[job]].concat());
            while self.improve(Moves::Jobs, self.settings.mrd_max) {}
        }
        self.chain.set(&[&self.chain.order[..], &left].concat());
    }

    /// Makes the first of at most `tries` random moves that lowers the cost.
    fn improve(&mut self, moves: Moves, tries: u64) -> bool {
        let size = self.chain.len();
        for attempt in 0..if size > 1 && self.chain.cost() > 0 { tries } else { 0 } {
            if (attempt % 8 == 0 || size > LONG) && self.control.is_over() {
                break;
            }
            let block = if moves == Moves::Blocks { 1 + self.random.below(size - 1) } else { 1 };
            let (from, to) = self.random.two_below(size - block + 1);
            let exchange = match moves {
                Moves::Swaps => Exchange::swap(from, to),
                _ => Exchange::relocation(from, block, to),
            };
            if !(self.settings.reduced && is_unpromising(&self.chain, exchange))
                && take_if_better(&mut self.chain, exchange)
            {
                return true;
            }
        }
        false
    }
}

/// Whether it puts a job after one that is due no sooner, and is no cheaper early or dearer late.
/// For a swap, only the two jobs count.
pub(super) fn is_unpromising(chain: &Chain, exchange: Exchange) -> bool {
    let Exchange { first, middle, second, end } = exchange;
    let (delayed, advanced) = match (first == middle, second == end) {
        (true, _) => (middle..second, second..end),
        (_, true) => (first..middle, middle..second),
        _ => (first..middle, second..end),
    };
    let due = |position: usize| chain.machine.jobs[chain.order[position]].due;
    delayed.map(due).any(|a| {
        let mut others = advanced.clone().map(due);
        others.any(|b| a.from <= b.from && a.by <= b.by && a.early <= b.early && a.late >= b.late)
    })
}

fn take_if_better(chain: &mut Chain, exchange: Exchange) -> bool {
    let is_better = chain.price(exchange, chain.cost()).is_some();
    if is_better {
        chain.apply(exchange);
    }
    is_better
}

/// The second VND: every swap, then every relocation of blocks of 1, 2... jobs.
fn refine(chain: &mut Chain, control: &Control) {
    let size = chain.len();
    // 0 stands for swaps. Moving a block past a smaller one is moving that one, so it is skipped.
    let blocks: Vec<_> = (0..=size / 2).collect();
    descend(&blocks, control, |block| {
        control.record(chain.cost());
        let places = size + 1 - block.max(1);
        let pairs = (0..places).flat_map(|from| (0..places).map(move |to| (from, to)));
        let mut exchanges = pairs.filter_map(|(from, to)| match block {
            0 => (from < to).then(|| Exchange::swap(from, to)),
            _ => (to >= from + block || from > to + block)
                .then(|| Exchange::relocation(from, block, to)),
        });
        exchanges
            .by_ref()
            .take_while(|_| !control.is_over())
            .any(|each| take_if_better(chain, each))
    });
    control.record(chain.cost());
}
