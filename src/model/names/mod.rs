//! Which class a name means, and the reading of the libraries that names lead to.

pub mod guesses;
pub mod kernel;
pub mod library_reading;
pub mod lookup;
pub mod prose_names;
pub mod vendor;
pub mod visibility;
