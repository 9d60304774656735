//! The gallery's pictures. A plan's sketch is there at once; the picture of its run takes its place, and is kept on disk.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use tiny_skia::Pixmap;

use crate::floor::Outline;
use crate::picture::camera::Camera;
use crate::picture::{self, Ground, Layer, Look, Mark, Ramp, Sheet, Theme, View, raster};
use crate::runner::Simulation;
use crate::scenario::write::{self, Defaults};
use crate::scenario::{Bounds, Content, Orbit, Plan, Point, Region, point};

/// In points. A picture has twice as many pixels.
pub const SIZE: Point = point(216.0, 122.0);
/// A thumbnail shows the run after at most this many cell-steps.
const EFFORT: f64 = 1e7;

/// Where the picture of a scenario's run is kept. Another scenario, theme or version of the program has another.
pub fn file_for(content: &Content, theme: &Theme, folder: &Path) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    (write::text(content, Defaults::Omitted), theme.is_dark, env!("CARGO_PKG_VERSION")).hash(&mut hasher);
    folder.join(format!("{:016x}.png", hasher.finish()))
}

/// A picture that cannot be kept is only drawn again next time.
pub fn keep(pixels: &Pixmap, file: &Path) {
    if let (Some(Ok(())), Ok(png)) = (file.parent().map(std::fs::create_dir_all), pixels.encode_png()) {
        let _ = crate::files::write_atomically(file, &png);
    }
}

/// What can be drawn without taking a step.
pub fn sketch(content: &Content, theme: &Theme) -> Option<Pixmap> {
    match content {
        Content::Plan(plan) => sketch_of_plan(plan, theme),
        Content::Corridor(_) => shoot(Simulation::draft(content).0?, theme),
    }
}

fn sketch_of_plan(plan: &Plan, theme: &Theme) -> Option<Pixmap> {
    let outline = Outline::of(plan);
    let area = Bounds::between(Point::default(), SIZE * 2.0);
    let view = View::fitting(area, outline.bounds?, [0.04 * area.max.y; 2]);
    let mut pixels = Pixmap::new(area.max.x as u32, area.max.y as u32)?;
    let mut sheet = Sheet(vec![Mark::Box { area, color: theme.floor }]);
    let ramp = Ramp::new(Layer::Density, theme, plan);
    for crowd in plan.groups.iter().flat_map(|group| &group.crowds).filter(|crowd| plan.is_on(&crowd.storey, 0)) {
        let region = Region::of(&crowd.shape);
        let density = (crowd.people / region.area()) as f32;
        sheet.fill(
            region.rings.iter().take(1).flatten().map(|p| view.pixel(*p)).collect::<Vec<_>>(),
            ramp.color(density, density),
        );
    }
    let building = picture::building(Ground::of(plan, 0, &outline), theme, &view, [1.0, 0.75])?;
    sheet.image(area, building.into(), false);
    raster::draw(&sheet, &mut pixels);
    Some(pixels)
}

/// The run once it is under way. `go_on` cancels it by returning false.
pub async fn of_run(content: &Content, theme: &Theme, go_on: impl AsyncFn() -> bool) -> Option<Pixmap> {
    let mut simulation = Simulation::draft(content).0?.with_agents_shown();
    let time = match (content, simulation.plan_run()) {
        (Content::Corridor(corridor), _) => 1.5 / corridor.contagion.strength,
        (_, run) => run.map_or(0.0, |run| {
            let wanted =
                if run.measuring().ledger().entered() > 0.0 { run.floor().diagonal() / 7.0 + 3.0 } else { 90.0 };
            wanted.min(EFFORT / run.floor().grid().cell_count() as f64 * run.time_step())
        }),
    };
    while simulation.is_before(time) {
        go_on().await.then(|| simulation.step())?;
    }
    shoot(simulation, theme)
}

fn shoot(simulation: Simulation, theme: &Theme) -> Option<Pixmap> {
    let size = [SIZE.x, SIZE.y].map(|side| 2 * side as u32);
    let orbit = simulation.plan_run().filter(|run| run.plan().storey_count() > 1).map(|_| Orbit::default());
    let look = Look { bare: true, orbit, ..Look::plain(size, *theme) };
    Camera::new(look).shoot(&simulation.into()).ok()
}
