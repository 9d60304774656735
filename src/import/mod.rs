//! Other people's floor plans, turned into a scenario.
//!
//! A reader for each format makes a [`Sketch`]: figures on layers, in the file's own unit. The rest is shared: give
//! each layer a role, find the unit, mend the lines, work out each level's floor, and join the levels.

mod building;
mod captions;
mod colours;
mod doors;
mod dxf;
mod enclosure;
mod formats;
mod geojson;
mod geometry;
mod globe;
mod guess;
mod ifc;
mod imdf;
mod lines;
mod links;
mod missing_doors;
mod names;
mod osm;
mod outlines;
mod pdf;
mod picture;
mod places;
mod points;
mod role;
mod roles;
mod rooms;
mod scans;
mod sketch;
mod storeys;
mod svg;
mod tracing;
mod units;
mod vadere;
mod walls;
mod well_known_text;
mod windows;

use std::borrow::Cow;

use crate::floor::Outline;
use crate::scenario::limits::MAX_STOREYS;
use crate::scenario::{Backdrop, Bounds, Error, Plan, Point};
pub use formats::{FORMATS, Format};
pub use guess::{Guess, Taken, stranded};
pub use imdf::PARTS as IMDF_PARTS;
pub use role::Role;
pub use sketch::ALL_LEVELS;
use sketch::{Caption, Figure, Notes, Sketch, USUAL_RISE, Unit};
pub use well_known_text::wkt;

/// What the user decides. Whatever is left open is guessed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    /// Metres per unit or pixel.
    pub scale: Option<f64>,
    /// One by name, or `ALL_LEVELS`.
    pub level: Option<String>,
    /// By layer name. A later entry overrides an earlier one.
    pub roles: Vec<(String, Role)>,
    /// Round storeys that are drawn side by side, from the lowest up, in the file's own unit.
    pub boxes: Vec<Bounds>,
}

#[derive(Clone, Debug)]
pub struct Import {
    /// Its layout is empty if no floor was found. A backdrop's path is absolute.
    pub plan: Plan,
    pub scale: f64,
    /// The place in the file that is at (0, 0).
    pub origin: Point,
    /// Each layer's name, role and number of shapes.
    pub layers: Vec<(String, Role, usize)>,
    pub levels: Vec<String>,
    pub level: Option<String>,
    /// Every guess, and everything skipped.
    pub notes: Vec<String>,
    /// The first of those, which put the whole result in doubt.
    pub doubts: Vec<String>,
    pub guesses: Vec<Guess>,
}

/// What the file of a drawing is called.
#[derive(Debug)]
pub struct FileNames {
    /// In messages.
    pub shown: String,
    /// The plan takes this name.
    pub stem: String,
    /// A picture's backdrop takes this path.
    pub absolute: String,
}

/// A file that has been read, and can be converted again after each change of a choice.
#[derive(Debug)]
pub struct Drawing {
    names: FileNames,
    sketch: Sketch,
}

/// A drawing's figures in metres.
struct Measured<'a> {
    sketch: &'a Sketch,
    scale: f64,
    used: Vec<(Role, Figure)>,
    ignored: Vec<Figure>,
    captions: Vec<Caption>,
}

impl Drawing {
    /// `page` is that of a PDF, from 1.
    pub fn of_bytes(names: FileNames, format: Format, bytes: Vec<u8>, page: usize) -> Result<Self, Error> {
        Self::of_sketch(names, formats::read(format, bytes, page))
    }

    /// `fetch` gives up to so many bytes of the part with that name, if there is one.
    pub fn of_imdf_parts(
        names: FileNames,
        fetch: impl FnMut(&str, u64) -> std::io::Result<Option<Vec<u8>>>,
    ) -> Result<Self, Error> {
        Self::of_sketch(names, imdf::read(fetch))
    }

    fn of_sketch(names: FileNames, sketch: Result<Sketch, String>) -> Result<Self, Error> {
        let sketch =
            sketch.and_then(Sketch::finished).map_err(|cause| Error::new(format!("{}: {cause}", names.shown)))?;
        Ok(Self { names, sketch })
    }

    /// A picture has no unit of its own.
    pub fn is_picture(&self) -> bool {
        self.sketch.unit == Unit::Pixel
    }

    /// 0 in a format that has none.
    pub fn pages(&self) -> usize {
        self.sketch.pages
    }

    pub fn convert(&self, choices: &Choices) -> Result<Import, Error> {
        self.converted(choices).map_err(|cause| Error::new(format!("{}: {cause}", self.names.shown)))
    }

    fn converted(&self, choices: &Choices) -> Result<Import, String> {
        let sketch = match &choices.boxes[..] {
            [] => Cow::Borrowed(&self.sketch),
            boxes => Cow::Owned(
                storeys::boxed(&self.sketch, boxes).finished().map_err(|_| "nothing lies wholly inside a box")?,
            ),
        };
        let mut notes = sketch.notes.clone();
        let levels = sketch.choose_levels(choices.level.as_deref(), &mut notes)?;
        if levels.len() > MAX_STOREYS {
            return Err(format!("{} levels are too many; allowed: up to {MAX_STOREYS}", levels.len()));
        }
        let is_wanted =
            |figure: &&Figure| figure.levels.is_empty() || figure.levels.iter().any(|own| levels.contains(own));
        let figures: Vec<&Figure> = sketch.figures.iter().filter(is_wanted).collect();
        let roles = roles::assign(&sketch, &figures, &choices.roles, &mut notes)?;
        let count = figures.iter().fold(vec![0; roles.len()], |mut count, figure| {
            count[figure.layer] += 1;
            count
        });
        let layers = sketch.layers.iter().zip(&roles).zip(count).filter(|(_, count)| *count > 0);
        let layers = layers.map(|((layer, role), count)| (layer.name.clone(), *role, count)).collect();

        let (ignored, used): (Vec<&Figure>, Vec<&Figure>) =
            figures.iter().partition(|own| roles[own.layer] == Role::Ignore);
        let mut used: Vec<(Role, Figure)> = used.into_iter().map(|own| (roles[own.layer], own.clone())).collect();
        let mut ignored: Vec<Figure> =
            ignored.into_iter().filter(|own| !sketch.layers[own.layer].is_hidden).cloned().collect();
        units::drop_strays(&mut used, &mut notes);
        let scale = units::scale(&sketch, &used, choices.scale, &mut notes)?;
        let origin = units::origin(&used, scale, &mut notes)?;
        for figure in used.iter_mut().map(|(_, figure)| figure).chain(&mut ignored) {
            figure.move_points(|p| (p - origin) * scale);
            figure.width *= if figure.link.is_some() || figure.points().count() == 1 { 1.0 } else { scale };
        }
        if sketch.unit != Unit::Metres || choices.scale.is_some() {
            units::doubt(&used, scale, &mut notes);
        }
        let captions = sketch
            .captions
            .iter()
            .map(|own| Caption { at: (own.at - origin) * scale, text: own.text.clone() })
            .collect();
        let (mut plan, mut guesses) =
            Measured { sketch: &sketch, scale, used, ignored, captions }.building(&levels, &mut notes);
        guess::mark_shut_rooms(&mut plan, &mut guesses, &mut notes);
        plan.name.clone_from(&self.names.stem);
        if self.is_picture() && choices.boxes.is_empty() {
            let path = self.names.absolute.clone();
            plan.backdrop = Some(Backdrop { path, at: Point::default(), metres_per_pixel: scale, storey: None });
            plan.underlays.clear();
        }
        say_what_is_missing(&plan, &mut notes);
        let level = if levels.len() > 1 { Some(ALL_LEVELS.into()) } else { levels.first().cloned() };
        Ok(Import {
            plan,
            scale,
            origin,
            layers,
            levels: sketch.levels(),
            level,
            notes: notes.sentences(),
            doubts: notes.first,
            guesses,
        })
    }
}

impl Measured<'_> {
    fn building(&self, levels: &[String], notes: &mut Notes) -> (Plan, Vec<Guess>) {
        let Some(ground) = self.sketch.ground_level().filter(|_| levels.len() > 1) else {
            return self.level(levels.first().map(String::as_str), (true, storeys::MOST_CORNERS), notes);
        };
        let top = levels.iter().filter_map(|level| self.sketch.height(level)).fold(0.0, f64::max);
        let height = |level: &String| {
            let place = levels.iter().position(|own| own == level).unwrap_or(0);
            self.sketch.height(level).unwrap_or(top + USUAL_RISE * (place + 1) as f64)
        };
        let (mut building, mut guesses, mut datum) = (Plan::default(), Vec::new(), 0.0);
        for level in std::iter::once(&ground).chain(levels.iter().filter(|level| **level != ground)) {
            let mut own_notes = Notes::default();
            let (plan, mut own) =
                self.level(Some(level), (*level == ground, storeys::MOST_CORNERS / levels.len()), &mut own_notes);
            let is_taken = |storey: usize| (building.height(storey) + datum - height(level)).abs() < 0.02;
            if plan.layout.is_empty() {
                notes.say(format!("Level {level} was left out, as no floor was found on it."));
                continue;
            } else if building.layout.is_empty() {
                (building, datum) = (Plan { storey: level.clone(), ..plan }, height(level));
            } else if (0..building.storey_count()).any(is_taken) {
                notes.say(format!("Level {level} was left out, as another lies at its height."));
                continue;
            } else {
                storeys::stack(&mut building, plan, (level, height(level) - datum), &mut own);
            }
            notes.absorb(own_notes, &format!("On level {level}: "));
            guesses.extend(own);
        }
        let all = self.used.iter().map(|(_, figure)| figure).chain(&self.ignored);
        links::join(&mut building, &all.filter(|figure| figure.link.is_some()).cloned().collect::<Vec<_>>(), notes);
        (building, guesses)
    }

    /// `corners` are those that its underlay may have.
    fn level(
        &self,
        level: Option<&str>,
        (is_at_street, corners): (bool, usize),
        notes: &mut Notes,
    ) -> (Plan, Vec<Guess>) {
        let used: Vec<(Role, Figure)> = self.used.iter().filter(|(_, own)| own.is_on(level)).cloned().collect();
        let ignored = || self.ignored.iter().filter(|own| own.is_on(level));
        let mut guesses = Vec::new();
        let setting =
            building::Level { sketch: self.sketch, scale: self.scale, captions: &self.captions, is_at_street };
        let mut plan = building::plan(setting, used.clone(), &mut guesses, notes);
        if plan.layout.is_empty() {
            guesses.clear();
        }
        if let Some(extent) = sketch::bounds_of(used.iter().map(|(_, own)| own)) {
            plan.underlays = vec![storeys::underlay(used.iter().map(|(_, own)| own).chain(ignored()), extent, corners)];
        }
        if ignored().next().is_some() {
            guesses.extend(storeys::furniture(ignored(), &Outline::of(&plan).walkable));
        }
        (plan, guesses)
    }
}

fn say_what_is_missing(plan: &Plan, notes: &mut Notes) {
    if plan.layout.is_empty() {
        return;
    }
    if plan.exits.is_empty() {
        notes.say("The plan has no exits. Draw one in the window, or add one under `exits`.");
    }
    if !plan.storeys.is_empty() && plan.connectors().next().is_none() {
        notes.say("Nothing joins the storeys. Draw stairs in the window, or add them under `stairs`.");
    }
    if plan.groups.is_empty() {
        notes.say("The plan has no people. Paint a crowd in the window, or add one under `groups`.");
    }
}
