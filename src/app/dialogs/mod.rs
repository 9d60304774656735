//! The windows that want an answer before anything else goes on.

pub mod chooser;
pub mod dialog;
pub mod download;
pub mod export;
pub mod gallery;
pub mod import;
pub mod keys;
pub mod question;
pub mod schedule;
pub mod thumbnails;
