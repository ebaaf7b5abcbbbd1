#include "bindings/cli/commands/commands.h"
#include "bindings/cli/commands/setup.h"
#include "bindings/cli/commands/tree_attempt.h"
#include "bindings/cli/failure.h"
#include "bindings/cli/terminal/console.h"
#include "bindings/cli/terminal/progress.h"
#include "bindings/cli/terminal/text.h"

namespace farris::cli {
namespace {

// Reads to the end, and returns how many problems it has told of.
int64_t ReadAll(api::Reader& reader, Progress& progress, Level level) {
  int64_t loci = 0;
  for (int64_t problems = 0;; ++problems) {
    try {
      while (reader.Next()) progress.Reading(++loci);
      return problems;
    } catch (const api::Error& error) {
      if (error.status() == FARRIS_OUT_OF_MEMORY) throw;
      Tell(level, error.what());
    }
  }
}

std::string CheckTable(const api::Record& read, int64_t problems) {
  std::string table;
  const auto add = [&](const char* key, int64_t count) {
    table += key + ("\t" + std::to_string(count)) + "\n";
  };
  for (const char* key : {"loci", "taxa", "sites", "files", "ignored", "filtered"}) {
    add(key, read.Integer(key));
  }
  add("problems", problems);
  const auto names = read.Texts("taxon_names");
  for (size_t i = 0; i < names.size(); ++i) {
    table += "taxon\t" + Printable(names[i]) + "\t" +
             std::to_string(read.Integers("taxon_loci")[i]) + "\t" +
             std::to_string(read.Integers("taxon_sites")[i]) + "\n";
  }
  return table;
}

}  // namespace

int Check(const Arguments& a) {
  api::Options options = MakeOptions(a);
  options.Set("skip_bad", "false");  // the library would list only the first few
  const bool skips_bad = a.settings.contains("skip_bad");
  Progress progress(options);
  api::Engine engine(options);
  api::Reader reader(engine, a.inputs, options);
  const int64_t bad_inputs = ReadAll(reader, progress, skips_bad ? Level::kWarning : Level::kError);

  const api::Record read = reader.Describe();
  for (const char* note : read.Texts("notes")) Note(note);
  for (const char* warning : read.Texts("warnings")) Warn(warning);
  if (const std::string advice = read.Text("lone_alignment_advice"); !advice.empty()) Warn(advice);
  int64_t others = 0;
  for (const std::string& name : Lacking(read, a.outgroup)) {
    Complain("the outgroup '" + name + "' is in no locus");
    ++others;
  }
  if (read.Integer("loci") == 0 && (bad_inputs == 0 || skips_bad)) {
    Complain("the input holds no loci");
    ++others;
  } else if (read.Integer("loci") > 0 && read.Integer("taxa") < 3) {
    Warn("The input has only " + Taxa(read.Integer("taxa")) + ", and a tree needs three.");
  }
  Print(CheckTable(read, bad_inputs + others));
  return others > 0 || (bad_inputs > 0 && !skips_bad) ? kExitFailed : kExitDone;
}

}  // namespace farris::cli
