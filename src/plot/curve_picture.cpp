#include "plot/curve_picture.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "plot/picture_text.h"

namespace twiddle {
namespace {

constexpr std::array<Rgb, 5> kCurveColours{
    {{64, 220, 196}, {255, 186, 92}, {132, 160, 255}, {255, 128, 176}, {190, 230, 110}}};
constexpr double kLowestDrawnHz = 10;

struct Spot {
  double x = 0;
  double y = 0;
};

struct Extent {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  bool is_empty() const { return low > high; }
};

/// How much of each pixel a line covers. Its pieces overlap, and must not darken each other.
class Stroke {
public:
  Stroke(const Picture& picture, Spot top_left, Spot bottom_right, double radius)
      : width_(picture.width),
        cover_(picture.pixels.size()),
        least_(top_left),
        most_(bottom_right),
        radius_(radius) {}

  void add(Spot from, Spot to) {
    const double reach = radius_ + 1;
    const auto first = [&](double a, double b, double least, double most) {
      return static_cast<int>(std::clamp(std::min(a, b) - reach, least, most));
    };
    const auto end = [&](double a, double b, double least, double most) {
      return static_cast<int>(std::clamp(std::max(a, b) + reach + 1, least, most));
    };
    const Spot step{to.x - from.x, to.y - from.y};
    const double length_squared = std::max(step.x * step.x + step.y * step.y, 1e-12);
    const int left = first(from.x, to.x, least_.x, most_.x);
    const int right = end(from.x, to.x, least_.x, most_.x);
    const int bottom = end(from.y, to.y, least_.y, most_.y);
    for (int y = first(from.y, to.y, least_.y, most_.y); y < bottom; ++y) {
      for (int x = left; x < right; ++x) {
        const Spot off{x + 0.5 - from.x, y + 0.5 - from.y};
        const double share = std::clamp((off.x * step.x + off.y * step.y) / length_squared, 0.0, 1.0);
        const Spot apart{off.x - share * step.x, off.y - share * step.y};
        const double inside = radius_ + 0.5 - std::sqrt(apart.x * apart.x + apart.y * apart.y);
        float& cover = cover_[static_cast<size_t>(y) * width_ + x];
        cover = std::max(cover, static_cast<float>(std::min(inside, 1.0)));
      }
    }
  }

  void paint(Picture& picture, Rgb colour) const {
    for (size_t i = 0; i < cover_.size(); ++i) {
      if (cover_[i] > 0) picture.blend(i % width_, i / width_, colour, cover_[i]);
    }
  }

private:
  int width_;
  std::vector<float> cover_;
  Spot least_;
  Spot most_;
  double radius_;
};

bool is_drawn(const CurvePicture& plot, const PictureCurve::Point& point) {
  return point.y && std::isfinite(*point.y) &&
         (plot.across != CurvePicture::Across::kFrequency || point.x >= kLowestDrawnHz);
}

Axis axis_across(const CurvePicture& plot) {
  const bool is_frequency = plot.across == CurvePicture::Across::kFrequency;
  Extent extent;
  for (const PictureCurve& curve : plot.curves) {
    for (const PictureCurve::Point& point : curve.points) {
      if (!is_frequency || point.x >= kLowestDrawnHz) extent.include(point.x);
    }
  }
  if (is_frequency) return {std::min(extent.low, 20.0), std::max(extent.high, 20000.0), true};
  if (plot.across == CurvePicture::Across::kSeconds) extent.include(0);
  return extent.low < extent.high ? Axis{extent.low, extent.high} : Axis{};
}

/// A stray reading octaves away must not squeeze the rest.
Axis pitch_axis(const CurvePicture& plot) {
  constexpr size_t kReadingsPerStray = 200;
  constexpr double kMargin = 1.12;
  std::vector<double> all_hz;
  for (const PictureCurve& curve : plot.curves) {
    for (const PictureCurve::Point& point : curve.points) {
      if (is_drawn(plot, point)) all_hz.push_back(*point.y);
    }
  }
  if (all_hz.empty()) return {50, 2000, true};
  std::ranges::sort(all_hz);
  const size_t strays = all_hz.size() / kReadingsPerStray;
  return {all_hz[strays] / kMargin, all_hz[all_hz.size() - 1 - strays] * kMargin, true};
}

Axis axis_up(const CurvePicture& plot) {
  if (plot.is_pitch) return pitch_axis(plot);
  Extent all;
  Extent bold;
  for (const PictureCurve& curve : plot.curves) {
    for (const PictureCurve::Point& point : curve.points) {
      if (!is_drawn(plot, point)) continue;
      all.include(*point.y);
      if (curve.style != PictureCurve::Style::kFaint) bold.include(*point.y);
    }
  }
  if (all.is_empty()) all.include(0);
  if (bold.is_empty()) bold = all;
  const double low = std::max({all.low, all.high - plot.most_span, bold.low - plot.most_span / 2});
  const double half_span = 0.55 * std::max(all.high - low, plot.least_span);
  return {(low + all.high) / 2 - half_span, (low + all.high) / 2 + half_span};
}

class CurvePainter {
public:
  explicit CurvePainter(const CurvePicture& plot)
      : plot_(plot),
        picture_{plot.width, plot.height,
                 std::vector(static_cast<size_t>(plot.width) * plot.height, kPictureGround)},
        text_height_(picture_text_height(plot.width, plot.height)),
        top_left_{std::round(4.5 * text_height_), std::round(2.2 * text_height_)},
        bottom_right_{std::round(plot.width - 2.2 * text_height_),
                      std::round(plot.height - 2 * text_height_)},
        across_(axis_across(plot)),
        up_(axis_up(plot)) {}

  Picture paint() && {
    draw_grid();
    std::vector<Rgb> colours(plot_.curves.size(), kPictureInk);
    size_t used = 0;
    for (size_t i = colours.size(); i-- > 0;) {
      if (plot_.curves[i].style != PictureCurve::Style::kFaint)
        colours[i] = kCurveColours[used++ % kCurveColours.size()];
    }
    for (size_t i = 0; i < colours.size(); ++i) draw_curve(plot_.curves[i], colours[i]);
    write_title(picture_, top_left_.x, draw_key(colours), plot_.title, text_height_);
    return std::move(picture_);
  }

private:
  double x_of(double value) const { return std::lerp(top_left_.x, bottom_right_.x, across_.share_of(value)); }
  double y_of(double value) const { return std::lerp(bottom_right_.y, top_left_.y, up_.share_of(value)); }

  double radius_of(const PictureCurve& curve) const {
    using Style = PictureCurve::Style;
    return text_height_ / (curve.style == Style::kDots ? 5 : curve.style == Style::kBold ? 19 : 32);
  }

  void draw_grid() {
    const double size = text_height_;
    const double columns = (bottom_right_.x - top_left_.x) / (6 * size);
    const double rows = (bottom_right_.y - top_left_.y) / (2.2 * size);
    using Across = CurvePicture::Across;
    for (const Tick& tick : plot_.across == Across::kFrequency ? frequency_ticks(across_, 1.3 * columns)
                            : plot_.across == Across::kSeconds ? time_ticks(across_, columns)
                                                               : round_ticks(across_, columns, "")) {
      const double x = x_of(tick.value);
      write_label(picture_, x, bottom_right_.y + size, tick.label, size, TextEnd::kMiddle);
      for (int y = top_left_.y; y < bottom_right_.y; ++y)
        picture_.blend(x, y, kPictureInk, tick.label.empty() ? 0.08 : 0.2);
    }
    for (const Tick& tick :
         plot_.is_pitch ? frequency_ticks(up_, rows) : round_ticks(up_, rows, plot_.unit)) {
      const double y = y_of(tick.value);
      write_label(picture_, top_left_.x - size / 2, y, tick.label, size, TextEnd::kRight);
      for (int x = top_left_.x; x < bottom_right_.x; ++x)
        picture_.blend(x, y, kPictureInk, tick.label.empty() ? 0.08 : tick.value == 0 ? 0.4 : 0.2);
    }
  }

  /// Of the many points that may share a column of pixels, only the ends and the extremes show.
  void draw_curve(const PictureCurve& curve, Rgb colour) {
    Stroke stroke(picture_, top_left_, bottom_right_, radius_of(curve));
    Spot last;
    bool joins = false;
    Extent drawn;
    for (const PictureCurve::Point& point : curve.points) {
      if (!is_drawn(plot_, point)) {
        joins = false;
        continue;
      }
      const Spot spot{x_of(point.x), y_of(*point.y)};
      if (!joins || std::floor(spot.x) != std::floor(last.x)) drawn = {};
      if (spot.y < drawn.low || spot.y > drawn.high) stroke.add(joins ? last : spot, spot);
      drawn.include(spot.y);
      last = spot;
      joins = curve.style != PictureCurve::Style::kDots;
    }
    stroke.paint(picture_, colour);
  }

  /// Returns its left end.
  double draw_key(const std::vector<Rgb>& colours) {
    const double size = text_height_;
    double x = bottom_right_.x;
    for (size_t i = colours.size(); i-- > 0;) {
      const PictureCurve& curve = plot_.curves[i];
      if (curve.name.empty()) continue;
      write_label(picture_, x, size, curve.name, size, TextEnd::kRight);
      x -= picture_text_width(curve.name, size) + size / 2;
      const double length = curve.style == PictureCurve::Style::kDots ? 0 : size;
      Stroke stroke(picture_, {}, bottom_right_, radius_of(curve));
      stroke.add({x - length, size}, {x, size});
      stroke.paint(picture_, colours[i]);
      x -= length + size;
    }
    return x;
  }

  const CurvePicture& plot_;
  Picture picture_;
  double text_height_;
  Spot top_left_;
  Spot bottom_right_;
  Axis across_;
  Axis up_;
};

}  // namespace

Picture CurvePicture::draw() const {
  return CurvePainter(*this).paint();
}

}  // namespace twiddle
