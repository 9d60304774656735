//! Finds room for people whose floor has changed under them.

use super::carried::Carried;
use super::rows::Rows;
use super::{People, Stream};
use crate::floor::{Field, Floor, HEADINGS, SIDE, TILE_CELLS};
use crate::scenario::{Point, point};

/// Cells are first filled to this share of ρ_M, since in a full one nobody can turn; then to the brim if need be.
const FILLS: [f32; 2] = [0.9, 1.0];
/// So few people are the thin tail of a crowd, and no reason to refuse a change.
const NEGLIGIBLE: f64 = 1e-3;

/// People who have nowhere to go, and where they were.
#[derive(Debug, Default, thiserror::Error)]
#[error("there would be no room for {} near {place}", crate::scenario::people(*people))]
pub struct NoRoom {
    pub people: f64,
    /// The storey, and the place as it is drawn.
    pub at: (usize, Point),
    place: String,
}

impl NoRoom {
    fn add(&mut self, people: f32, floor: &Floor, cell: usize) {
        let center = floor.grid().center(cell);
        // The place of a real crowd says more than that of its thin tail.
        if self.place.is_empty() || people > 1e-3 {
            (self.at, self.place) = (floor.as_drawn(center), floor.describe(center));
        }
        self.people += f64::from(people);
    }
}

/// One cell's numbers in all planes of a block.
type Values = [f32; (1 + Carried::ALL.len()) * HEADINGS];

/// Everyone from one cell, with their streams, their headings and all that they carry.
struct Parcel {
    parts: Vec<(Stream, Values)>,
    people: f32,
}

/// A cell of the new floor, or one of the old floor that is now inside a wall.
#[derive(Clone, Copy)]
enum Spot {
    Open(usize),
    Buried(usize),
}

impl People {
    /// The same people on a new floor. Those under a wall or in an overfull cell go to the nearest cells with room,
    /// and never through a wall that stood before.
    pub fn moved(&self, old: &Floor, new: &Floor, max_density: f64) -> Result<Self, NoRoom> {
        let mut moved = Self::nobody(new.grid().tile_count(), self.carried);
        let mut buried = Vec::new();
        let mut lost = NoRoom::default();
        let on_new = new.translator(old);
        let same_cells = same_cells(old, new);
        for (tile, occupants) in self.tiles.iter().enumerate().filter(|(_, occupants)| occupants.is_occupied()) {
            let total = self.on(tile);
            let cells =
                (0..TILE_CELLS).filter(|&index| total.cells()[index] > 0.0).map(|index| tile * TILE_CELLS + index);
            if !same_cells {
                cells.for_each(|cell| {
                    let parcel = self.parcel(cell);
                    if !on_new(old.grid().center(cell))
                        .is_some_and(|center| moved.resample(&parcel, (old, cell), (new, center)))
                    {
                        lost.add(parcel.people, old, cell);
                    }
                });
                continue;
            }
            let twin = twin(old, new, &on_new, tile * TILE_CELLS).map(|cell| cell / TILE_CELLS);
            if let Some(twin) = twin {
                moved.tiles[twin] = occupants.clone();
            }
            for cell in cells {
                let same = twin.map(|twin| twin * TILE_CELLS + cell % TILE_CELLS);
                if same.is_none_or(|same| !new.cells.is_open(same)) {
                    buried.push((Spot::Buried(cell), self.parcel(cell)));
                    same.into_iter().for_each(|same| moved.keep_share(same, 0.0));
                }
            }
        }
        moved.touch_all();
        moved.settle(if same_cells { old } else { new }, new, max_density, buried, lost)?;
        if !same_cells {
            moved.expect_the_same_ahead(new, max_density);
        }
        Ok(moved)
    }

    /// Spreads out the people in cells that hold more than ρ_M.
    pub fn relieve(&mut self, floor: &Floor, max_density: f64) -> Result<(), NoRoom> {
        self.settle(floor, floor, max_density, Vec::new(), NoRoom::default())
    }

    fn settle(
        &mut self,
        old: &Floor,
        new: &Floor,
        max_density: f64,
        mut homeless: Vec<(Spot, Parcel)>,
        mut lost: NoRoom,
    ) -> Result<(), NoRoom> {
        let mut search =
            Search::new(old, new, Field((0..self.tiles.len()).map(|tile| self.on(tile)).collect()), max_density);
        for cell in 0..new.grid().cell_count() {
            let (held, capacity) = (search.held[cell], search.capacity(cell));
            if held > capacity * (1.0 + 1e-6) {
                let mut parcel = self.parcel(cell);
                parcel.scale(1.0 - capacity / held);
                self.keep_share(cell, capacity / held);
                search.held[cell] = capacity;
                homeless.push((Spot::Open(cell), parcel));
            }
        }
        for (start, parcel) in homeless {
            let mut left = parcel.people;
            for fill in FILLS {
                left = search.spill(start, left, fill, |cell, people| self.add(cell, &parcel, people / parcel.people));
            }
            if left > 0.0 {
                match start {
                    Spot::Open(cell) => lost.add(left, new, cell),
                    Spot::Buried(cell) => lost.add(left, old, cell),
                }
            }
        }
        if lost.people > NEGLIGIBLE { Err(lost) } else { Ok(()) }
    }

    /// Shares an old cell's people among the new cells that its parts lie in, round its `center` on the new floor.
    /// Returns whether there were any.
    fn resample(&mut self, parcel: &Parcel, (old, cell): (&Floor, usize), (new, center): (&Floor, Point)) -> bool {
        let spacing = old.grid().lattice.spacing;
        let back = old.grid().center(cell) - center;
        let across = 2 * (spacing / new.grid().lattice.spacing).ceil() as usize;
        let offset = |index: usize| ((index as f64 + 0.5) / across as f64 - 0.5) * spacing;
        let is_seen = |target: &usize| !old.walls.between(center + back, new.grid().center(*target) + back);
        let parts = (0..across * across).map(|part| center + point(offset(part % across), offset(part / across)));
        let mut targets: Vec<usize> =
            parts.filter_map(|part| new.cells.open_at(new.grid().lattice.place_of(part))).filter(is_seen).collect();
        if targets.is_empty() {
            let near = new.cells_near(center, across as i64 + 2);
            targets.extend(near.iter().copied().find(is_seen).or(near.first().copied()));
        }
        targets.retain(|target| new.storey_of_tile(target / TILE_CELLS) == new.storey_at(center));
        targets.iter().for_each(|&target| self.add(target, parcel, 1.0 / targets.len() as f32));
        !targets.is_empty()
    }

    fn parcel(&self, cell: usize) -> Parcel {
        let part = |block: &super::Block| {
            let planes = block.planes.as_flattened();
            (block.stream, std::array::from_fn(|plane| planes.get(plane).map_or(0.0, |p| p.cells()[cell % TILE_CELLS])))
        };
        let parts: Vec<(Stream, Values)> = self.tiles[cell / TILE_CELLS].blocks.iter().map(part).collect();
        Parcel { people: parts.iter().flat_map(|(_, values)| &values[..HEADINGS]).sum(), parts }
    }

    fn keep_share(&mut self, cell: usize, share: f32) {
        self.touch(cell / TILE_CELLS);
        let planes = self.tiles[cell / TILE_CELLS].blocks.iter_mut().flat_map(|block| block.planes.as_flattened_mut());
        planes.for_each(|plane| plane.cells_mut()[cell % TILE_CELLS] *= share);
    }

    fn add(&mut self, cell: usize, parcel: &Parcel, share: f32) {
        for (stream, values) in &parcel.parts {
            let planes = self.block_mut(cell / TILE_CELLS, *stream, Rows::only(cell / SIDE)).planes.as_flattened_mut();
            planes
                .iter_mut()
                .zip(values)
                .for_each(|(plane, value)| plane.cells_mut()[cell % TILE_CELLS] += value * share);
        }
    }
}

impl Parcel {
    fn scale(&mut self, share: f32) {
        self.people *= share;
        self.parts.iter_mut().flat_map(|(_, values)| values).for_each(|value| *value *= share);
    }
}

/// Whether the two floors' tiles coincide.
fn same_cells(old: &Floor, new: &Floor) -> bool {
    let (old, new) = (&old.grid().lattice, &new.grid().lattice);
    let shift = new.in_cells(old.origin) * (1.0 / SIDE as f64);
    old.spacing == new.spacing && [shift.x, shift.y].iter().all(|tiles| (tiles - tiles.round()).abs() < 1e-6)
}

/// The cell of one floor that lies where a cell of another does.
fn twin(from: &Floor, to: &Floor, translate: &dyn Fn(Point) -> Option<Point>, cell: usize) -> Option<usize> {
    to.grid().cell(to.grid().lattice.place_of(translate(from.grid().center(cell))?))
}

/// Walks outwards from a spot, ring by ring.
struct Search<'a> {
    old: &'a Floor,
    new: &'a Floor,
    on_new: Box<dyn Fn(Point) -> Option<Point> + 'a>,
    held: Field,
    whole_cell: f32,
    /// The number of the last search that visited each open and each buried cell.
    visited: [Vec<u32>; 2],
    searches: u32,
}

impl<'a> Search<'a> {
    fn new(old: &'a Floor, new: &'a Floor, held: Field, max_density: f64) -> Self {
        let visited = [new, old].map(|floor| vec![0; floor.grid().cell_count()]);
        Self {
            old,
            new,
            on_new: Box::new(new.translator(old)),
            held,
            whole_cell: (max_density * new.cell_area()) as f32,
            visited,
            searches: 0,
        }
    }

    fn capacity(&self, cell: usize) -> f32 {
        self.whole_cell * self.new.cells.volume[cell]
    }

    fn is_first_visit(&mut self, spot: Spot) -> bool {
        let mark = match spot {
            Spot::Open(cell) => &mut self.visited[0][cell],
            Spot::Buried(cell) => &mut self.visited[1][cell],
        };
        std::mem::replace(mark, self.searches) != self.searches
    }

    fn beside(&self, spot: Spot, side: usize) -> Option<Spot> {
        match spot {
            Spot::Open(cell) => self.new.cells.linked(cell, side).map(Spot::Open),
            Spot::Buried(cell) => self.old.cells.linked(cell, side).map(|next| {
                let open = twin(self.old, self.new, &self.on_new, next).filter(|&twin| self.new.cells.is_open(twin));
                open.map_or(Spot::Buried(next), Spot::Open)
            }),
        }
    }

    /// Places people, each ring in proportion to its room, and returns how many are left.
    fn spill(&mut self, start: Spot, mut people: f32, fill: f32, mut place: impl FnMut(usize, f32)) -> f32 {
        self.searches += 1;
        self.is_first_visit(start);
        let mut ring = vec![start];
        while people > 0.0 && !ring.is_empty() {
            let room_in = |spot: &Spot| match *spot {
                Spot::Open(cell) => {
                    Some((cell, self.capacity(cell) * fill - self.held[cell])).filter(|(_, room)| *room > 1e-7)
                }
                Spot::Buried(_) => None,
            };
            let rooms: Vec<(usize, f32)> = ring.iter().filter_map(room_in).collect();
            let room: f32 = rooms.iter().map(|(_, room)| room).sum();
            for (cell, own) in rooms {
                let placed = own * (people / room).min(1.0);
                self.held[cell] += placed;
                place(cell, placed);
            }
            people = (people - room).max(0.0);
            let next: Vec<Spot> =
                ring.iter().flat_map(|&spot| [0, 1, 2, 3].map(|side| self.beside(spot, side))).flatten().collect();
            ring = next.into_iter().filter(|&spot| self.is_first_visit(spot)).collect();
        }
        people
    }
}
