//! Section 2 of the paper, written down as printed and with no thought of speed, for one small room. Where the paper
//! is silent (ties, walls, the turning time), it follows docs/model.md.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

pub const COLUMNS: usize = 37;
pub const ROWS: usize = 20;
pub const CELL: f64 = 0.25;
pub const FREE_SPEED: f64 = 1.34;
const STEP: f64 = CELL / (2.0 * FREE_SPEED);
const TURNING_TIME: f64 = 0.25;
pub const REFERENCE_LENGTH: f64 = 12.0;

/// The room is 9 × 5 m. The exit is the last column of cells, from y = 1 to 2.5.
const DOOR: [Vector; 2] = [[9.0, 1.0], [9.0, 2.5]];
const BOUNDARY: [Vector; 7] = [[0.0, 0.0], [9.0, 0.0], DOOR[0], DOOR[1], [9.0, 5.0], [0.0, 5.0], [0.0, 0.0]];

type Vector = [f64; 2];
pub type Cell = [usize; 2];

#[derive(Clone)]
pub struct Room {
    /// fⁱ over ρ_M, by column and row.
    pub f: Vec<[[f64; 8]; ROWS]>,
    pub stress: f64,
    pub quality: fn(Vector) -> f64,
}

pub fn center(cell: Cell) -> Vector {
    cell.map(|index| (index as f64 + 0.5) * CELL)
}

pub fn cells() -> impl Iterator<Item = Cell> {
    (0..COLUMNS - 1).flat_map(|column| (0..ROWS).map(move |row| [column, row]))
}

fn beside(mut cell: Cell, axis: usize, by: isize) -> Option<Cell> {
    cell[axis] = cell[axis].checked_add_signed(by)?;
    let is_exit = cell[0] == COLUMNS - 1 && (DOOR[0][1]..DOOR[1][1]).contains(&center(cell)[1]);
    (cell[1] < ROWS && (cell[0] < COLUMNS - 1 || is_exit)).then_some(cell)
}

fn theta(i: usize) -> f64 {
    i as f64 * FRAC_PI_4
}

pub fn unit(i: usize) -> Vector {
    [theta(i).cos(), theta(i).sin()]
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn mix(a: f64, u: Vector, b: f64, v: Vector) -> Vector {
    [a * u[0] + b * v[0], a * u[1] + b * v[1]]
}

/// The speed law with its printed coefficients.
pub fn speed(rho: f64, alpha: f64) -> f64 {
    let scale = 1.0 / (alpha.powi(3) - 15.0 * alpha * alpha + 75.0 * alpha - 125.0);
    let a0 = scale * (75.0 * alpha * alpha - 125.0 * alpha);
    let a1 = scale * -150.0 * alpha * alpha;
    let a2 = scale * (75.0 * alpha * alpha + 375.0 * alpha);
    let a3 = scale * -250.0 * alpha;
    if rho <= alpha / 5.0 { alpha } else { a3 * rho.powi(3) + a2 * rho * rho + a1 * rho + a0 }
}

fn distance(p: f64, q: f64) -> f64 {
    let gap = (p.rem_euclid(TAU) - q.rem_euclid(TAU)).abs();
    if gap <= PI { gap } else { TAU - gap }
}

/// A row of either table: from heading h towards a preferred direction, with β multiplied by `factor`.
pub fn game(h: usize, preferred: Vector, alpha: f64, factor: f64) -> [f64; 8] {
    let angle = preferred[1].atan2(preferred[0]);
    let is_zero = dot(preferred, preferred) < 1e-18;
    let beta = if is_zero { 0.0 } else { alpha * (distance(theta(h), angle) / FRAC_PI_4).min(1.0) };
    let sides = [(h + 1) % 8, (h + 7) % 8];
    let [left, right] = sides.map(|j| distance(angle, theta(j)));
    let to_left = if (left - right).abs() < 2e-4 * FRAC_PI_4 { 0.5 } else { f64::from(left < right) };
    let mut row = [0.0; 8];
    (row[sides[0]], row[sides[1]]) = (beta * factor * to_left, beta * factor * (1.0 - to_left));
    row[h] = 1.0 - beta * factor;
    row
}

/// u_E and d_E.
pub fn to_exit(x: Vector) -> (Vector, f64) {
    let way = [DOOR[0][0] - x[0], x[1].clamp(DOOR[0][1], DOOR[1][1]) - x[1]];
    let length = dot(way, way).sqrt();
    (way.map(|part| part / length), length)
}

/// u_W and d_W. A ray that meets the exit has no u_W, and one into a corner takes the mean of its two walls.
pub fn to_wall(x: Vector, h: usize) -> (Vector, f64) {
    let (ray, mut normal, mut reached) = (unit(h), [0.0; 2], 0.0);
    for edge in BOUNDARY.windows(2) {
        let along = mix(1.0, edge[1], -1.0, edge[0]);
        let inwards = [-along[1], along[0]].map(|part| part / dot(along, along).sqrt());
        let length = dot(mix(1.0, edge[0], -1.0, x), inwards) / dot(ray, inwards);
        let share = dot(mix(1.0, mix(1.0, x, length, ray), -1.0, edge[0]), along) / dot(along, along);
        if dot(ray, inwards) < -1e-9 && (-1e-9..1.0 + 1e-9).contains(&share) {
            if edge == DOOR {
                return ([0.0; 2], 0.0);
            }
            (normal, reached) = (mix(1.0, normal, 1.0, inwards), length);
        }
    }
    let tangent = [normal[1], -normal[0]].map(|part| part / dot(normal, normal).sqrt());
    let side = dot(tangent, to_exit(mix(1.0, x, reached, ray)).0);
    (tangent.map(|part| if side.abs() < 1e-6 { 0.0 } else { part * side.signum() }), reached)
}

impl Room {
    pub fn rho(&self, [column, row]: Cell) -> f64 {
        self.f[column][row].iter().sum()
    }

    pub fn speed(&self, cell: Cell) -> f64 {
        speed(self.rho(cell), (self.quality)(center(cell)))
    }

    pub fn table_a(&self, cell: Cell, h: usize) -> [f64; 8] {
        let x = center(cell);
        let ((u_e, d_e), (u_w, d_w)) = (to_exit(x), to_wall(x, h));
        game(h, mix(1.0 - d_e / REFERENCE_LENGTH, u_e, 1.0 - d_w / REFERENCE_LENGTH, u_w), (self.quality)(x), 1.0)
    }

    /// The heading of u_C, or the two that tie for it.
    pub fn to_room(&self, cell: Cell, h: usize) -> Vec<usize> {
        let gradient = [0, 1].map(|axis| {
            let [low, high] = [-1, 1].map(|by| beside(cell, axis, by));
            let cells_apart = if low.is_some() && high.is_some() { 2.0 } else { 1.0 };
            (self.rho(high.unwrap_or(cell)) - self.rho(low.unwrap_or(cell))) / cells_apart
        });
        let choices = [h, (h + 1) % 8, (h + 7) % 8];
        let least = choices.iter().map(|&j| dot(gradient, unit(j))).fold(f64::MAX, f64::min);
        let mut best: Vec<usize> = choices.into_iter().filter(|&j| dot(gradient, unit(j)) <= least + 2e-6).collect();
        best.truncate(if best[0] == h { 1 } else { 2 });
        best
    }

    pub fn table_b(&self, cell: Cell, h: usize, k: usize) -> [f64; 8] {
        let best = self.to_room(cell, h);
        let u_p = |c: usize| mix(self.stress, unit(k), 1.0 - self.stress, unit(c));
        let rows: Vec<_> =
            best.iter().map(|&c| game(h, u_p(c), (self.quality)(center(cell)), self.rho(cell))).collect();
        std::array::from_fn(|i| rows.iter().map(|row| row[i]).sum::<f64>() / rows.len() as f64)
    }

    /// Lie splitting. The exit then takes whoever is on it.
    pub fn step(&mut self) {
        self.sweep(0);
        self.sweep(1);
        self.turn();
        self.f[COLUMNS - 1] = [[0.0; 8]; ROWS];
    }

    /// Lax-Friedrichs, with no flux through a wall.
    fn sweep(&mut self, axis: usize) {
        let old = self.clone();
        for (p, q) in cells().filter_map(|cell| Some((cell, beside(cell, axis, 1)?))) {
            for i in 0..8 {
                let [phi_p, phi_q] = [p, q].map(|[column, row]| old.f[column][row][i]);
                let [u_p, u_q] = [p, q].map(|cell| FREE_SPEED * old.speed(cell) * unit(i)[axis]);
                let flux = CELL / (2.0 * STEP) * (phi_p - phi_q) + 0.5 * (u_p * phi_p + u_q * phi_q);
                self.f[p[0]][p[1]][i] -= STEP / CELL * flux;
                self.f[q[0]][q[1]][i] += STEP / CELL * flux;
            }
        }
    }

    /// Forward Euler on J_G + J_P.
    fn turn(&mut self) {
        let old = self.clone();
        for cell in cells() {
            let (f, rho) = (old.f[cell[0]][cell[1]], old.rho(cell));
            let (mut from_walls, mut from_people) = ([0.0; 8], [0.0; 8]);
            for h in 0..8 {
                (0..8).zip(old.table_a(cell, h)).for_each(|(i, a)| from_walls[i] += a * f[h]);
                for k in 0..8 {
                    (0..8).zip(old.table_b(cell, h, k)).for_each(|(i, b)| from_people[i] += b * f[h] * f[k]);
                }
            }
            for i in 0..8 {
                let j = (1.0 - rho) * (from_walls[i] - f[i]) + rho * (from_people[i] - f[i] * rho);
                self.f[cell[0]][cell[1]][i] += STEP / TURNING_TIME * j;
            }
        }
    }
}
