pub mod ftp_site;
