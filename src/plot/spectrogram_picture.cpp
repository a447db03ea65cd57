#include "plot/spectrogram_picture.h"

#include <algorithm>

#include "fft/vector_math.h"
#include "plot/picture_text.h"

namespace twiddle {
namespace {

constexpr Axis kPictureFrequencies{kLowestAudibleHz, kHighestAudibleHz, true};

struct PictureLayout {
  PictureLayout(int width, int height)
      : text_height(picture_text_height(width, height)),
        left(static_cast<int>(4 * text_height)),
        right(width - static_cast<int>(5.5 * text_height)),
        top(static_cast<int>(2.2 * text_height)),
        bottom(height - static_cast<int>(2 * text_height)) {}

  double y_of(const Axis& axis, double value) const { return bottom - axis.share_of(value) * (bottom - top); }

  double text_height;
  int left;
  int right;
  int top;
  int bottom;
};

void draw_axes(Picture& picture, const PictureLayout& layout, const Axis& seconds, const Axis& levels_db) {
  const double size = layout.text_height;
  const double rows_of_text = (layout.bottom - layout.top) / size;
  for (const Tick& tick : frequency_ticks(kPictureFrequencies, rows_of_text / 1.6)) {
    const double y = std::min(layout.y_of(kPictureFrequencies, tick.value), layout.bottom - 1.0);
    write_label(picture, layout.left - size / 2, y, tick.label, size, TextEnd::kRight);
    for (int x = 1; x <= size / (tick.label.empty() ? 8 : 4); ++x)
      picture.blend(layout.left - x, static_cast<int>(y), kPictureInk, 0.6);
  }
  for (const Tick& tick : time_ticks(seconds, (layout.right - layout.left) / (6 * size))) {
    const double x = layout.left + seconds.share_of(tick.value) * (layout.right - layout.left - 1);
    write_label(picture, x, layout.bottom + size, tick.label, size, TextEnd::kMiddle);
    for (int y = 0; y < size / 4; ++y)
      picture.blend(static_cast<int>(x), layout.bottom + y, kPictureInk, 0.6);
  }
  for (const Tick& tick : round_ticks(levels_db, rows_of_text / 2.5, "dB")) {
    write_label(picture, layout.right + 1.8 * size, layout.y_of(levels_db, tick.value), tick.label, size,
                TextEnd::kLeft);
  }
}

}  // namespace

size_t SpectrogramPicture::plot_width() const {
  const PictureLayout layout(width, height);
  return layout.right - layout.left;
}

Picture SpectrogramPicture::draw(std::span<const SpectrogramColumn> columns, double seconds) const {
  const PictureLayout layout(width, height);
  Picture picture{width, height, std::vector(static_cast<size_t>(width) * height, kPictureGround)};
  SpectrogramColumn highest;
  highest.fill(-60);
  for (const SpectrogramColumn& column : columns) hold_highest(column, highest);
  const float loudest_db = std::ranges::max(highest);
  const double top_db = 10 * std::ceil(loudest_db / 10 - 0.01);
  const Axis levels_db{top_db - range_db, top_db};
  const Palette palette = make_palette(colours);
  const auto colour_of = [&](double share) { return palette[std::lrint(255 * std::clamp(share, 0.0, 1.0))]; };

  const std::vector<double> edges_hz = kPictureFrequencies.edges(layout.bottom - layout.top);
  std::vector<long> edge_rows(edges_hz.size());
  std::ranges::transform(edges_hz, edge_rows.begin(),
                         [](double hz) { return std::lround(SpectrogramRows::position_of(hz)); });
  const auto pixel_at = [&](size_t x, size_t from_bottom) {
    return &picture.pixels[(layout.bottom - 1 - from_bottom) * width + layout.left + x];
  };
  const size_t plot_height = edge_rows.size() - 1;
  const double shares_per_db = 1 / range_db;
  for (size_t x = 0; x < columns.size(); ++x) {
    for (size_t y = 0; y < plot_height; ++y) {
      float level_db = columns[x][edge_rows[y]];
      for (long row = edge_rows[y] + 1; row < edge_rows[y + 1]; ++row)
        level_db = std::max(level_db, columns[x][row]);
      *pixel_at(x, y) = colour_of((level_db - levels_db.low) * shares_per_db);
    }
  }
  for (size_t y = 0; y < plot_height; ++y) {
    std::fill_n(pixel_at(columns.size() + static_cast<int>(0.8 * layout.text_height), y),
                static_cast<int>(0.6 * layout.text_height), colour_of((y + 0.5) / plot_height));
  }
  draw_axes(picture, layout, {0, seconds}, levels_db);
  write_title(picture, layout.left, layout.right, title, layout.text_height);
  return picture;
}

}  // namespace twiddle
