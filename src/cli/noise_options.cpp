#include "cli/noise_options.h"

#include <charconv>

#include "cli/progress.h"
#include "engine/denoise_file.h"

namespace twiddle::cli {
namespace {

/// Longer than any recording, and short enough to count in frames.
constexpr double kLatestNoiseSeconds = 1e8;

std::optional<double> noise_seconds_in(std::string_view text) {
  double seconds = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), seconds);
  return error == std::errc() && end == text.end() ? std::optional(seconds) : std::nullopt;
}

/// Nothing for the name of a file.
std::optional<TimeSpan> noise_span_in(const std::string& typed) {
  const size_t colon = typed.find(':');
  if (colon == std::string::npos || typed.find_first_not_of("0123456789:.,-") != std::string::npos)
    return std::nullopt;
  const std::optional<double> start = noise_seconds_in(std::string_view(typed).substr(0, colon));
  const std::optional<double> end = noise_seconds_in(std::string_view(typed).substr(colon + 1));
  if (!start || !end || *start < 0 || *end <= *start || *end > kLatestNoiseSeconds)
    throw UsageError(fmt::format("{} is no span of seconds. Give START:END, as in 0:1.5", typed));
  return TimeSpan{*start, *end};
}

}  // namespace

void NoiseOptions::declare_switch(Flags& flags) {
  flags.toggle("--denoise", "Reduce steady noise; --noise and --reduce do so too", is_on);
}

void NoiseOptions::declare(Flags& flags, bool takes_span) {
  const Flags::Label label =
      takes_span ? Flags::Label{"--noise", "START:END|FILE",
                                "Seconds or a file with only the noise; without it, the noise is found"}
                 : Flags::Label{"--noise", "FILE", "A recording of only the noise; without it, it is found"};
  flags.add(label, [this, takes_span](const std::string& typed) {
    is_on = true;
    span = noise_span_in(typed);
    if (typed.empty() || (span && !takes_span)) throw UsageError("name a recording of the noise");
    file = span ? "" : typed;
  });
  Flag& reduce = flags.number({"--reduce", "DB", fmt::format("The most that is taken off ({:g})", reduce_db)},
                              reduce_db, 0, kMostNoiseReductionDb);
  reduce.take = [this, take_number = reduce.take](const std::string& typed) {
    take_number(typed);
    is_on = true;
  };
}

DenoiseSettings NoiseOptions::load(const std::filesystem::path& input) const {
  DenoiseSettings settings{.is_on = is_on, .reduce_db = reduce_db};
  const auto on_progress = [&](std::optional<double> share) {
    report_progress((span ? input : file).string(), share);
  };
  if (span) settings.noise = std::make_shared<NoiseProfile>(noise_in_span(input, *span, on_progress));
  if (!file.empty()) settings.noise = std::make_shared<NoiseProfile>(noise_in_file(file, on_progress));
  return settings;
}

}  // namespace twiddle::cli
