#include "lib/io/asides.h"

#include <algorithm>
#include <utility>

namespace farris {
namespace {

Asides::Cases& CasesOf(std::vector<Asides::Cases>& remarks, Remark kind) {
  for (Asides::Cases& cases : remarks) {
    if (cases.kind == kind) return cases;
  }
  return remarks.emplace_back(Asides::Cases{kind, 0, {}});
}

void KeepExample(Asides::Cases& cases, std::string& example) {
  for (std::string& kept : cases.examples) {
    if (kept == example) return;
    if (kept.empty()) return kept.swap(example);
  }
}

}  // namespace

void Asides::Add(Remark kind, std::string example, uint64_t count) {
  Cases& cases = CasesOf(remarks, kind);
  cases.count += count;
  KeepExample(cases, example);
}

const Asides::Cases* Asides::Find(Remark kind) const {
  for (const Cases& cases : remarks) {
    if (cases.kind == kind) return &cases;
  }
  return nullptr;
}

void Asides::Reserve(size_t exclusions) {
  excluded.reserve(exclusions);
  remarks.reserve(static_cast<size_t>(Remark::kCount));
}

void Asides::Absorb(Asides& later) {
  files += std::exchange(later.files, 0);
  filtered += std::exchange(later.filtered, 0);
  marks |= std::exchange(later.marks, 0);
  for (const size_t index : later.excluded) {
    const auto at = std::lower_bound(excluded.begin(), excluded.end(), index);
    if (at == excluded.end() || *at != index) excluded.insert(at, index);
  }
  for (Cases& more : later.remarks) {
    Cases& cases = CasesOf(remarks, more.kind);
    cases.count += more.count;
    for (std::string& example : more.examples) KeepExample(cases, example);
  }
  later.excluded.clear();
  later.remarks.clear();
}

}  // namespace farris
