#include "lib/report/records.h"

#include <cstdint>
#include <iterator>
#include <utility>

#include "lib/base/diagnostic.h"
#include "lib/base/text.h"

namespace farris {
namespace {

// A record has no lists of lists, so the lists are joined, and their sizes given beside them.
struct TaxonLists {
  void Add(const std::vector<std::string>& list) {
    names.insert(names.end(), list.begin(), list.end());
    sizes.push_back(std::ssize(list));
  }
  void MoveTo(const std::string& key, Record& record) {
    record.Texts(key, std::move(names));
    record.Integers(key + "_sizes", std::move(sizes));
  }

  std::vector<std::string> names;
  std::vector<int64_t> sizes;
};

std::string ListingAdvice(const Estimate& estimate) {
  if (estimate.loci_listed() == estimate.state().loci()) return "";
  return Join("The gene trees, the table of loci and the list of masked stretches cover only ",
              Number(estimate.loci_listed()), " of the ", CountOfLoci(estimate.state().loci()),
              ", because the state kept only a sample of them. To cover every locus, read them all "
              "again in one run that asks for those lists, or with a larger ",
              OptionMention("gene_tree_bytes"), ".");
}

}  // namespace

std::vector<std::string> NamesOfTaxa(const Estimate& estimate, const std::vector<int>& taxa) {
  std::vector<std::string> names;
  names.reserve(taxa.size());
  for (const int taxon : taxa) names.push_back(estimate.state().taxa()[taxon]);
  return names;
}

Record DescribeInFull(const EngineEstimate& estimate) {
  const State& state = estimate.estimate().state();
  Record record = estimate.Describe();
  std::vector<int64_t> masked(state.taxa().size());
  for (size_t taxon = 0; taxon < masked.size(); ++taxon)
    masked[taxon] = state.get<MaskedBases>().of(taxon).bases;
  record.Text("data_kind", kDataKindNames[static_cast<int>(estimate.estimate().state().kind())]);
  record.Text("lengths",
              estimate.options().lengths == Lengths::kCoalescent ? "coalescent" : "substitutions");
  record.Integer("masked_sites", state.get<MaskedBases>().total());
  record.Integers("taxon_masked_sites", std::move(masked));
  record.Integer("loci_listed", estimate.estimate().loci_listed());
  record.Text("listing_advice", ListingAdvice(estimate.estimate()));
  return record;
}

Record DescribeBranches(const Estimate& estimate) {
  TaxonLists taxa;
  std::vector<int64_t> nodes, loci;
  std::vector<double> support, concordance, lengths;
  for (const BranchFigures& branch : estimate.Branches()) {
    nodes.push_back(branch.node);
    taxa.Add(NamesOfTaxa(estimate, branch.taxa));
    support.push_back(branch.support);
    concordance.insert(concordance.end(), branch.concordance.begin(), branch.concordance.end());
    loci.push_back(branch.loci);
    lengths.push_back(branch.coalescent_length);
  }
  Record record;
  record.Integers("node", std::move(nodes));
  taxa.MoveTo("taxa", record);
  record.Reals("support", std::move(support));
  record.Reals("concordance", std::move(concordance));
  record.Integers("loci", std::move(loci));
  record.Reals("coalescent_length", std::move(lengths));
  return record;
}

Record DescribeAffinities(const Estimate& estimate) {
  TaxonLists a, b;
  std::vector<double> p, excess;
  for (const Affinity& affinity : estimate.affinities()) {
    a.Add(NamesOfTaxa(estimate, affinity.a));
    b.Add(NamesOfTaxa(estimate, affinity.b));
    p.push_back(affinity.p);
    excess.push_back(affinity.excess);
  }
  Record record;
  a.MoveTo("a", record);
  b.MoveTo("b", record);
  record.Reals("p", std::move(p));
  record.Reals("excess", std::move(excess));
  return record;
}

}  // namespace farris
