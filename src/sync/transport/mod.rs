//! The ways to a server: FTP, SFTP, or a local folder that stands in for one.

mod address;
mod encrypted_url;
pub mod folder;
mod ftp;
mod modes;
pub mod remote;
pub mod server;
mod setup_error;
mod sftp;
mod tuning;
