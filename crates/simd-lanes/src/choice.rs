//! Which instructions this process uses.

use once_cell::race::{OnceBool, OnceBox};

use crate::Portable;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use crate::vector::Vector;

const VARIABLE: &str = "POLYLADDER_SIMD";

/// The instructions, for [`with_lanes`](crate::with_lanes).
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Choice {
    #[cfg(target_arch = "x86_64")]
    Avx512(
        Vector<fearless_simd::Avx512, true>,
        Vector<fearless_simd::Avx2, false>,
    ),
    #[cfg(target_arch = "x86_64")]
    Narrow(Vector<fearless_simd::Avx2, false>),
    #[cfg(target_arch = "aarch64")]
    Narrow(Vector<fearless_simd::Neon, false>),
    Portable(Portable),
}

impl Choice {
    /// The same, with AVX2 in the place of AVX-512.
    #[inline]
    pub fn narrow(self) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Self::Avx512(_, narrow) = self {
            return Self::Narrow(narrow);
        }
        self
    }
}

/// It is made once.
#[inline]
pub fn choice() -> Choice {
    static CHOICE: OnceBox<Choice> = OnceBox::new();
    *CHOICE.get_or_init(|| Box::new(detect(&setting())))
}

fn setting() -> String {
    let value = std::env::var_os(VARIABLE).unwrap_or_default();
    value.to_string_lossy().into_owned()
}

fn detect(setting: &str) -> Choice {
    let level = Some(fearless_simd::Level::new()).filter(|_| setting != "portable");
    #[cfg(target_arch = "x86_64")]
    if let Some(level) = level
        && let Some(narrow) = level.as_avx2().map(Vector)
    {
        return match level.as_avx512().filter(|_| setting != "avx2") {
            Some(wide) => Choice::Avx512(Vector(wide), narrow),
            None => Choice::Narrow(narrow),
        };
    }
    #[cfg(target_arch = "aarch64")]
    if let Some(neon) = level.and_then(fearless_simd::Level::as_neon) {
        return Choice::Narrow(Vector(neon));
    }
    Choice::Portable(Portable)
}

/// Whether plain code is in use, in which [`fused`](crate::Lanes::fused) is slow.
#[inline]
pub fn is_portable() -> bool {
    matches!(choice(), Choice::Portable(_))
}

/// Whether the processor has AVX-512, and `POLYLADDER_SIMD` has turned it off.
#[inline]
pub fn is_narrowed() -> bool {
    static IS_NARROWED: OnceBool = OnceBool::new();
    IS_NARROWED.get_or_init(|| setting() == "avx2" && has_avx512())
}

fn has_avx512() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx512f");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Makes the choice now. The first detection takes a lock, so call this before a thread may `fork`.
///
/// # Errors
/// With a sentence for the user, if `POLYLADDER_SIMD` has an unknown value. It then has no effect.
pub fn check_setting() -> Result<(), String> {
    choice();
    match setting().as_str() {
        "" | "portable" | "avx2" => Ok(()),
        other => Err(format!(
            "{VARIABLE} is `{other}`, and must be `portable`, `avx2` or empty"
        )),
    }
}
