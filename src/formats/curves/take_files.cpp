#include "formats/curves/take_files.h"

#include <fmt/core.h>

#include "base/csv.h"
#include "formats/audio/audio_reader.h"
#include "formats/audio/audio_writer.h"

namespace twiddle {
namespace {

struct TakeFile {
  std::string name;
  AudioInfo info;
  std::vector<std::vector<float>> channels;
  std::vector<std::string> warnings;
};

/// With no channel named, it keeps them all.
TakeFile read_take_file(const std::filesystem::path& path, std::optional<size_t> channel,
                        double longest_seconds) {
  AudioReader reader(path);
  TakeFile file{.name = path == "-" ? "standard input" : reader.name(), .info = reader.info()};
  const size_t count = file.info.format.channels;
  if (channel && *channel >= count) {
    throw std::runtime_error(fmt::format("{} has no channel {}: it has {}. Channels count from 1.", file.name,
                                         *channel + 1, count == 1 ? "only one" : std::to_string(count)));
  }
  file.channels.resize(channel ? 1 : count);
  // By what is read, since a header can be wrong.
  const size_t most_frames = file.info.format.frames_in(longest_seconds);
  for (std::span<const float> frames = reader.read(); !frames.empty(); frames = reader.read()) {
    const size_t had = file.channels[0].size();
    const size_t more = frames.size() / count;
    if (had + more > most_frames) {
      throw std::runtime_error(
          longest_seconds == kLongestTakeImpulseSeconds
              ? fmt::format("{} is too long for an impulse response: the limit is {:g} s.", file.name,
                            longest_seconds)
              : fmt::format("{} is longer than {:g} minutes. Cut it down to the part with the sweep.",
                            file.name, longest_seconds / 60));
    }
    for (size_t c = 0; c < file.channels.size(); ++c) {
      file.channels[c].resize(had + more);
      for (size_t n = 0; n < more; ++n) file.channels[c][had + n] = frames[n * count + channel.value_or(c)];
    }
  }
  file.warnings = reader.warnings();
  return file;
}

Take take_from_file(const TakeFile& file, size_t index, decltype(take_of_sweep)& take_of,
                    TakeOptions options) {
  options.full_scale = file.info.full_scale;
  try {
    Take take = take_of(file.channels[index], file.info.format.rate_hz, options);
    take.doubts.insert(take.doubts.end(), file.warnings.begin(), file.warnings.end());
    return take;
  } catch (const UselessTake& error) {
    throw UselessTake(fmt::format("{}: {}", file.name, error.what()));
  }
}

bool is_silent_channel(std::span<const float> samples) {
  return std::ranges::all_of(samples, [](float sample) { return sample == 0; });
}

}  // namespace

Take read_impulse_take(const std::filesystem::path& path, size_t channel, const TakeOptions& options) {
  return take_from_file(read_take_file(path, channel, kLongestTakeImpulseSeconds), 0, take_of_impulse,
                        options);
}

std::vector<Take> read_impulse_takes(const std::filesystem::path& path, const TakeOptions& options) {
  const TakeFile file = read_take_file(path, std::nullopt, kLongestTakeImpulseSeconds);
  const bool has_sound = !std::ranges::all_of(file.channels, is_silent_channel);
  std::vector<Take> takes;
  takes.reserve(file.channels.size());
  for (size_t c = 0; c < file.channels.size(); ++c) {
    if (!has_sound || !is_silent_channel(file.channels[c]))
      takes.push_back(take_from_file(file, c, take_of_impulse, options));
  }
  return takes;
}

Take read_sweep_take(const std::filesystem::path& path, size_t channel, const TakeOptions& options) {
  return take_from_file(read_take_file(path, channel, kLongestSweepRecordingSeconds), 0, take_of_sweep,
                        options);
}

std::vector<Take> read_takes(const std::filesystem::path& path, const TakeOptions& options) {
  const TakeFile file = read_take_file(path, 0, kLongestSweepRecordingSeconds);
  const double rate_hz = file.info.format.rate_hz;
  const double seconds = file.channels[0].size() / rate_hz;
  const bool may_be_impulse = seconds <= kLongestTakeImpulseSeconds &&
                              (is_silent_channel(file.channels[0]) || dies_away(file.channels[0], rate_hz));
  // A subwoofer's sweep dies away too, so the sweep is looked for first.
  if (!may_be_impulse || seconds > sweep_seconds() / 2) {
    try {
      return {take_from_file(file, 0, take_of_sweep, options)};
    } catch (const UselessTake&) {
      if (!may_be_impulse) throw;
    }
  }
  return read_impulse_takes(path, options);
}

void write_impulse_take(const Take& take, const std::filesystem::path& path, IfExists if_exists) {
  if (take.impulse_response.empty())
    throw std::runtime_error(
        fmt::format("cannot write {}: this curve has no impulse response", path.string()));
  const AudioInfo sound{.format = {take.rate_hz, 1}, .speakers = default_speakers(1)};
  AudioWriter writer(path, sound, choose_encoding(path, sound, true), {.if_exists = if_exists});
  writer.write(take.impulse_response);
  writer.finish();
}

std::string rew_text(const Take& take, const std::string& name) {
  std::string title = name;
  std::ranges::replace_if(
      title, [](unsigned char byte) { return byte < ' '; }, ' ');
  const bool has_phase =
      std::ranges::all_of(take.rows, [](const ResponseRow& row) { return !row.level_db || row.phase_deg; });
  std::string text = fmt::format("* Measurement data from Twiddle\n* Measurement: {}\n* Freq(Hz) SPL(dB){}\n",
                                 title, has_phase ? " Phase(degrees)" : "");
  for (const ResponseRow& row : take.rows) {
    if (!row.level_db) continue;
    text += fmt::format("{} {}", number_cell(row.frequency_hz, 3), number_cell(*row.level_db, 3));
    text += has_phase ? fmt::format(" {}\n", number_cell(row.phase_deg.value_or(0), 2)) : "\n";
  }
  return text;
}

}  // namespace twiddle
