//! What a scheme decides in a sweep along one axis: the share of each cell's people that leaves by each side.

use super::headings::Headings;
use super::mixing::Meeting;
use super::speed::{Ground, Law};
use super::vector::Vector;
use crate::floor::Side;

/// A cell and everyone in it.
pub struct Cell<V: Vector> {
    pub density: V,
    /// ρ̄.
    pub density_ahead: V,
    /// The sum of the streams' `Flux::free_flow`, each way.
    pub free_flow: [V; 2],
    /// The sum of the streams' densities, each times its free speed.
    pub free_flux: V,
    pub meeting: Meeting<V>,
    /// The free flow of all who use its faces in doorways, in or out, each times its outlet.
    pub through_doorways: V,
    pub ground: Ground<V>,
    /// ε, unless it is the same everywhere.
    pub stress: Option<V>,
    /// Its volume over the width of its two faces on the axis.
    pub depth: V,
    /// Whether it is linked both ways along the axis.
    pub is_inner: V::Mask,
}

/// What a cell shows to its two faces.
#[derive(Clone, Copy)]
pub struct Gauge<V> {
    /// The flow each way if nobody were held up.
    pub free_flow: [V; 2],
    pub density: V,
    pub per_density: V,
    /// The speed of those who leave or, with a law that looks ahead, of those who enter.
    pub speed: V,
    /// The flow that it can take in.
    pub supply: V,
    /// How much of the second-order correction applies.
    pub sharpening: V,
    /// Its people's mean free speed.
    pub free_speed: V,
    /// As in a `Meeting`.
    pub matched: [V; 2],
    pub saturated: [V; 2],
    pub through_doorways: V,
}

pub const GAUGE_PARTS: usize = 13;

impl<V: Copy> Gauge<V> {
    #[inline(always)]
    pub fn parts(self) -> [V; GAUGE_PARTS] {
        let Self { free_flow, density, per_density, speed, supply, sharpening, matched, saturated, .. } = self;
        let [[up, down], [matched_up, matched_down], [saturated_up, saturated_down]] = [free_flow, matched, saturated];
        [
            up,
            down,
            density,
            per_density,
            speed,
            supply,
            sharpening,
            matched_up,
            matched_down,
            saturated_up,
            saturated_down,
            self.free_speed,
            self.through_doorways,
        ]
    }

    #[inline(always)]
    pub fn of_parts(parts: [V; GAUGE_PARTS]) -> Self {
        let [up, down, density, per_density, speed, supply, sharpening, rest @ ..] = parts;
        let [matched_up, matched_down, saturated_up, saturated_down, free_speed, through_doorways] = rest;
        let [free_flow, matched, saturated] = [[up, down], [matched_up, matched_down], [saturated_up, saturated_down]];
        Self {
            free_flow,
            density,
            per_density,
            speed,
            supply,
            sharpening,
            free_speed,
            matched,
            saturated,
            through_doorways,
        }
    }
}

/// The face on one side of a cell.
pub struct Face<V> {
    pub side: Side,
    /// Its width over the cell's volume, and the same if it were no wider than either of its cells.
    pub outlet: V,
    pub plain_outlet: V,
    /// The zone's quality in the cell, and the lower of that and the one beyond.
    pub quality: V,
    pub shared_quality: V,
    /// Its share of a doorway's width over the cell's volume, and that of all the cell's faces. `None` far from any doorway.
    pub doorway: Option<[V; 2]>,
    /// ε in the cell, and the higher of that and the one beyond. `None` if it is the same everywhere.
    pub stress: Option<[V; 2]>,
}

/// What all streams and headings have in common of the share that leaves through a face.
#[derive(Clone, Copy)]
pub struct Passage<V> {
    /// Takes people where they are heading.
    pub forward: V,
    /// Takes people who are not heading there.
    pub sideways: V,
}

/// A value holds the numbers that its loops need, where the compiler can see that nothing changes them.
pub trait Flux: Copy {
    /// Whether anyone leaves by a side that their heading makes this cosine with.
    fn is_leaving(cosine: f32) -> bool;

    /// The density of a stream's people who count as moving towards a side. `scale` turns people into density, and
    /// `stride` is that times their free speed.
    fn free_flow<V: Vector>(f: &Headings<V>, scale: V, stride: V, side: Side) -> V;

    fn gauge<V: Vector>(&self, law: &Law, cell: &Cell<V>) -> Gauge<V>;

    /// For the cell behind this one, this one, and the one beyond the face.
    fn passage<V: Vector>(&self, face: &Face<V>, gauges: [&Gauge<V>; 3]) -> Passage<V>;

    /// The share of one heading that leaves. `stride` is the cells that its people would cross in a step if free.
    fn share<V: Vector>(passage: Passage<V>, stride: V, cosine: f32) -> V;

    /// The speed at which people walk towards the face.
    fn speed<V: Vector>(passage: Passage<V>, face: &Face<V>) -> V;
}
