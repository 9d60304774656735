//! What each column of a table of flights holds, by its heading.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Name,
    Carrier,
    Departs,
    Arrives,
    /// Of either, as `Direction` or the table's title says.
    Time,
    Direction,
    Date,
    Year,
    Month,
    Day,
    Seats,
    People,
    LoadFactor,
    Gate,
    Delay,
    ArrivalDelay,
    Spreaders,
    Status,
}

/// With what it is called, and its usual headings. Those after a bar count only if the table has none from before it.
const ROLES: [(Role, &str, &str); 18] = [
    (
        Role::Name,
        "the flight",
        "flight flightno flightnumber flightnum flightnr flightid flightcode flt fltno fltnum fltnr flnum opcarrierflnum flightnumberreportingairline train trainno trainnumber flug flugnummer vol vuelo | name callsign ident service | number no id",
    ),
    (
        Role::Carrier,
        "the airline",
        "carrier uniquecarrier opuniquecarrier reportingairline airlinecode carriercode | opcarrier airline operator al",
    ),
    (
        Role::Departs,
        "the departure",
        "std sobt scheddep scheddeptime scheddeparture crsdeptime scheduleddep scheduleddeptime scheduleddeparture scheduleddeparturetime scheduledtimeofdeparture | departs depart departure departures departuretime departtime dep deptime leaves abflug départ salida | etd atd",
    ),
    (
        Role::Arrives,
        "the arrival",
        "sta sibt schedarr schedarrtime schedarrival crsarrtime scheduledarr scheduledarrtime scheduledarrival scheduledarrivaltime scheduledtimeofarrival | arrives arrive arrival arrivals arrivaltime arr arrtime ankunft arrivée llegada | eta ata",
    ),
    (Role::Time, "the time", "scheduled scheduledtime sched schedtime stdsta stastd | time datetime zeit heure hora"),
    (
        Role::Direction,
        "arrival or departure",
        "direction dir ad da arrdep deparr arrivaldeparture departurearrival inout | movement movementtype flighttype type kind",
    ),
    (Role::Date, "the date", "date flightdate fldate departuredate depdate datum fecha"),
    (Role::Year, "the year", "year"),
    (Role::Month, "the month", "month"),
    (Role::Day, "the day", "dayofmonth | day"),
    (
        Role::Seats,
        "the seats",
        "seats seatcount numseats noofseats numberofseats totalseats seatcapacity sitze sièges | capacity",
    ),
    (
        Role::People,
        "the passengers",
        "people pax passengers paxcount passengercount totalpax numberofpassengers passagiere passagers | booked bookedpax",
    ),
    (Role::LoadFactor, "the load factor", "loadfactor lf"),
    (Role::Gate, "the gate", "gate gateno gatenumber platform flugsteig porte | stand track"),
    (Role::Delay, "the delay", "delay depdelay departuredelay verspätung retard | depdelayminutes delayed late"),
    (Role::ArrivalDelay, "an arrival's delay", "arrdelay arrivaldelay | arrdelayminutes"),
    (Role::Spreaders, "the spreaders", "spreaders"),
    (Role::Status, "cancellations", "cancelled canceled | status | remarks remark"),
];

/// What a heading may end in without changing its meaning.
const UNITS: [&str; 10] = ["minutes", "mins", "min", "seconds", "secs", "sec", "local", "lt", "hhmm", "utc"];

fn letters(text: &str) -> String {
    text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
}

/// With its rank, of which 0 is the surest.
fn role_of(heading: &str) -> Option<(Role, usize)> {
    let word = letters(heading.split(['(', '[']).next().unwrap_or_default());
    let find = |word: &str| {
        ROLES.iter().find_map(|(role, _, names)| {
            Some((*role, names.split('|').position(|rank| rank.split_whitespace().any(|name| name == word))?))
        })
    };
    find(&word).or_else(|| UNITS.iter().find_map(|unit| find(word.strip_suffix(unit)?)))
}

/// Whether a row names a time and something else.
pub fn is_heading(cells: &[String]) -> bool {
    let roles: Vec<Role> = cells.iter().filter_map(|cell| Some(role_of(cell)?.0)).collect();
    let is_time = |role: &Role| matches!(role, Role::Departs | Role::Arrives | Role::Time);
    let has_number = cells.iter().any(|cell| cell.parse::<f64>().is_ok());
    roles.iter().any(is_time) && !roles.iter().all(is_time) && !has_number
}

pub struct Columns<'a> {
    pub headings: &'a [String],
    taken: Vec<(Role, usize)>,
}

impl<'a> Columns<'a> {
    pub fn of(headings: &'a [String]) -> Result<Self, String> {
        let found: Vec<_> =
            headings.iter().enumerate().filter_map(|(place, own)| Some((role_of(own)?, place))).collect();
        let mut taken = Vec::new();
        for (role, meaning, _) in ROLES {
            let Some(best) = found.iter().filter(|((own, _), _)| *own == role).map(|((_, rank), _)| *rank).min() else {
                continue;
            };
            let mut places = found.iter().filter(|(own, _)| *own == (role, best)).map(|(_, place)| *place);
            match (places.next(), places.next()) {
                (Some(one), Some(other)) if !matches!(role, Role::Carrier | Role::Direction | Role::Status) => {
                    let (one, other) = (&headings[one], &headings[other]);
                    return Err(format!("both `{one:.40}` and `{other:.40}` could be {meaning}; rename one of them"));
                }
                (first, _) => taken.extend(first.map(|place| (role, place))),
            }
        }
        Ok(Self { headings, taken })
    }

    pub fn place(&self, role: Role) -> Option<usize> {
        self.taken.iter().find(|(own, _)| *own == role).map(|(_, place)| *place)
    }

    pub fn heading(&self, role: Role) -> &str {
        self.place(role).map_or("", |place| &self.headings[place])
    }

    pub fn leave_out(&mut self, role: Role) {
        self.taken.retain(|(own, _)| *own != role);
    }

    /// The seconds in one unit of a delay. It is in minutes unless its heading says otherwise.
    pub fn delay_unit(&self, role: Role) -> f64 {
        let heading = self.heading(role).to_lowercase();
        let is_seconds = heading.contains("sec") || ["(s)", "[s]"].iter().any(|unit| heading.contains(unit));
        if is_seconds { 1.0 } else { 60.0 }
    }

    /// Each heading, with what it was taken for, if anything.
    pub fn meanings(&self) -> impl Iterator<Item = (String, Option<&'static str>)> {
        let meaning =
            |place: usize| self.taken.iter().find(|(_, own)| *own == place).map(|(role, _)| ROLES[*role as usize].1);
        self.headings
            .iter()
            .enumerate()
            .filter(|(_, own)| !own.is_empty())
            .map(move |(place, own)| (own.clone(), meaning(place)))
    }
}
