//! The report's pictures and charts, written into the page.

use std::sync::Arc;

use base64::Engine;
use rayon::prelude::*;

use super::bottlenecks;
use super::html::{paragraph, text};
use super::study::Study;
use crate::picture::camera::Camera;
use crate::picture::chart::{Chart, Style};
use crate::picture::{FloorScene, Layer, Look, Scene, Theme, plots};
use crate::scenario::{Orbit, moment, point};

/// With more storeys, each has a small picture.
const FEW_STOREYS: usize = 4;
const MOST_POINTS: usize = 600;

const PAPER: Theme = Theme { outside: Theme::LIGHT.panel, ..Theme::LIGHT };

fn picture(look: Look, scene: &Scene, what: &str) -> String {
    let png = Camera::new(look).shoot_scene(scene).ok().and_then(|pixels| pixels.encode_png().ok());
    let data = base64::engine::general_purpose::STANDARD.encode(png.unwrap_or_default());
    format!("<figure><img alt=\"{}\" src=\"data:image/png;base64,{data}\"></figure>\n", text(what))
}

/// A picture of each storey, from the highest down.
fn storeys(scene: FloorScene, study: Option<&Study>, what: &str, is_narrow: bool) -> String {
    let plan = scene.plan.clone();
    let size = scene.bounds().size();
    let is_many = plan.storey_count() > FEW_STOREYS;
    let (width, unit) = match (is_many, is_narrow) {
        (true, _) => (640.0, 1.5),
        (_, true) => (900.0, 1.7),
        _ => (1400.0, 1.6),
    };
    let height = (0.94 * width * size.y / size.x).clamp(0.15 * width, 0.5 * width) + 130.0 * unit;
    let pins: Vec<_> = study.into_iter().flat_map(bottlenecks::worst).map(|place| (place.storey, place.at)).collect();
    let scene = Scene::Floor(Arc::new(scene));
    let figure = |storey: &usize| {
        let name = plan.storey_name(*storey);
        let plain = Look::plain([width as u32, height as u32], PAPER);
        let look = Look { unit: Some(unit), storey: Some(name.clone()), pins: pins.clone(), ..plain };
        picture(look, &scene, &format!("{what}: {name}"))
    };
    let figures: String = plan.lowest_first().par_iter().rev().map(figure).collect();
    format!("<div class=\"storeys{}\">\n{figures}</div>\n", if is_many { " many" } else { "" })
}

pub fn plans(study: &Study, is_narrow: bool) -> String {
    let (scene, size) = (
        Scene::Floor(Arc::new(FloorScene::of(&study.start, Layer::Density, true))),
        if is_narrow { 900 } else { 1400 },
    );
    let look =
        Look { unit: Some(1.6), orbit: Some(Orbit::default()), tracers: true, ..Look::plain([size, 900], PAPER) };
    let whole = (study.start.plan().storey_count() > 1).then(|| picture(look, &scene, "The building"));
    whole.unwrap_or_default()
        + &storeys(FloorScene::of(&study.start, Layer::Density, false), None, "The plan", is_narrow)
}

/// Of the whole run, so without what marks a moment.
fn in_hindsight(study: &Study, layer: Layer) -> FloorScene {
    let mut scene = FloorScene::of(&study.end, layer, false);
    scene.density = study.traces.worst_density.clone();
    scene.spreaders.clear();
    scene.stuck = None;
    scene.riding = study
        .start
        .connectors()
        .riding()
        .into_iter()
        .filter(|_| study.start.plan().connectors().eq(study.end.plan().connectors()))
        .collect();
    scene
}

pub fn worst_density(study: &Study, is_narrow: bool) -> String {
    let remark = format!(
        "At most {:.1} people per m², taken over 1 m² of floor. The numbers mark the bottlenecks.",
        study.summary.peak_local_density
    );
    paragraph(&remark) + &storeys(in_hindsight(study, Layer::Density), Some(study), "The worst density", is_narrow)
}

pub fn level_of_service(study: &Study, is_narrow: bool) -> String {
    let mut scene = in_hindsight(study, Layer::Service);
    scene.density = study.traces.sustained_density.clone();
    paragraph("Fruin's levels for walkways, at each place's busiest, as a mean over about a quarter of an hour.")
        + &storeys(scene, None, "The level of service", is_narrow)
}

pub fn time_crowded(study: &Study, is_narrow: bool) -> String {
    let limit = study.end.plan().crowded_above;
    let remark = match study.summary.floor.as_ref().filter(|floor| floor.crowded_time > 0.0) {
        Some(floor) => format!("The worst spot is above {limit} people per m² for {:.0} s.", floor.crowded_time.ceil()),
        None => format!("No place is ever above {limit} people per m², so the map is blank."),
    };
    paragraph(&remark) + &storeys(in_hindsight(study, Layer::Crowded), None, "Time spent crowded", is_narrow)
}

/// Where quanta were inhaled, and the air when its CO₂ was about at its highest.
pub fn air(study: &Study, is_narrow: bool) -> String {
    let dose = study
        .summary
        .mean_dose()
        .map(|_| storeys(in_hindsight(study, Layer::Dose), None, "The dose picked up", is_narrow));
    let co2 = study.stuffiest.as_ref().map(|run| {
        paragraph(&format!("CO₂ at {}, near its highest:", moment(run.plan().clock, run.time().round())))
            + &storeys(FloorScene::of(run, Layer::Co2, false), None, "CO₂", is_narrow)
    });
    dose.into_iter().chain(co2).collect()
}

pub fn curves(studies: &[Study]) -> String {
    let runs: Vec<_> =
        studies.iter().map(|study| (name_in_key(study, studies), &**study.end.measuring().series())).collect();
    let out = runs.iter().fold(Chart::over_time(studies[0].end.plan().clock, "People out"), |chart, (name, series)| {
        chart.with(name, Style::Line, series.rows.iter().map(|row| point(row.time, row.left)))
    });
    charts(std::iter::once(out).chain(plots::over_time(&runs)))
}

/// Those of each facility that the first scenario has.
pub fn waits(studies: &[Study]) -> String {
    let runs: Vec<_> = studies
        .iter()
        .map(|own| (name_in_key(own, studies), &**own.end.plan(), &**own.end.measuring().series()))
        .collect();
    let facilities = &studies[0].end.plan().facilities;
    if facilities.is_empty() {
        String::new()
    } else {
        charts(facilities.iter().flat_map(|own| plots::of_facility(own, &runs)))
    }
}

fn name_in_key(study: &Study, all: &[Study]) -> String {
    if all.len() > 1 { study.title.chars().take(30).collect() } else { String::new() }
}

fn charts(charts: impl Iterator<Item = Chart>) -> String {
    let figure = |mut chart: Chart| {
        for curve in &mut chart.curves {
            let every = curve.points.len().div_ceil(MOST_POINTS).max(1);
            curve.points = curve.points.iter().step_by(every).chain(curve.points.last()).copied().collect();
        }
        format!(
            "<figure>{}</figure>\n",
            plots::as_svg(&[chart]).replacen(" xmlns=\"http://www.w3.org/2000/svg\"", "", 1)
        )
    };
    format!("<div class=\"charts\">\n{}</div>\n", charts.map(figure).collect::<String>())
}
