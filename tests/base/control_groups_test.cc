#include "lib/base/control_groups.h"

#include <gtest/gtest.h>
#include <sys/stat.h>

#include <cstdlib>
#include <optional>
#include <string>

#include "lib/base/files.h"

namespace farris {
namespace {

// Lays out the files that the kernel would show, in a folder of its own.
class ControlGroups : public ::testing::Test {
 protected:
  void SetUp() override { ASSERT_TRUE(mkdtemp(root_.data())); }

  void Write(const std::string& path, const std::string& text) {
    for (size_t slash = 0; slash != std::string::npos; slash = path.find('/', slash + 1)) {
      mkdir((root_ + path.substr(0, slash)).c_str(), 0700);
    }
    ASSERT_TRUE(ReplaceFile(root_ + path, text, {}).ok());
  }
  void WriteVersion1(const std::string& folder, const std::string& quota) {
    Write(folder + "/cpu.cfs_quota_us", quota + "\n");
    Write(folder + "/cpu.cfs_period_us", "100000\n");
  }
  std::optional<int64_t> Quota() const { return ProcessorQuota(root_); }

  std::string root_ = ::testing::TempDir() + "groupsXXXXXX";
};

TEST_F(ControlGroups, TheTightestAncestorHoldsInVersion2) {
  Write("/proc/self/mountinfo",
        "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
        "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  Write("/proc/self/cgroup", "0::/slurm/job:7/step_0\n");
  Write("/sys/fs/cgroup/slurm/job:7/step_0/cpu.max", "max 100000\n");
  Write("/sys/fs/cgroup/slurm/job:8/cpu.max", "100000 100000\n");
  EXPECT_EQ(Quota(), std::nullopt);
  Write("/sys/fs/cgroup/slurm/cpu.max", "1600000 100000\n");
  EXPECT_EQ(Quota(), 16);
  Write("/sys/fs/cgroup/slurm/job:7/cpu.max", "250000 100000\n");
  EXPECT_EQ(Quota(), 3);
  Write("/sys/fs/cgroup/slurm/job:7/step_0/cpu.max", "800000 100000\n");
  EXPECT_EQ(Quota(), 3);
  Write("/sys/fs/cgroup/cpu.max", "1000 100000\n");
  EXPECT_EQ(Quota(), 1);
}

TEST_F(ControlGroups, Version1UsesTheGroupOfTheProcessorController) {
  Write("/proc/self/mountinfo",
        "31 25 0:27 / /groups/cpuset rw - cgroup cgroup rw,cpuset\n"
        "32 25 0:28 / /groups/cpu\\040time rw - cgroup cgroup rw,cpu,cpuacct\n"
        "33 25 0:29 / /groups/unified rw - cgroup2 cgroup2 rw\n");
  Write("/proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/pbs/job\n0::/other\n");
  WriteVersion1("/groups/cpuset", "100000");
  WriteVersion1("/groups/cpu time/other", "100000");
  WriteVersion1("/groups/cpu time/pbs/job", "-1");
  EXPECT_EQ(Quota(), std::nullopt);
  WriteVersion1("/groups/cpu time/pbs", "400000");
  EXPECT_EQ(Quota(), 4);
}

TEST_F(ControlGroups, AContainerSeesOnlyPartOfThePath) {
  Write("/proc/self/mountinfo", "32 25 0:28 /docker/ab /cpu ro - cgroup cgroup rw,cpu\n");
  WriteVersion1("/cpu", "600000");
  WriteVersion1("/cpu/job", "200000");
  Write("/proc/self/cgroup", "4:cpu:/docker/ab\n");
  EXPECT_EQ(Quota(), 6);
  Write("/proc/self/cgroup", "4:cpu:/docker/ab/job\n");
  EXPECT_EQ(Quota(), 2);
}

TEST_F(ControlGroups, MissingOrStrangeFilesMeanNoQuota) {
  EXPECT_EQ(Quota(), std::nullopt);
  Write("/proc/self/mountinfo", " - cgroup2 \n30 22 0:26 / /groups rw - cgroup2 cgroup2 rw\n");
  Write("/proc/self/cgroup", "nonsense\n0::\n");
  Write("/groups/cpu.max", "100000 0\n");
  EXPECT_EQ(Quota(), std::nullopt);
}

}  // namespace
}  // namespace farris
