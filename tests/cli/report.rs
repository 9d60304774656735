//! `throng report`, as a browser shows and prints it.

use std::path::Path;
use std::process::Command;

use tempfile::tempdir;

use crate::common::{json_of, need, refusal_of, throng};

const NASTY: &str = r#"</title><script>document.write('PWN'+'ED')</script><img src=x> & \"é\""#;

/// 150 people queue at an inner door 1 m wide, and then 60 others at a desk.
fn two_queues(name: &str) -> String {
    format!(
        r#"Plan(version: 1, name: "{name}", description: "{name}",
            layout: [Room(shape: Rect(from: (0, 0), to: (12, 10))), Room(shape: Rect(from: (12, 0), to: (40, 10))),
                     Door(from: (12, 4.5), to: (12, 5.5))],
            storeys: [(name: "{name}", height: 3, layout: [Floor(shape: Rect(from: (0, 0), to: (5, 5)))])],
            exits: [(name: "{name}", shape: Rect(from: (39.8, 1), to: (41, 9)))],
            stops: [(name: "{name}", shape: Rect(from: (28, 8), to: (30, 10)), per_minute: 60)],
            groups: [(name: "{name}", crowds: [(shape: Rect(from: (0, 0), to: (12, 10)), people: 150)]),
                     (name: "late", via: [(stop: "{name}")],
                      sources: [(shape: Rect(from: (14, 7), to: (20, 10)), people: 60, start: 100, duration: 10)])])"#
    )
}

/// What Chromium prints of a page.
fn printed(page: &Path) -> String {
    need("command -v pdftotext && (command -v chromium || command -v google-chrome)", "chromium poppler-utils");
    let browse =
        r#"exec "$(command -v chromium || command -v google-chrome)" $([ "$(id -u)" = 0 ] && echo --no-sandbox) "$@""#;
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --no-pdf-header-footer --user-data-dir=profile --print-to-pdf=page.pdf";
    let folder = page.parent().unwrap();
    let mut browser = Command::new("sh");
    let ended =
        browser.args(["-c", browse, "sh"]).args(flags.split(' ')).arg(page).current_dir(folder).output().unwrap();
    assert!(ended.status.success(), "{}", String::from_utf8_lossy(&ended.stderr));
    let text = Command::new("pdftotext").args(["-raw", "page.pdf", "-"]).current_dir(folder).output().unwrap().stdout;
    String::from_utf8(text).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn number_after(text: &str, words: &str) -> f64 {
    let rest = text.split_once(words).unwrap_or_else(|| panic!("no `{words}` in {text}")).1;
    rest.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn the_printed_page_names_the_bottlenecks_in_order_and_its_margins_are_real_runs() {
    let folder = tempdir().unwrap();
    let [file, page] = ["hall.ron", "hall.html"].map(|name| folder.path().join(name));
    std::fs::write(&file, two_queues("desk")).unwrap();
    json_of(throng().arg("report").arg(&file).arg("--out").arg(&page));
    let text = printed(&page);
    let [door, desk] =
        ["1. At the door near (1", "2. At the stop “desk”"].map(|words| &text[text.find(words).expect(&text)..]);
    // The door passes about 2 a second, and the desk 1.
    assert!((65.0..85.0).contains(&number_after(door, "held up for")) && number_after(door, "between") < 6.0, "{door}");
    assert!((45.0..65.0).contains(&number_after(desk, "held up for")), "{desk}");
    assert!((100.0..115.0).contains(&number_after(desk, "between")) && !text.contains(" 3. At"), "{desk}");
    let egress =
        |settings: &[&str]| json_of(throng().arg("run").arg(&file).args(settings))["egress_time"].as_f64().unwrap();
    let more = ["--set=groups.0.crowds.0.people=165", "--set=groups.1.sources.0.people=66"];
    for (row, settings) in [
        ("As assumed", &[][..]),
        ("A tenth more people", &more),
        ("A tenth less speed", &["--set=model.free_speed=1.206"]),
        ("A drill's doors", &["--set=model.door_flow=1"]),
    ] {
        assert!((number_after(&text, row) - egress(settings)).abs() <= 0.51, "{row}");
    }
    for words in [
        "has no way out",
        "People out",
        "Mean wait",
        "serves 60 people a minute",
        "flow is off by",
        "Do not certify",
        "The doors are a laboratory's",
    ] {
        assert!(text.contains(words), "no `{words}` in {text}");
    }
    let pictures = Command::new("pdfimages").args(["-list", "page.pdf"]).current_dir(&folder).output().unwrap().stdout;
    assert_eq!(
        String::from_utf8_lossy(&pictures).lines().filter(|row| row.split_whitespace().nth(2) == Some("image")).count(),
        1 + 3 * 2
    );
}

#[test]
fn a_users_text_stays_text_and_the_page_names_no_other_file() {
    let folder = tempdir().unwrap();
    let [file, page] = ["hall.ron", "hall.html"].map(|name| folder.path().join(name));
    std::fs::write(&file, two_queues(NASTY)).unwrap();
    json_of(throng().arg("report").arg(&file).args(["--with", "rooms/one_door.ron", "--out"]).arg(&page));
    let markup = std::fs::read_to_string(&page).unwrap();
    assert!(!["<script", "<img src", "http:", "https:", "href", "url("].iter().any(|words| markup.contains(words)));
    assert_eq!(markup.matches("src=\"").count(), markup.matches("src=\"data:image/png;base64,iVBOR").count());
    let text = printed(&page);
    assert!(text.replace(' ', "").contains(&NASTY.replace(['\\', ' '], "")) && !text.contains("PWNED"), "{text}");
    assert!(text.contains("2 scenarios compared") && text.contains("B: "));
}

#[test]
fn what_cannot_be_reported_is_refused_and_leaves_no_file() {
    let folder = tempdir().unwrap();
    for (arguments, name, words) in [
        (&["paper/ic1_walking.ron"][..], "a.html", "a corridor has no floor"),
        (&["rooms/one_door.ron"], "a.pdf", "ends in .html"),
        (&["rooms/one_door.ron", "--with", "nowhere.ron"], "a.html", "nowhere.ron"),
        (&["rooms/one_door.ron", "--set", "groups.0.crowds.0.people=9000"], "a.html", "do not fit"),
    ] {
        let message = refusal_of(throng().arg("report").args(arguments).arg("--out").arg(folder.path().join(name)));
        assert!(message.contains(words) && std::fs::read_dir(&folder).unwrap().count() == 0, "{message}");
    }
}
