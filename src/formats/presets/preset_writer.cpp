#include "formats/presets/preset_writer.h"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "base/text.h"
#include "eq/sections.h"
#include "formats/presets/preset_words.h"
#include "formats/presets/referenced_files.h"

namespace twiddle {
namespace {

/// The shortest digits that read back exactly, with no exponent.
std::string exact_digits(double value) {
  std::array<char, 400> digits{};
  return {
      digits.data(),
      std::to_chars(digits.data(), digits.data() + digits.size(), value + 0.0, std::chars_format::fixed).ptr};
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

/// The lines for each kind of step.
struct StepWords {
  using Lines = std::vector<std::string>;

  const std::filesystem::path& folder;

  Lines operator()(const Preamp& preamp) const {
    return {fmt::format("Preamp: {} dB", exact_digits(preamp.gain_db))};
  }

  Lines operator()(const Band& band) const {
    Lines lines = filter_texts(band);
    for (std::string& line : lines) line = fmt::format("{} {}", band.enabled ? "ON" : "OFF", line);
    return lines;
  }

  Lines operator()(const GraphicCurve& curve) const {
    std::string text = "GraphicEQ:";
    for (const GainPoint& point : curve.points)
      text += fmt::format(" {} {};", exact_digits(point.frequency_hz), exact_digits(point.gain_db));
    text.pop_back();
    return {text};
  }

  Lines operator()(const Convolution& convolution) const {
    return {fmt::format("Convolution: {}", file_reference(convolution.response->source, folder))};
  }

  Lines operator()(const MadeRoom& room) const {
    return {fmt::format("Convolution: {}", name_of(room.size, kRoomSizes).key)};
  }

  Lines operator()(const Delay& delay) const {
    return {fmt::format("Delay: {} {}", exact_digits(delay.amount), delay.in_samples ? "samples" : "ms")};
  }

  Lines operator()(const Copy& copy) const {
    std::string text = "Copy:";
    for (const auto& [target, terms] : copy.sums) {
      Lines words;
      for (const auto& [factor, source] : terms)
        words.push_back(factor == 1 ? source : fmt::format("{}*{}", exact_digits(factor), source));
      if (words.empty()) words.emplace_back("0");
      text += fmt::format(" {}={}", target, fmt::join(words, "+"));
    }
    return {text};
  }

  Lines operator()(const Directive& directive) const {
    const char* gap = directive.text.empty() ? "" : " ";
    for (const auto& mark : kDirectiveMarks) {
      if (mark.value == directive.kind) return {fmt::format("{}{}{}", mark.key, gap, directive.text)};
    }
    if (directive.kind == Directive::Kind::kDeferred) return {directive.text};
    return {fmt::format("{}:{}{}", name_of(directive.kind, kDirectiveWords).label, gap, directive.text)};
  }
};

}  // namespace

std::string frequency_digits(double hz) {
  std::string digits = exact_digits(hz);
  if (digits.size() > 4 && digits[digits.size() - 4] == '.') digits += '0';
  return digits;
}

std::optional<std::string> ChoiceWriter::choose(const ChannelChoice& channels) {
  if (channels.is_inherited || channels == in_force_.choice) return std::nullopt;
  in_force_.choice = channels;
  if (channels.is_all()) return "Channel: all";
  return fmt::format("Channel: {}", fmt::join(in_force_.names_for(channels), " "));
}

void ChoiceWriter::pass(const Step& step) {
  if (const auto* copy = std::get_if<Copy>(&step)) in_force_.note(*copy);
  if (is_directive(step, Directive::Kind::kNextPreset)) in_force_ = {};
  if (unsettles_choice(step)) in_force_.choice.is_inherited = true;
}

std::vector<PartLine> part_lines(const Preset& preset, const std::filesystem::path& folder) {
  std::vector<PartLine> lines;
  for (const Step& step : preset.steps) {
    for (std::string& text : std::visit(StepWords{folder}, step)) lines.push_back({&step, std::move(text)});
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

std::string preset_text(const Preset& preset, const std::filesystem::path& folder) {
  std::string text;
  for (const std::string& comment : preset.comments) {
    for (const std::string& line : comment_lines(comment)) (text += line) += '\n';
  }
  ChoiceWriter choice;
  size_t filter_number = 0;
  for (const PartLine& line : part_lines(preset, folder)) {
    if (const std::optional<std::string> words = choice.choose(line.channels())) (text += *words) += '\n';
    choice.pass(*line.step);
    if (line.is_filter()) text += fmt::format("Filter {}: ", ++filter_number);
    (text += line.text) += '\n';
  }
  return text.empty() ? "Preamp: 0 dB\n" : text;
}

}  // namespace twiddle
