//! Bounds on input, far above real use, that keep time, memory and the stack in check.
//! `docs/limits.md` states them for users.

/// Size of any file that is read as text.
pub const FILE_BYTES: u64 = 16 << 20;

/// Nesting in any format: XML and Pyxis elements, Eiffel types, lists, quotes, template blocks.
pub const NESTING: usize = 128;
