#pragma once

#include <sndfile.h>

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace twiddle::test {

struct Sound {
  std::vector<float> samples;
  int rate_hz = 48000;
  int channels = 1;
  int format = SF_FORMAT_WAV | SF_FORMAT_FLOAT;
};

/// Straight through libsndfile, apart from the code under test.
Sound read_sound(const std::filesystem::path& path);
std::string read_bytes(const std::filesystem::path& path);

/// A folder that lasts for one test. Its methods return the path of what they wrote.
class Scratch {
public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name = "") const { return folder_ / name; }
  std::string text(const std::string& name, const std::string& bytes) const;
  std::string sound(const std::string& name, const Sound& sound) const;
  size_t file_count() const;

private:
  std::filesystem::path folder_;
};

/// The message of what `action` throws, or "(nothing was thrown)".
template <class Action>
std::string error_from(const Action& action) {
  try {
    action();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

#define EXPECT_CONTAINS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

}  // namespace twiddle::test
