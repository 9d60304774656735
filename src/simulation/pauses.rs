//! People who stand for a time: before they set off, or at a stop.

use std::collections::{BTreeMap, VecDeque};

use super::setting::Setting;
use super::walkers::Walkers;
use crate::crowd::Stream;
use crate::floor::{Patch, Tile};

/// Those who begin a pause within so many seconds of each other count as beginning it together, at their mean time.
const TOGETHER: f64 = 0.25;
/// A smaller share of a batch than this goes with the others.
const NEGLIGIBLE: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
struct Batch {
    opened_at: f64,
    began_at: f64,
    people: f64,
    share_gone: f64,
}

/// For each stream that stands, when its people began to, in order.
#[derive(Clone, Debug, Default)]
pub struct Pauses(BTreeMap<Stream, VecDeque<Batch>>);

impl Batch {
    fn staying(&self) -> f64 {
        self.people * (1.0 - self.share_gone)
    }
}

impl Pauses {
    pub fn begin(&mut self, setting: Setting, stream: Stream, people: f64) {
        if people <= 0.0 {
            return;
        }
        let (time, may_join) = (setting.time(), setting.site.plan.model.accelerations);
        let batches = self.0.entry(stream).or_default();
        match batches.back_mut() {
            Some(last) if may_join && time < last.opened_at + TOGETHER && last.share_gone == 0.0 => {
                last.people += people;
                last.began_at += (time - last.began_at) * people / last.people;
            }
            _ => batches.push_back(Batch { opened_at: time, began_at: time, people, share_gone: 0.0 }),
        }
    }

    pub fn people(&self) -> f64 {
        self.0.values().flatten().map(Batch::staying).sum()
    }

    /// Those of one lot, over all groups.
    pub fn of_lot(&self, lot: usize) -> f64 {
        self.0.iter().filter(|(stream, _)| stream.lot == lot).flat_map(|(_, own)| own).map(Batch::staying).sum()
    }

    pub fn has(&self, stream: Stream) -> bool {
        self.0.contains_key(&stream)
    }

    /// Those whose time is up go on from where they stand. `gone` gives the share of a stream's people who should have,
    /// from when they began, and `send_on` ends the pause of a share of each cell's people on a tile.
    pub fn end_due(
        &mut self,
        walkers: &mut Walkers,
        gone: impl Fn(Stream, f64) -> f64,
        send_on: impl Fn(&mut Walkers, usize, Stream, &Tile),
    ) {
        self.0.retain(|&stream, batches| {
            let share = share_due(batches, |began| gone(stream, began));
            if share > 0.0 {
                let shares = Tile::filled(share);
                for tile in 0..walkers.people.tiles.len() {
                    if walkers.people.block(tile, stream).is_some() {
                        send_on(walkers, tile, stream, &shares);
                    }
                }
            }
            !batches.is_empty()
        });
    }

    /// Those on the `cells` that are given for their stream go on at once, and the others keep their times.
    pub fn cut_short<'a>(
        &mut self,
        walkers: &mut Walkers,
        cells: impl Fn(Stream) -> Vec<&'a Patch>,
        send_on: impl Fn(&mut Walkers, usize, Stream, &Tile),
    ) {
        self.0.retain(|&stream, batches| {
            let mut roused = 0.0;
            for cells in cells(stream) {
                let people = walkers.people.count(stream, cells);
                if people > 0.0 {
                    cells.tiles.iter().for_each(|(tile, shares)| send_on(walkers, *tile, stream, shares));
                    roused += people;
                }
            }
            if roused <= 0.0 {
                return true;
            }
            let blocks = walkers.people.blocks().filter(|(_, block)| block.stream == stream);
            let staying: f64 = blocks.map(|(_, block)| block.people().sum()).sum();
            batches.iter_mut().for_each(|batch| batch.people *= staying / (staying + roused));
            staying > 0.0
        });
    }

    /// Follows `People::reassign`, into the streams that still pause.
    pub fn reassign(&mut self, successors: impl Fn(Stream) -> Vec<(Stream, f32)>, pauses: impl Fn(Stream) -> bool) {
        for (stream, batches) in std::mem::take(&mut self.0) {
            for (next, share) in successors(stream).into_iter().filter(|(next, _)| pauses(*next)) {
                let shared = batches.iter().map(|batch| Batch { people: batch.people * f64::from(share), ..*batch });
                let merged = self.0.entry(next).or_default();
                merged.extend(shared);
                merged.make_contiguous().sort_by(|a, b| a.began_at.total_cmp(&b.began_at));
            }
        }
    }
}

/// The share of those who still stand who go now. `gone` gives the share of a batch that should have, from when it began.
fn share_due(batches: &mut VecDeque<Batch>, gone: impl Fn(f64) -> f64) -> f32 {
    let mut leaving = 0.0;
    for batch in batches.iter_mut() {
        let share = gone(batch.began_at);
        let share = if share > 1.0 - NEGLIGIBLE { 1.0 } else { share };
        if share == 0.0 {
            break;
        }
        leaving += batch.people * (share - batch.share_gone).max(0.0);
        batch.share_gone = batch.share_gone.max(share);
    }
    if leaving == 0.0 {
        return 0.0;
    }
    while batches.pop_front_if(|batch| batch.share_gone >= 1.0).is_some() {}
    (leaving / batches.iter().fold(leaving, |sum, batch| sum + batch.staying())) as f32
}
