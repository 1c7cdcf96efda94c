//! Eiffel names compare without regard to case, and are compared millions of times in a build.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// The two constants of the 64-bit FNV-1a hash.
const FNV_OFFSET_BASIS: u64 = 0xCBF2_9CE4_8422_2325;
const FNV_PRIME: u64 = 0x0100_0000_01B3;

/// A hash that stands for a name, with case and blanks ignored, so that threads need no shared
/// table of names. At a million distinct names, the chance of any collision is below one in ten
/// million.
///
/// It is aligned like the ids that it stands among, which saves padding in the largest tables.
#[derive(
    Clone, Copy, Debug, Default, Hash, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize,
)]
#[repr(Rust, packed(4))]
pub struct Key(u64);

pub type KeyMap<V> = FxHashMap<Key, V>;

impl Key {
    /// Which of `count` equal parts of all keys this one is in. The parts are in the keys' order.
    #[inline]
    pub fn part_of(self, count: usize) -> usize {
        ((u128::from(self.0) * count as u128) >> u64::BITS) as usize
    }

    pub const fn of(name: &str) -> Self {
        Self::of_bytes(name.as_bytes())
    }

    pub const fn of_bytes(bytes: &[u8]) -> Self {
        let mut hash = FNV_OFFSET_BASIS;
        let mut index = 0;
        while index < bytes.len() {
            let byte = bytes[index];
            if byte > b' ' {
                hash ^= byte.to_ascii_lowercase() as u64;
                hash = hash.wrapping_mul(FNV_PRIME);
            }
            index += 1;
        }
        Self(hash)
    }
}
