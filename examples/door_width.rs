//! How wide must a door be? Runs a room with doors of several widths, with and without a scare after five seconds.
//!
//!     cargo run --release --no-default-features --example door_width

use throng::{Change, Error, Scenario, Simulation};

const ROOM: &str = r#"Plan(
    version: 1,
    model: (stress: 0.2),
    layout: [Floor(shape: Rect(from: (0, 0), to: (12, 10)))],
    exits: [(name: "door", shape: Rect(from: (12, 4), to: (13, 5)))],
    groups: [(name: "everyone", crowds: [(shape: Rect(from: (0, 0), to: (10, 10)), people: 150)])],
)"#;

/// For each width: seconds until the room is empty, when calm and when scared.
fn egress_times(widths: &[f64]) -> Result<Vec<[f64; 2]>, Error> {
    let (mut scenario, scare): (Scenario, Change) = (Scenario::parse(ROOM)?, "Stress(1.0)".parse()?);
    let mut times = Vec::new();
    for width in widths {
        scenario.set("exits.door.shape.to", &format!("(13, {})", 4.0 + width))?;
        let mut calm = Simulation::new(&scenario)?;
        calm.run_until(5.0);
        // A clone carries on exactly as the original would, so the two differ only by the change.
        let mut scared = calm.clone();
        scared.apply(&scare)?;
        times.push([calm, scared].map(|mut run| {
            run.run_until(f64::INFINITY);
            run.summary().egress_time.unwrap_or(f64::INFINITY)
        }));
    }
    Ok(times)
}

fn main() -> Result<(), Error> {
    let widths = [1.0, 1.5, 2.0, 3.0];
    println!("door (m)  calm (s)  scared (s)");
    for (width, [calm, scared]) in widths.iter().zip(egress_times(&widths)?) {
        println!("{width:8.1}  {calm:8.1}  {scared:10.1}");
    }
    Ok(())
}

#[test]
fn a_wider_door_is_quicker() {
    let times = egress_times(&[1.0, 2.0]).unwrap();
    assert!(times[1][0] < 0.7 * times[0][0] && times[0][1].is_finite(), "{times:?}");
}
