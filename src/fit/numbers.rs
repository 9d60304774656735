//! The numbers and times in the cells of a table.

/// No count or density is larger, and the squares of these can still be added up.
const LARGEST: f64 = 1e12;

/// What spreadsheets, R and NumPy write where there is no value.
pub fn is_blank(cell: &str) -> bool {
    ["", "NA", "N/A", "#N/A", "NaN"].iter().any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// The one that a whole table uses, so that 1,250 is never read as both a count and a fraction.
#[derive(Clone, Copy, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// Numbers that can be read in only one way decide. Without any, a comma goes with semicolons.
    pub fn among<'a>(cells: impl Iterator<Item = &'a str> + Clone, delimiter: u8) -> Self {
        let is_shown = |mark: &Self| cells.clone().any(|cell| mark.is_shown_by(cell));
        let [usual, other] = if delimiter == b';' { [Self::Comma, Self::Point] } else { [Self::Point, Self::Comma] };
        [usual, other].into_iter().find(is_shown).unwrap_or(usual)
    }

    fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn is_shown_by(self, cell: &str) -> bool {
        cell.split_once(self.sign()).is_some_and(|(whole, fraction)| {
            let whole = whole.trim_start_matches('-');
            let may_be_thousands = fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
            !may_be_thousands && (self.number(cell).is_ok() || self.seconds(cell).is_ok())
        })
    }

    pub fn number(self, cell: &str) -> Result<f64, String> {
        let has_other_mark = cell.contains(|sign| ['.', ','].contains(&sign) && sign != self.sign());
        let number = cell.replace(',', ".").replace('−', "-").parse().ok();
        number.filter(|number: &f64| number.abs() <= LARGEST && !has_other_mark).ok_or_else(|| {
            let allowed = format!("a number such as 1250{}5, with no unit and no thousands separator", self.sign());
            format!("`{cell:.80}` cannot be read; allowed: {allowed}, or an empty cell")
        })
    }

    /// From seconds, or from what a stopwatch shows: 1:30 or 0:01:30.
    pub fn seconds(self, cell: &str) -> Result<f64, String> {
        let add = |sum: f64, (place, part): (usize, &str)| {
            let part = self.number(part).ok().filter(|part| part.is_sign_positive())?;
            (place == 0 || (place < 3 && part < 60.0)).then_some(60.0 * sum + part)
        };
        cell.split(':').enumerate().try_fold(0.0, add).ok_or_else(|| {
            let found = if cell.is_empty() { "missing".into() } else { format!("`{cell:.80}`") };
            format!("the time is {found}; allowed: seconds from the start, such as 90{}5, or 1:30", self.sign())
        })
    }
}
