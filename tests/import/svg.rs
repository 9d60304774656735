//! SVG.

use std::f64::consts::PI;

use crate::common::assert_near;
use crate::drawings::svg;
use crate::{file, import};

#[test]
fn inkscapes_layers_transforms_and_clones_are_followed_with_y_up() {
    let body = r##"
        <g inkscape:groupmode="layer" id="layer1" inkscape:label="Boden"><path d="m 10,10 h 200 v 100 H 10 Z"/></g>
        <g inkscape:groupmode="layer" inkscape:label="Obstacles" transform="translate(10,10)">
          <circle id="path7" cx="30" cy="20" r="10" style="fill:#cccccc"/>
          <use href="#path7" transform="matrix(2,0,0,1,60,0)"/>
        </g>
        <g inkscape:label="Sketch" style="display:none"><rect width="100" height="100"/></g>
        <text x="50" y="50">Hall</text>"##;
    let plan = import("plan.svg", svg(r#"width="297mm" height="210mm" viewBox="0 0 297 210""#, body));
    assert_near(plan.area(), 200.0 - 3.0 * PI, 1e-3);
    assert!(!plan.is_floor(4.0, 18.0) && !plan.is_floor(14.5, 18.0) && plan.is_floor(4.0, 12.0));
    ["1 text", "hidden: 1 element", "20 × 10 m"].iter().for_each(|words| plan.assert_says(words));
}

#[test]
fn without_names_dark_is_wall_red_is_exit_and_light_paint_covers() {
    let body = r#"
        <rect width="24" height="14" fill="white"/>
        <rect x="1.9" y="1.9" width="20.2" height="10.2" fill="none" stroke="black" stroke-width="0.2"/>
        <path d="M 12 2 V 12" stroke="black" stroke-width="0.2"/>
        <rect x="11.5" y="6" width="1" height="2" fill="white"/>
        <rect x="4" y="4" width="2" height="2"/>
        <rect x="3" y="3" width="4" height="4" fill="gold" opacity="0.3"/>
        <path d="M 2 9 H 22" stroke="black" stroke-width="0.1" stroke-dasharray="1"/>
        <rect x="22" y="6" width="0.2" height="2" fill="red"/>"#;
    let plan = import("plan.svg", svg(r#"viewBox="0 0 24 14""#, body));
    assert_near(plan.area(), 200.0 - 1.6 - 4.0, 1e-3);
    plan.cleared(&[("groups", &crate::crowd([7.0, 3.0, 10.0, 11.0], 10))]);
}

#[test]
fn the_scale_comes_from_the_page_a_caption_or_the_flag() {
    let room = r#"<rect id="floor" width="200" height="100"/>"#;
    let page =
        |width: &str, more: &str| svg(&format!(r#"width="{width}" viewBox="0 0 200 100""#), &format!("{room}{more}"));
    import("plan.svg", page("4000cm", "")).assert_size([40.0, 20.0], 1e-5);
    import("plan.svg", page("200mm", "<text><tspan>Scale 1:250</tspan></text>")).assert_size([50.0, 25.0], 1e-5);
    file("plan.svg", page("200mm", "")).import(&["--scale", "0.05"]).assert_size([10.0, 5.0], 1e-5);
}

/// Opening a pipe that nobody writes to would block for ever, and a connection would wait at the listener.
#[test]
#[cfg(unix)]
fn nothing_outside_the_file_is_read() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("other.svg");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    for target in [pipe.display().to_string(), format!("http://{}/other.svg", listener.local_addr().unwrap())] {
        let body = format!(
            r#"<style>@import url("{target}");</style><rect id="floor" width="9" height="9" filter="url(#f)"/>
            <filter id="f"><feImage href="{target}"/></filter><image href="{target}" width="5" height="5"/>
            <use href="{target}#walls"/>"#
        );
        let plain = svg(r#"viewBox="0 0 9 9""#, &body);
        let doctype = format!(r#"<!DOCTYPE svg SYSTEM "{target}" [<!ENTITY other SYSTEM "{target}">]><svg"#);
        let with_entity = plain.replacen("<svg", &doctype, 1).replace("</svg>", "&other;</svg>");
        for (text, status) in [(plain, 0), (with_entity, 2)] {
            assert_eq!(crate::fuzz::ended(file("plan.svg", text).command(&[])).0, Some(status));
        }
    }
    listener.set_nonblocking(true).unwrap();
    assert_eq!(listener.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}

#[test]
fn what_is_hidden_faint_an_arrow_or_a_clone_of_furniture_is_no_wall() {
    let room = r#"<rect id="floor" width="20" height="10"/>"#;
    for body in [
        r#"<g style="visibility: hidden"><rect x="4" y="4" width="2" height="2"/></g>"#,
        r#"<style>.off { visibility: collapse }</style><rect class="off" x="4" y="4" width="2" height="2"/>"#,
        r#"<g opacity="0.2"><path d="M 5 2 V 8" stroke="black" stroke-width="0.2"/></g>"#,
        r##"<defs><rect id="sofa" width="2" height="2"/></defs><use id="use12" href="#sofa" x="4" y="4"/>"##,
        r#"<marker id="m" overflow="visible"><path d="M 0 -5 V 5 L 9 0 Z" style="display:inline"/></marker>
           <path d="M 2 5 H 12" style="stroke:black;stroke-width:0.1;marker-end:url(#m)"/>"#,
    ] {
        let plan = import("plan.svg", svg(r#"viewBox="0 0 20 10""#, &format!("{room}{body}")));
        assert!((plan.area() - 200.0).abs() < 1e-3, "{} m² with {body}", plan.area());
    }
}

#[test]
fn a_pen_that_keeps_its_width_on_screen_is_a_hairline() {
    let room = r#"<rect width="20" height="10" style="fill:none;stroke:black;stroke-width:0.9;vector-effect:non-scaling-stroke"/>"#;
    assert_near(import("plan.svg", svg(r#"viewBox="0 0 20 10""#, room)).area(), 200.0, 0.004);
}

#[test]
fn the_view_keeps_its_units_however_it_is_fitted_to_the_page() {
    for fit in ["xMidYMid", "xMinYMin meet", "xMaxYMax", "xMidYMid slice", "xMaxYMin slice"] {
        let page = format!(r#"width="300" height="300" viewBox="0 0 20 10" preserveAspectRatio="{fit}""#);
        let bounds = import("plan.svg", svg(&page, r#"<rect id="floor" x="1" y="1" width="18" height="8"/>"#)).bounds();
        bounds.into_iter().zip([1.0, 1.0, 19.0, 9.0]).for_each(|(found, true_to)| assert_near(found, true_to, 1e-4));
    }
}

#[test]
fn map_coordinates_are_said_to_be_rounded() {
    let room = r#"<rect id="floor" x="500000" y="5400000" width="20" height="10"/>"#;
    import("plan.svg", svg(r#"viewBox="500000 5400000 20 10""#, room)).assert_says("corners were rounded");
}
