//! The places in a text that give it its structure, found 64 bytes at a time.

use super::vector;

const WINDOW: usize = 64;

/// Goes through each byte that is one of `N` signs, a control character or not ASCII.
pub(super) struct Signs<'a, const N: usize> {
    text: &'a [u8],
    signs: [u8; N],
    /// Where the current window begins, and a bit for each of its places that is still to come.
    start: usize,
    bits: u64,
}

impl<'a, const N: usize> Signs<'a, N> {
    /// Begins at `start`, unless the text is about to end there.
    #[inline(always)]
    pub fn new(text: &'a [u8], start: usize, signs: [u8; N]) -> Option<Self> {
        Some(Signs {
            text,
            signs,
            start,
            bits: bits_of(text, start, signs)?,
        })
    }

    /// The next place and its byte, unless the text is about to end.
    #[inline(always)]
    pub fn next(&mut self) -> Option<(usize, u8)> {
        while self.bits == 0 {
            self.start += WINDOW;
            self.bits = bits_of(self.text, self.start, self.signs)?;
        }
        let at = self.start + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some((at, *self.text.get(at)?))
    }
}

#[inline(always)]
fn bits_of<const N: usize>(text: &[u8], start: usize, signs: [u8; N]) -> Option<u64> {
    let window: &[u8; WINDOW] = text.get(start..)?.first_chunk()?;
    let chunks = window.as_chunks().0.iter();
    Some(chunks.rfold(0, |bits, chunk| {
        bits << 16 | u64::from(vector::signs(chunk, signs))
    }))
}

/// Where the next line begins, if one ends at `at` with LF or CR LF.
#[inline(always)]
pub(super) fn after_line_end(text: &[u8], at: usize) -> Option<usize> {
    match text.get(at..)? {
        [b'\n', ..] => Some(at + 1),
        [b'\r', b'\n', ..] => Some(at + 2),
        _ => None,
    }
}

/// The bytes of `from..to` without the spaces at their ends.
#[inline(always)]
pub(super) fn trimmed(text: &[u8], mut from: usize, mut to: usize) -> (usize, usize) {
    while from < to && text[from] == b' ' {
        from += 1;
    }
    while from < to && text[to - 1] == b' ' {
        to -= 1;
    }
    (from, to)
}
