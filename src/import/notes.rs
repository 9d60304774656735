//! What was guessed and skipped, in sentences.

use std::collections::BTreeMap;

/// What the user is told. Things of one kind are counted, so that a thousand of them take one sentence.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// What must be read before all else.
    pub first: Vec<String>,
    said: Vec<String>,
    counted: BTreeMap<&'static str, BTreeMap<String, usize>>,
}

impl Notes {
    pub fn say(&mut self, sentence: impl Into<String>) {
        self.said.push(sentence.into());
    }

    pub fn say_first(&mut self, sentence: impl Into<String>) {
        self.first.push(sentence.into());
    }

    /// Takes in those of one level, whose sentences then begin with `prefix`.
    pub fn absorb(&mut self, other: Self, prefix: &str) {
        self.said.extend(other.said.into_iter().map(|sentence| format!("{prefix}{sentence}")));
        for (fate, things) in other.counted {
            things
                .into_iter()
                .for_each(|(thing, count)| *self.counted.entry(fate).or_default().entry(thing).or_default() += count);
        }
    }

    /// Adds to a sentence such as "Skipped: 3 TEXT, 1 DIMENSION". A thing in lower case takes a plural.
    pub fn count(&mut self, fate: &'static str, thing: &str) {
        *self.counted.entry(fate).or_default().entry(thing.into()).or_default() += 1;
    }

    pub fn sentences(&self) -> Vec<String> {
        let counted = self.counted.iter().map(|(fate, things)| {
            let number = |(thing, count): (&String, &usize)| {
                let takes_plural = *count > 1 && thing.ends_with(char::is_lowercase);
                format!("{count} {thing}{}", if takes_plural { "s" } else { "" })
            };
            format!("{fate}: {}.", things.iter().map(number).collect::<Vec<_>>().join(", "))
        });
        self.first.iter().cloned().chain(counted).chain(self.said.iter().cloned()).collect()
    }
}
