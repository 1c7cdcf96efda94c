//! Hashes the program's own sources. The build cache is keyed on the hash, so pages that another
//! build of the program rendered are never taken as current.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

const LOCK_FILE: &str = "Cargo.lock";

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for input in ["src", "templates", "Cargo.toml"] {
        println!("cargo::rerun-if-changed={input}");
        hash_tree(Path::new(input), &mut hasher)?;
    }
    // Another version of a dependency may render otherwise. A vendored copy need not have the file.
    if Path::new(LOCK_FILE).exists() {
        println!("cargo::rerun-if-changed={LOCK_FILE}");
        hash_tree(Path::new(LOCK_FILE), &mut hasher)?;
    }
    let build_id = hasher.finish();
    println!("cargo::rustc-env=EL_EIFFEL_BUILD_ID={build_id:016x}");
    Ok(())
}

/// Feeds `hasher` the file at `path`, or every file below that folder in the order of their names.
fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if !path.is_dir() {
        fs::read(path)?.hash(hasher);
        return Ok(());
    }
    let mut children = Vec::new();
    for entry in fs::read_dir(path)? {
        children.push(entry?.path());
    }
    children.sort();
    for child in &children {
        hash_tree(child, hasher)?;
    }
    Ok(())
}
