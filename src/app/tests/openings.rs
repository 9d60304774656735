//! Rooms, doors and fills, on walls at any angle.

use super::editing::use_tool;
use crate::app::editor::edits::{Edit, Selection};
use crate::app::editor::geometry::{transformed, turn, with_corner};
use crate::app::editor::object::Object;
use crate::app::editor::openings::{reshape, set_wall_of_room, transform};
use crate::app::editor::tool::{Card, Reply};
use crate::app::editor::tools::{door, fill, room, wall};
use crate::floor::{Outline, Walls};
use crate::scenario::{Item, Plan, Point, Region, Shape, point};

const ANGLES: [f64; 6] = [0.0, 17.0, 45.0, 90.0, 133.0, 270.0];

/// Draws with everything turned about the origin.
struct Drawing {
    plan: Plan,
    degrees: f64,
}

impl Drawing {
    fn at(&self, x: f64, y: f64) -> Point {
        turn(Point::default(), self.degrees.to_radians())(point(x, y))
    }

    fn draw(&mut self, card: &Card, shape: Shape) -> Reply {
        use_tool(card, transformed(&shape, |p| self.at(p.x, p.y)), &mut self.plan)
    }

    fn click(&mut self, card: &Card, x: f64, y: f64) -> Reply {
        self.draw(card, Shape::Circle { center: point(x, y), radius: 1.0 })
    }

    /// A room of 20 × 10 m, parted by a wall with a door, with an exit at its east end.
    fn hall(degrees: f64) -> Self {
        let mut hall = Self { plan: Plan::default(), degrees };
        hall.draw(&room::CARD, Shape::Rect { from: point(0.0, 0.0), to: point(20.0, 10.0) });
        hall.draw(&wall::CARD, Shape::Stroke { points: vec![point(8.0, 0.0), point(8.0, 10.0)], width: 0.3 });
        assert_eq!(hall.click(&door::CARD, 8.05, 4.0), Reply::Made(vec![Object::Item(2)]));
        assert_eq!(hall.click(&door::CARD, 19.7, 6.0), Reply::Made(vec![Object::Exit(0)]));
        hall
    }

    /// All floor and exits are of one piece, and each gap in it is as wide as a door.
    #[track_caller]
    fn assert_is_open(&self) {
        let open = Outline::of(&self.plan).open;
        let pieces = open.rings.iter().filter(|ring| Region { rings: vec![ring.to_vec()] }.area() > 0.01).count();
        let gaps: Vec<f64> = Walls::of(&open).gaps(&open, 1.5).iter().map(|gap| gap.width).collect();
        let are_doors = gaps.len() >= 3 && gaps.iter().all(|width| (width - 1.2).abs() < 0.01);
        assert!(pieces == 1 && are_doors, "at {}°: {pieces} pieces, gaps {gaps:?}, {:?}", self.degrees, self.plan);
    }
}

#[test]
fn a_click_makes_a_door_in_an_inner_wall_and_an_exit_in_an_outer_one() {
    for degrees in ANGLES {
        let mut hall = Drawing::hall(degrees);
        hall.assert_is_open();
        let area = Outline::of(&hall.plan).walkable.area();
        assert!((area - (19.8 * 9.8 - 0.3 * (9.8 - 1.2))).abs() < 0.05, "{area} at {degrees}°");
        assert!(matches!(hall.click(&door::CARD, 14.0, 5.0), Reply::Refused(_)));
        hall.click(&door::CARD, 20.2, 6.0);
        assert!(!hall.plan.exits[0].open);
    }
}

#[test]
fn a_round_room_takes_an_exit() {
    for degrees in ANGLES {
        let mut hall = Drawing { plan: Plan::default(), degrees };
        hall.draw(&room::CARD, Shape::Circle { center: Point::default(), radius: 3.0 });
        hall.click(&door::CARD, 2.9, 0.0);
        assert_eq!((hall.plan.exits.len(), Outline::of(&hall.plan).open.rings.len()), (1, 1));
    }
}

#[test]
fn doors_go_with_their_walls_and_keep_their_width() {
    let [room, wall] = [0, 1].map(Object::Item);
    for degrees in ANGLES {
        let mut hall = Drawing::hall(degrees);
        let east = hall.at(3.0, 0.0);
        transform(&mut hall.plan, &[wall], |p| p + east);
        hall.assert_is_open();
        let slanted = with_corner(&wall.shape(&hall.plan).unwrap(), 1, hall.at(14.0, 10.0));
        reshape(&mut hall.plan, wall, slanted.clone());
        hall.assert_is_open();
        reshape(&mut hall.plan, wall, Shape::Stroke { points: slanted.points(), width: 1.0 });
        set_wall_of_room(&mut hall.plan, 0, 0.8);
        hall.assert_is_open();
        transform(&mut hall.plan, &[room, wall], turn(point(3.0, 1.0), 0.6));
        hall.assert_is_open();
        transform(&mut hall.plan, &[room, wall], |p| point(-1.5 * p.x, 1.5 * p.y));
        hall.assert_is_open();
    }
}

#[test]
fn a_door_is_copied_and_deleted_with_its_wall_unless_another_wall_holds_it() {
    let mut hall = Drawing::hall(0.0);
    let doors = |plan: &Plan| plan.layout.iter().filter(|item| matches!(item, Item::Door { .. })).count();
    let mut selection = Selection { objects: vec![Object::Item(1)], ..Selection::default() };
    selection.apply(Edit::Duplicate, &mut hall.plan, 0.5);
    assert_eq!(doors(&hall.plan), 2);
    selection.set(vec![Object::Item(3)]);
    selection.apply(Edit::Delete, &mut hall.plan, 0.5);
    assert_eq!(hall.plan, Drawing::hall(0.0).plan);

    // A new room that shares the wall leaves its door open.
    hall.draw(&room::CARD, Shape::Rect { from: point(0.0, 0.0), to: point(8.0, 10.0) });
    hall.assert_is_open();
    selection.set(vec![Object::Item(1)]);
    selection.apply(Edit::Delete, &mut hall.plan, 0.5);
    assert_eq!(doors(&hall.plan), 1);
}

#[test]
fn a_fill_turns_a_room_solid_and_back_and_lays_floor_within_walls() {
    for degrees in ANGLES {
        let mut hall = Drawing::hall(degrees);
        let floor = |hall: &Drawing| Outline::of(&hall.plan).walkable.area();
        let whole = floor(&hall);
        hall.click(&fill::CARD, 3.0, 3.0);
        assert!((whole - floor(&hall) - 7.75 * 9.8).abs() < 0.1, "{} at {degrees}°", floor(&hall));
        assert!(matches!(hall.click(&fill::CARD, 14.0, 3.0), Reply::Refused(_)));
        hall.click(&fill::CARD, 3.0, 3.0);
        assert_eq!(floor(&hall), whole);

        let yard = |end: f64| Shape::Stroke {
            points: [(2.0, 10.0), (2.0, 15.0), (6.0, 15.0), (6.0, end)].map(Point::from).into(),
            width: 0.2,
        };
        hall.draw(&wall::CARD, yard(11.0));
        assert!(matches!(hall.click(&fill::CARD, 4.0, 12.0), Reply::Refused(_)));
        hall.draw(&wall::CARD, yard(10.0));
        hall.click(&fill::CARD, 4.0, 12.0);
        assert!((floor(&hall) - whole - 3.8 * 4.8).abs() < 0.05, "{} at {degrees}°", floor(&hall) - whole);
    }
}
