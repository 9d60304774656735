//! The waits at some queues, found together with the choices between them.
//!
//! Each wait is the longest that anyone who would choose that queue must wait, if all do as the waits tell them. So
//! nobody gains by changing, and no lane idles beside another's queue.

use std::ops::Range;

use crate::scenario::Model;

/// Arrivals are counted in so many spans of time, each of at least a second.
pub const SPANS: usize = 64;
const ROUNDS: usize = 3;
const HALVINGS: usize = 20;
/// The choosers in a party.
const PARTY: usize = 64;
/// A wait is first expected to fall by no more than so many seconds, which keeps its choosers few.
const FIRST_FALL: f32 = 1.0;

/// Fewer people than this in a cell are left out, as they make no queue.
pub fn fewest_choosers(model: &Model) -> f32 {
    if model.accelerations { 1e-4 } else { 0.0 }
}

/// How a lane serves: so many at once, and then so many a second.
#[derive(Clone, Copy)]
pub struct Capacity {
    pub room: f32,
    pub rate: f32,
}

/// People in cells, and the seconds of their walk to each lane.
#[derive(Default)]
pub struct Choosers {
    pub people: Vec<f32>,
    pub walks: Vec<Vec<f32>>,
    /// By lane, the seconds of those walks that are a toll. Empty if none has any.
    pub tolls: Vec<f32>,
}

impl Choosers {
    /// The seconds until a chooser would be at a lane. A toll sways them, and takes no time.
    pub fn arrival(&self, lane: usize, chooser: usize) -> f32 {
        self.walks[lane][chooser] - self.tolls.get(lane).unwrap_or(&0.0)
    }
}

impl Capacity {
    /// By Lindley's recursion, for so many arrivals in each span of so many seconds.
    fn longest_wait(self, arrivals: &[f32; SPANS], span: f32) -> f32 {
        let mut backlog = -self.room;
        let mut longest: f32 = 0.0;
        for people in arrivals {
            backlog += people;
            longest = longest.max(backlog);
            backlog = (backlog - self.rate * span).max(-self.room);
        }
        longest / self.rate
    }
}

/// The waits of one way's lanes.
pub struct Balance<'a> {
    pub capacities: &'a [Option<Capacity>],
    pub choosers: &'a Choosers,
    /// By lane, the arrivals of those who come by other ways.
    pub others: Vec<[f32; SPANS]>,
    pub span: f32,
    /// People who would gain fewer seconds than this by either of two lanes share themselves between both.
    pub indifference: f32,
}

pub fn span_of(walk: f32, span: f32) -> usize {
    ((walk / span) as usize).min(SPANS - 1)
}

/// The waits of lanes that nobody else comes to, from those that they had, and whether anyone chooses each.
pub fn balanced_waits(
    model: &Model,
    capacities: &[Option<Capacity>],
    choosers: &Choosers,
    mut waits: Vec<f32>,
) -> (Vec<f32>, Vec<bool>) {
    if choosers.people.is_empty() {
        return (vec![0.0; waits.len()], vec![false; waits.len()]);
    }
    let soonest = |index: usize| choosers.walks.iter().fold(f32::INFINITY, |least, walks| least.min(walks[index]));
    let arrivals = (0..choosers.people.len()).map(soonest).filter(|walk| walk.is_finite());
    let span = arrivals.fold(1.0, |most: f32, walk| most.max(2.0 * walk / SPANS as f32));
    let is_of_use = |lane: usize| choosers.walks[lane].iter().any(|walk| walk.is_finite());
    let capacities: Vec<Option<Capacity>> =
        (0..capacities.len()).map(|lane| capacities[lane].filter(|_| is_of_use(lane))).collect();
    waits.iter_mut().zip(&capacities).filter(|(_, capacity)| capacity.is_none()).for_each(|(wait, _)| *wait = 0.0);
    let (others, indifference) = (vec![[0.0; SPANS]; waits.len()], model.constants.indifference as f32);
    Balance { capacities: &capacities, choosers, others, span, indifference }.settle_all(&mut waits);
    let mut are_chosen = vec![false; waits.len()];
    for index in 0..choosers.people.len() {
        let time = |lane: &usize| choosers.walks[*lane][index] + waits[*lane];
        (0..waits.len())
            .min_by(|a, b| time(a).total_cmp(&time(b)))
            .filter(|lane| time(lane).is_finite())
            .into_iter()
            .for_each(|lane| are_chosen[lane] = true);
    }
    (waits, are_chosen)
}

/// Choosers who stand near each other, so that few lanes can be the best for any of them.
struct Party {
    members: Range<usize>,
    /// By lane, the shortest and the longest of their walks.
    walks: Vec<[f32; 2]>,
    /// A lane that is good for them all, which bounds the time that any of them needs.
    anchor: usize,
}

/// Some people who may choose a lane, and would reach it in a span. It beats all its rivals by `lead` seconds.
#[derive(Clone, Copy)]
struct Choice {
    /// Its place among the lanes that are being settled.
    place: usize,
    span: usize,
    lead: f32,
    people: f32,
}

impl Party {
    fn all(choosers: &Choosers) -> Vec<Self> {
        let party = |first: usize| {
            let members = first..(first + PARTY).min(choosers.people.len());
            let bounds = |walks: &Vec<f32>| {
                // A positive number sorts as its bits do, and those can be compared many at a time.
                let bits = || walks[members.clone()].iter().map(|walk| walk.to_bits() as i32);
                [bits().fold(i32::MAX, i32::min), bits().fold(0, i32::max)].map(|bits| f32::from_bits(bits as u32))
            };
            Self { walks: choosers.walks.iter().map(bounds).collect(), members, anchor: 0 }
        };
        (0..choosers.people.len()).step_by(PARTY).map(party).collect()
    }

    fn latest(&self, lane: usize, waits: &[f32]) -> f32 {
        self.walks[lane][1] + waits[lane]
    }

    /// For each member, the least time by any of some lanes, and which lane that is.
    fn best_of(&self, choosers: &Choosers, waits: &[f32], lanes: &[usize]) -> ([f32; PARTY], [u32; PARTY]) {
        let bound = lanes.iter().map(|lane| self.latest(*lane, waits)).fold(f32::INFINITY, f32::min);
        let (mut times, mut places) = ([f32::INFINITY; PARTY], [0; PARTY]);
        for (place, &lane) in (0..).zip(lanes).filter(|(_, lane)| self.walks[**lane][0] + waits[**lane] <= bound) {
            for ((least, best), walk) in
                times.iter_mut().zip(&mut places).zip(&choosers.walks[lane][self.members.clone()])
            {
                let time = walk + waits[lane];
                (*least, *best) = if time < *least { (time, place) } else { (*least, *best) };
            }
        }
        (times, places)
    }
}

impl Balance<'_> {
    pub fn settle_all(&self, waits: &mut [f32]) {
        let limited: Vec<usize> = (0..waits.len()).filter(|lane| self.capacities[*lane].is_some()).collect();
        if limited.is_empty() {
            return;
        }
        let mut parties = Party::all(self.choosers);
        for _ in 0..ROUNDS {
            for party in &mut parties {
                let by_latest = |a: &usize, b: &usize| party.latest(*a, waits).total_cmp(&party.latest(*b, waits));
                party.anchor = (0..waits.len()).min_by(by_latest).unwrap_or(0);
            }
            // One at a time they could rise only by the walk between them, so first all move together.
            self.settle(waits, &limited, &parties);
            limited.iter().for_each(|lane| self.settle(waits, &[*lane], &parties));
        }
    }

    /// All who would choose one of `some` lanes if their waits fell by up to `fall`.
    fn choices(&self, waits: &[f32], some: &[usize], parties: &[Party], fall: f32) -> Vec<Choice> {
        let rivals: Vec<usize> = (0..waits.len()).filter(|lane| some.binary_search(lane).is_err()).collect();
        let reach = fall + self.indifference;
        let is_near = |party: &&Party| {
            some.iter().any(|lane| party.walks[*lane][0] + waits[*lane] - reach <= party.latest(party.anchor, waits))
        };
        let mut choices = Vec::new();
        for party in parties.iter().filter(is_near) {
            let [(times, places), (rival_times, _)] =
                [some, &rivals].map(|lanes| party.best_of(self.choosers, waits, lanes));
            for (member, index) in party.members.clone().enumerate() {
                let (place, lead) = (places[member] as usize, rival_times[member] - times[member]);
                if times[member].is_finite() && lead > -reach {
                    let span = span_of(self.choosers.arrival(some[place], index), self.span);
                    choices.push(Choice { place, span, lead, people: self.choosers.people[index] });
                }
            }
        }
        choices
    }

    /// By how much the waits of some lanes would fall short of what their queues make them, if they all rose alike.
    /// `arrivals` are those who come whatever the rise.
    fn shortfall(
        &self,
        (waits, some): (&[f32], &[usize]),
        arrivals: &[[f32; SPANS]],
        choices: &[Choice],
        rise: f32,
    ) -> f32 {
        let mut arrivals = arrivals.to_vec();
        for &Choice { place, span, lead, people } in choices {
            arrivals[place][span] += people * (0.5 + (lead - rise) / (2.0 * self.indifference)).clamp(0.0, 1.0);
        }
        let of = |(lane, arrivals): (&usize, &[f32; SPANS])| {
            let capacity = self.capacities[*lane]?;
            let wait = capacity.longest_wait(arrivals, self.span);
            Some([capacity.rate * (wait - (waits[*lane] + rise).max(0.0)), capacity.rate])
        };
        let [people, rate] =
            some.iter().zip(&arrivals).filter_map(of).fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
        people / rate
    }

    /// Raises or lowers the waits of some lanes alike, until on the whole they are what their queues make them.
    fn settle(&self, waits: &mut [f32], some: &[usize], parties: &[Party]) {
        let mut arrivals: Vec<_> = some.iter().map(|lane| self.others[*lane]).collect();
        let longest = some.iter().map(|lane| waits[*lane]).fold(0.0, f32::max);
        // With no rival, everyone is among the choices whatever the fall.
        let mut fall = if some.len() == waits.len() { longest } else { FIRST_FALL.min(longest) };
        let mut choices = self.choices(waits, some, parties, fall);
        // The shortfall falls at least as fast as the waits rise, which brackets its zero.
        let mut range = match self.shortfall((waits, some), &arrivals, &choices, 0.0) {
            gap if gap > 0.0 => [0.0, gap],
            gap if gap < 0.0 => {
                while fall < longest && self.shortfall((waits, some), &arrivals, &choices, -fall) <= 0.0 {
                    fall = (4.0 * fall).min(longest);
                    choices = self.choices(waits, some, parties, fall);
                }
                [-fall, 0.0]
            }
            _ => return,
        };
        for _ in 0..HALVINGS {
            // Only those whose choice still hangs on the outcome are looked at again.
            choices.retain(|own| {
                let is_sure = own.lead - range[1] >= self.indifference;
                arrivals[own.place][own.span] += if is_sure { own.people } else { 0.0 };
                !is_sure && own.lead - range[0] > -self.indifference
            });
            let middle = (range[0] + range[1]) / 2.0;
            range[usize::from(self.shortfall((waits, some), &arrivals, &choices, middle) <= 0.0)] = middle;
            if range[1] - range[0] < 0.01 {
                break;
            }
        }
        some.iter().for_each(|lane| waits[*lane] = (waits[*lane] + (range[0] + range[1]) / 2.0).max(0.0));
    }
}
