//! What a search of one project aims at, and what it finds.

use super::{Costs, Project, Schedule, Time};

/// The objective, with the figures that it needs.
#[derive(Clone, Copy, Debug)]
pub enum Goal<'a> {
    /// The shortest makespan within these capacities, which cover the greatest needs.
    Makespan(&'a [i64]),
    /// The cheapest capacities that meet a deadline, which is not before the critical path ends.
    Cost(&'a Costs, Time),
}

/// A schedule that keeps all rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// The makespan or the availability cost.
    pub objective: i64,
    /// The given ones, or else the peaks of the schedule.
    pub capacities: Vec<i64>,
    /// The starts.
    pub schedule: Schedule,
}

impl Goal<'_> {
    /// Values a schedule that is within the capacities or the deadline.
    pub fn solution(&self, project: &Project, schedule: Schedule) -> Solution {
        match *self {
            Self::Makespan(capacities) => {
                Solution { objective: schedule.makespan, capacities: capacities.to_vec(), schedule }
            }
            Self::Cost(costs, _) => {
                let capacities = project.peaks(&schedule.starts);
                Solution { objective: costs.total(&capacities), capacities, schedule }
            }
        }
    }
}
