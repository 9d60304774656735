//! The terms of the model that are not the paper's, by the names that switch them off.

use serde::{Deserialize, Serialize};

use super::wording::unknown_name;

macro_rules! terms {
    ($(#[doc = $meaning:literal] $term:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(try_from = "String", into = "&str")]
        pub enum Term {
            $(#[doc = $meaning] $term,)*
        }

        impl Term {
            pub const ALL: &[Self] = &[$(Self::$term,)*];

            pub fn meaning(self) -> &'static str {
                match self {
                    $(Self::$term => $meaning.trim(),)*
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$term => $name,)*
                }
            }
        }
    };
}

terms! {
    /// People set their speed by the crowd ahead, and not by that in the cell which they enter.
    DensityAhead = "density_ahead",
    /// Stressed people keep walking in a denser crowd, and queue closer.
    Pressing = "pressing",
    /// The correction that keeps a group from smearing.
    SecondOrder = "second_order",
    /// Every other step sweeps y first.
    AlternatingSweeps = "alternating_sweeps",
    /// A doorway passes a set flow for each metre of its width.
    Doorways = "doorways",
    /// That flow grows with stress.
    Haste = "haste",
    /// Two streams that meet level off at a flow of their own.
    OpposingStreams = "opposing_streams",
    /// People who meet head on pass each other without needing room.
    ChangingPlaces = "changing_places",
    /// People step aside into a thinner cell.
    Sidestep = "sidestep",
    /// People veer away from the denser side.
    Lean = "lean",
    /// Calm people keep turning towards their route in a crowd.
    RouteInMind = "route_in_mind",
    /// People between two headings get back the speed that mixing them loses.
    Zigzag = "zigzag",
    /// Routes count the time that a zone takes.
    ZoneCost = "zone_cost",
    /// Routes go round an effective area.
    EffectiveAreaCost = "effective_area_cost",
    /// Routes swing wide of a jutting corner.
    CornerBerth = "corner_berth",
    /// Routes go round a crowd.
    CrowdCost = "crowd_cost",
    /// Routes count the waits at stops, exits and landings.
    QueueCost = "queue_cost",
    /// People keep their distance in a queue.
    QueueSpacing = "queue_spacing",
    /// Those who wait spread out over their stop.
    Seating = "seating",
    /// People take turns where a stair meets the queue for the next.
    Merging = "merging",
}

impl From<Term> for &str {
    fn from(term: Term) -> Self {
        term.name()
    }
}

impl TryFrom<String> for Term {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let known = Self::ALL.iter().copied().find(|term| term.name() == name);
        known.ok_or_else(|| unknown_name("term", &name, Self::ALL.iter().map(|term| term.name())))
    }
}

/// The ways in which ε acts. Only the first is the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StressEffect {
    TableB,
    CrowdCost,
    Pressing,
    Haste,
    RouteInMind,
    Yielding,
}

impl StressEffect {
    pub const ALL: [Self; 6] =
        [Self::TableB, Self::CrowdCost, Self::Pressing, Self::Haste, Self::RouteInMind, Self::Yielding];

    pub fn in_words(self) -> &'static str {
        match self {
            Self::TableB => "Following others (table B)",
            Self::CrowdCost => "Not going round a crowd",
            Self::Pressing => "Standing closer",
            Self::Haste => "Haste in a doorway",
            Self::RouteInMind => "Losing the route in a crowd",
            Self::Yielding => "Not making way",
        }
    }
}
