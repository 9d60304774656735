//! Values that are given by a dotted key, as on the command line.

use super::syntax::{Flaw, Node};
use super::write::{self, Defaults};
use super::{Air, Constants, Error, Scenario, TimeOfDay, read, unknown_name};

impl Scenario {
    /// Sets the value at a dotted key, such as `model.stress` or `groups.0.crowds.0.people`, from RON text.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let refuse = |cause: String| Error::new(format!("{}: --set {key}={value:.80}: {cause}", self.file));
        let mut text = with_constant_listed(with_air_if_named(self.to_ron(), key), key).map_err(refuse)?;
        let root = Node::parse(&text).ok_or_else(|| refuse("the scenario is nested too deeply".into()))?;
        let span = match root.follow(key) {
            (node, None) => node.span.clone(),
            (node, Some(step)) if node.children.iter().any(|child| child.key.is_some()) => {
                return Err(refuse(unknown_name("key", step, node.children.iter().filter_map(|c| c.key))));
            }
            (node, Some(step)) if node.brackets.is_none() => {
                return Err(refuse(format!("`{:.80}` is one value, and has no part `{step}`", node.head)));
            }
            (node, Some(step))
                if step.parse::<usize>().is_err() && node.children.iter().any(|c| c.name().is_some()) =>
            {
                let names: Vec<String> = node.children.iter().filter_map(Node::name).collect();
                return Err(refuse(unknown_name("entry", step, names.iter().map(String::as_str))));
            }
            (node, Some(step)) => {
                return Err(refuse(format!("no entry `{step}` among the {}, counted from 0", node.children.len())));
            }
        };
        // Problems name an entry by its index, however it was named here.
        let by_index = root.key_at(span.start);
        // A shell strips the quotes from a text.
        let was = &text[span.clone()];
        let is_time_of_day = |text: &str| text.trim_matches('"').parse::<TimeOfDay>().is_ok();
        let takes_time =
            ["clock", "at", "from", "to", "departs", "arrives"].contains(&key.rsplit('.').next().unwrap_or(key));
        let is_text = match value.trim() {
            other if takes_time => is_time_of_day(other) || other.contains(':') && !other.contains('('),
            other if key.ends_with(".gate") => other != "None",
            _ => was.starts_with('"'),
        };
        let is_bare_text = is_text && !value.starts_with('"');
        let value = if is_bare_text { format!("{value:?}") } else { value.trim().to_owned() };
        let fault = match Node::read(&value) {
            Ok(node) if node.span == (0..value.len()) => None,
            Ok(node) if value[node.span.end..].starts_with(',') => Some("a number takes a decimal point, not a comma"),
            Err(Flaw::TooDeep) => Some("the brackets are nested too deeply"),
            _ => Some("write one RON value, such as 0.8, Shortest or (1, 2)"),
        };
        if let Some(fault) = fault {
            return Err(refuse(fault.into()));
        }
        text.replace_range(span, &value);
        self.content = read::content(&text).map_err(|fault| refuse(fault.cause))?;
        self.overridden.push(by_index);
        self.follow_defaults(&value);
        Ok(())
    }

    /// A ρ_M that nobody has stated goes with the speed law, and a duration with the schedule. `value` was set last.
    fn follow_defaults(&mut self, value: &str) {
        let is_stated = match self.overridden.last().map(String::as_str) {
            Some("model.max_density") => true,
            Some("model") => Node::parse(value).is_some_and(|model| model.follow("max_density").1.is_none()),
            _ => self.states_max_density,
        };
        self.states_max_density = is_stated;
        self.states_duration |= self.overridden.last().is_some_and(|key| key == "duration");
        read::Stated { max_density: is_stated, duration: self.states_duration }.fill_in(&mut self.content);
    }
}

/// Setting one of the air's values switches it on.
fn with_air_if_named(mut text: String, key: &str) -> String {
    let root = Node::parse(&text).filter(|_| key.starts_with("air."));
    let unset = root.as_ref().map(|root| root.follow("air").0).filter(|air| air.head == "None");
    if let Some(span) = unset.map(|air| air.span.clone()) {
        text.replace_range(span, &write::text(&Air::default(), Defaults::Written));
    }
    text
}

/// A scenario's text leaves out the constants that have their defaults. This writes in the one that a key names, if any.
fn with_constant_listed(mut text: String, key: &str) -> Result<String, String> {
    let Some(name) = key.strip_prefix("model.constants.") else { return Ok(text) };
    let all = Constants::DEFAULT.all();
    let Some(constant) = all.iter().find(|constant| constant.name == name) else {
        return Err(unknown_name("constant", name, all.iter().map(|constant| constant.name)));
    };
    let start = Node::parse(&text).and_then(|root| match root.follow(key) {
        (list, Some(_)) if list.key == Some("constants") => Some(list.span.start + 1),
        _ => None,
    });
    start.into_iter().for_each(|start| text.insert_str(start, &format!("{name}: {:?}, ", constant.default)));
    Ok(text)
}

/// The entries of a RON list, each as its text.
pub fn entries(list: &str) -> Option<Vec<&str>> {
    let root = Node::parse(list).filter(|root| root.brackets == Some(['[', ']']) && root.span == (0..list.len()))?;
    Some(root.children.iter().map(|entry| &list[entry.span.clone()]).collect())
}
