//! What is opened, and what a file is chosen for.

use std::path::PathBuf;

use crate::fit::TABLE_EXTENSIONS;
use crate::picture::figure::{EXTENSIONS, Figure, Format};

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
    pub figure: Figure,
    /// Whether it is of the runs as they stand, and not played from their start.
    pub is_of_now: bool,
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
    Picture(Box<Picture>),
    Plot,
    Exploration,
    Wkt,
    Report,
    /// A copy of the program's page that opens on this scenario.
    Page {
        hides_editor: bool,
    },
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
            Self::Picture(picture) => std::slice::from_ref(&EXTENSIONS[picture.format as usize]),
            Self::Plot | Self::Exploration => &["svg", "csv"],
            Self::Wkt => &["wkt"],
            Self::Report | Self::Page { .. } => &["html"],
        }
    }

    /// Purposes of one kind share the folder that is remembered.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Open | Self::SaveAs(_) | Self::Replay => "scenarios",
            Self::Import | Self::Backdrop => "floor plans",
            Self::Measurements => "measurements",
            Self::Schedule => "schedules",
            Self::Picture(_) | Self::Plot | Self::Exploration | Self::Wkt | Self::Report | Self::Page { .. } => {
                "exports"
            }
        }
    }

    pub fn is_reading(&self) -> bool {
        matches!(self, Self::Open | Self::Import | Self::Backdrop | Self::Measurements | Self::Schedule)
    }
}
