#include "lib/engine/backlog.h"

#include <algorithm>
#include <utility>

namespace farris {
namespace {

// After this many loci that bring no further taxon, the list is taken to be complete for now.
constexpr int kQuietLoci = 16;
constexpr size_t kMostBacklogBytes = size_t{192} << 20;

}  // namespace

absl::Status Backlog::Add(const LocusSummary& summary, CopyOnWrite<State>& state) {
  if (since_new_taxon_ >= kQuietLoci || bytes_ > kMostBacklogBytes) Settle(state);
  if (state->loci() == 0 || (waiting_.empty() && state->HasTaxaOf(summary))) {
    return state.Mutable().Add(summary);
  }
  std::set<std::string> unknown;
  for (int taxon = 0; taxon < summary.taxa(); ++taxon) {
    const std::string& name = summary.taxon_name(taxon);
    if (!std::binary_search(state->taxa().begin(), state->taxa().end(), name) &&
        !new_taxa_.contains(name)) {
      unknown.insert(name);
    }
  }
  FARRIS_TRY(state->CheckRoom(summary.treatment.kind, waiting_.size() + 1,
                              new_taxa_.size() + unknown.size()));
  waiting_.push_back(summary);
  bytes_ += summary.Memory();
  since_new_taxon_ = unknown.empty() ? since_new_taxon_ + 1 : 0;
  new_taxa_.merge(unknown);
  return absl::OkStatus();
}

void Backlog::Settle(CopyOnWrite<State>& state) {
  if (waiting_.empty()) return;
  // Nothing here can fail but for memory: CheckRoom passed for each locus.
  State grown = *state->Grown({new_taxa_.begin(), new_taxa_.end()});
  for (const LocusSummary& summary : waiting_) grown.Add(summary).IgnoreError();
  state = CopyOnWrite<State>(std::move(grown));
  *this = Backlog();
}

}  // namespace farris
