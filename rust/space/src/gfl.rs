//! GFL: W. S. Costa's GRASP over flows of activities (2013, chapter 4).

use dsap_search::{Control, Effort, multistart};

use crate::Neighbourhood::{self, Column, M1, M2, M6, M7, Relink};
use crate::construct::{FlowPlacement, Preference, complete_with};
use crate::{Layout, Problem, TabuSearch};

const VND: [Neighbourhood; 6] = [M1, M2, M6, M7, Column, Relink];

/// The method's parameters.
#[derive(Clone, Copy, Debug)]
pub struct Gfl {
    /// The width of the restricted candidate list, from 0 to 1.
    pub alpha: f64,
    /// The last step of each iteration.
    pub tabu: TabuSearch,
}

impl Gfl {
    /// Each iteration places the flows, stores the idle resources, descends and searches.
    /// `flows` hold each activity once, and are no more than the workspaces.
    pub fn run(
        &self,
        problem: &Problem,
        flows: &[Vec<usize>],
        effort: &Effort,
        control: &Control,
    ) -> Option<(i64, Layout)> {
        let placement = FlowPlacement::new(problem, flows);
        multistart(effort, control, |_, random| {
            let layout = placement.place(self.alpha, random);
            let built =
                complete_with(Preference::EmptiestOnTheWay, problem, layout, random, control);
            let found = built.map(|mut state| {
                Neighbourhood::descend(&VND, &mut state, control);
                self.tabu.improve(&mut state, random, control);
                (state.cost(), state.layout())
            });
            control.advance(1, effort.iterations);
            found
        })
    }
}
