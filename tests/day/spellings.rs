//! Schedules as people have them.

use std::io::{Cursor, Write};

use serde_json::Value;
use throng::Scenario;

use crate::common::{finished, results};
use crate::terminal;

const CLEAN: &str = "flight,departs,seats,delay\nTH1,05:45,40,11\nTH2,13:05,20,0\nTH3,00:20,20,0\n";

/// With the warnings.
fn taken(bytes: &[u8]) -> Result<(Scenario, Vec<String>), String> {
    let (folder, mut scenario) = (tempfile::tempdir().unwrap(), terminal(&[""], "", ""));
    std::fs::write(folder.path().join("day"), bytes).unwrap();
    let warnings = scenario.take_schedule(folder.path().join("day")).map_err(|error| error.to_string())?;
    Ok((scenario, warnings))
}

/// Its cells are parted by commas. Those that are numbers are stored as numbers.
fn workbook(rows: &str) -> Vec<u8> {
    let row = |(line, cells): (usize, &str)| {
        let cell = |(column, text): (char, &str)| match text.parse::<f64>() {
            Ok(_) => format!(r#"<c r="{column}{line}"><v>{text}</v></c>"#),
            Err(_) => format!(r#"<c r="{column}{line}" t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
        format!(r#"<row r="{line}">{}</row>"#, ('A'..).zip(cells.split(',')).map(cell).collect::<String>())
    };
    let rows: String = (1..).zip(rows.lines()).map(row).collect();
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind: &str, to: &str| {
        format!(r#"<Relationships><Relationship Id="r1" Type="{kinds}/{kind}" Target="{to}"/></Relationships>"#)
    };
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{kinds}"><sheets><sheet name="June" r:id="r1"/></sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml")),
        ("xl/worksheets/sheet1.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn the_same_schedule_in_many_spellings_gives_one_result() {
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let spellings: [Vec<u8>; 9] = [
        "\u{feff}Departures, 7 June\r\n\r\nSeats,STD,Flight No,Delay (min)\r\n20,0:20,TH3,\r\n40,5:45,TH1,11\r\n20,13:05,TH2,\r\n".into(),
        "carrier,flight,sched_dep_time,dep_time,dep_delay,seats\nTH,1,545,556,11,40\nTH,2,1305,1305,0,20\nTH,3,20,20,0,20\n".into(),
        "Flight\tDeparture\tSeats\tDelay\nTH1\t5:45 AM\t40\t0:11\nTH2\t1:05 PM\t20\t\nTH3\t12:20 AM\t20\t\n".into(),
        b"Flug;Abflug;Sitze;Versp\xe4tung\nTH1;05.45;40;11\nTH2;13.05;20;0\nTH3;00.20;20;0\n".into(),
        "flight,std,seats,delay\nTH1,2011-06-07T05:45:00,40,11\nTH2,2011-06-07 13:05,20,0\nTH3,2011-06-08 00:20,20,0\n".into(),
        "flight;time;seats;delay\nTH1;0,239583333;40;11\nTH2;0,545138889;20;0\nTH3;0,013888889;20;0\nTotal;;80;\n".into(),
        wide(&format!("\u{feff}{CLEAN}")),
        "\"flight\", \"departs\" ,seats,delay,\n TH1 ,0545,40.0,11,\n\nTH2,1305,20,0,\nTH3,0020,20,0,\n,,,,\n".replace(", \"", ",\"").replace("\" ,", "\",").into(),
        workbook("Summer\nFlight,STD,Seats,Delay\nTH1,0.23958333333333334,40,11\nTH2,0.545138888888889,20,0\nTH3,0.013888888888888888,20,0"),
    ];
    let (clean, _) = taken(CLEAN.as_bytes()).unwrap();
    for (index, bytes) in spellings.iter().enumerate() {
        assert_eq!(taken(bytes).unwrap().0.to_ron(), clean.to_ron(), "spelling {index}");
    }
    let end = results(&finished(&clean));
    assert_eq!(
        ["TH1", "TH2", "TH3"].map(|name| &end["flights"][name]["people"]),
        [34.0, 17.0, 17.0].map(Value::from).each_ref()
    );
    // The last flight is after midnight, and so on the next day.
    assert!(end["time"].as_f64().unwrap() > 19.5 * 3600.0, "{end}");
}

#[test]
fn a_row_that_is_broken_or_left_out_is_named_with_its_cause() {
    for (row, said) in [
        ("TH4,25:61,10,0", "day:5: departs: `25:61` is no time of day"),
        ("TH4,09:00,many,0", "day:5: seats: `many` is no count"),
        ("TH4,09:00,,0", "day:5: `TH4` has neither seats nor passengers"),
        ("TH4,,10,0", "day:5: the row has no time"),
        ("TH4,09:00,10,soon", "day:5: delay: `soon` is no delay"),
        ("TH4,09:00,1,000,0", "day:5: the row has 5 cells"),
        ("TH1,05:45,40,11", "`TH1` is listed twice"),
    ] {
        let refusal = taken(format!("{CLEAN}{row}").as_bytes()).unwrap_err();
        assert!(refusal.contains(said), "{refusal}");
    }
    let (_, warnings) = taken(format!("{CLEAN}Subject to change").as_bytes()).unwrap();
    assert!(warnings.concat().contains("day:5: `Subject to change` is no flight, and is left out"), "{warnings:?}");
    assert!(taken(b"flight,std,sched_dep_time,seats\nTH1,545,545,9").unwrap_err().contains("rename one of them"));
}

#[test]
fn five_thousand_flights_are_taken_and_too_many_are_refused() {
    let table = |count: usize| {
        let rows = (0..count).map(|index| format!("\nTH{index},{}:{:02},1", 6 + index % 15, index % 60));
        rows.fold("flight,departs,pax".to_owned(), |text, row| text + &row)
    };
    assert_eq!(taken(table(5000).as_bytes()).unwrap().0.to_ron().matches("departs: \"").count(), 5000);
    assert!(taken(table(10_001).as_bytes()).unwrap_err().contains("allowed: 10000"));
}

#[test]
fn no_damage_to_a_file_makes_the_reader_panic() {
    let mut refusals = 0;
    for whole in [workbook(CLEAN), "date,flight,std,pax\n7 Jun 2011,TH1,5:45 é AM,40\n6/7/11,TH2,05.45 Uhr,4".into()] {
        for at in 0..whole.len() {
            let without = [&whole[..at], &whole[at + 1..]].concat();
            refusals += [&whole[..at], &without].into_iter().filter(|bytes| taken(bytes).is_err()).count();
        }
    }
    assert!(refusals > 100);
}
