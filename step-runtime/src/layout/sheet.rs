//! The text that is being laid out, as bytes, so that a short text can be written with one copy of a fixed size.

/// A growing text. Only whole strings are written to it, and it is only ever cut back to a length that it had.
#[derive(Clone, Debug, Default)]
pub(super) struct Sheet {
    /// Longer than the text, and of no meaning past its end.
    pub bytes: Vec<u8>,
    pub length: usize,
}

impl Sheet {
    #[inline]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    pub fn last_char(&self) -> Option<char> {
        self.as_bytes()[self.length.saturating_sub(4)..].utf8_chunks().last()?.valid().chars().next_back()
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(self.as_bytes()).unwrap_or_default()
    }

    #[inline]
    pub fn truncate(&mut self, length: usize) {
        self.length = length.min(self.length);
    }

    /// Makes sure that so many bytes follow the text.
    #[inline]
    pub fn reserve(&mut self, count: usize) {
        if self.bytes.len() < self.length + count {
            self.grow(count);
        }
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.bytes.resize((self.length + count).max(self.bytes.len() * 3 / 2).max(128), 0);
    }

    #[inline]
    pub fn push_bytes(&mut self, text: &[u8]) {
        self.reserve(text.len());
        let place = &mut self.bytes[self.length..self.length + text.len()];
        match (place, text) {
            ([place], [only]) => *place = *only,
            (place, _) => place.copy_from_slice(text),
        }
        self.length += text.len();
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) {
        self.push_bytes(text.as_bytes());
    }

    #[inline]
    pub fn push(&mut self, letter: char) {
        self.push_str(letter.encode_utf8(&mut [0; 4]));
    }

    pub fn extend(&mut self, letters: impl Iterator<Item = char>) {
        letters.for_each(|letter| self.push(letter));
    }
}
