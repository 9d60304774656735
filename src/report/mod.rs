//! One HTML page that tells how some scenarios end, and needs no other file.

mod assumptions;
mod bottlenecks;
mod figures;
mod html;
mod margins;
mod study;

use self::html::{items, paragraph, table, text};
use self::study::Study;
use crate::analysis::results;
use crate::picture::fonts::font_warning;
use crate::scenario::{Content, Error, Plan};

/// More could not be read side by side.
pub const MOST_SCENARIOS: usize = 12;

/// `scenarios` have their titles. `go_on` is asked often, and cancels the report by returning false.
pub fn page(scenarios: &[(String, &Content)], go_on: &(dyn Fn() -> bool + Sync)) -> Result<String, Error> {
    let of = |(index, (title, content)): (usize, &(String, &Content))| match content {
        Content::Plan(plan) if scenarios.len() == 1 => Study::of(title.clone(), plan, go_on),
        Content::Plan(plan) => Study::of(format!("{}: {title}", char::from(b'A' + index as u8)), plan, go_on),
        Content::Corridor(_) => {
            Err(Error::new(format!("{title}: a corridor has no floor to report on; allowed: a Plan")))
        }
    };
    let studies = scenarios.iter().enumerate().map(of).collect::<Result<Vec<_>, _>>()?;
    let margins: Vec<_> = studies.iter().map(|study| margins::of(study, go_on)).collect();
    if !go_on() {
        return Err(Error::new("cancelled"));
    }
    let title =
        if let [(title, _)] = scenarios { title.clone() } else { format!("{} scenarios compared", studies.len()) };
    let each = |part: &dyn Fn(usize, &Study) -> String| {
        html::columns((0..).zip(&studies).map(|(index, study)| (study.title.as_str(), part(index, study))).collect())
    };
    let verdict = |index: usize, study: &Study| {
        let headline = format!("<p class=\"verdict\">{}</p>", text(&margins::verdict(study)));
        headline + &paragraph(&margins::in_words(study, &margins[index])) + &paragraph(&study.drawn().description)
    };
    let warnings =
        |_, study: &Study| match &[&study.summary.warnings, font_warning(study.drawn()).as_slice()].concat()[..] {
            [] => paragraph("None."),
            warnings => items("ul class=\"warnings\"", warnings.iter().map(|warning| text(&html::sentence(warning)))),
        };
    let is_narrow = studies.len() > 1;
    let beside = if is_narrow { table(&side_by_side(&studies)) } else { String::new() };
    let sections = [
        ("The answer", each(&verdict) + &beside),
        ("Warnings", each(&warnings)),
        ("The plan at the start", each(&|_, study| figures::plans(study, is_narrow))),
        ("Egress", figures::curves(&studies)),
        ("The worst bottlenecks", each(&|_, study| bottlenecks::in_words(study))),
        ("The worst density in each place", each(&|_, study| figures::worst_density(study, is_narrow))),
        ("Time spent crowded", each(&|_, study| figures::time_crowded(study, is_narrow))),
        (
            "Exits, queues and stairs",
            each(&|_, study| results::tables(&study.summary)[1..].iter().map(|own| table(own)).collect()),
        ),
        ("If the assumptions are off", each(&|index, study| table(&margins::table(study, &margins[index])))),
        ("Assumptions", each(&|_, study| assumptions::of(study))),
        ("How far to trust it", trust(&studies)),
    ];
    Ok(html::document(&title, &sections))
}

fn side_by_side(studies: &[Study]) -> results::Table {
    let own: Vec<results::Table> = studies.iter().map(|study| results::tables(&study.summary).swap_remove(0)).collect();
    let mut names: Vec<&String> = Vec::new();
    own.iter().flatten().for_each(|row| names.extend(Some(&row[0]).filter(|name| !names.contains(name))));
    let cell = |table: &results::Table, name: &String| {
        table.iter().find(|row| row[0] == *name).map_or("–".into(), |row| row[1].clone())
    };
    let rows = names
        .into_iter()
        .map(|name| std::iter::once(name.clone()).chain(own.iter().map(|table| cell(table, name))).collect());
    let heading =
        std::iter::once(String::new()).chain((b'A'..).take(studies.len()).map(|letter| char::from(letter).into()));
    std::iter::once(heading.collect()).chain(rows).collect()
}

/// The README's account, so that its figures stand once, and what is special about these runs.
fn trust(studies: &[Study]) -> String {
    let section = include_str!("../../README.md").split("## How far to trust it").nth(1).unwrap_or_default();
    let points = section.split("\n## ").next().unwrap_or_default().split("\n- ").skip(1);
    let points = points.filter(|point| !point.starts_with("**Speed") && !point.starts_with("**The paper"));
    let general = points.map(|point| point.replace("**", "").split_whitespace().collect::<Vec<_>>().join(" "));
    let any =
        |holds: fn(&Plan, f64) -> bool| studies.iter().any(|study| holds(study.drawn(), study.summary.people.entered));
    let is_other_model = |plan: &Plan, _| {
        let usual = crate::scenario::Model::default();
        let own = &plan.model;
        (&own.speed_law, own.scheme, own.routing, &own.constants, &own.without)
            != (&usual.speed_law, usual.scheme, usual.routing, &usual.constants, &usual.without)
    };
    let special = [
        (
            any(is_other_model),
            "A speed law, scheme, routing, constant or set of terms other than the default is in use here. The figures above do not hold for it.",
        ),
        (
            any(|_, people| people < 20.0),
            "Fewer than 20 people are in a run here, which is too few to treat as a density.",
        ),
    ];
    let special = special.into_iter().filter(|(holds, _)| *holds).map(|(_, remark)| remark.to_owned());
    paragraph("Throng solves Kim and Quaini's kinetic model of crowds, with terms of its own.")
        + &items("ul", general.chain(special).map(|point| text(&point)))
}
