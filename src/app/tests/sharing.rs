//! Opening on a link.

use egui::Key;

use super::harness::{HALL, Window};
use crate::scenario::Scenario;
use crate::sharing::Link;

#[test]
fn a_page_without_its_editor_stays_in_its_talk_whatever_is_pressed() {
    let talk = HALL.replace("exits:", r#"tour: [(caption: "<b>one</b>"), (caption: "two")], exits:"#);
    let mut window = Window::following(&Link::to(&Scenario::parse(&talk).unwrap().content, Some(1), true).fragment());
    window.wait_for_text("2 of 2");
    [Key::Escape, Key::F5, Key::PageDown, Key::PageUp].into_iter().for_each(|key| window.key(key));
    assert!(window.shows("<b>one</b>") && window.widget("Timeline").is_none() && window.widget("Leave").is_none());
}

#[test]
fn a_link_gets_the_checks_of_a_file() {
    let mut huge = Scenario::parse(HALL).unwrap().content;
    if let crate::scenario::Content::Plan(plan) = &mut huge {
        plan.model.stress = 7.0;
    }
    let mut window = Window::following(&Link::to(&huge, None, false).fragment());
    window.wait_for_text("model.stress");
    assert_eq!(window.plan().name, "Houston Hobby terminal");
}
