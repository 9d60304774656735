//! The numbers that are written in a drawing.

/// Each number in a text, with what comes before and after it.
fn numbers(text: &str) -> impl Iterator<Item = (&str, f64, &str)> {
    let is_part = |letter: char| letter.is_ascii_digit() || letter == '.' || letter == ',';
    let starts = text
        .char_indices()
        .take(300)
        .filter(move |(at, letter)| letter.is_ascii_digit() && !text[..*at].ends_with(is_part));
    starts.filter_map(move |(at, _)| {
        let end = text[at..].find(|letter| !is_part(letter)).map_or(text.len(), |length| at + length);
        Some((
            text[..at].trim_end(),
            text[at..end].trim_end_matches(['.', ',']).replace(',', ".").parse().ok()?,
            text[end..].trim_start(),
        ))
    })
}

/// In metres, if the text is a length with its unit.
pub fn length(text: &str) -> Option<f64> {
    let (_, number, unit) = numbers(text).next()?;
    if let Some(inches) = unit.strip_prefix(['\'', '′', '’']) {
        return Some(number * 0.3048 + numbers(inches).next().map_or(0.0, |(_, inches, _)| inches * 0.0254));
    }
    let units = [("m", 1.0), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048)];
    units.into_iter().find(|(name, _)| *name == unit.trim_end()).map(|(_, metres)| number * metres)
}

/// The building's size over the paper's, from `1:200` or from `1/4" = 1'-0"`.
pub fn scale(text: &str) -> Option<f64> {
    let text = text.replace(' ', "");
    if let Some((paper, feet)) =
        text.split_once('=').and_then(|(paper, feet)| Some((paper.strip_suffix(['"', '″', '”'])?, feet)))
    {
        let fraction = &paper[paper.trim_end_matches(|own: char| own.is_ascii_digit() || own == '/').len()..];
        let (over, under) = fraction.split_once('/').unwrap_or((fraction, "1"));
        let inches = over.parse::<f64>().ok()? / under.parse::<f64>().ok()?;
        return Some((length(feet)? / 0.0254 / inches).round()).filter(|times| (10.0..5000.0).contains(times));
    }
    let is_named = text.to_lowercase().contains("scale");
    let (before, after) = text.split_once("1:").or(text.split_once("1/").filter(|_| is_named))?;
    let number: u32 = after.split(|own: char| !own.is_ascii_digit()).next()?.parse().ok()?;
    // A time of day is written alike.
    (!before.ends_with(char::is_numeric) && (is_named && number >= 20 || number >= 50 && number.is_multiple_of(25)))
        .then_some(number.into())
}

/// In m².
pub fn area(text: &str) -> Option<f64> {
    let units = [
        ("m²", 1.0),
        ("m2", 1.0),
        ("qm", 1.0),
        ("sqm", 1.0),
        ("㎡", 1.0),
        ("sf", 0.0929),
        ("sq ft", 0.0929),
        ("ft²", 0.0929),
    ];
    numbers(text).find_map(|(_, number, after)| {
        units.iter().find(|(name, _)| after.to_lowercase().starts_with(name)).map(|(_, factor)| number * factor)
    })
}

/// As JuPedSim's drawings give them: `number=3`.
pub fn people(text: &str) -> Option<f64> {
    let is_named = |before: &str| {
        let key = before.trim_end_matches(['=', ':', ' ', '"']).to_lowercase();
        ["number", "people", "agents"].iter().any(|name| key.ends_with(name))
    };
    numbers(text).find(|(before, ..)| is_named(before)).map(|(_, number, _)| number)
}
