//! Everything that a run keeps about its individuals.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, OnceLock};

use super::approaches::Approaches;
use super::doorways::Doorways;
use super::journeys::Journey;
use super::openness::Openness;
use super::person::{Activity, Person, Post};
use super::spots::{Spot, Spots};
use crate::crowd::Stream;
use crate::simulation::connectors::Connectors;
use crate::simulation::log::Log;
use crate::simulation::service::Service;
use crate::simulation::setting::Setting;
use crate::simulation::walkers::Walkers;

/// The other parts of a run, which individuals walk through and are served by.
pub struct World<'a, 'b> {
    pub setting: Setting<'a>,
    pub walkers: &'b mut Walkers<'a>,
    pub service: &'b mut Service,
    pub connectors: &'b mut Connectors,
    /// The tiles, in order, on which a line counts those who cross it.
    pub counted: &'b [usize],
}

/// Someone's place in the list, and their number, since another may take that place once they have left.
pub(super) type Known = (usize, usize);

/// Those who wait for one post, in the order in which it serves them.
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub members: VecDeque<usize>,
    /// When the post can serve the next.
    pub ready_at: f64,
    /// In cells, the walk from the furthest member who stands.
    pub reach: f32,
    /// The last one whom the post has let out, and for a landing, when the next may step off.
    pub last_out: Option<Known>,
    pub clear_at: f64,
}

/// What a stop has for those who wait.
#[derive(Clone, Debug, Default)]
pub(super) struct Seats {
    pub spots: Vec<Spot>,
    /// The people whom its floor holds at a queue's density, and at least one.
    pub capacity: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Individuals {
    /// Lines know people by their places in this list, so those never change.
    pub(super) all: Vec<Person>,
    pub(super) vacant: Vec<usize>,
    /// How many have come in, taken a ticket, and tried to find room at a source.
    pub(super) count: usize,
    pub(super) tickets: u64,
    pub(super) tries: usize,
    /// By group and source, the last who came in there.
    pub(super) last_in: BTreeMap<[usize; 2], Known>,
    /// Until when the list holds, and the sources that may have anyone to let in before then.
    pub(super) upcoming: Option<(f64, Vec<[usize; 2]>)>,
    pub(super) lines: BTreeMap<Post, Line>,
    /// By way, whether a stop that it leads to has a queue.
    pub(super) has_queue: Vec<bool>,
    /// By stop, those who wait in it.
    pub(super) seated: Vec<f64>,
    /// By stop, once anyone has needed them.
    pub(super) seats: Arc<Vec<OnceLock<Seats>>>,
    /// By landing, those who have got on there and are still aboard.
    pub(super) aboard: Vec<Vec<usize>>,
    /// Whether those three, the spots and `alike` are made for the present site.
    pub(super) is_furnished: bool,
    pub(super) spots: Spots,
    pub(super) approaches: Approaches,
    pub(super) doorways: Doorways,
    pub(super) openness: Openness,
    /// By group and stage, the first group and stage that walks alike. Its stream is the shadow of them all.
    pub(super) alike: Vec<Vec<[usize; 2]>>,
    /// Whether any shadow may be on the floor.
    pub(super) has_shadows: bool,
    pub(super) reviews: usize,
    pub(super) reviewed_at: f64,
    /// Of those who have left.
    pub(super) journeys: Log<Journey>,
}

impl Individuals {
    pub fn is_empty(&self) -> bool {
        self.all.len() == self.vacant.len()
    }

    /// Everyone inside.
    pub fn iter(&self) -> impl Iterator<Item = &Person> {
        self.all.iter().filter(|person| person.activity != Activity::Gone)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Person> {
        self.all.iter_mut().filter(|person| person.activity != Activity::Gone)
    }

    /// The places in the list of those for whom something holds.
    pub(super) fn those(&self, holds: impl Fn(&Person) -> bool) -> Vec<usize> {
        (0..self.all.len()).filter(|index| holds(&self.all[*index])).collect()
    }

    pub(super) fn known(&self, index: usize) -> Known {
        (index, self.all[index].number)
    }

    /// That person, if they are in a line and have nowhere to stand.
    pub(super) fn stranded(&self, known: Option<Known>) -> Option<&Person> {
        known.and_then(|(index, number)| {
            self.all.get(index).filter(|person| person.number == number && person.is_stranded())
        })
    }

    pub(super) fn shadow_of(&self, stream: Stream) -> Stream {
        let [group, stage] = self.alike[stream.group][stream.stage];
        Stream { group, stage, class: stream.class, lot: Stream::SHADOW }
    }

    /// Books the time that someone has lost on their way.
    pub(super) fn lose(&mut self, world: &World, index: usize, seconds: f64) {
        let way = world.walkers.router().way_index(self.all[index].stream);
        let has_queue = way.is_some_and(|way| self.has_queue.get(way) == Some(&true));
        self.all[index].lose(seconds, has_queue);
    }

    /// Frees someone's record. They must be in no line and no crowd.
    pub(super) fn remove(&mut self, index: usize) {
        self.spots.release(&mut self.all[index].spot);
        (self.all[index].activity, self.all[index].approach) = (Activity::Gone, None);
        self.vacant.push(index);
    }
}
