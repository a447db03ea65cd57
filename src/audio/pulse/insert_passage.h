#pragma once

#include <atomic>
#include <thread>

#include "audio/pulse/bell.h"
#include "audio/pulse/insert_flow.h"
#include "audio/pulse/scene.h"

namespace twiddle::pulse {

/// The way from our sink to one real output: two streams that nobody can move, and the audio thread, which
/// has a connection of its own so that it never waits behind the routing.
///
/// With nothing to play it suspends our sink, so a program that resumes stands still until we listen again,
/// and loses nothing.
class Passage {
public:
  /// What the two threads tell each other.
  struct Board {
    // To the audio thread.
    std::atomic<bool> has_players{true};
    std::atomic<bool> is_wanted{true};
    std::atomic<bool> is_stopping{false};
    Bell bell;

    // From it.
    std::atomic<pid_t> thread_id{0};
    std::atomic<bool> is_open{false};
    std::atomic<bool> has_ended{false};
    std::atomic<uint64_t> dropouts{0};
    std::atomic<double> delay_seconds{0};
  };

  /// `news` must outlive it, and is rung when an answer below changes.
  Passage(Sink output, std::shared_ptr<InsertProcessor> processor, bool fades_in, const Bell& news);
  Passage(const Passage&) = delete;
  Passage& operator=(const Passage&) = delete;
  ~Passage();

  const Sink& output() const { return output_; }
  bool is_open() const { return board_.is_open; }

  /// It has faded out, or the server has ended or refused a stream.
  bool has_ended() const { return board_.has_ended; }
  uint64_t dropouts() const { return board_.dropouts; }
  double delay_seconds() const { return board_.delay_seconds + processor_->delay_seconds(); }

  /// Tells it whether any stream in our sink is running.
  void attend(bool has_players);
  void fade_out();

private:
  const Sink output_;
  const std::shared_ptr<InsertProcessor> processor_;
  Flow flow_;
  Board board_;
  bool has_asked_for_priority_ = false;
  std::thread thread_;
};

}  // namespace twiddle::pulse
