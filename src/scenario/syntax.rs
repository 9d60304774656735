//! The bracket structure of a RON text. Serde does the reading; this finds a key's place and lays text out.

use std::ops::Range;

const MAX_DEPTH: usize = 40;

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

impl<'a> Node<'a> {
    /// `None` for text whose brackets do not pair up.
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut cursor = Cursor { text, at: 0 };
        cursor.skip_blanks();
        while cursor.rest().starts_with("#!") {
            cursor.at += cursor.rest().find(']')? + 1;
            cursor.skip_blanks();
        }
        cursor.value(0)
    }

    /// A field by its key, or a list's entry by its index or its `name`.
    pub fn child(&self, step: &str) -> Option<&Self> {
        let is_named = |child: &&Self| {
            child.children.iter().any(|field| field.key == Some("name") && field.head.trim_matches('"') == step)
        };
        let entries = || self.children.iter().filter(|child| child.key.is_none());
        (self.children.iter().find(|child| child.key == Some(step)))
            .or_else(|| entries().nth(step.parse().ok()?))
            .or_else(|| entries().find(is_named))
    }

    /// Follows a dotted key as far as it leads, and gives the first step that it could not take.
    pub fn follow<'k>(&self, key: &'k str) -> (&Self, Option<&'k str>) {
        let mut node = self;
        for step in key.split('.') {
            match node.child(step) {
                Some(child) => node = child,
                None => return (node, Some(step)),
            }
        }
        (node, None)
    }

    /// The dotted key of the innermost value that holds the byte at `offset`.
    pub fn key_at(&self, offset: usize) -> String {
        let mut steps = Vec::new();
        let mut node = self;
        while let Some(index) = node.children.iter().position(|c| (c.span.start..=c.span.end).contains(&offset)) {
            node = &node.children[index];
            steps.push(node.key.map_or_else(|| index.to_string(), str::to_owned));
        }
        steps.join(".")
    }
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_blanks(&mut self) {
        loop {
            let rest = self.rest().trim_start();
            let comment = match rest.get(..2) {
                Some("//") => rest.find('\n').unwrap_or(rest.len()),
                Some("/*") => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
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
        let length = if let Some(quoted) = rest.strip_prefix('"') {
            let mut escaped = false;
            2 + quoted.find(|c| {
                let closes = c == '"' && !escaped;
                escaped = c == '\\' && !escaped;
                closes
            })?
        } else {
            rest.find(|c: char| c.is_whitespace() || "()[]{},:/".contains(c)).unwrap_or(rest.len())
        };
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
            Some([_, close]) if depth < MAX_DEPTH => {
                while !self.take(close) {
                    children.push(self.value(depth + 1)?);
                    self.take(',');
                }
            }
            None if !head.is_empty() => {}
            _ => return None,
        }
        Some(Node { key, head, brackets, children, span: start..self.at })
    }
}
