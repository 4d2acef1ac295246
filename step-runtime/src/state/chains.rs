//! A hash index over numbered rows, from which any row can be taken out and put back.

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Link {
    hash: u32,
    linked: bool,
    previous: u32,
    next: u32,
}

/// Doubly linked hash chains, with one link per row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chains {
    heads: Vec<u32>,
    links: Vec<Link>,
}

impl Chains {
    /// The memory of one row and its bucket.
    pub const ROW_BYTES: usize = size_of::<Link>() + size_of::<u32>();

    /// Adds the next row, which can be found only if it is `linked`.
    #[inline]
    pub fn push(&mut self, hash: u32, linked: bool) {
        if self.links.len() >= self.heads.len() {
            self.grow();
        }
        self.links.push(Link { hash, linked: false, previous: NONE, next: NONE });
        if linked {
            self.link(self.links.len() as u32 - 1);
        }
    }

    /// Links a row that is not linked, adding unlinked ones up to it if it is new.
    #[inline]
    pub fn link_as(&mut self, row: u32, hash: u32) {
        while self.links.len() <= row as usize {
            self.push(hash, false);
        }
        self.links[row as usize].hash = hash;
        self.link(row);
    }

    /// Removes the last row.
    #[inline]
    pub fn pop(&mut self) {
        self.unlink(self.links.len() as u32 - 1);
        self.links.pop();
    }

    /// Removes every row, in time that does not depend on how many there once were.
    pub fn clear(&mut self) {
        self.heads.clear();
        self.links.clear();
    }

    #[inline]
    pub fn link(&mut self, row: u32) {
        let bucket = self.bucket(self.links[row as usize].hash);
        let next = std::mem::replace(&mut self.heads[bucket], row);
        let link = &mut self.links[row as usize];
        (link.linked, link.previous, link.next) = (true, NONE, next);
        if let Some(after) = self.links.get_mut(next as usize) {
            after.previous = row;
        }
    }

    #[inline]
    pub fn unlink(&mut self, row: u32) {
        let link = self.links[row as usize];
        if !link.linked {
            return;
        }
        self.links[row as usize].linked = false;
        let bucket = self.bucket(link.hash);
        match self.links.get_mut(link.previous as usize) {
            Some(before) => before.next = link.next,
            None => self.heads[bucket] = link.next,
        }
        if let Some(after) = self.links.get_mut(link.next as usize) {
            after.previous = link.previous;
        }
    }

    /// Gives a row another hash.
    pub fn set_hash(&mut self, row: u32, hash: u32) {
        let was_linked = self.links[row as usize].linked;
        self.unlink(row);
        self.links[row as usize].hash = hash;
        if was_linked {
            self.link(row);
        }
    }

    /// A linked row with this hash.
    #[inline]
    pub fn first(&self, hash: u32) -> Option<u32> {
        self.seek(*self.heads.get(self.bucket(hash))?, hash)
    }

    /// Another linked row with the hash of this one.
    #[inline]
    pub fn next(&self, row: u32) -> Option<u32> {
        let link = self.links[row as usize];
        self.seek(link.next, link.hash)
    }

    /// Every linked row with this hash, in no fixed order.
    #[inline]
    pub fn rows(&self, hash: u32) -> impl Iterator<Item = u32> {
        let mut next = self.heads.get(self.bucket(hash)).copied().unwrap_or(NONE);
        std::iter::from_fn(move || {
            let row = self.seek(next, hash)?;
            next = self.links[row as usize].next;
            Some(row)
        })
    }

    #[inline]
    fn seek(&self, mut row: u32, hash: u32) -> Option<u32> {
        loop {
            let link = self.links.get(row as usize)?;
            if link.hash == hash {
                return Some(row);
            }
            row = link.next;
        }
    }

    #[inline]
    fn bucket(&self, hash: u32) -> usize {
        hash as usize & self.heads.len().wrapping_sub(1)
    }

    /// Frees the room of the rows from `length` on, none of which may be linked.
    pub fn shrink(&mut self, length: usize) {
        self.links.truncate(length);
        self.links.shrink_to_fit();
        self.heads = Vec::new();
        self.rehash(self.links.len().next_power_of_two());
    }

    #[cold]
    fn grow(&mut self) {
        self.rehash(self.heads.len() * 2);
    }

    fn rehash(&mut self, buckets: usize) {
        self.heads.clear();
        self.heads.resize(buckets.max(32), NONE);
        for row in 0..self.links.len() {
            if self.links[row].linked {
                self.link(row as u32);
            }
        }
    }
}
