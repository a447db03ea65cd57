#pragma once

#include <atomic>
#include <memory>
#include <thread>
#include <vector>

#include "end_to_end/rig.h"

namespace twiddle::test {

/// A quarter of a second at 48 kHz: the direct sound at -12 dB, three modes that stand 8 to 12 dB over it
/// between 40 and 170 Hz, and a short, faint tail.
std::vector<float> made_room(unsigned seed);

/// While it lives, all that `speakers` plays reaches both channels of `mic`, some 0.6 s later. It must end
/// before its rig.
class SimulatedRoom {
public:
  struct Acoustics {
    std::vector<float> left = made_room(1);  ///< From that speaker to the microphone, at 48 kHz.
    std::vector<float> right = made_room(2);
    double noise_db = -85;  ///< RMS, white.
  };

  /// Returns once its noise reaches the microphone.
  SimulatedRoom(const SoundRig& rig, Acoustics acoustics);
  SimulatedRoom(const SimulatedRoom&) = delete;
  SimulatedRoom& operator=(const SimulatedRoom&) = delete;
  ~SimulatedRoom();

private:
  void carry_sound();

  const Acoustics acoustics_;
  const Scratch files_;
  int from_speakers_ = -1;
  int to_room_ = -1;
  std::unique_ptr<Process> recorder_;
  std::unique_ptr<Process> player_;
  std::atomic<bool> is_ending_{false};
  std::thread thread_;
};

}  // namespace twiddle::test
