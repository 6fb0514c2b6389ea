//! The source keeps to the map in `docs/architecture.md`: modules use only those above them, and no
//! files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemUse, UseTree, Visibility};

use crate::project::repository;

/// The path of a module or an item, from the root of the crate.
type ItemPath = Vec<String>;

/// What one file names of the rest of the crate.
#[derive(Default)]
struct SourceModule {
    path: ItemPath,
    uses: BTreeSet<ItemPath>,
    /// By name, what it passes on with `pub use`.
    exports: BTreeMap<String, ItemPath>,
}

impl SourceModule {
    fn absolute(&self, written: &[String]) -> ItemPath {
        let mut path = self.path.clone();
        for segment in written {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                _ => path.push(segment.clone()),
            }
        }
        path
    }
}

impl Visit<'_> for SourceModule {
    fn visit_item_use(&mut self, item: &ItemUse) {
        for written in paths_of(&item.tree) {
            let path = self.absolute(&written);
            if matches!(item.vis, Visibility::Inherited) {
                self.uses.insert(path);
            } else {
                self.exports.insert(path.last().unwrap().clone(), path);
            }
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let segments = path.segments.iter();
        let written: ItemPath = segments.map(|part| part.ident.to_string()).collect();
        if written.len() > 1 && matches!(written[0].as_str(), "crate" | "super") {
            self.uses.insert(self.absolute(&written));
        }
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    // Only tests are written as modules inside a file.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

fn paths_of(tree: &UseTree) -> Vec<ItemPath> {
    match tree {
        UseTree::Path(path) => {
            let prefixed = |rest| [vec![path.ident.to_string()], rest].concat();
            paths_of(&path.tree).into_iter().map(prefixed).collect()
        }
        UseTree::Name(name) => vec![vec![name.ident.to_string()]],
        UseTree::Rename(rename) => vec![vec![rename.ident.to_string()]],
        UseTree::Glob(_) => vec![Vec::new()],
        UseTree::Group(group) => group.items.iter().flat_map(paths_of).collect(),
    }
}

fn read_modules(folder: &Path, prefix: &[String], modules: &mut BTreeMap<ItemPath, SourceModule>) {
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap();
        let path = match name {
            "tests" | "main" | "fuzzing" => continue,
            "mod" | "lib" => prefix.to_vec(),
            _ => [prefix, &[name.to_owned()]].concat(),
        };
        if file.is_dir() {
            read_modules(&file, &path, modules);
            continue;
        }
        let mut module = SourceModule {
            path: path.clone(),
            ..SourceModule::default()
        };
        module.visit_file(&syn::parse_file(&fs::read_to_string(&file).unwrap()).unwrap());
        modules.insert(path, module);
    }
}

/// The file that defines an item, behind any `pub use`.
fn home_of(item: &[String], modules: &BTreeMap<ItemPath, SourceModule>) -> ItemPath {
    let mut lengths = (0..=item.len()).rev();
    let length = lengths.find(|&length| modules.contains_key(&item[..length]));
    let (module, rest) = item.split_at(length.unwrap());
    let exports = &modules[module].exports;
    match rest.first().and_then(|name| exports.get(name)) {
        Some(export) if export != item => home_of(export, modules),
        _ => module.to_vec(),
    }
}

/// By file, the other files that it imports.
fn imports() -> BTreeMap<String, BTreeSet<String>> {
    let mut modules = BTreeMap::new();
    read_modules(&repository().join("src"), &[], &mut modules);
    let mut imports = BTreeMap::new();
    for (path, module) in &modules {
        let homes = module.uses.iter().map(|item| home_of(item, &modules));
        let others = homes.filter(|home| home != path);
        imports.insert(path.join("/"), others.map(|home| home.join("/")).collect());
    }
    imports
}

/// Files of which each imports the next, and the last the first.
fn find_circle(mut imports: BTreeMap<String, BTreeSet<String>>) -> Option<Vec<String>> {
    // A file whose imports are all gone is in no circle.
    loop {
        let left: BTreeSet<_> = imports.keys().cloned().collect();
        imports.retain(|_, used| !used.is_disjoint(&left));
        if imports.len() == left.len() {
            break;
        }
    }
    let mut trail = vec![imports.keys().next()?.clone()];
    loop {
        let mut used = imports[trail.last()?].iter();
        let next = used.find(|file| imports.contains_key(*file))?;
        if let Some(start) = trail.iter().position(|file| file == next) {
            return Some(trail.split_off(start));
        }
        trail.push(next.clone());
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut imports = imports();
    assert_eq!(find_circle(imports.clone()), None);

    let lowest = imports.get_mut("limit").unwrap();
    lowest.insert("search/searcher".to_owned());
    assert!(find_circle(imports).is_some(), "a planted circle is missed");
}

#[test]
fn a_module_uses_only_those_above_it_on_the_map() {
    let map = fs::read_to_string(repository().join("docs/architecture.md")).unwrap();
    let rows = map.lines().filter_map(|row| row.strip_prefix("| `src/"));
    let order: Vec<_> = rows
        .filter_map(|row| row.split(['/', '.']).next())
        .collect();
    let rank = |file: &str| {
        let module = file.split('/').next().unwrap();
        let rank = order.iter().position(|listed| *listed == module);
        rank.unwrap_or_else(|| panic!("`{module}` is not on the map"))
    };
    for (file, used) in imports() {
        for other in used {
            assert!(rank(&other) <= rank(&file), "{file} uses {other}");
        }
    }
}
