//! Figures for a paper: their formats, their size on the page, and their colours.

use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbaImage;
use tempfile::{TempDir, tempdir};

use crate::assert_is_svg;
use crate::common::{json_of, need, refusal_of, throng};

fn render(folder: &TempDir, name: &str, arguments: &str) -> PathBuf {
    let out = folder.path().join(name);
    json_of(throng().arg("render").args(arguments.split(' ')).arg("--out").arg(&out));
    out
}

fn opened(path: &Path) -> RgbaImage {
    image::open(path).unwrap().into_rgba8()
}

#[test]
fn a_pdf_has_the_size_that_is_asked_for_and_shows_what_the_png_does() {
    need("command -v pdftoppm", "poppler-utils");
    let folder = tempdir().unwrap();
    for what in [
        "rooms/two_exits.ron --at 0,10,20 --axes --title=α<&>",
        "gallery/metro_station.ron --at 20 --turn=-40 --tracers",
    ] {
        let [pdf, png, svg] = ["a.pdf", "b.png", "c.svg"]
            .map(|name| render(&folder, name, &format!("{what} --size 6x3in --dpi 100 --map")));
        assert!(
            Command::new("pdftoppm")
                .args(["-r", "100", "-png", "-singlefile"])
                .arg(pdf)
                .arg(folder.path().join("a"))
                .status()
                .unwrap()
                .success()
        );
        let [printed, drawn] = [folder.path().join("a.png"), png].map(|path| opened(&path));
        assert_eq!([printed.dimensions(), drawn.dimensions()], [(600, 300); 2]);
        assert_eq!(drawn.get_pixel(598, 1).0, [255; 4]);
        let [printed, drawn] = [printed, drawn].map(|own| image::imageops::thumbnail(&own, 100, 50));
        let worst = printed.iter().zip(drawn.iter()).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        assert!(worst < 80 && drawn.iter().filter(|part| **part < 150).count() > 50, "{what}: {worst}");
        assert_is_svg(&std::fs::read_to_string(svg).unwrap());
    }
}

#[test]
fn a_linear_range_gives_a_known_density_the_colour_at_its_share_of_the_map() {
    let folder = tempdir().unwrap();
    let crowd = "--set=groups.0.crowds=[(shape:Rect(from:(0,0),to:(10,10)),people:200)]";
    // The middle of viridis, its top, and a quarter of the way up.
    for (range, color) in [("0:4", [33, 145, 140]), ("0:2", [253, 231, 37]), ("1:5", [59, 82, 139])] {
        let flags = format!(
            "rooms/one_door.ron {crowd} --bare --view 4,4,6,6 --size 64x64 --linear --colors viridis --range {range}"
        );
        let found = opened(&render(&folder, "a.png", &flags)).get_pixel(32, 32).0;
        assert!((0..3).all(|part| found[part].abs_diff(color[part]) < 6), "{range}: {found:?}");
    }
}

#[test]
fn a_width_alone_crops_a_strip_to_the_plan() {
    let folder = tempdir().unwrap();
    let height = |columns: u32| {
        opened(&render(
            &folder,
            "a.png",
            &format!("rooms/one_door.ron --at 0,2,4,6 --bare --size 800 --columns {columns}"),
        ))
        .height()
    };
    // The room and its exit are 11 by 10 m.
    for (columns, expected) in [(4, 200.0 / 1.1), (2, 800.0 / 1.1)] {
        crate::common::assert_near(height(columns).into(), expected, 0.05);
    }
}

#[test]
fn a_wrong_option_is_refused_with_what_is_allowed() {
    let folder = tempdir().unwrap();
    for flags in [
        "--range 4:0",
        "--size 17xcm",
        "--tilt 0",
        "--apart 2",
        "--turn nan",
        "--font-size 0",
        "--view 0,0,0,5",
        "--dpi 1e9",
    ] {
        let message = refusal_of(
            throng()
                .args(["render", "rooms/one_door.ron", "--out"])
                .arg(folder.path().join("a.png"))
                .args(flags.split(' ')),
        );
        assert!(message.contains("allowed") && message.contains(flags.split(' ').next().unwrap()), "{message}");
    }
}
