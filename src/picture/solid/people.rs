//! People as small figures that face the way they walk.

use std::f64::consts::TAU;

use super::easel::{Easel, Thing};
use super::lens::{Lens, Spot};
use crate::picture::mark::mix;
use crate::picture::tracers::{RIM, Walker};
use crate::picture::{Color, FloorScene};
use crate::scenario::Point;
use crate::simulation::{Figure, Riding};

/// In units of line width to the metre: the least scale at which a figure is drawn, and that from which it has limbs.
const LEAST_SCALE: f64 = 4.5;
const LIMBS_FROM: f64 = 15.0;
/// In a second.
const STRIDES: f64 = 0.9;

#[derive(Clone, Copy)]
pub struct Person {
    pub feet: Spot,
    pub velocity: Point,
    pub color: Color,
    /// From 0 to 1. It sets their step, and their way while they stand.
    pub rank: f64,
    pub thing: Thing,
}

/// Where an individual's feet are, who is at a place on the sheet.
pub fn feet(figure: &Figure, at: Point, scene: &FloorScene, lens: &Lens) -> Spot {
    let storey = scene.floor.storey_at(at);
    let ridden = figure.ride.and_then(|ride| {
        let connector = scene.plan.connectors().nth(ride.connector)?;
        match (connector.flight(), scene.riding.get(ride.connector)?) {
            (Some(flight), _) => {
                let [from, to] = lens.ends(connector, &scene.plan)?;
                Some((figure.at - scene.floor.decks[storey].shift, from + (to - from) * ride.metres / flight.length()))
            }
            (_, Riding::Lift { height, .. }) => Some((connector.footprint().bounds()?.center(), lens.drawn(*height))),
            _ => None,
        }
    });
    ridden.unwrap_or((at - scene.floor.decks[storey].shift, lens.height(storey)))
}

impl Person {
    pub fn of(walker: &Walker, scene: &FloorScene, lens: &Lens) -> Self {
        let Walker { at, velocity, color, rank, figure } = *walker;
        let storey = scene.floor.storey_at(at);
        let on_a_flight = figure.and_then(|figure| figure.ride).and_then(|ride| {
            let way = scene.plan.connectors().nth(ride.connector)?.flight()?.at(ride.metres).1;
            Some(way * if ride.is_forwards { 0.6 } else { -0.6 })
        });
        let feet = figure
            .map_or((at - scene.floor.decks[storey].shift, lens.height(storey)), |own| feet(own, at, scene, lens));
        let thing = figure.map_or(Thing::Illustration(Some(storey)), |figure| Thing::Person(figure.number));
        Self { feet, velocity: on_a_flight.unwrap_or(velocity), color, rank, thing }
    }

    pub fn draw(&self, easel: &mut Easel, time: f64) {
        let (lens, tag, scale) = (easel.lens, easel.tag(self.thing), easel.lens.scale / easel.weight);
        let (size, speed) = ((LEAST_SCALE / scale).max(1.0), self.velocity.length());
        let way = if speed > 0.02 { self.velocity.unit() } else { Point::at_angle(TAU * self.rank) };
        let rim = easel.weight * (0.035 * scale).clamp(0.35, 0.8);
        // Each end is so many metres ahead, to the left and up.
        let mut part = |ends: [[f64; 3]; 2], radius: f64, color: Color| {
            let seen = ends.map(|[ahead, left, up]| {
                let (pixel, nearness) =
                    lens.see((self.feet.0 + (way * ahead + way.left() * left) * size, self.feet.1 + up * size));
                (pixel, nearness + radius * size)
            });
            easel.drawing.stroke(seen, [radius * size * lens.scale, rim], color, tag);
        };
        let shaded = mix(self.color, RIM, 0.22);
        if scale < LIMBS_FROM {
            part([[-0.05, 0.0, 0.2], [0.03, 0.0, 1.15]], 0.17, shaded);
            return part([[0.09, 0.0, 1.58]; 2], 0.14, self.color);
        }
        let swing = 0.24 * speed.min(1.3) * (TAU * (STRIDES * time + self.rank)).sin();
        for side in [-1.0, 1.0] {
            part([[side * swing, side * 0.085, 0.07], [0.0, side * 0.075, 0.85]], 0.065, mix(self.color, RIM, 0.4));
            part([[0.04 - 0.7 * side * swing, side * 0.22, 0.85], [0.02, side * 0.18, 1.33]], 0.045, shaded);
        }
        part([[0.0, 0.0, 0.92], [0.03, 0.0, 1.28]], 0.14, self.color);
        // The hair lies behind the face, which tells the front from the back.
        part([[0.02, 0.0, 1.62]; 2], 0.1, mix(self.color, RIM, 0.6));
        part([[0.06, 0.0, 1.59]; 2], 0.085, self.color);
    }
}
