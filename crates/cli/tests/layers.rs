//! Each crate depends only on the crates that `docs/architecture.md` puts below it.

use cargo_metadata::{DependencyKind, MetadataCommand, Package};

const LAYERS: [&[&str]; 7] = [
    &["ticks", "anytime", "pathshop-simd", "pathshop-message", "pathshop-map-lines"],
    &["pathshop-path-graph", "pathshop-shop-model", "pathshop-table-reader"],
    &["pathshop-hybrid-shop", "pathshop-pivots"],
    &["flowshop", "minmax-path", "pathshop-model"],
    &["combined", "formats", "report"],
    &["pathshop"],
    &["pathshop-python"],
];
const SEARCHES: [&str; 5] =
    ["pathshop-hybrid-shop", "pathshop-pivots", "flowshop", "minmax-path", "combined"];

/// Each crate of the product with its dependencies, without those of its tests.
fn crates() -> Vec<(String, Vec<String>)> {
    let metadata = MetadataCommand::new().cargo_path(env!("CARGO")).no_deps().exec().unwrap();
    let folder = metadata.workspace_root.join("crates");
    let describe = |package: Package| {
        let needed =
            package.dependencies.into_iter().filter(|it| it.kind == DependencyKind::Normal);
        (package.name.to_string(), needed.map(|dependency| dependency.name).collect())
    };
    let packages = metadata.packages.into_iter();
    packages.filter(|package| package.manifest_path.starts_with(&folder)).map(describe).collect()
}

fn layer(name: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&name))
}

#[test]
fn dependencies_point_downwards() {
    for (name, dependencies) in crates() {
        assert!(layer(&name).is_some(), "{name} has no layer");
        for dependency in dependencies {
            assert!(layer(&dependency) < layer(&name), "{name} depends on {dependency}");
        }
    }
}

#[test]
fn the_libraries_stay_light() {
    for (name, dependencies) in crates() {
        let has = |wanted: &str| dependencies.iter().any(|dependency| dependency == wanted);
        assert!(!has("anyhow") || name == "pathshop", "{name} must have typed errors");
        assert!(
            !has("petgraph")
                || !["ticks", "anytime", "pathshop-shop-model", "flowshop"].contains(&&*name),
            "{name} must know no graphs"
        );
    }
}

#[test]
fn only_the_front_ends_depend_on_a_search() {
    let may_search = |name: &str| SEARCHES.contains(&name) || layer(name) >= layer("pathshop");
    for (name, dependencies) in crates().into_iter().filter(|(name, _)| !may_search(name)) {
        assert!(
            !dependencies.iter().any(|it| SEARCHES.contains(&&**it)),
            "{name} depends on a search"
        );
    }
}
