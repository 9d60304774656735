//! Mixing and removal as one implicit step, which holds for any K, loses nothing and makes nothing negative.

use nalgebra_sparse::factorization::CscCholesky;
use nalgebra_sparse::na::DVector;
use nalgebra_sparse::{CooMatrix, CscMatrix};

use super::mesh::Mesh;
use super::ordering::nested_dissection;

/// A level below this is nothing, which keeps denormal numbers away.
const NOTHING: f64 = 1e-30;

/// The equations `own` × C + what flows out through the openings = a given amount, for each node.
#[derive(Debug)]
pub struct Balance {
    order: Vec<usize>,
    /// Every `own` is positive, so there is always one.
    factor: Option<CscCholesky<f64>>,
}

impl Balance {
    /// `flows` has, by opening, the air that it exchanges.
    pub fn new(mesh: &Mesh, own: &[f64], flows: impl Iterator<Item = f64>) -> Self {
        let order = nested_dissection(mesh);
        let (mut places, mut matrix) = (vec![0; order.len()], CooMatrix::new(order.len(), order.len()));
        for (place, node) in order.iter().enumerate() {
            places[*node] = place;
            matrix.push(place, place, own[*node]);
        }
        for (opening, flow) in mesh.openings.iter().zip(flows) {
            let [a, b] = opening.nodes.map(|node| places[node]);
            for (row, column, value) in [(a, a, flow), (b, b, flow), (a, b, -flow), (b, a, -flow)] {
                matrix.push(row, column, value);
            }
        }
        Self { order, factor: CscCholesky::factor(&CscMatrix::from(&matrix)).ok() }
    }

    /// Gives each node's level.
    pub fn solve(&self, amount: impl Fn(usize) -> f64, mut take: impl FnMut(usize, f64)) {
        let mut values = DVector::from_iterator(self.order.len(), self.order.iter().map(|node| amount(*node)));
        self.factor.iter().for_each(|factor| factor.solve_mut(&mut values));
        for (node, level) in self.order.iter().zip(values.as_slice()) {
            take(*node, if level.abs() < NOTHING { 0.0 } else { *level });
        }
    }
}

/// Something that the air carries.
#[derive(Clone, Debug, Default)]
pub struct Tracer {
    /// By node: its concentration, the change of that in the last step, and the amount that has been given off since.
    pub levels: Vec<f64>,
    pub trends: Vec<f64>,
    pub fresh: Vec<f64>,
}

impl Tracer {
    pub fn at(levels: Vec<f64>) -> Self {
        Self { trends: vec![0.0; levels.len()], fresh: vec![0.0; levels.len()], levels }
    }
}

/// With x = λ Δt, a step solves
///
/// V (a C′ − b C) + Δt × the flow out = what was given off, where a = x / (1 − exp(−x)) and b = a − x.
///
/// These weights make it exact for a room that is evenly mixed.
#[derive(Debug)]
pub struct Step {
    balance: Balance,
    /// By node: V, V a and V b.
    weights: Vec<[f64; 3]>,
}

impl Step {
    /// `removal` is each node's λ, per second, and `flows` are in m³/s.
    pub fn new(mesh: &Mesh, volumes: &[f64], removal: &[f64], flows: &[f64], seconds: f64) -> Self {
        let weights = |(volume, rate): (&f64, &f64)| {
            let x = rate * seconds;
            let a = if x > 0.0 { -x / (-x).exp_m1() } else { 1.0 };
            [*volume, volume * a, volume * (a - x).max(0.0)]
        };
        let weights: Vec<[f64; 3]> = volumes.iter().zip(removal).map(weights).collect();
        let own: Vec<f64> = weights.iter().map(|[_, after, _]| *after).collect();
        Self { balance: Balance::new(mesh, &own, flows.iter().map(|flow| flow * seconds)), weights }
    }

    /// Gives the amount that it has removed.
    pub fn take(&self, Tracer { levels, trends, fresh }: &mut Tracer) -> f64 {
        let mut removed = 0.0;
        for (node, amount) in fresh.iter_mut().enumerate() {
            *amount += self.weights[node][2] * levels[node];
        }
        self.balance.solve(
            |node| fresh[node],
            |node, level| {
                let ([volume, after, before], old) = (self.weights[node], levels[node]);
                removed += (after - volume) * level + (volume - before) * old;
                (levels[node], trends[node]) = (level, level - old);
            },
        );
        fresh.fill(0.0);
        removed
    }
}
