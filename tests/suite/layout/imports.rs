//! Which file of a crate names an item of which other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// For each module, such as `conic::cone::exp`, those whose items it names. The root is the empty name.
pub type Graph = BTreeMap<String, BTreeSet<String>>;

type Segments = Vec<String>;

/// What a file says of other files.
#[derive(Default)]
struct Module {
    /// The names that `use` binds.
    bound: BTreeMap<String, Segments>,
    /// The paths that its code needs. A re-export needs nothing: its user depends on the file that defines the item.
    needed: Vec<Segments>,
}

/// The text of each module under a folder, without tests.
pub fn sources(folder: &Path, module: &str) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for path in std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let name = match path.file_stem().unwrap().to_str().unwrap() {
            "tests" => continue,
            "mod" | "lib" | "main" => module.to_owned(),
            stem => child(module, stem),
        };
        if path.is_dir() {
            found.extend(sources(&path, &name));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push((name, std::fs::read_to_string(path).unwrap()));
        }
    }
    found
}

pub fn graph(sources: &[(String, String)]) -> Graph {
    let modules = BTreeMap::from_iter(
        sources
            .iter()
            .map(|(name, text)| (name.clone(), parse(text))),
    );
    let imports = |(name, module): (&String, &Module)| {
        let targets = module
            .needed
            .iter()
            .map(|path| define(&modules, name, path));
        let items = targets
            .flatten()
            .filter(|(other, is_item)| *is_item && other != name);
        (name.clone(), items.map(|(other, _)| other).collect())
    };
    modules.iter().map(imports).collect()
}

/// A shortest cycle through each module that lies on one, from its least module on.
pub fn cycles(graph: &Graph) -> BTreeSet<Vec<&str>> {
    let through = |start| {
        let (mut paths, mut seen) = (
            std::collections::VecDeque::from([vec![start]]),
            BTreeSet::new(),
        );
        loop {
            let mut path: Vec<&str> = paths.pop_front()?;
            let next = &graph[*path.last()?];
            if next.contains(start) {
                let least = (0..path.len()).min_by_key(|place| path[*place])?;
                path.rotate_left(least);
                return Some(path);
            }
            let unseen = next.iter().filter(|other| seen.insert(*other));
            paths.extend(unseen.map(|other| [&path[..], &[other]].concat()));
        }
    };
    graph
        .keys()
        .map(String::as_str)
        .filter_map(through)
        .collect()
}

fn child(module: &str, name: &str) -> String {
    format!("{module}::{name}").trim_start_matches(':').into()
}

/// The module that a path names or leads into, and whether it leads to an item there. `None` outside the crate.
fn define(
    modules: &BTreeMap<String, Module>,
    from: &str,
    path: &[String],
) -> Option<(String, bool)> {
    let mut here = from.to_owned();
    for (place, segment) in path.iter().enumerate() {
        let bound = modules[&here].bound.get(segment);
        here = match (segment.as_str(), bound.filter(|bound| bound[0] != *segment)) {
            ("crate", _) => String::new(),
            ("self", _) => here,
            ("super", _) => here
                .rsplit_once("::")
                .map_or("", |(parent, _)| parent)
                .into(),
            _ if modules.contains_key(&child(&here, segment)) => child(&here, segment),
            (_, Some(bound)) => {
                return define(modules, &here, &[bound, &path[place + 1..]].concat());
            }
            _ => return (place > 0).then_some((here, true)),
        };
    }
    Some((here, false))
}

fn parse(text: &str) -> Module {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let code = Vec::from_iter(lines).join(" ").replace("::", " § ");
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let spaced = code.chars().map(|c| {
        if is_word(c) {
            c.into()
        } else {
            format!(" {c} ")
        }
    });
    let spaced = String::from_iter(spaced);
    let (mut tokens, mut module, mut last) =
        (spaced.split_whitespace().peekable(), Module::default(), "");
    while let Some(&token) = tokens.peek() {
        let is_use = tokens.next_if_eq(&"use").is_some();
        for (path, name) in tree(&mut tokens, Vec::new(), is_use) {
            if is_use {
                module.bound.insert(name, path.clone());
            }
            if path.len() > 1 && !(is_use && ["pub", ")"].contains(&last)) {
                module.needed.push(path);
            }
        }
        last = token;
    }
    module
}

/// Reads a path, or the tree of a `use`: each path in it, with the name that it binds.
fn tree<'a>(
    tokens: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>,
    mut path: Segments,
    is_use: bool,
) -> Vec<(Segments, String)> {
    if is_use && tokens.next_if_eq(&"{").is_some() {
        let mut leaves = Vec::new();
        while tokens.next_if_eq(&"}").is_none() {
            leaves.extend(tree(tokens, path.clone(), is_use));
            tokens.next_if_eq(&",");
        }
        return leaves;
    }
    path.extend(
        tokens
            .next()
            .filter(|segment| *segment != "self")
            .map(String::from),
    );
    if tokens.next_if_eq(&"§").is_some() {
        return tree(tokens, path, is_use);
    }
    let alias = tokens
        .next_if_eq(&"as")
        .and_then(|_| tokens.next_if(|_| is_use));
    let name = alias.map(String::from).or(path.last().cloned());
    vec![(path, name.unwrap_or_default())]
}
