//! Running plain loops with the widest vector instructions that the processor has.
//!
//! A program for x86-64 may not assume AVX2, so such code is compiled twice, and the choice is made
//! when it runs. Other targets need no choice: the browser's build has simd128, and aarch64 has NEON.

#![cfg_attr(target_arch = "x86_64", allow(unsafe_code))]

/// Calls `work`. Only code that is inlined gains, so mark the closure and all that it calls
/// `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, which is all that the function needs.
        return unsafe { with_avx2(work) };
    }
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}
