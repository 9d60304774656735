//! The default model as docs/model.md states it, in people per m² and with no shortcut. The room is a square
//! whose outermost cells on a side are the exit of those who head that way, so that their route is known exactly.

use crate::transcription::{game, unit};

pub const CELLS: usize = 48;
pub const CELL: f64 = 0.25;
const FREE_SPEED: f64 = 1.34;
const MAX_DENSITY: f64 = 7.0;
const STEP: f64 = 0.6 * CELL / FREE_SPEED;
const TURNING_TIME: f64 = 0.25;

/// Column and row.
pub type Cell = [usize; 2];
/// Sides are counted from the east, anticlockwise.
const SIDES: [[isize; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

#[derive(Clone)]
pub struct Stream {
    pub side: usize,
    /// Over the default free speed.
    pub speed: f64,
    pub f: Vec<[[f64; 8]; CELLS]>,
}

#[derive(Clone)]
pub struct Room {
    pub streams: Vec<Stream>,
    pub ahead: Vec<[f64; CELLS]>,
    pub stress: f64,
    /// α.
    pub quality: fn(Cell) -> f64,
}

pub fn cells() -> impl Iterator<Item = Cell> {
    (0..CELLS).flat_map(|column| (0..CELLS).map(move |row| [column, row]))
}

fn beside([column, row]: Cell, side: usize) -> Option<Cell> {
    let next = [column.checked_add_signed(SIDES[side % 4][0])?, row.checked_add_signed(SIDES[side % 4][1])?];
    (next[0] < CELLS && next[1] < CELLS).then_some(next)
}

fn cosine(side: usize, heading: usize) -> f64 {
    let cosine = unit((heading + 8 - 2 * (side % 4)) % 8)[0];
    if cosine.abs() < 1e-9 { 0.0 } else { cosine }
}

fn slope(cell: Cell, value: impl Fn(Cell) -> f64) -> [f64; 2] {
    [0, 1].map(|axis| {
        let [high, low] = [axis, axis + 2].map(|side| beside(cell, side));
        (value(high.unwrap_or(cell)) - value(low.unwrap_or(cell))) / if high.and(low).is_some() { 2.0 } else { 1.0 }
    })
}

fn peak_density() -> f64 {
    1.0 + 0.5_f64.sqrt()
}

/// The share of the free speed.
pub fn law(ahead: f64, stress: f64) -> f64 {
    if ahead <= peak_density() {
        return 1.0 - (ahead - 0.5).max(0.0) / (2.0 * peak_density() - 0.5);
    }
    let excess = (ahead - peak_density()) / (0.55 * (2.2 * stress).exp());
    1.0 / (ahead * (1.0 + excess.powi(2) + excess.powi(6) / 16.0))
}

/// The density at which the law gives a speed.
fn density_at(speed: f64, stress: f64) -> f64 {
    let halved = |[low, high]: [f64; 2], _| {
        let middle = (low + high) / 2.0;
        if law(middle, stress) > speed { [middle, high] } else { [low, middle] }
    };
    (0..50).fold([0.0, 50.0], halved)[0]
}

/// g, for streams that head for two sides.
fn share_met(one: usize, other: usize) -> f64 {
    let cosine = cosine(one, 2 * other);
    (1.0 - cosine) / 2.0 + (1.0 - cosine * cosine) / 2.0
}

/// What other streams do to those who head for one face of a cell.
struct Meeting {
    matched: f64,
    saturated: f64,
    dodging: f64,
}

fn limited_slope(a: f64, b: f64) -> f64 {
    if a * b <= 0.0 { 0.0 } else { a.signum() * (2.0 * a.abs()).min(2.0 * b.abs()).min((a + b).abs() / 2.0) }
}

impl Stream {
    fn is_out(&self, cell: Cell) -> bool {
        beside(cell, self.side).is_none()
    }

    fn density(&self, [column, row]: Cell) -> f64 {
        self.f[column][row].iter().sum()
    }

    fn facing(&self, [column, row]: Cell, side: usize) -> f64 {
        (0..8).map(|heading| self.f[column][row][heading] * cosine(side, heading).max(0.0)).sum()
    }
}

impl Room {
    pub fn density(&self, cell: Cell) -> f64 {
        self.streams.iter().map(|stream| stream.density(cell)).sum()
    }

    /// M.
    fn free_flow(&self, cell: Cell, side: usize) -> f64 {
        let walking = self.streams.iter().filter(|stream| !stream.is_out(cell));
        walking.map(|stream| stream.speed * stream.facing(cell, side)).sum()
    }

    fn free_speed(&self, cell: Cell) -> f64 {
        self.streams.iter().map(|s| s.speed * s.density(cell)).sum::<f64>() / self.density(cell).max(1e-30)
    }

    /// Pair by pair.
    fn meeting(&self, cell: Cell, side: usize) -> Meeting {
        let walking: Vec<&Stream> = self.streams.iter().filter(|stream| !stream.is_out(cell)).collect();
        let flow =
            |s: &Stream| s.speed * (s.facing(cell, 0) + s.facing(cell, 2)).hypot(s.facing(cell, 1) + s.facing(cell, 3));
        let mean = |of: &dyn Fn(&Stream) -> f64| {
            walking.iter().map(|s| flow(s) * of(s)).sum::<f64>()
                / walking.iter().map(|s| flow(s)).sum::<f64>().max(1e-30)
        };
        let others = |s: &Stream| walking.iter().map(|other| flow(other) * share_met(s.side, other.side)).sum::<f64>();
        let all = walking.iter().map(|s| flow(s)).sum::<f64>().max(1e-30);
        let of_two = (0.98 / 2.0 / 0.8 * mean(&|s| s.speed)).max(1e-30);
        let saturation = of_two * (2.0 * (1.0 - mean(&others) / all)).min(1.0);
        let mut meeting =
            Meeting { matched: 0.0, saturated: 0.0, dodging: 1.0 - 0.2 * (mean(&others) / of_two).min(1.0) };
        for stream in &walking {
            let alike = (all - others(stream)).max(1e-30);
            let matched = others(stream).min(alike).min(saturation).max(1e-30);
            let towards = stream.speed * stream.facing(cell, side);
            meeting.matched += towards * matched / alike;
            meeting.saturated += towards * (saturation / alike).min(8.0);
        }
        meeting
    }

    /// Q_d times the width of a cell's faces in doorways, and the sum over those of a flow that goes either way.
    fn doorway(&self, cell: Cell, flow: impl Fn(usize) -> f64) -> [f64; 2] {
        let faces: Vec<usize> = (0..4).filter(|side| self.is_doorway(cell, *side)).collect();
        let allowed = 1.48 * (1.0 + 0.1 * (self.stress - 0.4)) * faces.len() as f64;
        [allowed, faces.iter().map(|side| flow(*side)).sum::<f64>().max(1e-30)]
    }

    /// An exit's edge is a doorway.
    fn is_doorway(&self, cell: Cell, side: usize) -> bool {
        beside(cell, side).is_some_and(|next| self.streams.iter().any(|s| s.is_out(cell) != s.is_out(next)))
    }

    /// The shares of the free speed at which people walk through a face, and sidestep through it.
    fn speeds(&self, cell: Cell, side: usize, is_second_order: bool) -> [f64; 2] {
        let flow = self.free_flow(cell, side).max(1e-30);
        let Some(next) = beside(cell, side) else { return [0.0; 2] };
        let density = self.density(cell).max(1e-30);
        let quality = (self.quality)(cell);
        let supply = (self.quality)(next) * 0.76 * (MAX_DENSITY - self.density(next));

        let [here, beyond] = [self.meeting(cell, side), self.meeting(next, side + 2)];
        let wanted = quality * law(self.ahead[next[0]][next[1]], self.stress).min(beyond.dodging);
        let mut speed = wanted;
        if let Some(behind) = beside(cell, side + 2).filter(|_| is_second_order) {
            let rise = limited_slope(flow - self.free_flow(behind, side), self.free_flow(next, side) - flow);
            let fade = (2.0 * (1.0 - density / peak_density())).clamp(0.0, 1.0);
            speed *= 1.0 + fade * (1.0 - speed * FREE_SPEED * STEP / CELL) * rise / (2.0 * flow);
        }
        let passing = 0.8 * ((1.0 - self.stress) / 0.6).min(1.0);
        speed = speed.max((quality * passing * here.matched / flow).min(3.0 * wanted));
        let most = (0.8 * here.saturated.powi(2) + 1e-16) / (here.matched + 1e-32);
        speed = speed.min(quality * most / flow).min(supply / density);
        let opposed = flow.min(self.free_flow(next, side + 2));
        let limit = |own: &Meeting| (own.saturated.powi(2) + 1e-16) / (own.saturated.min(100.0 * own.matched) + 1e-32);
        let overlap = 100.0 * here.matched.max(beyond.matched);
        let mut changing = opposed.min(overlap).min(limit(&here)).min(limit(&beyond));

        let mut sidestep = 0.5 * (quality * (density - self.density(next)).max(0.0)).min(supply) / density.max(1.7);
        if self.is_doorway(cell, side) {
            let either_way = |side: usize| {
                let walking = self.streams.iter().filter(|stream| !stream.is_out(cell));
                walking.map(|s| s.speed * s.facing(cell, side).max(s.facing(cell, side + 2))).sum::<f64>()
            };
            let [allowed, through] = self.doorway(cell, either_way);
            speed = speed.min(quality * allowed * self.free_speed(cell) / through);
            changing = opposed.min(0.84 * 0.98 / 2.0 / 0.8 * self.free_speed(cell).min(self.free_speed(next)));
            sidestep = 0.0;
        }
        changing = passing * (changing + changing.min(sidestep * flow / quality));
        [speed.max(quality.min((self.quality)(next)) * changing / flow), sidestep]
    }

    /// The mean velocity in m/s, without sidesteps and the second-order correction.
    pub fn velocity(&self, cell: Cell) -> [f64; 2] {
        let flow = |side: usize| self.free_flow(cell, side) * self.speeds(cell, side, false)[0];
        [0, 1].map(|axis| FREE_SPEED * (flow(axis) - flow(axis + 2)) / self.density(cell))
    }

    pub fn step(&mut self, number: usize) {
        self.sweep(number % 2);
        self.sweep(1 - number % 2);
        self.turn();
        for stream in &mut self.streams {
            let exit: Vec<Cell> = cells().filter(|cell| stream.is_out(*cell)).collect();
            exit.into_iter().for_each(|[column, row]| stream.f[column][row] = [0.0; 8]);
        }
    }

    fn sweep(&mut self, axis: usize) {
        let old = self.clone();
        for (cell, side) in cells().flat_map(|cell| [(cell, axis), (cell, axis + 2)]) {
            let Some(next) = beside(cell, side) else { continue };
            let [speed, sidestep] = old.speeds(cell, side, true);
            for (stream, before) in self.streams.iter_mut().zip(&old.streams).filter(|(s, _)| !s.is_out(cell)) {
                for heading in 0..8 {
                    let cosine = cosine(side, heading);
                    let speed = if cosine == 0.0 { sidestep } else { speed * cosine.max(0.0) };
                    let moved = before.f[cell[0]][cell[1]][heading] * speed * stream.speed * FREE_SPEED * STEP / CELL;
                    stream.f[cell[0]][cell[1]][heading] -= moved;
                    stream.f[next[0]][next[1]][heading] += moved;
                }
            }
        }
    }

    fn density_ahead(&self, cell: Cell) -> f64 {
        let density = self.density(cell);
        let own = (density + 0.05) * CELL / 1.6;
        let mut sums = [own * density, own];
        for (side, [column, row]) in (0..4).filter_map(|side| Some((side, beside(cell, side)?))) {
            let weight = 0.12 * density + self.streams.iter().map(|stream| stream.facing(cell, side)).sum::<f64>();
            sums = [sums[0] + weight * self.ahead[column][row], sums[1] + weight];
        }
        let facing = |side: usize| self.streams.iter().map(|stream| stream.facing(cell, side)).sum::<f64>();
        let [allowed, through] = self.doorway(cell, |side| facing(side) + facing(side + 2));
        let is_held_up = allowed > 0.0 && through > allowed;
        (sums[0] / sums[1]).max(if is_held_up { density_at(allowed / through, self.stress) } else { 0.0 })
    }

    /// u_G.
    fn bearing(&self, cell: Cell, side: usize) -> [f64; 2] {
        let [aim, left] = [2 * side, 2 * side + 2].map(unit);
        let seen = slope(cell, |cell| (self.density(cell) + self.ahead[cell[0]][cell[1]]) / 2.0);
        let strength = 1.4 * (self.density(cell) / 1.7).min(1.0);
        let lean = (-strength * (seen[0] * left[0] + seen[1] * left[1]) / CELL).clamp(-1.0, 1.0);
        let lean = if (0..4).any(|side| self.is_doorway(cell, side)) { 0.0 } else { lean };
        [0, 1].map(|axis| aim[axis] + lean * left[axis])
    }

    /// Table B summed over the field people, for those with heading h.
    fn encounters(&self, cell: Cell, h: usize) -> [f64; 8] {
        let rho = self.density(cell) / MAX_DENSITY;
        let gradient = slope(cell, |cell| self.density(cell) / MAX_DENSITY);
        let rise = |heading: &usize| gradient[0] * unit(*heading)[0] + gradient[1] * unit(*heading)[1];
        let choices = [h, (h + 1) % 8, (h + 7) % 8];
        let least = choices.iter().map(rise).fold(f64::MAX, f64::min);
        let mut best: Vec<usize> = choices.into_iter().filter(|heading| rise(heading) <= least + 2e-6).collect();
        best.truncate(if best[0] == h { 1 } else { 2 });
        let mut sums = [0.0; 8];
        for (k, c) in (0..8).flat_map(|k| best.iter().map(move |c| (k, *c))) {
            let field = self.streams.iter().map(|stream| stream.f[cell[0]][cell[1]][k]).sum::<f64>() / MAX_DENSITY;
            let preferred = [0, 1].map(|axis| self.stress * unit(k)[axis] + (1.0 - self.stress) * unit(c)[axis]);
            let row = game(h, preferred, (self.quality)(cell), rho);
            sums.iter_mut().zip(row).for_each(|(sum, chance)| *sum += chance * field / best.len() as f64);
        }
        sums
    }

    fn turn(&mut self) {
        let old = self.clone();
        for cell @ [column, row] in cells() {
            self.ahead[column][row] = old.density_ahead(cell);
            let rho = old.density(cell) / MAX_DENSITY;
            let attention = 1.0 - rho + (1.0 - self.stress) * (rho - rho.powi(3));
            let encounters: [_; 8] = std::array::from_fn(|h| old.encounters(cell, h));
            for stream in self.streams.iter_mut().filter(|stream| !stream.is_out(cell)) {
                let f = stream.f[column][row];
                for h in 0..8 {
                    let table_a = game(h, old.bearing(cell, stream.side), (old.quality)(cell), 1.0);
                    for i in 0..8 {
                        let rate = attention * table_a[i] + rho * encounters[h][i];
                        let leaving = if i == h { attention + rho * rho } else { 0.0 };
                        stream.f[column][row][i] += STEP / TURNING_TIME * (rate - leaving) * f[h];
                    }
                }
            }
        }
    }
}
