//! What every reader makes of its file: figures on layers, in the file's own unit, with y pointing up.

use std::collections::{BTreeMap, HashMap};

use super::{Role, names};
use crate::scenario::{Bounds, Point, unknown_name};

/// Corners in all, once curves are flattened and blocks inserted.
pub const MAX_POINTS: usize = 4_000_000;
/// Of brackets, groups and blocks inside one another.
pub const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    /// One open path, or a single point.
    #[default]
    Line,
    /// One closed path that is not filled: a room, a pillar or the body of a wall.
    Outline,
    Area(Fill),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fill {
    /// The first path less all others, whichever way they wind.
    Holes,
    EvenOdd,
    NonZero,
}

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub layer: usize,
    pub kind: Kind,
    pub paths: Vec<Vec<Point>>,
    /// Of the pen; 0 is a hairline.
    pub width: f64,
    /// None means all.
    pub levels: Vec<String>,
    pub name: Option<String>,
    pub people: Option<f64>,
    /// Opaque light paint, which hides the walls drawn before it.
    pub covers: bool,
    /// Its place in the file.
    pub order: usize,
}

impl Figure {
    pub fn path(points: Vec<Point>, is_closed: bool) -> Self {
        Self { kind: if is_closed { Kind::Outline } else { Kind::Line }, paths: vec![points], ..Self::default() }
    }

    pub fn area(paths: Vec<Vec<Point>>, fill: Fill) -> Self {
        Self { kind: Kind::Area(fill), paths, ..Self::default() }
    }

    pub fn is_area(&self) -> bool {
        matches!(self.kind, Kind::Area(_))
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.paths.iter().flatten().copied()
    }

    pub fn move_points(&mut self, to: impl Fn(Point) -> Point) {
        self.paths.iter_mut().flatten().for_each(|p| *p = to(*p));
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points()).unwrap_or_default()
    }

    pub fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.paths.iter().flat_map(|path| {
            let closing = (self.kind != Kind::Line).then(|| [path[path.len() - 1], path[0]]);
            path.windows(2).map(|pair| [pair[0], pair[1]]).chain(closing)
        })
    }

    pub fn length(&self) -> f64 {
        self.segments().map(|[a, b]| a.distance(b)).sum()
    }

    pub fn is_on(&self, level: Option<&str>) -> bool {
        self.levels.is_empty() || self.levels.iter().any(|own| Some(own.as_str()) == level)
    }
}

pub fn bounds_of<'a>(figures: impl IntoIterator<Item = &'a Figure>) -> Option<Bounds> {
    figures.into_iter().map(Figure::bounds).reduce(Bounds::union)
}

#[derive(Clone, Debug)]
pub struct Layer {
    pub name: String,
    /// What its name or its format says that it is.
    pub role: Option<Role>,
    /// Switched off in the file.
    pub is_hidden: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Unit {
    #[default]
    Unknown,
    /// Metres per unit, as the file says.
    Declared(f64),
    /// Metres beyond doubt.
    Metres,
    /// Metres, as is usual in the format.
    Customary,
    /// A page, with the metres of paper per unit where it gives them.
    Paper(Option<f64>),
    Pixel,
}

#[derive(Debug, Default)]
pub struct Sketch {
    pub layers: Vec<Layer>,
    pub figures: Vec<Figure>,
    pub unit: Unit,
    /// The picture or painted page, which is all floor if the walls enclose nothing.
    pub sheet: Option<Bounds>,
    pub notes: Notes,
    by_name: HashMap<String, usize>,
    points: usize,
}

impl Sketch {
    pub fn new(unit: Unit) -> Self {
        Self { unit, ..Self::default() }
    }

    /// The layer of that name, in any case. A new one takes the role given, or else the one that its name suggests.
    pub fn layer(&mut self, name: &str, role: Option<Role>) -> usize {
        *self.by_name.entry(name.to_lowercase()).or_insert_with(|| {
            self.layers.push(Layer { name: name.into(), role: role.or_else(|| names::role(name)), is_hidden: false });
            self.layers.len() - 1
        })
    }

    pub fn add(&mut self, layer: usize, mut figure: Figure) -> Result<(), String> {
        self.points += figure.points().count() + 1;
        if self.points > MAX_POINTS {
            return Err(format!("the drawing has too many corners; allowed: {MAX_POINTS}. Export fewer layers"));
        }
        figure.paths.retain(|path| !path.is_empty());
        if figure.paths.is_empty() {
            self.notes.count("Skipped for having no points", "shape");
        } else if figure.points().all(|p| p.x.abs() < 1e15 && p.y.abs() < 1e15) && figure.width.is_finite() {
            self.figures.push(Figure { layer, order: self.figures.len(), ..figure });
        } else {
            self.notes.count("Skipped for coordinates that are not finite or exceed 1e15", "shape");
        }
        Ok(())
    }

    pub fn finished(self) -> Result<Self, String> {
        match self.figures.is_empty() {
            true => {
                Err(format!("there are no lines or areas in it. {}", self.notes.sentences().join(" ")).trim().into())
            }
            false => Ok(self),
        }
    }

    /// From the lowest up, where they are numbers.
    pub fn levels(&self) -> Vec<String> {
        let mut levels: Vec<&String> = self.figures.iter().flat_map(|figure| &figure.levels).collect();
        let height = |level: &str| level.parse().unwrap_or(f64::INFINITY);
        levels.sort_by(|a, b| height(a).total_cmp(&height(b)).then(a.cmp(b)));
        levels.dedup();
        levels.into_iter().cloned().collect()
    }

    pub fn choose_level(&self, wanted: Option<&str>, notes: &mut Notes) -> Result<Option<String>, String> {
        let levels = self.levels();
        if let Some(wanted) = wanted.map(str::trim) {
            let is_wanted = |level: &&String| {
                level.to_lowercase() == wanted.to_lowercase()
                    || level.parse().is_ok_and(|n: f64| wanted.parse() == Ok(n))
            };
            let found = levels.iter().find(is_wanted);
            let unknown = || unknown_name("level", wanted, levels.iter().map(String::as_str));
            return found.cloned().map(Some).ok_or_else(unknown);
        }
        let ground = levels.iter().find(|level| level.parse().is_ok_and(|height: f64| height >= 0.0));
        let level = ground.or(levels.first());
        if let Some(level) = level.filter(|_| levels.len() > 1) {
            notes.say(format!("The file has the levels {}; level {level} was taken.", levels.join(", ")));
        }
        Ok(level.cloned())
    }
}

/// What the user is told. Things of one kind are counted, so that a thousand of them take one sentence.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    said: Vec<String>,
    counted: BTreeMap<&'static str, BTreeMap<String, usize>>,
}

impl Notes {
    pub fn say(&mut self, sentence: impl Into<String>) {
        self.said.push(sentence.into());
    }

    /// Adds to a sentence such as "Skipped: 3 TEXT, 1 DIMENSION". A thing in lower case takes a plural.
    pub fn count(&mut self, fate: &'static str, thing: &str) {
        *self.counted.entry(fate).or_default().entry(thing.into()).or_default() += 1;
    }

    pub fn sentences(&self) -> Vec<String> {
        let counted = self.counted.iter().map(|(fate, things)| {
            let number = |(thing, count): (&String, &usize)| {
                let takes_plural = *count > 1 && thing.ends_with(char::is_lowercase);
                format!("{count} {thing}{}", if takes_plural { "s" } else { "" })
            };
            format!("{fate}: {}.", things.iter().map(number).collect::<Vec<_>>().join(", "))
        });
        counted.chain(self.said.iter().cloned()).collect()
    }
}
