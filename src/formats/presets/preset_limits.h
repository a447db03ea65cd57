#pragma once

#include <string_view>

#include "eq/preset.h"

// What a preset's text may hold. The reader refuses more, so the editor must not make more.
namespace twiddle {

/// The values that a number may have, and its name in a message.
struct PresetRange {
  std::string_view what;
  double least = 0;
  double most = 0;

  /// Returns `value`, or throws a LineError.
  double require(double value) const;
};

struct PresetCount {
  std::string_view what;
  size_t most = 0;

  /// Throws a LineError for too many.
  void require(size_t count) const;
};

constexpr double kLargestGainDb = 120;
constexpr double kLongestImpulseSeconds = 20;
constexpr int kSteepestCutOrder = 16;

constexpr PresetRange kPreampRangeDb{"Preamp", -kLargestGainDb, kLargestGainDb};
constexpr PresetRange kFilterRangeHz{"Fc, in Hz,", 0.01, 1e6};
constexpr PresetRange kFilterRangeDb{"Gain", -kLargestGainDb, kLargestGainDb};
constexpr PresetRange kFilterRangeQ{"Q", 0.001, 10000};
constexpr PresetRange kFilterRangeOctaves{"BW Oct", 0.0001, 20};
constexpr PresetRange kIirOrderRange{"Order", 1, 64};
constexpr PresetRange kIirCoefficientRange{"a coefficient", -1e30, 1e30};
constexpr PresetRange kGraphicRangeHz{"a GraphicEQ frequency", 0.001, 1e6};
constexpr PresetRange kGraphicRangeDb{"a GraphicEQ gain", -kLargestGainDb, kLargestGainDb};
constexpr PresetRange kDelayRangeMs{"Delay, in ms,", 0, 20000};
constexpr PresetRange kDelayRangeSamples{"Delay, in samples,", 0, 8e6};
constexpr PresetRange kCopyFactorRange{"a factor in Copy", -1e6, 1e6};
constexpr PresetRange kCopyRangeDb{"a gain in Copy", -1000, kLargestGainDb};

constexpr PresetCount kPreampCount{"Preamp lines", kMaxBands};
constexpr PresetCount kFilterCount{"filters", kMaxBands};
constexpr PresetCount kCurveCount{"GraphicEQ lines", 64};
constexpr PresetCount kGraphicPointCount{"points", 65536};
constexpr PresetCount kConvolutionCount{"impulse responses", 64};
constexpr PresetCount kResponseChannelCount{"channels in an impulse response", 16};
constexpr PresetCount kResponseMegasampleCount{"million samples of impulse responses", 256};
constexpr PresetCount kDelayCount{"Delay lines", kMaxBands};
constexpr PresetCount kChosenChannelCount{"channels", 136};
constexpr PresetCount kCopyCount{"Copy lines", kMaxBands};
constexpr PresetCount kCopySumCount{"sums in a Copy line", 64};
constexpr PresetCount kCopyTermCount{"terms in a sum", 64};
constexpr PresetCount kVirtualChannelCount{"virtual channels", 128};
constexpr PresetCount kDirectiveCount{"conditions and expressions", 2048};

constexpr PresetCount kIncludeDepth{"Include lines inside one another", 16};

/// Counts a preset's steps as they come, and throws a LineError for too many of a kind.
class StepCounter {
public:
  void count(const Step& step);

private:
  std::array<size_t, std::variant_size_v<Step>> counts_{};
  std::vector<const ImpulseResponse*> responses_;
  size_t response_samples_ = 0;
};

/// Throws a LineError unless a line could hold `name`, which is in capitals, as a channel's.
void require_channel_name(std::string_view name);

/// Throws a LineError unless `name` is a speaker's, or a Copy has made it.
void require_known_channel(const std::string& name, const ChoiceInForce& in_force);

/// Throws a LineError for an IIR filter that is unstable.
void require_stable(const Band& band);

/// Throws std::runtime_error, naming the cause, if the reader would refuse the preset's text or take it for
/// another sound. It opens no file, and is quick enough for every frame of a drag.
void require_within_limits(const Preset& preset);

}  // namespace twiddle
