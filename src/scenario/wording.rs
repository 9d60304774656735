//! Phrases that many messages share.

/// Says that `found` is not one of the `known` names of its `kind`, and which of them is near it, if any.
pub fn unknown_name<'a>(kind: &str, found: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let found: String = found.chars().take(80).collect();
    let lower = |name: &str| name.chars().take(80).collect::<String>().to_lowercase();
    let likeness = |name: &&&str| {
        // Jaro-Winkler misses a slip of one letter in a short word.
        let (found, name) = (lower(&found), lower(name));
        (strsim::osa_distance(&found, &name) <= 1, (strsim::jaro_winkler(&found, &name) * 1e6) as u32)
    };
    let Some(nearest) = known.iter().max_by_key(likeness) else {
        return format!("unknown {kind} `{found}`; there are none");
    };
    let remark = match known.len() {
        _ if lower(nearest) == lower(&found) => "Letter case matters".into(),
        ..=50 => format!("(allowed: {})", known.join(", ")),
        count => format!("(allowed: {} and {} more)", known[..10].join(", "), count - 10),
    };
    let [found_letters, nearest_letters] = [&found[..], nearest].map(lower);
    let longer = found_letters.chars().count().max(nearest_letters.chars().count());
    let is_part = found_letters.chars().count() >= 3 && nearest_letters.contains(&found_letters);
    if is_part || strsim::osa_distance(&found_letters, &nearest_letters) <= (longer * 2 / 5).max(1) {
        format!("unknown {kind} `{found}`; did you mean `{nearest}`? {remark}")
    } else {
        format!("unknown {kind} `{found}` {remark}")
    }
}

/// "1 person", "31 people" or "0.4 people".
pub fn people(count: f64) -> String {
    match count {
        ..0.95 => format!("{count:.1} people"),
        ..1.5 => "1 person".into(),
        _ => format!("{count:.0} people"),
    }
}
