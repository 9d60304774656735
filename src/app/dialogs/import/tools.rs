//! What a click or a drag in the preview does.

use egui::Ui;

use crate::import::Role;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tool {
    /// Flips a guess, or marks a length.
    #[default]
    Check,
    /// Gives a role to all that looks like what is clicked.
    Paint(Role),
    Room,
    Crop,
    AddExit,
    AddDoor,
    AddStair,
    Remove,
    /// Draws boxes round storeys that lie side by side.
    Boxes,
}

const ALIKE: &str = "Click a line or a fill. All that looks like it becomes this.";
const TOOLS: [(Tool, &str, &str); 12] = [
    (Tool::Check, "Check", "Click a dot to turn that guess into its opposite, or both ends of a length that you know."),
    (Tool::Paint(Role::Wall), "Is wall", ALIKE),
    (Tool::Paint(Role::Door), "Is door", ALIKE),
    (Tool::Paint(Role::Floor), "Is floor", ALIKE),
    (Tool::Paint(Role::Exit), "Is exit", ALIKE),
    (Tool::Paint(Role::Ignore), "Is nothing", ALIKE),
    (Tool::Room, "Fill a room", "Click inside a room to make it floor, across gaps as wide as a door."),
    (Tool::Crop, "Crop", "Drag a box round the part of the sheet that you want."),
    (Tool::AddExit, "Add an exit", "Drag along the wall, from one jamb to the other."),
    (Tool::AddDoor, "Add a door", "Drag along the wall, from one jamb to the other."),
    (Tool::AddStair, "Add a stair", "Drag from its foot on this storey to its head on the next one up."),
    (Tool::Remove, "Remove", "Click an exit, a stair, an escalator or a lift."),
];

impl Tool {
    pub fn drags(self) -> bool {
        matches!(self, Self::Crop | Self::AddExit | Self::AddDoor | Self::AddStair | Self::Boxes)
    }

    pub fn hint(self) -> &'static str {
        TOOLS
            .iter()
            .find(|(tool, ..)| *tool == self)
            .map_or("Drag a box round each storey, from the lowest up.", |(.., hint)| hint)
    }

    /// A row of buttons. Taking a tool that works on the page shows that.
    pub fn choose(&mut self, ui: &mut Ui, shows_page: &mut bool, has_storeys: bool) {
        for (tool, name, hint) in TOOLS.into_iter().filter(|(tool, ..)| has_storeys || *tool != Self::AddStair) {
            if ui.add(egui::Button::new(name).selected(*self == tool)).on_hover_text(hint).clicked() {
                *self = tool;
                *shows_page |= matches!(tool, Self::Paint(_) | Self::Room | Self::Crop);
            }
        }
        ui.checkbox(shows_page, "Show the page");
    }
}
