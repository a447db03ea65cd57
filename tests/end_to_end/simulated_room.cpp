#include "end_to_end/simulated_room.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <bit>

namespace twiddle::test {
namespace {

constexpr double kRoomRateHz = 48000;
constexpr size_t kMadeRoomTaps = 12000;
constexpr size_t kRoomBlockFrames = 4096;
constexpr int kRoomBlockBytes = 2 * kRoomBlockFrames * sizeof(float);
constexpr int kRoomPipeBytes = 1 << 20;

using Phasors = std::vector<std::complex<double>>;

/// The peaking filter of the Audio EQ Cookbook.
void add_mode(std::vector<double>& taps, double hz, double gain_db, double q) {
  const double a = std::pow(10, gain_db / 40);
  const double alpha = std::sin(kTurn * hz / kRoomRateHz) / (2 * q);
  const double middle = -2 * std::cos(kTurn * hz / kRoomRateHz);
  double first = 0;
  double second = 0;
  for (double& tap : taps) {
    const double out = ((1 + alpha * a) * tap + first) / (1 + alpha / a);
    first = middle * (tap - out) + second;
    second = (1 - alpha * a) * tap - (1 - alpha / a) * out;
    tap = out;
  }
}

/// Overlap-add on a textbook transform, apart from the code under test. Left and right go as one complex
/// signal: the real part of (l + i r) * (hl - i hr) is l * hl + r * hr.
class RoomFilter {
public:
  RoomFilter(std::span<const float> left, std::span<const float> right)
      : size_(std::bit_ceil(kRoomBlockFrames + std::max(left.size(), right.size()))),
        turns_(size_ / 2),
        response_(size_),
        ringing_(size_) {
    for (size_t k = 0; k < turns_.size(); ++k) turns_[k] = std::polar(1.0, -kTurn * k / size_);
    for (size_t n = 0; n < left.size(); ++n) response_[n].real(left[n]);
    for (size_t n = 0; n < right.size(); ++n) response_[n].imag(-right[n]);
    transform(response_);
  }

  /// A block of stereo in, and one of mono out.
  std::vector<float> process(std::span<const float> frames) {
    if (std::ranges::any_of(frames, [](float sample) { return sample != 0; })) {
      Phasors block(size_);
      for (size_t n = 0; n < kRoomBlockFrames; ++n) block[n] = {frames[2 * n], frames[2 * n + 1]};
      transform(block);
      for (size_t k = 0; k < size_; ++k) block[k] = std::conj(block[k] * response_[k]);
      transform(block);
      for (size_t n = 0; n < size_; ++n) ringing_[n] += block[n].real() / size_;
    }
    std::vector<float> heard(ringing_.begin(), ringing_.begin() + kRoomBlockFrames);
    ringing_.erase(ringing_.begin(), ringing_.begin() + kRoomBlockFrames);
    ringing_.resize(size_);
    return heard;
  }

private:
  void transform(Phasors& values) const {
    for (size_t n = 1, reversed = 0; n < size_; ++n) {
      size_t bit = size_ / 2;
      for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
      reversed ^= bit;
      if (n < reversed) std::swap(values[n], values[reversed]);
    }
    for (size_t half = 1, stride = size_ / 2; half < size_; half *= 2, stride /= 2) {
      for (size_t start = 0; start < size_; start += 2 * half) {
        for (size_t k = 0; k < half; ++k) {
          const std::complex<double> odd = values[start + half + k] * turns_[k * stride];
          values[start + half + k] = values[start + k] - odd;
          values[start + k] += odd;
        }
      }
    }
  }

  size_t size_;
  Phasors turns_;
  Phasors response_;
  std::vector<double> ringing_;
};

/// For reading and writing, so that neither end waits for the other or dies with it.
int open_deep_pipe(const std::string& path) {
  const int pipe =
      ::mkfifo(path.c_str(), 0600) == 0 ? ::open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC) : -1;
  if (pipe < 0 || ::fcntl(pipe, F_SETPIPE_SZ, kRoomPipeBytes) < 0)
    throw std::runtime_error("cannot make the pipe " + path);
  return pipe;
}

int bytes_in_pipe(int pipe) {
  int count = 0;
  ::ioctl(pipe, FIONREAD, &count);
  return count;
}

}  // namespace

std::vector<float> made_room(unsigned seed) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) { return low + (high - low) * random() / random.max(); };
  constexpr size_t kFirstEchoFrame = 240;
  constexpr double kTailDecayFrames = 1400;  // A reverberation time of 0.2 s.
  std::vector<double> taps(kMadeRoomTaps);
  taps[0] = 0.25;
  for (size_t n = kFirstEchoFrame; n < taps.size(); ++n)
    taps[n] = between(-0.003, 0.003) * std::exp(-static_cast<double>(n) / kTailDecayFrames);
  for (const double hz : {46, 85, 150}) {
    const double mode_hz = hz * between(0.9, 1.1);
    add_mode(taps, mode_hz, between(8, 12), hz / 25 + 1);
  }
  for (size_t n = 0; n < taps.size(); ++n) taps[n] *= std::min(1.0, 4.0 * (taps.size() - n) / taps.size());
  return {taps.begin(), taps.end()};
}

SimulatedRoom::SimulatedRoom(const SoundRig& rig, Acoustics acoustics)
    : acoustics_(std::move(acoustics)),
      from_speakers_(open_deep_pipe(files_.path("speakers"))),
      to_room_(open_deep_pipe(files_.path("room"))),
      recorder_(rig.start({"parec", "-d", "speakers.monitor", "--raw", "--format=float32le", "--rate=48000",
                           "--channels=2", "--latency-msec=100", files_.path("speakers")})),
      player_(rig.start({"pacat", "-d", "room", "--raw", "--format=float32le", "--rate=48000", "--channels=2",
                         "--latency-msec=600", files_.path("room")})) {
  const std::unique_ptr<Process> listener =
      rig.start({"parec", "-d", "mic", "--format=float32le", "--latency-msec=200"});
  thread_ = std::thread([this] { carry_sound(); });
  eventually([&] { return listener->out().find_first_not_of('\0') != std::string::npos; });
}

SimulatedRoom::~SimulatedRoom() {
  is_ending_ = true;
  thread_.join();
  // The player would else go on waiting in its pipe.
  ::close(to_room_);
  ::close(from_speakers_);
}

void SimulatedRoom::carry_sound() {
  RoomFilter filter(acoustics_.left, acoustics_.right);
  const auto noise_rms = static_cast<float>(std::pow(10, acoustics_.noise_db / 20));
  std::vector<float> frames(2 * kRoomBlockFrames);
  size_t silent_frames = 0;
  for (unsigned block = 0; !is_ending_;) {
    if (bytes_in_pipe(from_speakers_) < kRoomBlockBytes) {
      pause_seconds(0.01);
      continue;
    }
    if (::read(from_speakers_, frames.data(), kRoomBlockBytes) != kRoomBlockBytes) return;
    std::vector<float> heard = filter.process(frames);
    const bool is_silent = std::ranges::all_of(heard, [](float sample) { return sample == 0; });
    silent_frames = is_silent ? silent_frames + heard.size() : 0;
    // A stall leaves a backlog, which would stay as delay. A pause within a test signal is shorter than this.
    if (silent_frames > kRoomRateHz && bytes_in_pipe(to_room_) > 2 * kRoomBlockBytes) continue;
    heard = mixed(std::move(heard), white_noise(kRoomBlockFrames, ++block, noise_rms));
    if (::write(to_room_, stereo(heard, heard).data(), kRoomBlockBytes) != kRoomBlockBytes) return;
  }
}

}  // namespace twiddle::test
