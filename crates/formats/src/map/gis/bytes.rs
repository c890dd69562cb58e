//! Reads binary data from its start, without ever passing its end.

/// The bytes that are still to be read. Each method gives `None` where too few are left.
pub(super) struct Bytes<'a>(pub(super) &'a [u8]);

impl<'a> Bytes<'a> {
    pub(super) fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    pub(super) fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    pub(super) fn byte(&mut self) -> Option<u8> {
        self.array().map(|[byte]| byte)
    }

    /// A whole number of so many bytes, the highest first.
    pub(super) fn big_endian(&mut self, count: usize) -> Option<usize> {
        Some(self.take(count)?.iter().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    }

    /// A whole number of so many bytes, the lowest first.
    pub(super) fn little_endian(&mut self, count: usize) -> Option<usize> {
        Some(self.take(count)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    }
}
