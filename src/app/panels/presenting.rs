//! What a presentation has besides the plan: a bar that hides itself, the chosen sliders, and a tour's captions.

use egui::{Id, Rect, RichText, Ui};
use egui_phosphor::regular as icon;

use super::slider::slider;
use super::transport::play_button;
use crate::app::commands::command::{Command, TalkEdit};
use crate::app::commands::queue::Queue;
use crate::app::editor::tools::BRUSHES;
use crate::app::kit::form::form;
use crate::app::kit::typeset::{inks, paragraph};
use crate::app::parameter::Parameter;
use crate::app::state::notices::Notice;
use crate::app::state::run::Run;
use crate::app::state::tour::Tour;
use crate::app::state::work::Work;
use crate::picture::formula;
use crate::scenario::{Content, Slide};

/// Seconds for which the bar stays after the pointer has stopped.
const BAR_TIME: f64 = 2.5;
const SLIDERS_WIDTH: f32 = 320.0;
const BAR_HEIGHT: f32 = 32.0;
const MARGIN: egui::Vec2 = egui::vec2(18.0, 8.0);

/// When the bar was last wanted, and the last frame that asked.
#[derive(Clone, Copy)]
struct Wanted {
    time: f64,
    frame: u64,
}

/// It shows at first, and whenever the pointer moves. Returns whether it is showing.
fn bar(ui: &mut Ui, run: &Run, is_drawing: bool, queue: &mut Queue) -> bool {
    let context = &ui.ctx().clone();
    let frame = context.cumulative_frame_nr();
    let (now, has_moved) = context.input(|input| (input.time, input.pointer.delta() != egui::Vec2::ZERO));
    let last =
        context.data(|data| data.get_temp::<Wanted>(Id::NULL)).filter(|last| last.frame + 1 >= frame && !has_moved);
    let mut time = last.map_or(now, |last| last.time);
    let is_shown = now - time < BAR_TIME && !is_drawing;
    if is_shown {
        let shown = ui.horizontal(|ui| buttons(ui, run, queue));
        if shown.response.contains_pointer() || context.memory(|memory| memory.focused().is_some()) {
            time = now;
        }
    }
    context.data_mut(|data| data.insert_temp(Id::NULL, Wanted { time, frame }));
    is_shown
}

fn buttons(ui: &mut Ui, run: &Run, queue: &mut Queue) {
    const SIDE: f32 = 30.0;
    ui.spacing_mut().item_spacing.x = 3.0;
    play_button(ui, run, SIDE, queue);
    queue.icon(ui, (icon::ARROW_COUNTER_CLOCKWISE, "Restart"), SIDE, Command::Restart);
    ui.separator();
    for card in BRUSHES {
        queue.icon(ui, (card.icon, card.name), SIDE, Command::Brush(card));
    }
    queue.icon(ui, (icon::ARROW_U_UP_LEFT, "Undo"), SIDE, Command::Undo);
    ui.separator();
    if queue.standing(&Command::StopPresenting).is_enabled {
        queue.icon(ui, (icon::X, "Leave"), SIDE, Command::StopPresenting);
    }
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

/// Out of the height that they may have. More of them scroll.
pub fn sliders_height(sliders: &[Parameter], most: f32) -> f32 {
    sliders.iter().map(|own| if own.ends.is_some() { 68.0 } else { 52.0 }).sum::<f32>().min(most)
}

/// A column for each of two runs.
pub fn sliders_by_pane(ui: &mut Ui, sliders: &[Parameter], work: &mut Work, queue: &mut Queue) {
    let mut versions: Vec<Content> = work.document.versions.iter().map(|own| (**own).clone()).collect();
    ui.add_space(4.0);
    ui.columns(2, |columns| {
        for ((ui, version), side) in columns.iter_mut().zip(&mut versions).zip(["A", "B"]) {
            ui.horizontal_top(|ui| {
                ui.add_space(10.0);
                ui.label(RichText::new(side).size(26.0));
                ui.vertical(|ui| {
                    ui.set_max_width((ui.available_width() - 20.0).min(1.4 * SLIDERS_WIDTH));
                    egui::ScrollArea::vertical().id_salt(side).show(ui, |ui| large_sliders(ui, sliders, version));
                });
            });
        }
    });
    if !versions.iter().eq(work.document.versions.iter().map(|own| &**own)) {
        queue.tell(work.revise(|pane, content| content.clone_from(&versions[pane])).map(|()| None));
    }
}

/// In points. It goes by the screen's own width, so that it grows with the size of text.
fn caption_size(ui: &Ui) -> f64 {
    f64::from(ui.ctx().content_rect().width() * ui.ctx().zoom_factor() / 60.0).clamp(14.0, 34.0)
}

fn room_for_sliders(width: f32) -> f32 {
    SLIDERS_WIDTH.min(0.36 * width) + 30.0
}

/// What lies under the plan in a presentation. It has room of its own, so that it covers nothing.
pub struct Foot<'a> {
    pub tour: Option<&'a Tour>,
    pub sliders: &'a [Parameter],
    pub run: &'a Run,
    pub notice: Option<&'a Notice>,
    pub is_drawing: bool,
}

impl Foot<'_> {
    /// In a tour it is the same for every step, so that the plan stays where it is.
    pub fn height(&self, ui: &Ui) -> f32 {
        let (width, most) = (ui.available_width() - 2.0 * MARGIN.x, 0.45 * ui.available_height());
        let Some(tour) = self.tour else { return sliders_height(self.sliders, most).max(BAR_HEIGHT) + 2.0 * MARGIN.y };
        let (size, captions) = (caption_size(ui), Vec::from_iter(tour.plan.tour.iter().map(|slide| &slide.caption)));
        let tallest = || {
            let height = |slide: &Slide| {
                let has_sliders = slide.compare.is_none() && slide.sliders.as_ref().is_none_or(|own| !own.is_empty());
                let width = width - if has_sliders { room_for_sliders(width) } else { 0.0 };
                formula::paragraph(&slide.caption, size, width.into(), inks(ui)).height() as f32
            };
            tour.plan.tour.iter().map(height).fold(0.0, f32::max)
        };
        let (id, key) = (Id::new("tallest caption"), Id::new((captions, size.to_bits(), width.to_bits())));
        let known = ui.data(|data| data.get_temp::<(Id, f32)>(id)).filter(|(own, _)| *own == key);
        let tallest = known.map_or_else(tallest, |(_, height)| height);
        ui.data_mut(|data| data.insert_temp(id, (key, tallest)));
        (tallest + BAR_HEIGHT + 2.0 * MARGIN.y + 6.0).max(136.0).min(most)
    }

    /// Returns whether the bar is showing.
    pub fn show(&self, ui: &mut Ui, draft: &mut Content, queue: &mut Queue) -> bool {
        let (whole, size) = (ui.max_rect().shrink2(MARGIN), caption_size(ui));
        let taken = if self.sliders.is_empty() { 0.0 } else { room_for_sliders(whole.width()) };
        let (words, beside) = whole.split_left_right_at_x(whole.right() - taken);
        let (words, foot) = words.split_top_bottom_at_y(words.bottom() - BAR_HEIGHT);
        let mut part = |name: &str, rect: Rect| ui.new_child(egui::UiBuilder::new().id_salt(name).max_rect(rect));
        if let Some(tour) = self.tour {
            let scroll = egui::ScrollArea::vertical().id_salt(tour.index).min_scrolled_height(0.0);
            scroll.show(&mut part("caption", words), |ui| paragraph(ui, &tour.slide().caption, size));
        }
        if !self.sliders.is_empty() {
            let mut ui = part("sliders", beside.with_min_x(beside.left() + 30.0));
            egui::ScrollArea::vertical().show(&mut ui, |ui| large_sliders(ui, self.sliders, draft));
        }
        let row = |ui: &mut Ui| {
            if let Some(tour) = self.tour {
                queue.icon(ui, (icon::CARET_LEFT, "Previous step"), 26.0, Command::NextSlide(false));
                ui.weak(format!("{} of {}", tour.index + 1, tour.length()));
                queue.icon(ui, (icon::CARET_RIGHT, "Next step"), 26.0, Command::NextSlide(true));
            }
            let is_shown = bar(ui, self.run, self.is_drawing, queue);
            if is_shown && self.tour.is_some_and(|tour| tour.is_own) {
                queue.button(ui, "Keep in this step", Command::Talk(TalkEdit::Keep));
            }
            match (self.notice, self.tour) {
                (Some(Notice { text, is_error, .. }), _) => {
                    let ink = if *is_error { ui.visuals().error_fg_color } else { ui.visuals().text_color() };
                    ui.add(egui::Label::new(RichText::new(text).color(ink)).truncate());
                }
                (_, Some(_)) if !queue.standing(&Command::StopPresenting).is_enabled => {}
                (_, Some(tour)) if tour.index + 1 == tour.length() => _ = ui.weak("The end. Esc leaves"),
                (_, Some(_)) if !is_shown => _ = ui.weak("← → to move, Esc to leave"),
                _ => {}
            }
            is_shown
        };
        form(&mut part("steps", foot), |ui| ui.horizontal_centered(row).inner)
    }
}
