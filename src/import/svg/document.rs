//! What is read from an SVG's XML, since the drawn tree leaves it out: labels, the page, and what is not drawn.

use std::collections::HashMap;

use kurbo::Affine;
use usvg::Tree;
use usvg::roxmltree::{Document, Node as Element, ParsingOptions};

use crate::import::names;
use crate::import::sketch::Sketch;
use crate::scenario::{Bounds, Point, point};

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
const LENGTHS: [&str; 14] =
    ["x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "x1", "y1", "x2", "y2", "stroke-width"];
/// Metres of paper in each of the units that a page's width may have.
const PAPER: [(&str, f64); 6] =
    [("mm", 0.001), ("cm", 0.01), ("in", 0.0254), ("pt", 0.0254 / 72.0), ("pc", 0.0254 / 6.0), ("m", 1.0)];

pub fn parse(text: &str) -> Result<Document<'_>, String> {
    use usvg::roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
    const CUT_SHORT: &str = "the text ends too soon; the file is cut short";
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| match error {
        UnclosedRootNode | UnexpectedEndOfStream => CUT_SHORT.into(),
        _ if !text.trim_end().ends_with('>') => CUT_SHORT.into(),
        error => format!("this is not sound XML: {error}"),
    })
}

/// Applied to the text that [`labelled`] gives. Arrowheads are no walls, and a pen that keeps its width on the screen
/// has none in the building.
pub const STYLE: &str = "marker * { display: none !important } [data-hairline] { stroke-width: 1e-6 !important }";

/// The text with each `light-dark(A, B)` as A and each `var(--name, B)` as B. The renderer would drop the paint.
pub fn plain_colours(text: &str) -> String {
    let mut text = text.to_owned();
    for (function, argument) in [("light-dark(", 0), ("var(--", 1)] {
        let mut parts = text.split(function);
        let mut plain = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let mut depth = 0;
            let is_boundary = |(_, letter): &(usize, char)| {
                depth += i32::from(*letter == '(') - i32::from(*letter == ')');
                depth < 0 || (depth == 0 && *letter == ',')
            };
            let mut boundaries = part.char_indices().take(200).filter(is_boundary);
            match (boundaries.next(), boundaries.next()) {
                (Some((comma, ',')), Some((end, ')'))) => {
                    plain.extend([[&part[..comma], &part[comma + 1..end]][argument], &part[end + 1..]])
                }
                _ => plain.extend([function, part]),
            }
        }
        text = plain;
    }
    text
}

/// The text with an id on everything that has a label, since only ids reach the drawn tree, and the labels by id.
pub fn labelled(text: &str) -> Result<(String, HashMap<String, String>), String> {
    let document = parse(text)?;
    if !document.root_element().has_tag_name("svg") {
        return Err(format!("it starts with <{}>, not with <svg>", document.root_element().tag_name().name()));
    }
    let by_id: HashMap<&str, Element> =
        document.descendants().filter_map(|element| Some((element.attribute("id")?, element))).collect();
    let (mut marked, mut labels, mut copied) = (String::new(), HashMap::new(), document.root_element().range().start);
    marked += &text[..copied];
    for element in document.root_element().descendants().filter(Element::is_element) {
        // A renderer drops such a value in silence, and the shape with it.
        let is_length = |name: &str| LENGTHS.contains(&name) && !matches!(element.tag_name().name(), "text" | "tspan");
        if let Some(comma) = element.attributes().find(|own| is_length(own.name()) && own.value().contains(',')) {
            let (line, name) = (document.text_pos_at(element.range().start).row, comma.name());
            return Err(format!("line {line}: {name}={:?}; write a decimal point, not a comma", comma.value()));
        }
        let (start, id, mut added) = (element.range().start, element.attribute("id"), String::new());
        if let Some(label) = label(element, &by_id) {
            let made = format!("_{start}");
            if id.is_none() {
                added += &format!(" id=\"{made}\"");
            }
            labels.insert(id.map_or(made, String::from), label.to_owned());
        }
        if has(element, "vector-effect", "non-scaling-stroke") && !element.has_attribute("data-hairline") {
            added += " data-hairline=\"\"";
        }
        // What an entity brought in lies before the root, and is left as it is.
        if !added.is_empty()
            && start >= copied
            && let Some(tag) = text[start..].find(char::is_whitespace)
        {
            marked.extend([&text[copied..start + tag], &added]);
            copied = start + tag;
        }
    }
    Ok((marked + &text[copied..], labels))
}

/// The first of an element's names that gives a role, or else the one that its author typed.
fn label<'a>(element: Element<'a, '_>, by_id: &HashMap<&str, Element<'a, '_>>) -> Option<&'a str> {
    let typed = |element: Element<'a, '_>| element.attribute((INKSCAPE, "label")).or(element.attribute("data-name"));
    let all = |element: Element<'a, '_>| [typed(element), element.attribute("class"), element.attribute("id")];
    // A clone is what its original is called.
    let original = link(element).and_then(|link| by_id.get(link.strip_prefix('#')?));
    let has_arrow = ["marker-start", "marker-end"].iter().any(|end| has(element, end, "url"));
    let mut names = all(element).into_iter().chain(original.into_iter().flat_map(|original| all(*original))).flatten();
    names.find(|name| names::role(name).is_some()).or(has_arrow.then_some("dimensions and arrows")).or(typed(element))
}

fn link<'a>(element: Element<'a, '_>) -> Option<&'a str> {
    let link = element.attributes().find(|own| own.name() == "href" && element.has_tag_name("use"));
    link.map(|link| link.value())
}

/// Whether an attribute or the `style` gives a property a value that starts so.
fn has(element: Element, property: &str, value: &str) -> bool {
    let styled = element.attribute("style").unwrap_or_default().split(';').filter_map(|part| part.split_once(':'));
    let mut given = styled.filter(|(name, _)| name.trim() == property).map(|(_, own)| own);
    given.next_back().or(element.attribute(property)).is_some_and(|own| own.trim().starts_with(value))
}

/// The page in the file's own units with y up, the way there from the tree's pixels, and the metres of paper per unit.
pub fn page(root: Element, tree: &Tree) -> (Bounds, Affine, Option<f64>) {
    let pixels = point(tree.size().width().into(), tree.size().height().into());
    let numbers = root.attribute("viewBox").unwrap_or_default().split([' ', ',', '\t', '\n']).flat_map(str::parse);
    let (corner, size) = match *numbers.collect::<Vec<f64>>() {
        [x, y, width, height] if width > 0.0 && height > 0.0 => (point(x, y), point(width, height)),
        _ => (Point::default(), pixels),
    };
    // How the view is fitted to a page of other proportions.
    let fit = root.attribute("preserveAspectRatio").unwrap_or_default();
    let units = if fit.contains("slice") { f64::min } else { f64::max }(size.x / pixels.x, size.y / pixels.y);
    let share = |low: &str, high: &str| {
        if fit.contains(low) {
            0.0
        } else if fit.contains(high) {
            1.0
        } else {
            0.5
        }
    };
    let spare = pixels * units - size;
    let margin = point(spare.x * share("xMin", "xMax"), spare.y * share("YMin", "YMax"));
    let to_plan = Affine::new([units, 0.0, 0.0, -units, corner.x - margin.x, size.y + margin.y - corner.y]);
    let length = |name: &str| {
        let text = root.attribute(name)?.trim();
        PAPER.iter().find_map(|(unit, metres)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * metres))
    };
    let paper =
        [("width", size.x), ("height", size.y)].into_iter().filter_map(|(name, side)| Some(length(name)? / side));
    let page = Bounds::between(point(corner.x, -corner.y), point(corner.x + size.x, size.y - corner.y));
    (
        page,
        to_plan,
        paper.reduce(if fit.contains("slice") { f64::max } else { f64::min }).filter(|paper| paper.is_normal()),
    )
}

pub fn count_skipped(document: &Document, sketch: &mut Sketch) {
    for element in document.descendants().filter(Element::is_element) {
        let has = |property: &str, value: &str| has(element, property, value);
        match element.tag_name().name() {
            _ if has("display", "none") => sketch.notes.count("Skipped for being hidden", "element"),
            "marker" => sketch.notes.count("Skipped", "arrowhead design"),
            "text" | "flowRoot" | "foreignObject" => sketch.notes.count("Skipped", "text"),
            "image" => sketch.notes.count("Skipped; a picture is imported on its own, as PNG or JPEG", "picture"),
            "use" if link(element).is_some_and(|link| !link.starts_with('#')) => {
                sketch.notes.count("Skipped for leading to another file", "link");
            }
            _ if has("clip-path", "url") || has("mask", "url") => sketch.notes.count("Read whole", "clipped element"),
            _ => {}
        }
    }
}

/// The N of a caption such as "Scale 1:200", if the drawing has just one.
pub fn stated_scales(document: &Document) -> Vec<f64> {
    let is_caption = |node: &Element| {
        node.is_text() && node.parent().is_some_and(|p| p.has_tag_name("text") || p.has_tag_name("tspan"))
    };
    document.descendants().filter(is_caption).filter_map(|node| crate::import::captions::scale(node.text()?)).collect()
}
