//! What the tools for stairs and for escalators share.

use egui::Ui;

use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Reply, Usage};
use crate::scenario::Plan;

pub const USAGE: Usage = Usage::Draws(&[Form::Straight, Form::Path]);
pub const NOWHERE_TO_GO: Reply =
    Reply::Refused("There is only one storey. Add another first, under Storeys on the left.");

/// Which way a new flight leads from the storey that it is drawn on.
pub struct Leading {
    pub wishes_up: bool,
}

impl Leading {
    /// The storey at its other end, and whether that is the higher.
    pub fn to(&self, plan: &Plan) -> Option<(String, bool)> {
        let next = |is_up: bool| Some((plan.storey_name(plan.next_storey(0, is_up)?).clone(), is_up));
        next(self.wishes_up).or_else(|| next(!self.wishes_up))
    }

    pub fn options(&mut self, ui: &mut Ui, plan: &Plan) {
        let leads_up = self.to(plan).map(|(_, is_up)| is_up);
        for (is_up, word) in [(true, "Up"), (false, "Down")] {
            if let Some(next) = plan.next_storey(0, is_up)
                && ui
                    .selectable_label(leads_up == Some(is_up), format!("{word} to {}", plan.storey_name(next)))
                    .clicked()
            {
                self.wishes_up = is_up;
            }
        }
    }
}
