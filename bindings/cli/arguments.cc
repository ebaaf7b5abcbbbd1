#include "bindings/cli/arguments.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>

#include "bindings/cli/console.h"
#include "bindings/cli/failure.h"
#include "capi/farris.h"

namespace farris::cli {
namespace {

using Text = const std::string&;

// Splits at commas. "\," is a comma within a name.
void AppendNames(Text list, std::vector<std::string>& names) {
  std::string name;
  for (size_t i = 0; i <= list.size(); ++i) {
    if (list.compare(i, 2, "\\,") == 0) {
      name += list[i += 1];
    } else if (i < list.size() && list[i] != ',') {
      if (list[i] != ' ' || !name.empty()) name += list[i];
    } else if (!name.empty()) {
      names.push_back(std::exchange(name, ""));
    }
  }
}

template <typename T>
T ParseNumber(Text flag, Text text, T least, const char* wanted) {
  T value{};
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault != std::errc() || *end != '\0' || !std::isfinite(value) || value < least) {
    throw UsageError(flag + " needs " + wanted + ", not '" + text + "'");
  }
  return value;
}

// Declares the flags of one subcommand, under the heading last given.
class Flags {
 public:
  Flags(CLI::App& parent, Arguments& arguments, Command command, Text name, Text about)
      : app_(*parent.add_subcommand(name, about)), a_(arguments) {
    app_.callback([&arguments, command] { arguments.command = command; });
    app_.add_flag("-q,--quiet", a_.quiet, "Say only warnings and errors");
  }

  Flags& Heading(Text heading) {
    heading_ = heading;
    return *this;
  }
  Flags& Inputs(Text name, Text help, int most = -1) {
    app_.add_option(name, a_.inputs, help)
        ->type_name("")
        ->expected(1, most)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);  // CheckCombinations counts them
    return *this;
  }
  Flags& Positional(Text name, std::string& value, Text help) {
    app_.add_option(name, value, help)->type_name("")->required();
    return *this;
  }
  Flags& Switch(Text flag, bool& value, Text help) {
    app_.add_flag(flag, value, help)->group(heading_);
    return *this;
  }
  Flags& Path(Text flag, Text kind, std::string& path, Text help) {
    return Value(flag, kind, help, [&path](Text text) { path = text; });
  }
  Flags& Names(Text flag, std::vector<std::string>& names, Text help) {
    return Value(
        flag, "A,B", help, [&names](Text text) { AppendNames(text, names); }, true);
  }
  template <typename T>
  Flags& Count(Text flag, T& count, uint64_t least, Text help) {
    return Value(flag, "N", help, [&count, flag, least](Text text) {
      count = ParseNumber(flag, text, least, least ? "a whole number above 0" : "a whole number");
    });
  }
  template <typename T>
  Flags& Seconds(Text flag, T& seconds, Text help) {
    return Value(flag, "SECONDS", help, [&seconds, flag](Text text) {
      seconds = ParseNumber(flag, text, 0.0, "a number of seconds");
    });
  }
  // An option of the library, whose key is the flag with underscores.
  Flags& Setting(Text flag, Text kind, Text help) {
    std::string key = flag.substr(2);
    std::replace(key.begin(), key.end(), '-', '_');
    return Value(flag, kind, help, [&a = a_, key](Text text) { a.settings[key] = text; });
  }
  Flags& FixedSetting(Text flag, Text key, Text value, Text help) {
    const auto set = [&a = a_, key, value] { a.settings[key] = value; };
    app_.add_flag_callback(flag, set, help)->group(heading_);
    return *this;
  }
  Flags& Threads() {
    return Setting("--threads", "N", "Threads to use (default: every processor allowed)");
  }

  Flags& Alignments() {
    Inputs("INPUT", "Alignment files, folders of them, or - for standard input");
    const auto append = [&a = a_](Text path) { a.path_lists.push_back(path); };
    Heading("Reading");
    Value("--files-from", "FILE", "Also read the paths listed in FILE", append, true);
    return Setting("--shard", "I/N", "Read only share I (from 0) of N of the files");
  }
  Flags& Reading() {
    return Heading("Reading")
        .Setting("--map", "FILE", "Table of individuals and their species")
        .Setting("--names", "RULE", "Which part of a header is the taxon (default: auto)")
        .Setting("--partitions", "FILE", "The loci of a concatenated alignment")
        .Setting("--window", "SITES", "Cut long alignments into loci of this length")
        .Names("--exclude", a_.exclude, "Leave out these taxa")
        .Setting("--min-taxa", "N", "Leave out loci with fewer taxa")
        .Setting("--min-sites", "N", "Leave out loci with fewer sites")
        .FixedSetting("--skip-bad", "skip_bad", "true", "Pass over bad inputs, and list them")
        .Threads();
  }
  Flags& Estimating() {
    return Heading("Estimating")
        .Setting("--method", "NAME", "auto (default), summary, quantile, metal or paper")
        .Names("--outgroup", a_.outgroup, "Root on this taxon or clade")
        .Path("--tree", "FILE", a_.tree_file, "Give support for this Newick tree");
  }
  Flags& Paper() {
    return Heading("The paper's algorithms")
        .Setting("--c3", "X", "The constant of the quantile test (default: 1)")
        .Setting("--sets", "R1,R2,Q1,Q2", "Shares of the four sets of loci (default: 10,40,10,40)")
        .Setting("--seed", "N", "Seed for the sets and the noise (default: 1)")
        .FixedSetting("--no-transform", "transform", "false", "Leave out the Farris transform");
  }
  Flags& Outputs() {
    return Heading("Output")
        .Path("-o,--output", "FILE", a_.output, "Write the tree here")
        .Path("--json", "FILE", a_.json, "Write the tree, counts and warnings as JSON")
        .Path("--report", "FILE.html", a_.report, "Write a report in one HTML file");
  }
  Flags& Running() {
    return Count("--every", a_.every, 1, "Print a tree after each N loci")
        .Switch("--until-stable", a_.until_stable, "Stop when the tree has settled")
        .Heading("State")
        .Path("--save", "STATE", a_.save, "Save the state: at intervals, on a signal, at the end")
        .Seconds("--save-every", a_.save_every, "Time between saves")
        .Path("--resume", "STATE", a_.resume, "Go on from a state, with the loci not yet counted")
        .Setting("--reservoir-loci", "N", "Most loci to keep whole (default: 2048)")
        .Setting("--reservoir-bytes", "N", "Most bytes to keep them in (default: 64 MiB)")
        .Setting("--gene-tree-bytes", "N", "Keep gene trees in at most N bytes (default: 64 MiB)");
  }

 private:
  Flags& Value(Text flag, Text kind, Text help, const std::function<void(Text)>& take,
               bool repeats = false) {
    const auto take_all = [take, flag, kind, repeats](const CLI::results_t& values) {
      const std::string name = flag.substr(0, flag.find(','));
      if (values.size() > 1 && !repeats) throw UsageError(name + " is given more than once");
      for (Text value : values) {
        if (value.empty() || value.starts_with("--"))
          throw UsageError((name + " needs ").append(kind));
        take(value);
      }
      return true;
    };
    app_.add_option(flag, CLI::callback_t(take_all), help)
        ->type_name(kind)
        ->group(heading_)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    return *this;
  }

  CLI::App& app_;
  Arguments& a_;
  std::string heading_ = "Options";
};

void DeclareCommands(CLI::App& app, Arguments& a) {
  Flags(app, a, Command::kInfer, "infer", "Estimate the tree from alignments")
      .Alignments()
      .Reading()
      .Estimating()
      .Outputs()
      .Running()
      .Switch("--no-tree", a.no_tree, "Only read and save, as for a shard")
      .Paper();
  Flags(app, a, Command::kWatch, "watch", "Follow a folder, and update the tree as files arrive")
      .Inputs("DIR", "The folder of alignments", 1)
      .Heading("Watching")
      .Switch("--poll", a.poll, "Look for changes, instead of waiting for notices of them")
      .Seconds("--settle", a.settle, "When polling, how long a file must be still (default: 2)")
      .Switch("--json-lines", a.json_lines, "Print a line of JSON for each update")
      .Reading()
      .Estimating()
      .Outputs()
      .Running()
      .Paper();
  Flags(app, a, Command::kCheck, "check", "Count loci, taxa and sites, and list every problem")
      .Alignments()
      .Reading()
      .Names("--outgroup", a.outgroup, "Check that the data hold these taxa");
  Flags(app, a, Command::kMerge, "merge", "Join saved states into one")
      .Inputs("STATE", "States from infer --save")
      .Path("-o,--output", "STATE", a.save, "Write the joined state here (required)");
  Flags(app, a, Command::kTree, "tree", "Estimate the tree from a saved state")
      .Inputs("STATE", "A state from infer --save or merge", 1)
      .Threads()
      .Estimating()
      .Outputs()
      .Paper();
  Flags(app, a, Command::kTriplet, "triplet", "Show the working for three taxa of a saved state")
      .Positional("STATE", a.resume, "A state from infer --save or merge")
      .Positional("A", a.taxa[0], "A taxon")
      .Positional("B", a.taxa[1], "Another")
      .Positional("C", a.taxa[2], "A third")
      .Path("--json", "FILE", a.json, "Write the same as JSON")
      .Threads()
      .Paper();
  Flags(app, a, Command::kSimulate, "simulate", "Simulate loci under the multispecies coalescent")
      .Heading("Output")
      .Path("-o,--output", "DIR", a.output, "Write a file a locus here, not to standard output")
      .Count("--loci", a.loci, 0, "How many (default: without end, to standard output)")
      .Count("--first", a.first, 1, "The number of the first locus, to add to earlier ones")
      .Path("--true-tree", "FILE", a.true_tree, "Write the species tree here")
      .Heading("Model")
      .Path("--species-tree", "FILE", a.species_tree_file, "Newick, in coalescent units")
      .Setting("--taxa", "N", "Taxa of a random species tree (default: 8)")
      .Setting("--height", "X", "Its height in coalescent units (default: 5)")
      .Setting("--rate", "X", "Substitutions a site and coalescent unit (default: 0.01)")
      .Setting("--rate-spread", "X", "How much rates vary among branches (0 is a clock)")
      .Setting("--sites", "N", "Sites a locus (default: 1000)")
      .Setting("--seed", "N", "Seed for the tree and the loci (default: 1)");
}

void Require(bool holds, const char* message) {
  if (!holds) throw UsageError(message);
}

void CheckCombinations(const Arguments& a) {
  const bool has_input = !a.inputs.empty() || !a.path_lists.empty();
  switch (a.command) {
    case Command::kInfer:
    case Command::kCheck:
      Require(has_input, "no input: give alignment files, a folder, or - for standard input");
      break;
    case Command::kWatch:
      Require(a.inputs.size() == 1, "give one folder to watch");
      break;
    case Command::kMerge:
      Require(has_input, "give the states to merge");
      Require(!a.save.empty(), "give -o STATE, where the merged state is to go");
      break;
    case Command::kTree:
      Require(a.inputs.size() == 1, "give one state; 'farris merge' joins several");
      break;
    case Command::kSimulate:
      Require(a.output.empty() || a.output == "-" || a.loci, "-o needs --loci, the count of files");
      break;
    case Command::kTriplet:
      break;
  }
  Require(!a.save_every || !a.save.empty(), "--save-every needs --save");
  Require(!a.no_tree || !a.save.empty(), "--no-tree needs --save");
  Require(!a.no_tree || ((a.output + a.json + a.report).empty() && !a.every && !a.until_stable),
          "--no-tree cannot go with -o, --json, --report, --every or --until-stable");
}

std::string VersionText() {
  return std::string("farris ") + farris_version() + " (SIMD " + farris_simd_target() +
         ", checkpoint format " + std::to_string(farris_checkpoint_version()) + ")";
}

// A glob may have become thousands of words.
std::string AsTyped(int argc, char** argv) {
  constexpr int kMostWords = 60;
  constexpr const char* kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./,:=+@%";
  std::string command = "farris";
  for (int i = 1; i < argc; ++i) {
    if (i >= kMostWords / 2 && i < argc - kMostWords / 2) {
      if (i == kMostWords / 2) command += " ...";
      continue;
    }
    std::string word;
    for (const char* c = argv[i]; *c; ++c) word += *c == '\'' ? "'\\''" : std::string(1, *c);
    const bool plain = !word.empty() && word.find_first_not_of(kPlain) == std::string::npos;
    command += plain ? " " + word : " '" + word + "'";
  }
  return command;
}

}  // namespace

std::optional<Arguments> ParseArguments(int argc, char** argv) {
  Arguments arguments;
  CLI::App app("A rooted species tree from DNA alignments, one locus at a time.", "farris");
  app.get_formatter()->column_width(28);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.group("Commands");
  app.allow_extras();  // to refuse them below in plainer words
  app.require_subcommand(0, 1);
  app.set_version_flag("--version", VersionText(), "Print the release and the SIMD target in use");
  DeclareCommands(app, arguments);
  app.footer("'farris COMMAND --help' lists a command's options.");

  std::string problem;
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    Print(app.help());
    return std::nullopt;
  } catch (const CLI::CallForVersion&) {
    Print(VersionText() + "\n");
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    problem = error.what();
  }
  const auto chosen = app.get_subcommands();
  const std::string name = chosen.empty() ? "" : chosen[0]->get_name() + " ";
  for (Text extra : app.remaining(true)) {
    if (extra == "--") continue;
    const char* kind = extra.starts_with('-') ? "unknown option"
                       : chosen.empty()       ? "unknown command"
                                              : "unexpected argument";
    problem = kind + (" '" + extra + "'");
    break;
  }
  if (problem.empty() && chosen.empty()) problem = "give a command, as in 'farris infer FOLDER'";
  if (!problem.empty()) throw UsageError(problem + "; see 'farris " + name + "--help'");
  CheckCombinations(arguments);
  arguments.typed = AsTyped(argc, argv);
  return arguments;
}

}  // namespace farris::cli
