//! The page's markup. Whatever takes plain words escapes them.

pub use crate::picture::escaped;

/// Fit for an element and for an attribute.
pub fn text(words: &str) -> String {
    escaped(&words.replace(['\n', '\t'], " ")).replace('"', "&quot;")
}

pub fn sentence(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

pub fn paragraph(words: &str) -> String {
    if words.is_empty() { String::new() } else { format!("<p>{}</p>\n", text(words)) }
}

/// `list` opens the list, and the items are markup.
pub fn items(list: &str, items: impl Iterator<Item = String>) -> String {
    let items: String = items.map(|item| format!("<li>{item}</li>\n")).collect();
    format!("<{list}>\n{items}</{}>\n", &list[..2])
}

/// The first row is the heading.
pub fn table(rows: &[Vec<String>]) -> String {
    let row = |cells: &Vec<String>, tag: &str| {
        format!("<tr>{}</tr>\n", cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", text(cell))).collect::<String>())
    };
    let body: String = rows[1..].iter().map(|cells| row(cells, "td")).collect();
    format!("<table>\n<thead>{}</thead>\n<tbody>\n{body}</tbody></table>\n", row(&rows[0], "th"))
}

/// Markup for each scenario, under its title if there are several.
pub fn columns(parts: Vec<(&str, String)>) -> String {
    if let [(_, only)] = &parts[..] {
        return only.clone();
    }
    if parts.iter().all(|(_, part)| part.is_empty()) {
        return String::new();
    }
    let parts: String =
        parts.iter().map(|(title, part)| format!("<div><h3>{}</h3>\n{part}</div>\n", text(title))).collect();
    format!("<div class=\"columns\">\n{parts}</div>\n")
}

pub fn document(title: &str, byline: &str, sections: &[(&str, String)]) -> String {
    let body: String = sections
        .iter()
        .filter(|(_, part)| !part.is_empty())
        .map(|(heading, part)| format!("<section><h2>{heading}</h2>\n{part}</section>\n"))
        .collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n\
         <p class=\"faint\">{byline}. A simulation by Throng {}. It is an estimate, and certifies nothing.</p>\n{body}</body>\n</html>\n",
        include_str!("style.css"),
        env!("CARGO_PKG_VERSION"),
        title = text(title),
        byline = text(byline),
    )
}
