//! A sequence with the curves of all its heads and tails, so that pricing a change takes time
//! only for the jobs that it moves.

use super::curve::{Curve, Curves};
use super::data::Machine;

/// Exchanges the blocks `first..middle` and `second..end` of a sequence, of which one may be empty.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exchange {
    pub first: usize,
    pub middle: usize,
    pub second: usize,
    pub end: usize,
}

impl Exchange {
    pub fn swap(a: usize, b: usize) -> Self {
        let (first, second) = (a.min(b), a.max(b));
        Self { first, middle: first + 1, second, end: second + 1 }
    }

    /// Moves the block of `size` jobs that begins at `from`, so that it begins at `to`.
    pub fn relocation(from: usize, size: usize, to: usize) -> Self {
        if from < to {
            Self { first: from, middle: from + size, second: to + size, end: to + size }
        } else {
            Self { first: to, middle: to, second: from, end: from + size }
        }
    }

    pub fn apply(self, order: &mut [usize]) {
        let part = &mut order[self.first..self.end];
        let (front, back) = (self.middle - self.first, self.end - self.second);
        part.rotate_left(front);
        part[..self.end - self.middle].rotate_right(back);
    }
}

/// Some or all of the jobs in order, timed at least cost.
#[derive(Clone, Debug)]
pub(super) struct Chain<'a> {
    pub machine: &'a Machine,
    pub order: Vec<usize>,
    pub head_store: Curves,
    pub tail_store: Curves,
    /// By the number of jobs in them.
    heads: Vec<Curve>,
    tails: Vec<Curve>,
}

impl<'a> Chain<'a> {
    pub fn new(machine: &'a Machine, order: &[usize]) -> Self {
        let mut chain = Self {
            machine,
            order: Vec::new(),
            head_store: Curves::forwards(),
            tail_store: Curves::backwards(machine.horizon()),
            heads: vec![Curve::default()],
            tails: vec![Curve::default()],
        };
        chain.set(order);
        chain
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn cost(&self) -> i64 {
        self.heads[self.len()].least
    }

    /// The curve of the jobs before a position.
    #[inline]
    pub fn head(&self, position: usize) -> Curve {
        self.heads[position]
    }

    /// The mirrored curve of the jobs from a position on.
    #[inline]
    pub fn tail(&self, position: usize) -> Curve {
        self.tails[self.len() - position]
    }

    /// The job at a position, or the dummy job beyond either end.
    #[inline]
    pub fn at(&self, position: usize) -> usize {
        self.order.get(position).copied().unwrap_or(self.machine.size())
    }

    #[inline]
    pub fn before(&self, position: usize) -> usize {
        self.at(position.wrapping_sub(1))
    }

    pub fn set(&mut self, order: &[usize]) {
        let pairs = order.iter().zip(&self.order);
        let same_head = pairs.take_while(|(a, b)| a == b).count();
        let pairs = order.iter().rev().zip(self.order.iter().rev());
        let same_tail = pairs.take_while(|(a, b)| a == b).count();
        order.clone_into(&mut self.order);
        self.refresh(same_head, same_tail);
    }

    pub fn apply(&mut self, exchange: Exchange) {
        exchange.apply(&mut self.order);
        self.refresh(exchange.first, self.len() - exchange.end);
    }

    fn refresh(&mut self, same_head: usize, same_tail: usize) {
        let machine = self.machine;
        self.heads.truncate(same_head + 1);
        let mut curve = self.heads[same_head];
        self.head_store.rewind(curve);
        for position in same_head..self.len() {
            let job = self.order[position];
            let step = machine.step(self.before(position), job);
            curve = self.head_store.extend(curve, step, &machine.jobs[job].due);
            self.heads.push(curve);
        }
        self.tails.truncate(same_tail + 1);
        let mut curve = self.tails[same_tail];
        self.tail_store.rewind(curve);
        for position in (0..self.len() - same_tail).rev() {
            let job = &machine.jobs[self.order[position]];
            let step = job.duration + machine.setup(self.order[position], self.at(position + 1));
            curve = self.tail_store.extend(curve, step, &job.mirrored());
            self.tails.push(curve);
        }
    }

    /// The cost after an exchange, if that is below `ceiling`.
    pub fn price(&mut self, exchange: Exchange, ceiling: i64) -> Option<i64> {
        let Exchange { first, middle, second, end } = exchange;
        let (machine, tail) = (self.machine, self.tail(end));
        let (mut curve, mut last) = (self.head(first), self.before(first));
        self.head_store.rewind(self.heads[self.order.len()]);
        for block in [second..end, middle..second, first..middle] {
            for &job in &self.order[block] {
                let step = machine.step(last, job);
                curve = self.head_store.extend(curve, step, &machine.jobs[job].due);
                if curve.least + tail.least >= ceiling {
                    return None;
                }
                last = job;
            }
        }
        let setup = machine.setup(last, self.at(end));
        let cost = self.head_store.join(curve, setup, &self.tail_store, tail, ceiling);
        (cost < ceiling).then_some(cost)
    }

    /// Fills `ends`, by position, with the earliest times that cost least.
    pub fn time(&self, ends: &mut Vec<i64>) {
        ends.resize(self.len(), 0);
        let mut idle = i64::MAX;
        for (end, &curve) in ends.iter_mut().zip(&self.heads[1..]).rev() {
            idle = idle.min(self.head_store.best_end(curve) - curve.length);
            *end = idle + curve.length;
        }
    }
}

/// The least cost of all jobs in this order, and the earliest starts that reach it, by job.
pub fn best_starts(machine: &Machine, order: &[usize]) -> (i64, Vec<i64>) {
    let chain = Chain::new(machine, order);
    let (mut ends, mut starts) = (Vec::new(), vec![0; machine.size()]);
    chain.time(&mut ends);
    for (&job, end) in order.iter().zip(ends) {
        starts[job] = end - machine.jobs[job].duration;
    }
    (chain.cost(), starts)
}
