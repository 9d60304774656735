//! What every reader makes of its file: figures on layers, in the file's own unit, with y pointing up.

use std::collections::HashMap;

use super::look::Look;
use super::notes::Notes;
use super::{Role, names};
use crate::scenario::{Bounds, Point, unknown_name};

/// Corners in all, once curves are flattened and blocks inserted.
pub const MAX_POINTS: usize = 4_000_000;
/// Of brackets, groups and blocks inside one another.
pub const MAX_DEPTH: usize = 64;
pub const ALL_LEVELS: &str = "all";
/// In metres, from one level of a map to the next.
pub const USUAL_RISE: f64 = 4.0;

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

/// How a figure joins its levels. A line runs upwards, as far as the file tells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Link {
    Stair,
    Ramp,
    /// With whether it carries people up, if that is known.
    Escalator(Option<bool>),
    Lift,
}

/// How far a figure's role can be believed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Trust {
    /// The file or the user says so.
    #[default]
    Stated,
    /// A map's entrance, which may be that of a shop or a stair as well as of the building.
    Entrance,
    /// One in the outline of a building.
    OuterEntrance,
    /// It rests on paint or on position alone.
    Guessed,
}

/// What a file says of a crowd.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Party {
    pub people: Option<f64>,
    /// The name of the exit that it makes for.
    pub goal: Option<String>,
    /// Its start and its duration in seconds, if it comes in over time.
    pub release: Option<[f64; 2]>,
}

/// A text in the drawing.
#[derive(Clone, Debug)]
pub struct Caption {
    pub at: Point,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub layer: usize,
    pub kind: Kind,
    pub paths: Vec<Vec<Point>>,
    /// Of the pen, or of what a point or a line stands for; 0 is a hairline.
    pub width: f64,
    /// None means all.
    pub levels: Vec<String>,
    pub name: Option<String>,
    pub party: Party,
    pub trust: Trust,
    pub look: Option<Look>,
    /// Whether it is the dark or the red of a picture.
    pub is_traced: bool,
    /// Whether it is the middle line of a footway.
    pub is_footway: bool,
    /// Opaque light paint, which hides the walls drawn before it.
    pub covers: bool,
    pub link: Option<Link>,
    /// Whether it is the edge of a room on a map, which draws no walls and often no doors.
    pub bounds_a_room: bool,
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
    /// Why the reader set it aside, where its name is not the reason.
    pub reason: Option<&'static str>,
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

#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub layers: Vec<Layer>,
    pub figures: Vec<Figure>,
    pub unit: Unit,
    /// The picture or painted page, which is all floor if the walls enclose nothing.
    pub sheet: Option<Bounds>,
    /// The size of a pixel in its unit, if it was traced from a picture.
    pub pixel: Option<f64>,
    pub captions: Vec<Caption>,
    /// The metres per unit that each of its dimensions implies.
    pub dimensions: Vec<f64>,
    /// Each level with its height in metres, from the lowest up, if the file gives them.
    pub heights: Vec<(String, f64)>,
    pub pages: usize,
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
            self.layers.push(Layer {
                name: name.into(),
                role: role.or_else(|| names::role(name)),
                is_hidden: false,
                reason: None,
            });
            self.layers.len() - 1
        })
    }

    /// As `layer`, with the reason to give if a new one is ignored.
    pub fn layer_because(&mut self, name: &str, role: Role, reason: &'static str) -> usize {
        let layer = self.layer(name, Some(role));
        self.layers[layer].reason.get_or_insert(reason);
        layer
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

    pub fn height(&self, level: &str) -> Option<f64> {
        let given = self.heights.iter().find(|(name, _)| name == level).map(|(_, height)| *height);
        given.or_else(|| level.parse().ok().filter(|number: &f64| number.is_finite()).map(|number| USUAL_RISE * number))
    }

    /// From the lowest up, where that is known.
    pub fn levels(&self) -> Vec<String> {
        let mut levels: Vec<&String> = self.figures.iter().flat_map(|figure| &figure.levels).collect();
        levels.sort_unstable();
        levels.dedup();
        let height = |level: &str| self.height(level).unwrap_or(f64::INFINITY);
        levels.sort_by(|a, b| height(a).total_cmp(&height(b)));
        levels.into_iter().cloned().collect()
    }

    /// The nearest to the street that is not underground.
    pub fn ground_level(&self) -> Option<String> {
        let levels = self.levels();
        let above =
            levels.iter().filter_map(|level| Some((level, self.height(level).filter(|height| *height > -1.0)?)));
        above.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map(|(level, _)| level).or(levels.first()).cloned()
    }

    /// None if the drawing has none.
    pub fn choose_levels(&self, wanted: Option<&str>, notes: &mut Notes) -> Result<Vec<String>, String> {
        let levels = self.levels();
        if let Some(wanted) = wanted.map(str::trim) {
            let is_wanted = |level: &&String| {
                level.to_lowercase() == wanted.to_lowercase()
                    || level.parse().is_ok_and(|n: f64| wanted.parse() == Ok(n))
            };
            return match levels.iter().find(is_wanted) {
                Some(level) => Ok(vec![level.clone()]),
                None if wanted.eq_ignore_ascii_case(ALL_LEVELS) => Ok(levels),
                None => Err(unknown_name("level", wanted, levels.iter().map(String::as_str))),
            };
        }
        if !self.heights.is_empty() {
            return Ok(levels);
        }
        let level = self.ground_level();
        if let Some(level) = level.as_ref().filter(|_| levels.len() > 1) {
            let all = levels.join(", ");
            notes.say(format!(
                "The file has the levels {all}; level {level} was taken. The level `all` takes the building."
            ));
        }
        Ok(level.into_iter().collect())
    }
}
