#include "formats/audio/audio_encoding.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>

#include "base/output_file.h"
#include "base/text.h"
#include "formats/audio/audio_layouts.h"

namespace twiddle {
namespace {

struct Container {
  std::string_view extension;
  int sndfile_format;
};

constexpr std::array<Container, 11> kContainers{{
    {".wav", SF_FORMAT_WAV},
    {".flac", SF_FORMAT_FLAC},
    {".aiff", SF_FORMAT_AIFF},
    {".aif", SF_FORMAT_AIFF},
    {".aifc", SF_FORMAT_AIFF},
    {".rf64", SF_FORMAT_RF64},
    {".caf", SF_FORMAT_CAF},
    {".ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    {".oga", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    {".opus", SF_FORMAT_OGG | SF_FORMAT_OPUS},
    {".mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
}};

int subtype_of(SampleFormat format, int container) {
  switch (format) {
    case SampleFormat::kInt8:
      return container == SF_FORMAT_WAV || container == SF_FORMAT_RF64 ? SF_FORMAT_PCM_U8 : SF_FORMAT_PCM_S8;
    case SampleFormat::kInt16: return SF_FORMAT_PCM_16;
    case SampleFormat::kInt32: return SF_FORMAT_PCM_32;
    case SampleFormat::kFloat: return SF_FORMAT_FLOAT;
    case SampleFormat::kDouble: return SF_FORMAT_DOUBLE;
    case SampleFormat::kMuLaw: return SF_FORMAT_ULAW;
    case SampleFormat::kALaw: return SF_FORMAT_ALAW;
    default: return SF_FORMAT_PCM_24;
  }
}

double nearest_allowed_rate_hz(int subtype, double rate_hz) {
  std::vector<double> allowed;
  if (subtype == SF_FORMAT_OPUS) allowed = {8000, 12000, 16000, 24000, 48000};
  if (subtype == SF_FORMAT_MPEG_LAYER_III)
    allowed = {8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000};
  if (allowed.empty()) return subtype == SF_FORMAT_VORBIS ? std::min(rate_hz, 192000.0) : rate_hz;
  return *std::lower_bound(allowed.begin(), allowed.end() - 1, rate_hz);
}

/// Plain WAV opens everywhere, but ends at 4 GiB and names no speakers.
int kind_of_wav(const AudioInfo& sound, SampleFormat format) {
  const int bytes = format == SampleFormat::kDouble  ? 8
                    : format == SampleFormat::kFloat ? 4
                                                     : integer_bits(format) / 8;
  if (!sound.expected_frames ||
      static_cast<double>(*sound.expected_frames) * sound.format.channels * bytes > 3.8e9)
    return SF_FORMAT_RF64;
  return needs_layout(sound.speakers) ? SF_FORMAT_WAVEX : SF_FORMAT_WAV;
}

/// Ogg and MP3 have one layout for each count of channels; the others have a mask.
void check_layout(const std::filesystem::path& path, const Speakers& speakers, bool is_fixed,
                  AudioEncoding& encoding) {
  if (!needs_layout(speakers)) return;
  std::string names;
  for (const std::string& name : speakers)
    names.append(names.empty() ? "" : " ").append(name.empty() ? "?" : name);
  const Speakers fixed = ogg_speakers(speakers.size());
  const bool is_nameless = speakers == Speakers(speakers.size());
  if (is_fixed && !fixed[0].empty() && !ChannelOrder::between(speakers, fixed)) {
    if (!is_nameless) {
      throw std::runtime_error(
          fmt::format("cannot write {}: its format cannot hold the speakers {}, and would "
                      "play them in the wrong places. Write .flac or .wav.",
                      path.string(), names));
    }
    encoding.notes.push_back(
        fmt::format("the channels have no speakers, but players will take {} for surround", path.string()));
  } else if (!is_nameless && (is_fixed ? fixed[0].empty() : mask_of_speakers(speakers) == 0)) {
    encoding.notes.push_back(
        fmt::format("{} cannot name the speakers {}; the channels keep their order", path.string(), names));
  }
}

}  // namespace

AudioEncoding choose_encoding(const std::filesystem::path& path, const AudioInfo& sound,
                              bool insists_on_format) {
  const std::string extension = is_standard_output(path) ? ".wav" : lower_case(path.extension().string());
  const auto* container = std::ranges::find(kContainers, extension, &Container::extension);
  if (container == kContainers.end()) {
    throw std::runtime_error(
        fmt::format("cannot write {}: end its name in .wav, .flac, .aiff, .rf64, .caf, .ogg, .opus or .mp3",
                    path.string()));
  }
  AudioEncoding encoding{container->sndfile_format, sound.sample_format, sound.format.rate_hz};
  const auto refuse_format = [&](std::string_view reason) {
    if (insists_on_format)
      throw std::runtime_error(
          fmt::format("cannot write {}: {}. Leave out --format, or write .wav.", path.string(), reason));
  };
  if (const int subtype = encoding.sndfile_format & SF_FORMAT_SUBMASK; subtype != 0) {
    refuse_format("a compressed file has no sample format");
    encoding.sample_format = SampleFormat::kLossy;
    encoding.rate_hz = nearest_allowed_rate_hz(subtype, encoding.rate_hz);
    if (encoding.rate_hz != sound.format.rate_hz) {
      encoding.notes.push_back(
          fmt::format("{} files cannot have {:g} Hz, so the sound is resampled to {:g} Hz", extension,
                      sound.format.rate_hz, encoding.rate_hz));
    }
    if (subtype == SF_FORMAT_MPEG_LAYER_III && sound.format.channels > 2) {
      throw std::runtime_error(
          fmt::format("cannot write {}: MP3 has two channels at most, not {}. Write .flac or .opus.",
                      path.string(), sound.format.channels));
    }
    check_layout(path, sound.speakers, true, encoding);
    return encoding;
  }
  check_layout(path, sound.speakers, false, encoding);
  if (encoding.sample_format == SampleFormat::kLossy) encoding.sample_format = SampleFormat::kInt24;
  if (const int bits = integer_bits(encoding.sample_format);
      extension == ".flac" && (bits == 0 || bits == 32)) {
    refuse_format("FLAC has no float samples");
    encoding.sample_format = SampleFormat::kInt24;
    encoding.notes.emplace_back("FLAC has 24 bits at most, so the sound is rounded to those");
  } else if (extension == ".flac" && bits == 16) {
    encoding.sample_format = SampleFormat::kInt16;
  }
  const int subtype = subtype_of(encoding.sample_format, encoding.sndfile_format);
  encoding.sndfile_format =
      (extension == ".wav" ? kind_of_wav(sound, encoding.sample_format) : encoding.sndfile_format) | subtype;
  return encoding;
}

std::vector<std::string> writable_audio_extensions() {
  std::vector<std::string> extensions(kContainers.size());
  std::ranges::transform(kContainers, extensions.begin(),
                         [](const Container& container) { return std::string(container.extension); });
  return extensions;
}

std::vector<std::string> readable_audio_extensions() {
  std::vector<std::string> extensions = writable_audio_extensions();
  extensions.insert(extensions.end(), {".m4a", ".aac", ".mp4", ".wma", ".wv", ".ape", ".mka", ".webm", ".w64",
                                       ".au", ".ac3", ".eac3", ".dts"});
  return extensions;
}

}  // namespace twiddle
