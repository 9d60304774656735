//! Random input. `THRONG_MONKEY_ACTIONS` and `THRONG_MONKEY_SEED` make a soak of it.

use crate::driver::Desktop;

/// Nothing here can quit, and no typed name can hold a path, so files stay in the test's own folder.
const KEYS: &str = "w o e p s a v f x g q z l m d d j b t u c c bracketleft bracketright space n r period comma 1 2 3 4 5 6 7 8 9 0 i h k \
                    Tab F6 ctrl+b Delete Left Up Right Prior Next Return Escape Escape Escape F5 F1 question ctrl+z ctrl+z ctrl+shift+z ctrl+a ctrl+d ctrl+c \
                    ctrl+v ctrl+r ctrl+m ctrl+k ctrl+t ctrl+l ctrl+g ctrl+n ctrl+equal ctrl+minus ctrl+minus \
                    ctrl+1 ctrl+2 ctrl+3 ctrl+Up ctrl+Down shift+s shift+e shift+l";

fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |value| value.parse().unwrap())
}

fn megabytes(process: u32) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:")?.trim().trim_end_matches(" kB").parse::<u64>().ok())
        .unwrap_or(0)
        / 1024
}

/// Memory follows the size of the plan, which random zooming and drawing can make huge. A leak shows only between like plans.
fn open_afresh(desktop: &Desktop, name: &str) {
    std::fs::write(desktop.path(name), include_str!("../../scenarios/rooms/kiosk.ron")).unwrap();
    desktop.keys("Escape Escape Escape Escape ctrl+o");
    desktop.enter(name);
    if desktop.shows("Which is to be kept?") {
        desktop.keys("Return");
    }
    if desktop.state()["title"].as_str().unwrap().starts_with('•') {
        desktop.keys("Tab Tab Return");
    }
    desktop.wait_for("the fresh plan", |state| state["title"] == format!("{name} - Throng"));
}

#[test]
fn random_input_at_any_size_and_scale_crashes_nothing() {
    let (actions, mut seed) = (setting("THRONG_MONKEY_ACTIONS", 150), setting("THRONG_MONKEY_SEED", 1));
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % bound
    };
    let keys: Vec<&str> = KEYS.split_whitespace().collect();
    let mut desktop = Desktop::new();
    for (scale, plan) in [("1", "gallery/metro_station.ron"), ("2", "rooms/kiosk.ron")] {
        desktop.launch(desktop.command().arg(plan).env("WINIT_X11_SCALE_FACTOR", scale));
        let mut size = [800, 600];
        for action in 0..actions {
            if action % 50 == 0 {
                size = [[800, 600], [1280, 800], [1000, 700]][action as usize / 50 % 3];
                desktop.xdotool(&format!(
                    "search --class throng windowmove 0 0 windowsize {} {} windowfocus",
                    size[0], size[1]
                ));
            }
            // The File menu, which holds Quit and leads to other folders, is in the corner that is left out.
            let mut somewhere = || loop {
                let (x, y) = (below(size[0]), below(size[1]));
                if x > 90 || y > 60 {
                    break format!("mousemove {x} {y}");
                }
            };
            let [a, b, c] = [somewhere(), somewhere(), somewhere()];
            desktop.act(&match below(10) {
                _ if desktop.shows("File path") => "key Escape".to_owned(),
                0..=3 => format!("{a} key {}", keys[below(keys.len())]),
                4 | 5 => format!("{a} click 1"),
                6 => format!("{a} click {} {b} mousedown 3 {c} mouseup 3", 4 + below(2)),
                _ => format!("{a} mousedown 1 {b} sleep 0.03 {c} mouseup 1"),
            });
            if action % 150 == 149 {
                open_afresh(&desktop, &format!("{scale}-{action}.ron"));
                println!("scale {scale}, {} actions: {} MiB", action + 1, megabytes(desktop.process_id()));
            }
        }
        assert_eq!((desktop.exit_code(), desktop.log()), (None, String::new()));
    }
}
