//! A queue that is served in order by lanes which open and close on the quarter hour.

pub const QUARTER: f64 = 900.0;

/// Once the hours are nearly found, this share of the people may wait longer than the target, and up to so many times as long.
const BEYOND: [f64; 2] = [0.04, 1.5];

/// Times are in seconds from the start of the first quarter.
#[derive(Clone, Copy, Debug)]
pub struct Comer {
    pub time: f64,
    pub people: f64,
    /// The last moment at which they can be served and catch their flight.
    pub latest: f64,
}

pub struct Queue {
    /// In the order of their coming.
    pub comers: Vec<Comer>,
    /// People a second, by lane. Lanes open in this order.
    pub rates: Vec<f64>,
}

impl Queue {
    /// When each is served, given the lanes that are open in each quarter. Infinite for those who never are.
    fn services<'a>(&'a self, staffed: &'a [usize]) -> impl Iterator<Item = f64> + 'a {
        let mut ready = vec![0.0; self.rates.len()];
        self.comers.iter().map(move |comer| {
            for (lane, ready) in ready.iter_mut().enumerate() {
                let time = comer.time.max(*ready);
                let open = ((time / QUARTER) as usize..staffed.len()).find(|quarter| staffed[*quarter] > lane);
                *ready = open.map_or(f64::INFINITY, |quarter| time.max(quarter as f64 * QUARTER));
            }
            let first = (0..ready.len()).min_by(|a, b| ready[*a].total_cmp(&ready[*b])).unwrap_or(0);
            let time = ready[first];
            ready[first] += comer.people / self.rates[first];
            time
        })
    }

    /// By quarter, as few lanes as keep waits within `target` and serve people `spare` seconds before their last moment.
    /// Nobody need be served sooner than with all lanes open.
    pub fn staffing(&self, target: f64, spare: f64) -> Vec<usize> {
        let people: f64 = self.comers.iter().map(|comer| comer.people).sum();
        let last = self.comers.last().map_or(0.0, |comer| comer.time);
        let longest = last + BEYOND[1] * target.min(QUARTER * 96.0) + people / self.rates.iter().sum::<f64>();
        let mut staffed = vec![self.rates.len(); (longest / QUARTER).min(800.0) as usize + 2];
        let soonest: Vec<f64> = self.services(&staffed).collect();
        for [share, times] in [[0.0, 1.0], BEYOND] {
            let is_enough = |staffed: &[usize]| {
                let mut beyond = 0.0;
                self.services(staffed).zip(&self.comers).zip(&soonest).all(|((time, comer), soonest)| {
                    let is_delayed = time > soonest + 1e-6;
                    beyond += if is_delayed && time > comer.time + target { comer.people } else { 0.0 };
                    let is_in_time = time <= (comer.time + times * target).min(comer.latest - spare);
                    !is_delayed || (is_in_time && beyond <= share * people)
                })
            };
            // Lanes close from the last down, which keeps the number that are open even from one quarter to the next.
            for lanes in (1..=self.rates.len()).rev() {
                for quarter in 0..staffed.len() {
                    while staffed[quarter] >= lanes {
                        staffed[quarter] -= 1;
                        if !is_enough(&staffed) {
                            staffed[quarter] += 1;
                            break;
                        }
                    }
                }
            }
        }
        staffed
    }
}
