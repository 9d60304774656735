//! The disk. The core takes and gives only bytes and text.

mod atomic;
mod floor_plan;
pub mod memory;
mod reading;
mod scenario;
mod schedule;

pub use atomic::{AtomicFile, discard_drafts, write_atomically};
pub use floor_plan::{is_floor_plan, time_limit};
pub use memory::IS_WEB;
pub use reading::{picture, text_of};
