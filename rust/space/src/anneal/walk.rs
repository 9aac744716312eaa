//! The random walks: over the relaxation alone, and over a whole state.

use std::ops::Range;

use dsap_search::Random;

use super::relaxed::Relaxed;
use super::scale::Scale;
use super::table::CostTable;
use crate::rules::Update;
use crate::{Move, Relocation, Span, State, Stay};

/// The moves proposed for an activity in its turn.
const RELAXED_TRIES: usize = 12;
const STATE_TRIES: usize = 4;

/// The share of the legs that get a proposal in a sweep.
const LEG_TRIES: f64 = 0.6;

/// The share of its relocations in which a leg that may wait in its workspace tries that.
const WAITING_TRIES: f64 = 0.3;
/// What each sweep does to the penalties' weights.
const UPDATE: Update = Update { violated: 1.1, kept: 0.99 };
/// From this progress on weights only rise, so that the cooling ends on a feasible solution.
const ENDGAME: f64 = 0.97;
const ENDGAME_UPDATE: Update = Update { violated: 1.5, kept: 1.02 };

/// Something that anneals the activities in a block of periods.
pub(super) trait Walk {
    /// Those that start in the block.
    fn activities(&self) -> Range<usize>;

    /// Gives some of them their turn.
    fn visit(&mut self, activities: Range<usize>, temperature: f64, random: &mut Random);

    /// All have had their turn, at `progress` of the cooling.
    fn end_sweep(&mut self, _progress: f64) {}
}

impl Walk for Relaxed<'_> {
    fn activities(&self) -> Range<usize> {
        self.activities()
    }

    fn visit(&mut self, activities: Range<usize>, temperature: f64, random: &mut Random) {
        for activity in activities {
            for _ in 0..RELAXED_TRIES {
                self.propose(activity, temperature, random, None);
            }
        }
    }
}

/// Walks over a block of a state, and keeps inside the state's window.
pub(super) struct Walker<'a, 'p> {
    state: &'a mut State<'p>,
    relaxed: Relaxed<'a>,
    scale: &'a Scale,
    /// Those of the block that have a choice to make.
    legs: Vec<u32>,
    next_leg: usize,
}

impl Walk for Walker<'_, '_> {
    fn activities(&self) -> Range<usize> {
        self.relaxed.activities()
    }

    fn visit(&mut self, activities: Range<usize>, temperature: f64, random: &mut Random) {
        self.state.set_tie_break(random.bits());
        let share = activities.len().max(1) as f64 / self.activities().len().max(1) as f64;
        for activity in activities {
            self.relaxed.note_excess(self.state, activity);
            for _ in 0..STATE_TRIES {
                self.relaxed.propose(activity, temperature, random, Some(self.state));
            }
        }
        for _ in 0..(share * LEG_TRIES * self.legs.len() as f64).ceil() as usize {
            self.next_leg = if self.next_leg + 1 < self.legs.len() { self.next_leg + 1 } else { 0 };
            self.propose_for_leg(self.legs[self.next_leg] as usize, temperature, random);
        }
    }

    fn end_sweep(&mut self, progress: f64) {
        let update = if progress > ENDGAME { ENDGAME_UPDATE } else { UPDATE };
        self.state.update_weights(self.relaxed.block(), &self.scale.penalties, update);
    }
}

impl<'a, 'p> Walker<'a, 'p> {
    pub fn new(
        state: &'a mut State<'p>,
        block: Span,
        table: &'a CostTable,
        scale: &'a Scale,
    ) -> Self {
        let problem = state.problem();
        let has_choice = |leg| problem.resource_of(leg).units > 1 || !state.span(leg).is_empty();
        let last = problem.horizon().stop - 1;
        let is_in_block =
            |leg| (block.start..block.stop).contains(&state.span(leg).start.min(last));
        let legs = (0..problem.legs.len())
            .filter(|&leg| state.owns(leg) && is_in_block(leg) && has_choice(leg));
        let mut legs: Vec<_> = legs.map(|leg| leg as u32).collect();
        legs.sort_by_key(|&leg| state.span(leg as usize).start);
        let relaxed = Relaxed::new(state, block, table, scale.penalties.least_for_ban);
        Self { relaxed, state, scale, legs, next_leg: 0 }
    }

    pub fn state(&self) -> &State<'p> {
        self.state
    }

    #[inline]
    fn propose_for_leg(&mut self, leg: usize, temperature: f64, random: &mut Random) {
        let limit = random.tolerance(temperature);
        if self.state.problem().resource_of(leg).units > 1 && random.chance(0.5) {
            self.propose_relink(leg, limit, random);
        } else if !self.state.span(leg).is_empty() {
            if random.chance(0.5) {
                self.propose_relocation(leg, limit, random);
            } else if self.state.detour(leg) > 0 || self.state.is_violating(leg) {
                self.state.apply(Move::BestDepot(leg), 0.0);
            }
        }
    }

    fn propose_relink(&mut self, leg: usize, limit: f64, random: &mut Random) {
        let partners = self.state.later_partners(leg);
        if partners.is_empty() {
            return;
        }
        let legs = [leg, self.state.leader(partners.start + random.below(partners.len()))];
        if self.state.can_relink(legs)
            && self.state.owns(legs[1])
            && self.state.apply(Move::Relink(legs), limit).is_some()
        {
            for anchor in legs.into_iter().flat_map(|leg| self.state.anchors(leg)) {
                self.relaxed.relink(self.state, anchor);
            }
        }
    }

    #[inline(always)]
    fn propose_relocation(&mut self, leg: usize, limit: f64, random: &mut Random) {
        let (problem, [from, to]) = (self.state.problem(), self.state.places_of(leg));
        let site = &problem.site;
        let outwards = to == site.anywhere() || (from != site.anywhere() && random.chance(0.5));
        let near = if outwards { site.depots_from(from) } else { site.depots_to(to) };
        let (domain, waiting) = (problem.depots_of(leg), problem.waiting_place(leg, from));
        let depot = match waiting {
            Some(place) if domain.places().is_empty() || random.chance(WAITING_TRIES) => place,
            _ if domain.places().is_empty() => return,
            _ => match near[random.rank(near.len())].into() {
                depot if domain.allows(depot) => depot,
                _ => random.pick(domain.places()),
            },
        };
        let whole = self.state.span(leg);
        let span = if problem.idle_moves { whole.random_part(random) } else { whole };
        let stay = Stay::new(depot, span);
        let dear = span == whole
            && (self.state.route_cost(leg, &[stay]) - self.state.leg_cost(leg)) as f64 > limit;
        if !dear && self.state.route(leg)[..] != [stay] {
            self.state.apply(Move::Relocate(&[Relocation { leg, stay }]), limit);
        }
    }
}
