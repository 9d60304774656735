//! Writes IFC models, PDF pages, OpenStreetMap's XML and IMDF.

use std::io::{Cursor, Write};

use serde_json::{Value, json};

use crate::drawings::corners;

/// A model in millimetres, made of boxes.
pub struct Model(Vec<String>);

impl Model {
    pub fn new() -> Self {
        let head = [
            "IFCCARTESIANPOINT((0.,0.,0.))",
            "IFCAXIS2PLACEMENT3D(#1,$,$)",
            "IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#2,$)",
            "IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)",
            "IFCUNITASSIGNMENT((#4))",
            "IFCPROJECT('p',$,'p',$,$,$,$,(#3),#5)",
            "IFCDIRECTION((0.,0.,1.))",
            "IFCLOCALPLACEMENT($,#2)",
        ];
        Self(head.map(String::from).into())
    }

    fn add(&mut self, entity: String) -> usize {
        self.0.push(entity);
        self.0.len()
    }

    pub fn storey(&mut self, name: &str) -> usize {
        self.add(format!("IFCBUILDINGSTOREY('{name}',$,'{name}',$,$,#8,$,$,.ELEMENT.,$)"))
    }

    /// Each box is its plan and its two heights, in metres.
    pub fn put(&mut self, storey: usize, kind: &str, boxes: &[([f64; 4], [f64; 2])]) {
        let mut solid = |(plan, [low, high]): &([f64; 4], [f64; 2])| {
            let points = corners(*plan)
                .into_iter()
                .map(|[x, y]| self.add(format!("IFCCARTESIANPOINT(({:.1},{:.1}))", 1e3 * x, 1e3 * y)));
            let points: Vec<String> = points.map(|id| format!("#{id}")).collect();
            let ring = self.add(format!("IFCPOLYLINE(({},{}))", points.join(","), points[0]));
            let profile = self.add(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#{ring})"));
            let base = self.add(format!("IFCCARTESIANPOINT((0.,0.,{:.1}))", 1e3 * low));
            let axes = self.add(format!("IFCAXIS2PLACEMENT3D(#{base},$,$)"));
            format!("#{}", self.add(format!("IFCEXTRUDEDAREASOLID(#{profile},#{axes},#7,{:.1})", 1e3 * (high - low))))
        };
        let solids: Vec<String> = boxes.iter().map(&mut solid).collect();
        let body = self.add(format!("IFCSHAPEREPRESENTATION(#3,'Body','SweptSolid',({}))", solids.join(",")));
        let shape = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}))"));
        let element = self.add(format!("{kind}('{shape}',$,$,$,$,#8,#{shape},$,$)"));
        self.add(format!("IFCRELCONTAINEDINSPATIALSTRUCTURE('r{shape}',$,$,$,(#{element}),#{storey})"));
    }

    pub fn text(&self, schema: &str) -> String {
        let data: String = (1..).zip(&self.0).map(|(id, entity)| format!("#{id}={entity};\n")).collect();
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
        )
    }
}

/// Each page is its content, and may show `image`: its width, its height and its colours.
pub fn pdf([width, height]: [f64; 2], pages: &[&[u8]], filter: &str, image: Option<&image::RgbImage>) -> Vec<u8> {
    let stream = |keys: &str, bytes: &[u8]| {
        [format!("<<{keys} /Length {}>>\nstream\n", bytes.len()).as_bytes(), bytes, b"\nendstream"].concat()
    };
    let kids: String = (0..pages.len()).map(|page| format!("{} 0 R ", 4 + 2 * page)).collect();
    let mut objects = vec![
        b"<</Type/Catalog/Pages 2 0 R>>".to_vec(),
        format!("<</Type/Pages/Kids[{kids}]/Count {}>>", pages.len()).into(),
        image.map_or(b"<<>>".to_vec(), |image| {
            stream(
                &format!(
                    "/Subtype/Image/Width {}/Height {}/ColorSpace/DeviceRGB/BitsPerComponent 8",
                    image.width(),
                    image.height()
                ),
                image,
            )
        }),
    ];
    for content in pages {
        let own = format!(
            "/MediaBox[0 0 {width} {height}]/Resources<</XObject<</I 3 0 R>>>>/Contents {} 0 R",
            objects.len() + 2
        );
        objects.extend([format!("<</Type/Page/Parent 2 0 R{own}>>").into(), stream(filter, content)]);
    }
    let (mut bytes, mut table) =
        (b"%PDF-1.4\n".to_vec(), format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1));
    for (number, object) in (1..).zip(&objects) {
        table += &format!("{:010} 00000 n \n", bytes.len());
        bytes.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let end =
        format!("{table}trailer\n<</Size {}/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", objects.len() + 1, bytes.len());
    [bytes, end.into()].concat()
}

/// Of a place so many metres east and north of (8°, 50°).
pub fn degrees([x, y]: [f64; 2]) -> [f64; 2] {
    [8.0 + x / 71_696.0, 50.0 + y / 111_229.0]
}

pub fn ring(bounds: [f64; 4]) -> Vec<[f64; 2]> {
    corners(bounds).into_iter().cycle().take(5).collect()
}

/// Each is its tags, such as `indoor=room level=0`, and its places. One place is a node.
pub fn osm(features: &[(&str, Vec<[f64; 2]>)]) -> String {
    let (mut nodes, mut ways, mut ids) = (String::new(), String::new(), 1..);
    for (tags, places) in features {
        let tags: String = tags
            .split(' ')
            .filter_map(|tag| tag.split_once('='))
            .map(|(k, v)| format!("<tag k='{k}' v='{v}'/>"))
            .collect();
        let mut references = String::new();
        for ([lon, lat], id) in places.iter().copied().map(degrees).zip(&mut ids) {
            nodes += &format!(
                "<node id='{id}' lat='{lat}' lon='{lon}'>{}</node>\n",
                if places.len() == 1 { &tags } else { "" }
            );
            references += &format!("<nd ref='{id}'/>");
        }
        if places.len() > 1 {
            ways += &format!("<way id='{}'>{references}{tags}</way>\n", ids.next().unwrap());
        }
    }
    format!("<?xml version='1.0'?>\n<osm version='0.6'>\n{nodes}{ways}</osm>\n")
}

/// `kind` is a feature type. An opening is a line.
pub fn imdf_feature(kind: &str, category: &str, level: u8, places: &[[f64; 2]]) -> Value {
    let places: Vec<[f64; 2]> = places.iter().copied().map(degrees).collect();
    let geometry = match kind {
        "opening" => json!({ "type": "LineString", "coordinates": places }),
        _ => json!({ "type": "Polygon", "coordinates": [places] }),
    };
    let (id, properties) = match kind {
        "level" => (format!("L{level}"), json!({ "category": category, "ordinal": level })),
        _ => ("other".into(), json!({ "category": category, "level_id": format!("L{level}") })),
    };
    json!({ "type": "Feature", "feature_type": kind, "id": id, "geometry": geometry, "properties": properties })
}

/// Each file's name and text.
pub fn imdf(features: &[Value]) -> Vec<(String, String)> {
    let part = |kind: &str| {
        let own: Vec<&Value> = features.iter().filter(|feature| feature["feature_type"] == kind).collect();
        (format!("{kind}.geojson"), json!({ "type": "FeatureCollection", "features": own }).to_string())
    };
    ["level", "unit", "opening"].map(part).into()
}

pub fn zipped(files: &[(String, String)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(format!("venue/{name}"), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
