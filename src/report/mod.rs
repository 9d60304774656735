//! One HTML page that tells how some scenarios end, and needs no other file.

mod air;
mod assumptions;
mod bottlenecks;
mod day;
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

/// What stands at the head of a page. Each is taken from the scenarios, or from the calendar, unless it is given.
#[derive(Default)]
pub struct Heading {
    pub title: Option<String>,
    pub author: Option<String>,
    pub date: Option<String>,
}

/// `scenarios` have their titles. `go_on` is asked often, and cancels the report by returning false.
pub fn page(
    scenarios: &[(String, &Content)],
    heading: Heading,
    go_on: &(dyn Fn() -> bool + Sync),
) -> Result<String, Error> {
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
    let title = heading.title.unwrap_or_else(|| match scenarios {
        [(title, _)] => title.clone(),
        _ => format!("{} scenarios compared", studies.len()),
    });
    let date = heading.date.unwrap_or_else(|| jiff::Zoned::now().strftime("%-d %B %Y").to_string());
    let byline = match heading.author.or_else(|| studies.first().map(|study| study.drawn().author.clone())) {
        Some(author) if !author.trim().is_empty() => format!("{author}, {date}"),
        _ => date,
    };
    let each = |part: &dyn Fn(usize, &Study) -> String| {
        html::columns((0..).zip(&studies).map(|(index, study)| (study.title.as_str(), part(index, study))).collect())
    };
    let verdict = |index: usize, study: &Study| {
        let (headline, details) = match study.drawn().is_about_waits() {
            true => (day::verdict(study), day::in_words(study)),
            false => (margins::verdict(study), paragraph(&margins::in_words(study, &margins[index]))),
        };
        format!("<p class=\"verdict\">{}</p>", text(&headline)) + &details + &paragraph(&study.drawn().description)
    };
    let of_day = |part: &dyn Fn(&Study) -> String| {
        each(&|_, study| if study.drawn().is_about_waits() { part(study) } else { String::new() })
    };
    let is_day = studies.iter().all(|study| study.drawn().is_about_waits());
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
        ("The air", each(&|_, study| air::in_words(study, &studies[0]) + &figures::air(study, is_narrow))),
        ("Waits and queues", figures::waits(&studies)),
        (
            "Missed flights",
            each(&|_, study| if study.summary.has_flights() { day::missed_flights(study) } else { String::new() }),
        ),
        ("Opening hours", each(&|_, study| day::hours(study))),
        ("Space for each person", of_day(&day::space)),
        ("The level of service", of_day(&|study| figures::level_of_service(study, is_narrow))),
        ("The plan at the start", each(&|_, study| figures::plans(study, is_narrow))),
        (if is_day { "People over time" } else { "Egress" }, figures::curves(&studies)),
        ("The worst bottlenecks", each(&|_, study| bottlenecks::in_words(study))),
        ("The worst density in each place", each(&|_, study| figures::worst_density(study, is_narrow))),
        ("Time spent crowded", each(&|_, study| figures::time_crowded(study, is_narrow))),
        (
            "Exits, queues and stairs",
            each(&|_, study| {
                let tables = results::tables(&study.summary).into_iter().skip(1);
                tables.filter(|own| own[0][0] != "Facility").map(|own| table(&own)).collect()
            }),
        ),
        ("If the assumptions are off", each(&|index, study| table(&margins::table(study, &margins[index])))),
        ("Assumptions", each(&|_, study| assumptions::of(study))),
        ("How far to trust it", trust(&studies)),
    ];
    Ok(html::document(&title, &byline, &sections))
}

fn side_by_side(studies: &[Study]) -> results::Table {
    let own: Vec<results::Table> = studies.iter().map(|study| results::tables(&study.summary).swap_remove(0)).collect();
    let mut names: Vec<&String> = Vec::new();
    own.iter().flatten().for_each(|row| names.extend(Some(&row[0]).filter(|name| !names.contains(name))));
    let cell = |table: &results::Table, name: &String| {
        table.iter().find(|row| row[0] == *name).map_or("–".into(), |row| row[1].clone())
    };
    let difference = |name: &String, other: &results::Table| {
        let [first, other] = [&own[0], other].map(|table| cell(table, name));
        let digits = first.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        let numbers = first.parse::<f64>().ok().zip(other.parse::<f64>().ok());
        numbers.map(|(first, other)| format!("{:+.digits$}", other - first).replace('-', "−")).unwrap_or_default()
    };
    let row = |name: &String| {
        let cells =
            own.iter().map(|table| cell(table, name)).chain(own[1..].iter().map(|other| difference(name, other)));
        std::iter::once(name.clone()).chain(cells).collect()
    };
    let differences = (b'B'..).take(studies.len() - 1).map(|letter| format!("{} − A", char::from(letter)));
    let heading =
        std::iter::once(String::new()).chain(studies.iter().map(|study| study.title.clone())).chain(differences);
    std::iter::once(heading.collect()).chain(names.into_iter().map(row)).collect()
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
