//! An individual, as contagion sees them.

use crate::crowd::Tally;

#[derive(Clone, Copy, Debug)]
pub struct Body {
    pub cell: usize,
    pub group: usize,
    pub tally: Tally,
}
