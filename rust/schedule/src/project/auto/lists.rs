//! Ways to make one activity list from others. All keep the precedences.

use dsap_search::Random;

use crate::project::{Direction, Project};

/// The mother's list, with a segment in the middle taken in the father's order.
pub(super) fn cross(mother: &[usize], father: &[usize], random: &mut Random) -> Vec<usize> {
    let count = mother.len();
    let [a, b] = [(); 2].map(|()| random.below(count + 1));
    let (mut child, mut taken, mut length) = (vec![0; count + 1], vec![false; count], 0);
    for (parent, until) in [(mother, a.min(b)), (father, a.max(b)), (mother, count)] {
        for &activity in parent {
            if length == until {
                break;
            }
            child[length] = activity;
            length += usize::from(!taken[activity]);
            taken[activity] = true;
        }
    }
    child.truncate(count);
    child
}

/// Moves one activity to anywhere between its predecessors and its successors.
pub(super) fn shift(
    list: &mut [usize],
    project: &Project,
    direction: Direction,
    random: &mut Random,
) {
    let from = random.below(list.len());
    let [before, after] = [direction, direction.opposite()].map(|d| &project.before(d)[list[from]]);
    let first = list[..from].iter().rposition(|i| before.contains(i)).map_or(0, |at| at + 1);
    let stop =
        list[from..].iter().position(|i| after.contains(i)).map_or(list.len(), |at| from + at);
    let to = first + random.below(stop - first);
    if to < from { list[to..=from].rotate_right(1) } else { list[from..=to].rotate_left(1) }
}
