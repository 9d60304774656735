//! The card of a pinned cell: its eight fⁱ, the vectors that people there steer by, and the two tables of games.

use std::f64::consts::FRAC_PI_4;

use super::formula::{formula, paragraph};
use super::{Color, HEADING_SIGNS, Sheet, Theme, faded};
use crate::scenario::{Bounds, Point, point};
use crate::simulation::Cell;

/// In units of text size.
pub const SIZE: Point = point(400.0, 566.0);
const ROSE: Point = point(100.0, 134.0);
const COMPASS: Point = point(304.0, 134.0);
/// The tops of tables A and B, their first column, and the size of an entry.
const TABLES: [f64; 2] = [300.0, 440.0];
const FIRST_COLUMN: f64 = 64.0;
const ENTRY: Point = point(42.0, 22.0);

pub struct Card<'a> {
    pub cell: &'a Cell,
    /// Of the person whose vectors and whose table B are shown.
    pub heading: usize,
    pub corner: Point,
    pub unit: f64,
    pub theme: &'a Theme,
}

/// In the picture, where y runs downwards.
fn way(heading: f64) -> Point {
    Point::at_angle(-heading * FRAC_PI_4)
}

/// That which most people in a cell have, or else that which they would turn to.
pub fn usual_heading(cell: &Cell) -> usize {
    let merit = |heading: &usize| cell.headings[*heading] - 1e-6 * cell.games.table_a[*heading].iter().sum::<f32>();
    (0..8).max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(0)
}

impl Card<'_> {
    fn at(&self, place: Point) -> Point {
        self.corner + place * self.unit
    }

    /// Table A's column for a heading, which a click chooses.
    pub fn column(&self, heading: usize) -> Bounds {
        let corner = point(FIRST_COLUMN + ENTRY.x * heading as f64, TABLES[0]);
        Bounds::between(self.at(corner), self.at(corner + point(ENTRY.x, 4.0 * ENTRY.y)))
    }

    fn say(&self, sheet: &mut Sheet, place: Point, text: &str, size: f64, color: Color) {
        let width = (SIZE.x - place.x) * self.unit;
        paragraph(text, size * self.unit, width, [color, self.theme.accent]).draw(sheet, self.at(place), [0.0; 2]);
    }

    pub fn draw(&self, sheet: &mut Sheet) {
        let (Self { cell, heading, theme, .. }, games) = (self, &self.cell.games);
        let people: f32 = cell.headings.iter().sum();
        let state = format!(
            r"$\rho = {:.3}$, or {people:.2} per m²     $\varepsilon = {:.2}$     $\alpha = {:.2}$",
            games.density, games.stress, games.quality
        );
        self.say(sheet, point(0.0, 2.0), &state, 14.0, theme.text);
        self.say(sheet, point(0.0, 26.0), "The eight f^i, per m²", 13.0, theme.faint);
        self.say(sheet, point(220.0, 26.0), &format!("For heading {}", HEADING_SIGNS[*heading]), 13.0, theme.faint);
        self.rose(sheet);
        self.compass(sheet);
        let aim = match cell.aims_straight {
            true => "u_G adds u_E, to the exit, and u_W, along the wall ahead.",
            false => r"$\ours{u_G}$ follows our route. The paper's would add u_E and u_W.",
        };
        self.say(
            sheet,
            point(0.0, 232.0),
            &format!("{aim}\nu_C is the nearby heading in which the crowd thins most."),
            12.5,
            theme.faint,
        );
        let title = format!(r"Table A: turning to u_G, at the rate $\mu = {:.2}$", games.interaction_rate);
        self.table(sheet, TABLES[0], (&title, "own"), &games.table_a, Some(*heading));
        let title = format!(
            r"Table B: from {} to $\varepsilon u_F + (1-\varepsilon) u_C$, at $\eta = {:.2}$",
            HEADING_SIGNS[*heading], games.density
        );
        self.table(sheet, TABLES[1], (&title, "meets"), &games.table_b[*heading], None);
        let remark = match &cell.group {
            _ if people < 0.005 => "No density is here. Individuals follow the route without tables.".into(),
            Some(name) => format!("u_G and table A are those of the group “{name:.22}”."),
            None => "Nobody here has a way to go.".into(),
        };
        self.say(sheet, point(0.0, 542.0), &remark, 12.5, theme.faint);
    }

    /// Each petal's area is its share.
    fn rose(&self, sheet: &mut Sheet) {
        let Self { cell, theme, unit, .. } = *self;
        let most = cell.headings.iter().fold(1e-9, |most: f32, own| own.max(most));
        sheet.disc(self.at(ROSE), 52.0 * unit, faded(theme.faint, 0.15));
        for (heading, people) in cell.headings.into_iter().enumerate() {
            let tip = |turn: f64| self.at(ROSE + way(heading as f64 + turn) * (52.0 * f64::from(people / most).sqrt()));
            let ink = if heading == self.heading { theme.text } else { theme.accent };
            sheet.fill([self.at(ROSE), tip(-0.42), tip(-0.2), tip(0.0), tip(0.2), tip(0.42)], ink);
            let place = ROSE + way(heading as f64) * 74.0;
            formula(&format!("f^{}", heading + 1), 12.0 * unit, [theme.faint; 2]).draw(
                sheet,
                self.at(place),
                [0.5, 1.0],
            );
            sheet.text(self.at(place), [0.5, 0.0], format!("{people:.2}"), 13.0 * unit, theme.text);
        }
    }

    fn compass(&self, sheet: &mut Sheet) {
        let Self { cell, heading, theme, unit, .. } = *self;
        let seen = |vector: Point| point(vector.x, -vector.y);
        let papers = |color: Color| faded(color, if cell.aims_straight { 1.0 } else { 0.6 });
        let mut vectors = vec![
            ("u_G", seen(cell.games.preferred[heading]), theme.accent),
            ("u_E", seen(cell.to_exit.0), papers(theme.exit)),
            ("u_W", seen(cell.along_wall[heading].0), papers(theme.effective_area)),
        ];
        let rooms = (-1..).zip(cell.games.to_room[heading]).filter(|(_, share)| *share > 0.0);
        vectors.extend(rooms.map(|(turn, _)| ("u_C", way(heading as f64 + f64::from(turn)), theme.stop)));
        sheet.disc(self.at(COMPASS), 62.0 * unit, faded(theme.faint, 0.15));
        sheet.line(
            [COMPASS, COMPASS + way(heading as f64) * 62.0].map(|own| self.at(own)),
            9.0 * unit,
            faded(theme.text, 0.2),
        );
        // Vectors that nearly agree get shorter, and their names move aside.
        let mut taken: Vec<Point> = Vec::new();
        for (order, (name, vector, color)) in (0..).zip(vectors).filter(|(_, (_, vector, _))| vector.length() > 0.0) {
            let (tip, back) = (COMPASS + vector * (62.0 - 9.0 * f64::from(order)), vector * -10.0);
            sheet.line([self.at(COMPASS), self.at(tip + back)], 2.2 * unit, color);
            sheet.fill(
                [tip, tip + back + back.left() * 0.45, tip + back - back.left() * 0.45].map(|own| self.at(own)),
                color,
            );
            let places =
                [0.0, 0.36, -0.36, 0.72, -0.72].map(|turn| COMPASS + Point::at_angle(vector.angle() + turn) * 78.0);
            let place = places
                .into_iter()
                .find(|own| taken.iter().all(|other| other.distance(*own) > 23.0))
                .unwrap_or(places[0]);
            formula(name, 15.0 * unit, [color; 2]).draw(sheet, self.at(place), [0.5; 2]);
            taken.push(place);
        }
    }

    /// `turns` holds each column's chances of a turn to the left and to the right.
    fn table(
        &self,
        sheet: &mut Sheet,
        top: f64,
        (title, columns): (&str, &str),
        turns: &[[f32; 2]; 8],
        chosen: Option<usize>,
    ) {
        let Self { theme, unit, .. } = *self;
        self.say(sheet, point(0.0, top - 22.0), title, 14.0, theme.text);
        let corner =
            |column: usize, row: usize| point(FIRST_COLUMN + ENTRY.x * column as f64, top + ENTRY.y * row as f64);
        for (row, name) in [columns, "left", "stays", "right"].into_iter().enumerate() {
            sheet.text(
                self.at(corner(0, row) + point(-8.0, ENTRY.y / 2.0)),
                [1.0, 0.5],
                name,
                13.0 * unit,
                theme.faint,
            );
        }
        for (column, [left, right]) in turns.iter().enumerate() {
            sheet.text(
                self.at(corner(column, 0) + ENTRY * 0.5),
                [0.5; 2],
                HEADING_SIGNS[column],
                16.0 * unit,
                theme.text,
            );
            for (row, chance) in (1..).zip([*left, (1.0 - left - right).max(0.0), *right]) {
                let (from, ink) = (corner(column, row), if row == 2 { theme.faint } else { theme.accent });
                sheet.rect(
                    self.at(from),
                    self.at(from + ENTRY - point(1.0, 1.0)),
                    faded(ink, 0.06 + 0.3 * chance.sqrt()),
                );
                sheet.text(self.at(from + ENTRY * 0.5), [0.5; 2], format!("{chance:.3}"), 12.0 * unit, theme.text);
            }
        }
        if let Some(area) = chosen.map(|heading| self.column(heading)) {
            sheet.line(Vec::from_iter(area.corners().into_iter().chain([area.min])), 1.5 * unit, theme.text);
        }
    }
}
