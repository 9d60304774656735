//! The nodes in which air is followed: squares of a few cells, cut wherever a tall wall divides them, and the stairwells
//! and lift cars. Two nodes are joined only where cells are linked, so no wall leaks, however thin it is.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::floor::{Airspace, Floor, components};
use crate::scenario::{Connector, Plan, Point, Region, point};

/// A square is at least so many metres wide. Beyond `FEW_NODES` it is twice that, and it grows to keep within `MOST_NODES`.
const FINEST: f64 = 0.5;
const FEW_NODES: f64 = 10_000.0;
const MOST_NODES: f64 = 20_000.0;
/// A stairwell has a node in about every so many metres.
const STRETCH: f64 = 1.0;
/// A region with fewer cells is read at this many points along each side, so that its true place counts.
const FEW_CELLS: usize = 32;
const POINTS: u32 = 16;

/// The node of those who stand in an exit beyond the floor.
pub const OUTDOORS: usize = 0;

/// Nodes with shares that sum to one.
pub type Shares = Vec<(usize, f64)>;
pub type Corners = [(usize, f64); 4];

#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// Of its square on the sheet, in metres.
    pub center: Point,
    width: f64,
    pub area: f64,
    /// By side, the neighbour with the widest opening, or else itself.
    beside: [u32; 4],
}

#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub nodes: [usize; 2],
    /// Its width over the distance between them.
    pub shape: f64,
}

/// The air of a connector: a row of nodes from its first point on, or a car's one.
#[derive(Debug)]
pub struct Shaft {
    pub nodes: Range<usize>,
    /// In metres. A car has none.
    pub length: Option<f64>,
    pub landings: Vec<Shares>,
}

#[derive(Debug)]
pub struct Mesh {
    pub space: Airspace,
    pub nodes: Vec<Node>,
    pub openings: Vec<Opening>,
    /// By connector.
    pub shafts: Vec<Shaft>,
    /// By cell of the airspace, and by cell of the floor.
    homes: Vec<u32>,
    homes_of_floor: Vec<u32>,
}

/// Cells along a square's side.
fn stride(floor: &Floor) -> i64 {
    let (area, spacing) = (floor.outline.open.area(), floor.grid().lattice.spacing);
    let usual = if area / FINEST.powi(2) <= FEW_NODES { FINEST } else { 2.0 * FINEST };
    (usual / spacing + 1e-9).floor().max(((area / MOST_NODES).sqrt() / spacing).ceil()).max(1.0) as i64
}

impl Mesh {
    pub fn new(floor: &Floor, plan: &Plan) -> Self {
        let mut mesh = Self {
            space: Airspace::over(floor),
            nodes: Vec::new(),
            openings: Vec::new(),
            shafts: Vec::new(),
            homes: Vec::new(),
            homes_of_floor: Vec::new(),
        };
        mesh.add_node(floor.grid().lattice.origin, 1.0, 1.0);
        mesh.gather_cells(stride(floor));
        mesh.join_nodes();
        let above = |cell: usize| mesh.space.cells.open_at(floor.grid().place(cell));
        let home = |cell: usize| above(cell).map_or(OUTDOORS as u32, |above| mesh.homes[above]);
        mesh.homes_of_floor = (0..floor.grid().cell_count()).map(home).collect();
        plan.connectors().enumerate().for_each(|(index, connector)| mesh.add_shaft(floor, index, connector));
        mesh
    }

    fn add_node(&mut self, center: Point, width: f64, area: f64) -> usize {
        self.nodes.push(Node { center, width, area, beside: [self.nodes.len() as u32; 4] });
        self.nodes.len() - 1
    }

    /// In a square with a jamb each cell is a node, or a door would be as wide as the squares that it lies in.
    fn gather_cells(&mut self, stride: i64) {
        let (cells, lattice) = (self.space.cells.clone(), self.space.cells.grid.lattice);
        let square = |place: [i64; 2]| place.map(|index| index.div_euclid(stride));
        let jambs: BTreeSet<[i64; 2]> = self.space.jambs.iter().map(|at| square(lattice.place_of(*at))).collect();
        let side = |cell: usize| if jambs.contains(&square(cells.grid.place(cell))) { 1 } else { stride };
        let first = |cell: usize| cells.grid.place(cell).map(|index| index - index % side(cell));
        let links = cells.open().flat_map(|cell| [0, 1].map(|axis| Some([cell, cells.linked(cell, axis)?]))).flatten();
        let (count, pieces) = components(cells.grid.cell_count(), links.filter(|[a, b]| first(*a) == first(*b)));
        let mut nodes = vec![None; count];
        self.homes = vec![OUTDOORS as u32; cells.grid.cell_count()];
        for cell in cells.open() {
            let node = *nodes[pieces[cell] as usize].get_or_insert_with(|| {
                let width = side(cell) as f64 * lattice.spacing;
                self.add_node(lattice.center(first(cell)) + point(0.5, 0.5) * (width - lattice.spacing), width, 0.0)
            });
            self.nodes[node].area += f64::from(cells.volume[cell]) * lattice.spacing.powi(2);
            self.homes[cell] = node as u32;
        }
    }

    /// Distances are between the squares' centres and not the pieces', which keeps a flux along a slanted wall exact.
    fn join_nodes(&mut self) {
        let cells = &self.space.cells;
        let mut widths: BTreeMap<(usize, [usize; 2]), f64> = BTreeMap::new();
        for (cell, axis) in cells.open().flat_map(|cell| [(cell, 0), (cell, 1)]) {
            let pair = cells.linked(cell, axis).map(|next| [cell, next].map(|end| self.home(end)));
            if let Some(pair) = pair.filter(|[low, high]| low != high) {
                *widths.entry((axis, pair)).or_default() +=
                    f64::from(self.space.apertures[axis][cell]) * cells.grid.lattice.spacing;
            }
        }
        let mut widest = vec![[0.0; 4]; self.nodes.len()];
        for ((axis, [low, high]), width) in widths {
            let distance = (self.nodes[low].width + self.nodes[high].width) / 2.0;
            self.openings.push(Opening { nodes: [low, high], shape: width / distance });
            for (node, side, next) in [(low, axis, high), (high, axis + 2, low)] {
                if width > widest[node][side] {
                    (widest[node][side], self.nodes[node].beside[side]) = (width, next as u32);
                }
            }
        }
    }

    fn add_shaft(&mut self, floor: &Floor, index: usize, connector: Connector) {
        let regions: Vec<&Region> = floor.landings[floor.landings_of(index)].iter().map(|own| &own.region).collect();
        let landings: Vec<Shares> = regions.iter().map(|region| self.shares_in(region)).collect();
        let end = |end: usize| regions.get(end).and_then(|region| region.bounds()).unwrap_or_default().center();
        let first = self.nodes.len();
        let Some(flight) = connector.flight() else {
            self.add_node(end(0), 1.0, connector.footprint().area().max(0.1));
            return self.shafts.push(Shaft { nodes: first..first + 1, length: None, landings });
        };
        let count = (flight.length() / STRETCH).ceil().max(1.0) as usize;
        let stretch = flight.length() / count as f64;
        for place in 0..count {
            let middle = end(0).lerp(end(1), (place as f64 + 0.5) / count as f64);
            let node = self.add_node(middle, stretch, stretch * flight.width);
            self.openings
                .extend((place > 0).then(|| Opening { nodes: [node - 1, node], shape: flight.width / stretch }));
        }
        for (shares, inner) in landings.iter().zip([first, first + count - 1]) {
            let opening = |&(node, share): &(usize, f64)| Opening {
                nodes: [inner, node],
                shape: share * flight.width / ((stretch + FINEST) / 2.0),
            };
            self.openings.extend(shares.iter().map(opening));
        }
        self.shafts.push(Shaft { nodes: first..first + count, length: Some(flight.length()), landings });
    }

    /// The node of one of the airspace's cells.
    pub fn home(&self, cell: usize) -> usize {
        self.homes[cell] as usize
    }

    /// The nodes round a place that lies in one of the floor's cells.
    #[inline]
    pub fn corners(&self, cell_of_floor: usize, at: Point) -> Corners {
        self.corners_from(self.homes_of_floor[cell_of_floor] as usize, at)
    }

    /// The shares are bilinear. That of a neighbour behind a wall stays on this side.
    #[inline]
    fn corners_from(&self, home: usize, at: Point) -> Corners {
        let own = &self.nodes[home];
        let offset = (at - own.center) * own.width.recip();
        let [along, up] = [if offset.x < 0.0 { 2 } else { 0 }, if offset.y < 0.0 { 3 } else { 1 }];
        let [x, y] = [offset.x.abs().min(0.5), offset.y.abs().min(0.5)];
        let [next, above] = [own.beside[along] as usize, own.beside[up] as usize];
        let across = self.nodes[next].beside[up] as usize;
        [(home, (1.0 - x) * (1.0 - y)), (next, x * (1.0 - y)), (above, (1.0 - x) * y), (across, x * y)]
    }

    /// The node so many metres along a connector.
    pub fn aboard(&self, connector: usize, metres: f64) -> Corners {
        let Shaft { nodes, length, .. } = &self.shafts[connector];
        let place = length.map_or(0.0, |length| metres / length * nodes.len() as f64) as usize;
        [(nodes.start + place.min(nodes.len() - 1), 0.25); 4]
    }

    /// How the air over a region of the sheet is shared among the nodes. Empty if there is none.
    pub fn shares_in(&self, region: &Region) -> Shares {
        let (space, mut weights) = (&self.space, BTreeMap::<usize, f64>::new());
        let cells: Vec<usize> = space.cells_in(region).collect();
        if let Some(bounds) = region.bounds().filter(|_| cells.len() < FEW_CELLS) {
            let along = |axis: usize, index: u32| bounds.size()[axis] * (f64::from(index) + 0.5) / f64::from(POINTS);
            let points =
                (0..POINTS * POINTS).map(|own| bounds.min + point(along(0, own % POINTS), along(1, own / POINTS)));
            for at in points.filter(|at| region.contains(*at)) {
                let corners = space.cell_seen_from(at).map(|cell| self.corners_from(self.home(cell), at));
                corners.into_iter().flatten().for_each(|(node, share)| *weights.entry(node).or_default() += share);
            }
        }
        if weights.is_empty() {
            for cell in cells {
                *weights.entry(self.home(cell)).or_default() += f64::from(space.cells.volume[cell]);
            }
        }
        let all: f64 = weights.values().sum();
        weights.into_iter().map(|(node, weight)| (node, weight / all)).collect()
    }
}
