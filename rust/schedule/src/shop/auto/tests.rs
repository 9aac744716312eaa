//! The incremental parts, each against its plain counterpart.

use dsap_search::{Control, Random};

use super::moves::each_move;
use super::population::{Member, survivors};
use super::tabu::Tabu;
use crate::shop::bound::lower_bound;
use crate::shop::data::{AFTER, BEFORE, NONE, Op, Shop, Time};
use crate::shop::dispatch::dispatch;
use crate::shop::graph::{Blocks, Graph, Shift};

/// Jobs skip machines and return to them, and some operations take no time.
fn random_shop(jobs: usize, steps: usize, random: &mut Random) -> Shop {
    let mut operation =
        |step| (random.below(3), (random.below(9) + usize::from(step == 0)) as Time);
    Shop::new(3, (0..jobs).map(|_| (0..steps).map(&mut operation).collect()).collect())
}

/// The order after a shift, sorted afresh; `None` if there is a cycle.
fn shifted(graph: &Graph, Shift { op, target, side }: Shift) -> Option<Vec<Op>> {
    let shop = graph.shop;
    let mut waiting: Vec<_> = graph.order().iter().copied().filter(|&other| other != op).collect();
    waiting.insert(waiting.iter().position(|&other| other == target)? + side, op);
    let mut order = Vec::new();
    while !waiting.is_empty() {
        let is_ready = |&place: &usize| {
            let op = waiting[place] as usize;
            !waiting.contains(&shop.in_job[op][BEFORE])
                && waiting[..place].iter().all(|&o| shop.machine[o as usize] != shop.machine[op])
        };
        let place = (0..waiting.len()).find(is_ready)?;
        order.push(waiting.remove(place));
    }
    Some(order)
}

fn optimum(shop: &Shop, order: &mut Vec<Op>) -> Time {
    let is_ready = |op: &Op| {
        let before = shop.in_job[*op as usize][BEFORE];
        !order.contains(op) && (before == NONE || order.contains(&before))
    };
    let ready: Vec<_> = (1..=shop.size() as Op).filter(is_ready).collect();
    let ends = ready.into_iter().map(|op| {
        order.push(op);
        let end = optimum(shop, order);
        order.pop();
        end
    });
    ends.min().unwrap_or_else(|| shop.ends(order).into_iter().max().unwrap())
}

#[test]
fn a_shift_fails_only_on_a_cycle_and_leaves_the_paths_of_a_new_graph() {
    let (random, mut outcomes) = (&mut Random::new(0, 0), [0; 2]);
    for _ in 0..50 {
        let shop = random_shop(5, 4, random);
        let mut graph = Graph::new(&shop, dispatch(&shop, 1.0, random));
        for _ in 0..200 {
            let [op, target] = [(); 2].map(|()| random.pick(graph.order()));
            if op == target || shop.machine[op as usize] != shop.machine[target as usize] {
                continue;
            }
            let shift = Shift { op, target, side: graph.side_of(target, op) };
            let expected = shifted(&graph, shift);
            assert!(expected.is_some() || !graph.is_safe(shift));
            assert_eq!(graph.try_shift(shift), expected.is_some());
            outcomes[usize::from(expected.is_some())] += 1;
            let mut fresh = Graph::new(&shop, expected.unwrap_or(graph.order().to_vec()));
            assert_eq!(graph.measure(), fresh.measure());
            assert!(fresh.order().iter().all(|&op| graph.node(op).reach == fresh.node(op).reach));
            assert_eq!(shop.ends(graph.order()), shop.ends(fresh.order()));
        }
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}

#[test]
fn an_estimate_is_the_longest_path_through_the_reordered_operations() {
    let (random, mut blocks, mut count) = (&mut Random::new(1, 0), Blocks::default(), 0);
    for _ in 0..100 {
        let shop = random_shop(6, 4, random);
        let mut graph = Graph::new(&shop, dispatch(&shop, 1.0, random));
        let makespan = graph.measure();
        graph.critical_blocks(makespan, random, &mut blocks);
        let reach = |links: [Op; 2], side: usize| graph.node(links[side]).reach[side];
        let mut compare = |shift: Shift, estimate| {
            let (side, back) = (shift.side, AFTER - shift.side);
            let (mut end, mut longest) = (reach(graph.node(shift.op).on_machine, back), 0);
            for node in graph.passed(shift).chain([shift.op]).map(|op| graph.node(op)) {
                end = end.max(reach(node.in_job, back)) + node.duration;
                longest = longest.max(end + reach(node.in_job, side));
            }
            assert_eq!(
                estimate,
                longest.max(end + reach(graph.node(shift.target).on_machine, side))
            );
            count += 1;
        };
        blocks.iter().for_each(|block| each_move(&graph, block, &mut compare));
    }
    assert!(count > 500, "{count}");
}

#[test]
fn tabu_search_alone_finds_the_optimum_and_the_bound_is_no_higher() {
    let random = &mut Random::new(2, 0);
    for _ in 0..100 {
        let shop = random_shop(3, 3, random);
        let mut tabu = Tabu::new(Graph::new(&shop, dispatch(&shop, 1.0, random)));
        (0..300).for_each(|_| tabu.step(random));
        assert_eq!(tabu.best.0, optimum(&shop, &mut Vec::new()));
        assert!(lower_bound(&shop) <= tabu.best.0);
    }
}

#[test]
fn relinking_ends_between_its_parents_and_survivors_keep_apart() {
    let random = &mut Random::new(3, 0);
    let shop = random_shop(12, 6, random);
    let [a, b] = [7, 9].map(|end| Member::new(&shop, (end, dispatch(&shop, 1.0, random))));
    let between = a.towards(&b, &shop, random, &Control::new(None));
    let (child, whole) = (Member::new(&shop, (8, between.order().to_vec())), a.distance(&b));
    assert!([&a, &b].iter().all(|end| (whole / 4..whole).contains(&child.distance(end))));
    for (spacing, expected) in [(1, [7, 8]), (whole, [7, 9])] {
        let kept = survivors(vec![b.clone(), child.clone(), a.clone(), a.clone()], 2, spacing);
        assert_eq!([kept[0].makespan, kept[1].makespan], expected);
    }
}
