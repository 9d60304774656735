//! The kinetic model as it stands in one cell.

use super::PlanRun;
use crate::crowd::{Games, Stream};
use crate::floor::{HEADINGS, TILE_CELLS};
use crate::scenario::{Bounds, Point, Routing};

#[derive(Clone, Debug)]
pub struct Cell {
    /// As it is drawn.
    pub area: Bounds,
    /// The fⁱ, in people per m².
    pub headings: [f32; HEADINGS],
    /// The group that has most people in it. The vectors and table A are that group's.
    pub group: Option<String>,
    /// u_E, and by heading u_W. Each comes with its weight.
    pub to_exit: (Point, f64),
    pub along_wall: [(Point, f64); HEADINGS],
    /// Whether u_G is made of those two, as in the paper, and does not follow a route.
    pub aims_straight: bool,
    pub games: Games,
}

impl PlanRun {
    /// The open cell at a place as it is drawn.
    pub(super) fn cell_at(&self, storey: usize, at: Point) -> Option<usize> {
        let floor = &self.site.floor;
        let at = Some(at + floor.decks.get(storey)?.shift).filter(|at| floor.storey_at(*at) == storey)?;
        floor.cells.open_at(floor.grid().lattice.place_of(at))
    }

    pub(super) fn headings_in(&self, cell: usize) -> [f32; HEADINGS] {
        let per_area = 1.0 / (self.site.floor.cells.volume[cell] * self.site.floor.cell_area() as f32);
        let blocks = &self.people.tiles[cell / TILE_CELLS].blocks;
        let people =
            |heading: usize| blocks.iter().map(|own| own.headings()[heading].cells()[cell % TILE_CELLS]).sum::<f32>();
        std::array::from_fn(|heading| people(heading) * per_area)
    }

    pub fn cell(&self, storey: usize, at: Point) -> Option<Cell> {
        let (site, cell) = (&self.site, self.cell_at(storey, at)?);
        let blocks = self.people.tiles[cell / TILE_CELLS].blocks.iter();
        let walking = blocks.filter(|own| own.stream != Stream::BYSTANDERS && self.router.route(own.stream).is_some());
        let most =
            walking.map(|own| (own.stream, own.people().cells()[cell % TILE_CELLS])).max_by(|a, b| a.1.total_cmp(&b.1));
        let anyone = || (0..site.plan.groups.len()).find_map(|group| self.router.first_leg(group));
        let stream = most.map(|(stream, _)| stream).or_else(anyone);
        let route = stream.and_then(|stream| self.router.route(stream));
        let sightlines = stream.and_then(|stream| Some(self.router.way(stream)?.sightlines(site, route?)));
        let center = site.floor.grid().center(cell) - site.floor.decks[storey].shift;
        Some(Cell {
            area: Bounds::between(center, center).grown(site.floor.lattice.spacing / 2.0),
            headings: self.headings_in(cell),
            group: stream.map(|stream| site.plan.groups[stream.group].name.clone()),
            to_exit: sightlines.as_ref().map(|own| own.to_exit(cell)).unwrap_or_default(),
            along_wall: std::array::from_fn(|heading| {
                sightlines.as_ref().map(|own| own.along_wall(cell, heading)).unwrap_or_default()
            }),
            aims_straight: site.plan.model.routing == Routing::Straight,
            games: self.people.games(&self.walk_now(), cell, route, site.plan.usual_stress() as f32),
        })
    }
}
