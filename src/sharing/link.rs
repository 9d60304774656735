//! What an address's fragment says: a scenario, the step of its tour, and whether the editor is hidden.

use std::io::{Read, Write};

use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use crate::scenario::limits::MAX_FILE_BYTES;
use crate::scenario::write::{self, Defaults};
use crate::scenario::{Content, Error, Scenario, builtin, read, unknown_name};

const KEYS: [&str; 4] = ["plan", "open", "step", "present"];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    /// A scenario's text, packed, or the name of a built-in one. With neither, the link opens what the program does.
    plan: Option<String>,
    pub built_in: Option<&'static str>,
    /// From 0.
    pub step: Option<usize>,
    pub hides_editor: bool,
}

fn refusal(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the link: {cause}"))
}

impl Link {
    /// A picture that the plan is traced over stays behind, and so does its path.
    pub fn to(content: &Content, step: Option<usize>, hides_editor: bool) -> Self {
        let mut content = content.clone();
        if let Content::Plan(plan) = &mut content {
            plan.backdrop = None;
        }
        Self {
            plan: Some(packed(write::text(&content, Defaults::Omitted).as_bytes())),
            built_in: None,
            step,
            hides_editor,
        }
    }

    /// It has only letters, digits and `-_=&./`, so it is safe in an address and in HTML.
    pub fn fragment(&self) -> String {
        let parts = [
            self.step.map(|step| format!("step={}", step + 1)),
            self.hides_editor.then(|| "present".into()),
            self.built_in.map(|name| format!("open={name}")),
            self.plan.as_ref().map(|plan| format!("plan={plan}")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("&")
    }

    pub fn of(fragment: &str) -> Result<Self, Error> {
        let mut link = Self::default();
        let short = |text: &str| text.chars().take(60).collect::<String>();
        for part in fragment.trim().trim_start_matches('#').split('&').filter(|part| !part.is_empty()) {
            match part.split_once('=').unwrap_or((part, "")) {
                ("plan", plan) => link.plan = Some(plan.into()),
                ("open", name) => {
                    let name = name.replace("%2F", "/");
                    let unknown = || refusal(unknown_name("scenario", &short(&name), builtin::paths()));
                    link.built_in = Some(builtin::paths().into_iter().find(|own| *own == name).ok_or_else(unknown)?);
                }
                ("step", step) => {
                    let index = step.parse::<usize>().ok().and_then(|step| step.checked_sub(1));
                    link.step =
                        Some(index.ok_or_else(|| refusal(format!("step is `{}`; allowed: 1 or more", short(step))))?);
                }
                ("present", "") => link.hides_editor = true,
                ("present", value) => return Err(refusal(format!("present is `{}`; allowed: no value", short(value)))),
                (key, _) => return Err(refusal(unknown_name("key", &short(key), KEYS))),
            }
        }
        Ok(link)
    }

    /// That which it carries, read as a file would be.
    pub fn scenario(&self) -> Result<Option<Scenario>, Error> {
        let Some(plan) = &self.plan else { return Ok(None) };
        let damaged =
            || refusal("it is damaged or cut short. Long links do not survive every mail program; ask for a file");
        let (bytes, mut text) = (BASE64.decode(plan).map_err(|_| damaged())?, Vec::new());
        let mut unpacking = ZlibDecoder::new(&bytes[..]).take(MAX_FILE_BYTES + 1);
        unpacking.read_to_end(&mut text).map_err(|_| damaged())?;
        if text.len() as u64 > MAX_FILE_BYTES {
            return Err(refusal(format!("it unpacks to more than the {} MiB allowed", MAX_FILE_BYTES >> 20)));
        }
        Scenario::parse_named("the link", &read::decode(&text)).map(Some)
    }
}

fn packed(text: &[u8]) -> String {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::best());
    // Writing to memory cannot fail.
    BASE64.encode(packer.write_all(text).and_then(|()| packer.finish()).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn opened(fragment: &str) -> Result<Option<Content>, String> {
        Link::of(fragment)
            .and_then(|link| link.scenario())
            .map(|own| own.map(|own| own.content))
            .map_err(|own| own.to_string())
    }

    #[test]
    fn every_built_in_scenario_comes_back_from_its_link_unchanged() {
        for name in builtin::paths() {
            let content = builtin::open(name).unwrap().content;
            let link = Link::to(&content, Some(2), true);
            assert!(link.fragment().chars().all(|own| own.is_ascii_alphanumeric() || "-_=&".contains(own)));
            assert_eq!(Link::of(&format!("#{}", link.fragment())).unwrap(), link);
            assert!(opened(&link.fragment()) == Ok(Some(content)), "{name}");
        }
    }

    #[test]
    fn a_link_that_is_cut_anywhere_or_wrong_or_too_large_is_refused_with_the_cause() {
        let whole = Link::to(&builtin::open("rooms/one_door.ron").unwrap().content, None, false).fragment();
        for end in "plan=".len()..whole.len() {
            assert!(opened(&whole[..end]).unwrap_err().starts_with("the link"), "{end}");
        }
        let of = |text: &[u8]| format!("plan={}", packed(text));
        for (fragment, cause) in [
            (of(&vec![b' '; MAX_FILE_BYTES as usize + 1]), "more than the 32 MiB"),
            (of(b"Plan(version: 1, duratoin: 5)"), "the link:1:"),
            ("step=0".into(), "step is `0`; allowed: 1 or more"),
            ("setp=1".into(), "`step`"),
            ("present=no".into(), "allowed: no value"),
            ("open=../../secret.ron".into(), "../../secret.ron"),
        ] {
            let error = opened(&fragment).unwrap_err();
            assert!(error.contains(cause), "{error}");
        }
        assert_eq!(Link::of("open=rooms%2Fone_door.ron").unwrap().built_in, Some("rooms/one_door.ron"));
    }
}
