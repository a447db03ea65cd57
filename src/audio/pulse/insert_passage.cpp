#include "audio/pulse/insert_passage.h"

#include <utility>

#include "audio/pulse/passage_streams.h"
#include "base/realtime_priority.h"

namespace twiddle::pulse {

Passage::Passage(Sink output, std::shared_ptr<InsertProcessor> processor, bool fades_in, const Bell& news)
    : output_(std::move(output)),
      processor_(std::move(processor)),
      flow_(processor_, output_.output.layout, fades_in),
      thread_([this, &news] { run_passage_streams(output_, *processor_, flow_, board_, news); }) {}

Passage::~Passage() {
  board_.is_stopping = true;
  board_.bell.ring();
  thread_.join();
}

void Passage::attend(bool has_players) {
  // Also for no change, since the processor may have a new curve to take up.
  board_.has_players = has_players;
  board_.bell.ring();
  if (is_open() && !has_ended() && !std::exchange(has_asked_for_priority_, true))
    give_realtime_priority(board_.thread_id);
}

void Passage::fade_out() {
  board_.is_wanted = false;
  board_.bell.ring();
}

}  // namespace twiddle::pulse
