//! The tool in hand, what it holds, and the gesture that is under way.

use super::edits::Selection;
use super::repeat::Pull;
use super::selecting::Drag;
use super::sketch::{Form, Sketch};
use super::snap::Snapping;
use super::tool::{Card, Tool, Usage};
use super::tools;
use crate::picture::chart::round_step;

pub enum Gesture {
    Sketch(Sketch),
    Drag(Drag),
    Pull(Pull),
}

/// A tool, as the user has set it.
pub struct Slot {
    pub card: &'static Card,
    pub tool: Box<dyn Tool>,
    /// `None` for a tool that draws no shapes.
    pub form: Option<Form>,
    width: Option<f64>,
}

pub struct Editor {
    slots: Vec<Slot>,
    in_hand: usize,
    pub snapping: Snapping,
    pub selection: Selection,
    pub gesture: Option<Gesture>,
    /// The pane in which the gesture began.
    pub pane: usize,
    /// Pixels to the metre, as last seen.
    pub scale: f64,
}

impl Default for Editor {
    fn default() -> Self {
        let slot = |card: &'static Card| Slot {
            card,
            tool: (card.new)(),
            form: card.usage.forms().first().copied(),
            width: None,
        };
        let mut editor = Self {
            slots: tools::all().map(slot).collect(),
            in_hand: 0,
            snapping: Snapping::default(),
            selection: Selection::default(),
            gesture: None,
            pane: 0,
            scale: 20.0,
        };
        editor.take_up(&tools::wall::CARD);
        editor
    }
}

impl Editor {
    pub fn slot(&self) -> &Slot {
        &self.slots[self.in_hand]
    }

    pub fn slot_mut(&mut self) -> &mut Slot {
        &mut self.slots[self.in_hand]
    }

    pub fn holds(&self, card: &Card) -> bool {
        self.slot().card == card
    }

    pub fn take_up(&mut self, card: &Card) {
        self.in_hand = self.slots.iter().position(|slot| slot.card == card).unwrap_or(self.in_hand);
        if card.usage != Usage::Selects {
            self.selection.set(Vec::new());
        }
    }

    pub fn is_busy(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn is_brushing(&self) -> bool {
        self.slot().form == Some(Form::Brush)
    }

    /// Whether the tool in hand lays down points, which can snap.
    pub fn snaps(&self) -> bool {
        !self.is_brushing() && self.slot().card.usage != Usage::Clicks
    }

    pub fn next_form(&mut self) {
        let Slot { card, form, .. } = self.slot_mut();
        let forms = card.usage.forms();
        *form = forms.iter().position(|own| Some(*own) == *form).map(|index| forms[(index + 1) % forms.len()]);
    }

    /// In metres. Until the user chooses, it suits the zoom.
    pub fn width(&self) -> f64 {
        let Slot { tool, width, .. } = self.slot();
        width.unwrap_or_else(|| tool.usual_width(round_step(3.5 / self.scale).max(0.2)))
    }

    pub fn set_width(&mut self, width: f64) {
        self.slot_mut().width = Some((width.clamp(0.02, 200.0) * 100.0).round() / 100.0);
    }
}
