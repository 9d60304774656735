//! Sets formulas, written as in TeX, and paragraphs that hold some.

use std::iter::Peekable;
use std::str::Chars;

use super::lettering::{baseline, width_in};
use super::{Color, Face, Mark, Sheet};
use crate::scenario::{Point, point};

/// Each name is followed by its sign.
const SIGNS: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ \
    pi π rho ρ sigma σ tau τ phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Sigma Σ Phi Φ Omega Ω ell ℓ \
    partial ∂ nabla ∇ sum ∑ int ∫ cdot · times × pm ± le ≤ leq ≤ ge ≥ geq ≥ ne ≠ approx ≈ propto ∝ to → infty ∞ star * ast * \
    parallel ∥ perp ⊥ dots … cos cos sin sin exp exp ln ln log log min min max max";
/// Braces inside one another. Deeper ones are shown as they are.
const DEEPEST: usize = 12;

/// Marks that have been set, with the start of their baseline at (0, 0).
#[derive(Clone, Debug, Default)]
pub struct Setting {
    marks: Vec<Mark>,
    pub width: f64,
    pub above: f64,
    pub below: f64,
}

impl Setting {
    fn of(text: &str, face: Face, size: f64, color: Color) -> Self {
        let (at, anchor) = (point(0.0, -baseline([0.0; 2], size)), [0.0; 2]);
        let marks = vec![Mark::Text { at, anchor, text: text.into(), size, color, face }];
        Self { marks, width: width_in(face, text, size), above: 0.8 * size, below: 0.24 * size }
    }

    fn put(&mut self, other: Self, by: Point) {
        (self.above, self.below) = (self.above.max(other.above - by.y), self.below.max(other.below + by.y));
        self.width = self.width.max(by.x + other.width);
        self.marks.extend(other.marks.into_iter().map(|mut mark| {
            match &mut mark {
                Mark::Text { at, .. } => *at = *at + by,
                Mark::Line { points, .. } => points.iter_mut().for_each(|own| *own = *own + by),
                _ => {}
            }
            mark
        }));
    }

    fn append(&mut self, other: Self) {
        self.put(other, point(self.width, 0.0));
    }

    fn rule(&mut self, [from, to]: [f64; 2], y: f64, size: f64, color: Color) {
        self.marks.push(Mark::Line {
            points: vec![point(from, y), point(to, y)],
            width: 0.055 * size,
            color,
            dashed: false,
        });
        self.above = self.above.max(-y);
    }

    pub fn height(&self) -> f64 {
        self.above + self.below
    }

    /// `anchor` is as a text's.
    pub fn draw(self, sheet: &mut Sheet, at: Point, anchor: [f64; 2]) {
        let (mut all, by) = (Self::default(), point(-anchor[0] * self.width, self.above - anchor[1] * self.height()));
        all.put(self, at + by);
        sheet.0.extend(all.marks);
    }
}

#[derive(Clone, Copy)]
struct Style {
    size: f64,
    color: Color,
    /// Of what is marked `\ours`.
    ours: Color,
    is_script: bool,
    depth: usize,
}

type Source<'a> = Peekable<Chars<'a>>;

/// Up to a closing brace.
fn list(source: &mut Source, style: Style) -> Setting {
    let (mut all, mut has_operand) = (Setting::default(), false);
    while let Some(next) = source.next().filter(|next| *next != '}' || style.depth == 0) {
        if next.is_whitespace() {
            continue;
        }
        let own = if matches!(next, '_' | '^') { Setting::default() } else { atom(next, source, style) };
        let sign = if let [Mark::Text { text, .. }] = &own.marks[..] { text.as_str() } else { "" };
        let is_operator = !sign.is_empty() && "=+−×·±≤≥≠≈∝→<>∥".contains(sign);
        let gap = if is_operator && has_operand && !style.is_script { 0.2 * style.size } else { 0.0 };
        let after =
            if matches!(sign, "," | "∑") || sign.len() > 2 && sign.is_ascii() { 0.17 * style.size } else { gap };
        has_operand = !is_operator && !matches!(sign, "(" | "[" | ",");
        all.width += gap;
        all.append(own);
        scripts(&mut all, Some(next).filter(|next| matches!(next, '_' | '^')), source, style);
        all.width += if style.is_script { 0.0 } else { after };
    }
    all
}

/// A subscript and a superscript start at the same place.
fn scripts(all: &mut Setting, mut first: Option<char>, source: &mut Source, style: Style) {
    let start = all.width;
    while let Some(kind) = first.take().or_else(|| source.next_if(|next| matches!(next, '_' | '^'))) {
        let script = argument(source, Style { size: 0.7 * style.size, is_script: true, ..style });
        all.put(script, point(start + 0.03 * style.size, if kind == '_' { 0.22 } else { -0.42 } * style.size));
    }
}

fn argument(source: &mut Source, style: Style) -> Setting {
    let next = source.find(|next| !next.is_whitespace());
    next.map(|next| atom(next, source, Style { depth: style.depth + 1, ..style })).unwrap_or_default()
}

fn sign(text: &str, Style { size, color, .. }: Style) -> Setting {
    let is_variable =
        text.chars().count() == 1 && text.chars().all(|own| own.is_ascii_alphabetic() || own.is_lowercase());
    let setting = Setting::of(text, if is_variable { Face::Italic } else { Face::Serif }, size, color);
    // An italic f leans out over what follows it.
    Setting { width: setting.width + if text == "f" { 0.14 * size } else { 0.0 }, ..setting }
}

fn atom(first: char, source: &mut Source, style: Style) -> Setting {
    match first {
        '{' if style.depth < DEEPEST => list(source, Style { depth: style.depth + 1, ..style }),
        '\\' if style.depth < DEEPEST => {
            let name: String = std::iter::from_fn(|| source.next_if(char::is_ascii_alphabetic)).collect();
            command(&name, source, style)
        }
        '-' => sign("−", style),
        other => sign(other.encode_utf8(&mut [0; 4]), style),
    }
}

fn command(name: &str, source: &mut Source, style @ Style { size, color, .. }: Style) -> Setting {
    let mut all = Setting::default();
    match name {
        "" => match source.next() {
            Some(',' | ';' | ' ') => all.width = 0.2 * size,
            other => all = sign(&String::from_iter(other), style),
        },
        "quad" => all.width = size,
        "left" | "right" => {}
        "ours" => all = argument(source, Style { color: style.ours, ..style }),
        "text" | "mathrm" => {
            let words: String = source.skip_while(|own| *own == '{').take_while(|own| *own != '}').collect();
            all = Setting::of(&words, Face::Serif, size, color);
        }
        "frac" => {
            let [over, under] = [(); 2].map(|()| argument(source, Style { size: 0.9 * size, ..style }));
            let (width, bar) = (over.width.max(under.width) + 0.3 * size, -0.31 * size);
            for (y, part) in [(bar - 0.1 * size - over.below, over), (bar + 0.12 * size + under.above, under)] {
                let x = (width - part.width) / 2.0;
                all.put(part, point(x, y));
            }
            all.rule([0.08 * size, width - 0.08 * size], bar, size, color);
            all.width = width;
        }
        "bar" | "overline" => {
            all = argument(source, style);
            all.rule([0.15 * size, all.width], -0.7 * size, size, color);
        }
        "sqrt" => {
            all = sign("√", style);
            let start = all.width;
            all.append(argument(source, style));
            all.rule([start, all.width], -all.above, size, color);
        }
        _ => {
            let words: Vec<&str> = SIGNS.split_whitespace().collect();
            let known = words.as_chunks().0.iter().find(|[own, _]| *own == name);
            all = sign(&known.map_or(format!("\\{name}"), |[_, sign]| (*sign).into()), style);
        }
    }
    all
}

/// `inks` are the plain one, and that of what is marked `\ours{…}`.
pub fn formula(source: &str, size: f64, [color, ours]: [Color; 2]) -> Setting {
    list(&mut source.chars().peekable(), Style { size, color, ours, is_script: false, depth: 0 })
}

/// If a text starts with a formula: that, and the bytes that it takes up.
///
/// One stands between dollar signs that touch it, so prices stay what they are. A single letter with a subscript or a
/// superscript needs none, so `u_E` is a formula and `door_flow` is not.
fn leading_formula(text: &str, starts_a_word: bool) -> Option<(&str, usize)> {
    if let Some(rest) = text.strip_prefix('$') {
        let (inside, after) = rest.split_once('$')?;
        let is_one =
            !inside.is_empty() && inside.trim() == inside && !after.starts_with(|own: char| own.is_ascii_digit());
        return is_one.then_some((inside, inside.len() + 2));
    }
    let script = text.strip_prefix(|own: char| starts_a_word && own.is_alphabetic())?.strip_prefix(['_', '^'])?;
    let after = match script.strip_prefix('{') {
        Some(braced) => braced.split_once('}')?.1,
        None => script.strip_prefix(|own: char| own.is_alphanumeric() || own == '*')?,
    };
    let length = text.len() - after.len();
    (!after.starts_with(|own: char| own.is_alphanumeric() || own == '_')).then_some((&text[..length], length))
}

/// The words of one line of text, each of which may hold formulas.
fn words(mut text: &str, size: f64, inks: [Color; 2]) -> Vec<Setting> {
    let (mut all, mut word, mut plain) = (Vec::new(), Setting::default(), String::new());
    let flush = |word: &mut Setting, plain: &mut String| {
        Some(std::mem::take(plain))
            .filter(|own| !own.is_empty())
            .iter()
            .for_each(|own| word.append(Setting::of(own, Face::Sans, size, inks[0])));
    };
    while let Some(next) = text.chars().next() {
        let mut taken = next.len_utf8();
        if let Some((source, length)) =
            leading_formula(text, !plain.ends_with(|own: char| own.is_alphanumeric() || own == '_'))
        {
            flush(&mut word, &mut plain);
            word.append(formula(source, size, inks));
            taken = length;
        } else {
            plain.push(next);
            // Chinese and Japanese break between any two letters.
            if next == ' ' || ('\u{2e80}'..'\u{ac00}').contains(&next) || plain.len() > 60 {
                flush(&mut word, &mut plain);
                all.push(std::mem::take(&mut word));
            }
        }
        text = &text[taken..];
    }
    flush(&mut word, &mut plain);
    all.push(word);
    all
}

/// Text with formulas in it, broken into lines of at most a width.
pub fn paragraph(text: &str, size: f64, width: f64, inks: [Color; 2]) -> Setting {
    let mut all = Setting::default();
    let mut add = |line: Setting| {
        let y = if all.marks.is_empty() { 0.0 } else { all.below + 0.24 * size + line.above };
        all.put(line, point(0.0, y));
    };
    for own in text.lines() {
        let mut line = Setting::default();
        for word in words(own, size, inks) {
            if line.width > 0.0 && line.width + word.width > width {
                add(std::mem::take(&mut line));
            }
            line.append(word);
        }
        add(line);
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each text with its size and the height of its baseline.
    fn set(text: &str) -> Vec<(String, f64, f64)> {
        let own = |mark: Mark| match mark {
            Mark::Text { at, text, size, .. } => Some((text, size, -at.y - baseline([0.0; 2], size))),
            _ => None,
        };
        paragraph(text, 10.0, 1e9, [[0; 4]; 2]).marks.into_iter().filter_map(own).collect()
    }

    #[test]
    fn scripts_are_smaller_and_off_the_line_and_commands_are_signs() {
        for text in ["u_E", "$u_E$", "u_{E}"] {
            assert!(
                matches!(&set(text)[..], [(u, 10.0, _), (e, 7.0, y)] if u == "u" && e == "E" && *y < -1.0),
                "{text}"
            );
        }
        assert!(matches!(&set("f^i,")[..], [_, (i, 7.0, y), (comma, ..)] if i == "i" && *y > 3.0 && comma == ","));
        let fraction = set(r"$\frac{\partial\rho}{\unknown}-1$");
        assert_eq!(Vec::from_iter(fraction.iter().map(|own| own.0.as_str())), ["∂", "ρ", r"\unknown", "−", "1"]);
        assert!(fraction[0].2 > 0.0 && fraction[2].2 < 0.0);
    }

    #[test]
    fn prices_and_names_stay_as_they_are_typed() {
        for text in ["It costs $5 or $10.", "door_flow and a_b_c", "$ 5 $", "5$", "x_", "a^{", "see gate_a", "n_people"]
        {
            assert_eq!(String::from_iter(set(text).into_iter().map(|own| own.0)), text);
        }
    }

    #[test]
    fn no_text_overflows_the_stack_or_the_width() {
        for piece in ["{", r"\frac", r"\sqrt{", "_", "^{", "}", r"\", r"\text{", r"\ours"] {
            assert!(formula(&piece.repeat(20_000), 10.0, [[0; 4]; 2]).width.is_finite());
        }
        let long = paragraph(&"Calm people, at $\\varepsilon = 0$, seek u_C. ".repeat(9), 10.0, 120.0, [[0; 4]; 2]);
        assert!(long.width <= 120.0 && long.height() > 100.0);
    }
}
