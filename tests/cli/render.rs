//! `throng render`: what it writes decodes, has the asked size and shows the crowd where the solver has it.

use std::path::PathBuf;
use std::process::Command;

use image::{AnimationDecoder, RgbaImage, imageops};
use tempfile::{TempDir, tempdir};
use throng::Simulation;

use crate::common::{json_of, need, refusal_of, shipped, throng};
use crate::{CORRIDOR, ROOM, names_in, number, table};

const CROWD: (&str, &str) = ("groups.0.crowds.0", "(shape: Rect(from: (1, 6), to: (3, 9)), people: 12)");

fn render(folder: &TempDir, file: &str, name: &str, arguments: &str) -> PathBuf {
    let (out, mut command) = (folder.path().join(name), throng());
    command.args(["render", file, "--threads", "1"]).args(arguments.split_whitespace()).arg("--out").arg(&out);
    json_of(command.args((file == ROOM).then(|| format!("--set={}={}", CROWD.0, CROWD.1))));
    out
}

fn opened(path: PathBuf) -> RgbaImage {
    image::open(path).unwrap().into_rgba8()
}

fn places(picture: &RgbaImage, is_wanted: impl Fn([i32; 3]) -> bool) -> Vec<[f64; 2]> {
    let wanted = picture.enumerate_pixels().filter(|(.., pixel)| is_wanted([0, 1, 2].map(|part| pixel[part].into())));
    wanted.map(|(x, y, _)| [f64::from(x) + 0.5, f64::from(y) + 0.5]).collect()
}

fn mean(places: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|axis| places.iter().map(|place| place[axis]).sum::<f64>() / places.len() as f64)
}

/// The middle of the crowd's colours, in metres. The green exit, at (10, 3.7) to (11, 6.3), gives place and scale.
fn crowd_in(picture: &RgbaImage) -> [f64; 2] {
    let exit = places(picture, |[red, green, blue]| green > red + 40 && green > blue + 10);
    let heights = || exit.iter().map(|place| place[1]);
    let scale = (heights().fold(0.0, f64::max) - heights().fold(1e9, f64::min)) / 2.6;
    let ([x0, y0], [x, y]) = (mean(&exit), mean(&places(picture, |[red, green, _]| red > green + 50)));
    [10.5 + (x - x0) / scale, 5.0 - (y - y0) / scale]
}

#[track_caller]
fn assert_shows_the_crowd_at(picture: &RgbaImage, time: f64) {
    let mut run = Simulation::new(&shipped("rooms/one_door.ron", &[CROWD])).unwrap();
    run.run_until(time);
    let (snapshot, seen) = (run.snapshot(), crowd_in(picture));
    let occupied = (0..snapshot.density.len()).filter(|&cell| snapshot.density[cell] > 0.1);
    let centre = |cell: usize| [cell % snapshot.cells[0], cell / snapshot.cells[0]].map(|at| (at as f64 + 0.5) * 0.25);
    let expected = mean(&occupied.map(centre).collect::<Vec<_>>());
    assert!((seen[0] - expected[0]).hypot(seen[1] - expected[1]) < 0.4, "at {time} s: {seen:?}, not {expected:?}");
}

#[test]
fn a_png_has_the_asked_size_and_the_crowd_in_its_place() {
    let folder = tempdir().unwrap();
    for (time, [width, height]) in [(0.0, [640, 480]), (3.0, [601, 907])] {
        let picture = opened(render(&folder, ROOM, "a.PNG", &format!("--bare --at {time} --size {width}x{height}")));
        assert_eq!(picture.dimensions(), (width, height));
        assert_shows_the_crowd_at(&picture, time);
    }
}

#[test]
fn a_strip_has_a_panel_for_each_time() {
    let folder = tempdir().unwrap();
    let strip = opened(render(&folder, ROOM, "strip.png", "--bare --at 0,2,4 --size 1500x480"));
    assert_eq!(strip.dimensions(), (1500, 480));
    for panel in 0..3 {
        assert_shows_the_crowd_at(
            &imageops::crop_imm(&strip, 500 * panel, 0, 500, 480).to_image(),
            f64::from(2 * panel),
        );
    }
}

#[test]
fn every_layer_and_overlay_gives_its_own_picture() {
    let folder = tempdir().unwrap();
    let layers =
        ["direction", "service", "crowded", "exposure", "ambient", "picked-up"].map(|l| format!("--layer {l}"));
    let mut seen = Vec::new();
    for look in layers.iter().map(String::as_str).chain(["", "--light", "--arrows", "--tracers", "--bare"]) {
        let picture = opened(render(&folder, ROOM, "a.png", &format!("--at 2 --size 320x240 {look}")));
        assert!(!seen.contains(&picture), "{look}");
        seen.push(picture);
    }
    assert_eq!(opened(render(&folder, ROOM, "a.png", "--at 0,1,2 --size 16x16")).dimensions(), (16, 16));
}

#[test]
fn a_gif_plays_at_the_asked_speed() {
    let folder = tempdir().unwrap();
    let file = std::fs::File::open(render(&folder, ROOM, "a.gif", "--bare --speed 5 --at 4 --size 480x480")).unwrap();
    let decoder = image::codecs::gif::GifDecoder::new(std::io::BufReader::new(file)).unwrap();
    let frames = decoder.into_frames().collect_frames().unwrap();
    assert_eq!((frames.len(), frames[0].buffer().dimensions()), (9, (480, 480)));
    assert_eq!(std::time::Duration::from(frames[0].delay()).as_millis(), 100);
    [0, 4, 8].into_iter().for_each(|frame| assert_shows_the_crowd_at(frames[frame].buffer(), frame as f64 / 2.0));
}

#[test]
fn an_mp4_decodes_whatever_it_is_called() {
    need("command -v ffmpeg", "ffmpeg");
    let folder = tempdir().unwrap();
    let film = render(&folder, ROOM, "-i a:b %d é.mp4", "--bare --speed 15 --at 4 --size 520x480");
    let probe =
        "-v error -show_entries stream=codec_name,color_range,color_space,color_transfer,color_primaries -of csv=p=0 -";
    let tags =
        Command::new("ffprobe").args(probe.split(' ')).stdin(std::fs::File::open(&film).unwrap()).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&tags.stdout).trim(), "h264,tv,bt709,bt709,bt709");
    let decode = "-loglevel error -i - -f rawvideo -pix_fmt rgba -".split(' ');
    let pixels = Command::new("ffmpeg").args(decode).stdin(std::fs::File::open(film).unwrap()).output().unwrap().stdout;
    assert_eq!(pixels.len(), 9 * 520 * 480 * 4);
    let frame = |index: usize| RgbaImage::from_raw(520, 480, pixels[index * pixels.len() / 9..].to_vec()).unwrap();
    [0, 6].into_iter().for_each(|index| assert_shows_the_crowd_at(&frame(index), index as f64 / 2.0));
}

#[test]
fn without_ffmpeg_an_mp4_gets_a_clear_message_and_no_file() {
    let folder = tempdir().unwrap();
    let mut command = throng();
    command.env("PATH", folder.path()).args(["render", ROOM, "--out"]).arg(folder.path().join("a.mp4"));
    let output = command.output().unwrap();
    assert!(
        output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("needs the program ffmpeg")
    );
    assert!(names_in(&folder).is_empty());
}

#[test]
fn plots_are_svg_and_csv_in_which_names_stay_text() {
    let (folder, named) = (tempdir().unwrap(), "--set name==1+<script>&amp; --with scenarios/rooms/u_trap.ron");
    let plot = std::fs::read_to_string(render(&folder, ROOM, "a.svg", named)).unwrap();
    crate::assert_is_svg(&plot);
    assert_eq!(plot.matches(">=1+&lt;script&gt;&amp;amp;</text>").count(), 2);
    let rows = table(render(&folder, ROOM, "a.csv", "--set name==1+1"));
    assert_eq!((&*rows[0]["run"], number(&rows[0], "inside").round()), ("'=1+1", 12.0));
    assert!(number(&rows[rows.len() - 1], "inside") < 0.5);
}

#[test]
fn a_corridor_shows_its_healthy_rising() {
    let folder = tempdir().unwrap();
    let at = |time: f64| opened(render(&folder, CORRIDOR, "a.png", &format!("--bare --at {time} --size 640x480")));
    let (start, pictures) = (at(0.0), [0.01, 0.03].map(at));
    // The crowd's colours where there were none, in the middle column of the picture.
    let height = |picture: &RgbaImage| {
        let column = places(picture, |[red, green, _]| red > green + 50);
        let is_new = |&[x, y]: &[f64; 2]| picture.get_pixel(x as u32, y as u32) != start.get_pixel(x as u32, y as u32);
        mean(
            &column.into_iter().filter(|place| (300.0..370.0).contains(&place[0]) && is_new(place)).collect::<Vec<_>>(),
        )[1]
    };
    assert!(start.dimensions() == (640, 480) && height(&pictures[1]) < height(&pictures[0]) - 80.0);
    let film = render(&folder, CORRIDOR, "a.gif", "--at 0.02 --speed 0.1 --size 320x240");
    assert_eq!(opened(film).dimensions(), (320, 240));
    assert!(number(table(render(&folder, CORRIDOR, "a.csv", "--at 0.1")).last().unwrap(), "mean_exposure") > 0.8);
}

#[test]
fn mistakes_are_refused() {
    let folder = tempdir().unwrap();
    for (name, arguments, expected) in [
        ("a.bmp", "", "allowed: .png, .gif, .mp4"),
        ("a.png", "--size 99999x99999", "16 to 16384 pixels"),
        ("a.png", "--at -1", "0 or more seconds"),
        ("a.png", "--at NaN", "0 or more seconds"),
        ("a.gif", "--at 1,2", "too many"),
    ] {
        let mut command = throng();
        command.args(["render", ROOM]).args(arguments.split_whitespace()).arg("--out").arg(folder.path().join(name));
        assert!(refusal_of(&mut command).contains(expected) && names_in(&folder).is_empty(), "{arguments}");
    }
}

#[test]
fn a_flag_that_does_not_apply_is_named() {
    let folder = tempdir().unwrap();
    let output = throng().args(["render", ROOM, "--with", ROOM, "--out"]).arg(folder.path().join("a.png")).output();
    assert!(String::from_utf8_lossy(&output.unwrap().stderr).contains("--with is left out"));
}

#[test]
fn a_backdrop_that_was_saved_on_windows_is_found() {
    let folder = tempdir().unwrap();
    std::fs::create_dir(folder.path().join("scans")).unwrap();
    RgbaImage::new(8, 8).save(folder.path().join("scans/plan.png")).unwrap();
    let file = folder.path().join("traced.ron");
    let backdrop = r#"backdrop: (path: "scans\\plan.png", at: (0, 0), metres_per_pixel: 1)"#;
    std::fs::write(
        &file,
        format!("Plan(version: 1, layout: [Floor(shape: Rect(from: (0, 0), to: (8, 8)))], {backdrop})"),
    )
    .unwrap();
    let output = throng().arg("render").arg(file).arg("--out").arg(folder.path().join("a.png")).output().unwrap();
    assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr)), (Some(0), "".into()));
}
