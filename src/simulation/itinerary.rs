//! The streams that a group's people pass through, from being put down to leaving.

use smallvec::SmallVec;

use crate::crowd::{SPEED_CLASSES, Stream};
use crate::scenario::{Group, Plan};

/// A leg is the walk to one of the group's visits or, after the last, to an exit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// People who have not set off yet, or never will. A stream's `lot` tells those who were put down together.
    Standing,
    Walking {
        leg: usize,
    },
    /// A stream's `lot` is the stop that they wait at.
    Waiting {
        leg: usize,
    },
}

impl Stage {
    pub fn of(stream: Stream) -> Self {
        match stream.stage {
            0 => Self::Standing,
            odd if odd % 2 == 1 => Self::Walking { leg: odd / 2 },
            even => Self::Waiting { leg: even / 2 - 1 },
        }
    }

    /// For those who stand, the first.
    pub fn leg(self) -> usize {
        match self {
            Self::Standing => 0,
            Self::Walking { leg } | Self::Waiting { leg } => leg,
        }
    }

    pub fn number(self) -> usize {
        match self {
            Self::Standing => 0,
            Self::Walking { leg } => 2 * leg + 1,
            Self::Waiting { leg } => 2 * leg + 2,
        }
    }

    pub fn stream(self, group: usize, class: usize) -> Stream {
        Stream { group, stage: self.number(), class, lot: 0 }
    }
}

/// Streams, each with its share of some people.
pub type Shares = SmallVec<[(Stream, f32); SPEED_CLASSES]>;

/// Where people go who are done with the legs before `first`. Those who skip a visit go straight on.
pub fn onward(plan: &Plan, Stream { group, class, .. }: Stream, first: usize) -> Shares {
    let via = &plan.groups[group].via;
    let mut shares = Shares::new();
    let mut rest = 1.0;
    for leg in first..=via.len() {
        let share = rest * via.get(leg).map_or(1.0, |visit| visit.share);
        shares.extend((share > 0.0).then_some((Stage::Walking { leg }.stream(group, class), share as f32)));
        rest -= share;
    }
    shares
}

/// Where a group's people go as they set off.
pub fn setting_off(plan: &Plan, group: usize) -> Shares {
    let of_class = |(class, (_, weight)): (usize, (f64, f64))| {
        let shares = onward(plan, Stage::Standing.stream(group, class), 0).into_iter();
        shares.map(move |(stream, share)| (stream, share * weight as f32))
    };
    plan.groups[group].speed_classes(&plan.model).into_iter().enumerate().flat_map(of_class).collect()
}

/// The stage at which people carry on when their group is edited. They keep to their stop if it is still on the way.
pub fn carried_over(stage: Stage, old: &Group, new: &Group) -> Stage {
    let same_leg = |leg: usize| {
        let Some(visit) = old.via.get(leg) else { return new.via.len() };
        let is_same = |other: &usize| new.via[*other].stops().any(|name| visit.stops().any(|own| own == name));
        (0..new.via.len()).filter(is_same).min_by_key(|other| other.abs_diff(leg)).unwrap_or(leg.min(new.via.len()))
    };
    match stage {
        _ if new.standing => Stage::Standing,
        Stage::Standing => Stage::Standing,
        // A stop that is added at the end of the way is meant for those who are already walking too.
        Stage::Walking { leg } if leg == old.via.len() && new.via.starts_with(&old.via) => stage,
        Stage::Waiting { leg } if same_leg(leg) < new.via.len() => Stage::Waiting { leg: same_leg(leg) },
        Stage::Walking { leg } | Stage::Waiting { leg } => Stage::Walking { leg: same_leg(leg) },
    }
}
