//! What the parts of a run tell its meters. Nothing that measures can therefore change how anyone moves.

use crate::crowd::{Stream, Tally};
use crate::floor::Tile;

pub enum Passing {
    /// People have come onto a storey, by a crowd or a source.
    Entered {
        group: usize,
        storey: usize,
        people: f64,
    },
    Left {
        group: usize,
        exit: usize,
        tally: Tally,
    },
    Served {
        stop: usize,
        people: f64,
    },
    Boarded {
        landing: usize,
        people: f64,
    },
    Alighted {
        landing: usize,
        people: f64,
    },
    /// Those who wait have left each cell of a tile by each side, in search of room.
    Shifted {
        tile: usize,
        stream: Stream,
        outflow: Box<[Tile; 4]>,
    },
}
