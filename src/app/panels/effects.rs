//! How much each of the effects of stress adds to a result.

use egui::{Ui, WidgetType};

use crate::app::kit::text::named;
use crate::app::kit::widgets::choice;
use crate::app::kit::{paint, style};
use crate::app::state::batch::Batch;
use crate::app::state::explore::{MEASURES, measures_of};
use crate::picture::Sheet;
use crate::scenario::{Content, Plan, StressEffect, point};

/// A calm run, and then stressed ones in which one more effect acts each time.
fn build_up(plan: &Plan) -> Vec<Content> {
    let run = |acting: usize| {
        let mut plan = Plan { tour: Vec::new(), opening: None, ..plan.clone() };
        plan.groups.iter_mut().for_each(|group| group.stress = None);
        (plan.model.stress, plan.model.calm_in) = (f64::from(acting > 0), StressEffect::ALL[acting..].to_vec());
        Content::Plan(plan)
    };
    (0..=StressEffect::ALL.len()).map(run).collect()
}

pub fn effects(ui: &mut Ui, plan: &Plan, runs: &mut Batch, unit: f64) {
    if plan.has_uneven_stress() {
        return drop(
            ui.label("This needs one ε for everybody. Here alarms or groups make it differ from place to place."),
        );
    }
    runs.want(build_up(plan));
    let all: Vec<_> = runs.results.iter().map(|run| Some(measures_of(&run.as_ref()?.summary))).collect();
    let offered =
        (0..MEASURES.len()).filter(|measure| all[0].is_some_and(|calm| calm[*measure] > 0.0)).collect::<Vec<_>>();
    let id = egui::Id::new("measure of the effects");
    let chosen = ui.data(|data| data.get_temp(id)).filter(|own| offered.contains(own));
    let mut measure = chosen.or(offered.first().copied()).unwrap_or(0);
    ui.spacing_mut().combo_width = 220.0;
    if choice(ui, "Result", &mut measure, offered.into_iter().map(|own| (own, MEASURES[own][0].into()))) {
        ui.data_mut(|data| data.insert_temp(id, measure));
    }
    let values: Vec<Option<f64>> =
        all.iter().map(|own| own.map(|own| own[measure]).filter(|own| own.is_finite())).collect();
    let top = values.iter().flatten().fold(1e-9, |top: f64, own| own.max(top));
    let digits = (2.3 - top.log10()).ceil().max(0.0) as usize;
    let theme = style::theme(ui.ctx());
    let mut bar = |name: &str, ends: [Option<f64>; 2], ink| {
        let figure = match ends {
            [Some(0.0), Some(to)] => format!("{to:.digits$}"),
            [Some(from), Some(to)] => {
                let signed = format!("{:+.digits$}", to - from).replace('-', "−");
                if signed.contains(|digit| ('1'..='9').contains(&digit)) { signed } else { format!("{:.digits$}", 0.0) }
            }
            _ => if runs.is_running() { "…" } else { "none" }.into(),
        };
        let (response, painter) =
            ui.allocate_painter(egui::vec2(ui.available_width(), 36.0 * unit as f32), egui::Sense::hover());
        let (area, mut sheet) = (paint::area(response.rect), Sheet::default());
        sheet.text(area.min, [0.0; 2], name, 14.0 * unit, theme.text);
        sheet.text(point(area.max.x, area.min.y), [1.0, 0.0], &figure, 14.0 * unit, theme.text);
        if let [Some(from), Some(to)] = ends {
            let x = |value: f64| area.min.x + (area.size().x - 2.0) * value / top;
            sheet.rect(
                point(x(from.min(to)), area.min.y + 19.0 * unit),
                point(x(from.max(to)) + 2.0, area.max.y - 3.0),
                ink,
            );
        }
        paint::draw(&painter, sheet);
        named(response, WidgetType::Label, &format!("{name}: {figure}"));
    };
    bar("Calm, ε = 0", [Some(0.0), values[0]], theme.faint);
    for (effect, pair) in StressEffect::ALL.into_iter().zip(values.windows(2)) {
        let (whose, ink) =
            if effect == StressEffect::TableB { ("Paper", theme.effective_area) } else { ("Ours", theme.accent) };
        bar(&format!("{whose}: {}", effect.in_words()), [pair[0], pair[1]], ink);
    }
    bar("Stressed, ε = 1", [Some(0.0), values[values.len() - 1]], theme.faint);
    ui.weak(
        "Each is a whole run with one more effect at ε = 1. In another order they would share the total differently.",
    );
}
