//! The command that repeats an import, for when the drawing has changed.

use std::path::Path;

use crate::import::{Choices, Correction, Fix};
use crate::scenario::{Bounds, Point};

/// The arguments after `throng`.
pub fn arguments(path: &Path, page: usize, choices: &Choices, corrections: &[Correction]) -> Vec<String> {
    let places = |points: &[Point], storey: &Option<String>| {
        let numbers: Vec<String> = points.iter().map(|p| format!("{},{}", p.x, p.y)).collect();
        numbers.join(",") + &storey.as_ref().map_or(String::new(), |storey| format!("@{storey}"))
    };
    let corners = |area: &Bounds| places(&[area.min, area.max], &None);
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let mut all =
        vec!["import".into(), path.display().to_string(), format!("--out={}", path.with_extension("ron").display())];
    all.extend((page > 1).then(|| format!("--page={page}")));
    all.extend(choices.scale.map(|scale| format!("--scale={scale}")));
    all.extend(choices.level.as_ref().map(|level| format!("--level={level}")));
    all.extend(choices.crop.map(|area| format!("--crop={}", corners(&area))));
    all.extend(choices.boxes.iter().map(|area| format!("--box={}", corners(area))));
    all.extend(choices.roles.iter().map(|(name, role)| format!("--layer={name}={}", role.name())));
    all.extend(choices.looks.iter().map(|(name, role)| format!("--look={name}={}", role.name())));
    all.extend(choices.rooms.iter().map(|(at, storey)| format!("--room={}", places(&[*at], storey))));
    all.extend(corrections.iter().map(|Correction { fix, storey }| match fix {
        Fix::Flip(at) => format!("--flip={}", places(&[*at], storey)),
        Fix::Remove(at) => format!("--remove={}", places(&[*at], storey)),
        Fix::Exit(ends) => format!("--exit={}", places(ends, storey)),
        Fix::Door(ends) => format!("--door={}", places(ends, storey)),
        Fix::Stair(ends) => format!("--stair={}", places(ends, storey)),
    }));
    all
}

/// For a POSIX shell. None if a name holds what no shell can pass on.
pub fn line(arguments: &[String]) -> Option<String> {
    shlex::try_join(std::iter::once("throng").chain(arguments.iter().map(String::as_str))).ok()
}
