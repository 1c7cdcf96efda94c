//! A static documentation site generator for Eiffel repositories.
//!
//! The product is the `el_eiffel` command; [`run`] is the whole public API. `ARCHITECTURE.md` maps the modules.

mod builtin;
mod check;
mod cli;
mod commands;
mod config;
mod describe;
mod diff;
mod doc;
mod ecf;
mod eiffel;
mod guides;
mod history;
mod inputs;
mod links;
mod markup;
mod model;
mod output;
mod pipeline;
mod pyxis;
mod serve;
mod site;
mod support;
mod sync;
mod views;

pub use cli::run;
