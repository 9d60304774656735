//! People who stand for a time: before they set off, or at a stop.

use std::collections::{BTreeMap, VecDeque};

use super::PlanRun;
use super::itinerary::{Stage, onward, setting_off};
use crate::crowd::{PEOPLE, Stream};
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
    pub fn begin(&mut self, stream: Stream, time: f64, people: f64) {
        if people <= 0.0 {
            return;
        }
        let batches = self.0.entry(stream).or_default();
        match batches.back_mut() {
            Some(last) if time < last.opened_at + TOGETHER && last.share_gone == 0.0 => {
                last.people += people;
                last.began_at += (time - last.began_at) * people / last.people;
            }
            _ => batches.push_back(Batch { opened_at: time, began_at: time, people, share_gone: 0.0 }),
        }
    }

    pub fn people(&self) -> f64 {
        self.0.values().flatten().map(Batch::staying).sum()
    }

    pub fn has(&self, stream: Stream) -> bool {
        self.0.contains_key(&stream)
    }

    /// Follows `People::reassign`.
    pub fn reassign(&mut self, successors: impl Fn(Stream) -> Vec<(Stream, f32)>) {
        for (stream, batches) in std::mem::take(&mut self.0) {
            for (next, share) in successors(stream) {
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

impl PlanRun {
    /// Those whose time is up go on from where they stand.
    pub(super) fn end_pauses(&mut self) {
        let plan = self.plan.clone();
        let now = self.time;
        let mut pauses = std::mem::take(&mut self.pauses.0);
        pauses.retain(|&stream, batches| {
            let group = &plan.groups[stream.group];
            let share = match Stage::of(stream) {
                Stage::Standing if !group.standing => {
                    share_due(batches, |began| group.delay.map_or(1.0, |delay| delay.share_gone(now - began)))
                }
                Stage::Waiting { leg } => {
                    share_due(batches, |began| f64::from(group.via[leg].end_of_wait(began) <= now + 1e-9))
                }
                Stage::Standing | Stage::Walking { .. } => return false,
            };
            if share > 0.0 {
                let shares = Tile::filled(share);
                (0..self.people.tiles.len()).for_each(|tile| self.send_on(tile, stream, &shares));
            }
            !batches.is_empty()
        });
        self.pauses.0 = pauses;
    }

    /// Ends the pause of a share of each cell's people of a stream.
    fn send_on(&mut self, tile: usize, stream: Stream, shares: &Tile) {
        if self.people.block(tile, stream).is_none() {
            return;
        }
        let Stage::Waiting { leg } = Stage::of(stream) else {
            self.pass_on(tile, stream, shares, &setting_off(&self.plan, stream.group));
            return;
        };
        let Some(load) = &self.people.take(tile, stream, shares) else { return };
        // Those who have waited face their new way as they get up.
        for (stream, share) in onward(&self.plan, stream, leg + 1) {
            self.prepare_route(stream);
            self.people.put(tile, stream, (load, share), self.ways.aim(stream, tile));
        }
    }

    /// Those on some cells go on at once, and the others of their streams keep their times.
    pub(super) fn cut_pauses_short(&mut self, cells: &Patch) {
        let streams: Vec<Stream> = self.pauses.0.keys().copied().take_while(|_| !cells.is_empty()).collect();
        for stream in streams {
            let roused = self.people.count(stream, cells);
            if roused <= 0.0 || self.plan.groups[stream.group].standing {
                continue;
            }
            cells.tiles.iter().for_each(|(tile, shares)| self.send_on(*tile, stream, shares));
            let blocks = self.people.blocks().filter(|(_, block)| block.stream == stream);
            let staying: f64 = blocks.map(|(_, block)| block.total(PEOPLE).sum()).sum();
            if staying > 0.0 {
                let batches = self.pauses.0.get_mut(&stream).into_iter().flatten();
                batches.for_each(|batch| batch.people *= staying / (staying + roused));
            } else {
                self.pauses.0.remove(&stream);
            }
        }
    }

    /// After an edit, those who stood for good and now may walk begin their delay.
    pub(super) fn rouse(&mut self) {
        let mut standing: BTreeMap<Stream, f64> = BTreeMap::new();
        for (_, block) in self.people.blocks().filter(|(_, block)| Stage::of(block.stream) == Stage::Standing) {
            if !self.plan.groups[block.stream.group].standing && !self.pauses.has(block.stream) {
                *standing.entry(block.stream).or_default() += block.total(PEOPLE).sum();
            }
        }
        standing.into_iter().for_each(|(stream, people)| self.pauses.begin(stream, self.time, people));
    }
}
