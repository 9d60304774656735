//! The report of a day, and its files.

use crate::common::{json_of, throng};
use crate::curves::EVENLY;
use crate::terminal;

#[test]
fn the_report_leads_with_the_waits_and_a_flights_name_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("day.csv"), "flight,departs,pax\n=<b>1,05:30,290\n").unwrap();
    for (name, lanes) in [("one", 1), ("two", 2)] {
        let mut scenario = terminal(&vec![""; lanes], EVENLY, "");
        scenario.set("name", name).unwrap();
        std::fs::write(path(name), scenario.to_ron()).unwrap();
    }
    let command = |name: &str, out: &str| {
        let mut command = throng();
        command.arg(name).arg(path("one")).arg("--schedule").arg(path("day.csv")).arg("--out").arg(path(out));
        command
    };
    json_of(command("report", "day.html").args(["--author", "A & B", "--date", "June", "--with"]).arg(path("two")));
    let page = std::fs::read_to_string(path("day.html")).unwrap();
    let order = [
        "A &amp; B, June",
        "over the target of 10 min",
        "miss a flight",
        "The busiest hour is from 04:00 to 05:00",
        "B − A",
        "Waits and queues",
        "=&lt;b&gt;1",
        "Opening hours",
        "m² a person",
        "The level of service",
    ];
    let places = order.map(|text| page.find(text).unwrap_or_else(|| panic!("no {text}")));
    assert!(places.is_sorted() && !page.contains("<b>1"), "{places:?}");
    json_of(&mut command("run", "out"));
    let [people, series] =
        ["out/people.csv", "out/timeseries.csv"].map(|name| std::fs::read_to_string(path(name)).unwrap());
    assert!(people.lines().skip(1).all(|row| row.ends_with(",'=<b>1,0")), "{people:.300}");
    assert!(series.lines().next().unwrap().contains("queue:security,wait:security"));
}
