//! People who stand for a time: before they set off, or at a stop.

use std::collections::{BTreeMap, VecDeque};

use super::PlanRun;
use super::itinerary::{Stage, onward, setting_off};
use crate::crowd::{PEOPLE, Stream};
use crate::floor::Tile;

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
    batches.retain(|batch| batch.share_gone < 1.0);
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
            let (share, next) = match Stage::of(stream) {
                Stage::Standing if !group.standing => {
                    let gone = |began: f64| group.delay.map_or(1.0, |delay| delay.share_gone(now - began));
                    (share_due(batches, gone), setting_off(&plan, stream.group))
                }
                Stage::Waiting { leg } => {
                    let gone = |began: f64| f64::from(group.via[leg].end_of_wait(began) <= now + 1e-9);
                    (share_due(batches, gone), onward(&plan, stream, leg + 1))
                }
                Stage::Standing | Stage::Walking { .. } => return false,
            };
            let shares = Tile::filled(share);
            for tile in (0..self.people.tiles.len()).take_while(|_| share > 0.0) {
                if Stage::of(stream) == Stage::Standing {
                    self.pass_on(tile, stream, &shares, &next);
                } else if let Some(load) = self.people.take(tile, stream, &shares) {
                    // Those who have waited face their new way as they get up.
                    for (stream, share) in &next {
                        self.prepare_route(*stream);
                        let load = load.map(|tile| tile.map(|value| value * share));
                        self.people.put(tile, *stream, &load, |cell| self.ways.facing(*stream, cell));
                    }
                }
            }
            !batches.is_empty()
        });
        self.pauses.0 = pauses;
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
