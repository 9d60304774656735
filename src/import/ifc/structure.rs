//! What an IFC file states: what each thing is, what holds it, and whether it leads outdoors.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use ifc_lite_core::{EntityDecoder, EntityScanner};

use crate::scenario::limits::MAX_STOREYS;

const MAX_ENTITIES: usize = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Space,
    Slab,
    Wall,
    Column,
    Railing,
    Door,
    Opening,
    Stair,
    Ramp,
    Escalator,
    Lift,
    Furniture,
}

pub struct Product {
    pub id: u32,
    /// As the file spells it.
    pub kind: String,
    /// None if it is of no use for a plan.
    pub part: Option<Part>,
}

pub struct Storey {
    pub name: String,
    /// In the file's unit, above the ground floor.
    pub elevation: Option<f64>,
}

#[derive(Default)]
pub struct Structure {
    pub storeys: BTreeMap<u32, Storey>,
    /// Those that have a shape, in the file's order.
    pub products: Vec<Product>,
    /// Stairs and ramps, which may be made of flights and landings.
    pub assemblies: HashSet<u32>,
    /// By opening: what it is cut from, and what stands in it.
    pub hosts: HashMap<u32, u32>,
    pub fillings: HashMap<u32, u32>,
    /// Where the names of the relations that cut openings stand in the file.
    pub cuts: Vec<Range<usize>>,
    parents: HashMap<u32, u32>,
    /// For a thing or its type, its sets of properties and its type. For a set, its properties.
    described_by: HashMap<u32, Vec<u32>>,
    facts: HashMap<u32, (Fact, bool)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fact {
    IsExternal,
    FireExit,
}

/// `words` are the entity's text and its type's, in lower case.
fn part(kind: &str, words: &str) -> Option<Part> {
    let says = |list: &str| list.split(' ').any(|word| words.contains(word));
    Some(match kind.trim_start_matches("IFC").trim_end_matches("STANDARDCASE").trim_end_matches("ELEMENTEDCASE") {
        "SPACE" if !says(".external. .gfa.") => Part::Space,
        "SLAB" if !says(".roof.") => Part::Slab,
        "COVERING" if says(".flooring.") => Part::Slab,
        "WALL" | "CURTAINWALL" | "PLATE" | "WINDOW" => Part::Wall,
        "COLUMN" => Part::Column,
        "RAILING" => Part::Railing,
        "DOOR" => Part::Door,
        "OPENINGELEMENT" | "OPENING" => Part::Opening,
        "STAIR" | "STAIRFLIGHT" => Part::Stair,
        "RAMP" | "RAMPFLIGHT" => Part::Ramp,
        "TRANSPORTELEMENT" if says("escalat rolltreppe fahrtreppe") => Part::Escalator,
        "TRANSPORTELEMENT" if says("elevator lift aufzug ascens") => Part::Lift,
        "FURNISHINGELEMENT" | "FURNITURE" | "SYSTEMFURNITUREELEMENT" | "BUILDINGELEMENTPROXY" => Part::Furniture,
        _ => return None,
    })
}

impl Structure {
    pub fn of(bytes: &[u8]) -> Result<Self, String> {
        let (mut found, mut scanner, decoder) = (Self::default(), EntityScanner::new(bytes), EntityDecoder::new(bytes));
        let (mut shapes, mut shaped, mut types) = (HashSet::new(), Vec::new(), HashMap::new());
        for (count, (id, kind, start, end)) in std::iter::from_fn(|| scanner.next_entity()).enumerate() {
            if count > MAX_ENTITIES {
                return Err(format!("it has too many entities; allowed: {MAX_ENTITIES}. Export only the architecture"));
            }
            let (text, kind) = (&bytes[start..end], kind.to_ascii_uppercase());
            let open = text.iter().position(|byte| *byte == b'(').unwrap_or(0);
            if kind == "IFCPRODUCTDEFINITIONSHAPE" {
                shapes.insert(id);
            }
            // Geometry, which is most of the file, starts with no name.
            let is_named = text[open..].iter().skip(1).find(|byte| !byte.is_ascii_whitespace()) == Some(&b'\'');
            let Some(entity) = is_named.then(|| decoder.decode_at_uncached(start, end).ok()).flatten() else {
                continue;
            };
            let (one, many) =
                (|place: usize| entity.get_ref(place), |place: usize| entity.get_refs(place).unwrap_or_default());
            let words = || String::from_utf8_lossy(text).to_lowercase();
            match kind.as_str() {
                "IFCRELAGGREGATES" => {
                    found.parents.extend(many(5).into_iter().filter_map(|child| Some((child, one(4)?))))
                }
                "IFCRELCONTAINEDINSPATIALSTRUCTURE" => many(4)
                    .into_iter()
                    .zip(one(5).into_iter().cycle())
                    .for_each(|(child, parent)| _ = found.parents.entry(child).or_insert(parent)),
                "IFCRELVOIDSELEMENT" => {
                    found.hosts.extend(one(5).zip(one(4)));
                    let name = text[..open].iter().position(u8::is_ascii_alphabetic).unwrap_or(open);
                    found.cuts.push(start + name..start + open);
                }
                "IFCRELFILLSELEMENT" => found.fillings.extend(one(4).zip(one(5))),
                "IFCRELDEFINESBYPROPERTIES" | "IFCRELDEFINESBYTYPE" => {
                    many(4).into_iter().for_each(|own| found.described_by.entry(own).or_default().extend(one(5)))
                }
                "IFCPROPERTYSET" => _ = found.described_by.insert(id, many(4)),
                "IFCDOORSTYLE" | "IFCDOORTYPE" => found.described_by.entry(id).or_default().extend(many(5)),
                "IFCTRANSPORTELEMENTTYPE" => _ = types.insert(id, words()),
                "IFCPROPERTYSINGLEVALUE" => match entity.get_string(0) {
                    Some("IsExternal") => _ = found.facts.insert(id, (Fact::IsExternal, words().contains(".t."))),
                    Some("FireExit") => _ = found.facts.insert(id, (Fact::FireExit, words().contains(".t."))),
                    _ => {}
                },
                "IFCBUILDINGSTOREY" if found.storeys.len() == MAX_STOREYS => {
                    return Err(format!("it has too many storeys; allowed: {MAX_STOREYS}"));
                }
                "IFCBUILDINGSTOREY" => {
                    let is_new =
                        |name: &&str| !name.is_empty() && found.storeys.values().all(|known| known.name != *name);
                    let name = entity
                        .get_string(2)
                        .map(str::trim)
                        .filter(is_new)
                        .map_or_else(|| format!("storey {id}"), String::from);
                    found.storeys.insert(id, Storey { name, elevation: entity.get_float(9) });
                }
                _ => {
                    if matches!(kind.as_str(), "IFCSTAIR" | "IFCRAMP") {
                        found.assemblies.insert(id);
                    }
                    shaped.extend(one(6).map(|shape| (id, shape, kind.clone(), words())));
                }
            }
        }
        for (id, _, kind, words) in shaped.into_iter().filter(|(_, shape, ..)| shapes.contains(shape)) {
            let of_type = found.described_by.get(&id).into_iter().flatten().filter_map(|own| types.get(own));
            let part = part(&kind, &of_type.fold(words, |all, more| all + more));
            let part = part.filter(|part| *part != Part::Space || found.says(id, Fact::IsExternal) != Some(true));
            found.products.push(Product { id, kind, part });
        }
        Ok(found)
    }

    /// What a thing's own properties say, or else its type's.
    pub fn says(&self, id: u32, fact: Fact) -> Option<bool> {
        let below = |ids: &Vec<u32>| {
            Some(ids.iter().filter_map(|id| self.described_by.get(id)).flatten().copied().take(10_000).collect())
        };
        let mut all = std::iter::successors(Some(vec![id]), below).take(4).flatten();
        all.find_map(|id| self.facts.get(&id).filter(|(own, _)| *own == fact)).map(|(_, holds)| *holds)
    }

    /// The thing itself, and then all that holds it. A damaged file may go round in a circle.
    pub fn lineage(&self, id: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(id), |own| self.parents.get(own).copied()).take(16)
    }
}
