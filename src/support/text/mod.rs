//! Text: reading it from a file in any encoding, finding a place in it, and tidying it.

mod decode;
mod locator;
mod names;
mod tidy;

pub use decode::{decode, read, read_bytes, read_prose, stray_byte};
pub use locator::Locator;
pub use names::{is_sentence, loose_key};
pub use tidy::{counted, dedent, proper_case, without_trailing_blanks};
