//! Text: reading it from a file in any encoding, finding a place in it, and tidying it.

mod decode;
mod locator;
mod names;
mod sort_key;
mod tidy;

pub use decode::{read, read_prose, read_shown};
pub use locator::Locator;
pub use names::{is_sentence, loose_key};
pub use sort_key::SortKey;
pub use tidy::{counted, dedent, proper_case, without_trailing_blanks};
