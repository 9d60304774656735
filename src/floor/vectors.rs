//! Which of the processor's vector instructions are used.

use std::sync::OnceLock;

use fearless_simd::Level;

static IN_USE: OnceLock<Level> = OnceLock::new();

/// The widest, unless the process has been told to keep to others.
#[inline]
pub fn level() -> Level {
    *IN_USE.get_or_init(Level::new)
}

#[derive(Clone, Copy, Debug)]
pub enum Vectors {
    Sse42,
    Avx2,
    Avx512,
    Neon,
}

impl Vectors {
    pub const ALL: [Self; 4] = [Self::Sse42, Self::Avx2, Self::Avx512, Self::Neon];

    pub fn name(self) -> &'static str {
        match self {
            Self::Sse42 => "sse4.2",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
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
            let present = Self::ALL.into_iter().filter(|set| set.level().is_some());
            let names: Vec<&str> = present.map(Self::name).collect();
            format!(
                "--vectors {}: this processor lacks those instructions; allowed here: {}",
                self.name(),
                names.join(", ")
            )
        })?;
        IN_USE.set(level).map_err(|_| "the vector instructions have been chosen already".into())
    }
}
