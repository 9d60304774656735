//! The bracket structure of a RON text. Serde does the reading; this finds a key's place and lays text out.

use std::ops::Range;

use ron::extensions::Extensions;

use super::limits::MAX_NESTING;

/// A value, such as `0.4`, `[…]` or `Rect(…)`, with the key that precedes it.
#[derive(Debug)]
pub struct Node<'a> {
    pub key: Option<&'a str>,
    /// A plain value's text, or the name before the bracket.
    pub head: &'a str,
    pub brackets: Option<[char; 2]>,
    pub children: Vec<Node<'a>>,
    pub span: Range<usize>,
}

/// Why a text has no structure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    TooDeep,
    EndsTooSoon,
    Other,
}

impl<'a> Node<'a> {
    /// `None` for text whose brackets do not pair up.
    pub fn parse(text: &'a str) -> Option<Self> {
        Self::read(text).ok()
    }

    pub fn read(text: &'a str) -> Result<Self, Flaw> {
        let mut cursor = Cursor { text, at: 0, flaw: None };
        cursor.skip_blanks();
        while cursor.rest().starts_with('#') && cursor.rest()[1..].trim_start().starts_with('!') {
            cursor.at += cursor.rest().find(']').ok_or(Flaw::EndsTooSoon)? + 1;
            cursor.skip_blanks();
        }
        let root = cursor.value(0);
        root.ok_or(cursor.flaw.unwrap_or(if cursor.rest().is_empty() { Flaw::EndsTooSoon } else { Flaw::Other }))
    }

    /// A field by its key, or a list's entry by its index.
    pub fn child(&self, step: &str) -> Option<&Self> {
        let mut entries = self.children.iter().filter(|child| child.key.is_none());
        self.children.iter().find(|child| child.key == Some(step)).or_else(|| entries.nth(step.parse().ok()?))
    }

    pub fn name(&self) -> Option<String> {
        ron::from_str(self.children.iter().find(|field| field.key == Some("name"))?.head).ok()
    }

    /// Follows a dotted key as far as it leads, and gives the first step that it could not take.
    pub fn follow<'k>(&self, key: &'k str) -> (&Self, Option<&'k str>) {
        let step = key.split('.').next().unwrap_or_default();
        // A name may have dots of its own, so the longest that fits is taken.
        let fits = |name: &String| key.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        let named = self.children.iter().filter_map(|entry| Some((entry, entry.name().filter(fits)?.len())));
        match self.child(step).map(|child| (child, step.len())).or_else(|| named.max_by_key(|(_, length)| *length)) {
            Some((child, length)) => key.get(length + 1..).map_or((child, None), |rest| child.follow(rest)),
            None => (self, Some(step)),
        }
    }

    /// The dotted key of the innermost value that holds the byte at `offset`.
    pub fn key_at(&self, offset: usize) -> String {
        let mut steps = Vec::new();
        let mut node = self;
        while let Some(index) = node.children.iter().position(|c| (c.span.start..=c.span.end).contains(&offset)) {
            // A stray word among fields is no entry of a list.
            if node.children[index].key.is_none() && node.children.iter().any(|child| child.key.is_some()) {
                break;
            }
            node = &node.children[index];
            steps.push(node.key.map_or_else(|| index.to_string(), str::to_owned));
        }
        steps.join(".")
    }
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
    flaw: Option<Flaw>,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_blanks(&mut self) {
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            let comment = match rest.get(..2) {
                Some("//") => rest.find('\n').unwrap_or(rest.len()),
                Some("/*") => block_comment_length(rest),
                _ => 0,
            };
            self.at = self.text.len() - rest.len() + comment;
            if comment == 0 {
                return;
            }
        }
    }

    fn word(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let raw = rest.strip_prefix('r').map(|rest| rest.split_at(rest.len() - rest.trim_start_matches('#').len()));
        let length = if let Some(quoted) = rest.strip_prefix('"') {
            let mut escaped = false;
            let end = quoted.find(|c| {
                let closes = c == '"' && !escaped;
                escaped = c == '\\' && !escaped;
                closes
            });
            end.map(|end| end + 2)
        } else if let Some((hashes, quoted)) = raw.filter(|(_, quoted)| quoted.starts_with('"')) {
            quoted[1..].find(&format!("\"{hashes}")).map(|end| end + 3 + 2 * hashes.len())
        } else {
            let ends_word = |c: char| matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | ',' | ':' | '/');
            Some(rest.find(|c: char| is_blank(c) || ends_word(c)).unwrap_or(rest.len()))
        };
        self.flaw = length.is_none().then_some(Flaw::EndsTooSoon);
        let length = length?;
        self.at += length;
        Some(&rest[..length])
    }

    fn take(&mut self, wanted: char) -> bool {
        let before = self.at;
        self.skip_blanks();
        let found = self.rest().starts_with(wanted);
        self.at = if found { self.at + 1 } else { before };
        found
    }

    fn value(&mut self, depth: usize) -> Option<Node<'a>> {
        self.skip_blanks();
        let (mut key, mut start, mut head) = (None, self.at, self.word()?);
        if self.take(':') {
            self.skip_blanks();
            (key, start, head) = (Some(head), self.at, self.word()?);
        }
        let brackets = [['(', ')'], ['[', ']']].into_iter().find(|[open, _]| self.take(*open));
        let mut children = Vec::new();
        match brackets {
            Some([_, close]) if depth < MAX_NESTING => {
                while !self.take(close) {
                    children.push(self.value(depth + 1)?);
                    self.take(',');
                }
            }
            Some(_) => {
                self.flaw = Some(Flaw::TooDeep);
                return None;
            }
            None if head.is_empty() => return None,
            None => {}
        }
        children.shrink_to_fit();
        Some(Node { key, head, brackets, children, span: start..self.at })
    }
}

/// RON counts the marks of writing direction as blanks too.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200e}' | '\u{200f}')
}

/// Block comments nest.
fn block_comment_length(text: &str) -> usize {
    let (mut depth, mut at) = (0, 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        let change = i32::from(pair == b"/*") - i32::from(pair == b"*/");
        (depth, at) = (depth + change, at + if change == 0 { 1 } else { 2 });
        if depth == 0 {
            return at;
        }
    }
    text.len()
}

pub fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}
