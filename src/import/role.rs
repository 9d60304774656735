//! What a layer of a drawing can stand for.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Floor,
    /// Lines that nobody crosses. What they close off may be a room or a pillar.
    Wall,
    /// As a wall, but every outline is solid.
    Obstacle,
    /// Opens the walls that it lies on.
    Door,
    Exit,
    Crowd,
    Ignore,
}

impl Role {
    pub const ALL: [Self; 7] =
        [Self::Floor, Self::Wall, Self::Obstacle, Self::Door, Self::Exit, Self::Crowd, Self::Ignore];

    pub fn name(self) -> &'static str {
        match self {
            Self::Floor => "floor",
            Self::Wall => "wall",
            Self::Obstacle => "obstacle",
            Self::Door => "door",
            Self::Exit => "exit",
            Self::Crowd => "crowd",
            Self::Ignore => "ignore",
        }
    }

    /// Whether it gives the building its shape.
    pub(super) fn is_structure(self) -> bool {
        matches!(self, Self::Floor | Self::Wall | Self::Obstacle)
    }
}
