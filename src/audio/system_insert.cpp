#include "audio/system_insert.h"

#include <algorithm>

#include "base/text.h"

namespace twiddle {

InsertOutput name_output(const std::string& device_id, const std::string& device_name,
                         const std::string& port_id, const std::string& port_name) {
  InsertOutput output{.key = device_id, .name = device_name, .device_id = device_id};
  if (is_bluetooth(device_id)) {
    // What follows the address, and the port, change with the profile; the headphones do not.
    output.key = device_id.substr(0, device_id.find('.', device_id.find('.') + 1));
  } else if (!port_id.empty()) {
    output.key += '#' + port_id;
    output.name += ": " + (port_name.empty() ? port_id : port_name);
  }
  return output;
}

bool InsertProgram::is_named(const std::string& typed) const {
  return !typed.empty() && (lower_case(typed) == lower_case(name) || lower_case(typed) == lower_case(binary));
}

bool InsertProgram::is_among(const std::vector<std::string>& names) const {
  return std::ranges::any_of(names, [&](const std::string& typed) { return is_named(typed); });
}

void merge_programs(std::vector<InsertProgram>& programs) {
  std::ranges::stable_sort(programs, {},
                           [](const InsertProgram& program) { return lower_case(program.name); });
  std::vector<InsertProgram> merged;
  for (const InsertProgram& program : programs) {
    if (merged.empty() || !merged.back().is_named(program.name)) merged.push_back(program);
    merged.back().is_playing = merged.back().is_playing || program.is_playing;
    merged.back().is_equalized = merged.back().is_equalized || program.is_equalized;
  }
  programs = std::move(merged);
}

}  // namespace twiddle
