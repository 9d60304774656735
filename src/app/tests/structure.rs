//! The shape of the code itself.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

type Imports = BTreeMap<String, BTreeSet<String>>;

fn read_modules(folder: &Path, module: &str, all: &mut BTreeMap<String, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let name = if stem == "mod" { module.to_owned() } else { format!("{module}::{stem}") };
        if path.is_file() {
            all.insert(name, std::fs::read_to_string(&path).unwrap().split("#[cfg(test)]").next().unwrap().into());
        } else if stem != "tests" {
            read_modules(&path, &name, all);
        }
    }
}

/// Each path in the `use` lines of a module, with its braces multiplied out.
fn paths_used(module: &str, text: &str) -> Vec<String> {
    let parent = module.rsplit_once("::").map_or("", |(parent, _)| parent);
    let statements =
        text.split("\nuse ").skip(1).map(|rest| rest.split(';').next().unwrap().replace(char::is_whitespace, ""));
    let paths = |statement: String| {
        let statement = statement.replace("crate::app", "app").replace("super", parent);
        let (stem, names) = statement.split_once("::{").unwrap_or((&statement, "self"));
        names.trim_end_matches('}').split(',').map(|name| format!("{stem}::{name}")).collect::<Vec<_>>()
    };
    statements.flat_map(paths).collect()
}

fn imports() -> Imports {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/app"), "app", &mut modules);
    let owner = |path: String| {
        modules
            .keys()
            .filter(|module| path.starts_with(&format!("{module}::")))
            .max_by_key(|module| module.len())
            .cloned()
    };
    let of = |(module, text): (&String, &String)| {
        let is_named = |child: &&String| {
            child.strip_prefix(&format!("{module}::")).is_some_and(|name| text.contains(&format!("&{name}::")))
        };
        let used =
            paths_used(module, text).into_iter().filter_map(owner).chain(modules.keys().filter(is_named).cloned());
        (module.clone(), used.filter(|other| other != module).collect())
    };
    modules.iter().map(of).collect()
}

/// What is left once everything that imports nothing more has been taken away, over and over.
fn circles(mut imports: Imports) -> Vec<String> {
    while let Some(leaf) = imports.iter().find(|(_, used)| used.is_empty()).map(|(module, _)| module.clone()) {
        imports.remove(&leaf);
        imports.values_mut().for_each(|used| _ = used.remove(&leaf));
    }
    imports.into_keys().collect()
}

#[test]
fn no_files_and_no_folders_of_the_window_import_each_other_in_a_circle() {
    let mut files = imports();
    assert_eq!(circles(files.clone()), [""; 0]);
    let folder = |module: &String| module.split("::").take(2).collect::<Vec<_>>().join("::");
    let mut folders = Imports::new();
    for (module, used) in &files {
        folders
            .entry(folder(module))
            .or_default()
            .extend(used.iter().map(folder).filter(|other| *other != folder(module)));
    }
    assert_eq!(circles(folders), [""; 0]);

    files.get_mut("app::editor::tools::door").unwrap().insert("app::studio".into());
    assert!(circles(files).contains(&"app::studio".to_owned()));
}
