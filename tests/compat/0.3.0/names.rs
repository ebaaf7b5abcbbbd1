//! Every public name that release 0.3.0 added to the crate, with its type. This must always compile.

use farris::{Branch, Comparison, Engine, Estimate, Place, ReadReport, Result, UnstableTaxon};
use std::fmt::Debug;

pub fn engine(engine: &Engine, read: ReadReport) {
    let _: Result<()> = engine.add_named("locus", [("a", "ACGT")]);
    let _: Result<()> = engine.add_named_tree("locus", "(a,b,c);");
    let _: Result<()> = engine.add_sample("sample", Some("species"), [("locus", "ACGT")]);
    let _: Result<()> = engine.remove(&["locus"], &["sample"]);
    let _: Result<Vec<String>> = engine.locus_names();
    let _: [u64; 2] = [read.replaced, read.removed];
}

pub fn estimate(x: Estimate, branch: Branch) {
    let _: (Option<String>, Option<f64>) = (x.alphabet, x.quartet_score);
    let _: (Vec<Comparison>, Vec<UnstableTaxon>) = (x.comparisons, x.unstable_taxa);
    let _: (Vec<usize>, Vec<u64>) = (x.collapsed_nodes, x.duplications);
    let _: (String, [Vec<String>; 2]) = (branch.id, branch.rivals);
    let _: [Option<f64>; 2] = [branch.gene_concordance, branch.polytomy_p];
    let _: Option<f64> = branch.backbone_support;
}

pub fn doubts(x: Comparison, taxon: UnstableTaxon, place: Place) {
    let _: [String; 3] = [x.newick, taxon.name, place.id];
    let _: (Option<f64>, f64, f64) = (x.quartet_score, x.p, place.support);
    let _: [Vec<String>; 2] = [x.worst_branch, place.taxa];
    let _: [u64; 2] = [taxon.loci, taxon.gene_trees];
    let _: (Vec<Place>, bool) = (taxon.places, place.present);
}

pub trait Value: Clone + Debug + PartialEq + Send + Sync + 'static {}
impl<T: Clone + Debug + PartialEq + Send + Sync + 'static> Value for T {}

pub fn traits()
where
    Comparison: Value,
    Place: Value,
    UnstableTaxon: Value,
{
}
