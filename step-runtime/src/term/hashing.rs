//! Hashes that equal terms share, wherever their cells lie.

use super::{Heap, Tag, Term};

/// How many parts of a term its hash covers, and how deep. So hashing ends on any term.
const MOST_PARTS: usize = 4096;
const MOST_DEPTH: usize = 32;
/// The same for the value of one feature.
const MOST_PARTS_OF_FEATURE: usize = 16;
const MOST_DEPTH_OF_FEATURE: usize = 4;

/// A hash, and what was found on the way to it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Digest {
    pub hash: u32,
    /// How many parts were read.
    pub parts: usize,
    /// How many more were read in the features of structures.
    pub features: usize,
    /// Whether it met a variable or a feature structure, so that a term with another hash might unify.
    pub is_partial: bool,
}

impl Heap {
    #[inline]
    pub fn hash(&self, terms: &[Term]) -> u32 {
        self.digest(terms).hash
    }

    #[inline]
    pub fn digest(&self, terms: &[Term]) -> Digest {
        let (mut hash, mut digest) = (0, Digest::default());
        for &term in terms {
            let term = self.resolve(term);
            hash = if term.is_key() { mix(hash, term.word()) } else { self.hash_parts(hash, term, 0, &mut digest) };
        }
        Digest { hash: (hash >> 32) as u32, ..digest }
    }

    /// The same hash, if every term is a key.
    #[inline(always)]
    pub fn hash_of_keys(&self, terms: &[Term]) -> Option<u32> {
        let mix_key =
            |hash, &term: &Term| Some(self.resolve(term)).filter(|term| term.is_key()).map(|key| mix(hash, key.word()));
        terms.iter().try_fold(0, mix_key).map(|hash| (hash >> 32) as u32)
    }

    fn hash_parts(&self, mut hash: u64, term: Term, depth: usize, digest: &mut Digest) -> u64 {
        let mut term = self.resolve(term);
        let mut add = |hash: u64, part: Term| {
            digest.parts += 1;
            let is_within = digest.parts <= MOST_PARTS && depth < MOST_DEPTH;
            is_within.then(|| self.hash_parts(mix(hash, 1), part, depth + 1, digest))
        };
        match term.tag() {
            Tag::Float if term.as_float() == 0.0 => {}
            Tag::Variable => digest.is_partial = true,
            Tag::Dictionary | Tag::Queue | Tag::Lambda => hash = mix(hash, self.cell(term, 0).word()),
            Tag::Structure => {
                hash = mix(hash, self.hash_features(term, depth, digest));
                digest.is_partial = true;
            }
            Tag::Tuple | Tag::Text | Tag::Cons | Tag::List => {
                while let Some([head, tail]) = self.split(term) {
                    let Some(longer) = add(hash, head) else { break };
                    (hash, term) = (longer, self.resolve(tail));
                }
                digest.is_partial |= term.is_variable();
            }
            Tag::String => {
                let (start, rest) = self.cells(term).split_at(term.size().min(MOST_PARTS / 2));
                let ends = start.iter().chain(rest.iter().rev().take(MOST_PARTS / 2));
                digest.parts += term.size().min(MOST_PARTS);
                hash = ends.fold(mix(hash, term.size() as u64), |hash, cell| mix(hash, cell.word()));
            }
            _ if term.is_compound() => {
                hash = self.cells(term).iter().try_fold(hash, |hash, &part| add(hash, part)).unwrap_or(hash)
            }
            _ => hash = mix(hash, term.word()),
        }
        hash
    }

    /// Covers the features in any order. Inside another structure, it covers only those that are atoms.
    fn hash_features(&self, structure: Term, depth: usize, digest: &mut Digest) -> u64 {
        const INSIDE: usize = MOST_DEPTH - MOST_DEPTH_OF_FEATURE;
        const UNUSED_PARTS: usize = MOST_PARTS - MOST_PARTS_OF_FEATURE;
        let (mut sum, mut link) = (0_u64, self.cell(structure, 0));
        while let Some([name, value, next]) = self.feature(link) {
            let mut own = Digest { parts: UNUSED_PARTS, ..Digest::default() };
            sum = sum.wrapping_add(match (self.hash_of_keys(&[name, value]), self.hash_of_keys(&[name])) {
                (Some(hash), _) => hash.into(),
                (None, Some(hash)) if depth < INSIDE => self.hash_parts(hash.into(), value, INSIDE, &mut own),
                _ => 0,
            });
            (link, digest.features) = (next, digest.features + 1 + own.features + own.parts - UNUSED_PARTS);
        }
        digest.parts += 1;
        sum
    }
}

/// The hash of some resolved keys.
#[inline(always)]
pub(crate) fn hash_of_words(keys: &[Term]) -> u32 {
    (keys.iter().fold(0, |hash, key| mix(hash, key.word())) >> 32) as u32
}

#[inline]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ word).rotate_left(32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
