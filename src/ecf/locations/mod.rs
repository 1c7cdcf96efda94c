//! What the variables, locations and conditions of an ECF come to on this machine.

pub mod conditions;
pub mod environment;
pub mod guesses;
pub mod installation;
mod wildcard;
