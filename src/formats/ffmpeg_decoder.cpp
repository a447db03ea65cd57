#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/child_process.h"
#include "base/text.h"
#include "formats/decoder.h"

namespace twiddle {
namespace {

/// With "file:" before a whole path, no name can pass for an option, a URL or a protocol.
std::vector<std::string> input_arguments(const std::filesystem::path& path) {
  return {"-v",   "error", "-protocol_whitelist",
          "file", "-i",    "file:" + std::filesystem::absolute(path).string()};
}

using ProbeFields = std::map<std::string, std::string>;

/// Nothing if ffprobe is not installed.
std::optional<ProbeFields> probe(const std::filesystem::path& path) {
  std::vector<std::string> arguments{"ffprobe", "-select_streams", "a:0", "-show_streams", "-show_format",
                                     "-of",     "flat=s=/"};
  for (std::string& argument : input_arguments(path)) arguments.push_back(std::move(argument));
  const std::unique_ptr<ChildProcess> child = ChildProcess::start(arguments);
  if (!child) return std::nullopt;
  std::string text(size_t{1} << 20, '\0');
  text.resize(child->read(std::as_writable_bytes(std::span(text))));

  ProbeFields fields;
  for (const std::string_view line : split(text, "\n")) {  // format/tags/title="Line one\nline two"
    const size_t equals = std::min(line.find('='), line.size());
    std::string value;
    for (size_t i = equals + 1; i < line.size(); ++i) {
      if (line[i] == '\\' && i + 1 < line.size()) {
        ++i;
        value += line[i] == 'n' ? '\n' : line[i] == 'r' ? '\r' : line[i];
      } else if (line[i] != '"') {
        value += line[i];
      }
    }
    const std::string key = lower_case(line.substr(0, equals));
    const bool is_tag = key.find("/tags/") != std::string::npos;
    fields.emplace((is_tag ? "tag:" : "") + key.substr(key.rfind('/') + 1), value);
  }
  return fields;
}

SampleFormat probed_sample_format(ProbeFields& fields) {
  const std::string& samples = fields["sample_fmt"];
  if (samples.starts_with("flt"))
    return fields["codec_name"].starts_with("pcm") || fields["codec_name"] == "wavpack"
               ? SampleFormat::kFloat
               : SampleFormat::kLossy;
  if (samples.starts_with("dbl")) return SampleFormat::kDouble;
  if (samples.starts_with("s32"))
    return parse_number(fields["bits_per_raw_sample"]).value_or(32) <= 24 ? SampleFormat::kInt24
                                                                          : SampleFormat::kInt32;
  return samples.starts_with("u8") ? SampleFormat::kInt8 : SampleFormat::kInt16;
}

class FfmpegDecoder final : public Decoder {
public:
  FfmpegDecoder(std::filesystem::path path, ProbeFields fields) : path_(std::move(path)) {
    info.format = {parse_number(fields["sample_rate"]).value_or(0),
                   static_cast<size_t>(parse_number(fields["channels"]).value_or(0))};
    if (info.format.rate_hz <= 0 || info.format.channels == 0) {
      throw std::runtime_error(
          path_.string() +
          " is not an audio file, or it is damaged. Twiddle reads WAV, AIFF, FLAC, Ogg, Opus, MP3 and M4A.");
    }
    info.speakers = default_speakers(info.format.channels);
    info.sample_format = probed_sample_format(fields);
    if (const auto seconds = parse_number(fields["duration"]))
      info.expected_frames = info.format.frames_in(*seconds);
    for (const auto& [key, value] : fields) {
      if (key.starts_with("tag:")) info.tags[key.substr(4)] = value;
    }
    is_mp3_ = fields["format_name"] == "mp3";
  }

  bool start(uint64_t frame) {
    // An MP3 without an index has to be decoded up to the place; the others can jump there.
    const std::vector<std::string> skip{"-ss", fmt::format("{:.6f}", frame / info.format.rate_hz)};
    std::vector<std::string> arguments{"ffmpeg", "-nostdin"};
    const auto add = [&](const std::vector<std::string>& more) {
      arguments.insert(arguments.end(), more.begin(), more.end());
    };
    if (frame > 0 && !is_mp3_) add(skip);
    add(input_arguments(path_));
    if (frame > 0 && is_mp3_) add(skip);
    add({"-map", "0:a:0", "-ar", fmt::format("{:.0f}", info.format.rate_hz), "-ac",
         std::to_string(info.format.channels), "-f", "f64le", "pipe:1"});
    child_ = ChildProcess::start(arguments);
    return child_ != nullptr;
  }

  size_t read(std::span<double> frames) override {
    if (!child_) return 0;
    const size_t frames_read =
        child_->read(std::as_writable_bytes(frames)) / (sizeof(double) * info.format.channels);
    if (frames_read * info.format.channels < frames.size()) judge_ending();
    return frames_read * info.format.channels;
  }

  size_t read(std::span<float> frames) override {
    exact_.resize(frames.size());
    const size_t count = read(exact_);
    std::copy_n(exact_.begin(), count, frames.begin());
    return count;
  }

  void seek(uint64_t frame) override { start(frame); }

private:
  /// ffmpeg skips what it cannot decode and still succeeds, so its messages count too.
  void judge_ending() {
    const std::unique_ptr<ChildProcess> child = std::move(child_);
    const bool succeeded = child->finish();
    std::string message = child->first_message();
    if (succeeded && message.empty()) return;
    if (message.starts_with('[')) message.erase(0, message.find("] ") + 2);
    if (succeeded && is_mp3_) {  // Stray bytes between frames are common there, and lose no sound.
      warnings.push_back(
          fmt::format("{} holds bytes that are not sound, which were skipped ({})", path_.string(), message));
      return;
    }
    throw std::runtime_error(fmt::format("{} is damaged or cut short (ffmpeg: {}). Get a whole copy of it.",
                                         path_.string(), message));
  }

  std::filesystem::path path_;
  bool is_mp3_ = false;
  std::unique_ptr<ChildProcess> child_;
  std::vector<double> exact_;
};

}  // namespace

std::unique_ptr<Decoder> open_with_ffmpeg(const std::filesystem::path& path) {
  std::optional<ProbeFields> fields = probe(path);
  if (!fields) return nullptr;
  auto decoder = std::make_unique<FfmpegDecoder>(path, std::move(*fields));
  if (!decoder->start(0)) return nullptr;
  return decoder;
}

}  // namespace twiddle
