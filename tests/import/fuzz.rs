//! Seeded random input. `THRONG_FUZZ=50` runs fifty times as many cases.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use image::ImageFormat;
use proptest::prelude::{Rng, RngExt};
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::drawings::*;
use crate::same_room::{as_picture, as_text};
use crate::{Ring, file, import, winding};

/// A generator for each case, so that a failure can be repeated by its number.
fn cases(count: u32) -> impl Iterator<Item = (u32, TestRng)> {
    let times: u32 = std::env::var("THRONG_FUZZ").map_or(1, |times| times.parse().unwrap());
    (0..count * times).map(|case| (case, TestRng::from_seed(RngAlgorithm::ChaCha, &case.to_le_bytes().repeat(8))))
}

/// The status and the errors of a command. One that hangs is stopped, and has no status.
pub fn ended(mut command: Command) -> (Option<i32>, String) {
    let mut errors = tempfile::tempfile().unwrap();
    let mut child = command.stdout(Stdio::null()).stderr(errors.try_clone().unwrap()).spawn().unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() && start.elapsed() < Duration::from_secs(120) {
        std::thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    let (status, mut said) = (child.wait().unwrap(), String::new());
    errors.rewind().and_then(|()| errors.read_to_string(&mut said)).unwrap();
    (status.code(), said)
}

/// Any file is imported as a sound scenario, or refused by name.
fn assert_survives(case: u32, name: &str, bytes: &[u8], flags: &[&str]) {
    let plan = file(name, bytes);
    let (status, said) = ended(plan.command(flags));
    if !(status == Some(0) && plan.out().exists() || status == Some(2) && said.contains(name)) {
        panic!("case {case} ended with {status:?}: {said}; the file is kept in {:?}", plan.folder.keep());
    }
}

fn mutated(original: &[u8], random: &mut TestRng) -> Vec<u8> {
    const NUMBERS: [&str; 14] =
        ["0", "-1", "1", "2", "3", "7.5", "64", "360", "1e-9", "1e9", "-1e300", "NaN", "inf", "4294967296"];
    let mut words: Vec<&[u8]> =
        original.chunk_by(|a, b| [a, b].iter().all(|c| c.is_ascii_alphanumeric() || **c == b'.')).collect();
    let noise = random.next_u64().to_le_bytes();
    for _ in 0..random.random_range(1..4) {
        let [at, other] = [(); 2].map(|()| random.random_range(0..words.len()));
        let end = words.len().min(at + random.random_range(1..9));
        match random.random_range(0..10) {
            0 => drop(words.drain(at..end)),
            1 => drop(words.splice(other..other, words[at..end].to_vec())),
            2 => words.swap(at, other),
            3 => words[at] = &noise[..at % 8],
            _ => {
                let number = words[at..].iter_mut().find(|word| word.first().is_some_and(u8::is_ascii_digit));
                number.into_iter().for_each(|word| *word = NUMBERS[other % NUMBERS.len()].as_bytes());
            }
        }
    }
    words.concat()
}

fn drawing_of_everything() -> String {
    let door = block("Door", [0.0; 2], &(entity("ARC", "0", "40 1 50 0 51 90") + &line("0", [0.0, 0.0, 0.0, 1.0])));
    let entities = [
        entity("LWPOLYLINE", "walls", "70 1 43 0.2 10 0 20 0 10 12 20 0 42 0.3 10 12 20 9 10 0 20 9"),
        entity("INSERT", "0", "2 Door 10 3 20 0 41 1 42 1 50 0 70 2 44 4 230 1"),
        entity("SPLINE", "walls", "71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 2 20 5 41 1 10 4 20 8 41 2 10 6 20 5 41 1"),
        entity("SPLINE", "walls", "70 1 11 7 21 6 11 8 21 6 11 8 21 7"),
        entity("ELLIPSE", "columns", "10 9 20 3 11 1 21 0 40 0.5 41 0 42 5"),
        entity("HATCH", "walls", "92 1 93 2 72 2 10 5 20 3 40 1 50 0 51 180 73 1 72 1 10 4 20 3 11 6 21 3"),
        entity("MLINE", "walls", "11 1 21 7 13 0 23 1 74 1 41 0.1 74 1 41 0 11 3 21 7 13 0 23 1 74 1 41 0.1 74 1 41 0"),
        entity("POLYLINE", "walls", "70 64"),
        ["70 192 10 1 20 1", "70 192 10 2 20 1", "70 192 10 1 20 2", "70 128 71 1 72 2 73 3"]
            .map(|v| entity("VERTEX", "0", v))
            .concat(),
        line("exit", [0.0, 3.0, 0.0, 5.0]),
        rectangle("crowd", [1.0, 3.0, 3.0, 5.0]),
    ];
    dxf_with(METRES, &door, &entities.concat())
}

#[test]
fn no_damage_to_a_file_breaks_its_reader() {
    let page = r##"<defs><path id="a" d="M 2 2 q 1 2 3 0 a 1 1 0 0 1 1 1 z"/></defs>
        <g class="walls" transform="rotate(5)">
        <rect width="12" height="9" rx="1" fill="none" stroke="#000" stroke-width="0.2"/><use href="#a" x="1"/></g>"##;
    let mut samples = Vec::from(as_text().map(|(name, text)| (name, text.into_bytes())));
    samples.extend([
        ("all.dxf", drawing_of_everything().into_bytes()),
        ("binary.dxf", binary(&drawing_of_everything())),
        ("all.svg", svg(r#"width="14cm" viewBox="0 0 14 10""#, page).into_bytes()),
        ("room.png", encoded(&as_picture(), ImageFormat::Png)),
        ("room.jpg", encoded(&as_picture().to_rgb8().into(), ImageFormat::Jpeg)),
    ]);
    for (index, (name, original)) in samples.iter().enumerate() {
        let flags = if index >= 7 { &["--scale", "0.05"][..] } else { &[] };
        file(name, original).import(flags);
        cases(40).for_each(|(case, mut random)| assert_survives(case, name, &mutated(original, &mut random), flags));
    }
}

/// On a coarse lattice in half the cases, so that points repeat and edges lie on one another.
fn scribble(random: &mut TestRng, case: u32, size: f64) -> Ring {
    let corner = [(); 2].map(|()| random.random_range(0.0..=20.0 - size));
    let count = random.random_range(3..9);
    let mut place = |start: f64| {
        Some(start + random.random_range(0.0..size)).map(|v| if case.is_multiple_of(2) { v.round() } else { v })
    };
    (0..count).map(|_| corner.map(|start| place(start).unwrap())).collect()
}

#[test]
fn tangled_outlines_give_what_winding_numbers_give() {
    for (case, mut random) in cases(30) {
        let floors =
            [corners([0.0, 0.0, 12.0, 12.0]), scribble(&mut random, case, 20.0), scribble(&mut random, case, 20.0)];
        let obstacles = [(); 4].map(|()| scribble(&mut random, case, 6.0));
        let drawn = |layer: &str, rings: &[Ring]| rings.iter().map(|ring| polyline(layer, ring, true)).collect();
        let plan = import("plan.dxf", dxf(&[drawn("floor", &floors), drawn("obstacles", &obstacles)]));
        let is_in = |rings: &[Ring], at| rings.iter().any(|ring| winding(ring, at) != 0);
        let (mut gained, mut lost) = (0.0, 0.0);
        for _ in 0..4000 {
            let at = [(); 2].map(|()| random.random_range(0.0..20.0));
            match (plan.is_floor(at[0], at[1]), is_in(&floors, at) && !is_in(&obstacles, at)) {
                (true, false) => gained += 0.1,
                (false, true) => lost += 0.1,
                _ => {}
            }
        }
        // Only seams may be gained, and only what the notes own up to may be lost.
        let notes = plan.report["warnings"].to_string();
        let filled = notes.split(" m² in all").filter_map(|note| note.rsplit(' ').next()?.parse::<f64>().ok());
        let allowed = 1.3 * filled.sum::<f64>() + if notes.contains("small and apart") { 3.0 } else { 1.0 };
        assert!(gained < 0.25 && lost < allowed, "case {case}: {gained} m² gained and {lost} m² lost: {notes}");
    }
}

#[test]
fn any_scribble_on_any_layer_gives_a_sound_scenario() {
    for (case, mut random) in cases(40) {
        let mut entities = String::new();
        for _ in 0..random.random_range(1..14) {
            let layer =
                ["0", "walls", "walls", "floor", "obstacles", "doors", "exits", "crowd"][random.random_range(0..8)];
            let size = [0.3, 2.0, 8.0, 20.0][random.random_range(0..4)];
            let points = scribble(&mut random, case, size);
            entities += &polyline(layer, &points[random.random_range(0..3)..], random.random());
        }
        assert_survives(case, "plan.dxf", dxf(&[entities]).as_bytes(), &[]);
    }
}

#[test]
fn any_blots_in_a_picture_give_a_sound_scenario() {
    for (case, mut random) in cases(15) {
        let blots = [BLACK, WHITE, BLACK, RED, BLACK].map(|ink| (ink, scribble(&mut random, case, 12.0)));
        let paint = |x, y| blots.iter().find(|(_, ring)| winding(ring, [x, y]) != 0).map_or(WHITE, |(ink, _)| *ink);
        assert_survives(
            case,
            "plan.png",
            &encoded(&picture([20.0; 2], 0.1, paint), ImageFormat::Png),
            &["--scale", "0.1"],
        );
    }
}

#[test]
fn damaged_models_pages_and_maps_are_imported_or_refused() {
    use crate::buildings::{house, station, venue};
    let mut files: Vec<_> = crate::same_room::as_models().map(|(name, bytes, _)| (name, bytes)).into();
    files.extend([("house.ifc", house().text("IFC4").into()), ("station.osm", station().into())]);
    for (case, mut random) in cases(25) {
        for (name, bytes) in &files {
            assert_survives(case, name, &mutated(bytes, &mut random), &["--level", "all"]);
        }
        let mut parts = venue();
        let part = &mut parts[case as usize % 3].1;
        *part = String::from_utf8_lossy(&mutated(part.as_bytes(), &mut random)).into();
        assert_survives(case, "venue.zip", &crate::models::zipped(&parts), &["--level", "all"]);
    }
}
