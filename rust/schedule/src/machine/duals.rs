//! Lower bounds on the cost after an exchange, from the dual of the timing problem.
//!
//! The link between two successive jobs has a price p >= 0 (the dual of its precedence), and
//! p(into j) - p(out of j) must be a slope of j's cost. Any such prices give a lower bound. The
//! present timing's are optimal, and after an exchange most need only be raised by one constant.

use super::chain::{Chain, Exchange};
use super::curve::Tangent;
use super::data::Machine;

/// The optimal prices of a chain.
#[derive(Debug, Default)]
pub(super) struct Duals {
    /// Of the link into each position, and of that out of the last.
    pub prices: Vec<i64>,
    ends: Vec<i64>,
    /// The dual objective of the jobs before each position, and of the links into them.
    sums: Vec<i64>,
    /// At each link and its price, once they are asked for.
    head_tangents: Vec<Option<Tangent>>,
    tail_tangents: Vec<Option<Tangent>>,
}

/// The dual objective along a sequence, as `value + rate * p` for a price `p` of its first link.
struct DualSum {
    last: usize,
    /// The price of the link out of `last`, less `p`.
    price: i64,
    /// The least `p` that leaves no price below 0.
    floor: i64,
    value: i64,
    rate: i64,
}

impl DualSum {
    fn after(last: usize) -> Self {
        Self { last, price: 0, floor: 0, value: 0, rate: 0 }
    }

    /// Each job takes the slope that it has if the sequence runs from `origin` without idling.
    #[inline]
    fn add(&mut self, machine: &Machine, jobs: &[usize], origin: i64) {
        for &job in jobs {
            self.link(machine.step(self.last, job));
            let (due, end) = (&machine.jobs[job].due, origin + self.rate);
            let slope = due.late * i64::from(end > due.by) - due.early * i64::from(end < due.from);
            self.value += due.intercept(slope);
            self.price -= slope;
            self.last = job;
        }
    }

    #[inline]
    fn link(&mut self, length: i64) {
        self.value += self.price * length;
        self.rate += length;
        self.floor = self.floor.max(-self.price);
    }
}

impl Duals {
    /// Must follow each change of the chain.
    pub fn update(&mut self, chain: &Chain) {
        let (size, machine) = (chain.len(), chain.machine);
        let due = |position: usize| &machine.jobs[chain.order[position]].due;
        chain.time(&mut self.ends);
        self.prices.clear();
        self.prices.resize(size + 1, 0);
        // The least prices that agree with each job's slopes.
        for at in (0..size).rev() {
            self.prices[at] = (self.prices[at + 1] + due(at).slopes(self.ends[at]).0).max(0);
        }
        self.sums.clear();
        self.sums.push(0);
        for at in 0..size {
            let price = self.prices[at];
            let next = self.prices[at + 1].max(price - due(at).slopes(self.ends[at]).1);
            self.prices[at + 1] = next;
            let step = chain.head(at + 1).length - chain.head(at).length;
            self.sums.push(self.sums[at] + price * step + due(at).intercept(price - next));
        }
        for tangents in [&mut self.head_tangents, &mut self.tail_tangents] {
            tangents.clear();
            tangents.resize(size + 1, None);
        }
    }

    /// At most the cost after the exchange, in time that grows only with its two blocks. There
    /// must be a job between them, and `lowest` is at most the price of each link among those.
    #[inline]
    pub fn quick_bound(&mut self, chain: &Chain, exchange: Exchange, lowest: i64) -> i64 {
        let Exchange { first, middle, second, end } = exchange;
        let length = |position: usize| chain.head(position).length;
        let (mut sum, origin) = (DualSum::after(chain.before(first)), self.origin(chain, first));
        sum.add(chain.machine, &chain.order[second..end], origin);

        // The jobs in between keep their slopes.
        sum.link(chain.machine.step(sum.last, chain.order[middle]));
        let rise = sum.price - self.prices[middle];
        let inner = length(second) - length(middle + 1);
        let old_link = self.prices[middle] * (length(middle + 1) - length(middle));
        sum.value += self.sums[second] - self.sums[middle] - old_link + rise * inner;
        sum.rate += inner;
        sum.floor = sum.floor.max(-rise - lowest);
        sum.price = self.prices[second] + rise;
        sum.last = chain.order[second - 1];

        let idle = self.ends[end - 1] - self.ends[first] - (length(end) - length(first + 1));
        sum.add(chain.machine, &chain.order[first..middle], origin + idle);
        self.close(chain, exchange, sum)
    }

    /// Another bound, for which the jobs in between take new slopes too. It stops most of the
    /// exchanges that pass the quick one, in a fraction of the time of their exact cost.
    pub fn slow_bound(&mut self, chain: &Chain, exchange: Exchange) -> i64 {
        let Exchange { first, middle, second, end } = exchange;
        let (mut sum, origin) = (DualSum::after(chain.before(first)), self.origin(chain, first));
        for block in [second..end, middle..second, first..middle] {
            sum.add(chain.machine, &chain.order[block], origin);
        }
        self.close(chain, exchange, sum)
    }

    /// When the setup into a position begins.
    #[inline]
    fn origin(&self, chain: &Chain, position: usize) -> i64 {
        self.ends[position] - chain.head(position + 1).length + chain.head(position).length
    }

    /// Adds the head's and the tail's terms, at the least prices that suit the slopes between.
    #[inline]
    fn close(&mut self, chain: &Chain, exchange: Exchange, mut sum: DualSum) -> i64 {
        let Exchange { first, end, .. } = exchange;
        let (heads, tails, prices) = (&chain.head_store, &chain.tail_store, &self.prices);
        sum.link(chain.machine.setup(sum.last, chain.at(end)));
        let price = sum.floor.max(prices[first]).max(prices[end] - sum.price);
        let head = || heads.tangent(chain.head(first), prices[first]);
        let head = heads.reprice(*self.head_tangents[first].get_or_insert_with(head), price);
        let tail = || tails.tangent(chain.tail(end), prices[end]);
        let tail =
            tails.reprice(*self.tail_tangents[end].get_or_insert_with(tail), price + sum.price);
        head.value + sum.value + sum.rate * price + tail.value
    }
}
