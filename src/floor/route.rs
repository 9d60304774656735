//! The geometrical preferred direction u_G of every cell, towards one goal.

use std::f32::consts::SQRT_2;
use std::f64::consts::FRAC_PI_4;

use super::{Cells, Field, Floor, TILE_CELLS, Tile, eikonal};
use crate::scenario::{Point, point};

/// The paper's N_d. Heading i points i eighths of a turn counter-clockwise from +x.
pub const HEADINGS: usize = 8;
/// In `Steering::turns`: the cell's `aim` holds.
pub const FOLLOW_AIM: f32 = 9.0;
/// Two ways down whose costs differ by less than this share are equally good.
const TIE: f32 = 2e-6;

/// The route over one tile.
#[derive(Clone, Debug)]
pub struct Steering {
    /// u_G as a unit vector, or zero.
    pub aim: [Tile; 2],
    /// Multiplies the walking speed. Zero at the goal and where there is no way to it.
    pub pace: Tile,
    /// Where u_G depends on the heading: the turn from each heading to it, in eighths of a turn, -4 to 4.
    pub turns: Option<Box<[Tile; HEADINGS]>>,
}

impl Steering {
    pub const STILL: Self = Self { aim: [Tile::ZERO; 2], pace: Tile::ZERO, turns: None };

    pub fn set_turns(&mut self, index: usize, turn: impl Fn(usize) -> f64) {
        let turns = self.turns.get_or_insert_with(|| Box::new([Tile::filled(FOLLOW_AIM); HEADINGS]));
        turns.iter_mut().enumerate().for_each(|(heading, tile)| tile.cells_mut()[index] = turn(heading) as f32);
    }
}

#[derive(Clone, Debug, Default)]
pub struct Route {
    pub tiles: Vec<Steering>,
    /// The cost of the way to the goal; infinite where there is none.
    pub remaining: Field,
}

impl Route {
    /// Points every cell down the slope of the cost of reaching the goal.
    pub fn descend(&mut self, floor: &Floor, cost: &Field, goals: &[usize]) {
        eikonal::solve(&floor.cells, cost, goals, &mut self.remaining);
        self.tiles.resize(floor.grid().tile_count(), Steering::STILL);
        for (tile, steering) in self.tiles.iter_mut().enumerate() {
            *steering = Steering::STILL;
            for index in 0..TILE_CELLS {
                steer(steering, &floor.cells, &self.remaining, tile * TILE_CELLS + index);
            }
        }
    }

    pub fn is_cut_off(&self, cell: usize) -> bool {
        self.remaining[cell].is_infinite()
    }

    /// The shares of the eight headings for people who face the route.
    pub fn facing(&self, cell: usize) -> [f32; HEADINGS] {
        let [x, y] = self.tiles[cell / TILE_CELLS].aim.each_ref().map(|aim| aim.cells()[cell % TILE_CELLS]);
        facing(x, y)
    }
}

/// The mix of the two headings beside a vector that moves along it. A zero vector faces all ways alike.
pub fn facing(x: f32, y: f32) -> [f32; HEADINGS] {
    let (straight, diagonal) = ((x.abs() - y.abs()).abs(), SQRT_2 * x.abs().min(y.abs()));
    if straight + diagonal == 0.0 {
        return [1.0 / HEADINGS as f32; HEADINGS];
    }
    let along = if x.abs() > y.abs() {
        if x > 0.0 { 0 } else { 4 }
    } else if y > 0.0 {
        2
    } else {
        6
    };
    let between = [[5, 3], [7, 1]][usize::from(x > 0.0)][usize::from(y > 0.0)];
    let mut shares = [0.0; HEADINGS];
    shares[along] = straight / (straight + diagonal);
    shares[between] = 1.0 - shares[along];
    shares
}

/// The turn from a heading to an angle in radians, in eighths of a turn from -4 to 4.
pub fn turn_towards(heading: usize, angle: f64) -> f64 {
    (angle / FRAC_PI_4 - heading as f64 + 4.0).rem_euclid(8.0) - 4.0
}

fn steer(steering: &mut Steering, cells: &Cells, remaining: &Field, cell: usize) {
    let (here, index) = (remaining[cell], cell % TILE_CELLS);
    if here == 0.0 || here.is_infinite() {
        return;
    }
    let drop = |side: usize| cells.linked(cell, side).map_or(0.0, |next| (here - remaining[next]).max(0.0));
    let [(x, forks_x), (y, forks_y)] = [0, 1].map(|axis| {
        let (up, down) = (drop(axis), drop(axis + 2));
        (if up >= down { up } else { -down }, up.min(down) > 0.0 && (up - down).abs() <= TIE * here)
    });
    let length = (x * x + y * y).sqrt();
    let (x, y) = (x / length, y / length);
    steering.pace.cells_mut()[index] = pace(x, y);
    if forks_x || forks_y {
        steering.set_turns(index, |heading| turn_at_fork(heading, point(x.into(), y.into()), [forks_x, forks_y]));
    } else {
        steering.aim[0].cells_mut()[index] = x;
        steering.aim[1].cells_mut()[index] = y;
    }
}

/// People whose way lies between two headings mix the two, and so zigzag. This gives them back the speed lost.
fn pace(x: f32, y: f32) -> f32 {
    let (long, short) = (x.abs().max(y.abs()), x.abs().min(y.abs()));
    long + (SQRT_2 - 1.0) * short
}

/// On a ridge between equally good ways, each heading takes the nearer one, and splits evenly if none is nearer.
fn turn_at_fork(heading: usize, way: Point, forks: [bool; 2]) -> f64 {
    let signs = |axis: usize| if forks[axis] { [1.0, -1.0] } else { [1.0, 1.0] };
    let turns = signs(0).map(|x| signs(1).map(|y| turn_towards(heading, point(way.x * x, way.y * y).angle())));
    let turns = turns.as_flattened();
    let least = turns.iter().copied().min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
    let is_torn = least.abs() > 1e-6 && turns.iter().any(|turn| (turn + least).abs() < 1e-6);
    if is_torn { 4.0 } else { least }
}
