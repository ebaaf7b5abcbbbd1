//! Every public name of the crate in release 0.1.0, with its type. This must always compile.

use farris::{Engine, Error, ErrorKind, Estimate, Node, Options, ReadReport, Result, Summary};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::Path;

pub fn engine(engine: &Engine, options: &Options, path: &Path) {
    let _: String = farris::version();
    let _: Result<Engine> = Engine::new(options);
    let _: Result<()> = engine.add([("name", "ACGT")]);
    let _: Result<()> = engine.add(vec![(String::new(), Vec::<u8>::new())]);
    let _: Result<ReadReport> = engine.add_files(["folder"]);
    let _: Result<ReadReport> = engine.add_files_with([path], options);
    let _: Result<Estimate> = engine.estimate();
    let _: Result<Estimate> = engine.estimate_with(options);
    let _: Result<()> = engine.merge(engine);
    let _: Result<Summary> = engine.summary();
    let _: [Result<()>; 2] = [engine.save(path), engine.save("state")];
    let _: [Result<Engine>; 2] = [Engine::load(path, options), Engine::load("state", options)];
    let _: Result<Vec<u8>> = engine.to_bytes();
    let _: Result<Engine> = Engine::from_bytes(&[0], options);
}

pub fn options() -> Options {
    let options = Options::new().set("threads", 1).set("method", "metal");
    let options = options.set_path("map", Path::new("map.txt"));
    options.append("outgroup", "a").map("individual", "species")
}

pub fn estimate(x: Estimate, node: Node) {
    let _: [String; 2] = [x.newick, x.method];
    let _: [u64; 2] = [x.loci, x.sites];
    let _: [Vec<String>; 2] = [x.warnings, x.taxon_names];
    let _: [Vec<Vec<f64>>; 2] = [x.distances, x.substitutions];
    let _: (Vec<Node>, f64, bool, Vec<f64>) = (x.nodes, x.root_support, x.settled, x.heights);
    let _: (Option<usize>, Option<String>) = (node.parent, node.name);
    let _: (f64, Option<f64>) = (node.length, node.support);
}

pub fn counts(summary: Summary, read: ReadReport) {
    let _: [u64; 3] = [summary.loci, summary.sites, summary.memory];
    let _: [Vec<String>; 2] = [summary.taxon_names, summary.warnings];
    let _: [u64; 3] = [read.files, read.added, read.filtered];
    let _: [u64; 2] = [read.ignored, read.skipped];
    let _: [Vec<String>; 3] = [read.skipped_messages, read.notes, read.warnings];
}

pub fn error(error: &Error) {
    let _: (ErrorKind, Option<&Path>, Option<u64>) = (error.kind(), error.file(), error.line());
    let _ = [
        ErrorKind::InvalidArgument,
        ErrorKind::BadInput,
        ErrorKind::Io,
        ErrorKind::OutOfMemory,
        ErrorKind::TooLittleData,
        ErrorKind::BadCheckpoint,
        ErrorKind::NewerCheckpoint,
        ErrorKind::Conflict,
        ErrorKind::LimitExceeded,
        ErrorKind::Other,
    ];
}

pub trait Shared: Debug + Send + Sync + Unpin + std::panic::RefUnwindSafe + 'static {}
impl<T: Debug + Send + Sync + Unpin + std::panic::RefUnwindSafe + 'static> Shared for T {}

pub fn traits()
where
    Engine: Shared,
    Options: Shared + Clone + Default + std::panic::UnwindSafe,
    Estimate: Shared + Clone + Display,
    Node: Shared + Clone + PartialEq,
    Summary: Shared + Clone + Eq,
    ReadReport: Shared + Clone + Eq,
    Error: Shared + Clone + Eq + std::error::Error,
    ErrorKind: Shared + Copy + Eq + Hash,
{
}
