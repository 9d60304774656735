//! What a presentation has besides the plan: a bar that hides itself, the chosen sliders, and a tour's captions.

use bevy_egui::egui::{self, Align2, Context, Id, Rect, RichText, Ui};
use egui_phosphor::regular as icon;

use super::slider::slider;
use super::transport::play_button;
use crate::app::commands::command::Command;
use crate::app::commands::queue::Queue;
use crate::app::editor::tools::BRUSHES;
use crate::app::kit::form::form;
use crate::app::kit::style;
use crate::app::parameter::Parameter;
use crate::app::state::run::Run;
use crate::app::state::tour::Tour;
use crate::scenario::Content;

/// Seconds for which the bar stays after the pointer has stopped.
const BAR_TIME: f64 = 2.5;
const SLIDERS_WIDTH: f32 = 320.0;

/// When the bar was last wanted, and the last frame that asked.
#[derive(Clone, Copy)]
struct Wanted {
    time: f64,
    frame: u64,
}

/// It shows at first, and whenever the pointer moves. Returns whether it is showing.
pub fn bar(context: &Context, canvas: Rect, run: &Run, is_drawing: bool, queue: &mut Queue) -> bool {
    let frame = context.cumulative_frame_nr();
    let (now, has_moved) = context.input(|input| (input.time, input.pointer.delta() != egui::Vec2::ZERO));
    let last =
        context.data(|data| data.get_temp::<Wanted>(Id::NULL)).filter(|last| last.frame + 1 >= frame && !has_moved);
    let mut time = last.map_or(now, |last| last.time);
    let is_shown = now - time < BAR_TIME && !is_drawing;
    if is_shown {
        let area = egui::Area::new(Id::new("presenter's bar")).pivot(Align2::CENTER_TOP);
        let shown = area.fixed_pos(canvas.center_top() + egui::vec2(0.0, 12.0)).show(context, |ui| {
            style::card(context)
                .inner_margin(5)
                .show(ui, |ui| form(ui, |ui| ui.horizontal(|ui| buttons(ui, run, queue))));
        });
        if shown.response.contains_pointer() || context.memory(|memory| memory.focused().is_some()) {
            time = now;
        }
    }
    context.data_mut(|data| data.insert_temp(Id::NULL, Wanted { time, frame }));
    is_shown
}

fn buttons(ui: &mut Ui, run: &Run, queue: &mut Queue) {
    const SIDE: f32 = 36.0;
    ui.spacing_mut().item_spacing.x = 3.0;
    play_button(ui, run, SIDE, queue);
    queue.icon(ui, (icon::ARROW_COUNTER_CLOCKWISE, "Restart"), SIDE, Command::Restart);
    ui.separator();
    for card in BRUSHES {
        queue.icon(ui, (card.icon, card.name), SIDE, Command::Brush(card));
    }
    queue.icon(ui, (icon::ARROW_U_UP_LEFT, "Undo"), SIDE, Command::Undo);
    ui.separator();
    queue.icon(ui, (icon::X, "Leave"), SIDE, Command::StopPresenting);
}

/// Those whose keys the speaker has ticked.
pub fn chosen_sliders(keys: &[String], draft: &Content) -> Vec<Parameter> {
    let is_chosen =
        |parameter: &Parameter| keys.iter().any(|key| key == parameter.key) && parameter.value(draft).is_some();
    Parameter::ALL.into_iter().filter(is_chosen).collect()
}

fn large_sliders(ui: &mut Ui, sliders: &[Parameter], draft: &mut Content) {
    ui.style_mut().text_styles.values_mut().for_each(|font| font.size *= 1.25);
    form(ui, |ui| sliders.iter().for_each(|parameter| _ = slider(ui, *parameter, draft, None)));
}

pub fn slider_card(context: &Context, canvas: Rect, sliders: &[Parameter], draft: &mut Content) {
    if !sliders.is_empty() {
        // On a narrow screen the bar has the top.
        let below = if canvas.width() < 1100.0 { 70.0 } else { 12.0 };
        let area = egui::Area::new(Id::new("sliders")).pivot(Align2::RIGHT_TOP);
        area.fixed_pos(canvas.right_top() + egui::vec2(-12.0, below)).show(context, |ui| {
            style::card(context).show(ui, |ui| {
                ui.set_width(SLIDERS_WIDTH);
                large_sliders(ui, sliders, draft);
            });
        });
    }
}

fn caption_size(width: f32) -> f32 {
    (width / 58.0).clamp(14.0, 34.0)
}

/// The same for every step, so that the plan stays where it is.
pub fn caption_height(width: f32) -> f32 {
    (caption_size(width) * 4.0 + 50.0).max(140.0)
}

pub fn caption(ui: &mut Ui, tour: &Tour, sliders: &[Parameter], draft: &mut Content, queue: &mut Queue) {
    let whole = ui.max_rect().shrink2(egui::vec2(18.0, 10.0));
    let size = caption_size(ui.max_rect().width());
    let taken = if sliders.is_empty() { 0.0 } else { SLIDERS_WIDTH.min(0.36 * whole.width()) + 30.0 };
    let (words, beside) = whole.split_left_right_at_x(whole.right() - taken);
    let (words, foot) = words.split_top_bottom_at_y(words.bottom() - 26.0);
    let mut part = |name: &str, rect: Rect| ui.new_child(egui::UiBuilder::new().id_salt(name).max_rect(rect));
    let text = RichText::new(&tour.slide().caption).size(size);
    egui::ScrollArea::vertical()
        .id_salt(tour.index)
        .min_scrolled_height(0.0)
        .show(&mut part("caption", words), |ui| ui.label(text));
    if !sliders.is_empty() {
        let mut ui = part("sliders", beside.with_min_x(beside.left() + 30.0));
        egui::ScrollArea::vertical().show(&mut ui, |ui| large_sliders(ui, sliders, draft));
    }
    form(&mut part("steps", foot), |ui| {
        ui.horizontal(|ui| {
            queue.icon(ui, (icon::CARET_LEFT, "Previous step"), 26.0, Command::NextSlide(false));
            ui.weak(format!("{} of {}", tour.index + 1, tour.length()));
            queue.icon(ui, (icon::CARET_RIGHT, "Next step"), 26.0, Command::NextSlide(true));
            ui.weak("← → to move, Esc to leave");
        });
    });
}
