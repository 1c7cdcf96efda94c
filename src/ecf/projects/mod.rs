//! Makes the projects that get pages: their classes, kinds, titles and places in the site.

pub mod categories;
mod description;
pub mod draft;
pub mod filter;
mod kinds;
pub mod numbering;
pub mod plan;
pub mod regroup;
pub mod sections;
