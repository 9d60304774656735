//! The tools, and the shapes that each can draw.

use crate::app::egui::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Wall,
    Obstacle,
    Eraser,
    People,
    Spreader,
    EffectiveArea,
    Select,
    Floor,
    Exit,
    Source,
    Stop,
    Zone,
    OneWay,
    Line,
    Area,
    Door,
    Label,
    Ruler,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Brush,
    Rect,
    Circle,
    Polygon,
    /// A stroke that is clicked corner by corner.
    Path,
    Line,
}

impl Form {
    pub fn name(self) -> &'static str {
        ["Brush", "Rectangle", "Circle", "Polygon", "Path", "Line"][self as usize]
    }

    pub fn has_width(self) -> bool {
        matches!(self, Self::Brush | Self::Path)
    }
}

impl Tool {
    pub const ALL: [Self; 18] = [
        Self::Wall,
        Self::Obstacle,
        Self::Eraser,
        Self::People,
        Self::Spreader,
        Self::EffectiveArea,
        Self::Select,
        Self::Floor,
        Self::Exit,
        Self::Source,
        Self::Stop,
        Self::Zone,
        Self::OneWay,
        Self::Line,
        Self::Area,
        Self::Door,
        Self::Label,
        Self::Ruler,
    ];

    /// Its name, the word on its button, its key, and one line on its use.
    fn facts(self) -> (&'static str, &'static str, Key, &'static str) {
        match self {
            Self::Wall => ("Wall", "Wall", Key::W, "Draw a wall. People under it step aside."),
            Self::Obstacle => (
                "Obstacle",
                "Obstacle",
                Key::O,
                "Draw a wall with an effective area round it, which people keep clear of.",
            ),
            Self::Eraser => {
                ("Eraser", "Eraser", Key::E, "Rub out walls, zones and effective areas, back to plain floor.")
            }
            Self::People => ("People", "People", Key::P, "Paint a crowd. It sets off when you let go."),
            Self::Spreader => (
                "Spreader",
                "Spreader",
                Key::S,
                "Click to drop a spreader, or drag for several. The ring is the radius R.",
            ),
            Self::EffectiveArea => {
                ("Effective area", "Eff. area", Key::A, "Draw floor that people steer round if they can.")
            }
            Self::Select => (
                "Select",
                "Select",
                Key::V,
                "Click or drag a box to select; Shift adds. Drag to move, or pull a handle.",
            ),
            Self::Floor => ("Floor", "Floor", Key::F, "Draw floor. Shapes that touch are one floor."),
            Self::Exit => {
                ("Exit", "Exit", Key::X, "Draw an exit across the floor's edge. It takes whoever steps on it.")
            }
            Self::Source => {
                ("Source", "Source", Key::G, "Draw where people come in over time: a gate, a platform, a street door.")
            }
            Self::Stop => {
                ("Stop", "Stop", Key::Q, "Draw a place to queue or wait, then tick the groups that call there.")
            }
            Self::Zone => ("Zone", "Zone", Key::Z, "Draw floor of lower quality, where people walk more slowly."),
            Self::OneWay => {
                ("One-way floor", "One-way", Key::Y, "Draw floor that nobody walks against. Its arrows show the way.")
            }
            Self::Line => {
                ("Counting line", "Count", Key::L, "Drag a line. It counts the people who cross it, in the plot.")
            }
            Self::Area => {
                ("Measuring area", "Measure", Key::M, "Draw an area. Its density and speed appear in the plot.")
            }
            Self::Door => {
                ("Open or close an exit", "Open/close", Key::D, "Click an exit to close it, and again to open it.")
            }
            Self::Label => ("Label", "Label", Key::T, "Click to put a label on the plan."),
            Self::Ruler => ("Ruler", "Ruler", Key::U, "Drag, or click two points, to measure."),
        }
    }

    pub fn name(self) -> &'static str {
        self.facts().0
    }

    pub fn word(self) -> &'static str {
        self.facts().1
    }

    pub fn key(self) -> Key {
        self.facts().2
    }

    pub fn hint(self) -> &'static str {
        self.facts().3
    }

    /// The first is the usual one.
    pub fn forms(self) -> &'static [Form] {
        use Form::*;
        match self {
            Self::Wall | Self::Obstacle | Self::Eraser | Self::EffectiveArea => &[Brush, Rect, Circle, Polygon, Path],
            Self::Floor | Self::Zone => &[Rect, Circle, Polygon, Path, Brush],
            Self::People => &[Brush, Rect, Circle, Polygon],
            Self::Exit | Self::Source | Self::Stop | Self::Area | Self::OneWay => &[Rect, Circle, Polygon, Path],
            Self::Spreader => &[Brush],
            Self::Line | Self::Ruler => &[Line],
            Self::Select | Self::Door | Self::Label => &[],
        }
    }
}
