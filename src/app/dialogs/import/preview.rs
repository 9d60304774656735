//! An import as it stands, and its two pictures: the plan that it gives, and the page that it came from.

use std::path::Path;
use std::sync::Arc;

use tiny_skia::{FillRule, Pixmap};

use crate::import::{Choices, Corrected, Correction, Drawing, Import};
use crate::picture::raster::{paint, path_of, pen};
use crate::picture::{self, Color, Ground, Theme, View, faded};
use crate::scenario::{Bounds, Error, Point, Region};

/// What a picture was drawn for: the view, the storey, and whether it is of the page.
pub type Sight = (View, usize, bool);

pub struct Preview {
    pub drawing: Arc<Drawing>,
    pub import: Import,
    pub corrections: Vec<Correction>,
    pub result: Corrected,
    /// What has no way out, and what is missing.
    pub wants: Vec<String>,
    backdrop: Option<Arc<Pixmap>>,
    picture: Option<(Sight, Arc<Pixmap>)>,
}

impl Preview {
    /// Corrections that no longer find their place are dropped.
    pub fn of(drawing: Arc<Drawing>, choices: &Choices, corrections: Vec<Correction>) -> Result<Self, Error> {
        let import = drawing.convert(choices)?;
        let backdrop = import
            .plan
            .backdrop
            .as_ref()
            .and_then(|own| picture::load_picture(Path::new(&own.path)).ok())
            .map(Arc::new);
        let (result, wants, picture) = Default::default();
        let mut preview = Self { drawing, import, corrections: Vec::new(), result, wants, backdrop, picture };
        let added = corrections.iter().filter(|own| own.fix.added().is_some()).cloned().collect();
        let kept =
            preview.correct(corrections).or_else(|_| preview.correct(added)).or_else(|_| preview.correct(Vec::new()));
        kept.map(|()| preview).map_err(Error::new)
    }

    /// A refusal leaves it as it was.
    pub fn correct(&mut self, corrections: Vec<Correction>) -> Result<(), String> {
        self.result = self.import.corrected(&corrections)?;
        (self.corrections, self.wants, self.picture) = (corrections, self.result.wants(), None);
        Ok(())
    }

    /// The level of the drawing that a storey came from, if it has levels of its own.
    pub fn level(&self, storey: usize) -> Option<&str> {
        let name = self.result.plan.storey_name(storey);
        let all = self.import.levels.iter().find(|own| *own == name);
        all.or(self.import.level.as_ref()).map(String::as_str)
    }

    pub fn bounds(&self, storey: usize, of_the_page: bool) -> Bounds {
        let floors = self.result.outlines.iter().filter_map(|outline| outline.bounds).reduce(Bounds::union);
        let drawn = self.drawing.strokes(self.level(storey)).flat_map(|own| own.paths.iter().flatten());
        floors
            .filter(|_| !of_the_page)
            .or_else(|| Bounds::around(drawn.map(|p| self.import.on_the_plan(*p))))
            .unwrap_or_default()
    }

    pub fn picture(
        &mut self,
        sight @ (view, storey, of_the_page): Sight,
        theme: &Theme,
        density: f64,
    ) -> Option<Arc<Pixmap>> {
        if self.picture.as_ref().is_none_or(|(drawn, _)| *drawn != sight) {
            let outline = &self.result.outlines[storey];
            let ground = Ground {
                backdrop: self.backdrop.as_ref(),
                has_underlay: true,
                ..Ground::of(&self.result.plan, storey, outline)
            };
            let mut pixels = if of_the_page {
                self.page(view, storey, density)?
            } else {
                picture::building(ground, theme, &view, [density, 0.8])?
            };
            let mut tint = |region: &Region, color: Color| {
                let lines =
                    region.rings.iter().map(|ring| ring.iter().map(|p| (view.pixel(*p) - view.area.min) * density));
                path_of(lines, true).into_iter().for_each(|path| {
                    pixels.fill_path(&path, &paint(color), FillRule::Winding, Default::default(), None)
                });
            };
            if of_the_page {
                tint(&outline.walkable, faded(theme.accent, 0.2));
                outline.exits.iter().for_each(|exit| tint(exit, faded(theme.exit, 0.7)));
            }
            let stranded = self.result.stranded[storey].iter().filter(|_| !self.result.plan.exits.is_empty());
            stranded.for_each(|room| tint(room, faded(theme.danger, 0.3)));
            self.picture = Some((sight, Arc::new(pixels)));
        }
        self.picture.as_ref().map(|(_, pixels)| pixels.clone())
    }

    /// In its own colours, on white.
    fn page(&self, view: View, storey: usize, density: f64) -> Option<Pixmap> {
        let size = view.area.size() * density;
        let mut pixels = Pixmap::new(size.x.round() as u32, size.y.round() as u32)?;
        pixels.fill(tiny_skia::Color::WHITE);
        let pixel = |p: &Point| (view.pixel(self.import.on_the_plan(*p)) - view.area.min) * density;
        for stroke in self.drawing.strokes(self.level(storey)) {
            let Some(path) = path_of(stroke.paths.iter().map(|line| line.iter().map(pixel)), stroke.is_closed) else {
                continue;
            };
            let [red, green, blue] = stroke.colour;
            let ink = paint([red, green, blue, 255]);
            match stroke.pen.map(|width| (width * self.import.scale * view.scale).max(0.7) * density) {
                Some(width) => pixels.stroke_path(&path, &ink, &pen(width, false), Default::default(), None),
                None => pixels.fill_path(&path, &ink, FillRule::EvenOdd, Default::default(), None),
            }
        }
        Some(pixels)
    }
}
