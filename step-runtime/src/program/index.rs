//! The rows of a table that each value of one column may match.

use crate::term::Term;

/// How an index takes a row.
pub(super) enum Class {
    /// It can match only a value with this key.
    Keyed(Term),
    /// It may match any value that the index is asked about.
    Unkeyed,
    /// It can match none.
    Omitted,
}

/// An open-addressed hash table of keys, each with its rows in order.
#[derive(Clone, Debug)]
pub(super) struct Index {
    buckets: Vec<Bucket>,
    rows: Vec<u32>,
    unkeyed: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Bucket {
    key: Term,
    start: u32,
    end: u32,
}

impl Index {
    #[cold]
    pub fn new(classes: impl Iterator<Item = Class>) -> Self {
        let (mut keyed, mut unkeyed) = (Vec::new(), Vec::new());
        for (row, class) in (0..).zip(classes) {
            match class {
                Class::Keyed(key) => keyed.push((key, row)),
                Class::Unkeyed => unkeyed.push(row),
                Class::Omitted => {}
            }
        }
        keyed.sort_by_key(|(key, _)| key.word());
        let groups = || keyed.chunk_by(|a, b| a.0 == b.0);
        let mut buckets =
            vec![Bucket { key: Term::BLANK, start: 0, end: 0 }; (groups().count() * 2 + 1).next_power_of_two()];
        let mut start = 0;
        for group in groups() {
            let (key, end) = (group[0].0, start + group.len() as u32);
            let place = Self::place(&buckets, key);
            buckets[place] = Bucket { key, start, end };
            start = end;
        }
        Self { buckets, rows: keyed.into_iter().map(|(_, row)| row).collect(), unkeyed }
    }

    /// The bucket that holds `key`, or the empty one where it would go.
    #[inline]
    fn place(buckets: &[Bucket], key: Term) -> usize {
        let mask = buckets.len() - 1;
        let mut place = (key.word().rotate_left(32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & mask;
        while buckets[place].key != key && buckets[place].key != Term::BLANK {
            place = (place + 1) & mask;
        }
        place
    }

    /// The rows for a key. A blank gives those that are unkeyed alone.
    #[inline]
    pub fn rows_with(&self, key: Term) -> Candidates<'_> {
        let bucket = self.buckets[Self::place(&self.buckets, key)];
        Candidates([&self.rows[bucket.start as usize..bucket.end as usize], &self.unkeyed])
    }
}

/// Two ascending lists of rows, merged as they are read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidates<'t>(pub [&'t [u32]; 2]);

impl<'t> Candidates<'t> {
    #[inline]
    pub fn len(&self) -> usize {
        self.0[0].len() + self.0[1].len()
    }

    /// The rows as one list, if they are.
    #[inline]
    pub fn as_slice(&self) -> Option<&'t [u32]> {
        match self.0 {
            [rows, []] | [[], rows] => Some(rows),
            _ => None,
        }
    }
}

impl Iterator for Candidates<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let [keyed, unkeyed] = &mut self.0;
        match (keyed.first(), unkeyed.first()) {
            (Some(one), Some(other)) if other < one => unkeyed.split_off_first().copied(),
            (Some(_), _) => keyed.split_off_first().copied(),
            (None, _) => unkeyed.split_off_first().copied(),
        }
    }
}
