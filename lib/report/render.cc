#include "lib/report/render.h"

#include <vector>

#include "absl/strings/str_join.h"
#include "lib/base/text.h"
#include "lib/report/html.h"
#include "lib/report/json.h"
#include "lib/report/methods.h"
#include "lib/report/overview.h"

namespace farris {
namespace {

using Rendered = absl::StatusOr<std::string>;

Rendered RenderNewick(const EngineEstimate& estimate, const Run&) {
  return estimate.estimate().newick() + "\n";
}

template <Json::Layout kLayout>
Rendered RenderJson(const EngineEstimate& estimate, const Run& run) {
  return EstimateJson(estimate, run, kLayout);
}

Rendered RenderMethods(const EngineEstimate& estimate, const Run& run) {
  const Methods methods = DescribeMethods(estimate, run);
  return Join(methods.paragraph, "\n\n", absl::StrJoin(methods.references, "\n"), "\n");
}

Rendered RenderOverview(const EngineEstimate& estimate, const Run& run) {
  return absl::StrJoin(Overview(estimate, run), "\n") + "\n";
}

struct OutputFormat {
  std::string_view name;
  Rendered (*render)(const EngineEstimate& estimate, const Run& run);
};

constexpr OutputFormat kOutputFormats[] = {
    {"newick", RenderNewick},
    {"json", RenderJson<Json::Layout::kIndented>},
    {"json_line", RenderJson<Json::Layout::kOneLine>},
    {"html", Html},
    {"methods", RenderMethods},
    {"overview", RenderOverview},
};

absl::StatusOr<const OutputFormat*> FindOutputFormat(std::string_view name) {
  std::vector<std::string> names;
  for (const OutputFormat& format : kOutputFormats) {
    if (format.name == name) return &format;
    names.emplace_back(format.name);
  }
  return InvalidArgument(
      Join("there is no format ", Quoted(name), "; the formats are ", Listed(names, names.size())));
}

}  // namespace

Rendered Render(const EngineEstimate& estimate, std::string_view format, const Run& run) {
  FARRIS_ASSIGN(const OutputFormat* found, FindOutputFormat(format));
  return found->render(estimate, run);
}

Rendered RenderWithoutTree(const Record& engine, const std::string& reason, std::string_view format,
                           const Run& run) {
  FARRIS_TRY(FindOutputFormat(format).status());
  if (format == "json") return JsonWithoutTree(engine, reason, run, Json::Layout::kIndented);
  if (format == "json_line") return JsonWithoutTree(engine, reason, run, Json::Layout::kOneLine);
  return format == "html" ? HtmlWithoutTree(run) : "";
}

}  // namespace farris
