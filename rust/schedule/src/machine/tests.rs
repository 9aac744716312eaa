use dsap_search::{Control, Effort, Random};

use super::chain::{Chain, Exchange};
use super::duals::Duals;
use super::*;

/// From loose windows with much idle time to tight ones, with weights that may be 0.
fn random_machine(size: usize, random: &mut Random) -> Machine {
    let spread = 1 + random.below(12 * size);
    let mut draw = |count: usize| random.below(count) as i64;
    let jobs = (0..size).map(|_| {
        let from = draw(spread);
        let due = Due { from, by: from + draw(4), early: draw(5), late: draw(7) };
        Job { duration: 1 + draw(6), due }
    });
    let jobs = jobs.collect();
    let setups: Vec<Vec<_>> =
        (0..size).map(|_| (0..size).map(|_| draw(9) as u32).collect()).collect();
    Machine::new(jobs, &setups)
}

/// By dynamic programming over every time.
fn slow_cost(machine: &Machine, order: &[usize]) -> i64 {
    let mut by_time = vec![0; machine.horizon() as usize + 1];
    let mut last = machine.size();
    for &job in order {
        let (step, due) = (machine.step(last, job), machine.jobs[job].due);
        let mut least = i64::MAX / 2;
        let costs = (0..=machine.horizon()).map(|end| {
            if end >= step {
                let own = due.early * (due.from - end).max(0) + due.late * (end - due.by).max(0);
                least = least.min(by_time[(end - step) as usize] + own);
            }
            least
        });
        (by_time, last) = (costs.collect(), job);
    }
    by_time[by_time.len() - 1]
}

fn random_exchange(size: usize, random: &mut Random) -> Exchange {
    loop {
        let mut links = [0; 4].map(|_| random.below(size + 1));
        links.sort_unstable();
        let [first, middle, second, end] = links;
        if middle < second {
            return Exchange { first, middle, second, end };
        }
    }
}

#[test]
fn prices_are_exact_and_bounds_are_below_them() {
    let random = &mut Random::new(0, 0);
    let (mut rises, mut seen) = (0, 0);
    for _ in 0..150 {
        let machine = random_machine(2 + random.below(10), random);
        let (mut chain, mut duals) =
            (Chain::new(&machine, &machine.by_due_date()), Duals::default());
        for _ in 0..40 {
            let exchange = random_exchange(chain.len(), random);
            let mut order = chain.order.clone();
            exchange.apply(&mut order);
            let cost = slow_cost(&machine, &order);
            assert_eq!(chain.price(exchange, cost + 1), Some(cost));
            assert_eq!(chain.price(exchange, cost), None);
            duals.update(&chain);
            let inner = &duals.prices[exchange.middle + 1..exchange.second];
            let bound =
                duals.quick_bound(&chain, exchange, inner.iter().copied().fold(1 << 40, i64::min));
            assert!(bound <= cost && duals.slow_bound(&chain, exchange) <= cost);
            rises += usize::from(cost > chain.cost());
            seen += usize::from(bound > chain.cost());
            if cost < chain.cost() || random.chance(0.1) {
                chain.apply(exchange);
                assert_eq!(chain.cost(), cost);
            }
        }
    }
    assert!(2 * seen > rises, "the bound sees {seen} of {rises} rises");
}

fn slow_optimum(machine: &Machine, order: &mut [usize], depth: usize) -> i64 {
    let costs = (depth..order.len()).map(|next| {
        order.swap(depth, next);
        let cost = slow_optimum(machine, order, depth + 1);
        order.swap(depth, next);
        cost
    });
    costs.min().unwrap_or_else(|| slow_cost(machine, order))
}

#[test]
fn the_proof_finds_the_optimum_from_a_poor_start() {
    let random = &mut Random::new(1, 0);
    for _ in 0..60 {
        let machine = random_machine(1 + random.below(6), random);
        let mut order: Vec<_> = (0..machine.size()).collect();
        let (mut best, control) =
            ((slow_cost(&machine, &order), order.clone()), Control::new(None));
        proof::prove(&machine, &mut best, &control);
        let optimum = slow_optimum(&machine, &mut order, 0);
        assert_eq!((slow_cost(&machine, &best.1), control.lower_bound()), (optimum, optimum));
    }
}

#[test]
fn gpv_ends_where_no_swap_or_relocation_helps() {
    let random = &mut Random::new(2, 0);
    for seed in 0..20 {
        let machine = random_machine(12, random);
        let settings = Gpv { gamma: 0.12, mrd_max: 0, vnd_max: 0, grasp_max: 1, reduced: false };
        let effort = Effort { seed, threads: 1, iterations: None };
        let mut chain =
            Chain::new(&machine, &gpv(&machine, &settings, &effort, &Control::new(None)));
        for (from, to) in (0..12).flat_map(|to| (0..to).map(move |from| (from, to))) {
            let blocks = (1..=12 - to).map(|size| Exchange::relocation(from, size, to));
            for exchange in blocks.chain([Exchange::swap(from, to)]) {
                assert_eq!(chain.price(exchange, chain.cost()), None);
            }
        }
    }
}

#[test]
fn the_reduction_keeps_an_urgent_job_ahead() {
    let job = |by, late| Job { duration: 1, due: Due { from: 0, by, early: 1, late } };
    // Only the first is more urgent than the last.
    let machine = Machine::new(vec![job(1, 5), job(9, 9), job(2, 4)], &vec![vec![0; 3]; 3]);
    let chain = Chain::new(&machine, &[0, 1, 2]);
    let is_refused = |exchange| gpv::is_unpromising(&chain, exchange);
    assert!(is_refused(Exchange::swap(0, 2)) && !is_refused(Exchange::swap(0, 1)));
    assert!(
        is_refused(Exchange::relocation(0, 1, 2)) && !is_refused(Exchange::relocation(0, 1, 1))
    );
    assert!(
        is_refused(Exchange::relocation(1, 2, 0)) && !is_refused(Exchange::relocation(2, 1, 1))
    );
}
