#include "engine/chunk_crop.h"

namespace twiddle {
namespace {

int64_t word_at(std::string_view body, size_t at) {
  return at + 4 <= body.size() ? static_cast<int64_t>(little_endian(body.substr(at, 4))) : 0;
}

void set_word(std::string& body, size_t at, int64_t value) {
  body.replace(at, 4, little_endian_bytes(value, 4));
}

std::string labels_of(const ChunkList& chunks) {
  for (const ChunkList::Place& place : chunks.all()) {
    if (place.id == "LIST" && chunks.body(&place).starts_with("adtl")) return chunks.body(&place);
  }
  return {};
}

template <class Take>
void for_each_label(const std::string& list, const Take& take) {
  for (size_t at = 4; at + 8 <= list.size();) {
    const size_t size = word_at(list, at + 4);
    take(Chunk{list.substr(at, 4), list.substr(at + 8, size)});
    at += 8 + size + size % 2;
  }
}

}  // namespace

ChunkCrop::ChunkCrop(const ChunkList& chunks, FrameSpan span) : span_(span) {
  const std::string list = labels_of(chunks);
  for_each_label(list, [&](const Chunk& label) {
    if (label.id == "ltxt") lengths_[word_at(label.body, 0)] = word_at(label.body, 4);
  });
  cues_ = chunks.family() == ChunkFamily::kAiff ? aiff_marks(chunks.body("MARK")) : cues(chunks.body("cue "));
}

std::optional<std::string> ChunkCrop::cropped(const Chunk& chunk) const {
  if (chunk.id == "cue " || chunk.id == "MARK") return cues_;
  if (chunk.id == "LIST") return labels(chunk.body);
  if (chunk.id == "smpl") return sampler_loops(chunk.body);
  if (chunk.id == "INST") return aiff_loops(chunk.body);
  if (chunk.id == "bext") return time_stamp(chunk.body);
  if (chunk.id == "inst") return chunk.body;
  return std::nullopt;
}

std::optional<int64_t> ChunkCrop::keep(int64_t number, int64_t frame) {
  const int64_t length = lengths_[number];
  const FrameSpan inside{std::max(frame, span_.start), std::min(frame + length, span_.end)};
  if (inside.frames() < (length > 0 ? 1 : 0)) return std::nullopt;
  kept_lengths_[number] = inside.frames();
  return inside.start - span_.start;
}

std::string ChunkCrop::cues(const std::string& body) {
  constexpr size_t kCueBytes = 24;
  std::string kept;
  for (size_t at = 4; at + kCueBytes <= body.size(); at += kCueBytes) {
    std::string cue = body.substr(at, kCueBytes);
    const std::optional<int64_t> frame = keep(word_at(cue, 0), word_at(cue, 20));
    if (!frame) continue;
    if (word_at(cue, 4) == word_at(cue, 20)) set_word(cue, 4, *frame);  // Some programs put it here too.
    set_word(cue, 20, *frame);
    kept += cue;
  }
  return kept.empty() ? kept : little_endian_bytes(kept.size() / kCueBytes, 4) + kept;
}

std::string ChunkCrop::aiff_marks(const std::string& body) {
  std::string kept;
  for (size_t at = 2, size = 0; at + 7 <= body.size(); at += size) {
    size = 6 + (static_cast<uint8_t>(body[at + 6]) + 2) / 2 * 2;
    std::string mark = body.substr(at, size);
    const std::optional<int64_t> frame = keep(big_endian(mark.substr(0, 2)), big_endian(mark.substr(2, 4)));
    if (frame) kept += mark.replace(2, 4, big_endian_bytes(*frame, 4));
  }
  return kept.empty() ? kept : big_endian_bytes(kept_lengths_.size(), 2) + kept;
}

std::string ChunkCrop::labels(const std::string& list) const {
  std::string kept;
  for_each_label(list, [&](Chunk label) {
    const auto cue = kept_lengths_.find(word_at(label.body, 0));
    if (cue == kept_lengths_.end()) return;
    if (label.id == "ltxt" && label.body.size() >= 8) set_word(label.body, 4, cue->second);
    kept += chunk_bytes(ChunkFamily::kWav, label);
  });
  return kept.empty() ? kept : kept.insert(0, "adtl");
}

std::string ChunkCrop::sampler_loops(const std::string& body) const {
  constexpr size_t kHeaderBytes = 36;
  constexpr size_t kLoopBytes = 24;
  if (body.size() < kHeaderBytes) return {};
  std::string kept = body.substr(0, kHeaderBytes);
  const size_t end = std::min<size_t>(body.size(), kHeaderBytes + kLoopBytes * word_at(body, 28));
  for (size_t at = kHeaderBytes; at + kLoopBytes <= end; at += kLoopBytes) {
    std::string loop = body.substr(at, kLoopBytes);
    if (word_at(loop, 8) < span_.start || word_at(loop, 12) >= span_.end) continue;
    for (const size_t field : {8, 12}) set_word(loop, field, word_at(loop, field) - span_.start);
    kept += loop;
  }
  set_word(kept, 28, static_cast<int64_t>((kept.size() - kHeaderBytes) / kLoopBytes));
  set_word(kept, 32, 0);
  return kept;
}

std::string ChunkCrop::aiff_loops(std::string body) const {
  for (size_t at = 8; at <= 14 && at + 6 <= body.size(); at += 6) {
    if (!kept_lengths_.contains(big_endian(body.substr(at + 2, 2))) ||
        !kept_lengths_.contains(big_endian(body.substr(at + 4, 2))))
      body.replace(at, 6, 6, '\0');
  }
  return body;
}

std::string ChunkCrop::time_stamp(std::string body) const {
  constexpr size_t kTimeAt = 338;  // EBU Tech 3285: the first sample, counted from midnight.
  if (body.size() < kTimeAt + 8) return {};
  return body.replace(kTimeAt, 8,
                      little_endian_bytes(little_endian(body.substr(kTimeAt, 8)) + span_.start, 8));
}

}  // namespace twiddle
