//! The published constructions: a rule for activities, then one for idle resources.

use dsap_search::{Control, Random};

use super::activities::{
    among_the_first, by_clusters, by_insertion_cost, legs_by_activity, most_central_first,
};
use super::flows::FlowPlacement;
use super::{Preference, complete_with};
use crate::{Place, Problem, Solution, State};

/// A way to make a first solution. Where its rules lead to a dead end, the solution is repaired.
#[derive(Clone, Debug)]
pub enum Construction {
    /// The first free workspace, and the first depot with room in each period.
    Fa1,
    /// The first free workspace, and the first depot with room for the whole idle time.
    Fa2,
    /// Clusters of activities that share resources, then the randomised storage policy.
    Rc,
    /// FA2 with a draw among the first free workspaces.
    Gfa,
    /// FA2 with a draw among the most central free workspaces.
    Gfa1,
    /// A draw among the cheapest insertions, then the randomised storage policy.
    Hgt,
    /// GFL's placement of flows, which hold each activity once and are no more than the workspaces.
    Flows(Vec<Vec<usize>>),
    /// A solution made elsewhere.
    Given(Solution),
}

impl Construction {
    /// Whether it is worth repeating.
    pub(crate) fn is_random(&self) -> bool {
        !matches!(self, Self::Fa1 | Self::Fa2 | Self::Given(_))
    }
}

/// A rule for activities, with what it can work out once for all iterations.
#[derive(Debug)]
enum Placement<'p> {
    Keep(Solution),
    AmongTheFirst(Vec<Place>),
    Clusters(Vec<Vec<usize>>),
    Insertion(Vec<Vec<usize>>),
    Flows(FlowPlacement<'p>),
}

/// A construction made ready for a problem.
#[derive(Debug)]
pub(crate) struct Builder<'p> {
    problem: &'p Problem,
    placement: Placement<'p>,
    preference: Preference,
}

impl<'p> Builder<'p> {
    pub fn new(problem: &'p Problem, construction: &'p Construction) -> Self {
        use Placement::{AmongTheFirst, Clusters, Flows, Insertion, Keep};
        use Preference::{EmptiestOnTheWay, FirstByResource, FirstInEachPeriod, NearNextUse};
        // Activities that are left open take the first free workspace.
        let (placement, preference) = match construction {
            Construction::Fa1 => (Keep(Solution::open(problem)), FirstInEachPeriod),
            Construction::Fa2 => (Keep(Solution::open(problem)), FirstByResource),
            Construction::Rc => (Clusters(legs_by_activity(problem)), NearNextUse),
            Construction::Gfa => {
                (AmongTheFirst(problem.site.workspaces().collect()), FirstByResource)
            }
            Construction::Gfa1 => (AmongTheFirst(most_central_first(problem)), FirstByResource),
            Construction::Hgt => (Insertion(legs_by_activity(problem)), NearNextUse),
            Construction::Flows(flows) => {
                (Flows(FlowPlacement::new(problem, flows)), EmptiestOnTheWay)
            }
            Construction::Given(solution) => (Keep(solution.clone()), FirstByResource),
        };
        Self { problem, placement, preference }
    }

    /// `None` if the repair gives up, or time is up.
    pub fn build(&self, alpha: f64, random: &mut Random, control: &Control) -> Option<State<'p>> {
        let problem = self.problem;
        let solution = match &self.placement {
            Placement::Keep(solution) => solution.clone(),
            Placement::AmongTheFirst(order) => among_the_first(problem, order, alpha, random),
            Placement::Clusters(legs) => by_clusters(problem, legs, random),
            Placement::Insertion(legs) => by_insertion_cost(problem, legs, alpha, random, control)?,
            Placement::Flows(flows) => flows.place(alpha, random),
        };
        complete_with(self.preference, problem, solution, random, control)
    }
}
