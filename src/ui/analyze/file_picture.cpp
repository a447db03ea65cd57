#include "ui/analyze/file_picture.h"

#include <epoxy/gl.h>

#include "ui/frame_wishes.h"

namespace twiddle::ui {
namespace {

/// The picture goes to the texture in bands this wide, so that no second copy of it is kept.
constexpr int kPaintedBandPixels = 64;

/// The rows under one pixel: the highest of `count`, or with none a blend of two.
struct PixelRows {
  int first = 0;
  int count = 0;
  float share_of_next = 0;
  bool is_outside = false;

  float level(const FileColumn::Levels& levels) const {
    if (count == 0) return levels[first] + share_of_next * (levels[first + 1] - levels[first]);
    return *std::max_element(&levels[first], &levels[first] + count);
  }
};

/// From the bottom up.
std::vector<PixelRows> rows_of_pixels(const Axis& frequencies, int height) {
  constexpr double kRows = SpectrogramRows::kCount;
  const std::vector<double> edges_hz = frequencies.edges(height);
  std::vector<PixelRows> pixels(height);
  for (int y = 0; y < height; ++y) {
    const double from = std::max(SpectrogramRows::position_of(std::max(edges_hz[y], 1.0)), 0.0);
    const double to = std::min(SpectrogramRows::position_of(std::max(edges_hz[y + 1], 1.0)), kRows);
    if (to <= from) {
      pixels[y].is_outside = true;
    } else if (const long count = std::lround(to) - std::lround(from); count > 0 && to - from > 0.5) {
      pixels[y] = {static_cast<int>(std::lround(from)), static_cast<int>(count)};
    } else {
      const double place = std::clamp((from + to) / 2 - 0.5, 0.0, kRows - 1.001);
      pixels[y] = {static_cast<int>(place), 0, static_cast<float>(place - std::floor(place))};
    }
  }
  return pixels;
}

}  // namespace

FilePicture::~FilePicture() {
  if (texture_ != 0) glDeleteTextures(1, &texture_);
}

void FilePicture::draw_spectrogram(const FileOverview& overview, const Scene& scene) {
  const ImVec2 ratio = ImGui::GetIO().DisplayFramebufferScale;
  const auto width = static_cast<int>(scene.area.width() * ratio.x);
  const auto height = static_cast<int>(scene.area.height() * ratio.y);
  if (width <= 0 || height <= 0) return;
  const std::shared_ptr<const FileSheets> sheets = overview.sheets();
  if (sheets != sheets_.lock() || scene != scene_ || width != width_ || height != height_) {
    sheets_ = sheets;
    scene_ = scene;
    paint(*sheets, width, height);
    wish_for_redraw();
  }
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  canvas().AddImage(reinterpret_cast<ImTextureID>(static_cast<uintptr_t>(texture_)), scene.area.min(),
                    scene.area.max(), {0, 1}, {1, 0});
}

void FilePicture::paint(const FileSheets& sheets, int width, int height) {
  if (texture_ == 0) glGenTextures(1, &texture_);
  glBindTexture(GL_TEXTURE_2D, texture_);
  if (width != width_ || height != height_) {
    width_ = width;
    height_ = height;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  }
  std::array<ImU32, Palette().size()> colours{};
  std::ranges::transform(make_palette(scene_.colours), colours.begin(),
                         [](Rgb rgb) { return IM_COL32(rgb.red, rgb.green, rgb.blue, 255); });
  constexpr float kLastColour = colours.size() - 1;
  const auto lowest = static_cast<float>(scene_.levels_db.low * FileColumn::kStepsPerDb);
  const auto colours_per_step =
      static_cast<float>(kLastColour / (scene_.levels_db.high * FileColumn::kStepsPerDb - lowest));
  const std::vector<PixelRows> rows = rows_of_pixels(scene_.frequencies, height);
  const std::vector<double> edges_seconds = scene_.seconds.edges(width);
  std::vector<ImU32> band(static_cast<size_t>(kPaintedBandPixels) * height);
  FileColumn column;
  for (int left = 0; left < width; left += kPaintedBandPixels) {
    const int band_width = std::min(kPaintedBandPixels, width - left);
    for (int x = 0; x < band_width; ++x) {
      const bool is_known = sheets.show(edges_seconds[left + x], edges_seconds[left + x + 1], column);
      ImU32* pixel = &band[x];
      for (int y = 0; y < height; ++y) {
        const float place =
            is_known && !rows[y].is_outside ? (rows[y].level(column.levels) - lowest) * colours_per_step : 0;
        pixel[static_cast<ptrdiff_t>(y) * band_width] =
            is_known ? colours[static_cast<int>(std::min(kLastColour, std::max(0.0F, place + 0.5F)))]
                     : colour::kPanel;
      }
    }
    glTexSubImage2D(GL_TEXTURE_2D, 0, left, 0, band_width, height, GL_RGBA, GL_UNSIGNED_BYTE, band.data());
  }
}

void draw_file_waveform(const FileOverview& overview, const Rect& area, const Axis& seconds) {
  // Under this a pixel holds less than a cycle of most sound, and the wave itself is drawn.
  constexpr double kLongestTracedPixelSeconds = 0.0005;
  constexpr ImU32 kPeakColour = colour::faded(colour::kAccent, 0.45F);
  const std::shared_ptr<const FileSheets> sheets = overview.sheets();
  const float step = 1 / ImGui::GetIO().DisplayFramebufferScale.x;
  const auto width = static_cast<int>(area.width() / step);
  if (width <= 0) return;
  const double pixel_seconds = (seconds.high - seconds.low) / width;
  const auto y_of = [&](float sample) {
    return area.centre().y - std::clamp(sample, -1.0F, 1.0F) * (area.height() / 2 - px(1));
  };
  std::optional<WaveSlice> before;
  for (int x = 0; x < width; ++x) {
    const auto bar = [&](const SampleRange& range, ImU32 ink) {
      const float left = area.left + x * step;
      fill({left, y_of(range.highest) - px(1) / 2, left + step, y_of(range.lowest) + px(1) / 2}, ink);
    };
    WaveSlice wave;
    if (!sheets->show(seconds.low + x * pixel_seconds, seconds.low + (x + 1) * pixel_seconds, wave)) {
      before.reset();
      continue;
    }
    if (pixel_seconds < kLongestTracedPixelSeconds) {
      for (const size_t side : {1, 0}) {
        SampleRange range = wave.sides[side];
        if (before) range.include({before->sides[side].highest, before->sides[side].lowest});  // No gaps.
        bar(range, side == 0 ? colour::kAccent : kPeakColour);
      }
    } else {
      SampleRange range = wave.sides[0];
      range.include(wave.sides[1]);
      bar(range, kPeakColour);
      const float rms = std::sqrt(wave.mean_square);
      const SampleRange body{std::max(-rms, range.lowest), std::min(rms, range.highest)};
      if (body.lowest <= body.highest) bar(body, colour::kAccent);
    }
    before = wave;
  }
}

}  // namespace twiddle::ui
