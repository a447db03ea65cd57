#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "store/measurement.h"

// A measurement on disk: a folder with measurement.toml, and take-N.toml and take-N.wav for each take. A
// take's files never change, so no window can undo another's. All throw std::runtime_error.
namespace twiddle {

struct ListedMeasurement {
  std::filesystem::path folder;
  std::string name;
  CorrectionChoices choices;
};

/// Those that have takes. The one that was changed last comes first.
std::vector<ListedMeasurement> list_measurements(const std::filesystem::path& shelf);

/// Makes an empty folder on that shelf.
std::filesystem::path make_measurement_folder(const std::filesystem::path& shelf, const std::string& stamp);

/// A file that cannot be read is named in `problems`, and the rest still count. Throws for a later version's.
Measurement read_measurement(const std::filesystem::path& folder, std::vector<std::string>& problems);

/// All but its takes.
void write_measurement(const std::filesystem::path& folder, const Measurement& measurement);

/// Returns its number.
size_t write_take(const std::filesystem::path& folder, const PlacedTake& placed);

/// Unless its number has since gone to another take.
void remove_take(const std::filesystem::path& folder, const PlacedTake& placed);

/// Leaves the folder if it holds files of the user's own.
void remove_measurement(const std::filesystem::path& folder);

}  // namespace twiddle
