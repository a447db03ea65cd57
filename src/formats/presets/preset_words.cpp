#include "formats/presets/preset_words.h"

#include <algorithm>

#include "dsp/units.h"
#include "formats/presets/filter_line.h"

namespace twiddle {
namespace {

constexpr std::array<std::string_view, 9> kStepKeys{"preamp",      "graphiceq", "delay",
                                                    "channel",     "copy",      "include",
                                                    "convolution", "vstplugin", "loudnesscorrection"};

std::string channel_name(std::string_view word) {
  std::string name(word);
  for (char& c : name) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  require_channel_name(name);
  return name;
}

/// Equalizer APO allows no space within a sum, but people type them.
std::string with_tight_sums(std::string_view value) {
  constexpr std::string_view kJoining = "=+*";
  std::string tight;
  for (size_t i = 0; i < value.size(); ++i) {
    const bool is_loose = value[i] == ' ' && i > 0 && i + 1 < value.size() &&
                          (kJoining.find(value[i - 1]) != std::string_view::npos ||
                           kJoining.find(value[i + 1]) != std::string_view::npos ||
                           value.substr(i + 1).starts_with("db*") || value.substr(i + 1).starts_with("db *"));
    if (!is_loose) tight += value[i];
  }
  return tight;
}

double copy_factor(std::string_view text) {
  Scanner scanner(text);
  const double number = take_number(scanner, kCopyFactorRange);
  const bool is_in_db = scanner.take("db");
  scanner.expect_end();
  return is_in_db ? db_to_amplitude(kCopyRangeDb.require(number)) : number;
}

Copy::Sum parse_sum(std::string_view text) {
  const size_t equals = text.find('=');
  const std::vector<std::string_view> terms =
      split(equals == std::string_view::npos ? "" : text.substr(equals + 1), "+");
  if (equals == 0 || terms.empty())
    throw LineError(fmt::format("Copy needs sums such as L=0.5*L+0.5*R, not {}", quoted_excerpt(text)));
  kCopyTermCount.require(terms.size());
  Copy::Sum sum{channel_name(text.substr(0, equals))};
  for (const std::string_view term : terms) {
    if (const size_t times = term.find('*'); times != std::string_view::npos) {
      sum.terms.push_back({copy_factor(term.substr(0, times)), channel_name(term.substr(times + 1))});
    } else if (term != "0" && term.find_first_of(".,") == std::string_view::npos) {
      sum.terms.push_back({1, channel_name(term)});
    } else if (copy_factor(term) != 0) {
      throw LineError(fmt::format(
          "{} would add a constant, which is no sound and can harm a speaker. For a gain, write {}*L.",
          quoted_excerpt(term), term));
    }
  }
  return sum;
}

}  // namespace

Statement split_statement(std::string_view line) {
  const std::string plain = simplified(line.substr(0, line.find('#')));
  const size_t colon = plain.find(':');
  const bool has_colon = colon != std::string::npos;
  const size_t key_end =
      has_colon ? colon : std::min(plain.find_first_not_of("abcdefghijklmnopqrstuvwxyz"), plain.size());
  return {std::string(trimmed(plain.substr(0, key_end))),
          std::string(trimmed(plain.substr(key_end + (has_colon ? 1 : 0)))), has_colon};
}

bool starts_with_switch(std::string_view value) {
  Scanner scanner(value);
  return scanner.take_word("on") || scanner.take_word("off");
}

std::optional<std::string_view> filter_text(const Statement& statement) {
  if (!statement.key.starts_with("filter")) return std::nullopt;
  if (statement.has_colon) {
    Scanner label(std::string_view(statement.key).substr(6));
    label.take_numeral();
    if (label.done() || starts_with_switch(statement.value)) return statement.value;
    return std::nullopt;
  }
  Scanner scanner(statement.value);
  const bool numbered = !scanner.take_numeral().empty();
  if (statement.key == "filter" && (numbered || starts_with_switch(scanner.rest()))) return scanner.rest();
  return std::nullopt;
}

bool is_step(const Statement& statement) {
  const auto& [key, value, has_colon] = statement;
  if (filter_text(statement)) return true;
  if (has_colon) return std::ranges::count(kStepKeys, key) > 0;
  if (key == "copy") return value.find('=') != std::string::npos;
  if (key == "channel") {
    const std::vector<std::string_view> words = split(value, " ,");
    return !words.empty() && std::ranges::all_of(words, [](std::string_view word) {
      return word == "l" || word == "r" || word == "all";
    });
  }
  return (key == "preamp" || key == "graphiceq" || key == "delay") && Scanner(value).at_number();
}

std::string_view written_argument(std::string_view line) {
  return trimmed(line.substr(line.find(':') + 1));
}

ChannelChoice parse_channels(std::string_view value) {
  ChannelChoice choice;
  bool all = false;
  for (const std::string_view word : split(value, " ,;")) {
    all = all || word == "all";
    if (word != "all") choice.names.push_back(channel_name(word));
  }
  if (!all && choice.names.empty()) throw LineError("Channel needs at least one, such as L, R or all");
  kChosenChannelCount.require(choice.names.size());
  return all ? ChannelChoice{} : choice;
}

GainPoints parse_graphic_points(std::string_view value) {
  GainPoints points;
  for (Scanner scanner(value); !scanner.done();) {
    if (scanner.take(";")) continue;
    const double frequency_hz = take_number(scanner, kGraphicRangeHz);
    scanner.take("hz");
    points.push_back({frequency_hz, take_number(scanner, kGraphicRangeDb)});
    scanner.take("db");
    if (!scanner.done() && !scanner.take(";"))
      throw LineError("GraphicEQ needs pairs of Hz and dB between semicolons: 20 -1.5; 25 -2");
    kGraphicPointCount.require(points.size());
  }
  if (points.empty()) throw LineError("GraphicEQ needs pairs of Hz and dB: 20 -1.5; 25 -2");
  std::ranges::stable_sort(points, {}, &GainPoint::frequency_hz);
  return points;
}

Preamp parse_preamp(std::string_view value) {
  Scanner scanner(value);
  Preamp preamp{take_number(scanner, kPreampRangeDb)};
  scanner.take("db");
  scanner.expect_end();
  return preamp;
}

Delay parse_delay(std::string_view value) {
  Scanner scanner(value);
  Delay delay{.amount = scanner.take_number("Delay", 0, 1e9)};
  delay.in_samples = scanner.take("samples") || scanner.take("sample");
  if (!delay.in_samples && !scanner.take("ms")) throw LineError("Delay needs a unit: ms or samples");
  scanner.expect_end();
  (delay.in_samples ? kDelayRangeSamples : kDelayRangeMs).require(delay.amount);
  return delay;
}

Copy parse_copy(std::string_view value) {
  const std::string tight = with_tight_sums(value);
  Copy copy;
  for (const std::string_view sum : split(tight, " ")) {
    copy.sums.push_back(parse_sum(sum));
    kCopySumCount.require(copy.sums.size());
  }
  if (copy.sums.empty()) throw LineError("Copy needs sums such as L=0.5*L+0.5*R");
  return copy;
}

bool is_playback_stage(std::string_view value) {
  const std::vector<std::string_view> words = split(value, " ,;");
  const auto is_playback = [](std::string_view word) { return word == "pre-mix" || word == "post-mix"; };
  if (words.empty() || !std::ranges::all_of(words, [&](std::string_view word) {
        return is_playback(word) || word == "capture";
      }))
    throw LineError("Stage takes pre-mix, post-mix and capture");
  return std::ranges::any_of(words, is_playback);
}

bool unsettles_choice(const Step& step) {
  const auto* directive = std::get_if<Directive>(&step);
  if (directive == nullptr) return false;
  if (directive->kind != Directive::Kind::kDeferred) return directive->kind == Directive::Kind::kChannel;
  const std::string key = split_statement(directive->text).key;
  return key == "channel" || key == "copy" || key == "include";
}

}  // namespace twiddle
