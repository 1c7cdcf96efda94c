//! Carries out a plan.

mod checkpoints;
pub mod deploy;
mod stage;
