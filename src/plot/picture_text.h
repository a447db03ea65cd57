#pragma once

#include <string_view>

#include "plot/picture.h"

// The lettering of pictures, and the look that all of them share.
namespace twiddle {

constexpr Rgb kPictureGround{10, 12, 16};
constexpr Rgb kPictureInk{146, 155, 170};

enum class TextEnd { kLeft, kMiddle, kRight };

double picture_text_height(int picture_width, int picture_height);
double picture_text_width(std::string_view text, double text_height);

/// One line, centred on height `y`, with that end at `x`.
void write_label(Picture& picture, double x, double y, std::string_view text, double text_height,
                 TextEnd end);

/// The top line. It ends in … if it would pass `right`.
void write_title(Picture& picture, double left, double right, std::string_view title, double text_height);

}  // namespace twiddle
