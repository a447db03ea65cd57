#include "engine/transport.h"

#include <stdexcept>
#include <utility>

#include "formats/audio/audio_reader.h"

namespace twiddle {

std::shared_ptr<Transport> transport_of_queue(std::vector<std::filesystem::path> files) {
  auto transport = std::make_shared<Transport>(std::move(files));
  bool has_start = false;
  for (size_t track = 0; track < transport->files.size(); ++track) {
    if (std::error_code error; has_start && std::filesystem::exists(transport->files[track], error)) continue;
    try {
      const AudioInfo info = AudioReader(transport->files[track]).info();
      transport->durations_seconds[track] = info.expected_frames.value_or(0) / info.format.rate_hz;
      if (!std::exchange(has_start, true)) transport->track = track;
    } catch (const std::runtime_error& error) {
      transport->note_failure(track, error.what());
    }
  }
  if (has_start) return transport;
  const std::string reason = transport->state().remarks.failures.at(0);
  throw std::runtime_error(transport->files.size() == 1 ? reason
                                                        : "none of the files can be played: " + reason);
}

}  // namespace twiddle
