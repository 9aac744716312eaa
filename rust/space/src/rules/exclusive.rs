//! The limit of one activity at a time: who has each exclusive workspace when, as bitsets over
//! the periods. A shared workspace is never booked, and so always free.

use crate::{Exchange, Place, Problem, Span};

/// 64 periods of one workspace.
#[derive(Clone, Copy, Debug, Default)]
struct Word {
    /// An activity starts in this period.
    starts: u64,
    /// An activity goes on from the period before.
    continues: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Bookings {
    /// By workspace.
    exclusive: Vec<bool>,
    words_per_row: usize,
    periods: usize,
    words: Vec<Word>,
    /// By workspace and period; meaningful only where an activity starts.
    starters: Vec<u32>,
}

impl Bookings {
    pub fn new(problem: &Problem) -> Self {
        // One period more than the horizon, so that every scan meets a free boundary.
        let words_per_row = problem.periods / 64 + 1;
        let rows = problem.site.workspaces().len();
        Self {
            exclusive: (0..rows).map(|row| problem.site.is_exclusive(row)).collect(),
            words_per_row,
            periods: problem.periods,
            words: vec![Word::default(); rows * words_per_row],
            starters: vec![0; rows * problem.periods],
        }
    }

    /// Books a free workspace.
    #[inline]
    pub fn insert(&mut self, activity: usize, workspace: Place, span: Span) {
        self.starters[workspace * self.periods + span.start as usize] = activity as u32;
        self.toggle(workspace, span);
    }

    /// Lets two workspaces trade their activities in a span that cuts none of them.
    #[inline(always)]
    pub fn exchange(&mut self, Exchange { workspaces: [a, b], span }: Exchange) {
        for (index, mask) in masks(span) {
            let (first, second) = (self.word(a, index), self.word(b, index));
            let starts = (first.starts ^ second.starts) & mask;
            let continues = (first.continues ^ second.continues) & mask;
            for row in [a, b] {
                let word = &mut self.words[row * self.words_per_row + index];
                word.starts ^= starts;
                word.continues ^= continues;
            }
            let mut starting = (first.starts | second.starts) & mask;
            while starting != 0 {
                let period = index * 64 + starting.trailing_zeros() as usize;
                self.starters.swap(a * self.periods + period, b * self.periods + period);
                starting &= starting - 1;
            }
        }
    }

    /// Frees a workspace of the activity that has exactly this span.
    #[inline]
    pub fn remove(&mut self, workspace: Place, span: Span) {
        self.toggle(workspace, span);
    }

    pub fn is_free(&self, workspace: Place, span: Span) -> bool {
        masks(span).all(|(index, mask)| {
            let word = self.word(workspace, index);
            (word.starts | word.continues) & mask == 0
        })
    }

    /// The least span that covers `span` and cuts no activity of the two workspaces.
    #[inline(always)]
    pub fn widen(&self, [a, b]: [Place; 2], span: Span) -> Span {
        let cuts = |index| !(self.word(a, index).continues | self.word(b, index).continues);
        let mut index = span.start as usize / 64;
        let mut earlier = cuts(index) & (u64::MAX >> (63 - span.start % 64));
        while earlier == 0 {
            index -= 1;
            earlier = cuts(index);
        }
        let start = index as u32 * 64 + earlier.ilog2();
        let mut index = span.stop as usize / 64;
        let mut later = cuts(index) & (u64::MAX << (span.stop % 64));
        while later == 0 {
            index += 1;
            later = cuts(index);
        }
        Span::new(start, index as u32 * 64 + later.trailing_zeros())
    }

    /// Visits the activities that start in a workspace during `span`, in order.
    #[inline(always)]
    pub fn for_each_starting(&self, workspace: Place, span: Span, mut visit: impl FnMut(usize)) {
        for (index, mask) in masks(span) {
            let mut starts = self.word(workspace, index).starts & mask;
            while starts != 0 {
                let period = index * 64 + starts.trailing_zeros() as usize;
                visit(self.starters[workspace * self.periods + period] as usize);
                starts &= starts - 1;
            }
        }
    }

    /// Visits the activities that use a workspace at any time in `span`.
    pub fn for_each_during(&self, workspace: Place, span: Span, visit: impl FnMut(usize)) {
        self.for_each_starting(workspace, self.widen([workspace; 2], span), visit);
    }

    #[inline]
    fn word(&self, workspace: Place, index: usize) -> Word {
        self.words[workspace * self.words_per_row + index]
    }

    #[inline]
    fn toggle(&mut self, workspace: Place, span: Span) {
        if !self.exclusive[workspace] {
            return;
        }
        let row = &mut self.words[workspace * self.words_per_row..];
        for (index, mask) in masks(span) {
            row[index].continues ^= mask;
        }
        let (first, bit) = (&mut row[span.start as usize / 64], 1 << (span.start % 64));
        first.continues ^= bit;
        first.starts ^= bit;
    }
}

/// The words that a span touches, each with the bits of its periods.
#[inline]
fn masks(span: Span) -> impl Iterator<Item = (usize, u64)> {
    let (start, stop) = (span.start as usize, span.stop as usize);
    (start / 64..stop.div_ceil(64)).map(move |index| {
        let head = if index == start / 64 { u64::MAX << (start % 64) } else { u64::MAX };
        let tail = if index == stop / 64 { (1 << (stop % 64)) - 1 } else { u64::MAX };
        (index, head & tail)
    })
}
