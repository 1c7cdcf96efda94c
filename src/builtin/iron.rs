//! The table of iron packages, by which `iron:json:json.ecf` finds an ECF of EiffelStudio's.
//!
//! A line is a package's name, its folder in the tree, and a `name=path` for each of its projects,
//! with tabs between them.

use crate::support::paths;

/// The table's path in the tree.
pub const FILE: &str = "tables/iron.tsv";

/// The tree path of `project`, which is the name of one of the package's projects, with or without
/// `.ecf`, or else a path from the package's folder.
pub fn locate(table: &str, package: &str, project: &str) -> Option<String> {
    let project_name = project.strip_suffix(".ecf").unwrap_or(project);
    for line in table.lines() {
        let mut fields = line.split('\t');
        if !fields.next()?.eq_ignore_ascii_case(package) {
            continue;
        }
        let folder = fields.next()?;
        let mut projects = fields.filter_map(|field| field.split_once('='));
        let path = match projects.find(|(name, _)| name.eq_ignore_ascii_case(project_name)) {
            Some((_, path)) => path,
            None => project,
        };
        return paths::follow(folder, path);
    }
    None
}

/// The table's line for the `package.iron` in `folder`, whose text is `manifest`.
pub fn row(folder: &str, manifest: &str) -> Option<String> {
    let mut lines = manifest.lines().map(str::trim);
    let package = lines.find_map(|line| line.strip_prefix("package "))?;
    let mut row = format!("{}\t{folder}", package.trim());

    let project_section = lines.skip_while(|line| *line != "project").skip(1);
    for line in project_section.filter(|line| !line.is_empty() && !line.starts_with("--")) {
        // The first line that is no assignment opens the next section.
        let Some((name, quoted_path)) = line.split_once('=') else {
            break;
        };
        let path = quoted_path.trim().trim_matches('"');
        row.push_str(&format!("\t{}={path}", name.trim()));
    }
    Some(row + "\n")
}
