//! The nodes on which q* is found: every few cells of the floor, joined in straight runs that stop at tall walls.

use std::collections::VecDeque;

use super::network::{Network, Opening, Piece};
use super::shares::Corners;
use crate::floor::{Cells, Floor, STEPS};
use crate::scenario::{Contagion, Point, point};

/// Where walls do not block, nodes fill the box round the floor, and are spread out to be no more than this many.
const MOST_NODES_IN_BOX: f64 = 250_000.0;
const NO_NODE: u32 = u32::MAX;

/// Nodes are numbered along rows, so a run along a row is a range.
#[derive(Debug)]
pub struct Mesh {
    /// Metres between nodes.
    pub spacing: f64,
    pub stride: i64,
    pub count: usize,
    /// The runs along rows, and those along columns.
    pub runs: [Vec<Vec<u32>>; 2],
}

impl Mesh {
    /// Cells from one node to the next.
    pub fn stride(floor: &Floor, contagion: &Contagion) -> i64 {
        let lattice = &floor.grid().lattice;
        let in_box = (lattice.size[0] as f64 * lattice.size[1] as f64 / MOST_NODES_IN_BOX).sqrt().ceil();
        let wanted = ((contagion.radius / 2.0).min(1.0) / lattice.spacing + 1e-9).floor();
        wanted.max(if contagion.walls_block { 1.0 } else { in_box }) as i64
    }

    /// With each cell's corners, and the floor round each node as a network.
    pub fn new(floor: &Floor, contagion: &Contagion) -> (Self, Vec<Corners>, Network) {
        let Some(air) = floor.outline.air.as_ref().filter(|_| contagion.walls_block) else {
            return Self::over(&floor.cells, floor, contagion);
        };
        let air = Cells::linked_over(air, floor.grid().lattice);
        let (mut mesh, in_air, mut network) = Self::over(&air, floor, contagion);
        let above = |cell: usize| air.open_at(floor.grid().place(cell)).filter(|_| floor.cells.is_open(cell));
        let shares = |cell: usize| above(cell).map_or([(0, 0.0); 4], |above| in_air[above]);
        let mut shares: Vec<Corners> = (0..floor.grid().cell_count()).map(shares).collect();
        mesh.adopt_strays(&floor.cells, &mut shares);
        // A closet with a node of its own is joined to nothing.
        network.pieces.resize(mesh.count, Piece { area: 1.0, ..Piece::default() });
        (mesh, shares, network)
    }

    /// With corners for these cells, which are the floor's or those of the air above it.
    fn over(cells: &Cells, floor: &Floor, contagion: &Contagion) -> (Self, Vec<Corners>, Network) {
        let (grid, stride, blocked) = (&cells.grid, Self::stride(floor, contagion), contagion.walls_block);
        let size = grid.lattice.size.map(|cells| cells as i64 / stride + 2);
        let mut places: Vec<[i64; 2]> = match blocked {
            true => cells
                .open()
                .map(|cell| grid.place(cell))
                .filter(|at| at[0] % stride == 0 && at[1] % stride == 0)
                .collect(),
            false => (0..size[0] * size[1]).map(|node| [node % size[0] * stride, node / size[0] * stride]).collect(),
        };
        places.sort_unstable_by_key(|at| [at[1], at[0]]);
        let mut node_in = vec![NO_NODE; grid.cell_count()];
        for (node, cell) in places.iter().enumerate().filter_map(|(node, at)| Some((node, grid.cell(*at)?))) {
            node_in[cell] = node as u32;
        }
        let walk = |from: usize, axis: usize, steps: i64| {
            (0..steps.abs()).try_fold(from, |cell, _| cells.linked(cell, if steps > 0 { axis } else { axis + 2 }))
        };
        // The node at an offset, if one of the two paths with a single corner leads there.
        let node_from = |at: [i64; 2], by: [i64; 2]| -> Option<u32> {
            if !blocked {
                let [column, row] = [0, 1].map(|axis| (at[axis] + by[axis]) / stride);
                let is_on_storey = floor.storey_in_row(row * stride) == floor.storey_in_row(at[1]);
                return (column < size[0] && row < size[1] && is_on_storey).then_some((row * size[0] + column) as u32);
            }
            let (start, path) = (grid.cell(at)?, |first: usize| [first, 1 - first]);
            let follow = |axes: [usize; 2]| axes.iter().try_fold(start, |cell, &axis| walk(cell, axis, by[axis]));
            follow(path(0)).or_else(|| follow(path(1))).map(|cell| node_in[cell])
        };
        let runs = [[stride, 0], [0, stride]].map(|by| chains(places.iter().map(|at| node_from(*at, by)).collect()));
        let mut shares = vec![[(0, 0.0); 4]; grid.cell_count()];
        for cell in cells.open() {
            let at = grid.place(cell);
            let corners = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|corner| {
                let by = [0, 1].map(|axis| corner[axis] * stride - at[axis] % stride);
                let weight = ((stride - by[0].abs()) * (stride - by[1].abs())) as f32;
                if weight > 0.0 { node_from(at, by).map_or((0, 0.0), |node| (node, weight)) } else { (0, 0.0) }
            });
            let sum: f32 = corners.iter().map(|corner| corner.1).sum();
            shares[cell] = corners.map(|(node, weight)| (node, weight / sum.max(1e-9)));
        }
        let mut mesh = Self { spacing: stride as f64 * grid.lattice.spacing, stride, count: places.len(), runs };
        mesh.adopt_strays(cells, &mut shares);
        let network = if blocked { mesh.along_links(cells, &shares, &places) } else { mesh.through_walls(&places) };
        (mesh, shares, network)
    }

    /// Each cell belongs to its nearest node, and every link between the cells of two nodes is an opening.
    fn along_links(&self, cells: &Cells, shares: &[Corners], places: &[[i64; 2]]) -> Network {
        let nearest = |shares: &Corners| shares.iter().fold(shares[0], |a, b| if b.1 > a.1 { *b } else { a }).0;
        let homes: Vec<u32> = shares.iter().map(nearest).collect();
        let part = |cell: usize| {
            let place = cells.grid.place(cell);
            let square = places.get(homes[cell] as usize).unwrap_or(&place).map(|index| index / self.stride);
            (homes[cell], Piece { area: 1.0, center: point(place[0] as f64, place[1] as f64), square })
        };
        let opening = |cell: usize, axis: usize| {
            Some(Opening { pieces: [homes[cell], homes[cells.linked(cell, axis)?]], normal: normal(axis) })
        };
        let openings = cells.open().flat_map(|cell| [opening(cell, 0), opening(cell, 1)]).flatten();
        Network::of_parts(self.count, cells.open().map(part), openings, 1.0 / self.stride as f64)
    }

    fn through_walls(&self, places: &[[i64; 2]]) -> Network {
        let squares = places.iter().map(|place| place.map(|index| index / self.stride));
        let parts =
            squares.map(|square| Piece { area: 1.0, center: point(square[0] as f64, square[1] as f64), square });
        let along = |axis: usize| {
            let pairs = self.runs[axis].iter().flat_map(|run| run.windows(2));
            pairs.map(move |pair| Opening { pieces: [pair[0], pair[1]], normal: normal(axis) })
        };
        Network::of_parts(self.count, (0..).zip(parts), along(0).chain(along(1)), 1.0)
    }

    /// A cell that sees no node takes those of the nearest cell that does. A closet with none gets one of its own.
    fn adopt_strays(&mut self, cells: &Cells, shares: &mut [Corners]) {
        let is_stray = |shares: &[Corners], cell: usize| shares[cell].iter().all(|share| share.1 == 0.0);
        let strays: Vec<usize> = cells.open().filter(|&cell| is_stray(shares, cell)).collect();
        let beside = strays.iter().flat_map(|&cell| cells.neighbours(cell));
        let mut queue: VecDeque<usize> = beside.filter(|&cell| !is_stray(shares, cell)).collect();
        for stray in strays {
            while let Some(cell) = queue.pop_front() {
                for next in cells.neighbours(cell) {
                    if is_stray(shares, next) {
                        shares[next] = shares[cell];
                        queue.push_back(next);
                    }
                }
            }
            if is_stray(shares, stray) {
                shares[stray][0] = (self.count as u32, 1.0);
                self.runs.iter_mut().for_each(|runs| runs.push(vec![self.count as u32]));
                self.count += 1;
                queue.push_back(stray);
            }
        }
    }
}

fn normal(axis: usize) -> Point {
    point(STEPS[axis][0] as f64, STEPS[axis][1] as f64)
}

/// Follows each node's successor into runs.
fn chains(next: Vec<Option<u32>>) -> Vec<Vec<u32>> {
    let mut is_first = vec![true; next.len()];
    next.iter().flatten().for_each(|&node| is_first[node as usize] = false);
    let run = |first: usize| std::iter::successors(Some(first as u32), |&node| next[node as usize]).collect();
    (0..next.len()).filter(|&node| is_first[node]).map(run).collect()
}
