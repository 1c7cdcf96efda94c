//! Eiffel names compare without regard to case, and are compared millions of times in a build.

use rustc_hash::FxHashMap;

/// A name's 64-bit FNV-1a hash, with case and blanks ignored. It stands for the name without a shared
/// intern table; at a million distinct names the chance of any collision is below one in ten million.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u64);

pub type KeyMap<V> = FxHashMap<Key, V>;

impl Key {
    pub const fn of(name: &str) -> Self {
        let bytes = name.as_bytes();
        let mut hash = 0xCBF2_9CE4_8422_2325_u64;
        let mut index = 0;
        while index < bytes.len() {
            if bytes[index] > b' ' {
                hash = (hash ^ bytes[index].to_ascii_lowercase() as u64)
                    .wrapping_mul(0x0100_0000_01B3);
            }
            index += 1;
        }
        Self(hash)
    }
}
