//! Text: reading it from a file in any encoding, finding a place in it, and tidying it.

mod decode;
mod locator;
mod names;
mod scan;
mod sorting;
mod tidy;

pub use decode::{read, read_prose, read_shown};
pub use locator::Locator;
pub use names::{is_sentence, loose_key};
pub use scan::{has_byte, is_one_of};
pub use sorting::{sort_by_name, sort_by_name_ignoring_case};
pub use tidy::{counted, dedent, on_one_line, proper_case, without_trailing_blanks};
