// The genotypes of one VCF record: its FORMAT column and its samples' columns, read by section
// 1.6.2 of the VCF 4.3 specification. Besides GT, the keys that matter are FT (the call's own
// filter), PS (its phase set), and those that can show that no read bears the call out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/status.h"
#include "lib/io/formats/vcf_record.h"

namespace farris {

class Genotypes {
 public:
  static constexpr uint16_t kNoAllele = 0;
  static constexpr uint16_t kReference = 1;  // the first ALT is 2, and so on
  // Bits, for a call whose alleles differ. Phased calls with no PS are a set of their own.
  enum Heterozygote : uint8_t { kPhased = 1, kUnphased = 2, kPhasedInSet = 4 };

  // `samples` must outlive this. They are in `columns`, counted after FORMAT, out of `all_columns`.
  Genotypes(std::span<const std::string> samples, std::vector<uint32_t> columns,
            size_t all_columns);

  // Returns whether the record has genotypes. Faults have no place yet.
  absl::StatusOr<bool> Read(const VcfRecord& record, size_t alleles);

  size_t samples() const { return samples_.size(); }
  size_t ploidy() const { return alleles_.size() / samples(); }  // at least that of the record
  // Each sample's first allele, then each one's second, and so on.
  const std::vector<uint16_t>& alleles() const { return alleles_; }
  const std::vector<uint8_t>& heterozygotes() const { return heterozygotes_; }
  // A hash of each phased heterozygote's PS, or 0; empty if the record has no such key.
  const std::vector<uint64_t>& phase_sets() const { return phase_sets_; }
  uint64_t alleles_written() const { return written_; }  // with the missing ones
  size_t last_ploidy() const { return last_ploidy_; }    // of the last sample; 0 if it has no call
  uint64_t without_evidence() const { return without_evidence_; }  // calls, which are now missing
  uint64_t CountMissing() const;
  uint64_t CountReferenceCalls() const;  // with no other allele
  uint64_t CountUnphased() const;        // heterozygotes

  // For a site that has a record for each ALT, in which the others stand as REF. Takes from `other`
  // each allele that `number` has a new number for.
  void Absorb(const Genotypes& other, std::span<const uint16_t> number);
  // Makes one allele missing.
  void Remove(size_t sample, size_t copy);

 private:
  void ReadFormat(std::string_view format);
  bool ReadUsualCalls(const VcfRecord& record, size_t alleles);
  absl::Status ReadCall(size_t sample, size_t alleles, const char*& at, const char* end);
  void ReadOtherKeys(size_t sample, std::string_view column);
  void RemoveCall(size_t sample);
  bool LacksEvidence(size_t sample, std::string_view column) const;
  void RemoveCallsWithoutEvidence(std::string_view line, std::span<const uint32_t> ends);
  absl::Status BadCall(size_t sample, const char* call, const char* end,
                       std::string_view why) const;

  std::span<const std::string> samples_;
  std::vector<uint32_t> columns_;
  size_t all_columns_;
  std::string format_;
  int genotype_key_ = -1;  // its place in the format, or -1
  int filter_key_ = -1;
  int phase_set_key_ = -1;
  // DP, AD, GQ and PL; all -1 if the calls are imputed, and so need no reads.
  int depth_key_ = -1, allele_depths_key_ = -1, quality_key_ = -1, likelihoods_key_ = -1;

  std::vector<int32_t> is_usual_;  // by sample: whether ReadUsualCalls has read its call
  std::vector<uint16_t> alleles_;
  std::vector<uint8_t> heterozygotes_;
  std::vector<uint64_t> phase_sets_;
  uint64_t written_ = 0;
  uint64_t without_evidence_ = 0;
  size_t last_ploidy_ = 0;
  bool all_called_ = false;  // if not set, they still may be
  bool all_phased_ = false;  // likewise, of the heterozygotes
};

// Refuses a record whose columns after FORMAT are not one for each sample.
absl::Status WrongSampleCount(size_t found, size_t samples);

}  // namespace farris
