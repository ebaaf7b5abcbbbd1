#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "lib/base/text.h"
#include "tests/io/support.h"

namespace farris {
namespace {

std::string TwoRows(std::string_view format, std::string_view b, std::string_view after = "") {
  return Join("#NEXUS\nbegin data; dimensions ntax=2 nchar=8; format datatype=dna ", format,
              ";\nmatrix\na AACCGGTT\nb ", b, "\n;\nend;\n", after);
}

std::string SecondRowOf(const std::string& text) {
  const Outcome read = ReadBytes(text);
  std::string rows = read.Said();
  for (Letters& locus : read.letters()) rows += Join(rows.empty() ? "" : " ", locus["b"]);
  return rows;
}

TEST(Nexus, FormatDeclaresItsOwnSymbols) {
  for (const char match : std::string_view("*~!:#?-Nx.")) {
    EXPECT_EQ(SecondRowOf(
                  TwoRows(Join("matchchar=", std::string(1, match)), std::string(7, match) + "A")),
              "AACCGGTA")
        << match;
  }
  EXPECT_EQ(SecondRowOf(TwoRows("matchchar=* gap=. missing=0", "**..00{AG}A")), "AANNNNNA");
  EXPECT_EQ(SecondRowOf(TwoRows("equate=\"R=A y = C\n Z={CT} Q=(G) 1=R\"", "RrYyZQ1T")),
            "AACCNGAT");
}

TEST(Nexus, ExcludedSitesAreLeftOut) {
  const char* const cases[][2] = {
      {"begin assumptions; exset * x = 1-4; end;", "TGCA"},
      {"begin assumptions;\u00A0exset\u00A0* x = 1-2\u00A0"
       "3-4; end;",
       "TGCA"},
      {"begin assumptions; exset x = 1-4; exset * y = ; end;", "ACGTTGCA"},
      {"begin assumptions; exset * x (vector) = 0101 0000; end;", "AGTGCA"},
      {"begin assumptions; exset x = 2-.; end; begin paup; assume exset=x; end;", "A"},
      {"begin mrbayes; exclude 3-.\\3; end;", "ACTTCA"},
      {"begin paup; exclude all; include 1 8; end;", "AA"},
      {"begin paup; exclude 1; include 1-2 / only; end;", "AC"},
      {"begin sets; charset x=1-4; charset y=5-8; end; begin paup; exclude 1 8; end;", "CGT TGC"},
      {"begin paup; exclude 1-4; hsearch; include 1; exclude 8; hsearch; end;", "ACGTTGCA"},
      {"begin paup; taxset t = 2; delete t; end;", ""},
      {"begin paup; delete 1 - 2; restore B; end;", "ACGTTGCA"}};
  for (const auto& [after, row] : cases)
    EXPECT_EQ(SecondRowOf(TwoRows("", "ACGTTGCA", after)), row) << after;
  const Outcome read = ReadFolder({{"x.nex", TwoRows("; eliminate 1-4", "ACGTTGCA")}});
  EXPECT_EQ(read.report.sites, 4);
  EXPECT_HAS(read.Said(), "note sites_excluded");
}

TEST(Nexus, OddButLawfulFilesAreRead) {
  const std::string plain = TwoRows("", "ACGTTGCA");
  for (const std::string& text :
       {plain.substr(7), "[by seq-gen\n]\n" + plain.substr(7),
        plain + "begin notes; text text='a; [b\nc''s ;\n'; end;",
        "#NEXUS\nbegin trees; tree t = (a,b); end;\n" + plain.substr(7) +
            "begin trees; tree t = (a,b); end;",
        std::string("#NEXUS\nbegin data; dimensions nchar=8; format interleave; matrix\na AACC\nb "
                    "ACGT\nA GGTT\nB TGCA\n; end;"),
        std::string("#NEXUS\nbegin taxa; dimensions ntax=2; taxlabels a b; end;\nbegin characters; "
                    "dimensions nchar=8; matrix 2 ACGTTGCA 1 AACCGGTT; end;")}) {
    EXPECT_EQ(SecondRowOf(text), "ACGTTGCA") << text;
  }
}

}  // namespace
}  // namespace farris
