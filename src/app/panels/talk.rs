//! The tab in which a talk is made: its steps, and the caption and the options of one of them.

use egui::{Ui, WidgetType};
use egui_phosphor::regular as icon;

use crate::app::commands::command::{Command, TalkEdit};
use crate::app::commands::queue::Queue;
use crate::app::kit::text::named;
use crate::app::kit::typeset::paragraph;
use crate::app::kit::widgets::{choice, columns, optional_row, row, tick_menu};
use crate::app::parameter::Parameter;
use crate::app::state::work::Work;
use crate::scenario::limits::MAX_TIME;
use crate::scenario::{Dial, Exhibit, Slide, builtin};

pub fn talk(ui: &mut Ui, work: &mut Work, step: &mut usize, queue: &mut Queue) {
    let first = work.document.versions[0].clone();
    let Some(tour) = first.plan().map(|plan| &plan.tour) else { return };
    *step = (*step).min(tour.len().saturating_sub(1));
    columns(ui, 3, |columns| {
        steps(&mut columns[0], tour, step, queue);
        let Some(mut slide) = tour.get(*step).cloned() else {
            return drop(
                columns[1]
                    .weak("Set up the view, the sliders and the time, and add them as a step. F1 plays the talk."),
            );
        };
        egui::ScrollArea::vertical().id_salt("caption").show(&mut columns[1], |ui| caption(ui, &mut slide.caption));
        egui::ScrollArea::vertical().id_salt("options").show(&mut columns[2], |ui| options(ui, &mut slide));
        if slide != tour[*step] {
            queue.tell(work.revise_tour(|plan| plan.tour[*step] = slide).map(|()| None));
        }
    });
}

fn steps(ui: &mut Ui, tour: &[Slide], step: &mut usize, queue: &mut Queue) {
    let here = *step;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        queue.button(ui, "Add this as a step", Command::Talk(TalkEdit::Add));
        let buttons = [
            (icon::ARROW_UP, "Move the step up", here > 0, TalkEdit::Move(here, here.saturating_sub(1))),
            (icon::ARROW_DOWN, "Move the step down", here + 1 < tour.len(), TalkEdit::Move(here, here + 1)),
            (icon::CAMERA, "Give the step this view", !tour.is_empty(), TalkEdit::Update(here)),
            (icon::PRESENTATION, "Play from this step", !tour.is_empty(), TalkEdit::Play(here)),
            (icon::TRASH, "Remove the step", !tour.is_empty(), TalkEdit::Remove(here)),
        ];
        for (face, name, is_possible, edit) in buttons {
            ui.add_enabled_ui(is_possible, |ui| {
                queue.icon(ui, (face, name), 24.0, Command::Talk(edit)).on_hover_text(name)
            });
        }
    });
    egui::ScrollArea::vertical().id_salt("steps").auto_shrink(false).show(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, slide) in tour.iter().enumerate() {
            let words = slide.caption.lines().next().unwrap_or("No caption yet");
            named(
                ui.selectable_value(step, index, format!("{}.  {words}", index + 1)),
                WidgetType::Button,
                &format!("Step {}", index + 1),
            );
        }
    });
}

fn caption(ui: &mut Ui, text: &mut String) {
    let hint = r"Caption. Write u_E or f^i, and formulas between dollar signs: $\rho = \sum_i f^i$";
    let edit = egui::TextEdit::multiline(text).hint_text(hint).desired_rows(4).desired_width(f32::INFINITY);
    named(ui.add(edit), WidgetType::TextEdit, "Caption");
    if text.contains(['$', '_', '^']) {
        paragraph(ui, text, 14.0);
    }
}

fn options(ui: &mut Ui, slide: &mut Slide) {
    ui.spacing_mut().item_spacing.y = 3.0;
    let exhibits = [
        (None, "Nothing"),
        (Some(Exhibit::Plot), "The plot"),
        (Some(Exhibit::Results), "The result"),
        (Some(Exhibit::Equation), "The equation"),
        (Some(Exhibit::Effects), "What stress adds"),
    ];
    row(ui, "Beside the plan", |ui| match slide.cell {
        Some(_) => _ = slide.cell.take_if(|_| ui.button("Unpin the cell").clicked()),
        None => _ = choice(ui, "Beside the plan", &mut slide.beside, exhibits.map(|(own, name)| (own, name.into()))),
    });
    optional_row(ui, "Start at", &mut slide.from, 0.0, 0.0..=MAX_TIME, "s");
    let start = slide.from.unwrap_or(0.0);
    optional_row(ui, "End at", &mut slide.to, (start + 20.0).round().min(MAX_TIME), 0.0..=MAX_TIME, "s");
    slide.to = slide.to.map(|end| end.max(start));
    optional_row(ui, "Play at", &mut slide.speed, 1.0, 0.001..=1000.0, "×");
    ui.horizontal_wrapped(|ui| {
        ui.checkbox(&mut slide.repeat, "Loop");
        ui.checkbox(&mut slide.paused, "Paused");
        ui.checkbox(&mut slide.names, "Names");
        tick_menu(ui, "Sliders", |ui| {
            for dial in Dial::ALL {
                let mut is_shown = slide.sliders.iter().flatten().any(|own| *own == dial);
                if ui.checkbox(&mut is_shown, Parameter::of(dial).label()).changed() {
                    let sliders = slide.sliders.get_or_insert_default();
                    sliders.retain(|own| *own != dial);
                    sliders.extend(is_shown.then_some(dial));
                }
            }
        });
    });
    let built_in =
        builtin::paths().into_iter().filter(|path| !path.starts_with("laboratory") && !path.starts_with("validation"));
    let scenarios =
        std::iter::once((None, "This plan".into())).chain(built_in.map(|path| (Some(path.to_owned()), path.into())));
    let mut scenario = slide.scenario.clone();
    if row(ui, "Shows", |ui| choice(ui, "Scenario of the step", &mut scenario, scenarios)) {
        // Nothing else of it would hold for another scenario.
        *slide = Slide { scenario, caption: std::mem::take(&mut slide.caption), from: Some(0.0), ..Slide::default() };
    }
}
