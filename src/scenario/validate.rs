//! Checks a scenario's values. What only the grid can show is checked in `floor` and `simulation`.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::limits::*;
use super::problem::unknown_name;
use super::{Change, Corridor, Group, Item, Method, Plan, Point, Problem, Shape, SpeedLaw};

const UNIT: RangeInclusive<f64> = 0.0..=1.0;
const TIME: RangeInclusive<f64> = 0.0..=MAX_TIME;
const SPEED: RangeInclusive<f64> = 0.01..=20.0;
const RADIUS: RangeInclusive<f64> = 0.01..=1000.0;

/// Every value of a plan, and what its events would make of them.
pub fn plan(plan: &Plan) -> Vec<Problem> {
    let mut report = Report(plan_state(plan));
    report.count("events", plan.events.len(), MAX_EVENTS);
    if report.0.is_empty() {
        report.events(plan);
        report.tour(plan);
    }
    report.0
}

/// Every value of a plan but its events.
pub fn plan_state(plan: &Plan) -> Vec<Problem> {
    let mut report = Report(Vec::new());
    report.parameters(plan);
    for (index, item) in plan.layout.iter().enumerate() {
        report.item(&format!("layout.{index}"), item);
    }
    let corners = plan.layout.iter().map(|item| item.shape().points().len()).sum();
    report.count("layout", corners, MAX_CORNERS);
    report.named_shapes("exits", plan.exits.iter().map(|exit| (&exit.name, &exit.shape)));
    report.named_shapes("stops", plan.stops.iter().map(|stop| (&stop.name, &stop.shape)));
    report.named_shapes("areas", plan.areas.iter().map(|area| (&area.name, &area.shape)));
    for (index, stop) in plan.stops.iter().enumerate() {
        report.optional(format!("stops.{index}.per_minute"), stop.per_minute, 0.01..=1e6, " people a minute");
    }
    report.names("lines", plan.lines.iter().map(|line| &line.name), MAX_NAMED);
    for (index, line) in plan.lines.iter().enumerate() {
        if report.points(&format!("lines.{index}"), &[line.from, line.to]) {
            report.range(format!("lines.{index}"), line.from.distance(line.to), 0.001..=MAX_EXTENT, " m long");
        }
    }
    report.names("groups", plan.groups.iter().map(|group| &group.name), MAX_GROUPS);
    for (index, group) in plan.groups.iter().enumerate().take(MAX_GROUPS) {
        report.group(&format!("groups.{index}"), group, plan);
    }
    for (index, label) in plan.labels.iter().enumerate() {
        report.points(&format!("labels.{index}.at"), &[label.at]);
        report.range(format!("labels.{index}.size"), label.size, 0.01..=1000.0, " m");
    }
    if let Some(backdrop) = &plan.backdrop {
        report.points("backdrop.at", &[backdrop.at]);
        report.range("backdrop.metres_per_pixel", backdrop.metres_per_pixel, 1e-5..=100.0, "");
    }
    report.0
}

pub fn corridor(corridor: &Corridor) -> Vec<Problem> {
    let mut report = Report(Vec::new());
    report.range("length", corridor.length, 0.01..=MAX_EXTENT, " m");
    report.range("density", corridor.density, 0.001..=1e6, " people per metre");
    report.range("speed", corridor.speed, 0.0..=20.0, " m/s");
    report.range("duration", corridor.duration, TIME, " s");
    report.range("cell_size", corridor.cell_size, 1e-4..=100.0, " m");
    report.range("exposure_step", corridor.exposure_step, 1e-4..=0.5, "");
    report.optional("agents", corridor.agents, 1.0..=MAX_AGENTS, "");
    report.range("contagion.strength", corridor.contagion.strength, 0.0..=f64::MAX, " per second");
    report.range("contagion.radius", corridor.contagion.radius, RADIUS, " m");
    if report.0.is_empty() {
        report.segments(corridor);
    }
    if report.0.is_empty() {
        report.corridor_work(corridor);
    }
    report.0
}

struct Report(Vec<Problem>);

impl Report {
    fn fail(&mut self, key: impl Into<String>, message: impl Into<String>) {
        self.0.push(Problem::error(key, message));
    }

    fn range(&mut self, key: impl Into<String>, value: f64, allowed: RangeInclusive<f64>, unit: &str) -> bool {
        let (min, max) = (*allowed.start(), *allowed.end());
        let shown = if value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") };
        match allowed.contains(&value) {
            true => return true,
            false if max == f64::MAX => {
                self.fail(key, format!("{shown} is out of range; allowed: {min} or more{unit}"))
            }
            false => self.fail(key, format!("{shown} is out of range; allowed: {min} to {max}{unit}")),
        }
        false
    }

    fn optional(&mut self, key: impl Into<String>, value: Option<f64>, allowed: RangeInclusive<f64>, unit: &str) {
        if let Some(value) = value {
            self.range(key, value, allowed, unit);
        }
    }

    fn count(&mut self, key: &str, count: usize, most: usize) {
        if count > most {
            self.fail(key, format!("{count} entries are too many; allowed: up to {most}"));
        }
    }

    fn parameters(&mut self, plan: &Plan) {
        let model = &plan.model;
        self.optional("cell_size", plan.cell_size, 0.01..=10.0, " m");
        self.range("duration", plan.duration, TIME, " s");
        self.range("crowded_above", plan.crowded_above, 0.1..=20.0, " people per m²");
        self.range("model.stress", model.stress, UNIT, "");
        self.range("model.quality", model.quality, UNIT, "");
        self.range("model.free_speed", model.free_speed, SPEED, " m/s");
        self.range("model.max_density", model.max_density, 0.5..=20.0, " people per m²");
        self.range("model.turning_time", model.turning_time, 0.005..=10_000.0, " s");
        self.optional("model.reference_length", model.reference_length, 0.1..=MAX_EXTENT, " m");
        self.range("contagion.strength", plan.contagion.strength, 0.0..=f64::MAX, " per second");
        if plan.contagion.strength > MAX_FLOOR_STRENGTH {
            let strength = plan.contagion.strength;
            let cause = format!("{strength:?} would need {:.1e} steps of exposure a second", 40.0 * strength);
            self.fail("contagion.strength", format!("{cause}; allowed: 0 to {MAX_FLOOR_STRENGTH} per second"));
        }
        self.range("contagion.radius", plan.contagion.radius, RADIUS, " m");
        if let SpeedLaw::Table { points } = &model.speed_law {
            self.speed_table(points);
        }
    }

    fn speed_table(&mut self, points: &[(f64, f64)]) {
        let key = "model.speed_law.points";
        self.range(key, points.len() as f64, 2.0..=MAX_TABLE_POINTS as f64, " points");
        let mut last = (-1.0, 20.0);
        for (index, &(density, speed)) in points.iter().enumerate().take(MAX_TABLE_POINTS) {
            let key = format!("{key}.{index}");
            let slowest = if index == 0 { 0.01 } else { 0.0 };
            let sound = self.range(&key, density, 0.0..=20.0, " people per m²")
                && self.range(&key, speed, slowest..=last.1, " m/s, since speed may not rise with density");
            if sound && density < last.0 + 0.01 {
                self.fail(key, format!("density {density} follows {}; each must be at least 0.01 higher", last.0));
            }
            last = if sound { (density, speed) } else { last };
        }
    }

    fn points(&mut self, key: &str, points: &[Point]) -> bool {
        let mut coordinates = points.iter().flat_map(|p| [p.x, p.y]);
        coordinates.all(|value| self.range(key, value, -MAX_COORDINATE..=MAX_COORDINATE, " m"))
    }

    fn shape(&mut self, owner: &str, shape: &Shape) {
        let key = format!("{owner}.shape");
        let size = MIN_EXTENT..=MAX_EXTENT;
        let sound = match shape {
            Shape::Rect { .. } => true,
            Shape::Circle { radius, .. } => self.range(format!("{key}.radius"), *radius, size.clone(), " m"),
            Shape::Polygon { points, holes } => std::iter::once(points).chain(holes).all(|ring| {
                self.range(format!("{key}.points"), ring.len() as f64, 3.0..=MAX_CORNERS as f64, " points")
            }),
            Shape::Stroke { points, width } => {
                self.range(format!("{key}.points"), points.len() as f64, 1.0..=MAX_CORNERS as f64, " points")
                    && self.range(format!("{key}.width"), *width, size.clone(), " m")
            }
        };
        if sound && self.points(&key, &shape.points()) {
            let Point { x, y } = shape.bounds().size();
            if x.min(y) < MIN_EXTENT / 2.0 {
                self.fail(key, format!("the shape is {x} × {y} m and has no area; draw a line as a Stroke"));
            } else if x.max(y) > MAX_EXTENT {
                let cause = format!("the shape is {x} × {y} m; allowed: up to {MAX_EXTENT} m");
                self.fail(key, format!("{cause}. Are the coordinates in millimetres? They must be in metres"));
            }
        }
    }

    fn item(&mut self, key: &str, item: &Item) {
        self.shape(key, item.shape());
        self.range(format!("{key}.quality"), item.quality(), UNIT, "");
    }

    fn names<'a>(&mut self, list: &str, names: impl ExactSizeIterator<Item = &'a String>, most: usize) {
        self.count(list, names.len(), most);
        let mut seen = HashSet::new();
        for (index, name) in names.enumerate().take(most) {
            if name.trim().is_empty() {
                self.fail(format!("{list}.{index}.name"), "the name is empty");
            } else if !seen.insert(name) {
                self.fail(format!("{list}.{index}.name"), format!("`{name}` is used twice; names must differ"));
            }
        }
    }

    fn named_shapes<'a>(&mut self, list: &str, all: impl ExactSizeIterator<Item = (&'a String, &'a Shape)> + Clone) {
        self.names(list, all.clone().map(|(name, _)| name), MAX_NAMED);
        all.enumerate().for_each(|(index, (_, shape))| self.shape(&format!("{list}.{index}"), shape));
    }

    fn people(&mut self, key: &str, shape: &Shape, [people, spreaders]: [f64; 2], heading: Option<f64>) {
        self.shape(key, shape);
        self.optional(format!("{key}.heading"), heading, -3600.0..=3600.0, " degrees");
        if self.range(format!("{key}.people"), people, 0.0..=MAX_PEOPLE, "") {
            self.range(format!("{key}.spreaders"), spreaders, 0.0..=people, ", as they count among the people");
        }
    }

    fn group(&mut self, key: &str, group: &Group, plan: &Plan) {
        self.optional(format!("{key}.free_speed"), group.free_speed, SPEED, " m/s");
        for (index, name) in group.exits.iter().enumerate() {
            if plan.exits.iter().all(|exit| exit.name != *name) {
                let known = plan.exits.iter().map(|exit| exit.name.as_str());
                self.fail(format!("{key}.exits.{index}"), unknown_name("exit", name, known));
            }
        }
        self.count(&format!("{key}.via"), group.via.len(), MAX_NAMED);
        for (index, visit) in group.via.iter().enumerate() {
            if plan.stops.iter().all(|stop| stop.name != visit.stop) {
                let known = plan.stops.iter().map(|stop| stop.name.as_str());
                self.fail(format!("{key}.via.{index}.stop"), unknown_name("stop", &visit.stop, known));
            }
            self.range(format!("{key}.via.{index}.wait"), visit.wait, TIME, " s");
            self.range(format!("{key}.via.{index}.until"), visit.until, TIME, " s");
        }
        for (index, crowd) in group.crowds.iter().enumerate() {
            self.people(&format!("{key}.crowds.{index}"), &crowd.shape, [crowd.people, crowd.spreaders], crowd.heading);
        }
        for (index, source) in group.sources.iter().enumerate() {
            let key = format!("{key}.sources.{index}");
            self.people(&key, &source.shape, [source.people, source.spreaders], source.heading);
            self.range(format!("{key}.start"), source.start, TIME, " s");
            self.range(format!("{key}.duration"), source.duration, TIME, " s");
            self.count(&format!("{key}.again"), source.again.len(), MAX_EVENTS);
            for (index, start) in source.again.iter().enumerate() {
                self.range(format!("{key}.again.{index}"), *start, TIME, " s");
            }
        }
    }

    /// Plays the events in order on a copy, so that each is judged by the plan that it will meet.
    fn events(&mut self, plan: &Plan) {
        let mut order: Vec<usize> = (0..plan.events.len()).collect();
        order.sort_by(|&a, &b| plan.events[a].at.total_cmp(&plan.events[b].at));
        let mut state = Plan { events: Vec::new(), ..plan.clone() };
        for index in order {
            let event = &plan.events[index];
            self.range(format!("events.{index}.at"), event.at, TIME, " s");
            let key = format!("events.{index}.change");
            let mut caused = Report(Vec::new());
            match (event.change.apply_to_plan(&mut state), &event.change) {
                (Err(cause), _) => caused.fail("", cause),
                (Ok(()), Change::Add(item)) => caused.item("Add", item),
                (Ok(()), _) => caused.0 = plan_state(&state),
            }
            if !caused.0.is_empty() {
                return caused.0.iter().for_each(|problem| self.fail(&key, problem.to_string()));
            }
        }
    }

    fn tour(&mut self, plan: &Plan) {
        self.count("tour", plan.tour.len(), MAX_NAMED);
        let mut state = Plan { events: Vec::new(), tour: Vec::new(), ..plan.clone() };
        for (index, slide) in plan.tour.iter().enumerate().take(MAX_NAMED) {
            let key = format!("tour.{index}");
            self.optional(format!("{key}.from"), slide.from, TIME, " s");
            self.optional(format!("{key}.speed"), slide.speed, 0.001..=1000.0, "");
            slide.view.iter().for_each(|(from, to)| _ = self.points(&format!("{key}.view"), &[*from, *to]));
            let made = slide.changes.iter().try_for_each(|change| change.apply_to_plan(&mut state));
            if let Some(cause) = made.err().or_else(|| plan_state(&state).first().map(Problem::to_string)) {
                return self.fail(format!("{key}.changes"), cause);
            }
        }
    }

    fn segments(&mut self, corridor: &Corridor) {
        self.range("segments", corridor.segments.len() as f64, 1.0..=MAX_NAMED as f64, " segments");
        for (index, segment) in corridor.segments.iter().enumerate().take(MAX_NAMED) {
            let (key, from, to) = (format!("segments.{index}"), segment.from, segment.to);
            self.range(format!("{key}.from"), from, 0.0..=corridor.length, " m, the corridor's length");
            self.range(format!("{key}.to"), to, 0.0..=corridor.length, " m, the corridor's length");
            if to <= from {
                self.fail(&key, format!("it runs from {from} to {to}; `to` must be larger than `from`"));
            }
            if let Some(other) = corridor.segments[..index].iter().find(|other| other.from < to && from < other.to) {
                let cause = format!("{from} to {to} overlaps the segment from {} to {}", other.from, other.to);
                self.fail(&key, format!("{cause}; segments may only touch"));
            }
            for (index, level) in segment.levels.iter().enumerate() {
                self.range(format!("{key}.levels.{index}.exposure"), level.exposure, UNIT, "");
                self.range(format!("{key}.levels.{index}.share"), level.share, UNIT, "");
            }
            let sum = segment.levels.iter().fold(0.0, |sum, level| sum + level.share);
            if (sum - 1.0).abs() > 1.5e-3 {
                self.fail(format!("{key}.levels"), format!("the shares sum to {sum:.3}; they must sum to 1"));
            }
        }
    }

    fn corridor_work(&mut self, corridor: &Corridor) {
        let [cells, levels] = corridor.mesh().map(|count| count as f64);
        let agents = corridor.agents.unwrap_or(corridor.people());
        if cells * levels > MAX_CORRIDOR_CELLS {
            let cause = format!("{cells} cells by {levels} levels are too many");
            return self.fail("cell_size", format!("{cause}; allowed: {MAX_CORRIDOR_CELLS} in all"));
        }
        if corridor.method == Method::Agents && agents > MAX_AGENTS {
            return self.fail("density", format!("{agents:.0} agents are too many; allowed: up to {MAX_AGENTS}"));
        }
        let values = if corridor.method == Method::Agents { agents * agents } else { cells * (levels + cells) };
        let (steps, most) =
            (corridor.duration / corridor.time_step(), MAX_CORRIDOR_STEPS.min(MAX_CORRIDOR_WORK / values));
        if steps > most {
            let cause = format!("{:?} per second would need {steps:.1e} steps", corridor.contagion.strength);
            let cure = "Lower it, shorten `duration` or coarsen the mesh";
            self.fail("contagion.strength", format!("{cause}; allowed here: {most:.1e}. {cure}"));
        }
    }
}
