#include "formats/preset_writer.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "base/text.h"
#include "eq/sections.h"
#include "formats/referenced_files.h"

namespace twiddle {
namespace {

/// The shortest digits that read back exactly, with no exponent.
std::string exact_digits(double value) {
  std::array<char, 400> digits{};
  return {
      digits.data(),
      std::to_chars(digits.data(), digits.data() + digits.size(), value + 0.0, std::chars_format::fixed).ptr};
}

/// Equalizer APO takes exactly three decimals for thousands.
std::string frequency_digits(double hz) {
  std::string digits = exact_digits(hz);
  if (digits.size() > 4 && digits[digits.size() - 4] == '.') digits += '0';
  return digits;
}

/// What follows ON or OFF, in one line or for a steep cut several.
std::vector<std::string> filter_texts(const Band& band) {
  if (band.type == FilterType::kCoefficients) {
    std::string text = fmt::format("IIR Order {} Coefficients", band.numerator.size() - 1);
    for (const double value : band.numerator) text += fmt::format(" {}", value);
    for (const double value : band.denominator) text += fmt::format(" {}", value);
    return {text};
  }
  const std::string frequency = fmt::format(" Fc {} Hz", frequency_digits(band.frequency_hz));
  if (is_cut(band.type) && band.cut_order == 1)
    return {(band.type == FilterType::kLowCut ? "HP1" : "LP1") + frequency};
  std::string start = name_of(band.type, kFilterTypes).key + frequency;
  if (has_gain(band.type)) start += fmt::format(" Gain {} dB", exact_digits(band.gain_db));
  if (is_cut(band.type) && band.cut_order > 2) {
    std::vector<std::string> texts;
    for (const double q : butterworth_qs(band.cut_order))
      texts.push_back(fmt::format("{} Q {}", start, exact_digits(q)));
    return texts;
  }
  return {start + (band.width_octaves ? " BW Oct " + exact_digits(*band.width_octaves)
                                      : " Q " + exact_digits(band.q))};
}

}  // namespace

std::vector<PartLine> part_lines(const Preset& preset, const std::filesystem::path& folder) {
  using enum PresetLine::Kind;
  std::vector<PartLine> lines;
  for (const Preamp& preamp : preset.preamps)
    lines.push_back({kPreamp, preamp.channels, fmt::format("Preamp: {} dB", exact_digits(preamp.gain_db))});
  for (const Band& band : preset.bands) {
    for (const std::string& text : filter_texts(band))
      lines.push_back({kFilter, band.channels, (band.enabled ? "ON " : "OFF ") + text});
  }
  for (const GraphicCurve& curve : preset.curves) {
    std::string text = "GraphicEQ:";
    for (const GainPoint& point : curve.points)
      text += fmt::format(" {} {};", exact_digits(point.frequency_hz), exact_digits(point.gain_db));
    text.pop_back();
    lines.push_back({kCurve, curve.channels, text});
  }
  for (const Convolution& convolution : preset.convolutions) {
    lines.push_back({kConvolution, convolution.channels,
                     "Convolution: " + file_reference(convolution.response->source, folder)});
  }
  for (const Delay& delay : preset.delays) {
    lines.push_back(
        {kDelay, delay.channels,
         fmt::format("Delay: {} {}", exact_digits(delay.amount), delay.in_samples ? "samples" : "ms")});
  }
  return lines;
}

std::vector<std::string> comment_lines(const std::string& comment) {
  std::vector<std::string> lines;
  for (const std::string_view piece : split(comment, std::string_view("\r\n\0", 3)))
    lines.push_back(fmt::format("# {}", piece));
  if (lines.empty()) lines.emplace_back("# ");
  return lines;
}

std::string channel_line(const ChannelChoice& channels) {
  std::string line = channels.names.empty() ? "Channel: all" : "Channel:";
  for (const std::string& name : channels.names) (line += ' ') += name;
  return line;
}

std::string preset_text(const Preset& preset, const std::filesystem::path& folder) {
  std::string text;
  for (const std::string& comment : preset.comments) {
    for (const std::string& line : comment_lines(comment)) (text += line) += '\n';
  }
  ChannelChoice chosen;
  size_t filter_number = 0;
  for (const PartLine& line : part_lines(preset, folder)) {
    if (line.channels != chosen) (text += channel_line(line.channels)) += '\n';
    chosen = line.channels;
    if (line.kind == PresetLine::Kind::kFilter) text += fmt::format("Filter {}: ", ++filter_number);
    (text += line.text) += '\n';
  }
  return text.empty() ? "Preamp: 0 dB\n" : text;
}

}  // namespace twiddle
