//! The shape of the code itself: what imports what.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree, Visibility};

/// A path from the crate's root, such as `["scenario", "plan", "Plan"]`.
type Name = Vec<String>;
type Imports = BTreeMap<Name, BTreeSet<Name>>;

/// The folders that must run wherever Rust does, with nothing but memory.
const CORE: [&str; 8] = ["scenario", "floor", "crowd", "contagion", "air", "simulation", "import", "flights"];

/// What one file says outside its tests. Paths are as they are written.
#[derive(Default)]
struct Module {
    defines: BTreeSet<String>,
    /// What each `use` brings in, by the name that it gets. A glob has the name `*`.
    brings_in: Vec<(String, Name)>,
    /// Every path but those that are only passed on by a `pub use`.
    uses: Vec<Name>,
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|own| own.meta.require_list().is_ok_and(|list| list.tokens.to_string() == "test"))
}

fn leaves(tree: &UseTree, stem: &[String]) -> Vec<(String, Name)> {
    let with = |last: &syn::Ident| [stem, &[last.to_string()]].concat();
    match tree {
        UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        UseTree::Name(leaf) if leaf.ident == "self" => vec![(stem.last().unwrap().clone(), stem.to_vec())],
        UseTree::Name(leaf) => vec![(leaf.ident.to_string(), with(&leaf.ident))],
        UseTree::Rename(leaf) => vec![(leaf.rename.to_string(), with(&leaf.ident))],
        UseTree::Glob(_) => vec![("*".into(), stem.to_vec())],
        UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, stem)).collect(),
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(syn::ItemMod { attrs, .. }) | Item::Impl(syn::ItemImpl { attrs, .. }) if is_for_tests(attrs) => {
                return;
            }
            Item::Use(statement) => {
                let leaves = leaves(&statement.tree, &[]);
                if matches!(statement.vis, Visibility::Inherited) {
                    self.uses.extend(leaves.iter().map(|(_, path)| path.clone()));
                }
                self.brings_in.extend(leaves);
            }
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Const(syn::ItemConst { ident, .. })
            | Item::Static(syn::ItemStatic { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. })
            | Item::Type(syn::ItemType { ident, .. }) => _ = self.defines.insert(ident.to_string()),
            Item::Fn(function) => _ = self.defines.insert(function.sig.ident.to_string()),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.uses.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

#[derive(Default)]
struct Crate(BTreeMap<Name, Module>);

impl Crate {
    fn read() -> Self {
        let mut all = Self::default();
        all.read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
        all
    }

    fn read_folder(&mut self, folder: &Path, parent: &[String]) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let name = if matches!(stem, "mod" | "lib") { parent.to_vec() } else { [parent, &[stem.into()]].concat() };
            if stem.ends_with("tests") || stem == "main" {
                continue;
            } else if path.is_dir() {
                self.read_folder(&path, &name);
            } else if path.extension().is_some_and(|ending| ending == "rs") {
                let file = syn::parse_file(&std::fs::read_to_string(&path).unwrap()).unwrap();
                self.0.entry(name).or_default().visit_file(&file);
            }
        }
    }

    /// The file that defines what a path names, followed through every `use`. `None` for what is not the crate's own.
    fn definer(&self, module: &[String], path: &[String]) -> Option<Name> {
        let Some((first, rest)) = path.split_first() else { return Some(module.to_vec()) };
        let (own, child) = (&self.0[module], [module, std::slice::from_ref(first)].concat());
        let through = |stem: &Name, rest: &[String]| self.definer(module, &[stem, rest].concat());
        let mut brought = own.brings_in.iter().filter(|(name, stem)| name == first && stem[0] != *first);
        match first.as_str() {
            "crate" => self.definer(&[], rest),
            "self" => self.definer(module, rest),
            "super" => self.definer(&module[..module.len() - 1], rest),
            _ if self.0.contains_key(&child) => self.definer(&child, rest).or(Some(child)),
            _ if own.defines.contains(first) => Some(module.to_vec()),
            _ if let Some((_, stem)) = brought.next() => through(stem, rest),
            _ => {
                let globs = own.brings_in.iter().filter(|(name, _)| name == "*");
                let sources = globs.map(|(_, stem)| [module, stem].concat());
                sources.into_iter().find(|source| self.0.get(source).is_some_and(|own| own.defines.contains(first)))
            }
        }
    }

    fn imports(&self) -> Imports {
        let of = |name: &Name, module: &Module| {
            let used = module.uses.iter().filter_map(|path| self.definer(name, path));
            used.filter(|other| other != name).collect()
        };
        self.0.iter().map(|(name, module)| (name.clone(), of(name, module))).collect()
    }
}

/// Each import that lies on a circle.
fn circles(imports: &Imports) -> Vec<String> {
    let leads_to = |from: &Name, to: &Name| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![from]);
        while let Some(name) = next.pop() {
            next.extend(imports.get(name).into_iter().flatten().filter(|other| seen.insert(*other)));
        }
        seen.contains(to)
    };
    let pairs = imports.iter().flat_map(|(user, used)| used.iter().map(move |used| (user, used)));
    let on_circles = pairs.filter(|(user, used)| leads_to(used, user));
    on_circles.map(|(user, used)| format!("{} imports {}", user.join("::"), used.join("::"))).collect()
}

/// Between the files and folders that lie side by side, with each folder taken as a whole.
fn between_neighbours(files: &Imports) -> Imports {
    let mut neighbours = Imports::new();
    for (user, used) in files.iter().flat_map(|(user, used)| used.iter().map(move |used| (user, used))) {
        if let Some(depth) = user.iter().zip(used).position(|(a, b)| a != b) {
            neighbours.entry(user[..=depth].to_vec()).or_default().insert(used[..=depth].to_vec());
        }
    }
    neighbours
}

fn name(path: &str) -> Name {
    path.split("::").map(String::from).collect()
}

#[test]
fn no_files_and_no_folders_import_each_other_in_a_circle() {
    let mut files = Crate::read().imports();
    let found = [circles(&files), circles(&between_neighbours(&files))].concat();
    assert!(found.is_empty(), "{found:#?}");

    assert!(files[&name("simulation::site")].contains(&name("scenario::plan")), "a `pub use` was not followed");
    files.get_mut(&name("scenario::point")).unwrap().insert(name("simulation::site"));
    assert!(!circles(&files).is_empty() && !circles(&between_neighbours(&files)).is_empty());
}

#[test]
fn the_core_uses_no_clock_no_file_and_no_command_line() {
    let all = Crate::read();
    let is_barred = |path: &Name| {
        let barred = ["std::time", "std::fs", "std::env", "std::process", "std::path", "clap", "tempfile"];
        barred.iter().any(|stem| path.starts_with(&name(stem)))
    };
    let offenders = |folders: &[&str]| -> Vec<String> {
        let modules = all.0.iter().filter(|(name, _)| name.first().is_some_and(|own| folders.contains(&own.as_str())));
        let barred = modules
            .flat_map(|(name, module)| module.uses.iter().filter(|path| is_barred(path)).map(move |path| (name, path)));
        barred.map(|(name, path)| format!("{} uses {}", name.join("::"), path.join("::"))).collect()
    };
    assert_eq!(offenders(&CORE), [""; 0]);
    assert!(!offenders(&["files"]).is_empty());
    for (user, used) in
        all.imports().iter().filter(|(user, _)| user.first().is_some_and(|own| CORE.contains(&own.as_str())))
    {
        // `team` reads a clock only while several threads share a step, and `progress` only to end an import.
        let is_allowed =
            |other: &Name| CORE.contains(&other[0].as_str()) || other[0] == "team" || other[0] == "progress";
        assert!(used.iter().all(is_allowed), "{user:?} imports {used:?}");
    }
}
