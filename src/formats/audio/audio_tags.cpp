#include "formats/audio/audio_tags.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "base/text_encoding.h"

namespace twiddle {
namespace {

/// A comment's description follows a colon: COMMENT:ITUNNORM.
bool is_named_like(const std::string& name, std::initializer_list<std::string_view> starts) {
  const std::string key = lower_case(name.substr(name.rfind(':') + 1));
  return std::ranges::any_of(starts, [&](std::string_view start) { return key.starts_with(start); });
}

std::string common_tag_name(const std::string& foreign_name) {
  static const std::map<std::string, std::string> kNames{
      {"track", "tracknumber"}, {"track number", "tracknumber"}, {"part_number", "tracknumber"},
      {"disc", "discnumber"},   {"album_artist", "albumartist"}, {"comments", "comment"},
      {"year", "date"},         {"recorded date", "date"},       {"encoded_by", "encodedby"}};
  std::string name = lower_case(foreign_name);
  if (kNames.contains(name)) name = kNames.at(name);
  for (char& c : name) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return name;
}

/// Old programs on Windows wrote their own code page.
std::string tag_as_utf8(const std::string& bytes) {
  if (is_utf8(bytes)) return bytes;
  std::string text;
  try {
    for (const std::string& line : decode_lines(bytes, "a tag"))
      text.append(text.empty() ? "" : "\n").append(line);
  } catch (const std::runtime_error&) {
    text.clear();  // It is no text at all.
  }
  return text;
}

}  // namespace

bool tells_of_coding(const std::string& name) {
  const std::string key = lower_case(name);
  for (const char* whole :
       {"encoder", "encoding", "length", "tlen", "duration", "bps", "filetype", "md5", "crc"}) {
    if (key == whole) return true;
  }
  return is_named_like(
      name, {"itunsmpb", "encoder_options", "encodersettings", "encoder settings", "encoding params",
             "encoding application", "approximate duration", "r128_", "mp3gain_", "waveformatextensible_",
             "major_brand", "minor_version", "compatible_brands", "handler_name", "vendor_id", "number_of_",
             "_statistics_"});
}

bool tells_of_samples(const std::string& name) {
  return is_named_like(
      name, {"replaygain_", "rg_", "itunnorm", "accuraterip", "ctdb", "acoustid_fingerprint", "dynamic range",
             "album dynamic range", "loudness", "peakvalue", "averagelevel", "audio_md5", "audiomd5",
             "checksum", "serato autotags", "serato overview", "serato_autogain", "serato_overview"});
}

std::string mime_type_of_picture(std::string_view bytes) {
  return bytes.starts_with("\x89PNG") ? "image/png"
         : bytes.starts_with("GIF8")  ? "image/gif"
         : bytes.starts_with("BM")    ? "image/bmp"
         : bytes.starts_with("RIFF")  ? "image/webp"
                                      : "image/jpeg";
}

void AudioTags::add_foreign(const std::string& name, const std::string& value) {
  if (const std::string utf8 = tag_as_utf8(value); !utf8.empty() && !name.empty() && is_utf8(name))
    text.try_emplace(common_tag_name(name), std::vector{utf8});
}

void AudioTags::fit_to_new_file(double rate_ratio) {
  std::erase_if(text, [](const auto& tag) { return tells_of_coding(tag.first); });
  for (const char* name :
       {"LOOPSTART", "LOOPLENGTH", "LOOPEND", "LOOP_START", "LOOP_END", "TIME_REFERENCE"}) {
    if (rate_ratio == 1 || !text.contains(name)) continue;
    for (std::string& value : text[name]) {
      if (const auto frames = parse_number(value); frames && *frames == std::floor(*frames))
        value = fmt::format("{:.0f}", *frames * rate_ratio);
    }
  }
}

void AudioTags::forget_measures() {
  std::erase_if(text, [](const auto& tag) { return tells_of_samples(tag.first); });
  describe_changed_sound = true;
}

}  // namespace twiddle
