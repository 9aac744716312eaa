//! Pins: one named unit is in a given place in given periods, idle or in use.
//!
//! violation(pin) = the number of those periods in which the unit is elsewhere

use super::penalties::PROHIBITIVE;
use super::{Constraint, Journey, PenaltyManager, Update};
use crate::{Span, Stay};

/// Where and when a unit must be. A problem has them in order of `unit`.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    /// The unit's first leg. Its path goes on by the successor of each leg's end.
    pub unit: u32,
    /// Where and when.
    pub stay: Stay,
}

/// The periods by which a solution misses each pin.
#[derive(Clone, Debug)]
pub(crate) struct PinCounts<'p> {
    pins: &'p [Pin],
    missed: Vec<i32>,
    weights: Vec<f32>,
}

impl<'p> PinCounts<'p> {
    pub fn new(pins: &'p [Pin]) -> Self {
        Self { pins, missed: vec![0; pins.len()], weights: vec![PROHIBITIVE; pins.len()] }
    }
}

/// The number of each pin that a journey misses, and by how many periods.
pub(crate) fn missed_pins(pins: &[Pin], journey: Journey) -> impl Iterator<Item = (usize, i32)> {
    let first = journey.unit.map_or(pins.len(), |unit| pins.partition_point(|pin| pin.unit < unit));
    let own = (first..pins.len()).take_while(move |&pin| Some(pins[pin].unit) == journey.unit);
    let missed = own.map(move |number| {
        let pin = pins[number].stay;
        let elsewhere = journey.stays().filter(|stay| stay.place() != pin.place());
        let periods: usize =
            elsewhere.filter_map(|stay| stay.span.overlap(pin.span)).map(Span::len).sum();
        (number, periods as i32)
    });
    missed.filter(|&(_, periods)| periods > 0)
}

impl Constraint for PinCounts<'_> {
    fn add_journey(&mut self, journey: Journey) {
        for (pin, periods) in missed_pins(self.pins, journey) {
            self.missed[pin] += periods * journey.count;
        }
    }

    fn journey_penalty_change(&self, journey: Journey) -> f64 {
        let change = |(pin, periods): (usize, i32)| {
            f64::from(periods * journey.count) * f64::from(self.weights[pin])
        };
        missed_pins(self.pins, journey).map(change).sum()
    }

    fn is_violated(&self) -> bool {
        self.missed.iter().any(|&periods| periods > 0)
    }

    /// Threads do not share out a problem that has these, so `span` is the whole horizon.
    fn update_weights(&mut self, _: Span, manager: &PenaltyManager, update: Update) {
        let violations = self.missed.iter().map(|&periods| periods > 0);
        update.apply(&mut self.weights, violations, manager.least_for_pin);
    }

    fn copy_weights(&mut self, from: &Self, _: Span) {
        self.weights.clone_from(&from.weights);
    }
}
