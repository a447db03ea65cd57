#include "eq/channel_chain.h"

#include <cmath>

namespace twiddle {

size_t RoomChain::tail_frames(double rate_hz) const {
  double frames = delay_frames;
  for (const auto& [file, channel] : responses)
    frames += file->channels[channel].size() * rate_hz / file->rate_hz;
  return static_cast<size_t>(frames);
}

std::vector<ChannelChain> channel_chains(const Preset& preset, const Speakers& speakers, double rate_hz) {
  std::vector<ChannelChain> chains(speakers.size());
  for (const Preamp& preamp : preset.preamps) {
    for (const size_t c : preamp.channels.indices_in(speakers)) chains[c].gain_db += preamp.gain_db;
  }
  for (const Band& band : preset.bands) {
    const std::vector<Section> sections = sections_of(band, rate_hz);
    for (const size_t c : band.channels.indices_in(speakers)) {
      chains[c].tone.sections.insert(chains[c].tone.sections.end(), sections.begin(), sections.end());
    }
  }
  for (const GraphicCurve& curve : preset.curves) {
    for (const size_t c : curve.channels.indices_in(speakers)) chains[c].room.curves.push_back(curve.points);
  }
  for (const Convolution& convolution : preset.convolutions) {
    if (convolution.response->is_missing()) continue;
    size_t chosen = 0;
    for (const size_t c : convolution.channels.indices_in(speakers)) {
      chains[c].room.responses.push_back(
          {convolution.response, chosen++ % convolution.response->channels.size()});
    }
  }
  for (const Delay& delay : preset.delays) {
    const auto frames =
        static_cast<size_t>(std::llround(delay.in_samples ? delay.amount : delay.amount * rate_hz / 1000));
    for (const size_t c : delay.channels.indices_in(speakers)) chains[c].room.delay_frames += frames;
  }
  return chains;
}

}  // namespace twiddle
