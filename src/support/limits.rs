//! Bounds on input, far above real use, that keep time, memory and the stack in check.
//! `docs/limits.md` states them for users.

const KIB: usize = 1024;
pub const MIB: usize = 1024 * KIB;

/// Size of any file that is read as text.
pub const FILE_BYTES: u64 = 16 * MIB as u64;

/// Size of a guide or a config.
pub const PROSE_BYTES: u64 = 2 * MIB as u64;

/// Size of a note or description whose markup is expanded. Several pages may be doing that at once.
pub const NOTE_BYTES: usize = 512 * KIB;

/// Nesting in any format: XML and Pyxis elements, Eiffel types, lists, quotes, template blocks.
pub const NESTING: usize = 128;

/// Formal generic parameters of one class.
pub const GENERICS: usize = 256;

/// Length of a chain of parents.
pub const INHERITANCE_DEPTH: usize = 128;

/// Length of a chain of ECF redirections, `extends` targets, template includes or variables
/// that name variables.
pub const INDIRECTIONS: usize = 32;

/// Length of a path once its variables are expanded.
pub const EXPANDED_PATH_BYTES: usize = 8 * KIB;

/// Size of a config or front matter once its YAML aliases are expanded.
pub const YAML_BYTES: usize = 16 * MIB;

/// `#include` and `#evaluate` directives that one page template expands.
pub const TEMPLATE_INCLUDES: usize = 1000;

/// How often one entry of a filter may repeat its construct with `*`.
pub const SPECIMENS: usize = 4;

/// Findings in guides, and in classes, after which later files get no "did you mean".
pub const GUIDE_SUGGESTIONS: usize = 200;
pub const CLASS_SUGGESTIONS: usize = 1000;
