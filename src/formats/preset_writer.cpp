#include "formats/preset_writer.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "eq/sections.h"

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

std::string path_from(const std::filesystem::path& folder, const std::filesystem::path& file) {
  if (folder.empty()) return file;
  const std::filesystem::path relative =
      file.lexically_normal().lexically_relative(std::filesystem::absolute(folder).lexically_normal());
  return relative.empty() || *relative.begin() == ".." ? file : relative;
}

class PresetText {
public:
  void add(const ChannelChoice& channels, const std::string& line) {
    if (channels != channels_) {
      channels_ = channels;
      text_ += channels.names.empty() ? "Channel: all" : "Channel:";
      for (const std::string& name : channels.names) (text_ += ' ') += name;
      text_ += '\n';
    }
    (text_ += line) += '\n';
  }

  const std::string& text() const { return text_; }

private:
  std::string text_;
  ChannelChoice channels_;
};

}  // namespace

std::string preset_text(const Preset& preset, const std::filesystem::path& folder) {
  PresetText lines;
  for (const std::string& comment : preset.comments) lines.add({}, "# " + comment);
  for (const Preamp& preamp : preset.preamps)
    lines.add(preamp.channels, fmt::format("Preamp: {} dB", exact_digits(preamp.gain_db)));
  size_t number = 0;
  for (const Band& band : preset.bands) {
    for (const std::string& text : filter_texts(band))
      lines.add(band.channels, fmt::format("Filter {}: {} {}", ++number, band.enabled ? "ON" : "OFF", text));
  }
  for (const GraphicCurve& curve : preset.curves) {
    std::string line = "GraphicEQ:";
    for (const GainPoint& point : curve.points)
      line += fmt::format(" {} {};", exact_digits(point.frequency_hz), exact_digits(point.gain_db));
    line.pop_back();
    lines.add(curve.channels, line);
  }
  for (const Convolution& convolution : preset.convolutions) {
    lines.add(convolution.channels, "Convolution: " + path_from(folder, convolution.response->source));
  }
  for (const Delay& delay : preset.delays) {
    lines.add(delay.channels,
              fmt::format("Delay: {} {}", exact_digits(delay.amount), delay.in_samples ? "samples" : "ms"));
  }
  return lines.text().empty() ? "# Flat\n" : lines.text();
}

}  // namespace twiddle
