//! Writes marks as SVG. Shapes and text stay what they are, and only a heatmap is pixels.

use base64::Engine;

use super::lettering::baseline;
use super::mark::{Face, escaped};
use super::{Color, Mark, Sheet};
use crate::scenario::Point;

fn ink(role: &str, [red, green, blue, opacity]: Color) -> String {
    let opacity =
        if opacity < 255 { format!(" {role}-opacity=\"{:.2}\"", f32::from(opacity) / 255.0) } else { String::new() };
    format!("{role}=\"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

fn listed(points: &[Point]) -> String {
    points.iter().map(|p| format!("{:.1},{:.1}", p.x, p.y)).collect::<Vec<_>>().join(" ")
}

fn outline(rings: &[Vec<Point>]) -> String {
    rings.iter().map(|ring| format!("M{}Z", listed(ring))).collect()
}

/// `clips` counts those so far, as each needs an id.
fn element(mark: &Mark, clips: &mut usize) -> String {
    match mark {
        Mark::Line { points, width, color, dashed } => {
            let dashes = format!(r#" stroke-dasharray="{:.1} {:.1}""#, 4.0 * width, 3.0 * width);
            let (pen, dashes) = (ink("stroke", *color), if *dashed { &dashes } else { "" });
            format!(r#"<polyline points="{}" fill="none" {pen} stroke-width="{width:.2}"{dashes}/>"#, listed(points))
        }
        Mark::Fill { points, color } => format!(r#"<polygon points="{}" {}/>"#, listed(points), ink("fill", *color)),
        Mark::Region { rings, color } => format!(r#"<path d="{}" {}/>"#, outline(rings), ink("fill", *color)),
        Mark::Clipped { rings, marks } => {
            *clips += 1;
            let clip =
                format!(r#"<clipPath id="clip{clips}"><path d="{}" clip-rule="evenodd"/></clipPath>"#, outline(rings));
            let start = format!(r#"{clip}<g clip-path="url(#clip{clips})">"#);
            format!("{start}\n{}</g>", elements(marks, clips))
        }
        Mark::Box { area, color } => {
            format!(
                r#"<polygon points="{}" {} shape-rendering="crispEdges"/>"#,
                listed(&area.corners()),
                ink("fill", *color)
            )
        }
        Mark::Disc { center: Point { x, y }, radius, color } => {
            format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.2}" {}/>"#, ink("fill", *color))
        }
        Mark::Text { at, anchor, text, size, color, face } => {
            let side = ["start", "middle", "end"][(anchor[0] * 2.0).round().clamp(0.0, 2.0) as usize];
            let font = match face {
                Face::Sans => "",
                Face::Serif => r#" font-family="DejaVu Serif, serif""#,
                Face::Italic => r#" font-family="DejaVu Serif, serif" font-style="italic""#,
            };
            let style = format!(r#"font-size="{size:.1}" text-anchor="{side}" {}{font}"#, ink("fill", *color));
            format!(
                r#"<text x="{:.1}" y="{:.1}" {style}>{}</text>"#,
                at.x,
                at.y + baseline(*anchor, *size),
                escaped(text)
            )
        }
        Mark::Image { area, pixels, smooth, .. } => {
            let data = base64::engine::general_purpose::STANDARD.encode(pixels.encode_png().unwrap_or_default());
            let (Point { x, y }, size) = (area.min, area.size());
            let place = format!(
                r#"x="{x:.2}" y="{y:.2}" width="{:.2}" height="{:.2}" preserveAspectRatio="none""#,
                size.x, size.y
            );
            let style =
                if *smooth { "" } else { r#" image-rendering="optimizeSpeed" style="image-rendering:pixelated""# };
            format!(r#"<image {place}{style} href="data:image/png;base64,{data}"/>"#)
        }
    }
}

fn elements(marks: &[Mark], clips: &mut usize) -> String {
    marks.iter().map(|mark| element(mark, clips) + "\n").collect()
}

/// With the pixels to an inch, it has a size on paper.
pub fn document(sheet: &Sheet, size @ Point { x: width, y: height }: Point, dpi: Option<f64>) -> String {
    let [across, down] =
        [0, 1].map(|axis| dpi.map_or(size[axis].to_string(), |dpi| format!("{:.2}mm", size[axis] / dpi * 25.4)));
    let size = format!(r#"width="{across}" height="{down}" viewBox="0 0 {width} {height}""#);
    let style = r#"font-family="DejaVu Sans Condensed, Arial, sans-serif" stroke-linejoin="round""#;
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {style}>\n{}</svg>\n", elements(&sheet.0, &mut 0))
}
