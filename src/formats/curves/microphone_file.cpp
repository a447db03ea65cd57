#include "formats/curves/microphone_file.h"

#include "base/small_file.h"
#include "base/text_encoding.h"
#include "formats/curves/curve_rows.h"

namespace twiddle {

GainPoints read_microphone_file(const std::filesystem::path& path) {
  return parse_microphone_file(read_small_file(path), path);
}

GainPoints parse_microphone_file(std::string_view bytes, const std::filesystem::path& path) {
  GainPoints points = parse_curve_rows(decode_lines(bytes, path.string()), path.string(),
                                       {.most_rows = 131072, .most_db = 120});
  if (points.size() < 2)
    throw std::runtime_error(path.string() +
                             " is no microphone calibration: it needs rows of Hz and dB, such as 1000 -0.5");
  return points;
}

}  // namespace twiddle
