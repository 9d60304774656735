//! The places that a search has tried, painted on the plan.

use crate::app::state::best_place::BestPlace;
use crate::picture::{Color, Sheet, Site, Theme, View, callout, faded, outline};
use crate::scenario::{Point, point};

/// From the best at 0, which is the brightest, to the worst at 1.
pub fn color_of(share: f64) -> Color {
    let color = colorous::VIRIDIS.eval_continuous(1.0 - 0.95 * share);
    [color.r, color.g, color.b, 255]
}

/// In pixels.
fn disc(search: &BestPlace, trial: usize, view: &View) -> (Point, f64) {
    let trial = &search.trials[trial];
    (view.pixel(search.places.pose(trial.place)[0]), (0.3 * trial.apart * view.scale).clamp(4.5, 15.0))
}

pub fn trial_at(search: &BestPlace, view: &View, pixel: Point) -> Option<usize> {
    let discs = (0..search.trials.len()).map(|trial| (trial, disc(search, trial, view)));
    let hit = discs
        .map(|(trial, (center, radius))| (trial, center.distance(pixel), radius))
        .filter(|(_, apart, radius)| *apart <= radius + 3.0);
    hit.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(trial, ..)| trial)
}

pub fn draw(sheet: &mut Sheet, search: &BestPlace, site: Site, pointer: Option<Point>, theme: &Theme) {
    let [best, worst] = search.span().unwrap_or_default();
    // The crowd's own colours would be taken for results.
    sheet.rect(site.view.area.min, site.view.area.max, faded(theme.outside, 0.45));
    let mut order: Vec<usize> = (0..search.trials.len()).collect();
    order.sort_by_key(|trial| Some(*trial) == search.best());
    for trial in order {
        let (center, radius) = disc(search, trial, site.view);
        let value = search.value(trial);
        if value.is_nan() {
            [1.0, -1.0]
                .map(|rise| point(4.0, 4.0 * rise))
                .into_iter()
                .for_each(|arm| sheet.line([center - arm, center + arm], 2.0, theme.danger));
            continue;
        }
        let (rim, ink) = if search.is_among_the_best(trial) { (2.2, theme.text) } else { (1.0, theme.outside) };
        sheet.disc(center, radius + rim, ink);
        sheet.disc(center, radius, color_of((value - best) / (worst - best).max(1e-12)));
    }
    let pointed_at = pointer.and_then(|at| trial_at(search, site.view, site.view.pixel(at)));
    let Some(shown) = pointed_at.or(search.gain()) else { return };
    let moved = search.places.moved_to(search.trials[shown].place);
    for shape in search.places.objects().iter().filter_map(|object| object.shape(&moved)) {
        outline(sheet, site.view, &shape, theme.text, true);
    }
    let value = search.measure.in_words(search.value(shown));
    let words = if pointed_at.is_some() { format!("{value}. Click to move it here") } else { format!("Best: {value}") };
    callout(sheet, site, disc(search, shown, site.view).0, &words, (theme, theme.text), 1.0);
}
