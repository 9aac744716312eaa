//! Each example of a move in Costa's thesis (2013) is a neighbour of its original solution.

#[path = "common/plain.rs"]
mod plain;

use dsap_search::Control;
use dsap_space::Neighbourhood::{Column, M1, M2, M3, M4, M5, M6, M7, M8};
use dsap_space::*;
use plain::{plain_problem, with_room};

/// First period, last period and resources of A1 to A6.
const ACTIVITIES: [(u32, u32, &[usize]); 6] = [
    (1, 2, &[6, 7]),
    (2, 5, &[2, 3]),
    (5, 6, &[4]),
    (5, 7, &[1, 8]),
    (8, 8, &[1, 5]),
    (9, 10, &[5, 8]),
];

/// The workspace of each activity, and each resource's depot in each period; a dot while in use.
#[derive(Clone, Debug, PartialEq)]
struct Table {
    workspaces: String,
    depots: [String; 8],
}

/// Tables 3.4 and 3.10. The latter also stores resource 1 in period 8, when A5 is using it.
fn original() -> Table {
    let depots = [
        "3333....33",
        "2....22222",
        "2....22222",
        "1111..1111",
        "1111111...",
        "..22222222",
        "..11111111",
        "3333...3..",
    ];
    Table { workspaces: "121313".into(), depots: depots.map(String::from) }
}

fn changed(workspaces: &str, rows: &[(usize, &str)]) -> Table {
    let mut table = Table { workspaces: workspaces.into(), ..original() };
    rows.iter().for_each(|&(resource, row)| table.depots[resource - 1] = row.into());
    table
}

fn problem(idle_moves: bool) -> Problem {
    let site = Site::new(Kinds::classic(3, 3), |a, b| {
        ((a % 3).abs_diff(b % 3) + (a / 3).abs_diff(b / 3)) as u32
    });
    let anywhere = (ACTIVITIES.len() + site.anywhere()) as u32;
    let (mut legs, mut resources) = (Vec::new(), Vec::new());
    for resource in 0..8 {
        let (first, mut from, mut free) = (legs.len(), anywhere, 0);
        for (to, &(start, end, needs)) in (0..).zip(&ACTIVITIES) {
            if needs.contains(&(resource as usize + 1)) {
                legs.push(Leg {
                    resource,
                    from,
                    to,
                    span: Span::new(free, start - 1),
                    domain: 1,
                    may_wait: false,
                    successor: None,
                });
                (from, free) = (to, end);
            }
        }
        legs.push(Leg {
            resource,
            from,
            to: anywhere,
            span: Span::new(free, 10),
            domain: 1,
            may_wait: false,
            successor: None,
        });
        let tariff = Tariff { per_distance: 1, per_move: 0 };
        resources.push(Resource {
            rents: None,
            is_flow: false,
            idle_amounts: [1][..].into(),
            tariff,
            units: 1,
            legs: first..legs.len(),
        });
    }
    let activity =
        |(start, end, _)| Activity { span: Span::new(start - 1, end), domain: 0, place_costs: 0 };
    let domain = |row| Domain::new((0..6).map(|place| place / 3 == row).collect());
    let (domains, activities) = (vec![domain(0), domain(1)], ACTIVITIES.map(activity).into());
    Problem {
        idle_moves,
        ..with_room(plain_problem(site, 10, domains, activities, resources, legs), |_| 3)
    }
}

/// The solution of a table in which no idle resource changes depot.
fn solution_of(problem: &Problem, table: &Table) -> Solution {
    let mut solution = Solution::open(problem);
    solution.workspaces =
        table.workspaces.bytes().map(|digit| Some((digit - b'1').into())).collect();
    for (leg, route) in problem.legs.iter().zip(&mut solution.routes) {
        if !leg.span.is_empty() {
            let digit = table.depots[leg.resource as usize].as_bytes()[leg.span.start as usize];
            route.push(Stay::new(usize::from(digit - b'1') + 3, leg.span));
        }
    }
    solution
}

fn table_of(problem: &Problem, solution: &Solution) -> Table {
    let mut depots = [['.'; 10]; 8];
    let digit = |place: Place| char::from(b'1' + place as u8 % 3);
    for (leg, route) in problem.legs.iter().zip(&solution.routes) {
        for stay in route {
            depots[leg.resource as usize][stay.span.periods()].fill(digit(stay.place()));
        }
    }
    Table {
        workspaces: solution.workspaces.iter().map(|place| digit(place.unwrap())).collect(),
        depots: depots.map(String::from_iter),
    }
}

fn neighbours(table: &Table, neighbourhood: Neighbourhood, idle_moves: bool) -> Vec<Table> {
    let (problem, mut found) = (&problem(idle_moves), Vec::new());
    let mut state = State::new(problem, &solution_of(problem, table));
    assert!(state.is_feasible());
    neighbourhood.scan(&mut state, &Control::new(None), ANY_FEASIBLE, |state, change| {
        let mut moved = state.clone();
        if moved.apply(change, ANY_FEASIBLE).is_some() {
            found.push(table_of(problem, &moved.solution()));
        }
        ANY_FEASIBLE
    });
    found
}

/// The kinds of move that lead from the original solution to `table`.
fn kinds(table: &Table, idle_moves: bool) -> Vec<Neighbourhood> {
    let all = [M1, M2, M3, M4, M5, M6, M7, M8, Column].into_iter();
    all.filter(|&kind| neighbours(&original(), kind, idle_moves).contains(table)).collect()
}

#[test]
fn tables_3_1_to_3_3_are_m1_to_m3() {
    for (workspaces, kind) in [("212313", M1), ("321313", M2), ("123131", M3)] {
        assert_eq!(kinds(&changed(workspaces, &[]), false), [kind]);
    }
}

#[test]
fn tables_3_5_and_3_6_are_m4_and_m5_and_need_idle_moves() {
    let traded = changed("121313", &[(1, "1333....33"), (4, "3111..1111")]);
    let moved = changed("121313", &[(1, "2333....33")]);
    for (table, kind) in [(traded, M4), (moved, M5)] {
        assert_eq!(kinds(&table, true), [kind]);
        assert_eq!(kinds(&table, false), []);
    }
}

#[test]
fn table_3_7_is_m7_then_m6_or_their_union_m8() {
    let table = changed("121313", &[(4, "2222..2222"), (6, "..11111111")]);
    let halfway = changed("121313", &[(4, "2222..1111")]);
    assert_eq!(kinds(&halfway, false), [M7]);
    assert!(neighbours(&halfway, M6, false).contains(&table));
    assert_eq!(kinds(&table, false), [M8]);
}

#[test]
fn tables_3_8_and_3_9_are_m7_and_m8() {
    assert_eq!(kinds(&changed("121313", &[(5, "3333333...")]), false), [M7]);
    assert_eq!(kinds(&changed("121313", &[(2, "1....11111"), (5, "2222222...")]), false), [M8]);
}

#[test]
fn table_4_1_is_a_column_move() {
    let rows = [
        (1, "1111....11"),
        (4, "3333..3333"),
        (5, "3333333..."),
        (7, "..33333333"),
        (8, "1111...1.."),
    ];
    assert_eq!(kinds(&changed("323131", &rows), false), [Column]);
}
