#include "formats/presets/referenced_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/paths.h"
#include "base/text.h"
#include "base/text_encoding.h"
#include "formats/audio/audio_encoding.h"
#include "formats/audio/audio_reader.h"
#include "formats/presets/preset_limits.h"

namespace twiddle {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kFileScheme = "file:";
constexpr size_t kMaxCommentStartsTried = 16;

bool is_control(unsigned char c) {
  return c < ' ' || c == 0x7F;
}

std::string to_file_uri(std::string_view path) {
  std::string uri(kFileScheme);
  if (path.starts_with('/')) uri += "//";
  for (const unsigned char c : path) {
    const bool is_plain =
        c > ' ' && c < 0x7F && std::string_view("%#`\\\"").find(c) == std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", c);
  }
  return uri;
}

std::string from_file_uri(std::string_view uri) {
  uri.remove_prefix(kFileScheme.size());
  if (uri.starts_with("///")) uri.remove_prefix(2);
  std::string path;
  while (!uri.empty()) {
    unsigned char code = 0;
    const bool is_escape = uri.size() >= 3 && uri[0] == '%' &&
                           std::from_chars(&uri[1], uri.data() + 3, code, 16).ptr == uri.data() + 3 &&
                           code != 0;
    path += is_escape ? static_cast<char>(code) : uri[0];
    uri.remove_prefix(is_escape ? 3 : 1);
  }
  return path;
}

/// A # may be part of the name, or start a comment. These are the names that may be meant, shortest first.
std::vector<std::string_view> possible_names(std::string_view written) {
  std::vector<std::string_view> names;
  for (size_t mark = written.find('#');
       mark != std::string_view::npos && names.size() < kMaxCommentStartsTried;
       mark = written.find('#', mark + 1)) {
    names.push_back(trimmed(written.substr(0, mark)));
  }
  names.push_back(trimmed(written));
  return names;
}

bool is_quoted(std::string_view name) {
  return name.size() >= 2 && name.starts_with('"') && name.ends_with('"');
}

/// Which of them is meant if none exists: the first that looks whole.
std::string_view likeliest_name(const std::vector<std::string_view>& names) {
  const auto whole = std::ranges::find_if(names, [](std::string_view name) {
    if (name.starts_with('"')) return is_quoted(name);
    const std::string extension = lower_case(fs::path(name).extension().string());
    return extension.size() > 1 && extension[1] >= 'a' && extension[1] <= 'z' &&
           extension.find(' ') == std::string::npos;
  });
  return whole == names.end() ? names.front() : *whole;
}

fs::path find_in_any_case(std::string_view written, const fs::path& folder) {
  if (is_quoted(written)) written = written.substr(1, written.size() - 2);
  std::error_code error;
  if (fs::is_regular_file(folder / written, error)) return folder / written;
  if (written.starts_with(kFileScheme)) return folder / from_file_uri(written);

  fs::path path = written.starts_with('/') ? "/" : folder;
  bool is_lost = false;
  for (const std::string_view part : split(written, "/\\")) {
    fs::path name = part;
    if (!is_lost && !fs::exists(path / part, error)) {
      is_lost = true;
      for (const auto& entry : fs::directory_iterator(path.empty() ? "." : path, error)) {
        if (simplified(entry.path().filename().string()) != simplified(part)) continue;
        name = entry.path().filename();
        is_lost = false;
      }
    }
    path /= name;
  }
  return path;
}

/// Whether a line gives `name` back as it is, even while its file is missing.
bool can_stand_plainly(std::string_view name) {
  return is_utf8(name) && std::ranges::none_of(name, is_control) &&
         name.find_first_of("\\`") == std::string_view::npos && !name.starts_with('"') &&
         !name.starts_with(kFileScheme) && likeliest_name(possible_names(name)) == name;
}

fs::path relative_if_within(const fs::path& file, const fs::path& folder) {
  const auto [folder_rest, file_rest] = std::mismatch(folder.begin(), folder.end(), file.begin(), file.end());
  if (folder_rest != folder.end() || file_rest == file.end()) return file;
  fs::path relative;
  std::for_each(file_rest, file.end(), [&](const fs::path& part) { relative /= part; });
  return relative;
}

ImpulseResponse read_all_channels(const std::filesystem::path& path) {
  AudioReader reader(path);
  const StreamFormat format = reader.info().format;
  if (format.channels > kResponseChannelCount.most) {
    throw std::runtime_error(
        fmt::format("{} has more than {} channels, the limit", path.string(), kResponseChannelCount.most));
  }
  ImpulseResponse response{whole_path(path).string(), format.rate_hz,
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

ReferencedFile find_referenced_file(std::string_view written, const fs::path& folder, bool takes_stand_in) {
  const std::vector<std::string_view> names = possible_names(written);
  std::error_code error;
  for (size_t i = names.size(); i-- > 0;) {
    const fs::path path = find_in_any_case(names[i], folder);
    if (fs::is_regular_file(path, error)) return {.path = path, .exists = true, .name = names[i]};
  }
  for (size_t i = names.size(); i-- > 0;) {
    const std::vector<std::string_view> parts = split(names[i], "/\\\"");
    if (!takes_stand_in || parts.size() < 2) continue;
    const fs::path path = find_in_any_case(parts.back(), folder);
    if (fs::is_regular_file(path, error))
      return {.path = path, .exists = true, .is_stand_in = true, .name = names[i]};
  }
  const std::string_view name = likeliest_name(names);
  return {.path = find_in_any_case(name, folder), .name = name};
}

std::string file_reference(const fs::path& file, const fs::path& folder) {
  const std::string name = folder.empty() ? file : relative_if_within(whole_path(file), whole_path(folder));
  return can_stand_plainly(name) ? name : to_file_uri(name);
}

std::string anchored_line(std::string_view line, const fs::path& folder) {
  const size_t colon = line.find(':');
  std::string_view name = trimmed(line.substr(colon + 1));
  if (is_quoted(name)) name = name.substr(1, name.size() - 2);
  if (name.starts_with('/') || name.starts_with(kFileScheme) || name.starts_with('"'))
    return std::string(line);
  return fmt::format("{}: {}/{}", line.substr(0, colon), file_reference(whole_path(folder), {}), name);
}

bool is_response_file(const fs::path& path) {
  return has_extension(path, {".irs"}) || has_extension(path, readable_audio_extensions());
}

std::shared_ptr<const ImpulseResponse> read_impulse_response(const std::filesystem::path& path) {
  try {
    return std::make_shared<const ImpulseResponse>(read_all_channels(path));
  } catch (const std::runtime_error& error) {
    throw LineError(error.what());
  }
}

}  // namespace twiddle
