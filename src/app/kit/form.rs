//! Tab goes through a form's widgets as they are read, and round again. F6 goes to the next form.
//!
//! egui's own order is that in which widgets are made, which is backwards in a row that is set from the right.

use egui::{Context, Event, FocusDirection, Id, Key, Rect, Ui};

#[derive(Clone, Default)]
struct Forms {
    /// The widgets of each form of the frame, in reading order.
    all: Vec<Vec<Id>>,
    /// Where the focus was last, since Enter drops it.
    last: Option<Id>,
    has_just_moved: bool,
}

fn with_forms<R>(context: &Context, work: impl FnOnce(&mut Forms) -> R) -> R {
    context.data_mut(|data| work(data.get_temp_mut_or_default(Id::NULL)))
}

/// Row by row, and from the left in each.
fn in_reading_order(mut widgets: Vec<(Id, Rect)>) -> Vec<Id> {
    widgets.sort_by(|a, b| a.1.center().y.total_cmp(&b.1.center().y));
    let is_level =
        |a: &(Id, Rect), b: &(Id, Rect)| b.1.center().y - a.1.center().y < 0.4 * a.1.height().min(b.1.height());
    widgets.chunk_by_mut(is_level).for_each(|row| row.sort_by(|a, b| a.1.left().total_cmp(&b.1.left())));
    widgets.into_iter().map(|(id, _)| id).collect()
}

/// Inside a scroll area, a widget comes into view as it takes the focus.
pub fn form<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let layer = ui.layer_id();
    let earlier = ui.ctx().viewport(|viewport| viewport.this_pass.widgets.get_layer(layer).count());
    let result = contents(ui);
    let widgets: Vec<(Id, Rect)> = ui.ctx().viewport(|viewport| {
        let own = viewport.this_pass.widgets.get_layer(layer).skip(earlier);
        own.filter(|widget| widget.enabled && widget.sense.is_focusable())
            .map(|widget| (widget.id, widget.rect))
            .collect()
    });
    let arrived_at = with_forms(ui.ctx(), |forms| forms.last.filter(|_| forms.has_just_moved));
    if let Some((_, rect)) = widgets.iter().find(|(id, _)| Some(*id) == arrived_at) {
        ui.scroll_to_rect(rect.expand(8.0), None);
    }
    with_forms(ui.ctx(), |forms| forms.all.extend(Some(in_reading_order(widgets)).filter(|form| !form.is_empty())));
    result
}

/// A form that keeps the focus from all others, as a dialog does.
pub fn only_form<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    with_forms(ui.ctx(), |forms| forms.all.clear());
    form(ui, contents)
}

/// To be called before the frame's widgets. An open menu keeps egui's own order.
pub fn move_focus(context: &Context) {
    let Forms { all, last, .. } = with_forms(context, std::mem::take);
    let focused = context.memory(|memory| memory.focused());
    let mut target = None;
    if !all.is_empty() && !egui::Popup::is_any_open(context) {
        let mut presses = Vec::new();
        context.input_mut(|input| {
            input.events.retain(|event| match event {
                Event::Key { key: key @ (Key::Tab | Key::F6), pressed: true, modifiers, .. } => {
                    presses.push((*key, modifiers.shift));
                    false
                }
                _ => true,
            });
        });
        for press in presses {
            target = Some(next(&all, target.or(focused).or(last), press));
        }
        // The arrow keys would lead out of the form too.
        context.memory_mut(|memory| {
            memory.move_focus(FocusDirection::None);
            target.into_iter().for_each(|id| memory.request_focus(id));
        });
    }
    let last = target.or(focused).or(last);
    with_forms(context, |forms| *forms = Forms { all: Vec::new(), last, has_just_moved: target.is_some() });
}

fn next(forms: &[Vec<Id>], from: Option<Id>, (key, is_backwards): (Key, bool)) -> Id {
    let step = |index: usize, count: usize| (index + if is_backwards { count - 1 } else { 1 }) % count;
    let place = (0..forms.len()).find_map(|form| Some((form, forms[form].iter().position(|id| Some(*id) == from)?)));
    match place {
        Some((form, index)) if key == Key::Tab => forms[form][step(index, forms[form].len())],
        Some((form, _)) => forms[step(form, forms.len())][0],
        None => forms[0][0],
    }
}
