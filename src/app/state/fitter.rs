//! A table of measurements beside the run, and the fit to it.

use std::sync::Arc;

use super::dials::{Dial, dials};
use crate::analysis::table;
use crate::app::job::{Crew, Job};
use crate::app::solver::messages::Results;
use crate::fit::{Comparison, Fit, Fitting, Matched, Measurements, Progress, Vary};
use crate::scenario::{Content, Error, Scenario, write};
use crate::simulation::Series;

/// The table beside the run that is being watched.
pub struct Beside {
    pub matched: Matched,
    pub comparison: Comparison,
    /// Until the end of a run is known, its error means nothing.
    pub is_whole: bool,
}

enum News {
    Progress(Progress),
    Done(Result<Fit, Error>),
}

/// One press of Fit. Dropping it cancels it.
pub struct Attempt {
    pub dials: Vec<Dial>,
    pub progress: Option<Progress>,
    pub result: Option<Result<Fit, Error>>,
    /// The scenario that was fitted, and then with the best values.
    versions: Vec<Arc<Content>>,
    job: Job<News>,
}

pub struct Fitter {
    pub measurements: Arc<Measurements>,
    pub beside: Option<Result<Beside, Error>>,
    pub dials: Vec<Dial>,
    pub attempt: Option<Attempt>,
    /// What `beside` and `dials` were made from.
    series: Option<Arc<Series>>,
    content: Arc<Content>,
}

fn scenario_of(content: &Content) -> Result<Scenario, Error> {
    Scenario::parse(&write::text(content, write::Defaults::Written))
}

impl Fitter {
    pub fn new(measurements: Measurements, content: &Arc<Content>) -> Self {
        let (measurements, content) = (Arc::new(measurements), content.clone());
        Self { measurements, beside: None, dials: dials(&content), attempt: None, series: None, content }
    }

    pub fn shown(&self) -> Option<&Beside> {
        self.beside.as_ref()?.as_ref().ok()
    }

    pub fn take_news(&mut self, content: &Arc<Content>, results: Option<Results>) {
        if !Arc::ptr_eq(&self.content, content) {
            let kept = |new: Dial| self.dials.iter().find(|old| old.is_same(&new)).cloned().unwrap_or(new);
            (self.dials, self.content) = (dials(content).into_iter().map(kept).collect(), content.clone());
        }
        results.into_iter().for_each(|results| self.set_beside(results));
        self.attempt.iter_mut().for_each(Attempt::take_news);
    }

    /// While the end of the run is being found again, the last comparison stays.
    fn set_beside(&mut self, Results { summary, series }: Results) {
        let is_whole = summary.outcome.is_some();
        if self.series.as_ref().is_none_or(|seen| is_whole && !Arc::ptr_eq(seen, &series)) {
            let run = table::columns(&series);
            let matched = self.measurements.matched(&run, self.content.duration());
            self.beside = Some(matched.map(|matched| Beside { comparison: matched.compare(&run), matched, is_whole }));
            self.series = Some(series);
        }
    }

    pub fn start(&mut self) -> Result<(), String> {
        let dials: Vec<Dial> = self.dials.iter().filter(|dial| dial.is_ticked).cloned().collect();
        let vary =
            |dial: &Dial| Vary::new(&dial.key, &dial.name, dial.range, dial.is_logarithmic && dial.range[0] > 0.0);
        let varied: Vec<Vary> = dials.iter().map(vary).collect::<Result<_, _>>()?;
        let (content, measurements) = (self.content.clone(), self.measurements.clone());
        let job = Job::start(Crew::Awaited, move |job| {
            job.send(News::Done(scenario_of(&content).and_then(|scenario| {
                let fitting = Fitting { scenario: &scenario, varied: &varied, measurements: &measurements };
                fitting.run(&|| job.is_wanted(), |progress| job.send(News::Progress(progress.clone())))
            })))
        });
        self.attempt = Some(Attempt { dials, progress: None, result: None, versions: vec![self.content.clone()], job });
        Ok(())
    }

    /// Whether the scenario has been edited since the fit, other than by taking its values.
    pub fn is_out_of_date(&self) -> bool {
        let is_present = |version: &Arc<Content>| Arc::ptr_eq(version, &self.content) || *version == self.content;
        self.attempt.as_ref().is_some_and(|attempt| !attempt.versions.iter().any(is_present))
    }

    /// The scenario as it now is, with the best values.
    pub fn fitted(&mut self) -> Result<Content, String> {
        let is_out_of_date = self.is_out_of_date();
        let Some(Attempt { dials, result: Some(Ok(fit)), versions, .. }) = &mut self.attempt else {
            return Err("There are no best values yet.".into());
        };
        if let Some(gone) = dials.iter().find(|dial| !self.dials.iter().any(|own| own.is_same(dial))) {
            return Err(format!("Not done: “{}” has been changed since the fit. Fit again.", gone.name));
        }
        let mut scenario = scenario_of(&self.content).map_err(|error| error.to_string())?;
        for (key, value) in &fit.best {
            scenario.set(key, &value.to_string()).map_err(|error| error.to_string())?;
        }
        versions.extend((!is_out_of_date).then(|| Arc::new(scenario.content.clone())));
        Ok(scenario.content)
    }
}

impl Attempt {
    fn take_news(&mut self) {
        for news in self.job.news() {
            match news {
                News::Progress(progress) => self.progress = Some(progress),
                News::Done(result) => self.result = Some(result),
            }
        }
        if self.job.is_done {
            self.result.get_or_insert_with(|| Err(Error::new("the fit failed")));
        }
    }
}
