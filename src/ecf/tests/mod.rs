//! The scopes that small repositories give. No variable of the process has any effect on them.

mod eiffelstudio;
mod fixture;
mod visibility;
