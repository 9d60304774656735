//! Drawing and editing a plan. Tools change the studio's draft, and the run follows from that.

mod drawing;
mod edits;
mod geometry;
mod object;
mod overlay;
mod pointer;
mod selecting;
#[cfg(test)]
mod tests;
mod tool;

pub use edits::{Edit, rename};
pub use object::Object;
pub use tool::{Form, Tool};

use super::egui::Modifiers;
use super::playback::is_deserted;
use super::studio::Studio;
use crate::picture::View;
use crate::picture::chart::round_step;
use crate::scenario::{Content, Plan, Point};
use drawing::Sketch;
use selecting::Drag;

/// What the tools make new things with.
#[derive(Clone, Debug)]
pub struct Ink {
    pub zone_quality: f64,
    pub area_quality: f64,
    /// Of one-way floor, in degrees.
    pub heading: f64,
    /// People per m².
    pub density: f64,
    /// The group that new crowds join; otherwise one of their own.
    pub group: Option<String>,
    pub is_standing: bool,
    /// When a new source begins.
    pub start: f64,
}

impl Default for Ink {
    fn default() -> Self {
        Self {
            zone_quality: 0.5,
            area_quality: 1.0,
            heading: 0.0,
            density: 1.0,
            group: None,
            is_standing: false,
            start: 0.0,
        }
    }
}

enum Gesture {
    Sketch(Sketch),
    Drag(Drag),
}

pub struct Editor {
    pub tool: Tool,
    /// By tool: its form, and its brush's width once the user has chosen one.
    forms: [Form; Tool::ALL.len()],
    widths: [Option<f64>; Tool::ALL.len()],
    pub ink: Ink,
    pub snaps_to_grid: bool,
    pub snaps_to_corners: bool,
    pub selection: Vec<Object>,
    pub ruler: Option<[Point; 2]>,
    /// How many copies a row has, and the step from one to the next.
    pub row: (f64, Point),
    clipboard: Option<(Plan, Vec<Object>)>,
    /// With the pane in which it began.
    gesture: Option<(usize, Gesture)>,
    held: Modifiers,
    /// Pixels to the metre, as last seen.
    scale: f64,
}

impl Default for Editor {
    fn default() -> Self {
        Self {
            tool: Tool::Wall,
            forms: Tool::ALL.map(|tool| tool.forms().first().copied().unwrap_or(Form::Line)),
            widths: [None; Tool::ALL.len()],
            ink: Ink::default(),
            snaps_to_grid: true,
            snaps_to_corners: true,
            selection: Vec::new(),
            ruler: None,
            row: (4.0, crate::scenario::point(2.0, 0.0)),
            clipboard: None,
            gesture: None,
            held: Modifiers::NONE,
            scale: 20.0,
        }
    }
}

impl Editor {
    /// For another plan, into which what was copied can be pasted.
    pub fn start_afresh(&mut self) {
        *self = Self { clipboard: self.clipboard.take(), ..Self::default() };
    }

    pub fn is_busy(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn form(&self) -> Form {
        self.forms[self.tool as usize]
    }

    pub fn set_form(&mut self, form: Form) {
        self.forms[self.tool as usize] = form;
    }

    pub fn next_form(&mut self) {
        let mut after = self.tool.forms().iter().cycle().take(10).skip_while(|form| **form != self.form()).skip(1);
        after.next().into_iter().for_each(|form| self.set_form(*form));
    }

    /// In metres. Until the user chooses, it suits the zoom.
    pub fn width(&self) -> f64 {
        let usual = || {
            round_step(3.5 / self.scale).max(0.2)
                * if matches!(self.tool, Tool::Wall | Tool::Obstacle) { 1.0 } else { 5.0 }
        };
        self.widths[self.tool as usize].unwrap_or_else(|| if self.tool == Tool::Spreader { 1.2 } else { usual() })
    }

    pub fn set_width(&mut self, width: f64) {
        self.widths[self.tool as usize] = Some((width.clamp(0.02, 200.0) * 100.0).round() / 100.0);
    }

    pub fn scale_brush(&mut self, factor: f64) {
        self.set_width(self.width() * factor);
    }
}

/// The spacing that points snap to, which follows the zoom.
fn grid_step(view: &View) -> f64 {
    round_step(3.5 / view.scale).max(0.01)
}

impl Studio {
    pub(super) fn take_up(&mut self, tool: Tool) {
        (self.editor.tool, self.editor.gesture) = (tool, None);
        // The brushes are for playing, and leave the plan all the room.
        self.open.inspector |= !matches!(self.editor.form(), Form::Brush) && !matches!(tool, Tool::Door | Tool::Ruler);
        if tool != Tool::Select {
            self.editor.selection.clear();
        }
    }

    /// One line on what to do next.
    pub(super) fn hint(&self) -> Option<String> {
        let Content::Plan(plan) = &self.draft else { return None };
        let (tool, form) = (self.editor.tool, self.editor.form());
        let is_deserted = is_deserted(plan);
        let hint = match (&self.editor.gesture, form) {
            (Some((_, Gesture::Sketch(_))), Form::Polygon | Form::Path) => {
                "Click each corner; Enter ends. Shift snaps to 15°. Or type a length and Enter."
            }
            (Some((_, Gesture::Sketch(_))), Form::Rect) => {
                "Let go to finish, or type a size such as 30x20 and press Enter."
            }
            (Some((_, Gesture::Sketch(_))), Form::Brush) => "Hold Shift for a straight line.",
            (Some(_), _) => return None,
            _ if tool == Tool::Ruler && plan.backdrop.is_some() => {
                "To scale the picture, measure something in it whose length you know."
            }
            _ if plan.layout.is_empty() && tool == Tool::Floor => {
                "Drag to lay the floor. The wheel zooms, and the right button pans."
            }
            _ if plan.layout.is_empty() => "Begin with the Floor tool (F).",
            _ if plan.exits.is_empty() && tool != Tool::Exit && is_deserted => {
                "Next, draw an Exit (X) across the floor's edge."
            }
            _ if is_deserted && !matches!(tool, Tool::Exit | Tool::People | Tool::Source) => {
                "Add People (P), or a Source (G) that they come in by."
            }
            _ if self.has_ended() && tool == Tool::Wall => "Press R to run it again. What you drew stays.",
            (_, Form::Brush) if tool == Tool::Wall => {
                return (!self.document.can_undo()).then(|| "Drag across the floor to draw a wall.".into());
            }
            _ => tool.hint(),
        };
        Some(hint.into())
    }
}
