//! A scenario as a link, or as a page that opens on it.

mod link;
mod page;

pub use link::Link;
pub use page::{address_of, find_page, page_opening_on};
