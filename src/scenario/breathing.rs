//! What a plan's groups and layout say of the air: who wears a mask, and where it is ventilated.

use super::{Group, Item, Mask, Plan};

impl Group {
    /// The share who wear a mask.
    pub fn share_masked(&self) -> f64 {
        if self.mask == Mask::None { 0.0 } else { self.masked.unwrap_or(1.0) }
    }

    /// Whether two lists differ in nothing but what only the air heeds.
    pub fn walk_alike(some: &[Self], others: &[Self]) -> bool {
        let bare = |own: &Self| Self { mask: Mask::None, masked: None, breathing: None, immune: 0.0, ..own.clone() };
        some == others || some.iter().map(bare).eq(others.iter().map(bare))
    }
}

impl Plan {
    /// The first mask that its passengers or groups have, with the share of those who wear it.
    pub fn usual_mask(&self) -> (Mask, f64) {
        let passengers = self.schedule.iter().flat_map(|own| [own.departing.habits(), own.arriving.habits()]);
        let of = |group: &Group| (group.mask, group.share_masked());
        let mut all = passengers.map(|habits| of(&habits)).chain(self.groups.iter().map(of));
        all.find(|(mask, _)| *mask != Mask::None).unwrap_or_default()
    }

    /// Gives the same share of everyone the same mask.
    pub fn hand_out_masks(&mut self, mask: Mask, share: f64) {
        let worn = (mask, Some(share).filter(|share| *share != 1.0 && mask != Mask::None));
        self.groups.iter_mut().for_each(|group| (group.mask, group.masked) = worn);
        if let Some(schedule) = &mut self.schedule {
            (schedule.departing.mask, schedule.departing.masked) = worn;
            (schedule.arriving.mask, schedule.arriving.masked) = worn;
        }
    }

    /// Each `Ventilation` with its storey, in painting order.
    pub fn ventilation(&self) -> impl Iterator<Item = (usize, &Item)> {
        let items = |storey: usize| self.layout_of(storey).iter().map(move |item| (storey, item));
        (0..self.storey_count()).flat_map(items).filter(|(_, item)| item.is_ventilation())
    }
}
