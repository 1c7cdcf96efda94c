//! What the pages of a class load when a reader asks for it. `templates/theme/uses.js` and
//! `relations.js` read it, and `types.d.ts` there names the parts of each array.
//!
//! | File | Holds | Is loaded |
//! | --- | --- | --- |
//! | `uses-N.js` | For some classes: callers, tests, implementers, examples, neighbours, and the contracts that one-liners open to | By each page of those classes |
//! | `relations.js` | The parents and suppliers of every class | When a long list or diagram is opened |
//!
//! So a page keeps its bytes when another class gains a call, and each of these facts is stored once.

mod class_table;
mod relations;
mod uses;

pub use relations::relations;
pub use uses::UsesShard;
