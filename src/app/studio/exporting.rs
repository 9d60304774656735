//! Writing pictures, films, plots and replays.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};

use super::{Desk, Studio};
use crate::app::commands::purpose::Picture;
use crate::app::dialogs::chooser::extension;
use crate::app::dialogs::export::{ExportDialog, Subjects};
use crate::app::job::{Crew, Job, wake};
use crate::app::panels::plot::Plots;
use crate::app::solver::messages::Order;
use crate::app::state::files::{Progress, rehome_backdrop, unwritten, write_scenario};
use crate::app::state::fitter::Fitter;
use crate::files::write_atomically;
use crate::picture::export::Export;
use crate::picture::figure::Figure;
use crate::picture::{Subject, plots};
use crate::report::{self, Heading};
use crate::runner::Simulation;
use crate::scenario::Content;
use crate::simulation::Run;

/// The same runs at their start, with the edits so far as events.
fn from_the_start(now: &Subject) -> Result<Subject, &'static str> {
    let rewound = |(title, simulation): &(String, Simulation)| {
        let content = match &simulation.run {
            Run::Plan(run) => Content::Plan(run.replay()),
            Run::Corridor(run) => Content::Corridor(run.corridor.clone()),
        };
        Some((title.clone(), Simulation::draft(&content).0?.with_agents_shown()))
    };
    let runs = now
        .runs
        .iter()
        .map(rewound)
        .collect::<Option<Vec<_>>>()
        .filter(|runs| !runs.is_empty())
        .ok_or("This run cannot be played again.")?;
    Ok(Subject { runs, is_difference: now.is_difference })
}

impl Studio {
    /// Does some work in the background on copies of the runs as they are now, and tells the user how it went.
    fn run_errand(&mut self, work: impl FnOnce(Vec<Simulation>) -> Result<String, String> + Send + 'static) {
        let (lender, loan) = channel();
        self.desk.run.order(Order::Lend(Box::new(move |runs| _ = lender.send(runs))));
        self.storage.files.errands.push(Job::in_turns(Crew::Awaited, async move |job| {
            let runs = job.wait_for(&loan).await.filter(|runs| !runs.is_empty());
            job.send(Progress::Ended(runs.ok_or_else(|| "Nothing is running.".to_owned()).and_then(work)));
        }));
    }

    /// The runs as they stand and at their start, once the solver has lent them.
    fn subjects(&self) -> Receiver<Subjects> {
        let Desk { work, run, stage, .. } = &self.desk;
        let (titles, is_difference) = ([0, 1].map(|pane| work.side_name(pane)), stage.difference);
        let (lender, loan) = channel();
        run.order(Order::Lend(Box::new(move |runs| {
            let now = Subject { runs: titles.into_iter().zip(runs).collect(), is_difference };
            _ = lender.send(from_the_start(&now).map(|start| [now, start]).map_err(String::from));
            wake();
        })));
        loan
    }

    pub(super) fn offer_export(&mut self) {
        let Desk { work, run, stage, .. } = &self.desk;
        let figure = Figure {
            layer: stage.layer,
            heading: Some(45.0 * stage.heading as f64),
            group: stage
                .group
                .clone()
                .filter(|name| work.plan().is_some_and(|plan| plan.groups.iter().any(|own| own.name == *name))),
            light: !self.settings.is_dark,
            arrows: stage.arrows,
            tracers: stage.tracers,
            no_names: stage.hides_names,
            view: stage.shown(),
            storey: work.plan().filter(|_| stage.singles_out_a_storey()).map(|plan| plan.storey.clone()),
            camera: stage.orbit(),
            backdrop: stage.backdrop().cloned(),
            ..Figure::default()
        };
        let end = work.plan().and(run.outlooks[0].now.as_ref()).map_or(work.draft.duration(), |_| run.horizon());
        self.ask(ExportDialog::new(figure, end, self.subjects()));
    }

    pub(super) fn export_picture(&mut self, Picture { format, figure, is_of_now }: Picture, path: PathBuf) {
        let loan = self.subjects();
        self.storage.files.errands.push(Job::in_turns(Crew::Awaited, async move |job| {
            let lent = job.wait_for(&loan).await;
            let write = || {
                let [now, start] = lent.ok_or("Nothing is running.")??;
                let mut go_on = |share: f64| {
                    job.send(Progress::Share(share));
                    job.is_wanted()
                };
                let export = Export::of(if is_of_now { now } else { start }, &figure, format)?;
                export.write(&path, &mut go_on).map(|()| format!("Wrote {}", path.display())).map_err(unwritten(&path))
            };
            job.send(Progress::Ended(write()));
        }));
    }

    /// Of the scenario as it is drawn, and of both if two are compared.
    pub(super) fn export_report(&mut self, path: PathBuf) {
        let work = &self.desk.work;
        let own = Some(work.document.versions[0].name().to_owned()).filter(|name| !name.is_empty());
        let name = own.or_else(|| work.file_stem()).unwrap_or_else(|| "Untitled".into());
        let title = |pane: usize| {
            let differences = work.side_name(pane).split_once(":  ").map(|(_, values)| values.to_owned());
            let is_named = work.document.versions[pane].name() != work.document.versions[0].name();
            Some(name.clone()).filter(|_| !is_named).into_iter().chain(differences).collect::<Vec<_>>().join(", ")
        };
        let versions: Vec<_> =
            (0..work.document.versions.len()).map(title).zip(work.document.versions.clone()).collect();
        let title = Some(name);
        self.notices.say("Writing the report…");
        self.storage.files.errands.push(Job::start(Crew::Awaited, move |job| {
            let scenarios: Vec<_> = versions.iter().map(|(title, content)| (title.clone(), &**content)).collect();
            let page = report::page(&scenarios, Heading { title, ..Heading::default() }, &|| job.is_wanted())
                .map_err(|error| format!("No report: {error}."));
            let written = page.and_then(|page| write_atomically(&path, page.as_bytes()).map_err(unwritten(&path)));
            job.send(Progress::Ended(written.map(|()| format!("Wrote {}", path.display()))));
        }));
    }

    pub(super) fn save_replay(&mut self, path: PathBuf) {
        let folder = self.desk.work.folder().to_owned();
        let pane = self.desk.work.active();
        self.run_errand(move |runs| {
            let run = runs.get(pane).and_then(Simulation::plan_run).ok_or("Only a plan's run can be saved.")?;
            let mut replay = Content::Plan(run.replay());
            rehome_backdrop(&mut replay, &folder, &path);
            if let Some(problem) = replay.problems().first() {
                return Err(format!("This run cannot be saved: {problem}."));
            }
            write_scenario(&replay, &path).map(|()| format!("Saved {}", path.display()))
        });
    }

    pub(super) fn export_plot(&mut self, path: &Path) -> Result<(), String> {
        let (run, work, measured) =
            (&self.desk.run, &self.desk.work, self.desk.fitter.as_ref().and_then(Fitter::shown));
        let shown = Plots { run, work, tab: self.layout.tab, theme: self.settings.theme(), measured };
        let bytes = if extension(path) == "csv" { shown.csv() } else { plots::as_svg(&shown.charts()).into_bytes() };
        self.write(path, &bytes)
    }

    pub(super) fn export_exploration(&mut self, path: &Path) -> Result<(), String> {
        let explore =
            self.desk.explore.as_ref().filter(|own| !own.runs.is_empty()).ok_or("Nothing has been explored.")?;
        let bytes =
            if extension(path) == "csv" { explore.csv() } else { plots::as_svg(&explore.charts()).into_bytes() };
        self.write(path, &bytes)
    }

    pub(super) fn export_floor(&mut self, path: &Path) -> Result<(), String> {
        let Desk { work, run, .. } = &self.desk;
        let floor = run.floor(work.active()).zip(work.building()).and_then(|(scene, plan)| {
            Some(&scene.floor.decks[plan.storey_in(&scene.plan, work.storey())?].outline.open)
        });
        let text = crate::import::wkt(floor.filter(|floor| !floor.is_empty()).ok_or("There is no floor to export.")?);
        self.write(path, text.as_bytes())
    }

    fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        write_atomically(path, bytes).map_err(unwritten(path))?;
        self.notices.say(format!("Wrote {}", path.display()));
        Ok(())
    }
}
