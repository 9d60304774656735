//! Scenarios as tidy RON.

use serde::Serialize;

use super::syntax::{Node, options};

const WIDTH: usize = 118;

/// Fields that say nothing when they hold these values.
const UNREMARKABLE: [(&str, &str); 28] = [
    ("caption", "\"\""),
    ("arrows", "false"),
    ("dots", "true"),
    ("names", "true"),
    ("difference", "false"),
    ("repeat", "false"),
    ("paused", "false"),
    ("relief", "false"),
    ("guessed", "false"),
    ("author", "\"\""),
    ("delay", "0.0"),
    ("spreaders", "0.0"),
    ("start", "0.0"),
    ("wait", "0.0"),
    ("until", "0.0"),
    ("stop", "\"\""),
    ("speed_spread", "0.0"),
    ("standing", "false"),
    ("low", "false"),
    ("avoid", "false"),
    ("open", "true"),
    ("state", "Running"),
    ("stacked", "false"),
    ("description", "\"\""),
    ("accelerations", "true"),
    ("individuals", "true"),
    ("seed", "0"),
    ("immune", "0.0"),
];

/// Lists that default to empty.
const OPTIONAL_LISTS: [&str; 30] = [
    "options",
    "hours",
    "facilities",
    "gates",
    "holes",
    "exits",
    "stops",
    "groups",
    "via",
    "prefers",
    "crowds",
    "sources",
    "again",
    "lines",
    "areas",
    "alarms",
    "air_cleaners",
    "events",
    "labels",
    "tour",
    "changes",
    "any",
    "storeys",
    "stairs",
    "escalators",
    "lifts",
    "avoid",
    "underlays",
    "constants",
    "without",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Defaults {
    Written,
    Omitted,
}

pub fn text(value: &impl Serialize, defaults: Defaults) -> String {
    // Our types hold nothing that RON cannot write.
    let compact = options().without_recursion_limit().to_string(value).unwrap_or_default();
    let Some(root) = Node::parse(&compact) else { return compact };
    lay_out(&root, 0, defaults) + "\n"
}

fn says_nothing(node: &Node) -> bool {
    node.key.is_some_and(|key| {
        let is_empty_list = node.brackets.is_some() && node.children.is_empty() && OPTIONAL_LISTS.contains(&key);
        // Of all that can be `None`, only `fade` is something else by default.
        (node.head == "None" && key != "fade") || is_empty_list || UNREMARKABLE.contains(&(key, node.head))
    })
}

fn lay_out(node: &Node, indent: usize, defaults: Defaults) -> String {
    let label = node.key.map(|key| format!("{key}: ")).unwrap_or_default() + node.head;
    let Some([open, close]) = node.brackets else { return label };
    // A corridor's `share` has no default.
    let is_visit = node.children.iter().any(|child| child.key == Some("any"));
    let is_default = |child: &Node| {
        says_nothing(child)
            || (indent == 0 && (child.key, child.head) == (Some("storey"), "\"ground\""))
            || (is_visit && (child.key, child.head) == (Some("share"), "1.0"))
    };
    let shown = node.children.iter().filter(|child| defaults == Defaults::Written || !is_default(child));
    let parts: Vec<String> = shown.map(|child| lay_out(child, indent + 4, defaults)).collect();
    let flat = format!("{label}{open}{}{close}", parts.join(", "));
    // The top two levels get a line per entry, so that an edit is a one-line diff.
    let is_outer = indent == 0 || (indent == 4 && open == '[') || node.key == Some("flights");
    if parts.is_empty() || (!is_outer && !flat.contains('\n') && indent + flat.len() <= WIDTH) {
        return flat;
    }
    let is_point = |child: &Node| child.key.is_none() && child.children.iter().all(|c| c.key.is_none());
    let packs = !is_outer && node.children.iter().all(is_point);
    let mut lines: Vec<String> = Vec::new();
    for part in parts {
        match lines.last_mut() {
            Some(line) if packs && line.len() + part.len() + 2 <= WIDTH => *line += &format!(" {part},"),
            _ => lines.push(format!("{:1$}{part},", "", indent + 4)),
        }
    }
    format!("{label}{open}\n{}\n{:indent$}{close}", lines.join("\n"), "")
}
