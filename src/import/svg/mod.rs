//! SVG. A shape's role comes from the nearest label or id that says something, and otherwise from its colour.

mod document;

use std::collections::HashMap;

use kurbo::{Affine, CubicBez, ParamCurve, QuadBez};

use usvg::tiny_skia_path::PathSegment;
use usvg::{FillRule, Group, ImageHrefResolver, Node, Options, Paint, Resolvers, Tree};

use super::colours::{DARK, is_red, lightness, over_white};
use super::geometry::box_area;
use super::look::Look;
use super::sketch::{Figure, Fill, MAX_DEPTH, Sketch, Trust, Unit, bounds_of};
use super::{Role, lettering, names};
use crate::scenario::{Bounds, point};
pub use document::parse;
use document::{STYLE, count_skipped, labelled, page, plain_colours, stated_scales};

const STEPS_IN_A_CURVE: u32 = 16;

pub fn read(text: &str) -> Result<Sketch, String> {
    read_at(text, Vec::new())
}

/// `scales` are those of captions that are not in the text.
pub fn read_at(text: &str, mut scales: Vec<f64>) -> Result<Sketch, String> {
    let (text, labels) = labelled(&plain_colours(text.trim_start()))?;
    let document = parse(&text)?;
    // Nothing outside the file is ever fetched, and nothing embedded is unpacked.
    let image_href =
        ImageHrefResolver { resolve_data: Box::new(|_, _, _, _| None), resolve_string: Box::new(|_, _, _| None) };
    let options = Options { max_depth: 2 * MAX_DEPTH as u32, style_sheet: Some(STYLE.into()), ..Options::default() };
    let tree = Tree::from_xmltree(&document, &options, &Resolvers { image_href, ..Resolvers::default() }).map_err(
        |error| match error {
            usvg::Error::ParsingFailed(usvg::roxmltree::Error::NodesLimitReached)
            | usvg::Error::ElementsLimitReached => "its elements are too many or nested too deeply".to_owned(),
            error => format!("this is not a sound SVG: {error}"),
        },
    )?;
    let (page, to_plan, paper) = page(document.root_element(), &tree);
    let mut reader = Reader { sketch: Sketch::new(Unit::Paper(paper)), labels, page, light: Vec::new() };
    count_skipped(&document, &mut reader.sketch);
    scales.extend(stated_scales(&document));
    if let Some((paper, times)) = paper.zip(scales.first().filter(|first| scales.iter().all(|other| other == *first))) {
        reader.sketch.unit = Unit::Declared(paper * times);
        reader.sketch.notes.say(format!("The caption 1:{times} was taken for the drawing's scale."));
    }
    reader.group(tree.root(), to_plan, &Context::default())?;
    let Reader { mut sketch, light, .. } = reader;
    lettering::set_aside(&mut sketch, page);
    // The parser keeps seven digits.
    if page.center().length() > 1e3 * page.size().length() {
        sketch.notes.say("The drawing lies so far from its origin that its corners were rounded. Move it nearer.");
    }
    // Light paint is the floor where it lies under most of the drawing. Elsewhere it only covers what is beneath.
    let all = bounds_of(sketch.figures.iter().filter(|f| sketch.layers[f.layer].role.is_none_or(Role::is_structure)));
    let own = bounds_of(sketch.figures.iter().filter(|figure| light.contains(&figure.layer)));
    if own.zip(all).is_some_and(|(own, all)| box_area(own) < 0.6 * box_area(all)) {
        light.iter().for_each(|layer| sketch.layers[*layer].role = Some(Role::Ignore));
        for cover in sketch.figures.iter().filter(|figure| figure.covers && light.contains(&figure.layer)) {
            sketch.layers[cover.layer].role = Some(Role::Door);
        }
    }
    Ok(sketch)
}

/// What a shape takes from the groups round it.
#[derive(Clone, Default)]
struct Context<'a> {
    /// The outermost name.
    layer: Option<&'a str>,
    /// The innermost name that gives a role.
    telling: Option<(&'a str, Role)>,
    /// How much of what lies beneath shows through.
    faded: f32,
}

struct Reader {
    sketch: Sketch,
    labels: HashMap<String, String>,
    page: Bounds,
    /// The layers made for light paint.
    light: Vec<usize>,
}

impl Reader {
    fn group(&mut self, group: &Group, transform: Affine, outer: &Context) -> Result<(), String> {
        for node in group.children() {
            let label = self.labels.get(node.id()).map_or(node.id(), String::as_str).to_owned();
            let own = names::role(&label).map(|role| (label.as_str(), role));
            let is_layer = matches!(node, Node::Group(_)) && !label.is_empty();
            // Everything in a legend or a chair is part of it, whatever it is called.
            let whole = outer.telling.filter(|(_, role)| *role == Role::Ignore);
            let context = Context {
                layer: outer.layer.or(is_layer.then_some(&label)),
                telling: whole.or(own).or(outer.telling),
                ..*outer
            };
            match node {
                Node::Group(inner) if inner.opacity().get() > 0.0 => {
                    let t = inner.transform();
                    let transform = transform * Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from));
                    let faded = 1.0 - (1.0 - outer.faded) * inner.opacity().get();
                    self.group(inner, transform, &Context { faded, ..context })?;
                }
                // A shape with no paint counts as invisible too, but its name may give it a role.
                Node::Path(path) if path.is_visible() || (path.fill().is_none() && path.stroke().is_none()) => {
                    self.path(path, transform, &context, own.map(|(name, _)| name))?
                }
                _ => self.sketch.notes.count("Skipped for being hidden", "element"),
            }
        }
        Ok(())
    }

    fn path(
        &mut self,
        path: &usvg::Path,
        transform: Affine,
        context: &Context,
        name: Option<&str>,
    ) -> Result<(), String> {
        let lines = flattened(path, transform);
        let fill =
            path.fill().filter(|fill| fill.opacity().get() > 0.0 && lines.iter().any(|line| line.paths[0].len() > 2));
        let stroke = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0);
        let mut parts: Vec<(Figure, Option<[u8; 3]>)> = Vec::new();
        if let Some(fill) = fill {
            let rule = if fill.rule() == FillRule::EvenOdd { Fill::EvenOdd } else { Fill::NonZero };
            let area = Figure::area(lines.iter().map(|line| line.paths[0].clone()).collect(), rule);
            let opacity = fill.opacity().get() * (1.0 - context.faded);
            let covers = opacity > 0.9 && context.telling.is_none_or(|(_, role)| role == Role::Wall);
            parts.push((Figure { covers, ..area }, Some(colour(fill.paint(), opacity))));
        }
        let is_marker = context.telling.map_or(parts.iter().any(|(_, ink)| ink.is_some_and(is_red)), |(_, role)| {
            !matches!(role, Role::Wall | Role::Obstacle)
        });
        if fill.is_none() || (stroke.is_some() && !is_marker) {
            let width =
                stroke.map_or(0.0, |stroke| f64::from(stroke.width().get()) * transform.determinant().abs().sqrt());
            let ink = stroke.map(|stroke| colour(stroke.paint(), stroke.opacity().get() * (1.0 - context.faded)));
            parts.extend(lines.into_iter().map(|line| (Figure { width, ..line }, ink)));
        }
        let is_dashed = stroke.is_some_and(|stroke| stroke.dasharray().is_some());
        for (figure, ink) in parts {
            let layer = match context.telling {
                // A room among the walls, filled white, is not solid.
                Some((_, Role::Wall)) if figure.is_area() && ink.is_some_and(|ink| lightness(ink) > 0.93) => None,
                Some((_, Role::Wall)) if ink.is_some_and(is_red) => None,
                Some((name, role)) => Some(self.sketch.layer(name, Some(role))),
                None => None,
            };
            let trust = if layer.is_some() { Trust::Stated } else { Trust::Guessed };
            let layer = layer.unwrap_or_else(|| self.layer_by_paint(&figure, ink, is_dashed, context));
            let pen = (!figure.is_area()).then_some(figure.width);
            let look = ink.map(|colour| Look { colour, pen, is_dashed: is_dashed && pen.is_some() });
            self.sketch.add(layer, Figure { name: name.map(String::from), trust, look, ..figure })?;
        }
        Ok(())
    }

    fn layer_by_paint(&mut self, figure: &Figure, ink: Option<[u8; 3]>, is_dashed: bool, context: &Context) -> usize {
        let is_light = ink.is_some_and(|ink| lightness(ink) >= DARK);
        let slack = 0.002 * self.page.size().length();
        let is_page = figure.is_area() && self.page.corners().iter().all(|p| figure.bounds().grown(slack).contains(*p));
        let (paint, role) = match ink {
            None => ("unpainted", Role::Ignore),
            Some(ink) if is_red(ink) => ("red", Role::Exit),
            _ if is_light && is_page && figure.points().count() <= 5 => ("background", Role::Ignore),
            _ if is_light && figure.is_area() => (if figure.covers { "light areas" } else { "tints" }, Role::Floor),
            _ if is_light => ("light lines", Role::Ignore),
            _ if figure.is_area() => ("dark areas", Role::Wall),
            _ if is_dashed => ("dashed lines", Role::Ignore),
            _ => ("dark lines", Role::Wall),
        };
        let name = context.layer.map_or(paint.into(), |layer| format!("{layer}: {paint}"));
        let layer = self.sketch.layer_because(&name, role, "Layers ignored, as light or dashed paint is seldom a wall");
        match paint {
            "background" => self.sketch.sheet = Some(self.page),
            "light areas" | "tints" if !self.light.contains(&layer) => self.light.push(layer),
            _ => {}
        }
        layer
    }
}

/// As it looks on white. A pattern is taken for hatching, and a gradient for its first colour.
fn colour(paint: &Paint, opacity: f32) -> [u8; 3] {
    let colour = match paint {
        Paint::Color(colour) => Some(*colour),
        Paint::LinearGradient(gradient) => gradient.stops().first().map(|stop| stop.color()),
        Paint::RadialGradient(gradient) => gradient.stops().first().map(|stop| stop.color()),
        Paint::Pattern(_) => None,
    };
    let [red, green, blue] = colour.map_or([0; 3], |colour| [colour.red, colour.green, colour.blue]);
    if is_red([red, green, blue]) {
        [red, green, blue]
    } else {
        over_white([red, green, blue, (opacity * 255.0) as u8])
    }
}

fn flattened(path: &usvg::Path, transform: Affine) -> Vec<Figure> {
    let place = |p: usvg::tiny_skia_path::Point| transform * kurbo::Point::new(p.x.into(), p.y.into());
    let mut lines: Vec<(Vec<kurbo::Point>, bool)> = Vec::new();
    for segment in path.data().segments() {
        if let PathSegment::MoveTo(to) = segment {
            lines.push((vec![place(to)], false));
        }
        let Some((points, is_closed)) = lines.last_mut() else { continue };
        let from = points[points.len() - 1];
        let steps = |curve: CubicBez| {
            (1..=STEPS_IN_A_CURVE).map(move |step| curve.eval(f64::from(step) / f64::from(STEPS_IN_A_CURVE)))
        };
        match segment {
            PathSegment::MoveTo(_) => {}
            PathSegment::LineTo(to) => points.push(place(to)),
            PathSegment::QuadTo(a, to) => points.extend(steps(QuadBez::new(from, place(a), place(to)).raise())),
            PathSegment::CubicTo(a, b, to) => points.extend(steps(CubicBez::new(from, place(a), place(b), place(to)))),
            PathSegment::Close => *is_closed = true,
        }
    }
    let figure = |(points, is_closed): (Vec<kurbo::Point>, bool)| {
        Figure::path(points.into_iter().map(|p| point(p.x, p.y)).collect(), is_closed)
    };
    lines.into_iter().map(figure).collect()
}
