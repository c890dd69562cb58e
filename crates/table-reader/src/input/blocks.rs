//! Finds separators a block of bytes at a time.
//!
//! There is no branch on any byte. Where the lengths of the cells vary, a processor could not
//! foresee such branches, and they would take most of the time of reading.

/// The number of bytes that are searched at once, with a bit for each.
pub(crate) const BLOCK: usize = u64::BITS as usize;

/// The bits of the bytes that `is_sought` accepts. A short block is filled up with zeros.
#[inline(always)]
pub(crate) fn places_in(block: &[u8], is_sought: impl Fn(u8) -> bool) -> u64 {
    /// Gathers the lowest bits of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut padded = [0; BLOCK];
    let bytes = block.first_chunk().unwrap_or_else(|| {
        padded[..block.len()].copy_from_slice(block);
        &padded
    });
    let flags: [u8; BLOCK] = std::array::from_fn(|at| u8::from(is_sought(bytes[at])));
    let (words, _) = flags.as_chunks();
    let gathered = |word: &[u8; 8]| u64::from_le_bytes(*word).wrapping_mul(GATHER) >> 56;
    words.iter().rev().fold(0, |bits, word| bits << 8 | gathered(word))
}

/// Appends what lies between the ASCII blanks of a line.
#[inline]
pub fn push_words<'a>(line: &'a str, words: &mut Vec<&'a str>) {
    if line.len() >= BLOCK {
        return words.extend(line.split_ascii_whitespace());
    }
    let is_blank = |byte: u8| {
        (byte == b' ') | (byte == b'\t') | (byte == b'\n') | (byte == b'\r') | (byte == 0x0c)
    };
    let filled = !places_in(line.as_bytes(), is_blank) & ((1 << line.len()) - 1);
    let (mut starts, mut ends) = (filled & !(filled << 1), !filled & (filled << 1));
    while starts != 0 {
        words.push(&line[starts.trailing_zeros() as usize..ends.trailing_zeros() as usize]);
        (starts, ends) = (starts & (starts - 1), ends & (ends - 1));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_words_are_those_of_the_standard_library() {
        const PIECES: [&str; 9] = [" ", "\t", "\r", "\u{c}", "\u{b}", "\0", "7", "é", "2.5"];
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let line: String =
                (0..rng.usize(..60)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
            let mut words = Vec::new();
            super::push_words(&line, &mut words);
            assert_eq!(words, Vec::from_iter(line.split_ascii_whitespace()), "{line:?}");
        }
    }
}
