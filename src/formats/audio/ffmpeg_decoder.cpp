#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/child_process.h"
#include "base/text.h"
#include "formats/audio/audio_chunks.h"
#include "formats/audio/audio_layouts.h"
#include "formats/audio/decoder.h"

namespace twiddle {
namespace {

/// With "file:" before a whole path, no name can pass for an option, a URL or a protocol.
std::vector<std::string> input_arguments(const AudioSource& source) {
  std::string url = fmt::format("file:{}", std::filesystem::absolute(source.path).string());
  if (const auto part = source.part)
    url = fmt::format("subfile,,start,{},end,{},,:{}", part->start, part->start + part->size, url);
  return {"-v", "error", "-protocol_whitelist", source.part ? "file,subfile" : "file", "-i", url};
}

/// Nothing if the program is not installed.
std::optional<std::string> output_of_program(const std::vector<std::string>& arguments) {
  const std::unique_ptr<ChildProcess> child = ChildProcess::start(arguments);
  if (!child) return std::nullopt;
  constexpr size_t kMostBytes = size_t{64} << 20;
  std::string text;
  for (std::string block(size_t{1} << 16, '\0'); !block.empty() && text.size() < kMostBytes; text += block)
    block.resize(child->read(std::as_writable_bytes(std::span(block))));
  return text;
}

using ProbeFields = std::map<std::string, std::string>;

/// Nothing if ffprobe is not installed.
std::optional<ProbeFields> probe(const AudioSource& source) {
  std::vector<std::string> arguments{"ffprobe", "-select_streams", "a:0", "-show_streams", "-show_format",
                                     "-of",     "flat=s=/"};
  for (std::string& argument : input_arguments(source)) arguments.push_back(std::move(argument));
  const std::optional<std::string> text = output_of_program(arguments);
  if (!text) return std::nullopt;

  ProbeFields fields;
  for (const std::string_view line : split(*text, "\n")) {  // format/tags/title="Line one\nline two"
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
    if (value == "N/A" && !is_tag) continue;  // What the stream lacks, the format may have.
    if (key == "format/duration" && fields["nb_streams"] != "1" && !fields.contains("duration"))
      fields["duration_is_shared"] = "1";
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

/// "FL+FR+LFE" out of "2.1" or "3 channels (FL+FR+LFE)"; empty if the layout is unknown.
std::string spelt_out_layout(const std::string& layout) {
  if (layout == "mono") return "FC";
  if (layout == "stereo") return "FL+FR";
  if (layout.empty() || layout == "unknown") return {};
  if (const std::vector<std::string_view> words = split(layout, " ()");
      words.size() == 3 && words[1] == "channels")
    return std::string(words[2]);
  const std::string table = output_of_program({"ffprobe", "-v", "error", "-layouts"}).value_or("");
  for (const std::string_view line : split(table, "\n")) {
    const std::vector<std::string_view> words = split(line, " ");
    if (words.size() == 2 && words[0] == layout) return std::string(words[1]);
  }
  return {};
}

Speakers speakers_of_ffmpeg_layout(const std::string& layout, size_t channels) {
  const std::vector<std::string_view> names = split(layout, "+");
  if (names.size() != channels) return default_speakers(channels);
  Speakers speakers(channels);
  for (size_t c = 0; c < channels; ++c) {
    const auto* known = std::ranges::find(kFileSpeakers, names[c], &FileSpeaker::ffmpeg_name);
    speakers[c] = known != kFileSpeakers.end() ? known->name : names[c] == "LFE2" ? "LFE2" : "";
  }
  return speakers;
}

/// The file without the APE and ID3v1 tags at its end, which ffmpeg would try to decode in a bare stream.
ByteRange without_trailing_tags(const AudioSource& source) {
  constexpr int64_t kId3v1Bytes = 128;
  constexpr int64_t kApeFooterBytes = 32;
  const FileDescriptor file = source.open();
  int64_t end = ::lseek(file.get(), 0, SEEK_END);
  if (read_at(file.get(), end - kId3v1Bytes, 3) == "TAG") end -= kId3v1Bytes;
  const std::string footer = read_at(file.get(), end - kApeFooterBytes, kApeFooterBytes);
  if (footer.size() == kApeFooterBytes && footer.starts_with("APETAGEX")) {
    const bool has_header = (footer[23] & 0x80) != 0;
    end -= static_cast<int64_t>(little_endian(footer.substr(12, 4))) + (has_header ? kApeFooterBytes : 0);
  }
  return {0, std::max<int64_t>(end, 0)};
}

/// As when it was written to a pipe.
bool has_blank_rf64_length(const AudioSource& source) {
  const std::string head = read_at(source.open().get(), 0, 36);
  return head.starts_with("RF64") && head.ends_with(std::string(16, '\0'));
}

bool holds_any_of(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [&](std::string_view part) { return text.find(part) != text.npos; });
}

class FfmpegDecoder final : public Decoder {
public:
  FfmpegDecoder(AudioSource source, ProbeFields fields)
      : source_(std::move(source)),
        layout_(spelt_out_layout(fields["channel_layout"])),
        codec_(fields["codec_name"]),
        container_(fields["format_name"]) {
    info.format = {parse_number(fields["sample_rate"]).value_or(0),
                   static_cast<size_t>(parse_number(fields["channels"]).value_or(0))};
    if (info.format.rate_hz <= 0 || info.format.channels == 0) {
      throw std::runtime_error(
          source_.name.string() +
          " is not an audio file, or it is damaged. Twiddle reads WAV, AIFF, FLAC, Ogg, Opus, MP3 and M4A.");
    }
    info.speakers = speakers_of_ffmpeg_layout(layout_, info.format.channels);
    info.sample_format = probed_sample_format(fields);
    const auto bits = static_cast<int>(parse_number(fields["bits_per_raw_sample"]).value_or(0));
    info.full_scale = codec_ == "pcm_mulaw"  ? full_scale_of(SampleFormat::kMuLaw)
                      : codec_ == "pcm_alaw" ? full_scale_of(SampleFormat::kALaw)
                      : bits >= 4 && bits < integer_bits(info.sample_format)
                          ? full_scale_of_bits(bits)
                          : full_scale_of(info.sample_format);
    if (const auto seconds = parse_number(fields["duration"]))
      info.expected_frames = info.format.frames_in(*seconds);
    for (const auto& [key, value] : fields) {
      if (key.starts_with("tag:")) info.tags[key.substr(4)] = value;
    }
    is_mp3_ = container_ == "mp3";
    if (holds_any_of(container_, {"ac3", "aac", "dts"})) source_.part = without_trailing_tags(source_);
    // A bare stream's length is a guess from its bit rate, and a film's may be that of its picture.
    knows_length_ = info.expected_frames && !fields.contains("duration_is_shared") &&
                    holds_any_of(container_, {"mov", "matroska", "flac", "wv", "ape", "tta", "caf", "ogg"});
  }

  bool start(uint64_t frame) {
    // An MP3 without an index has to be decoded up to the place; the others can jump there.
    const std::vector<std::string> skip{"-ss", fmt::format("{:.6f}", frame / info.format.rate_hz)};
    std::vector<std::string> arguments{"ffmpeg", "-nostdin"};
    const auto add = [&](const std::vector<std::string>& more) {
      arguments.insert(arguments.end(), more.begin(), more.end());
    };
    if (frame > 0 && !is_mp3_) add(skip);
    if (container_ == "wav" && has_blank_rf64_length(source_)) add({"-ignore_length", "1"});
    add(input_arguments(source_));
    if (frame > 0 && is_mp3_) add(skip);
    add({"-map", "0:a:0", "-ar", fmt::format("{:.0f}", info.format.rate_hz)});
    // Asked for a count, it would remix to its usual layout for that count.
    add(layout_.empty()
            ? std::vector<std::string>{"-ac", std::to_string(info.format.channels)}
            : std::vector<std::string>{"-af", fmt::format("aformat=channel_layouts={}", layout_)});
    add({"-f", "f64le", "pipe:1"});
    position_ = frame;
    child_ = ChildProcess::start(arguments);
    return child_ != nullptr;
  }

  size_t read(std::span<double> frames) override {
    if (!child_) return 0;
    const size_t frames_read =
        child_->read(std::as_writable_bytes(frames)) / (sizeof(double) * info.format.channels);
    position_ += frames_read;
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
  /// Whether a message tells of lost sound, and not of a tag, a cover, a picture or a time stamp.
  bool tells_of_damage(std::string_view message) const {
    const std::string text = lower_case(message);
    if (holds_any_of(text, {"error while decoding stream", "error submitting packet to decoder",
                            "decoding error:", "input/output error", "error during demuxing"}))
      return true;
    const auto is_from = [&](const std::string& part) {
      return text.starts_with(fmt::format("[{} @", part));
    };
    return (is_from(codec_) && holds_any_of(text, {"error decoding", "crc", "incomplete", "sync error"})) ||
           (is_from(container_) &&
            holds_any_of(text, {"prematurely", "partial file", "crc mismatch", "exceeds containing"}));
  }

  /// ffmpeg skips what it cannot decode and still succeeds, so its messages and the length count too.
  void judge_ending() {
    constexpr double kCodecDelaySeconds = 0.2;
    const std::unique_ptr<ChildProcess> child = std::move(child_);
    const bool succeeded = child->finish();
    const std::string messages = child->messages();
    const std::vector<std::string_view> lines = split(messages, "\n");
    if (succeeded && lines.empty()) return;
    const auto damage =
        std::ranges::find_if(lines, [&](std::string_view line) { return tells_of_damage(line); });
    const uint64_t expected = info.expected_frames.value_or(0);
    const bool is_short = knows_length_ && position_ + info.format.frames_in(kCodecDelaySeconds) < expected;
    // Then what could not be decoded came after the sound, as a stray tag does.
    const bool has_every_sample = knows_length_ && codec_ == "flac" && position_ == expected;
    if (succeeded && !is_short && (damage == lines.end() || has_every_sample)) return;
    std::string message(damage != lines.end() ? *damage : lines.empty() ? "it failed" : lines[0]);
    if (message.starts_with('[')) message.erase(0, message.find("] ") + 2);
    if (succeeded && is_mp3_) {  // Stray bytes between frames are common there, and lose no sound.
      warnings.push_back(fmt::format("{} holds bytes that are not sound, which were skipped ({})",
                                     source_.name.string(), message));
      return;
    }
    throw std::runtime_error(fmt::format("{} is damaged or cut short (ffmpeg: {}). Get a whole copy of it.",
                                         source_.name.string(), message));
  }

  AudioSource source_;
  std::string layout_;
  std::string codec_;
  std::string container_;
  bool knows_length_ = false;
  uint64_t position_ = 0;
  bool is_mp3_ = false;
  std::unique_ptr<ChildProcess> child_;
  std::vector<double> exact_;
};

}  // namespace

std::string cover_by_ffmpeg(const AudioSource& source) {
  std::vector<std::string> arguments = input_arguments(source);
  arguments.insert(arguments.begin(), {"ffmpeg", "-nostdin"});
  arguments.insert(arguments.end(),
                   {"-map", "0:v:0", "-map", "-0:V", "-c", "copy", "-f", "image2pipe", "pipe:1"});
  return output_of_program(arguments).value_or("");
}

std::unique_ptr<Decoder> open_with_ffmpeg(const AudioSource& source) {
  std::optional<ProbeFields> fields = probe(source);
  if (!fields) return nullptr;
  auto decoder = std::make_unique<FfmpegDecoder>(source, std::move(*fields));
  if (!decoder->start(0)) return nullptr;
  return decoder;
}

}  // namespace twiddle
