//! Writes the small files that the tests import.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};

use crate::Ring;

pub const METRES: u32 = 6;
pub const MILLIMETRES: u32 = 4;

pub fn corners([x0, y0, x1, y1]: [f64; 4]) -> Ring {
    vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
}

/// `groups` are codes and values, all separated by spaces.
pub fn entity(kind: &str, layer: &str, groups: &str) -> String {
    format!("0\n{kind}\n8\n{layer}\n") + &groups.split_whitespace().map(|word| format!("{word}\n")).collect::<String>()
}

pub fn line(layer: &str, [x0, y0, x1, y1]: [f64; 4]) -> String {
    entity("LINE", layer, &format!("10 {x0} 20 {y0} 11 {x1} 21 {y1}"))
}

pub fn lines(layer: &str, all: &[[f64; 4]]) -> String {
    all.iter().map(|ends| line(layer, *ends)).collect()
}

pub fn polyline(layer: &str, points: &[[f64; 2]], is_closed: bool) -> String {
    let groups: String = points.iter().map(|[x, y]| format!(" 10 {x} 20 {y}")).collect();
    entity("LWPOLYLINE", layer, &format!("90 {} 70 {}{groups}", points.len(), u8::from(is_closed)))
}

pub fn rectangle(layer: &str, bounds: [f64; 4]) -> String {
    polyline(layer, &corners(bounds), true)
}

pub fn block(name: &str, [x, y]: [f64; 2], entities: &str) -> String {
    format!("0\nBLOCK\n2\n{name}\n10\n{x}\n20\n{y}\n{entities}0\nENDBLK\n")
}

pub fn section(name: &str, body: &str) -> String {
    format!("0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n")
}

pub fn dxf_with(unit: u32, blocks: &str, entities: &str) -> String {
    let header = section("HEADER", &format!("9\n$INSUNITS\n70\n{unit}\n"));
    header + &section("BLOCKS", blocks) + &section("ENTITIES", entities) + "0\nEOF\n"
}

pub fn dxf(entities: &[String]) -> String {
    dxf_with(METRES, "", &entities.concat())
}

/// The DXF in binary, for the codes that are written here.
pub fn binary(text: &str) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for pair in text.lines().collect::<Vec<_>>().chunks(2) {
        let (code, number) = (pair[0].parse::<i16>().unwrap(), pair[1].parse().unwrap_or(0.0_f64));
        bytes.extend(code.to_le_bytes());
        match code {
            10..=59 | 210..=239 => bytes.extend(number.to_le_bytes()),
            60..=79 => bytes.extend((number as i16).to_le_bytes()),
            90..=99 => bytes.extend((number as i32).to_le_bytes()),
            _ => bytes.extend(pair[1].bytes().chain([0])),
        }
    }
    bytes
}

pub fn svg(attributes: &str, body: &str) -> String {
    let spaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg {spaces} {attributes}>\n{body}\n</svg>\n")
}

pub fn feature(properties: serde_json::Value, kind: &str, coordinates: serde_json::Value) -> serde_json::Value {
    let geometry = serde_json::json!({"type": kind, "coordinates": coordinates});
    serde_json::json!({"type": "Feature", "properties": properties, "geometry": geometry})
}

pub fn collection(features: &[serde_json::Value]) -> String {
    format!("{:#}", serde_json::json!({"type": "FeatureCollection", "features": features}))
}

pub const WHITE: [u8; 4] = [255; 4];
pub const BLACK: [u8; 4] = [0, 0, 0, 255];
pub const RED: [u8; 4] = [255, 0, 0, 255];

/// `paint` is asked for the middle of each pixel, in metres with y up.
pub fn picture([width, height]: [f64; 2], pixel: f64, paint: impl Fn(f64, f64) -> [u8; 4]) -> DynamicImage {
    let at = |x: u32, y: u32| Rgba(paint((f64::from(x) + 0.5) * pixel, height - (f64::from(y) + 0.5) * pixel));
    RgbaImage::from_fn((width / pixel).round() as u32, (height / pixel).round() as u32, at).into()
}

pub fn within([x0, y0, x1, y1]: [f64; 4], x: f64, y: f64) -> bool {
    (x0..x1).contains(&x) && (y0..y1).contains(&y)
}

pub fn encoded(picture: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// A PNG of indices into transparent black, black and red. The `image` crate writes no palettes.
pub fn paletted([width, height]: [u32; 2], indices: &[u8]) -> Vec<u8> {
    let rows: Vec<u8> = indices.chunks(width as usize).flat_map(|row| [&[0], row].concat()).collect();
    let (low, high) =
        rows.iter().fold((1, 0), |(a, b), byte| ((a + u32::from(*byte)) % 65521, (a + b + u32::from(*byte)) % 65521));
    let length = u16::try_from(rows.len()).unwrap();
    let stored =
        [&[0x78, 1, 1][..], &length.to_le_bytes(), &(!length).to_le_bytes(), &rows, &(high << 16 | low).to_be_bytes()];
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &[8, 3, 0, 0, 0]].concat();
    let chunks: [(&[u8], &[u8]); 5] = [
        (b"IHDR", &header),
        (b"PLTE", &[0, 0, 0, 0, 0, 0, 255, 0, 0]),
        (b"tRNS", &[0]),
        (b"IDAT", &stored.concat()),
        (b"IEND", &[]),
    ];
    let mut bytes = b"\x89PNG\r\n\x1a\n".to_vec();
    for (kind, data) in chunks {
        let shift = |sum: u32, _| (sum >> 1) ^ (0xedb8_8320 * (sum & 1));
        let sum = !kind.iter().chain(data).fold(!0, |sum, byte| (0..8).fold(sum ^ u32::from(*byte), shift));
        bytes.extend([&(data.len() as u32).to_be_bytes(), kind, data, &sum.to_be_bytes()].concat());
    }
    bytes
}
