#include "plot/spectrogram_picture.h"

namespace twiddle {
namespace {

constexpr Rgb kPictureGround{10, 12, 16};
constexpr Rgb kPictureInk{146, 155, 170};
constexpr Axis kPictureFrequencies{kLowestAudibleHz, kHighestAudibleHz, true};

struct PictureLayout {
  PictureLayout(int width, int height)
      : text_height(std::clamp(std::min(width / 70.0, height / 36.0), 9.0, 48.0)),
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
    picture.write(layout.left - size / 2, y, tick.label, size, 1, kPictureInk);
    for (int x = 1; x <= size / (tick.label.empty() ? 8 : 4); ++x)
      picture.blend(layout.left - x, static_cast<int>(y), kPictureInk, 0.6);
  }
  for (const Tick& tick : time_ticks(seconds, (layout.right - layout.left) / (6 * size))) {
    const double x = layout.left + seconds.share_of(tick.value) * (layout.right - layout.left - 1);
    picture.write(x, layout.bottom + size, tick.label, size, 0.5, kPictureInk);
    for (int y = 0; y < size / 4; ++y)
      picture.blend(static_cast<int>(x), layout.bottom + y, kPictureInk, 0.6);
  }
  for (const Tick& tick : round_ticks(levels_db, rows_of_text / 2.5, "dB")) {
    picture.write(layout.right + 1.8 * size, layout.y_of(levels_db, tick.value), tick.label, size, 0,
                  kPictureInk);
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
  float loudest_db = -60;
  for (const SpectrogramColumn& column : columns)
    loudest_db = std::max(loudest_db, *std::ranges::max_element(column));
  const double top_db = 10 * std::ceil(loudest_db / 10 - 0.01);
  const Axis levels_db{top_db - range_db, top_db};
  const Palette palette = make_palette(colours);
  const auto colour_of = [&](double share) { return palette[std::lrint(255 * std::clamp(share, 0.0, 1.0))]; };

  const std::vector<double> edges_hz = kPictureFrequencies.edges(layout.bottom - layout.top);
  for (size_t i = 0; i + 1 < edges_hz.size(); ++i) {
    const int y = layout.bottom - 1 - static_cast<int>(i);
    const long first = std::lround(SpectrogramRows::position_of(edges_hz[i]));
    const long end = std::max(std::lround(SpectrogramRows::position_of(edges_hz[i + 1])), first + 1);
    Rgb* pixel = &picture.pixels[static_cast<size_t>(y) * width + layout.left];
    for (const SpectrogramColumn& column : columns)
      *pixel++ = colour_of((*std::max_element(&column[first], &column[end]) - levels_db.low) / range_db);
    std::fill_n(pixel + static_cast<int>(0.8 * layout.text_height),
                static_cast<int>(0.6 * layout.text_height), colour_of((i + 0.5) / (edges_hz.size() - 1)));
  }
  draw_axes(picture, layout, {0, seconds}, levels_db);
  picture.write(layout.left, layout.text_height, title, layout.text_height, 0, {230, 233, 239});
  return picture;
}

}  // namespace twiddle
