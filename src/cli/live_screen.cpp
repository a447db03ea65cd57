#include "cli/live_screen.h"

#include <fmt/core.h>

#include "analysis/spectrum_slices.h"
#include "cli/console.h"
#include "fft/vector_math.h"
#include "plot/axis.h"

namespace twiddle::cli {
namespace {

constexpr size_t kChartGutter = 8;
constexpr size_t kChartRangeDb = 100;

std::string frequency_ruler(const Axis& axis, size_t width) {
  std::string ruler(kChartGutter + width, ' ');
  size_t free_until = ruler.size();
  std::vector<Tick> ticks = frequency_ticks(axis, width / 6.0);
  std::ranges::reverse(ticks);
  for (const Tick& tick : ticks) {
    const size_t length = tick.label.size();
    const size_t start = std::min(
        kChartGutter + static_cast<size_t>(std::max(axis.share_of(tick.value), 0.0) * width) - length / 2,
        ruler.size() - length);
    if (length == 0 || start + length > free_until) continue;
    ruler.replace(start, length, tick.label);
    free_until = start - 1;
  }
  return ruler;
}

}  // namespace

void LiveScreen::draw(const std::vector<std::string>& lines) {
  std::string text = "\r\033[?7l";  // Long lines are cut, not wrapped, so the count of lines holds.
  if (drawn_lines_ > 0) text += fmt::format("\033[{}A", drawn_lines_);
  for (const std::string& line : lines) text += line + "\033[K\n";
  print(text + "\033[J\033[?7h");
  flush_results();
  drawn_lines_ = lines.size();
  drawn_at_ = std::chrono::steady_clock::now();
}

std::vector<std::string> spectrum_chart(const Spectrum& spectrum, const std::string& title) {
  constexpr std::array kEighths{" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  const TerminalSize terminal = terminal_size();
  const size_t width = std::max<size_t>(terminal.columns, 30) - kChartGutter - 1;
  const size_t height = terminal.rows >= 24 ? 20 : terminal.rows >= 14 ? 10 : 5;
  const Axis axis{kLowestAudibleHz, std::min(kHighestAudibleHz, spectrum.rate_hz / 2), true};
  std::vector<float> bins_db(spectrum.power.size());
  power_to_decibels(spectrum.power, bins_db);
  std::vector<float> levels_db(width);
  SpectrumSlices(axis.edges(width), spectrum.bin_hz(), bins_db.size()).fit(bins_db, levels_db);

  std::vector<std::string> lines{printable(title)};
  const auto row_db = static_cast<int>(kChartRangeDb / height);
  for (int top_db = 0; top_db > -static_cast<int>(kChartRangeDb); top_db -= row_db) {
    std::string line = top_db % 20 == 0 ? fmt::format("{:>4} dB┤", top_db) : "       │";
    for (const float level_db : levels_db)
      line += kEighths[std::lround(8 * std::clamp((level_db - top_db) / row_db + 1, 0.0F, 1.0F))];
    lines.push_back(line);
  }
  lines.push_back(frequency_ruler(axis, width));
  return lines;
}

std::string bar_of(double share, size_t width) {
  std::string bar;
  for (size_t i = 0; i < width; ++i) bar += i + 0.5 < share * width ? "█" : "░";
  return bar;
}

}  // namespace twiddle::cli
