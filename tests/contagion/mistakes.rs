//! Values that make no sense for contagion.

use crate::common::{refusal_of, throng};

#[test]
fn each_mistake_is_named_with_its_key_and_its_cause() {
    let (corridor, floor) = ("scenarios/paper/ic1bis_walking.ron", "scenarios/rooms/waiting_room.ron");
    for (file, setting, expected) in [
        (corridor, "segments.1.levels.0.share=0.5", "segments.1.levels: the shares sum to 0.900; they must sum to 1"),
        (corridor, "segments.1.from=3", "segments.1: 3 to 6 overlaps the segment from 0 to 4"),
        (corridor, "contagion.radius=0", "contagion.radius: 0 is out of range; allowed: 0.01 to"),
        (corridor, "contagion.strength=1e9", "contagion.strength: 1000000000.0 per second would need 2.0e12 steps"),
        (floor, "contagion.radius=-1", "contagion.radius: -1 is out of range; allowed: 0.01 to"),
        (floor, "contagion.strength=1e9", "steps of exposure a second; allowed: 0 to 100 per second"),
        (floor, "groups.far.crowds.0.spreaders=31", "spreaders: 31 is out of range; allowed: 0 to 30"),
    ] {
        let message = refusal_of(throng().args(["run", file, "--set", setting]));
        assert!(message.contains(file) && message.contains(expected), "{message}");
    }
}
