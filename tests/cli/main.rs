//! The program as its users run it, on repositories that each test writes.

#[path = "../support/mod.rs"]
mod support;

mod check;
mod class_terms;
mod config;
mod contracts;
mod damaged;
mod discovery;
mod ecf;
mod evolicity;
#[cfg(unix)]
mod faults;
mod guides;
mod incremental;
mod libraries;
mod limits;
mod pages;
mod saved_forms;
mod serve;
mod snapshots;
mod tools;
