#include "model/take_import.h"

#include "engine/album_plan.h"
#include "formats/curves/curve_file.h"
#include "formats/curves/take_files.h"

namespace twiddle {

GainPoints read_target_curve(const std::filesystem::path& path) {
  const GainPoints curve = read_curve_file(path);
  require_coverage(curve, path.string(), std::nullopt, std::nullopt);
  return power_mean({&curve, 1});
}

PlacedTake take_of_curve_file(const std::filesystem::path& path) {
  const GainPoints curve = read_curve_file(path);
  require_usable_curve(curve, path.string());
  Take take;
  for (const GainPoint& point : power_mean({&curve, 1}))
    take.rows.push_back({point.frequency_hz, point.gain_db});
  return {.name = path.stem(), .take = std::make_shared<const Take>(std::move(take))};
}

std::vector<PlacedTake> takes_of_file(const std::filesystem::path& path) {
  if (!is_named_as_audio(path)) return {take_of_curve_file(path)};
  std::vector<Take> takes = read_takes(path);
  std::vector<PlacedTake> placed(takes.size());
  for (size_t i = 0; i < takes.size(); ++i) {
    placed[i] = {.speaker = takes.size() == 2 ? std::optional(i) : std::nullopt,
                 .name = path.stem(),
                 .take = std::make_shared<const Take>(std::move(takes[i]))};
  }
  return placed;
}

}  // namespace twiddle
