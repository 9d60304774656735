//! A key that a fit may change, and the values that it may give it.

use std::str::FromStr;

/// A place in the search gives each key a share, from 0 at its lowest value to 1 at its highest.
#[derive(Clone, Debug, PartialEq)]
pub struct Vary {
    /// As `--set` takes it.
    pub key: String,
    /// What messages call it.
    pub name: String,
    ends: [f64; 2],
    is_logarithmic: bool,
}

impl FromStr for Vary {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let usage = || "write KEY=LOW:HIGH or KEY=LOW:HIGH:log, such as model.stress=0:1".to_owned();
        let (key, ends) = text.rsplit_once('=').map(|(key, ends)| (key.trim(), ends)).ok_or_else(usage)?;
        let number = |text: &str| text.replace(',', ".").parse().map_err(|_| format!("`{text}` is not a number"));
        let (low, high, is_logarithmic) = match ends.split(':').map(str::trim).collect::<Vec<_>>()[..] {
            [low, high] => (low, high, false),
            [low, high, "log"] => (low, high, true),
            _ => return Err(usage()),
        };
        Self::new(key, &format!("`{key}`"), [number(low)?, number(high)?], is_logarithmic)
    }
}

impl Vary {
    pub fn new(key: &str, name: &str, [low, high]: [f64; 2], is_logarithmic: bool) -> Result<Self, String> {
        if !(low < high && (high - low).is_finite()) {
            Err(format!("{name} goes from {low} to {high}; allowed: from a number to a higher one"))
        } else if is_logarithmic && low <= 0.0 {
            Err(format!("{name} starts at {low}; a logarithmic range must lie above 0"))
        } else {
            Ok(Self { key: key.into(), name: name.into(), ends: [low, high], is_logarithmic })
        }
    }

    pub fn ends(&self) -> [f64; 2] {
        self.ends
    }

    /// A share outside 0 to 1 gives a value beyond the ends.
    pub fn exact(&self, share: f64) -> f64 {
        let [low, high] = self.ends;
        if self.is_logarithmic { low.powf(1.0 - share) * high.powf(share) } else { low * (1.0 - share) + high * share }
    }

    /// With no more digits than the search can tell apart, so that what is printed is what was run.
    pub fn value(&self, share: f64) -> f64 {
        let exact = self.exact(share);
        let decimals = (-(self.exact(share + 0.001) - exact).log10() - 1e-6).ceil().clamp(0.0, 300.0) as usize;
        let rounded = if share > 0.0 && share < 1.0 { format!("{exact:.decimals$}").parse().ok() } else { None };
        rounded.unwrap_or(exact).clamp(self.ends[0], self.ends[1])
    }
}
