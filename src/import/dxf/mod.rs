//! DXF: the unit, the layers, and the model space with its blocks inserted.

mod curves;
mod entities;
mod hatch;
mod multiline;
mod records;
mod tables;

use std::collections::HashMap;

use kurbo::{Affine, Vec2};

use super::captions;
use super::sketch::{Caption, MAX_DEPTH, MAX_POINTS, Sketch};
use super::{Role, names};
use crate::scenario::point;
use records::{BINARY_MARK, Record};
use tables::Tables;

pub fn read(text: &str) -> Result<Sketch, String> {
    draw(&records::of_text(text)?)
}

pub fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(BINARY_MARK)
}

pub fn read_binary(bytes: &[u8]) -> Result<Sketch, String> {
    draw(&records::of_binary(bytes)?)
}

fn draw(records: &[Record]) -> Result<Sketch, String> {
    let section = |name: &str| {
        let start = records.iter().position(|record| record.kind == "SECTION" && record.is_named(name));
        let rest = &records[start.unwrap_or(records.len())..];
        &rest[..rest.iter().position(|record| record.kind == "ENDSEC").unwrap_or(rest.len())]
    };
    let tables = Tables::new(section("HEADER").first(), section("TABLES"));
    let mut reader = Reader {
        sketch: Sketch::new(tables.unit),
        tables,
        blocks: HashMap::new(),
        layers: HashMap::new(),
        open: Vec::new(),
        visits: 0,
    };
    for layer in section("TABLES").iter().filter(|record| record.kind == "LAYER") {
        let index = reader.layer_named(layer.text(2));
        let own = &mut reader.sketch.layers[index];
        own.is_hidden = layer.number(62) < 0.0 || is_frozen(layer);
        own.reason = own.role.is_none().then_some(DASHED);
        own.role = own.role.or(reader.tables.is_dashed(layer).then_some(Role::Ignore));
        reader.layers.insert(index, layer);
    }
    for _ in section("OBJECTS").iter().filter(|record| record.kind == "SPATIAL_FILTER") {
        reader.sketch.notes.count("Read whole", "clipped block");
    }
    for block in section("BLOCKS").chunk_by(|_, next| next.kind != "BLOCK").filter(|block| block[0].kind == "BLOCK") {
        reader.blocks.insert(block[0].text(2).to_uppercase(), block);
    }
    let entities = section("ENTITIES").get(1..).ok_or("there is no ENTITIES section, so nothing is drawn in it")?;
    reader.entities(entities, &Place { transform: Affine::IDENTITY, layer: None, symbol: None })?;
    Ok(reader.sketch)
}

const DASHED: &str = "Layers ignored, as dashes show what lies overhead or is only thought of";
const MAX_CAPTIONS: usize = 20_000;

/// What came from another drawing has that drawing's name before its own: `Furnished|Walls` or `Furnished$0$Walls`.
fn own_name(name: &str) -> &str {
    name.rsplit(['|', '$']).next().unwrap_or(name)
}

fn is_frozen(layer: &Record) -> bool {
    layer.has_flag(70, 1)
}

struct Reader<'a> {
    sketch: Sketch,
    tables: Tables<'a>,
    /// By name in upper case: the BLOCK record and those after it.
    blocks: HashMap<String, &'a [Record<'a>]>,
    /// The records of those layers of the sketch that the file declares.
    layers: HashMap<usize, &'a Record<'a>>,
    /// The blocks that are being inserted, the outermost first.
    open: Vec<String>,
    visits: usize,
}

/// Where a block's entities go.
struct Place {
    transform: Affine,
    /// The insert's layer, which those on layer 0 take.
    layer: Option<usize>,
    /// The layer made for a block whose name says what it is.
    symbol: Option<usize>,
}

impl Reader<'_> {
    fn entities(&mut self, records: &[Record], place: &Place) -> Result<(), String> {
        let is_part = |record: &Record| ["VERTEX", "ATTRIB", "SEQEND", "ENDBLK"].contains(&&*record.kind);
        for group in records.chunk_by(|_, next| is_part(next)).filter(|group| !is_part(&group[0])) {
            let (entity, parts) = (&group[0], &group[1..]);
            self.visit()?;
            let layer = self.layer_of(entity, place);
            if entity.has_flag(67, 1) {
                self.sketch.notes.count("Skipped for lying in paper space", &entity.kind);
            } else if entity.has_flag(60, 1) {
                self.sketch.notes.count("Skipped for being invisible", &entity.kind);
            } else if entity.kind == "INSERT" {
                self.insert(entity, layer, place)?;
            } else if let Some(figures) = entities::figures(entity, parts) {
                let transform = place.transform * entities::plane(entity);
                for mut figure in figures {
                    figure.move_points(|p| {
                        let moved = transform * kurbo::Point::new(p.x, p.y);
                        point(moved.x, moved.y)
                    });
                    figure.width *= transform.determinant().abs().sqrt();
                    let layer = if figure.is_area() { layer } else { self.dashes_apart(entity, layer) };
                    self.sketch.add(layer, figure)?;
                }
            } else {
                self.read_words(entity, place);
                self.sketch.notes.count("Skipped", &entity.kind);
            }
        }
        Ok(())
    }

    /// They draw nothing, but may tell the scale, or how many people there are.
    fn read_words(&mut self, entity: &Record, place: &Place) {
        let placed = |code: i32| {
            let moved = place.transform * kurbo::Point::new(entity.number(code), entity.number(code + 10));
            point(moved.x, moved.y)
        };
        let text = self.tables.name(entity.text(1));
        match &*entity.kind {
            "TEXT" | "MTEXT" if self.sketch.captions.len() < MAX_CAPTIONS => {
                self.sketch.captions.push(Caption { at: placed(10), text })
            }
            "DIMENSION" => {
                let scale = captions::length(&text).map(|metres| metres / placed(13).distance(placed(14)));
                self.sketch.dimensions.extend(scale.filter(|scale| scale.is_normal()));
            }
            _ => {}
        }
    }

    /// Blocks in blocks multiply, even where they draw nothing.
    fn visit(&mut self) -> Result<(), String> {
        self.visits += 1;
        match self.visits > MAX_POINTS / 2 {
            true => Err(format!("its blocks unfold into too many entities; allowed: {}", MAX_POINTS / 2)),
            false => Ok(()),
        }
    }

    fn layer_named(&mut self, raw: &str) -> usize {
        let name = self.tables.name(raw);
        self.sketch.layer(&name, names::role(own_name(&name)))
    }

    /// Dashes show what lies overhead or is only thought of, such as a beam or an axis.
    fn dashes_apart(&mut self, entity: &Record, layer: usize) -> usize {
        let on = &self.sketch.layers[layer];
        let is_usual = || self.layers.get(&layer).is_some_and(|own| self.tables.is_dashed(own));
        match matches!(on.role, None | Some(Role::Wall))
            && !on.is_hidden
            && self.tables.is_dashed(entity)
            && !is_usual()
        {
            true => self.sketch.layer_because(&format!("{} (dashed)", on.name), Role::Ignore, DASHED),
            false => layer,
        }
    }

    fn layer_of(&mut self, entity: &Record, place: &Place) -> usize {
        let own = match entity.text(8) {
            "" | "0" => place.layer.unwrap_or_else(|| self.sketch.layer("0", None)),
            name => self.layer_named(name),
        };
        // Freezing an insert's layer hides the whole block; switching it off hides only what takes that layer.
        let frozen = place.layer.filter(|layer| self.layers.get(layer).is_some_and(|own| is_frozen(own)));
        // A door's swing is often on a layer of thin lines, among notes or patterns.
        let is_swing = entity.kind == "ARC" && place.symbol.is_some_and(|symbol| self.is_door(symbol));
        let is_named = self.sketch.layers[own].role.is_some_and(|role| !(is_swing && role == Role::Ignore))
            && Some(own) != place.layer;
        frozen.or(place.symbol.filter(|_| !is_named && !self.sketch.layers[own].is_hidden)).unwrap_or(own)
    }

    fn is_door(&self, layer: usize) -> bool {
        self.sketch.layers[layer].role == Some(Role::Door) && !self.sketch.layers[layer].is_hidden
    }

    /// Doors and furniture are often inserted on the walls' layer, and only their block's name tells them apart.
    fn symbol(&mut self, block: &str, layer: usize) -> Option<usize> {
        let (role, on) = (names::role(block)?, &self.sketch.layers[layer]);
        let is_general =
            matches!((on.role, role), (None | Some(Role::Wall | Role::Floor), _) | (Some(Role::Door), Role::Wall));
        let name = format!("{}/{block}", on.name);
        (is_general && role != Role::Floor && on.role != Some(role)).then(|| self.sketch.layer(&name, Some(role)))
    }

    fn insert(&mut self, insert: &Record, layer: usize, place: &Place) -> Result<(), String> {
        let (key, name) = (insert.text(2).to_uppercase(), self.tables.block_name(insert.text(2)));
        let Some(block) = self.blocks.get(&key).copied().filter(|block| block.len() > 2) else {
            self.sketch.notes.count("Skipped, as the block is empty, missing or in another file", "INSERT");
            return Ok(());
        };
        if self.open.contains(&key) {
            return Err(format!("{}: the block `{name}` inserts itself", insert.place));
        } else if self.open.len() == MAX_DEPTH {
            return Err(format!("{}: the blocks are nested too deeply; allowed: {MAX_DEPTH}", insert.place));
        }
        let vector = |record: &Record| Vec2::new(record.number(10), record.number(20));
        let [across, up] = [41, 42].map(|code| insert.given(code).unwrap_or(1.0));
        let placed = place.transform
            * entities::plane(insert)
            * Affine::translate(vector(insert))
            * Affine::rotate(insert.number(50).to_radians());
        let scaled = Affine::scale_non_uniform(across, up) * Affine::translate(-vector(&block[0]));
        let symbol = self.symbol(own_name(&name), layer).or(place.symbol).or(self.is_door(layer).then_some(layer));
        let [columns, rows] = [70, 71].map(|code| (insert.number(code) as u32).max(1));
        self.open.push(key);
        for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column, row))) {
            self.visit()?;
            let step = Vec2::new(f64::from(column) * insert.number(44), f64::from(row) * insert.number(45));
            let transform = placed * Affine::translate(step) * scaled;
            self.entities(&block[1..], &Place { transform, layer: Some(layer), symbol })?;
        }
        self.open.pop();
        Ok(())
    }
}
