//! Writes a chart's marks as SVG.

use super::lettering::baseline;
use super::mark::escaped;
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

/// Charts hold no images, so those are left out.
pub fn document(sheet: &Sheet, Point { x: width, y: height }: Point) -> String {
    let element = |mark: &Mark| match mark {
        Mark::Line { points, width, color, dashed } => {
            let dashes =
                if *dashed { format!(" stroke-dasharray=\"{} {}\"", 4.0 * width, 3.0 * width) } else { String::new() };
            format!(
                "<polyline points=\"{}\" fill=\"none\" {} stroke-width=\"{width}\"{dashes}/>\n",
                listed(points),
                ink("stroke", *color)
            )
        }
        Mark::Fill { points, color } => format!("<polygon points=\"{}\" {}/>\n", listed(points), ink("fill", *color)),
        Mark::Box { area, color } => {
            format!(
                "<polygon points=\"{}\" {} shape-rendering=\"crispEdges\"/>\n",
                listed(&area.corners()),
                ink("fill", *color)
            )
        }
        Mark::Disc { center, radius, color } => {
            format!("<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"{radius}\" {}/>\n", center.x, center.y, ink("fill", *color))
        }
        Mark::Text { at, anchor, text, size, color } => {
            let (side, y) = (
                ["start", "middle", "end"][(anchor[0] * 2.0).round().clamp(0.0, 2.0) as usize],
                at.y + baseline(*anchor, *size),
            );
            let style = format!("font-size=\"{size}\" text-anchor=\"{side}\" {}", ink("fill", *color));
            format!("<text x=\"{:.1}\" y=\"{y:.1}\" {style}>{}</text>\n", at.x, escaped(text))
        }
        Mark::Image { .. } => String::new(),
    };
    let size = format!("width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\"");
    let body: String = sheet.0.iter().map(element).collect();
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size} font-family=\"sans-serif\">\n{body}</svg>\n")
}
