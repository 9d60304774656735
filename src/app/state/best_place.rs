//! "Best place": the results with the selection in other places, filled in as runs finish.

use std::sync::Arc;

use rayon::prelude::*;

use super::batch::run_alone;
use super::standpoint::put_back;
use super::work::Work;
use crate::analysis::Summary;
use crate::analysis::air::{relative, significant};
use crate::analysis::search::Search;
use crate::app::editor::object::Object;
use crate::app::editor::places::Places;
use crate::app::job::{Crew, Job, Outbox};
use crate::scenario::{Bounds, Content, Item, Plan, Point, length_of_time, people};

pub const MOST_RUNS: usize = 60;
/// The plan as it is also runs with cells so many times as wide, which moves them under everything, and with other
/// seeds. The results' range is the grid's own error.
const OTHER_CELLS: [f64; 3] = [0.87, 0.94, 1.08];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Egress,
    Crush,
    Density,
    Exposure,
    Wait,
    Missed,
    Dose,
    Co2,
}

/// By measure. NaN where a run has none.
type Results = [f64; Measure::ALL.len()];

impl Measure {
    pub const ALL: [Self; 8] =
        [Self::Wait, Self::Missed, Self::Egress, Self::Crush, Self::Density, Self::Dose, Self::Co2, Self::Exposure];

    /// So many of those come first, and tell only how people walk.
    const OF_WALKING: usize = 5;

    /// Whether a plan has such a result.
    pub fn suits(self, plan: &Plan) -> bool {
        match self {
            Self::Wait => !plan.facilities.is_empty(),
            Self::Missed => !plan.flights().is_empty(),
            Self::Egress => plan.flights().is_empty(),
            Self::Exposure => plan.has_spreaders(),
            Self::Dose => plan.has_spreaders() && plan.air.is_some(),
            Self::Co2 => plan.air.is_some(),
            Self::Crush | Self::Density => true,
        }
    }

    pub fn name(self) -> &'static str {
        [
            "Egress time",
            "Time in a crush",
            "Peak density",
            "Exposure",
            "Wait of 95%",
            "Missed flights",
            "Dose",
            "Peak CO₂",
        ][self as usize]
    }

    pub fn in_words(self, value: f64) -> String {
        match self {
            _ if value.is_nan() => "no result".into(),
            Self::Egress => format!("{value:.1} s"),
            Self::Crush => format!("{value:.0} person-s"),
            Self::Density => format!("{value:.2} per m²"),
            Self::Exposure => format!("{value:.5}"),
            Self::Wait => length_of_time(value),
            Self::Missed => people(value),
            Self::Dose => format!("{} quanta", significant(value, 3)),
            Self::Co2 => format!("{value:.0} ppm"),
        }
    }
}

/// A place that strands people is no answer, however little crowding it makes.
fn results(summary: &Summary, must_clear: bool) -> Results {
    let crush = summary.floor.as_ref().map_or(0.0, |floor| floor.crowded_person_seconds);
    let [egress, wait, dose, co2] =
        [summary.egress_time, summary.worst_wait_95(), summary.air.map(|air| air.mean_dose), summary.peak_co2()]
            .map(|own| own.unwrap_or(f64::NAN));
    let all = [egress, crush, summary.peak_local_density, summary.mean_exposure, wait, summary.missed(), dose, co2];
    if must_clear && summary.egress_time.is_none() { [f64::NAN; _] } else { all }
}

#[derive(Clone, Copy)]
pub struct Trial {
    pub place: Point,
    /// In metres, from the others of its round.
    pub apart: f64,
    results: Results,
}

enum News {
    AsItIs(Results),
    Tried(Trial),
}

pub struct BestPlace {
    pub places: Arc<Places>,
    pub measure: Measure,
    pub trials: Vec<Trial>,
    /// With its own cells first.
    as_it_is: Vec<Results>,
    /// The scenario that it began on, and the storey.
    building: Arc<Content>,
    pub storey: usize,
    /// The drafts that it has made, for which its results hold too.
    moves: Vec<Plan>,
    job: Option<Job<News>>,
}

impl BestPlace {
    pub fn of(work: &Work, objects: &[Object], within: Bounds) -> Option<Self> {
        let plan = work.plan()?;
        let is_still = plan.flights().is_empty() && plan.groups.iter().all(|group| group.standing);
        let mut search = Self {
            places: Arc::new(Places::of(plan, objects, within)?),
            measure: Measure::Egress,
            trials: Vec::new(),
            as_it_is: Vec::new(),
            building: work.content().clone(),
            storey: work.storey(),
            moves: Vec::new(),
            job: None,
        };
        let is_of_air =
            |own: &Object| matches!(own, Object::AirCleaner(_)) || own.item(plan).is_some_and(Item::is_ventilation);
        let skipped = if is_still || objects.iter().all(is_of_air) { Measure::OF_WALKING } else { 0 };
        let first = Measure::ALL.into_iter().skip(skipped).find(|measure| measure.suits(plan));
        search.look_for(first.unwrap_or(Measure::Exposure));
        Some(search)
    }

    /// The places that have been tried are not run again.
    pub fn look_for(&mut self, measure: Measure) {
        self.measure = measure;
        self.as_it_is.clear();
        let Self { places, building, storey, trials, .. } = self;
        let (places, building, storey, known) = (places.clone(), building.clone(), *storey, trials.clone());
        self.job = Some(Job::start(Crew::Idlers, move |job| {
            if let Content::Plan(building) = &*building {
                search(job, &places, |seen| put_back(seen, storey, building), (measure, &known));
            }
        }));
    }

    pub fn take_news(&mut self) {
        for news in self.job.iter_mut().flat_map(Job::news) {
            match news {
                News::AsItIs(results) => self.as_it_is.push(results),
                News::Tried(trial) => self.trials.push(trial),
            }
        }
        self.job.take_if(|job| job.is_done);
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    pub fn runs(&self) -> usize {
        self.as_it_is.len() + self.trials.len()
    }

    /// Whether nothing else has been edited since it began.
    pub fn holds_for(&self, work: &Work) -> bool {
        work.storey() == self.storey
            && work.plan().is_some_and(|plan| *plan == self.places.plan || self.moves.contains(plan))
    }

    pub fn move_to(&mut self, trial: usize, draft: &mut Plan) {
        if let Some(trial) = self.trials.get(trial) {
            *draft = self.places.moved_to(trial.place);
        }
    }

    /// To be called once a move has become an edit.
    pub fn note_move(&mut self, work: &Work) {
        self.moves.extend(work.plan().cloned());
    }

    pub fn value(&self, trial: usize) -> f64 {
        self.trials[trial].results[self.measure as usize]
    }

    fn with_results(&self) -> impl Iterator<Item = usize> {
        (0..self.trials.len()).filter(|trial| self.value(*trial).is_finite())
    }

    pub fn best(&self) -> Option<usize> {
        self.with_results().min_by(|a, b| self.value(*a).total_cmp(&self.value(*b)))
    }

    /// The best, unless the place where it was is as good.
    pub fn gain(&self) -> Option<usize> {
        let now = self.as_it_is.first()?[self.measure as usize];
        self.best().filter(|best| now.is_nan() || self.value(*best) < now)
    }

    /// The least and the greatest result.
    pub fn span(&self) -> Option<[f64; 2]> {
        Some([self.value(self.best()?), self.with_results().map(|trial| self.value(trial)).fold(0.0, f64::max)])
    }

    pub fn verdict(&self) -> String {
        let words = |value: f64| self.measure.in_words(value);
        let (Some([best, worst]), Some(now)) =
            (self.span(), self.as_it_is.first().map(|results| results[self.measure as usize]))
        else {
            return match (self.is_running(), self.trials.is_empty()) {
                (true, _) => "Trying the first places…".into(),
                (_, true) => "There is no other place for it in view, or the plan cannot run.".into(),
                _ => "The building does not clear with it in any place that was tried.".into(),
            };
        };
        let error = self.error();
        let ties = self.with_results().filter(|trial| self.is_among_the_best(*trial)).count().saturating_sub(1);
        let found = match (self.gain(), self.is_running()) {
            (Some(_), _) if let Some(ratio) = relative(best, now).filter(|_| self.measure == Measure::Dose) => {
                format!("Best: {ratio} dose than where it was.")
            }
            (Some(_), _) => format!("Best: {}. Where it was: {}.", words(best), words(now)),
            (None, true) => format!("No better place so far. Where it was: {}.", words(now)),
            (None, false) => format!("No place was better. Where it was: {}.", words(now)),
        };
        let doubt = match words(error) {
            _ if error.is_nan() || self.as_it_is.len() <= OTHER_CELLS.len() => return found,
            error_is if worst - best <= error => {
                format!("All differences are within the grid's own error, {error_is}.")
            }
            error_is if self.gain().is_some() && now - best <= error => {
                format!("The gain is within the grid's own error, {error_is}.")
            }
            error_is if ties > 0 => format!("The grid's own error is {error_is}, and the ringed places tie within it."),
            error_is => format!("The grid's own error is {error_is}."),
        };
        format!("{found} {doubt}")
    }

    /// Whether a place is as good as the best, for all that the grid can tell.
    pub fn is_among_the_best(&self, trial: usize) -> bool {
        self.best().is_some_and(|best| self.value(trial) - self.value(best) <= self.error().max(0.0))
    }

    fn error(&self) -> f64 {
        let as_it_is = || self.as_it_is.iter().map(|results| results[self.measure as usize]);
        as_it_is().fold(f64::NAN, f64::max) - as_it_is().fold(f64::NAN, f64::min)
    }
}

/// `whole` makes a building of a plan that is seen from one storey.
fn search(
    job: &Outbox<News>,
    places: &Places,
    whole: impl Fn(&Plan) -> Plan + Sync,
    (measure, known): (Measure, &[Trial]),
) {
    let run = |plan: Plan| run_alone(&Content::Plan(plan), &|| job.is_wanted()).map(|results| results.summary);
    let Some(usual) = run(whole(&places.plan)) else { return };
    let must_clear = usual.egress_time.is_some();
    // A place that is far worse than the present one is not worth following to its end.
    let duration = usual.egress_time.map_or(f64::INFINITY, |time| 4.0 * time + 60.0);
    let results_of = |seen: &Plan, cells: f64, reseeding: usize| {
        let plan = whole(seen);
        let (duration, seed) = (plan.duration.min(duration), plan.seed.wrapping_add(reseeding));
        let plan = Plan { cell_size: Some(usual.cell_size * cells), duration, seed, ..plan };
        run(plan).map_or([f64::NAN; _], |summary| results(&summary, must_clear))
    };
    job.send(News::AsItIs(results(&usual, must_clear)));
    OTHER_CELLS
        .par_iter()
        .enumerate()
        .for_each(|(index, cells)| job.send(News::AsItIs(results_of(&places.plan, *cells, index + 1))));
    let is_allowed = |place: Point| places.is_allowed(place);
    let most_trials = MOST_RUNS - 1 - OTHER_CELLS.len();
    Search { range: places.range, is_allowed: &is_allowed, most_trials, finest: usual.cell_size / 2.0 }.run(
        |round, apart| {
            let try_one = |&place: &Point| match known.iter().find(|trial| trial.place == place) {
                Some(trial) => trial.results,
                None if !job.is_wanted() => [f64::NAN; _],
                None => {
                    let results = results_of(&places.moved_to(place), 1.0, 0);
                    job.send(News::Tried(Trial { place, apart, results }));
                    results
                }
            };
            round.par_iter().with_max_len(1).map(|place| try_one(place)[measure as usize]).collect()
        },
    );
}
