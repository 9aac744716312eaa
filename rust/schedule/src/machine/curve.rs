//! The least cost of a sequence, as a function of the time by which it must end.
//!
//! f(t) = least + the sum over its breakpoints of weight x max(0, at + length - t). It is convex,
//! piecewise linear and never rises. Curves share the ends of their lists of breakpoints, so
//! extending a curve is cheap and leaves the shorter sequence's intact.

use super::data::Due;

/// The last breakpoint of every list. Nothing can end before it.
const SENTINEL: u32 = 0;
const INFINITE: i64 = i64::MAX;

#[derive(Clone, Copy, Debug)]
struct Breakpoint {
    /// Its time minus the curve's `length`, so that it holds for longer sequences too.
    at: i64,
    weight: i64,
    earlier: u32,
}

/// The default is that of no jobs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Curve {
    latest: u32,
    /// The store's size once it held this curve.
    stored: u32,
    /// The sequence's durations and setups.
    pub length: i64,
    pub least: i64,
}

/// `value` = the minimum over t of f(t) + price x t.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tangent {
    point: Breakpoint,
    length: i64,
    price: i64,
    pub value: i64,
}

/// The store of breakpoints, which grows and shrinks as a stack.
#[derive(Clone, Debug)]
pub(super) struct Curves(Vec<Breakpoint>);

impl Curves {
    /// For sequences that start at time 0 or later.
    pub fn forwards() -> Self {
        Self(vec![Breakpoint { at: 0, weight: INFINITE, earlier: SENTINEL }])
    }

    /// For sequences in mirrored time, which is above `-horizon` in any good schedule.
    pub fn backwards(horizon: i64) -> Self {
        Self(vec![Breakpoint { at: -horizon, weight: INFINITE, earlier: SENTINEL }])
    }

    /// Drops the curves that were made after this one.
    #[inline]
    pub fn rewind(&mut self, curve: Curve) {
        self.0.truncate(curve.stored.max(1) as usize);
    }

    /// The earliest end at which the curve is at its least.
    pub fn best_end(&self, curve: Curve) -> i64 {
        self.0[curve.latest as usize].at + curve.length
    }

    /// The curve with one more job, which ends at least `step` after the last.
    #[inline]
    pub fn extend(&mut self, curve: Curve, step: i64, due: &Due) -> Curve {
        let length = curve.length + step;
        let (from, by) = (due.from - length, due.by - length);
        let (mut least, mut index, mut slope) = (curve.least, curve.latest, due.late);
        let mut point = self.0[index as usize];
        // A late job moves the others earlier, while that costs less per period than it saves.
        while point.at > by && slope > 0 {
            let taken = slope.min(point.weight);
            least += taken * (point.at - by);
            slope -= taken;
            point.weight -= taken;
            if point.weight == 0 {
                index = point.earlier;
                point = self.0[index as usize];
            }
        }
        let first = self.0.len();
        if index != SENTINEL && point.weight != self.0[index as usize].weight {
            self.add(point.at, point.weight);
            index = point.earlier;
        }
        for (at, weight) in [(by, due.late - slope), (from, due.early)] {
            if weight > 0 && at > self.0[SENTINEL as usize].at {
                while let later = self.0[index as usize]
                    && later.at > at
                {
                    self.add(later.at, later.weight);
                    index = later.earlier;
                }
                self.add(at, weight);
            }
        }
        if let Some(last) = self.0[first..].last_mut() {
            (last.earlier, index) = (index, first as u32);
        }
        Curve { latest: index, stored: self.0.len() as u32, length, least }
    }

    #[inline]
    fn add(&mut self, at: i64, weight: i64) {
        self.0.push(Breakpoint { at, weight, earlier: self.0.len() as u32 + 1 });
    }

    /// The least cost of `head`, a setup, and the sequence whose mirrored curve is `tail`.
    /// It gives up at `ceiling`.
    #[inline]
    pub fn join(&self, head: Curve, setup: i64, tails: &Self, tail: Curve, ceiling: i64) -> i64 {
        let (mut left, mut right) = (self.0[head.latest as usize], tails.0[tail.latest as usize]);
        let (mut cost, length) = (head.least + tail.least, head.length + setup + tail.length);
        while let overlap = left.at + right.at + length
            && overlap > 0
            && cost < ceiling
        {
            let weight = left.weight.min(right.weight);
            cost += weight * overlap;
            left.weight -= weight;
            right.weight -= weight;
            if left.weight == 0 {
                left = self.0[left.earlier as usize];
            }
            if right.weight == 0 {
                right = tails.0[right.earlier as usize];
            }
        }
        cost
    }

    pub fn tangent(&self, curve: Curve, price: i64) -> Tangent {
        let point = self.0[curve.latest as usize];
        self.reprice(Tangent { point, length: curve.length, price: 0, value: curve.least }, price)
    }

    /// The tangent at a price that is no lower.
    #[inline]
    pub fn reprice(&self, tangent: Tangent, price: i64) -> Tangent {
        let Tangent { mut point, length, mut value, .. } = tangent;
        let mut rise = price - tangent.price;
        while rise > point.weight {
            value += point.weight * (point.at + length);
            rise -= point.weight;
            point = self.0[point.earlier as usize];
        }
        point.weight -= rise;
        Tangent { point, length, price, value: value + rise * (point.at + length) }
    }
}
