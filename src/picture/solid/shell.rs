//! A storey's slab and walls, cut as in an architect's model so that the floor shows.

use super::depth::Paint;
use super::easel::{Easel, Thing};
use crate::picture::Site;
use crate::picture::mark::mix;
use crate::scenario::{Connector, Point, Region, is_outer};

/// In metres: the heights of an outer wall at the back, of any other wall and of a low one.
const FULL: f64 = 2.7;
const CUT: f64 = 1.0;
const LOW: f64 = 0.4;
/// Of the slab, and of the wall round a floor that has none drawn.
const THICKNESS: f64 = 0.25;

pub struct Shell {
    slab: Region,
    /// The part of the slab under the walls and the flights.
    closed: Region,
    walls: Region,
    low_walls: Region,
    /// The faces of the walls that look outdoors, with the building on their left.
    facade: Vec<[Point; 2]>,
}

impl Shell {
    pub fn of(site: Site) -> Self {
        let (plan, outline) = (&site.scene.plan, site.outline());
        let landed = || plan.connectors().filter(|own| own.storeys().contains(&&site.deck().name));
        let goes_down = |own: &Connector| {
            let mut storeys = own.storeys().into_iter().filter_map(|name| plan.storey_named(name));
            storeys.any(|storey| plan.height(storey) < plan.height(site.storey))
        };
        let footprints = Region::union_of(landed().map(Connector::footprint));
        let wells = Region::union_of(landed().filter(goes_down).map(Connector::footprint));
        // A flight that starts at the floor's edge must not be walled in.
        let enclosure = outline.walkable.minus(&footprints.grown(THICKNESS)).grown(THICKNESS);
        let whole = outline.built.plus(&enclosure).plus(&outline.open);
        let solid = whole.minus(&outline.open).minus(&footprints.grown(0.01));
        let low_walls = outline.air.as_ref().map(|air| solid.within(air)).unwrap_or_default();
        let walls = solid.minus(&low_walls);
        let indoors = Region::union_of(
            whole
                .plus(&footprints)
                .rings
                .into_iter()
                .filter(|ring| is_outer(ring))
                .map(|ring| Region { rings: vec![ring] }),
        );
        let looks_out =
            |[from, to]: &[Point; 2]| !indoors.contains(from.lerp(*to, 0.5) - (*to - *from).unit().left() * 0.05);
        let slab = whole.minus(&wells.minus(&outline.open));
        Self {
            closed: slab.minus(&outline.open),
            slab,
            facade: walls.edges().filter(looks_out).collect(),
            walls,
            low_walls,
        }
    }

    pub fn draw_floor(&self, easel: &mut Easel, site: Site, layer: Paint) {
        let (height, tag) = (easel.lens.height(site.storey), easel.tag(Thing::Floor(site.storey)));
        easel.sides(&self.slab, [height - THICKNESS, height], tag);
        easel.top(&self.closed, height, Paint::Plain(easel.theme.floor), tag);
        easel.top(&site.outline().open, height, layer, tag);
        let color = mix(easel.theme.floor, easel.theme.wall, 0.35);
        self.slab.edges().for_each(|[from, to]| easel.edge([(from, height), (to, height)], 1.0, color));
    }

    pub fn draw_walls(&self, easel: &mut Easel, storey: usize) {
        let (floor, tag, theme) = (easel.lens.height(storey), easel.tag(Thing::Wall(storey)), easel.theme);
        easel.block(&self.low_walls, [floor, floor + LOW], mix(theme.floor, theme.wall, 0.5), tag);
        easel.block(&self.walls, [floor, floor + CUT], theme.wall, tag);
        for &[from, to] in &self.facade {
            let inwards = (to - from).unit().left();
            // It rises as it turns to the back, so that none jumps up as the building is turned.
            let risen = (-inwards.dot(easel.lens.away) / 0.25).min(1.0);
            if risen > 0.0 {
                // It is a little thicker than the cut wall, whose edge would otherwise show in it.
                let back = inwards * (THICKNESS + 0.02);
                let wall = Region { rings: vec![vec![from, to, to + back, from + back]] };
                easel.block(&wall, [floor, floor + CUT + risen * (FULL - CUT)], theme.wall, tag);
            }
        }
    }
}
