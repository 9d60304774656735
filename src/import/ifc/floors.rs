//! A storey's floor: the surfaces that can be walked on, as far as they are indoors.

use std::collections::HashMap;

use super::elements::Element;
use super::structure::{Fact, Part, Structure};
use crate::import::geometry::{Strip, box_area, inside, meet, offset, without_holes};
use crate::import::sketch::{Figure, Fill, Kind};
use crate::scenario::Region;

/// In metres above the floor, where walls are cut.
pub const CUTS: [f64; 2] = [0.45, 1.25];
/// In metres: the highest step that is taken without a stair, and how far a floor may lie from its storey's.
pub const STEP: f64 = 0.35;
const FURTHEST: f64 = 1.6;
/// In metres: half the thickest wall between two spaces, and half the widest gap in walls that still enclose.
const BETWEEN: f64 = 0.3;
const GAP: f64 = 0.8;
/// In metres: how far beside a door floor is looked for.
const BESIDE: f64 = 0.7;

pub struct Model<'a> {
    pub structure: &'a Structure,
    pub elements: &'a [Element],
    /// By the wall or slab that they are cut from. Those with a window in them are left out.
    openings: HashMap<u32, Vec<&'a Element>>,
    /// Some programs call every door an inner one.
    knows_outer_doors: bool,
}

/// Floor at one height.
pub struct Terrace {
    pub height: f64,
    pub region: Region,
}

pub struct Floor {
    /// The first is at the storey's own height.
    pub terraces: Vec<Terrace>,
    pub whole: Region,
    /// The same with all that the walls enclose, such as stairwells.
    pub indoors: Region,
    /// Balconies, paving and flat roofs.
    pub outdoors: Region,
}

impl Floor {
    pub fn sides(region: &Region, door: Strip) -> usize {
        [-BESIDE, BESIDE].into_iter().filter(|side| region.contains(door.beside(*side))).count()
    }

    /// Whether something that starts at a height stands on this floor.
    pub fn bears(&self, height: f64) -> bool {
        self.terraces.iter().any(|own| (own.height - height).abs() < 0.6)
    }
}

impl<'a> Model<'a> {
    pub fn new(structure: &'a Structure, elements: &'a [Element]) -> Self {
        let doors = || elements.iter().filter(|own| own.part == Part::Door);
        let is_passable =
            |own: &&Element| structure.fillings.get(&own.id).is_none_or(|id| doors().any(|door| door.id == *id));
        let mut openings: HashMap<u32, Vec<&Element>> = HashMap::new();
        for opening in elements.iter().filter(|own| own.part == Part::Opening).filter(is_passable) {
            structure
                .hosts
                .get(&opening.id)
                .into_iter()
                .for_each(|host| openings.entry(*host).or_default().push(opening));
        }
        let knows_outer_doors = doors().any(|own| structure.says(own.id, Fact::IsExternal) == Some(true));
        Self { structure, elements, openings, knows_outer_doors }
    }

    pub fn all(&self, part: Part) -> impl Iterator<Item = &'a Element> {
        self.elements.iter().filter(move |own| own.part == part)
    }

    pub fn is_external(&self, door: &Element) -> Option<bool> {
        self.structure.says(door.id, Fact::IsExternal).filter(|_| self.knows_outer_doors)
    }

    /// Those of a wall or a slab that reach through a height. A wall's may belong to the whole that it is a layer of.
    pub fn openings(&self, host: &Element, height: f64) -> impl Iterator<Item = &'a Element> {
        let all = self.structure.lineage(host.id).take(2).filter_map(|id| self.openings.get(&id)).flatten().copied();
        all.filter(move |own| own.heights[0] < height && height < own.heights[1])
    }

    /// A wall's or a column's cut at a height, without its openings.
    pub fn section(&self, wall: &Element, height: f64) -> Vec<Figure> {
        let holes = Region::union_of(
            self.openings(wall, height)
                .map(|own| Strip { width: own.solid.strip().width + 0.02, ..own.solid.strip() }.region()),
        );
        let opened = |figure: Figure| match figure.kind {
            Kind::Area(_) if !holes.is_empty() => Figure::area(inside(&figure).minus(&holes).rings, Fill::EvenOdd),
            _ => figure,
        };
        wall.solid.section(height).into_iter().map(opened).filter(|own| !own.paths.is_empty()).collect()
    }

    /// What the walls, windows and doors enclose above a height. None if they enclose next to nothing.
    fn enclosed(&self, height: f64) -> Option<Region> {
        let cut = height + CUTS[1];
        let is_cut = |own: &&Element| own.heights[0] < cut && cut < own.heights[1];
        let walls =
            self.all(Part::Wall).filter(is_cut).flat_map(|own| own.solid.section(cut)).map(|own| match own.kind {
                Kind::Area(_) => inside(&own),
                _ => Region::union_of(own.segments().map(|[from, to]| Strip { from, to, width: 0.02 }.region())),
            });
        let shell =
            Region::union_of(walls.chain(self.all(Part::Door).filter(is_cut).map(|own| own.solid.strip().region())));
        let enclosed = offset(&without_holes(&offset(&shell, GAP)), -GAP);
        Some(enclosed)
            .filter(|own| own.minus(&shell).area() > shell.bounds().map_or(0.0, |own| 0.2 * box_area(own)).max(4.0))
    }

    /// `heights` are all storeys', and `steps` the ground and the heights of the flights within this one.
    pub fn floor(&self, storey: usize, heights: &[f64], steps: &[(Region, [f64; 2])]) -> Floor {
        let height = heights[storey];
        let is_here = |own: f64| {
            (own - height).abs() < FURTHEST && heights.iter().all(|other| (own - other).abs() >= (own - height).abs())
        };
        let top = |slab: &Element| {
            let holes = self.openings(slab, slab.heights[1] - 0.03).map(|own| own.solid.footprint());
            slab.solid.footprint().minus(&Region::union_of(holes))
        };
        let is_flat = |own: &&Element| own.heights[1] - own.heights[0] < 1.3 || (own.heights[1] - height).abs() < 0.1;
        let slabs = self
            .all(Part::Slab)
            .filter(|own| is_here(own.heights[1]) && (own.assembly.is_none() || (own.heights[1] - height).abs() < 0.1));
        let spaces = self
            .all(Part::Space)
            .filter(|own| is_here(own.heights[0]))
            .map(|own| (own.heights[0], true, own.solid.footprint()));
        let mut surfaces: Vec<(f64, bool, Region)> =
            slabs.filter(is_flat).map(|own| (own.heights[1], false, top(own))).chain(spaces).collect();
        // A slab above or below the storey is a shelf or a footing, unless steps lead to it.
        let is_reached = |level: f64, region: &Region| {
            steps.iter().any(|(ground, ends)| ends.iter().any(|end| (end - level).abs() < STEP) && meet(ground, region))
        };
        surfaces.retain(|(level, is_space, region)| {
            *is_space || (level - height).abs() < 0.6 || is_reached(*level, region)
        });
        surfaces
            .iter_mut()
            .filter(|(level, is_space, _)| (level - height).abs() < if *is_space { STEP } else { 0.6 })
            .for_each(|own| own.0 = height);
        surfaces.sort_by(|a, b| b.0.total_cmp(&a.0));
        let all =
            |is_space: bool| Region::union_of(surfaces.iter().filter(|own| own.1 == is_space).map(|own| own.2.clone()));
        let closed = |region: Region, by: f64| region.plus(&offset(&offset(&region, by), -by));
        let (rooms, slabs) = (closed(all(true), BETWEEN), closed(all(false), 0.01));
        let enclosed = self.enclosed(height);
        let indoors = match &enclosed {
            // Many a model has nothing but walls.
            Some(enclosed) if rooms.plus(&slabs).within(enclosed).area() < 1.0 => rooms.plus(enclosed),
            Some(enclosed) => {
                rooms.plus(&enclosed.within(&slabs.plus(&Region::union_of(steps.iter().map(|own| own.0.clone())))))
            }
            None if rooms.area() > 0.5 * slabs.area() => rooms,
            None => rooms.plus(&slabs),
        };
        let inner_doors = self
            .all(Part::Door)
            .filter(|own| (own.heights[0] - height).abs() < 0.6 && self.is_external(own) == Some(false));
        let inner_doors: Vec<Strip> = inner_doors.map(|own| own.solid.strip()).collect();
        let is_inner = |piece: &Region| inner_doors.iter().any(|door| Floor::sides(piece, *door) > 0);
        let (inner, outdoors): (Vec<Region>, Vec<Region>) =
            slabs.minus(&indoors).pieces().into_iter().partition(is_inner);
        let whole = closed(indoors.plus(&Region::union_of(inner)), 0.01);
        let mut terraces = vec![Terrace { height, region: whole.clone() }];
        // Spaces say where people stand. Of two slabs, the upper leaves no headroom on the lower.
        let main_rooms =
            Region::union_of(surfaces.iter().filter(|own| own.1 && own.0 == height).map(|own| own.2.clone()));
        for alike in surfaces.chunk_by(|a, b| a.0 - b.0 < 0.1).filter(|alike| alike[0].0 != height) {
            let region = Region::union_of(alike.iter().map(|own| own.2.clone())).within(&terraces[0].region);
            let region =
                if alike[0].0 < height || alike.iter().all(|own| own.1) { region.minus(&main_rooms) } else { region };
            terraces[0].region = terraces[0].region.minus(&region);
            terraces.extend(Some(Terrace { height: alike[0].0, region }).filter(|own| own.region.area() > 1.0));
        }
        Floor {
            terraces,
            indoors: whole.plus(&enclosed.unwrap_or_default()),
            whole,
            outdoors: Region::union_of(outdoors),
        }
    }
}
