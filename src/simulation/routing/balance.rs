//! The waits at some queues, found together with the choices between them.
//!
//! Each wait is the longest that anyone who would choose that queue must wait, if all do as the waits tell them. So
//! nobody gains by changing, and no lane idles beside another's queue.

use crate::scenario::Model;

/// Arrivals are counted in so many spans of time, each of at least a second.
pub const SPANS: usize = 64;
const ROUNDS: usize = 3;
const HALVINGS: usize = 20;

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

impl Balance<'_> {
    pub fn settle_all(&self, waits: &mut [f32]) {
        let limited: Vec<usize> = (0..waits.len()).filter(|lane| self.capacities[*lane].is_some()).collect();
        for _ in (0..ROUNDS).take_while(|_| !limited.is_empty()) {
            // One at a time they could rise only by the walk between them, so first all move together.
            self.settle(waits, &limited);
            limited.iter().for_each(|lane| self.settle(waits, &[*lane]));
        }
    }

    /// Raises or lowers the waits of some lanes alike, until on the whole they are what their queues make them.
    fn settle(&self, waits: &mut [f32], some: &[usize]) {
        // For each cell: the best of these lanes, when people would reach it, and by how much it beats all others.
        let choice = |index: usize| {
            let time = |lane: &usize| self.choosers.walks[*lane][index] + waits[*lane];
            let own = *some.iter().min_by(|a, b| time(a).total_cmp(&time(b)))?;
            let rival = (0..waits.len()).filter(|lane| !some.contains(lane)).map(|lane| time(&lane));
            let lead = rival.fold(f32::INFINITY, f32::min) - time(&own);
            let span = span_of(self.choosers.walks[own][index], self.span);
            time(&own).is_finite().then_some((own, span, lead, self.choosers.people[index]))
        };
        let choices: Vec<_> = (0..self.choosers.people.len()).filter_map(choice).collect();
        let mut arrivals = self.others.clone();
        let mut shortfall = |rise: f32| {
            some.iter().for_each(|lane| arrivals[*lane] = self.others[*lane]);
            for &(lane, span, lead, people) in &choices {
                arrivals[lane][span] += people * (0.5 + (lead - rise) / (2.0 * self.indifference)).clamp(0.0, 1.0);
            }
            let of = |lane: &usize| {
                let capacity = self.capacities[*lane]?;
                let wait = capacity.longest_wait(&arrivals[*lane], self.span);
                Some([capacity.rate * (wait - (waits[*lane] + rise).max(0.0)), capacity.rate])
            };
            let [people, rate] =
                some.iter().filter_map(of).fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
            people / rate
        };
        // The shortfall falls at least as fast as the waits rise, which brackets its zero.
        let least = -some.iter().map(|lane| waits[*lane]).fold(0.0, f32::max);
        let mut range = match shortfall(0.0) {
            gap if gap > 0.0 => [0.0, gap],
            gap if gap < 0.0 => [least, 0.0],
            _ => return,
        };
        for _ in 0..HALVINGS {
            let middle = (range[0] + range[1]) / 2.0;
            range[usize::from(shortfall(middle) <= 0.0)] = middle;
            if range[1] - range[0] < 0.01 {
                break;
            }
        }
        some.iter().for_each(|lane| waits[*lane] = (waits[*lane] + (range[0] + range[1]) / 2.0).max(0.0));
    }
}
