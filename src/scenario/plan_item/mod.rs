//! What every kind of item in a plan can tell of itself. Renaming, deleting and selecting need nothing more.

mod holders;
mod things;

use std::collections::BTreeSet;

use super::Shape;

/// No two items of one kind have the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Storey,
    Exit,
    Stop,
    Group,
    /// A stair, an escalator or a lift.
    Connector,
    Line,
    Area,
    Alarm,
    AirCleaner,
    Facility,
    Gate,
    /// These two are only in a reference, which may mean either.
    ExitOrConnector,
    StopOrFacility,
}

impl Kind {
    /// The kinds of item that a reference of this kind can mean.
    pub fn meanings(self) -> [Self; 2] {
        match self {
            Self::ExitOrConnector => [Self::Exit, Self::Connector],
            Self::StopOrFacility => [Self::Stop, Self::Facility],
            _ => [self; 2],
        }
    }
}

/// What has been deleted from a plan.
#[derive(Debug, Default, PartialEq)]
pub struct Gone {
    pub names: BTreeSet<(Kind, String)>,
    /// Whether that includes the storey of all that names none.
    pub has_own_storey: bool,
}

impl Gone {
    fn has(&self, kind: Kind, name: &str) -> bool {
        kind.meanings().into_iter().chain([kind]).any(|kind| self.names.contains(&(kind, name.to_owned())))
    }

    /// Whether an item is one of these, is on one of them, or refers to one.
    fn takes(&self, item: &mut (impl PlanItem + ?Sized)) -> bool {
        let is_storey_gone =
            |storey: &Option<String>| storey.as_ref().map_or(self.has_own_storey, |own| self.has(Kind::Storey, own));
        item.name_mut().is_some_and(|(kind, name)| self.has(kind, name))
            || item.storey().is_some_and(is_storey_gone)
            || item.references().iter().any(|(kind, name)| self.has(*kind, name))
    }

    /// Tells whether the list has lost its last item.
    fn clear_from(&self, list: &mut Vec<impl PlanItem>) -> bool {
        let had_any = !list.is_empty();
        list.retain_mut(|item| item.outlives(self));
        had_any && list.is_empty()
    }
}

pub trait PlanItem {
    fn name(&self) -> Option<(Kind, &String)> {
        None
    }

    fn name_mut(&mut self) -> Option<(Kind, &mut String)> {
        None
    }

    /// A line and a flight are strokes.
    fn shape(&self) -> Option<Shape> {
        None
    }

    fn set_shape(&mut self, _: Shape) {}

    /// The field `storey` of an item that lies on one.
    fn storey(&self) -> Option<&Option<String>> {
        None
    }

    fn storey_mut(&mut self) -> Option<&mut Option<String>> {
        None
    }

    /// Where it names other items, but for its `storey`.
    fn references(&mut self) -> Vec<(Kind, &mut String)> {
        Vec::new()
    }

    /// The items that it holds.
    fn parts(&mut self) -> Vec<&mut dyn PlanItem> {
        Vec::new()
    }

    /// Lets go of what is gone, and tells whether it can stay without that.
    fn outlives(&mut self, gone: &Gone) -> bool {
        !gone.takes(self)
    }
}

fn all_of(list: &mut [impl PlanItem]) -> Vec<&mut dyn PlanItem> {
    list.iter_mut().map(|item| item as _).collect()
}
