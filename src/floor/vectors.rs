//! Which of the processor's vector instructions are used.

use std::sync::OnceLock;

use clap::ValueEnum;
use fearless_simd::Level;

static IN_USE: OnceLock<Level> = OnceLock::new();

/// The widest, unless the process has been told to keep to others.
#[inline]
pub fn level() -> Level {
    *IN_USE.get_or_init(Level::new)
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Vectors {
    #[value(name = "sse4.2")]
    Sse42,
    Avx2,
    Avx512,
    Neon,
}

impl Vectors {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// `None` if this processor lacks them.
    pub fn level(self) -> Option<Level> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Sse42 => Level::new().as_sse4_2().map(Level::Sse4_2),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Level::new().as_avx2().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Level::new().as_avx512().map(Level::Avx512),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => Level::new().as_neon().map(Level::Neon),
            _ => None,
        }
    }

    /// For the rest of the process, which must not have run anything yet.
    pub fn keep_to(self) -> Result<(), String> {
        let level = self.level().ok_or_else(|| {
            let present = Self::value_variants().iter().filter(|set| set.level().is_some());
            let names: Vec<String> = present.map(|set| set.name()).collect();
            format!(
                "--vectors {}: this processor lacks those instructions; allowed here: {}",
                self.name(),
                names.join(", ")
            )
        })?;
        IN_USE.set(level).map_err(|_| "the vector instructions have been chosen already".into())
    }
}
