#include "lib/io/trees/branch_support.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>
#include <string_view>

#include "lib/base/text.h"

namespace farris {
namespace {

constexpr float kNoSupport = std::numeric_limits<float>::quiet_NaN();
// IQ-TREE and RAxML make no branch shorter than about a tenth of this.
constexpr double kShortestRealBranch = 1e-5;

struct WrittenSupport {
  double value = kNoSupport;
  bool is_whole = false;     // written without a decimal point
  bool is_fraction = false;  // by what it is called, as with a posterior probability
  bool is_last_of_several = false;
};

WrittenSupport NumberAsSupport(std::string_view text) {
  WrittenSupport written;
  // IQ-TREE writes "SH-aLRT/aBayes/bootstrap", of which any may be absent.
  written.is_last_of_several = text.find('/') != std::string_view::npos;
  text = text.substr(0, text.find_last_not_of('/') + 1);
  text = Trim(text.substr(text.rfind('/') + 1));
  double value = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault == std::errc() && end == text.data() + text.size() && value >= 0) written.value = value;
  written.is_whole = ParseCount(text).has_value();
  return written;
}

// The value of `key` in a comment such as "&prob=0.95,prob_stddev=0.01" or "&&NHX:B=95".
std::string_view ValueInComment(std::string_view comment, std::string_view key) {
  for (size_t at = 0; (at = comment.find(key, at)) != std::string_view::npos; at += key.size()) {
    if (at > 0 && std::string_view("&,:").find(comment[at - 1]) == std::string_view::npos) continue;
    std::string_view value = comment.substr(at + key.size());
    if (value.starts_with('"')) value.remove_prefix(1);
    return value.substr(0, value.find_first_of(",:&\""));
  }
  return {};
}

WrittenSupport SupportOfNode(std::string_view label, std::string_view comment) {
  WrittenSupport written = NumberAsSupport(label);
  if (!std::isnan(written.value) || comment.empty()) return written;
  for (const std::string_view key : {"prob=", "posterior="}) {  // MrBayes and BEAST
    written = NumberAsSupport(ValueInComment(comment, key));
    written.is_fraction = true;
    if (!std::isnan(written.value)) return written;
  }
  for (const std::string_view key : {"support=", "bootstrap=", "label=", "B="}) {
    written = NumberAsSupport(ValueInComment(comment, key));
    if (!std::isnan(written.value)) return written;
  }
  return NumberAsSupport(comment);  // RAxML's branch labels, as in ":0.1[95]"
}

// Values of only "0" and "1" may be either. Bootstrap percentages that low are mostly 0.
bool ArePercentages(const std::vector<WrittenSupport>& all) {
  int zeros_over_ones = 0;
  bool all_whole = true;
  bool several = false;
  for (const WrittenSupport& written : all) {
    if (std::isnan(written.value)) continue;
    if (written.value > 1) return true;
    all_whole &= written.is_whole && !written.is_fraction;
    several |= written.is_last_of_several;
    zeros_over_ones += written.value == 0 ? 1 : -1;
  }
  return all_whole && (several || zeros_over_ones > 0);
}

}  // namespace

std::optional<std::vector<float>> ReadBranchSupport(const RootedTree& tree) {
  std::vector<bool> is_internal(tree.size());
  std::vector<WrittenSupport> written(tree.size());
  bool has_support = false;
  bool has_length = false;
  for (int node = 0; node + 1 < tree.size(); ++node) {
    is_internal[tree.parent[node]] = true;
    has_length |= tree.length[node] > 0;
    if (!is_internal[node]) continue;
    written[node] = SupportOfNode(tree.name[node], tree.note[node]);
    if (written[node].value > 100) return std::nullopt;
    has_support |= !std::isnan(written[node].value);
  }
  const double scale = ArePercentages(written) ? 100 : 1;
  std::vector<float> support(tree.size(), kNoSupport);
  for (int node = 0; node + 1 < tree.size(); ++node) {
    if (!is_internal[node]) continue;
    support[node] = static_cast<float>(written[node].value / scale);
    // Programs resolve a polytomy of identical sequences at random, and give it no label.
    const bool is_arbitrary = has_support ? tree.length[node] < kShortestRealBranch
                                          : has_length && tree.length[node] == 0;
    if (std::isnan(support[node]) && is_arbitrary && tree.parent[node] + 1 < tree.size())
      support[node] = 0;
  }
  return support;
}

}  // namespace farris
