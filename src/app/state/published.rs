//! What the paper says of each of its cases. It gives no tables, only differences between two runs.

use super::batch::Batch;
use crate::app::merge::merged;
use crate::scenario::{Content, builtin};

/// A case, the one that it is measured against, that one's short name, and the paper's finding.
const FINDINGS: [[&str; 4]; 10] = [
    ["hobby_1a", "hobby_1b", "test 1b", "about 0 s: the chairs make no difference"],
    ["hobby_1b", "hobby_1a", "test 1a", "about 0 s: the chairs make no difference"],
    ["hobby_1c", "hobby_1a", "test 1a", "over +10 s, for the store"],
    ["hobby_2a", "hobby_1a", "test 1a", "about +30 s"],
    ["hobby_2c", "hobby_1c", "test 1c", "about +40 s"],
    ["ic1_standing_100", "ic1_standing_50", "γ = 50", "exposure rises faster with the larger γ"],
    ["ic1_standing_50", "ic1_standing_100", "γ = 100", "exposure rises more slowly with the smaller γ"],
    ["ic2_standing_50", "ic1_standing_50", "IC1", "exposure rises much more slowly"],
    ["ic1_walking", "ic1_standing_50", "standing", "walking lowers the exposure"],
    ["ic2_walking", "ic2_standing_50", "standing", "walking lowers the exposure"],
];

pub struct Published {
    pub against: &'static str,
    pub finding: &'static str,
    /// This case and the other, as they are built in.
    cases: [Content; 2],
    pub runs: Batch,
}

impl Published {
    /// Of a built-in scenario.
    pub fn of(path: &str) -> Option<Self> {
        let [own, other, against, finding] =
            FINDINGS.into_iter().find(|[own, ..]| path == format!("paper/{own}.ron"))?;
        let open = |name: &str| Some(builtin::open(&format!("paper/{name}.ron")).ok()?.content);
        Some(Self { against, finding, cases: [open(own)?, open(other)?], runs: Batch::default() })
    }

    /// Runs this case as the user now has it, and the other with the same edits.
    pub fn follow(&mut self, now: &Content) {
        self.runs.want(vec![now.clone(), merged(&self.cases[0], now, &self.cases[1])]);
    }
}
