#include "audio/insert_link.h"

#include <algorithm>

#include "base/text.h"

namespace twiddle {

size_t InsertLink::choose_output(const std::vector<InsertOutput>& outputs, const std::string& default_id) {
  if (!options_.wanted_output.empty() && chosen_id_.empty()) {
    std::vector<Device> devices;
    devices.reserve(outputs.size());
    for (const InsertOutput& output : outputs)
      devices.push_back({.direction = Direction::kOutput, .name = output.name, .id = output.device_id});
    make_names_unique(devices);
    chosen_id_ = find_device(devices, Direction::kOutput, options_.wanted_output).id;
  }
  const auto found =
      std::ranges::find(outputs, chosen_id_.empty() ? default_id : chosen_id_, &InsertOutput::device_id);
  if (found != outputs.end()) return found - outputs.begin();
  throw NoSuchDevice(chosen_id_.empty() ? "there is no output to play on. Plug one in."
                                        : "the output " + quoted_excerpt(chosen_id_) +
                                              " is gone. It is equalized again when it returns.");
}

void InsertLink::publish(InsertState state) {
  {
    const std::lock_guard lock(mutex_);
    if (state == state_) return;
    state_ = std::move(state);
  }
  if (options_.on_news) options_.on_news();
}

void InsertLink::set_excluded(std::vector<std::string> names) {
  {
    const std::lock_guard lock(mutex_);
    excluded_ = std::move(names);
  }
  ring();
}

void InsertLink::stop() {
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  ring();
}

void InsertLink::ring() const {
  const std::lock_guard lock(mutex_);
  if (ring_) ring_();
}

}  // namespace twiddle
