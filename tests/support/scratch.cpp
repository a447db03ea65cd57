#include "support/scratch.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace twiddle::test {

Sound read_sound(const std::filesystem::path& path) {
  SF_INFO info{};
  SNDFILE* file = sf_open(path.c_str(), SFM_READ, &info);
  if (file == nullptr) throw std::runtime_error("cannot read " + path.string());
  Sound sound{std::vector<float>(info.frames * info.channels), info.samplerate, info.channels, info.format};
  sound.samples.resize(sf_read_float(file, sound.samples.data(), sound.samples.size()));
  sf_close(file);
  return sound;
}

std::string read_bytes(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "twiddle-XXXXXX";
  if (::mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::text(const std::string& name, const std::string& bytes) const {
  std::filesystem::create_directories((folder_ / name).parent_path());
  std::ofstream(folder_ / name, std::ios::binary) << bytes;
  return path(name);
}

std::string Scratch::sound(const std::string& name, const Sound& sound) const {
  SF_INFO info{.samplerate = sound.rate_hz, .channels = sound.channels, .format = sound.format};
  SNDFILE* file = sf_open(path(name).c_str(), SFM_WRITE, &info);
  if (file == nullptr) throw std::runtime_error("cannot write " + name);
  sf_write_float(file, sound.samples.data(), sound.samples.size());
  sf_close(file);
  return path(name);
}

size_t Scratch::file_count() const {
  return std::distance(std::filesystem::directory_iterator(folder_), {});
}

}  // namespace twiddle::test
