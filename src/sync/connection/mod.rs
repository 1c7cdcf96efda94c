//! Steps on the server that survive a dropped connection, and the lock that keeps other syncs out.

pub mod client;
mod pool;
mod replace;
pub mod server_lock;
pub mod upload;
