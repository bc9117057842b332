//! The steps of the fast path that use vector instructions. All its unsafe code is here.
//!
//! SSE2 is part of x86-64, and the WebAssembly build turns simd128 on. AVX2 is detected at run time.

#![allow(unsafe_code)]

/// How to check and read a number that lies in 16 bytes.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(
    not(any(target_arch = "x86_64", target_feature = "simd128")),
    expect(dead_code, reason = "only vector code reads it")
)]
pub(super) struct Template {
    /// Each byte may differ from this, as by exclusive or, by at most its `slack`.
    pub expected: [u8; 16],
    pub slack: [u8; 16],
    /// Where to find its digits, which are filled up to 16 at the front. 0x80 gives a zero.
    pub digits: [u8; 16],
    /// The ticks in one of the last digit.
    pub scale: u32,
}

#[cfg(target_arch = "x86_64")]
pub(super) use {
    avx2::Wide,
    sse2::{line_feeds, signs, two_numbers},
};

#[cfg(not(target_arch = "x86_64"))]
pub(super) use portable::two_numbers;

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub(super) use simd128::{Wide, line_feeds, signs};

#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "wasm32", target_feature = "simd128")
)))]
pub(super) use portable::{Wide, line_feeds, signs};

#[cfg(any(test, not(target_arch = "x86_64")))]
mod portable {
    /// Reads four numbers at a time on a processor that can, which this one cannot.
    #[cfg(not(any(target_arch = "x86_64", target_feature = "simd128")))]
    #[derive(Clone, Copy, Debug)]
    pub enum Wide {}

    #[cfg(not(any(target_arch = "x86_64", target_feature = "simd128")))]
    impl Wide {
        pub(crate) fn detect() -> Option<Wide> {
            None
        }

        pub fn run<T>(self, _: impl FnOnce() -> T) -> T {
            match self {}
        }

        pub fn look_ahead(self, _: &[u8]) {}

        pub fn line_feeds(self, _: &[u8; 64]) -> u64 {
            match self {}
        }

        pub fn ticks(self, _: &super::Template, _: [&[u8; 16]; 4]) -> Option<[i64; 4]> {
            match self {}
        }
    }

    /// A bit for each byte that is a line feed.
    #[cfg(any(test, not(target_feature = "simd128")))]
    #[inline(always)]
    pub fn line_feeds(bytes: &[u8; 16]) -> u32 {
        bits(bytes, |word| equal(word, b'\n'))
    }

    /// A bit for each byte that is one of `signs`, a control character or not ASCII.
    #[cfg(any(test, not(target_feature = "simd128")))]
    #[inline(always)]
    pub(crate) fn signs<const N: usize>(bytes: &[u8; 16], signs: [u8; N]) -> u32 {
        bits(bytes, |word| {
            let unusual = equal(word & u64::from_ne_bytes([0x60; 8]), 0) | word;
            signs
                .iter()
                .fold(unusual, |found, &sign| found | equal(word, sign))
        })
    }

    /// The high bit of each byte of `word` that is `byte`.
    #[cfg(any(test, not(target_feature = "simd128")))]
    #[inline(always)]
    fn equal(word: u64, byte: u8) -> u64 {
        const LOW: u64 = u64::from_ne_bytes([0x7f; 8]);
        let others = word ^ u64::from_ne_bytes([byte; 8]);
        !(((others & LOW) + LOW) | others | LOW)
    }

    /// A bit for each byte whose high bit `mark` sets.
    #[cfg(any(test, not(target_feature = "simd128")))]
    #[inline(always)]
    fn bits(bytes: &[u8; 16], mark: impl Fn(u64) -> u64) -> u32 {
        let half = |word: u64| {
            let marks = mark(word) >> 7 & u64::from_ne_bytes([1; 8]);
            (marks.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
        };
        let both = u128::from_le_bytes(*bytes);
        half(both as u64) | half((both >> 64) as u64) << 8
    }

    /// The values of two little-endian words of eight ASCII digits, if that is what they are. Bytes
    /// outside `masks` count as zeros.
    #[inline(always)]
    pub(crate) fn two_numbers(words: [u64; 2], masks: [u64; 2]) -> Option<[u64; 2]> {
        let [a, b] = [0, 1].map(|half| (words[half] ^ u64::from_ne_bytes([b'0'; 8])) & masks[half]);
        let above_nine = |digits: u64| digits.wrapping_add(u64::from_ne_bytes([0x76; 8])) | digits;
        let value = |digits: u64| {
            let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
            let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
            fours.wrapping_mul(10_000 << 32 | 1) >> 32
        };
        ((above_nine(a) | above_nine(b)) & u64::from_ne_bytes([0x80; 8]) == 0)
            .then(|| [value(a), value(b)])
    }
}

#[cfg(target_arch = "x86_64")]
mod sse2 {
    use std::arch::x86_64::*;

    #[inline(always)]
    pub fn line_feeds(bytes: &[u8; 16]) -> u32 {
        // SAFETY: every x86-64 processor has SSE2, and the load is of 16 bytes that need no alignment.
        unsafe {
            let bytes = _mm_loadu_si128(bytes.as_ptr().cast());
            _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(b'\n' as i8))) as u32
        }
    }

    #[inline(always)]
    pub fn signs<const N: usize>(bytes: &[u8; 16], signs: [u8; N]) -> u32 {
        // SAFETY: every x86-64 processor has SSE2, and the load is of 16 bytes that need no alignment.
        unsafe {
            let bytes = _mm_loadu_si128(bytes.as_ptr().cast());
            // As signed numbers, the bytes that are not ASCII are negative.
            let mut found = _mm_cmplt_epi8(bytes, _mm_set1_epi8(b' ' as i8));
            for sign in signs {
                found = _mm_or_si128(found, _mm_cmpeq_epi8(bytes, _mm_set1_epi8(sign as i8)));
            }
            _mm_movemask_epi8(found) as u32
        }
    }

    #[inline(always)]
    pub fn two_numbers(words: [u64; 2], masks: [u64; 2]) -> Option<[u64; 2]> {
        // SAFETY: every x86-64 processor has SSE2, and nothing here touches memory.
        unsafe {
            let [words, masks] =
                [words, masks].map(|[low, high]| _mm_set_epi64x(high as i64, low as i64));
            let digits = _mm_and_si128(_mm_xor_si128(words, _mm_set1_epi8(b'0' as i8)), masks);
            if _mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x76))) != 0 {
                return None;
            }
            let pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
            let fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
            let eights = _mm_madd_epi16(
                _mm_packs_epi32(fours, fours),
                _mm_set1_epi32(1 << 16 | 10_000),
            );
            let both = _mm_cvtsi128_si64(eights) as u64;
            Some([both & 0xffff_ffff, both >> 32])
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use super::Template;
    use std::arch::x86_64::*;

    /// Proof that the processor has AVX2, and the bit instructions that came with it.
    #[derive(Clone, Copy, Debug)]
    pub struct Wide(());

    impl Wide {
        pub fn detect() -> Option<Wide> {
            let has_bits = is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("popcnt");
            (has_bits && is_x86_feature_detected!("avx2")).then_some(Wide(()))
        }

        /// Compiles `work`, which must be inlined, with AVX2.
        pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx2,bmi1,popcnt")]
            fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: a `Wide` exists only where all three do.
            unsafe { with_avx2(work) }
        }

        /// Starts to fetch what lies well beyond `bytes`. Text that another thread has read is in the
        /// cache of another core, and the processor does not look past a page's end by itself.
        #[inline(always)]
        pub fn look_ahead(self, bytes: &[u8]) {
            // SAFETY: a prefetch is only a hint, and is harmless at any address.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(2048).cast()) }
        }

        /// A bit for each byte that is a line feed.
        #[inline(always)]
        pub fn line_feeds(self, bytes: &[u8; 64]) -> u64 {
            // SAFETY: a `Wide` exists only where AVX2 does, and the loads are of the two halves,
            // which need no alignment.
            unsafe {
                let (bytes, feed) = (
                    bytes.as_ptr().cast::<__m256i>(),
                    _mm256_set1_epi8(b'\n' as i8),
                );
                let low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(bytes), feed));
                let high =
                    _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(bytes.add(1)), feed));
                u64::from(high as u32) << 32 | u64::from(low as u32)
            }
        }

        /// The values of four numbers, if all of them fit `template`.
        #[inline(always)]
        pub fn ticks(self, template: &Template, lines: [&[u8; 16]; 4]) -> Option<[i64; 4]> {
            // SAFETY: a `Wide` exists only where AVX2 does, and any 32 bytes are four `i64`.
            unsafe {
                let expected = self.pair(&template.expected, &template.expected);
                let slack = self.pair(&template.slack, &template.slack);
                let digits = self.pair(&template.digits, &template.digits);
                // Packing interleaves the halves, which puts the four in order.
                let even = _mm256_xor_si256(self.pair(lines[0], lines[2]), expected);
                let odd = _mm256_xor_si256(self.pair(lines[1], lines[3]), expected);
                let excess = _mm256_subs_epu8(_mm256_max_epu8(even, odd), slack);
                if _mm256_testz_si256(excess, excess) == 0 {
                    return None;
                }
                let (tens, hundreds) = (
                    _mm256_set1_epi16(1 << 8 | 10),
                    _mm256_set1_epi32(1 << 16 | 100),
                );
                let even = _mm256_madd_epi16(
                    _mm256_maddubs_epi16(_mm256_shuffle_epi8(even, digits), tens),
                    hundreds,
                );
                let odd = _mm256_madd_epi16(
                    _mm256_maddubs_epi16(_mm256_shuffle_epi8(odd, digits), tens),
                    hundreds,
                );
                let parts = _mm256_madd_epi16(
                    _mm256_packs_epi32(even, odd),
                    _mm256_set1_epi32(1 << 16 | 10_000),
                );
                let high = _mm256_mul_epu32(parts, _mm256_set1_epi64x(100_000_000));
                let values = _mm256_add_epi64(high, _mm256_srli_epi64(parts, 32));
                // AVX2 multiplies 32 bits at a time.
                let scale = _mm256_set1_epi64x(template.scale.into());
                let upper = _mm256_mul_epu32(_mm256_srli_epi64(values, 32), scale);
                let ticks = _mm256_add_epi64(
                    _mm256_mul_epu32(values, scale),
                    _mm256_slli_epi64(upper, 32),
                );
                Some(std::mem::transmute::<__m256i, [i64; 4]>(ticks))
            }
        }

        #[inline(always)]
        fn pair(self, low: &[u8; 16], high: &[u8; 16]) -> __m256i {
            // SAFETY: a `Wide` exists only where AVX2 does, and each load is of 16 bytes that need
            // no alignment.
            unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) }
        }
    }
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128 {
    use super::Template;
    use std::arch::wasm32::*;

    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> v128 {
        // SAFETY: the load is of 16 bytes that need no alignment.
        unsafe { v128_load(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    pub(crate) fn signs<const N: usize>(bytes: &[u8; 16], signs: [u8; N]) -> u32 {
        let bytes = load(bytes);
        // As signed numbers, the bytes that are not ASCII are negative.
        let unusual = i8x16_lt(bytes, u8x16_splat(b' '));
        let found = signs.iter().fold(unusual, |found, &sign| {
            v128_or(found, u8x16_eq(bytes, u8x16_splat(sign)))
        });
        u8x16_bitmask(found).into()
    }

    #[inline(always)]
    pub fn line_feeds(bytes: &[u8; 16]) -> u32 {
        u8x16_bitmask(u8x16_eq(load(bytes), u8x16_splat(b'\n'))).into()
    }

    #[derive(Clone, Copy, Debug)]
    pub struct Wide;

    impl Wide {
        pub(crate) fn detect() -> Option<Wide> {
            Some(Wide)
        }

        pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
            work()
        }

        /// Wasm has no prefetch.
        pub fn look_ahead(self, _: &[u8]) {}

        #[inline(always)]
        pub fn line_feeds(self, bytes: &[u8; 64]) -> u64 {
            let chunks = bytes.as_chunks().0.iter();
            chunks.rfold(0, |feeds, chunk| feeds << 16 | u64::from(line_feeds(chunk)))
        }

        #[inline(always)]
        pub fn ticks(self, template: &Template, lines: [&[u8; 16]; 4]) -> Option<[i64; 4]> {
            let [a, b, c, d] = lines.map(|line| v128_xor(load(line), load(&template.expected)));
            let largest = u8x16_max(u8x16_max(a, b), u8x16_max(c, d));
            if v128_any_true(u8x16_sub_sat(largest, load(&template.slack))) {
                return None;
            }
            let fours = |line| {
                let digits = u8x16_swizzle(line, load(&template.digits));
                let pairs = u16x8_shr(i16x8_mul(digits, i16x8_splat(10 << 8 | 1)), 8);
                i32x4_dot_i16x8(pairs, i32x4_splat(1 << 16 | 100))
            };
            let two = |first, second| {
                let parts = i32x4_dot_i16x8(
                    i16x8_narrow_i32x4(fours(first), fours(second)),
                    i32x4_splat(1 << 16 | 10_000),
                );
                let ticks = |parts: u64| {
                    let value = (parts & 0xffff_ffff) * 100_000_000 + (parts >> 32);
                    (value * u64::from(template.scale)) as i64
                };
                (
                    ticks(u64x2_extract_lane::<0>(parts)),
                    ticks(u64x2_extract_lane::<1>(parts)),
                )
            };
            let ((a, b), (c, d)) = (two(a, b), two(c, d));
            Some([a, b, c, d])
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 5000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn every_version_agrees_with_a_plain_loop(
            bytes in prop::array::uniform16(prop_oneof![2 => any::<u8>(), 1 => Just(b'\n'), 22 => b'0'..=b'9']),
            skipped in [0..=8_usize, 0..=8_usize],
        ) {
            let bits = |test: fn(u8) -> bool| (0..16).map(|at| u32::from(test(bytes[at])) << at).sum::<u32>();
            prop_assert_eq!([line_feeds(&bytes), portable::line_feeds(&bytes)], [bits(|byte| byte == b'\n'); 2]);
            let marked = bits(|byte| !(b' '..0x80).contains(&byte) || b"37".contains(&byte));
            prop_assert_eq!([signs(&bytes, *b"37"), portable::signs(&bytes, *b"37")], [marked; 2]);

            let halves = bytes.as_chunks::<8>().0;
            let value = |half: usize| {
                let mut digits = halves[half][skipped[half]..].iter();
                digits.try_fold(0, |sum, &byte| Some(10 * sum + u64::from(char::from(byte).to_digit(10)?)))
            };
            let expected = value(0).zip(value(1)).map(<[u64; 2]>::from);
            let words = [0, 1].map(|half| u64::from_le_bytes(halves[half]));
            let masks = skipped.map(|count| u64::MAX.unbounded_shl(8 * count as u32));
            prop_assert_eq!([two_numbers(words, masks), portable::two_numbers(words, masks)], [expected; 2]);
        }
    }
}
