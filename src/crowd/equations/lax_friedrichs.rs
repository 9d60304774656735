//! The paper's flux: half of a cell goes each way, more or less by its velocity.

use fearless_simd::prelude::*;

use super::flux::{Cell, Face, Flux, GAUGE_PARTS, Gauge, Passage};
use super::headings::{Headings, everyone};
use super::speed::Law;
use super::vector::Vector;
use crate::floor::Side;

#[derive(Clone, Copy, Debug)]
pub struct LaxFriedrichs;

impl Flux for LaxFriedrichs {
    #[inline(always)]
    fn is_leaving(_: f32) -> bool {
        true
    }

    /// All who can walk.
    #[inline(always)]
    fn free_flow<V: Vector>(f: &Headings<V>, scale: V, stride: V, side: Side) -> V {
        (everyone(f, side.axis()) * scale).only(stride.simd_gt(0.0))
    }

    #[inline(always)]
    fn gauge<V: Vector>(&self, law: &Law, cell: &Cell<V>) -> Gauge<V> {
        // People who stand do not make way, so only the rest of their cell is open. Where some may not go back, all
        // wait for room before they leave, so none make way.
        let making_way = cell.free_flow[0].only(cell.free_flow[0].simd_eq(cell.free_flow[1]));
        let standing = cell.density - making_way;
        let speed = match law {
            Law::Anticipating(_) => law.speed(cell.density_ahead.max(cell.density), &cell.ground, cell.stress),
            _ => law.speed(cell.density, &cell.ground, None),
        };
        let unused = Gauge::of_parts([speed.constant(0.0); GAUGE_PARTS]);
        Gauge {
            free_flow: cell.free_flow,
            density: cell.density,
            speed,
            supply: standing.complement().max(0.0),
            ..unused
        }
    }

    #[inline(always)]
    fn passage<V: Vector>(&self, face: &Face<V>, [_, here, beyond]: [&Gauge<V>; 3]) -> Passage<V> {
        // Where people may not go back, nobody comes the other way to make room, so they need it to be there.
        let is_two_way = here.free_flow[0].simd_eq(here.free_flow[1]);
        let open = is_two_way.select(beyond.supply, beyond.density.complement().max(0.0));
        Passage { forward: here.speed, sideways: face.plain_outlet * open * 0.5 }
    }

    /// ½ (1 + v cos θ Δt / Δx).
    #[inline(always)]
    fn share<V: Vector>(passage: Passage<V>, stride: V, cosine: f32) -> V {
        let drift = passage.forward * stride * cosine;
        passage.sideways.mul_add(drift, passage.sideways).only(stride.simd_gt(0.0))
    }

    #[inline(always)]
    fn speed<V: Vector>(passage: Passage<V>, _: &Face<V>) -> V {
        passage.forward
    }
}
