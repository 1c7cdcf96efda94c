//! The program as its users run it, on repositories that each test writes.

#[path = "../support/mod.rs"]
mod support;

mod calls;
mod changes_page;
mod check;
mod checkouts;
mod class_home;
mod class_terms;
mod config;
mod contracts;
mod damaged;
mod diff_changes;
mod diff_versions;
mod discovery;
mod ecf;
mod evolicity;
#[cfg(unix)]
mod faults;
mod filters;
mod guides;
mod incremental;
mod kinds;
mod libraries;
mod limits;
mod notes;
mod omissions;
mod one_liners;
mod pages;
mod project_pages;
mod readmes;
mod repository_links;
mod same_facts;
mod saved_forms;
mod search;
mod serve;
mod snapshots;
mod synonyms;
#[cfg(unix)]
mod terminal;
mod themes;
mod tools;
#[cfg(unix)]
mod tutorial;
mod views;
mod workflows;
