//! Other people's floor plans, turned into a scenario.
//!
//! A reader for each format makes a [`Sketch`]: figures on layers, in the file's own unit. The rest is shared: give
//! each layer a role, find the unit, mend the lines, work out each level's floor, and join the levels.

mod building;
mod captions;
mod colours;
mod corrections;
mod doors;
mod dxf;
mod enclosure;
mod flights;
mod formats;
mod geojson;
mod geometry;
mod globe;
mod guess;
#[cfg(not(target_family = "wasm"))]
mod ifc;
mod imdf;
mod lettering;
mod lines;
mod links;
mod look;
mod missing_doors;
mod names;
mod notes;
mod osm;
mod outcome;
mod outlines;
#[cfg(not(target_family = "wasm"))]
mod pdf;
mod picture;
mod places;
mod pointing;
mod points;
mod role;
mod roles;
mod rooms;
mod scans;
mod shell;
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
use crate::progress;
use crate::scenario::limits::MAX_STOREYS;
use crate::scenario::{Backdrop, Bounds, Error, Plan, Point, unknown_name};
pub use corrections::{Corrected, Correction, Fix};
pub use formats::{FORMATS, Format};
pub use guess::{Guess, Taken};
pub use imdf::PARTS as IMDF_PARTS;
use notes::Notes;
pub use outcome::Import;
pub use pointing::Pick;
pub use role::Role;
pub use sketch::ALL_LEVELS;
use sketch::{Caption, Figure, Kind, Sketch, Trust, USUAL_RISE, Unit};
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
    /// By the name of a look. These override the layers' roles.
    pub looks: Vec<(String, Role)>,
    /// The part of the sheet that is taken, in the file's own unit.
    pub crop: Option<Bounds>,
    /// A place in each room that is to be floor, in the file's own unit, with its level if that is not the ground.
    pub rooms: Vec<(Point, Option<String>)>,
}

/// A shape of the drawing, as it is painted.
pub struct Stroke<'a> {
    pub paths: &'a [Vec<Point>],
    pub is_closed: bool,
    pub colour: [u8; 3],
    /// In the file's unit. A fill has none.
    pub pen: Option<f64>,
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
    rooms: Vec<(Point, Option<String>)>,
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

    /// Each with its number of shapes, the commonest first.
    pub fn looks(&self) -> Vec<(String, usize)> {
        pointing::looks(&self.sketch)
    }

    fn is_shown(&self, figure: &Figure, level: Option<&str>) -> bool {
        !self.sketch.layers[figure.layer].is_hidden && (level.is_none() || figure.is_on(level))
    }

    /// The page itself, from the bottom up. Shapes that have no paint are hairlines.
    pub fn strokes(&self, level: Option<&str>) -> impl Iterator<Item = Stroke<'_>> {
        self.sketch.figures.iter().filter(move |own| self.is_shown(own, level)).map(|own| {
            let is_red = self.sketch.layers[own.layer].role == Some(Role::Exit);
            let bare = (if is_red { [220, 30, 30] } else { [0; 3] }, (!own.is_traced).then_some(0.0));
            let (colour, pen) = own.look.map_or(bare, |look| (look.colour, look.pen));
            Stroke { paths: &own.paths, is_closed: own.kind != Kind::Line, colour, pen }
        })
    }

    /// Each with its place.
    pub fn texts(&self) -> impl Iterator<Item = (Point, &str)> {
        self.sketch.captions.iter().map(|own| (own.at, own.text.as_str()))
    }

    /// `at` and `reach` are in the file's unit.
    pub fn pick(&self, at: Point, reach: f64, level: Option<&str>) -> Option<Pick> {
        pointing::pick(&self.sketch, at, reach, |figure| self.is_shown(figure, level))
    }

    pub fn convert(&self, choices: &Choices) -> Result<Import, Error> {
        self.converted(choices).map_err(|cause| Error::new(format!("{}: {cause}", self.names.shown)))
    }

    fn converted(&self, choices: &Choices) -> Result<Import, String> {
        progress::tell("sorting the layers");
        let mut sketch = Cow::Borrowed(&self.sketch);
        if !choices.looks.is_empty() {
            pointing::give_roles(sketch.to_mut(), &choices.looks)?;
        }
        if let Some(area) = choices.crop {
            pointing::crop(sketch.to_mut(), area);
        }
        if !choices.boxes.is_empty() {
            sketch = Cow::Owned(storeys::boxed(&sketch, &choices.boxes));
        }
        if sketch.figures.is_empty() {
            return Err(if choices.boxes.is_empty() {
                "nothing lies inside the crop"
            } else {
                "nothing lies wholly inside a box"
            }
            .into());
        }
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
        let is_chosen = |layer: usize| {
            choices.roles.iter().any(|(name, _)| name.to_lowercase() == sketch.layers[layer].name.to_lowercase())
        };
        used.iter_mut().filter(|(_, own)| is_chosen(own.layer)).for_each(|(_, own)| own.trust = Trust::Stated);
        units::drop_strays(&mut used, &mut notes);
        let scale = units::scale(&sketch, &used, choices.scale, &mut notes)?;
        let origin = units::origin(&used, scale, &mut notes)?;
        for figure in used.iter_mut().map(|(_, figure)| figure).chain(&mut ignored) {
            figure.move_points(|p| (p - origin) * scale);
            figure.width *=
                if figure.link.is_some() || figure.is_footway || figure.points().count() == 1 { 1.0 } else { scale };
        }
        if sketch.unit != Unit::Metres || choices.scale.is_some() {
            units::doubt(&used, scale, &mut notes);
        }
        let captions = sketch
            .captions
            .iter()
            .map(|own| Caption { at: (own.at - origin) * scale, text: own.text.clone() })
            .collect();
        let rooms = choices.rooms.iter().map(|(at, level)| ((*at - origin) * scale, level.clone())).collect();
        if let Some(level) = choices.rooms.iter().flat_map(|(_, level)| level).find(|own| !levels.contains(own)) {
            return Err(unknown_name("level", level, levels.iter().map(String::as_str)));
        }
        let (mut plan, mut guesses) =
            Measured { sketch: &sketch, scale, used, ignored, captions, rooms }.building(&levels, &mut notes);
        progress::tell("looking for rooms with no way out");
        guess::mark_shut_rooms(&mut plan, &mut guesses, &mut notes);
        plan.name.clone_from(&self.names.stem);
        if self.is_picture() && choices.boxes.is_empty() {
            let path = self.names.absolute.clone();
            plan.backdrop = Some(Backdrop { path, at: Point::default(), metres_per_pixel: scale, storey: None });
            plan.underlays.clear();
        }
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
        let figures: Vec<&Figure> = all.filter(|figure| figure.link.is_some()).collect();
        links::join(&mut building, &figures, |level| Some(self.sketch.height(level)? - datum), notes);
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
        progress::tell(level.map_or("finding the floor".into(), |level| format!("finding the floor of level {level}")));
        let is_here = |own: &Option<String>| own.as_deref().map_or(is_at_street, |own| Some(own) == level);
        let rooms: Vec<Point> = self.rooms.iter().filter(|(_, own)| is_here(own)).map(|(at, _)| *at).collect();
        let setting = shell::Level {
            sketch: self.sketch,
            scale: self.scale,
            captions: &self.captions,
            is_at_street,
            rooms: &rooms,
        };
        let mut plan = building::plan(setting, used.clone(), &mut guesses, notes);
        if plan.layout.is_empty() {
            guesses.clear();
        }
        if let Some(extent) = sketch::bounds_of(used.iter().map(|(_, own)| own)) {
            plan.underlays = vec![storeys::underlay(used.iter().map(|(_, own)| own).chain(ignored()), extent, corners)];
            plan.underlays.retain(|underlay| !underlay.lines.is_empty());
        }
        if ignored().next().is_some() {
            guesses.extend(storeys::furniture(ignored(), &Outline::of(&plan).walkable));
        }
        (plan, guesses)
    }
}
