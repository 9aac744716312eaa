//! Variable neighbourhood search, after Rodrigues, Arruda, Lopes, Maia and Mendes.

use dsap_search::{Control, Effort, Random, descend, even_share, side_by_side};

use super::bound::lower_bound;
use super::data::{Op, Shop, Time};
use super::dispatch::dispatch;
use super::graph::{Blocks, Graph, Shift};

/// Random moves that may prove impossible before a shake does without.
const ATTEMPTS: usize = 100;

/// A run that has no limit makes at most so many iterations, and fewer in a large shop, where the
/// time of one grows with the square of the operations.
const DEFAULT_ITERATIONS: u64 = 10_000;
const DEFAULT_WORK: u64 = 1_000_000_000;

/// The method's parameters.
#[derive(Clone, Copy, Debug)]
pub struct Vns {
    /// The width of the start's candidate list: 0 is greedy and 1 uniformly random.
    pub alpha: f64,
    /// At least 1. They are one relocation, one swap, two relocations, two swaps and so on.
    pub neighbourhoods: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    Relocate,
    Swap,
}

impl Vns {
    /// The starts of each job's operations in the best of one search for each thread.
    /// An iteration is a shake and the local search after it.
    pub fn search(self, shop: &Shop, effort: &Effort, control: &Control) -> Vec<Vec<Time>> {
        control.raise_lower_bound(lower_bound(shop).into());
        let mut by_machine = vec![Vec::new(); shop.machines];
        (1..=shop.size()).for_each(|op| by_machine[shop.machine[op]].push(op as Op));
        let own = (DEFAULT_WORK / (shop.size() as u64).pow(2).max(1)).clamp(1, DEFAULT_ITERATIONS);
        let planned = effort.planned(control, own);
        let results = side_by_side(effort.threads, |thread| {
            let random = &mut Random::new(effort.seed, thread as u64);
            let share = planned.map(|all| even_share(all, effort.threads as u64, thread as u64));
            let mut best = Graph::new(shop, dispatch(shop, self.alpha, random));
            let (mut least, mut k) = (best.measure(), 0);
            control.record(least.into());
            for _ in 0..share.unwrap_or(u64::MAX) {
                // Heeding the other threads would make a counted run depend on their speed.
                let known = control.best().filter(|_| share.is_none()).unwrap_or(least.into());
                if control.is_over() || control.is_optimal(known) {
                    break;
                }
                let mut trial = best.clone();
                let kind = [Move::Relocate, Move::Swap][k % 2];
                (0..=k / 2).for_each(|_| shake(&mut trial, kind, &by_machine, random));
                let makespan = local_search(&mut trial, random, control);
                k = if makespan < least { 0 } else { (k + 1) % self.neighbourhoods };
                if makespan < least {
                    (best, least) = (trial, makespan);
                    control.record(least.into());
                }
                control.advance(1, planned);
            }
            (least, best.order().to_vec())
        });
        shop.starts(&results.into_iter().min().unwrap_or_default().1)
    }
}

/// Makes a random move of that kind.
fn shake(graph: &mut Graph, kind: Move, by_machine: &[Vec<Op>], random: &mut Random) {
    for _ in 0..ATTEMPTS {
        let op = 1 + random.below(graph.shop.size());
        let target = random.pick(&by_machine[graph.shop.machine[op]]);
        if op as Op != target && try_move(graph, kind, op as Op, target) {
            return;
        }
    }
}

/// Takes the first move that shortens the schedule until there is none. Returns the makespan.
fn local_search(graph: &mut Graph, random: &mut Random, control: &Control) -> Time {
    let (mut makespan, mut blocks) = (graph.measure(), Blocks::default());
    descend(&[Move::Relocate, Move::Swap], control, |kind| {
        graph.critical_blocks(makespan, random, &mut blocks);
        let pairs = blocks.iter().flat_map(|block| pairs(block, kind));
        pairs.take_while(|_| !control.is_over()).any(|(op, target)| {
            let mut trial = graph.clone();
            let is_better = try_move(&mut trial, kind, op, target) && trial.measure() < makespan;
            if is_better {
                makespan = trial.measure();
                *graph = trial;
            }
            is_better
        })
    });
    makespan
}

/// The moves within a block that give it another first or last operation.
fn pairs(block: &[Op], kind: Move) -> impl Iterator<Item = (Op, Op)> {
    let last = block.len() - 1;
    let ends = (1..=last).map(|other| (0, other)).chain((1..last).map(move |other| (other, last)));
    ends.flat_map(move |(a, b)| {
        // For neighbours, all three moves are the same.
        let moves = if kind == Move::Swap { 0 } else { 1 } + usize::from(b - a > 1);
        [(block[a], block[b]), (block[b], block[a])].into_iter().take(moves)
    })
}

/// Takes `op` past `target`, and in a swap puts that in its place, unless jobs would deadlock.
fn try_move(graph: &mut Graph, kind: Move, op: Op, target: Op) -> bool {
    let side = graph.side_of(target, op);
    let neighbour = graph.node(op).on_machine[side];
    if !graph.try_shift(Shift { op, target, side }) {
        return false;
    }
    let back = 1 - side;
    let is_done = kind == Move::Relocate
        || neighbour == target
        || graph.try_shift(Shift { op: target, target: neighbour, side: back });
    if !is_done {
        graph.try_shift(Shift { op, target: neighbour, side: back });
    }
    is_done
}
