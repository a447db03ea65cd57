#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dsp/resampler.h"
#include "formats/audio/decoder.h"

namespace twiddle {
namespace {

constexpr std::string_view kOggPageMagic{"OggS\0", 5};
constexpr size_t kOggHeaderBytes = 27;
constexpr size_t kLinkBlockFrames = 16384;

/// The start of the next page from `at`, or -1.
int64_t find_ogg_page(int descriptor, int64_t at) {
  constexpr size_t kSearchBytes = 1 << 16;
  for (;; at += kSearchBytes - kOggPageMagic.size()) {
    const std::string bytes = read_at(descriptor, at, kSearchBytes);
    if (const size_t found = bytes.find(kOggPageMagic); found != std::string::npos)
      return at + static_cast<int64_t>(found);
    if (bytes.size() < kSearchBytes) return -1;
  }
}

/// A link begins with a page that starts a stream, after one that does not. Serial numbers can repeat.
std::vector<ByteRange> ogg_links(int descriptor) {
  std::vector<ByteRange> links;
  if (read_at(descriptor, 0, kOggPageMagic.size()) != kOggPageMagic) return links;
  const int64_t end = ::lseek(descriptor, 0, SEEK_END);
  bool was_start = false;
  for (int64_t at = 0, last_page = 0; at >= 0;) {
    const std::string header = read_at(descriptor, at, kOggHeaderBytes + 255);
    if (header.size() < kOggHeaderBytes || !header.starts_with(kOggPageMagic)) {
      at = last_page = find_ogg_page(descriptor, last_page + 1);  // A recording can break off within a page.
      continue;
    }
    const bool is_start = (header[5] & 2) != 0;
    if (is_start && !was_start) {
      if (!links.empty()) links.back().size = at - links.back().start;
      links.push_back({at, end - at});
    }
    was_start = is_start;
    last_page = at;
    at += kOggHeaderBytes;
    for (const unsigned char size : header.substr(kOggHeaderBytes, static_cast<unsigned char>(header[26])))
      at += 1 + size;
  }
  return links;
}

/// Plays the links one after another, at the highest of their rates and on all of their speakers.
class OggChainDecoder final : public Decoder {
public:
  OggChainDecoder(AudioSource source, const std::vector<ByteRange>& parts) : source_(std::move(source)) {
    for (const ByteRange& part : parts) {
      source_.part = part;
      try {
        links_.push_back({part, open_decoder(source_)->info});
      } catch (const std::runtime_error&) {
        if (&part != &parts.back()) throw;
        warnings.push_back(source_.name.string() +
                           " is cut short: its last part cannot be read. The rest is used.");
      }
    }
    describe();
    seek(0);
  }

  size_t read(std::span<float> frames) override { return fill(frames); }
  size_t read(std::span<double> frames) override { return fill(frames); }

  void seek(uint64_t frame) override {
    size_t link = 0;
    for (; link + 1 < links_.size() && frame > 0 && frame >= frames_of(links_[link]); ++link)
      frame -= frames_of(links_[link]);
    begin_link(link);
    if (frame > 0) decoder_->seek(std::llround(frame * decoder_->info.format.rate_hz / info.format.rate_hz));
    ready_ = {};
  }

private:
  struct Link {
    ByteRange part;
    AudioInfo info;
  };

  uint64_t frames_of(const Link& link) const {
    return std::llround(link.info.expected_frames.value_or(0) * info.format.rate_hz /
                        link.info.format.rate_hz);
  }

  void describe() {
    info = links_[0].info;
    for (const Link& link : links_) {
      info.format.rate_hz = std::max(info.format.rate_hz, link.info.format.rate_hz);
      if (link.info.sample_format != info.sample_format) info.sample_format = SampleFormat::kLossy;
      if (link.info.speakers.size() > info.speakers.size()) info.speakers = link.info.speakers;
    }
    for (const Link& link : links_) {
      for (const std::string& name : link.info.speakers) {
        if (link.info.format.channels > 1 && std::ranges::count(info.speakers, name) == 0)
          info.speakers.push_back(name);
      }
    }
    info.format.channels = info.speakers.size();
    info.expected_frames = 0;
    for (const Link& link : links_) *info.expected_frames += frames_of(link);
    if (std::ranges::any_of(links_, [&](const Link& link) { return link.info.format != info.format; })) {
      warnings.push_back(fmt::format("the parts of {} differ, and are all read as {} channel{} at {:g} Hz",
                                     source_.name.string(), info.format.channels,
                                     info.format.channels == 1 ? "" : "s", info.format.rate_hz));
    }
  }

  void begin_link(size_t link) {
    link_ = link;
    source_.part = links_[link].part;
    decoder_ = open_decoder(source_);
    resampler_.emplace(decoder_->info.format, info.format.rate_hz);
    const Speakers& own = decoder_->info.speakers;
    const bool spreads = own.size() == 1 && std::ranges::count(info.speakers, own[0]) == 0;
    sources_.resize(info.speakers.size());
    for (size_t c = 0; c < sources_.size(); ++c) {
      const std::string& name = info.speakers[c];
      sources_[c] = name.empty()                              ? c
                    : spreads && (name == "L" || name == "R") ? 0
                                                              : std::ranges::find(own, name) - own.begin();
    }
  }

  /// Returns false at the end of the last link.
  bool decode_more() {
    if (!decoder_) {
      if (link_ + 1 == links_.size()) return false;
      begin_link(link_ + 1);
    }
    block_.resize(kLinkBlockFrames * decoder_->info.format.channels);
    const size_t count = decoder_->read(std::span(block_));
    ready_ = count > 0 ? resampler_->process(std::span(block_).first(count)) : resampler_->finish();
    if (count > 0) return true;
    for (const std::string& warning : decoder_->warnings) {
      if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
    }
    decoder_.reset();
    return true;
  }

  template <class Sample>
  size_t fill(std::span<Sample> frames) {
    size_t count = 0;
    while (count < frames.size() && (!ready_.empty() || decode_more())) {
      const size_t channels = links_[link_].info.format.channels;
      for (; count < frames.size() && !ready_.empty(); ready_ = ready_.subspan(channels)) {
        for (const size_t source : sources_) frames[count++] = source < channels ? ready_[source] : 0;
      }
    }
    return count;
  }

  AudioSource source_;
  std::vector<Link> links_;
  size_t link_ = 0;
  std::unique_ptr<Decoder> decoder_;  ///< Null after a link's end.
  std::optional<Resampler> resampler_;
  std::vector<size_t> sources_;  ///< For each of our channels, the link's; beyond them for silence.
  std::vector<float> block_;
  std::span<const float> ready_;
};

}  // namespace

std::unique_ptr<Decoder> open_ogg_chain(const AudioSource& source) {
  const std::vector<ByteRange> links = ogg_links(source.open().get());
  return links.size() > 1 ? std::make_unique<OggChainDecoder>(source, links) : nullptr;
}

}  // namespace twiddle
