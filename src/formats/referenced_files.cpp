#include "formats/referenced_files.h"

#include <fmt/core.h>

#include "base/text.h"
#include "formats/audio_reader.h"

namespace twiddle {
namespace {

std::optional<std::filesystem::path> find_in_any_case(std::string_view written,
                                                      const std::filesystem::path& folder) {
  written = trimmed(written);
  if (written.size() >= 2 && written.starts_with('"') && written.ends_with('"'))
    written = written.substr(1, written.size() - 2);
  std::error_code error;
  if (std::filesystem::is_regular_file(folder / written, error)) return folder / written;

  std::filesystem::path path = written.starts_with('/') ? "/" : folder;
  for (const std::string_view part : split(written, "/\\")) {
    std::filesystem::path next = path / part;
    if (!std::filesystem::exists(next, error)) {
      for (const auto& entry : std::filesystem::directory_iterator(path.empty() ? "." : path, error)) {
        if (simplified(entry.path().filename().string()) == simplified(part))
          next = path / entry.path().filename();
      }
    }
    path = next;
  }
  if (std::filesystem::is_regular_file(path, error)) return path;
  return std::nullopt;
}

ImpulseResponse read_all_channels(const std::filesystem::path& path) {
  AudioReader reader(path);
  const StreamFormat format = reader.info().format;
  if (format.channels > kMaxEqChannels) {
    throw std::runtime_error(
        fmt::format("{} has more than {} channels, the limit", path.string(), kMaxEqChannels));
  }
  ImpulseResponse response{std::filesystem::absolute(path).string(), format.rate_hz,
                           std::vector<std::vector<float>>(format.channels)};
  for (std::span<const float> block = reader.read(); !block.empty(); block = reader.read()) {
    for (size_t i = 0; i < block.size(); ++i) response.channels[i % format.channels].push_back(block[i]);
    if (response.channels[0].size() > format.frames_in(kLongestImpulseSeconds)) {
      throw std::runtime_error(
          fmt::format("{} is longer than {:g} s, the limit for an impulse response. Shorten it.",
                      path.string(), kLongestImpulseSeconds));
    }
  }
  if (response.channels[0].empty()) throw std::runtime_error(path.string() + " holds no sound");
  if (!reader.warnings().empty()) throw std::runtime_error(reader.warnings().front());
  return response;
}

}  // namespace

std::filesystem::path find_referenced_file(std::string_view written, const std::filesystem::path& folder) {
  // A # may be part of the name, or start a comment.
  for (const std::string_view name :
       {written, written.substr(0, written.rfind('#')), written.substr(0, written.find('#'))}) {
    if (const auto path = find_in_any_case(name, folder)) return *path;
  }
  throw LineError(fmt::format("cannot find {}. Put it beside the preset, or correct the path.",
                              quoted_excerpt(trimmed(written))));
}

std::shared_ptr<const ImpulseResponse> read_impulse_response(const std::filesystem::path& path) {
  try {
    return std::make_shared<const ImpulseResponse>(read_all_channels(path));
  } catch (const std::runtime_error& error) {
    throw LineError(error.what());
  }
}

}  // namespace twiddle
