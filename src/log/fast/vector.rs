//! The two steps of the fast path that use vector instructions. All unsafe code is here.
//!
//! SSE2 is part of x86-64, and the WebAssembly build turns simd128 on, so nothing is detected at
//! run time.

#[cfg(target_arch = "x86_64")]
pub(super) use sse2::{line_feeds, two_numbers};

#[cfg(not(target_arch = "x86_64"))]
pub(super) use portable::two_numbers;

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub(super) use simd128::line_feeds;

#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "wasm32", target_feature = "simd128")
)))]
pub(super) use portable::line_feeds;

#[cfg(any(test, not(target_arch = "x86_64")))]
mod portable {
    /// A bit for each byte that is a line feed.
    #[cfg(any(test, not(target_feature = "simd128")))]
    #[inline(always)]
    pub fn line_feeds(bytes: &[u8; 16]) -> u32 {
        const LOW: u64 = u64::from_ne_bytes([0x7f; 8]);
        let half = |word: u64| {
            let others = word ^ u64::from_ne_bytes([b'\n'; 8]);
            let zeros = !(((others & LOW) + LOW) | others | LOW);
            ((zeros >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
        };
        let both = u128::from_le_bytes(*bytes);
        half(both as u64) | half((both >> 64) as u64) << 8
    }

    /// The values of two little-endian words of eight ASCII digits, if that is what they are. Bytes
    /// outside `masks` count as zeros.
    #[inline(always)]
    pub fn two_numbers(words: [u64; 2], masks: [u64; 2]) -> Option<[u64; 2]> {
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

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128 {
    use std::arch::wasm32::*;

    #[inline(always)]
    pub fn line_feeds(bytes: &[u8; 16]) -> u32 {
        // SAFETY: the load is of 16 bytes that need no alignment.
        let bytes = unsafe { v128_load(bytes.as_ptr().cast()) };
        u8x16_bitmask(u8x16_eq(bytes, u8x16_splat(b'\n'))).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_version_agrees_with_a_plain_loop() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let bytes: [u8; 16] = std::array::from_fn(|_| match random.u8(..24) {
                0 => random.u8(..),
                1 => b'\n',
                _ => random.u8(b'0'..=b'9'),
            });
            let feeds: u32 = (0..16).map(|at| u32::from(bytes[at] == b'\n') << at).sum();
            assert_eq!(
                [line_feeds(&bytes), portable::line_feeds(&bytes)],
                [feeds; 2]
            );

            let skipped = [random.usize(..=8), random.usize(..=8)];
            let halves = bytes.as_chunks::<8>().0;
            let value = |half: usize| {
                let mut digits = halves[half][skipped[half]..].iter();
                digits.try_fold(0, |sum, &byte| {
                    Some(10 * sum + u64::from(char::from(byte).to_digit(10)?))
                })
            };
            let expected = value(0).zip(value(1)).map(<[u64; 2]>::from);
            let words = [0, 1].map(|half| u64::from_le_bytes(halves[half]));
            let masks = skipped.map(|count| u64::MAX.unbounded_shl(8 * count as u32));
            assert_eq!(
                [
                    two_numbers(words, masks),
                    portable::two_numbers(words, masks)
                ],
                [expected; 2]
            );
        }
    }
}
