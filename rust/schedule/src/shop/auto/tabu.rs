//! Tabu search on the critical blocks.

use dsap_search::Random;

use super::moves::each_move;
use crate::shop::data::{AFTER, Op, Shop, Time};
use crate::shop::graph::{Blocks, Graph, Shift};

/// A move may not be undone for at least TENURE + min(TENURE, jobs / machines) steps.
const TENURE: usize = 4;

/// In a shop with more pairs than this, some share an entry, which only forbids a little more.
const MOST_PAIRS: usize = 1 << 18;

/// A search in progress.
pub(super) struct Tabu<'a> {
    graph: Graph<'a>,
    makespan: Time,
    blocks: Blocks,
    memory: Memory,
    tenure: usize,
    /// The least makespan so far, and its order.
    pub best: (Time, Vec<Op>),
}

impl<'a> Tabu<'a> {
    pub fn new(mut graph: Graph<'a>) -> Self {
        let (shop, makespan) = (graph.shop, graph.measure());
        let tenure = TENURE + (shop.lasts.len() / shop.machines).min(TENURE);
        let best = (makespan, graph.order().to_vec());
        Self { graph, makespan, blocks: Blocks::default(), memory: Memory::new(shop), tenure, best }
    }

    /// Makes the most promising move that is allowed, or else any.
    pub fn step(&mut self, random: &mut Random) {
        self.graph.critical_blocks(self.makespan, random, &mut self.blocks);
        self.memory.now += 1;
        let Some(shift) = self.choose(random) else { return };
        // With many blocks, moves that change nothing would otherwise take turns for ever.
        let tenure = self.tenure.max(self.blocks.iter().count());
        let until = self.memory.now + (tenure + random.below(tenure + 1)) as u32;
        for other in self.graph.passed(shift) {
            let entry = self.memory.entry(shift.op, other, 1 - shift.side);
            self.memory.until[entry] = until;
        }
        self.graph.try_shift(shift);
        self.makespan = self.graph.measure();
        if self.makespan < self.best.0 {
            self.best.0 = self.makespan;
            self.best.1.copy_from_slice(self.graph.order());
        }
    }

    fn choose(&self, random: &mut Random) -> Option<Shift> {
        let (mut chosen, mut least, mut ties) = (None, Time::MAX, 0);
        for block in self.blocks.iter() {
            each_move(&self.graph, block, &mut |shift, estimate| {
                if estimate <= least
                    && self.graph.is_safe(shift)
                    && (estimate < self.best.0 || !self.is_tabu(shift))
                {
                    ties = if estimate < least { 1 } else { ties + 1 };
                    least = estimate;
                    if ties == 1 || random.below(ties) == 0 {
                        chosen = Some(shift);
                    }
                }
            });
        }
        chosen.or_else(|| self.any_move(random))
    }

    #[cold]
    fn any_move(&self, random: &mut Random) -> Option<Shift> {
        let mut safe = Vec::new();
        for block in self.blocks.iter() {
            each_move(&self.graph, block, &mut |shift, _| {
                safe.extend(self.graph.is_safe(shift).then_some(shift));
            });
        }
        safe.get(random.below(safe.len())).copied()
    }

    fn is_tabu(&self, shift: Shift) -> bool {
        let Memory { until, now, .. } = &self.memory;
        let entry = |other| self.memory.entry(shift.op, other, shift.side);
        self.graph.passed(shift).any(|other| until[entry(other)] > *now)
    }
}

/// For each two operations of a machine, the step until which they may not return to that order.
struct Memory {
    /// For each operation, where its row begins, and its column.
    cells: Vec<(usize, usize)>,
    until: Vec<u32>,
    now: u32,
}

impl Memory {
    fn new(shop: &Shop) -> Self {
        let mut counts = vec![0; shop.machines];
        shop.machine[1..].iter().for_each(|&machine| counts[machine] += 1);
        let (mut pairs, mut columns) = (0usize, vec![0; shop.machines]);
        let cells = shop.machine.iter().map(|&machine| {
            let cell = (pairs, columns[machine]);
            pairs = pairs.wrapping_add(counts[machine] + 1);
            columns[machine] += 1;
            cell
        });
        let cells = cells.collect();
        Self { cells, until: vec![0; pairs.min(MOST_PAIRS).next_power_of_two()], now: 0 }
    }

    /// The entry for `op` being on the `side` of `other`.
    #[inline]
    fn entry(&self, op: Op, other: Op, side: usize) -> usize {
        let (first, last) = if side == AFTER { (other, op) } else { (op, other) };
        let (row, column) = (self.cells[first as usize].0, self.cells[last as usize].1);
        row.wrapping_add(column) & (self.until.len() - 1)
    }
}
