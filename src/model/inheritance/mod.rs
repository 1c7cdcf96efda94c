//! Parents, flat forms, and the versions of each feature.

pub mod aliases;
pub mod ancestor_list;
pub mod ancestors;
pub mod descent;
pub mod exports;
pub mod flat;
pub mod flatten;
pub mod joining;
pub mod lineage;
pub mod parent_links;
pub mod parents;
pub mod versions;
