//! What is opened, and what a file is chosen for.

use std::path::PathBuf;

use crate::fit::TABLE_EXTENSIONS;
use crate::picture::export::Format;

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Blank,
    BuiltIn(&'static str),
    File(PathBuf),
}

/// A way of leaving the work that is open.
#[derive(Clone, Debug, PartialEq)]
pub enum Departure {
    Load(Source),
    Quit,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub format: Format,
    /// With more than one, a PNG is a strip over the whole run.
    pub panels: f64,
    pub size: [f64; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    Open,
    Import,
    Backdrop,
    Measurements,
    Schedule,
    /// With what is to be done once it is saved.
    SaveAs(Option<Departure>),
    Replay,
    Picture(Picture),
    Plot,
    Exploration,
    Wkt,
    Report,
}

impl Purpose {
    /// The first is added to a name that has none.
    pub fn extensions(&self) -> &'static [&'static str] {
        match self {
            Self::Open | Self::SaveAs(_) | Self::Replay => &["ron"],
            Self::Import => &[
                "dxf", "ifc", "pdf", "wkt", "geojson", "json", "osm", "zip", "imdf", "scenario", "svg", "png", "jpg",
                "jpeg",
            ],
            Self::Backdrop => &["png", "jpg", "jpeg"],
            Self::Measurements => &TABLE_EXTENSIONS,
            Self::Schedule => &["csv", "xlsx", "tsv", "txt"],
            Self::Picture(Picture { format: Format::Png, .. }) => &["png"],
            Self::Picture(Picture { format: Format::Gif, .. }) => &["gif"],
            Self::Picture(Picture { format: Format::Mp4, .. }) => &["mp4"],
            Self::Plot | Self::Exploration => &["svg", "csv"],
            Self::Wkt => &["wkt"],
            Self::Report => &["html"],
        }
    }

    /// Purposes of one kind share the folder that is remembered.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Open | Self::SaveAs(_) | Self::Replay => "scenarios",
            Self::Import | Self::Backdrop => "floor plans",
            Self::Measurements => "measurements",
            Self::Schedule => "schedules",
            Self::Picture(_) | Self::Plot | Self::Exploration | Self::Wkt | Self::Report => "exports",
        }
    }

    pub fn is_reading(&self) -> bool {
        matches!(self, Self::Open | Self::Import | Self::Backdrop | Self::Measurements | Self::Schedule)
    }
}
