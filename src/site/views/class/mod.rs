//! The pages of a class: its contract, its source and its callers.

mod contract;
mod elsewhere;
mod feature_entry;

mod heading;
mod hidden;
mod inherited;
mod mentions;
mod neighbours;
mod one_liners;
mod opened_contracts;
mod page_data;
mod source;
mod uses;

pub use heading::ClassProse;
pub use hidden::loads_hidden;
pub use mentions::{Mentions, find_mentions};
pub use neighbours::{Folders, Neighbours, window_around};
pub use one_liners::Sentences;
pub use page_data::{ClassPage, ContractPage, SourcePage};
