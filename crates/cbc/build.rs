//! Compiles CBC where `.cargo/config.toml` has switched off the build scripts of its source crates.
//!
//! Those compile 240 files one by one, and spend half of their time on reading the same headers. Here most of a
//! library is one translation unit. A file may join it only if `g++ -E` gives the same code for it there as alone.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Each library's crate, its folder of sources, its list of them, and the macros that it adds to those before it.
const LIBRARIES: [(&str, &str, &str, &str); 6] = [
    ("coinutils", "CoinUtils/CoinUtils/src", "coinutils", "COIN_HAS_COINUTILS"),
    ("osi", "Osi/Osi/src/Osi", "osi", "COIN_HAS_OSI"),
    ("clp", "Clp/Clp/src", "clp", "COIN_HAS_CLP COIN_HAS_OSICLP"),
    ("cgl", "Cgl/Cgl/src", "cgl", "COIN_HAS_CGL"),
    ("cbc", "Cbc/Cbc/src", "cbc", "COIN_HAS_CBC"),
    ("cbc", "Cbc/Cbc/src", "cbcsolver", "CBC_THREAD_SAFE"),
];
const SETTINGS: &str =
    "NDEBUG HAVE_CFLOAT HAVE_CMATH HAVE_INTTYPES_H HAVE_MEMORY_H HAVE_STDINT_H HAVE_STDIO_H
    HAVE_STDLIB_H HAVE_STRING_H HAVE_STRINGS_H HAVE_SYS_STAT_H HAVE_SYS_TYPES_H HAVE_UNISTD_H";

/// CBC's C interface never refers to these.
const UNUSED: &str = "CoinAlloc CoinDenseVector CoinParam CoinParamUtils CoinPresolveIsolated CoinPresolveMonitor
    CoinPresolvePsdebug CoinSnapshot CoinWarmStartDual CoinWarmStartPrimalDual CoinWarmStartVector
    ClpCholeskyPardiso ClpConstraintLinear ClpDummyMatrix ClpDynamicExampleMatrix ClpGubDynamicMatrix ClpGubMatrix
    ClpPdcoBase Clp_C_Interface CglAllDifferent CglLiftAndProject CglMixedIntegerRounding CglOddHole
    CglSimpleRounding CbcBranchAllDifferent CbcBranchToFixLots CbcCompareEstimate CbcConsequence CbcCutModifier
    CbcCutSubsetModifier CbcEventHandler CbcFathomDynamicProgramming CbcFixVariable CbcNWay CbcSymmetry Cbc_ampl";
/// These clash with others, or set macros that change a header.
const ALONE: &str =
    "CoinLpIO CoinMpsIO CoinOslFactorization3 ClpModel ClpNetworkBasis ClpNetworkMatrix
    ClpPackedMatrix ClpPdco ClpPlusMinusOneMatrix Idiot IdiSolve OsiClpSolverInterface CglPreProcess CglProbing
    CglTwomir CbcSolver";
/// The simplex method, the search tree and the usual cuts, where a solve spends its time. The rest is barely optimised.
const OFTEN_RUN: &str = "CoinDenseFactorization CoinFactorization1 CoinFactorization2 CoinFactorization3
    CoinFactorization4 CoinIndexedVector CoinPackedMatrix CoinPackedVector CoinPackedVectorBase CoinWarmStartBasis
    ClpDualRowSteepest ClpFactorization ClpHelperFunctions ClpMatrixBase ClpModel ClpNode ClpNonLinearCost
    ClpPackedMatrix ClpPrimalColumnSteepest ClpSimplex ClpSimplexDual ClpSimplexPrimal OsiClpSolverInterface
    CglGomory CglKnapsackCover CglMixedIntegerRounding2 CglProbing CglTwomir Cgl012cut
    CbcModel CbcNode CbcSimpleInteger CbcSimpleIntegerDynamicPseudoCost";

fn is_among(names: &str, file: &Path) -> bool {
    names.split_whitespace().any(|name| file.file_stem().is_some_and(|stem| stem == name))
}

/// The folder of each package that the workspace uses.
fn package_folders() -> Vec<PathBuf> {
    let [cargo, target] = ["CARGO", "TARGET"].map(|name| env::var(name).expect("cargo sets this"));
    let arguments = ["metadata", "--format-version", "1", "--locked", "--filter-platform", &target];
    let output = Command::new(cargo).args(arguments).output().expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8_lossy(&output.stdout);
    let manifests = text.split(r#""manifest_path":""#).skip(1);
    manifests.filter_map(|rest| Some(rest.split_once(r#"/Cargo.toml""#)?.0.into())).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut found: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|own| own.path()).collect();
    found.sort();
    found
}

/// Includes the files in turn. What each does to macros ends with it.
fn unit_of(files: &[PathBuf], macros: &[&str]) -> String {
    let include = |file: &PathBuf| {
        let source = fs::read(file).expect("the source is there");
        let source = String::from_utf8_lossy(&source);
        let changed = source.lines().filter_map(|line| {
            let directive = line.trim_start().strip_prefix('#')?;
            let mut words = directive.split([' ', '\t', '(']).filter(|word| !word.is_empty());
            words.next().filter(|word| ["define", "undef"].contains(word)).and(words.next())
        });
        let each =
            |pragma| String::from_iter(changed.clone().map(|name| format!("#pragma {pragma}({name:?})\n")));
        format!("{}#include \"{}\"\n{}", each("push_macro"), file.display(), each("pop_macro"))
    };
    macros.iter().map(|name| format!("#define {name} 1\n")).chain(files.iter().map(include)).collect()
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("DEP_CBC_BUILT_BY").is_none() {
        return;
    }
    let (packages, out) = (package_folders(), PathBuf::from(env::var("OUT_DIR").expect("cargo sets this")));
    let (mut macros, mut headers) = (Vec::from_iter(SETTINGS.split_whitespace()), Vec::new());
    let (mut often_run, mut seldom_run) = (Vec::new(), Vec::new());
    for (name, folder, list, own_macros) in LIBRARIES {
        let has_list = |package: &&PathBuf| package.join(format!("{name}_lib_sources.txt")).exists();
        let package = packages.iter().find(has_list).expect("the source crate is a dependency");
        let folder = package.join(folder);
        let listed =
            fs::read_to_string(package.join(format!("{list}_lib_sources.txt"))).expect("it has its list");
        let mut files = Vec::from_iter(listed.split_whitespace().map(|file| folder.join(file)));
        // Each kind of cut has a folder, and so has Clp's adapter to Osi.
        for inner in entries(&folder).into_iter().filter(|inner| inner.is_dir() && name != "cbc") {
            let is_source = |file: &str| file.ends_with(".cpp") && !file.ends_with("Test.cpp");
            files.extend(entries(&inner).into_iter().filter(|file| is_source(&file.to_string_lossy())));
            headers.push(inner);
        }
        headers.push(folder);
        macros.extend(own_macros.split_whitespace());

        files.retain(|file| !is_among(UNUSED, file));
        let (alone, together): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| is_among(ALONE, file));
        let (often, seldom) = together.into_iter().partition(|file| is_among(OFTEN_RUN, file));
        for group in [often, seldom].into_iter().chain(alone.into_iter().map(|file| vec![file])) {
            let Some(first) = group.first() else { continue };
            let unit = out.join(first.file_name().expect("a file has a name"));
            fs::write(&unit, unit_of(&group, &macros)).expect("the unit is written");
            if is_among(OFTEN_RUN, first) { &mut often_run } else { &mut seldom_run }.push(unit);
        }
    }

    let mut compiler = cc::Build::new();
    compiler.cpp(true).std("c++11").warnings(false).flag("-w").debug(false).includes(headers);
    let objects = compiler.clone().opt_level_str("g").files(seldom_run).compile_intermediates();
    // The bindings link a library of this name.
    compiler.opt_level(2).files(often_run).objects(objects).compile("CbcSolver");
}
