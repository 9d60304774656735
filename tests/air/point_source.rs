//! One spreader against the exact solution, with the walls as mirrors.

use std::f64::consts::PI;

use crate::{HOUR, cells, seated, started, turn, turned};

/// Quanta per m³ from one an hour, at a squared distance in open air 3 m high. K is in m² an hour.
fn plume(squared: f64, mixing: f64, hours: f64) -> f64 {
    let ages = (0..400).map(|part| hours * (f64::from(part) + 0.5) / 400.0);
    let puff = |age: f64| (-2.93 * age - squared / (4.0 * mixing * age)).exp() / (4.0 * PI * mixing * age * 3.0);
    ages.map(puff).sum::<f64>() * hours / 400.0
}

/// The largest error, between two distances from the spreader, in a room of a size that is turned by some degrees.
fn worst_error(size: [f64; 2], degrees: f64, (mixing, hours): (f64, f64), [near, far]: [f64; 2], more: &str) -> f64 {
    let [x, y] = turn([0.43 * size[0], 0.52 * size[1]], degrees);
    let spreader = seated("one", &format!("Circle(center: ({x}, {y}), radius: 0.3)"), [1.0; 2], "");
    let floor = turned([0.0, 0.0, size[0], size[1]], degrees);
    let mut run = started(&format!(
        "air: (quanta: 1, mixing: {mixing}), layout: [Floor(shape: {floor})], groups: [{spreader}], {more}"
    ));
    run.run_until(hours * HOUR);
    let snapshot = run.snapshot();
    let people = cells(&run, &snapshot.density);
    let middle = |axis: usize| {
        people.iter().map(|(at, own)| at[axis] * own).sum::<f64>() / people.iter().map(|own| own.1).sum::<f64>()
    };
    let source = turn([middle(0), middle(1)], -degrees);
    let exact = |at: [f64; 2]| {
        let gaps = |axis: usize| {
            let copies = (40.0 / size[axis]).ceil() as i32;
            (-copies..=copies).flat_map(move |copy| {
                [1.0, -1.0].map(|side| 2.0 * f64::from(copy) * size[axis] + side * source[axis] - at[axis])
            })
        };
        let images = gaps(0).flat_map(|x| gaps(1).map(move |y| x * x + y * y));
        images
            .filter(|squared| *squared < 60.0 * mixing * HOUR * hours)
            .map(|own| plume(own, mixing * HOUR, hours))
            .sum::<f64>()
    };
    let all = cells(&run, &snapshot.quanta).into_iter().step_by(5).map(|(at, level)| (turn(at, -degrees), level));
    let ring: Vec<_> =
        all.filter(|(at, _)| (near..far).contains(&(at[0] - source[0]).hypot(at[1] - source[1]))).collect();
    assert!(ring.len() > 30);
    ring.into_iter().map(|(at, level)| (level / exact(at) - 1.0).abs()).fold(0.0, f64::max)
}

#[test]
fn a_plume_is_right_at_any_bearing_and_when_the_room_is_turned() {
    let cases = [
        ("a hall", [24.0, 20.0], (0.0135, 1.0), [1.0, 9.0], ""),
        ("the same after 10 minutes", [24.0, 20.0], (0.0135, 1.0 / 6.0), [1.0, 6.0], "model: (individuals: false)"),
        ("still air", [10.0, 8.0], (0.003, 1.0), [1.0, 5.0], ""),
        ("a corridor", [30.0, 2.7], (0.05, 0.5), [1.0, 16.0], ""),
        ("a hall on the coarser mesh", [60.0, 50.0], (0.0135, 0.5), [2.0, 9.0], ""),
    ];
    for (name, size, mixing, reach, more) in cases {
        let errors = [0.0, 10.0, 22.5, 45.0].map(|degrees| worst_error(size, degrees, mixing, reach, more));
        println!("a plume in {name} is within {:.1?}%", errors.map(|error| 100.0 * error));
        assert!(errors.iter().all(|error| *error < 0.05), "{name}: {errors:?}");
    }
}
