pub mod pecf;
