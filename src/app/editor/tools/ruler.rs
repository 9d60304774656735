//! Measuring, and scaling the picture that is traced.

use egui::{Key, Ui};
use egui_phosphor::regular as icon;

use crate::app::editor::sketch::Form;
use crate::app::editor::tool::{Card, Reply, Site, Tool, Usage};
use crate::app::kit::widgets::number;
use crate::picture::{Sheet, Theme, callout};
use crate::scenario::{Plan, Point, Shape};

pub static CARD: Card = Card {
    name: "Ruler",
    icon: icon::RULER,
    key: Key::U,
    hint: "Drag, or click two points, to measure.",
    usage: Usage::Draws(&[Form::Line]),
    new: || Box::new(RulerTool { ends: None }),
};

struct RulerTool {
    ends: Option<[Point; 2]>,
}

impl Tool for RulerTool {
    /// The picture is scaled about the ruler's first point, so that what was measured has the length typed.
    fn options(&mut self, ui: &mut Ui, plan: &mut Plan) -> Reply {
        let Some(backdrop) = &mut plan.backdrop else { return Reply::Nothing };
        let mut reply = Reply::Nothing;
        if let Some([from, to]) = &mut self.ends {
            let mut length = from.distance(*to);
            if number(ui, "Its true length", &mut length, 0.01..=10_000.0, "m") {
                let factor = length / from.distance(*to);
                backdrop.at = from.lerp(backdrop.at, factor);
                backdrop.metres_per_pixel *= factor;
                *to = from.lerp(*to, factor);
                reply = if plan.layout.is_empty() { Reply::ShowWholePlan } else { Reply::Nothing };
            }
        } else {
            ui.label("To scale the picture, measure something in it whose length you know.");
        }
        plan.backdrop.take_if(|_| ui.button("Remove the picture").clicked());
        reply
    }

    fn draw(&mut self, shape: Shape, _: &mut Plan, _: Site) -> Reply {
        self.ends = shape.points().try_into().ok();
        Reply::Nothing
    }

    fn preview(
        &mut self,
        sheet: &mut Sheet,
        _: Option<Point>,
        _: &Plan,
        site @ Site { view, .. }: Site,
        theme: &Theme,
    ) {
        let Some([from, to]) = self.ends else { return };
        sheet.line([from, to].map(|end| view.pixel(end)), 1.6, theme.warning);
        [from, to].into_iter().for_each(|end| sheet.disc(view.pixel(end), 3.0, theme.warning));
        let length = format!("{:.2} m", from.distance(to));
        callout(sheet, site, view.pixel(from.lerp(to, 0.5)), &length, (theme, theme.warning), 1.0);
    }

    /// A picture's scale is no better than the ends that were clicked.
    fn snaps(&self, plan: &Plan) -> bool {
        plan.backdrop.is_none() || !plan.layout.is_empty()
    }

    fn is_inspected(&self) -> bool {
        false
    }
}
