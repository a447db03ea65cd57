// Tags into each format.
#include <fmt/format.h>
#include <taglib/attachedpictureframe.h>
#include <taglib/fileref.h>
#include <taglib/flacfile.h>
#include <taglib/generalencapsulatedobjectframe.h>
#include <taglib/privateframe.h>
#include <taglib/tpropertymap.h>
#include <taglib/unsynchronizedlyricsframe.h>
#include <taglib/xiphcomment.h>

#include <memory>

#include "base/text.h"
#include "formats/audio/audio_tag_containers.h"
#include "formats/audio/audio_tags.h"

namespace twiddle {
namespace {

/// A FLAC block has 24 bits for its size.
constexpr size_t kMostFlacPictureBytes = (size_t{1} << 24) - 4096;

TagLib::String tag_string(const std::string& utf8) {
  return {utf8, TagLib::String::UTF8};
}

TagLib::PropertyMap properties_of(const AudioTags& tags) {
  TagLib::PropertyMap properties;
  for (const auto& [name, values] : tags.text) {
    for (const std::string& value : values) properties[tag_string(name)].append(tag_string(value));
  }
  return properties;
}

/// ID3v2 holds links in Latin-1 only, so other letters are spelt as a browser sends them.
TagLib::PropertyMap id3_properties_of(const AudioTags& tags) {
  TagLib::PropertyMap properties = properties_of(tags);
  for (auto& [name, values] : properties) {
    if (!name.startsWith("URL") && name.find("WEBPAGE") < 0 && name != "COPYRIGHTURL") continue;
    for (TagLib::String& link : values) {
      if (link.isLatin1()) continue;
      std::string spelt;
      for (const unsigned char byte : link.to8Bit(true))
        spelt += byte < 0x80 ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
      link = spelt;
    }
  }
  return properties;
}

/// Of the frames that are no plain text, and so escape the rules for names.
bool is_stale_frame(const id3v2::Frame& frame, bool is_sound_changed) {
  const auto is_among = [&](std::string_view ids) { return ids.find(view_of(frame.frameID())) != ids.npos; };
  if (is_among("MLLT ASPI SEEK TSIZ AENC")) return true;
  std::string name;
  if (const auto* owned = dynamic_cast<const id3v2::PrivateFrame*>(&frame)) name = owned->owner().to8Bit();
  if (const auto* object = dynamic_cast<const id3v2::GeneralEncapsulatedObjectFrame*>(&frame))
    name = object->description().to8Bit();
  return is_sound_changed && (is_among("RVA2 RVAD RGAD XRVA") || tells_of_samples(name));
}

void note_id3_only_frames(const AudioTags& tags, std::vector<std::string>& lost) {
  LoneId3Tag tag(tags.id3);
  for (const auto& [id, words] : {TagNames{"CHAP", "chapters"}, TagNames{"SYLT", "timed lyrics"},
                                  TagNames{"POPM", "rating"}, TagNames{"GEOB", "embedded objects"}}) {
    if (!tag.get().frameList(id).isEmpty()) lost.emplace_back(words);
  }
}

std::string joined_values(const std::vector<std::string>& values) {
  return fmt::format("{}", fmt::join(values, "; "));
}

std::string wav_info_bytes(const AudioTags& tags) {
  std::string list;
  for (const auto& [id, name] : kWavInfoNames) {
    if (tags.text.contains(name) && std::string_view(id) != "IPRT")
      list += chunk_bytes(ChunkFamily::kWav, {id, joined_values(tags.text.at(name)).append(1, '\0')});
  }
  return list.empty() ? "" : chunk_bytes(ChunkFamily::kWav, {"LIST", list.insert(0, "INFO")});
}

std::string caf_info_bytes(const AudioTags& tags) {
  std::string info = big_endian_bytes(tags.text.size(), 4);
  for (const auto& [name, values] : tags.text) {
    info += name == "COMMENT" ? "comments" : name == "TRACKNUMBER" ? "track number" : lower_case(name);
    info.append(1, '\0').append(joined_values(values)).append(1, '\0');
  }
  return tags.text.empty() ? "" : chunk_bytes(ChunkFamily::kCaf, {"info", info});
}

}  // namespace

std::string id3_tag_bytes(const AudioTags& tags) {
  LoneId3Tag lone(tags.id3);
  id3v2::Tag& tag = lone.get();
  for (id3v2::Frame* frame : std::vector(tag.frameList().begin(), tag.frameList().end())) {
    if (frame->frameID() == "APIC" || is_stale_frame(*frame, tags.describe_changed_sound))
      tag.removeFrame(frame);
  }
  tag.setProperties(id3_properties_of(tags));
  for (id3v2::Frame* frame : tag.frameList("USLT")) {  // Players look for lyrics with no description.
    auto* lyrics = dynamic_cast<id3v2::UnsynchronizedLyricsFrame*>(frame);
    if (lyrics != nullptr && lyrics->description() == "LYRICS") lyrics->setDescription({});
  }
  for (const AudioTags::Picture& picture : tags.pictures) {
    auto frame = std::make_unique<id3v2::AttachedPictureFrame>();
    frame->setTextEncoding(TagLib::String::UTF8);
    frame->setType(static_cast<id3v2::AttachedPictureFrame::Type>(picture.role));
    frame->setMimeType(tag_string(picture.mime_type));
    frame->setDescription(tag_string(picture.description));
    frame->setPicture(byte_vector_of(picture.bytes));
    tag.addFrame(frame.release());
  }
  return tag.isEmpty() ? "" : std::string(view_of(tag.render()));
}

std::string tag_chunk_bytes(const AudioTags& tags, ChunkFamily family, std::vector<std::string>& lost) {
  if (family == ChunkFamily::kCaf) {
    if (!tags.pictures.empty()) lost.emplace_back("cover");
    note_id3_only_frames(tags, lost);
    return caf_info_bytes(tags);
  }
  // The format's own few fields for older programs, and ID3v2 for everything.
  std::string bytes = family == ChunkFamily::kWav ? wav_info_bytes(tags) : "";
  for (const auto& [id, name] : kAiffTextNames) {
    if (family == ChunkFamily::kAiff && tags.text.contains(name))
      bytes += chunk_bytes(family, {id, joined_values(tags.text.at(name))});
  }
  if (const std::string id3 = id3_tag_bytes(tags); !id3.empty())
    bytes += chunk_bytes(family, {family == ChunkFamily::kWav ? "id3 " : "ID3 ", id3});
  return bytes;
}

bool write_xiph_tags(const AudioTags& tags, int descriptor, std::vector<std::string>& lost) {
  note_id3_only_frames(tags, lost);
  if (tags.text.empty() && tags.pictures.empty()) return true;
  const std::string head = read_at(descriptor, 0, 64);
  TagStream stream(descriptor, head.starts_with("fLaC")                     ? "sound.flac"
                               : head.find("OpusHead") != std::string::npos ? "sound.opus"
                                                                            : "sound.ogg");
  const TagLib::FileRef file(&stream, false);
  auto* flac = dynamic_cast<TagLib::FLAC::File*>(file.file());
  auto* comments = flac != nullptr ? flac->xiphComment(true)
                   : file.isNull() ? nullptr
                                   : dynamic_cast<TagLib::Ogg::XiphComment*>(file.tag());
  errno = EIO;
  if (comments == nullptr) return false;
  for (const auto& refused : comments->setProperties(properties_of(tags)))
    lost.push_back(fmt::format("tag {}", quoted_excerpt(refused.first.to8Bit(true))));
  for (const AudioTags::Picture& picture : tags.pictures) {
    auto block = std::make_unique<TagLib::FLAC::Picture>();
    block->setType(static_cast<TagLib::FLAC::Picture::Type>(picture.role));
    block->setMimeType(tag_string(picture.mime_type));
    block->setDescription(tag_string(picture.description));
    block->setData(byte_vector_of(picture.bytes));
    if (flac == nullptr) {
      comments->addPicture(block.release());
    } else if (picture.bytes.size() + picture.description.size() <= kMostFlacPictureBytes) {
      flac->addPicture(block.release());
    } else {
      lost.emplace_back("picture of over 16 MiB");
    }
  }
  const bool is_saved = file.file()->save();
  errno = stream.error() != 0 ? stream.error() : EIO;
  return is_saved && stream.error() == 0;
}

}  // namespace twiddle
