use crate::scenario::write::{self, Defaults};
use crate::scenario::{Content, Kind, Plan, Scenario, validate};

/// Every name is in capitals and stands nowhere else in the text, so that a search of the text finds every reference.
fn plan() -> Plan {
    let text = r#"Plan(version: 1, storey: "LOW", layout: [Floor(shape: #)],
        storeys: [(name: "MID", height: 4, layout: [Floor(shape: #)]), (name: "TOP", height: 8, layout: [Floor(shape: #)])],
        stairs: [STAIR], lifts: [LIFT],
        escalators: [(name: "BELT", from: "MID", to: "TOP", points: [(1, 5), (8, 5)])],
        exits: [(name: "GATE", shape: #, storey: "TOP"), (name: "DOOR", shape: #)],
        stops: [(name: "DESK", shape: #, storey: "MID"), (name: "SHOP", shape: #)],
        groups: [GROUP, (name: "STAFF", crowds: [(shape: #, people: 1, storey: "MID")])],
        facilities: [(name: "CHECK", stops: ["DESK"])], gates: [(name: "PIER", lounge: "SHOP", exit: "DOOR")],
        schedule: (departing: (entrances: [(shape: #, storey: "MID")], via: [(stop: "CHECK")], avoid: ["CAR"]), arriving: (exits: ["GATE"])),
        lines: [(name: "WIRE", from: (1, 1), to: (2, 2), storey: "TOP")],
        areas: [(name: "PATCH", shape: #, storey: "MID")], alarms: [(name: "BELL", shape: #, storey: "TOP")],
        air_cleaners: [(name: "FAN", shape: #, per_hour: 1, storey: "MID")],
        labels: [(text: "here", at: (1, 1), storey: "MID")],
        events: [
            (at: 1, change: CloseExit("GATE")),
            (at: 2, change: Together([OpenExit("GATE"), Together([StopEscalator("BELT"), CloseConnector("CAR")])])),
            (at: 3, change: AddCrowd(group: "STAFF", crowd: (shape: #, people: 1, storey: "TOP"))),
            (at: 4, change: Groups([GROUP, (name: "STAFF")])),
            (at: 5, change: Exits([(name: "GATE", shape: #, storey: "TOP"), (name: "DOOR", shape: #), (name: "HATCH", shape: #)])),
            (at: 6, change: Together([Stairs([STAIR]), Lifts([LIFT]), Alarms([(name: "BELL", shape: #, storey: "TOP")])])),
            (at: 7, change: OnStorey(storey: "MID", change: Add(Floor(shape: #)))),
            (at: 8, change: CloseExit("HATCH")),
        ],
        tour: [(caption: "one", storey: "TOP", changes: [Events([(at: 9, change: OpenConnector("STEPS"))]), CloseExit("DOOR")])],
    )"#;
    let group = r#"(name: "FLIGHT", exits: ["GATE"], avoid: ["STEPS", "CAR"], prefers: [(name: "GATE", by: 5), (name: "BELT", by: 9)],
        delay_from: "BELL", via: [(stop: "DESK"), (any: ["DESK", "SHOP"])],
        crowds: [(shape: #, people: 1)], sources: [(shape: #, people: 1, duration: 1, storey: "TOP")])"#;
    let text = (text.replace("GROUP", group))
        .replace("STAIR", r#"(name: "STEPS", lower: "LOW", upper: "MID", points: [(1, 1), (8, 1)], width: 1)"#)
        .replace("LIFT", r#"(name: "CAR", shape: Rect(from: (8, 8), to: (9, 9)), storeys: ["LOW", "MID", "TOP"])"#)
        .replace('#', "Rect(from: (0, 0), to: (10, 10))");
    let Content::Plan(plan) = Scenario::parse(&text).unwrap().content else { unreachable!() };
    assert_eq!(validate::plan(&plan), []);
    plan
}

fn text(plan: &Plan) -> String {
    write::text(plan, Defaults::Written).replace(char::is_whitespace, "").replace(",)", ")").replace(",]", "]")
}

fn without(kind: Kind, name: &str) -> Plan {
    let mut plan = plan();
    match kind {
        Kind::Storey => plan.storeys.retain(|own| own.name != name),
        Kind::Exit => plan.exits.retain(|own| own.name != name),
        Kind::Stop => plan.stops.retain(|own| own.name != name),
        Kind::Group => plan.groups.retain(|own| own.name != name),
        Kind::Line => plan.lines.clear(),
        Kind::Area => plan.areas.clear(),
        Kind::Alarm => plan.alarms.clear(),
        Kind::AirCleaner => plan.air_cleaners.clear(),
        Kind::Facility => plan.facilities.clear(),
        Kind::Gate => plan.gates.retain(|own| own.name != name),
        Kind::ExitOrConnector | Kind::StopOrFacility => unreachable!("no item is of this kind"),
        Kind::Connector => {
            plan.stairs.retain(|own| own.name != name);
            plan.escalators.retain(|own| own.name != name);
            plan.lifts.retain(|own| own.name != name);
        }
    }
    plan.forget_deleted(&self::plan());
    plan
}

#[test]
fn renaming_any_item_does_what_replacing_its_name_in_the_text_does() {
    let names = plan().all_names();
    assert_eq!(names.len(), 19);
    for (kind, name) in names {
        let mut renamed = plan();
        renamed.rename(kind, &name, "NEW");
        assert_eq!(text(&renamed), text(&plan()).replace(&name, "NEW"));
    }
}

#[test]
fn deleting_any_item_leaves_a_sound_plan_that_never_names_it() {
    for (kind, name) in plan().drawn_names().into_iter().filter(|(_, name)| name != "LOW") {
        let left = without(kind, &name);
        assert!(!text(&left).contains(&name), "{name} in {}", text(&left));
        assert_eq!(validate::plan(&left), [], "{name}");
        assert_eq!(left.events.last(), plan().events.last(), "an exit that an event brings is still there");
    }
}

#[test]
fn the_consequences_name_the_group_that_has_lost_its_gate_and_each_event() {
    assert_eq!(
        without(Kind::Exit, "GATE").consequences(&plan()).unwrap(),
        "Now free to leave by any exit: `FLIGHT`. Removed with it: the event at 1 s. \
         Changed with it: the schedule, the event at 2 s, the event at 4 s, the event at 5 s."
    );
    assert_eq!(without(Kind::Area, "PATCH").consequences(&plan()), None);
}

#[test]
fn a_pasted_group_keeps_the_preferences_that_mean_something() {
    let mut pasted = plan();
    pasted.groups[0].prefers.push(crate::scenario::Preference { name: "ELSEWHERE".into(), by: 1.0 });
    pasted.forget_unknown();
    assert_eq!(pasted, plan());
}
