//! The cell size changes and the floor grows under a walking crowd.

use throng::{Outcome, Simulation};

use crate::common::assert_near;
use crate::{advance, change, figure, hall};

const CROWD: &str =
    r#"groups: [(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (8, 4)), people: 60, spreaders: 6)])]"#;

/// The people on the grid, and their mean place.
fn centre_of(run: &Simulation) -> [f64; 3] {
    let (snapshot, size) = (run.snapshot(), run.summary().cell_size);
    let (origin, mut sums) = ([figure(run, "/origin/0"), figure(run, "/origin/1")], [0.0; 3]);
    for (cell, density) in snapshot.density.iter().enumerate() {
        let [x, y] = [cell % snapshot.cells[0], cell / snapshot.cells[0]].map(|place| (place as f64 + 0.5) * size);
        let people = f64::from(*density) * size * size;
        sums = [sums[0] + people, sums[1] + people * (origin[0] + x), sums[2] + people * (origin[1] + y)];
    }
    [sums[0], sums[1] / sums[0], sums[2] / sums[0]]
}

#[test]
fn a_change_of_grid_leaves_everyone_where_they_were() {
    let mut unchanged = hall(CROWD);
    advance(&mut unchanged, 4.0);
    let (start, [_, x, y]) = (unchanged.clone(), centre_of(&unchanged));
    let expected = advance(&mut unchanged, f64::INFINITY);
    for (edit, cell_size) in [
        ("CellSize(0.5)", 0.5),
        ("CellSize(0.2)", 0.2),
        ("Add(Floor(shape: Rect(from: (-13.1, -21.3), to: (0, 2))))", 0.25),
        ("Add(Floor(shape: Circle(center: (60, 40), radius: 12)))", 0.25),
    ] {
        let mut run = start.clone();
        change(&mut run, edit);
        let (after, [people, new_x, new_y]) = (advance(&mut run, 0.0), centre_of(&run));
        assert!(after.cell_size == cell_size && after.cells != expected.cells, "{edit}");
        assert!((people - 60.0).abs() < 0.01 && (new_x - x).hypot(new_y - y) < 0.05, "{edit}: {people} at {new_x}");
        assert_near(after.mean_exposure, start.summary().mean_exposure, 1e-4);
        let end = advance(&mut run, f64::INFINITY);
        assert_near(end.egress_time.unwrap(), expected.egress_time.unwrap(), 0.05);
    }
}

#[test]
fn people_walk_onto_a_new_wing_to_a_new_exit() {
    let mut run = hall(CROWD);
    advance(&mut run, 2.0);
    change(
        &mut run,
        r#"Together([Add(Floor(shape: Rect(from: (4, -15), to: (8, 0)))),
                     Exits([(name: "south", shape: Rect(from: (4, -16), to: (8, -15)))])])"#,
    );
    let end = advance(&mut run, f64::INFINITY);
    assert!(end.outcome == Some(Outcome::Cleared) && end.exit("south").unwrap().people > 59.4, "{end:?}");
}

#[test]
fn a_refused_change_leaves_the_run_as_it_was() {
    let (mut run, mut twin) = (hall(CROWD), hall(CROWD));
    for (edit, cause) in [
        ("Add(Wall(shape: Rect(from: (-1, -1), to: (29.9, 7))))", "no room"),
        ("Together([Stress(0.9), Add(Floor(shape: Rect(from: (0, 0), to: (40000, 40000))))])", "millimetres"),
        (r#"AddCrowd(group: "all", crowd: (shape: Circle(center: (0, 50), radius: 1), people: 5))"#, "off the floor"),
        (r#"CloseExit("west")"#, "unknown exit `west`"),
        ("Layout(at: 1, remove: 1, insert: [])", "beyond the layout"),
        ("Stress(NaN)", "out of range"),
    ] {
        let refusal = run.apply(&edit.parse().unwrap()).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{edit}: {refusal}");
    }
    [&mut run, &mut twin].into_iter().for_each(|run| run.run_until(3.0));
    assert!(run.snapshot() == twin.snapshot());
}

#[test]
fn an_event_that_leaves_no_room_is_skipped_with_a_warning() {
    let wall = "Add(Wall(shape: Rect(from: (-1, -1), to: (29.9, 7))))";
    let end = advance(&mut hall(&format!("{CROWD}, events: [(at: 1, change: {wall})]")), f64::INFINITY);
    assert!(
        end.outcome == Some(Outcome::Cleared) && end.warnings[0].contains("the event at 1 s was skipped"),
        "{end:?}"
    );
}

#[test]
fn a_crowd_that_an_event_cannot_put_down_is_reported() {
    let crowd = "(shape: Circle(center: (0, 50), radius: 1), people: 5)";
    for change in
        [format!(r#"Groups([(name: "new", crowds: [{crowd}])])"#), format!(r#"AddCrowd(group: "all", crowd: {crowd})"#)]
    {
        let summary = advance(&mut hall(&format!("{CROWD}, events: [(at: 1, change: {change})]")), 2.0);
        assert!(summary.warnings.len() == 1 && summary.warnings[0].contains("off the floor"), "{summary:?}");
    }
}
