#pragma once

#include "audio/pulse/insert_passage.h"

namespace twiddle::pulse {

/// A Passage's audio thread: carries the sound until the board says to stop, or the server ends a stream.
void run_passage_streams(const Sink& output, const InsertProcessor& processor, Flow& flow,
                         Passage::Board& board, const Bell& news);

}  // namespace twiddle::pulse
