// What `auto` does.
#pragma once

#include <string>

#include "lib/estimate/options.h"
#include "lib/estimate/profile.h"

namespace farris {

struct Choice {
  Method method;
  std::string reason;
};

// Fails if the method asked for has nothing to work on.
absl::StatusOr<Choice> ChooseMethod(Method asked, const State& state, const Profile& profile);

// Whether enough of what is known of the pairs of taxa comes with a locus tree.
bool HasLocusTrees(const State& state);

}  // namespace farris
