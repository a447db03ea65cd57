// Tags into and out of each format.
#include <fmt/core.h>
#include <taglib/apefile.h>
#include <taglib/apetag.h>
#include <taglib/asftag.h>
#include <taglib/attachedpictureframe.h>
#include <taglib/fileref.h>
#include <taglib/flacfile.h>
#include <taglib/generalencapsulatedobjectframe.h>
#include <taglib/id3v2tag.h>
#include <taglib/mp4tag.h>
#include <taglib/mpcfile.h>
#include <taglib/mpegfile.h>
#include <taglib/privateframe.h>
#include <taglib/tbytevectorstream.h>
#include <taglib/textidentificationframe.h>
#include <taglib/tpropertymap.h>
#include <taglib/trueaudiofile.h>
#include <taglib/unsynchronizedlyricsframe.h>
#include <taglib/wavpackfile.h>
#include <taglib/xiphcomment.h>

#include <array>
#include <memory>

#include "base/text.h"
#include "formats/audio/audio_tag_stream.h"
#include "formats/audio/audio_tags.h"

namespace twiddle {
namespace {

namespace id3v2 = TagLib::ID3v2;
using TagNames = std::pair<const char*, const char*>;

constexpr auto kWavInfoNames = std::to_array<TagNames>({{"INAM", "TITLE"},
                                                        {"IART", "ARTIST"},
                                                        {"IPRD", "ALBUM"},
                                                        {"ICRD", "DATE"},
                                                        {"ITRK", "TRACKNUMBER"},
                                                        {"IPRT", "TRACKNUMBER"},
                                                        {"IGNR", "GENRE"},
                                                        {"ICMT", "COMMENT"},
                                                        {"ICOP", "COPYRIGHT"},
                                                        {"IENG", "ENGINEER"},
                                                        {"ITCH", "ENCODEDBY"},
                                                        {"IMUS", "COMPOSER"},
                                                        {"IKEY", "KEYWORDS"},
                                                        {"ISBJ", "SUBJECT"},
                                                        {"ISRC", "SOURCE"},
                                                        {"IMED", "MEDIA"},
                                                        {"ILNG", "LANGUAGE"},
                                                        {"ISFT", "ENCODER"}});

constexpr auto kAiffTextNames = std::to_array<TagNames>(
    {{"NAME", "TITLE"}, {"AUTH", "ARTIST"}, {"ANNO", "COMMENT"}, {"(c) ", "COPYRIGHT"}});

/// A FLAC block has 24 bits for its size.
constexpr size_t kMostFlacPictureBytes = (size_t{1} << 24) - 4096;

TagLib::String tag_string(const std::string& utf8) {
  return {utf8, TagLib::String::UTF8};
}

std::string up_to_nul(std::string_view bytes) {
  return std::string(bytes.substr(0, bytes.find('\0')));
}

/// An ID3v2 tag out of its bytes. TagLib parses one only at the start of a file, and this kind asks no more.
class LoneId3Tag {
public:
  explicit LoneId3Tag(std::string_view bytes) : stream_(byte_vector_of(bytes)), file_(&stream_, false) {}
  id3v2::Tag& get() { return *file_.ID3v2Tag(true); }

private:
  TagLib::ByteVectorStream stream_;
  TagLib::TrueAudio::File file_;
};

void take_text(const TagLib::PropertyMap& properties, AudioTags& tags) {
  for (const auto& [name, values] : properties) {
    std::vector<std::string> texts;
    for (const TagLib::String& value : values) {
      if (!value.isEmpty()) texts.push_back(value.to8Bit(true));
    }
    if (!texts.empty()) tags.text.try_emplace(name.to8Bit(true), std::move(texts));
  }
}

void take_picture(int role, const TagLib::String& mime_type, const TagLib::String& description,
                  const TagLib::ByteVector& bytes, AudioTags& tags) {
  if (bytes.isEmpty()) return;
  tags.pictures.push_back(
      {role, mime_type.isEmpty() ? mime_type_of_picture(view_of(bytes)) : mime_type.to8Bit(true),
       description.to8Bit(true), std::string(view_of(bytes))});
}

void take_pictures(const TagLib::List<TagLib::FLAC::Picture*>& pictures, AudioTags& tags) {
  for (const auto* picture : pictures)
    take_picture(picture->type(), picture->mimeType(), picture->description(), picture->data(), tags);
}

/// Roles and names in turn. TagLib passes over the whole list if one role is new to it.
void take_people(const TagLib::StringList& fields, AudioTags& tags) {
  TagLib::PropertyMap people;
  for (unsigned i = 0; i + 1 < fields.size(); i += 2) people[fields[i]].append(fields[i + 1]);
  take_text(people, tags);
}

void take_id3(id3v2::Tag& tag, AudioTags& tags) {
  if (tag.isEmpty()) return;
  take_text(tag.properties(), tags);
  for (const id3v2::Frame* frame : tag.frameList()) {
    if (const auto* picture = dynamic_cast<const id3v2::AttachedPictureFrame*>(frame))
      take_picture(picture->type(), picture->mimeType(), picture->description(), picture->picture(), tags);
  }
  for (const id3v2::Frame* frame : tag.frameList("TIPL")) {
    const auto* people = dynamic_cast<const id3v2::TextIdentificationFrame*>(frame);
    if (people != nullptr && people->asProperties().isEmpty()) take_people(people->fieldList(), tags);
  }
  tags.id3 = view_of(tag.render());
}

void take_ape(const TagLib::APE::Tag* tag, AudioTags& tags) {
  if (tag == nullptr) return;
  take_text(tag->properties(), tags);
  for (const auto& [name, item] : tag->itemListMap()) {
    if (!name.upper().startsWith("COVER ART")) continue;
    const TagLib::ByteVector bytes = item.binaryData();  // A file name comes first.
    take_picture(name.upper() == "COVER ART (BACK)" ? 4 : 3, {}, {}, bytes.mid(bytes.find('\0') + 1), tags);
  }
}

void take_wav_info(std::string_view list, AudioTags& tags) {
  for (size_t at = 4; at + 8 <= list.size();) {
    const size_t size = little_endian(list.substr(at + 4, 4));
    std::string name(list.substr(at, 4));
    for (const auto& [id, known] : kWavInfoNames) {
      if (list.substr(at, 4) == id) name = known;
    }
    tags.add_foreign(name, up_to_nul(list.substr(at + 8, size)));
    at += 8 + size + size % 2;
  }
}

void take_caf_info(std::string_view info, AudioTags& tags) {
  for (size_t at = 4; at < info.size();) {
    const std::string name = up_to_nul(info.substr(at));
    const std::string value = up_to_nul(info.substr(std::min(at + name.size() + 1, info.size())));
    tags.add_foreign(name, value);
    at += name.size() + value.size() + 2;
  }
}

void take_chunks(const ChunkList& chunks, AudioTags& tags) {
  for (const char* id : {"id3 ", "ID3 "}) take_id3(LoneId3Tag(chunks.body(id)).get(), tags);
  for (const ChunkList::Place& place : chunks.all()) {
    if (place.id != "LIST") continue;
    if (const std::string list = chunks.body(&place); list.starts_with("INFO")) take_wav_info(list, tags);
  }
  for (const auto& [id, name] : kAiffTextNames) tags.add_foreign(name, up_to_nul(chunks.body(id)));
  take_caf_info(chunks.body("info"), tags);
}

void take_file(TagLib::File& file, AudioTags& tags) {
  if (auto* mpeg = dynamic_cast<TagLib::MPEG::File*>(&file)) {
    if (mpeg->hasID3v2Tag()) take_id3(*mpeg->ID3v2Tag(), tags);
    take_ape(mpeg->APETag(), tags);
  }
  take_text(file.properties(), tags);
  if (auto* flac = dynamic_cast<TagLib::FLAC::File*>(&file)) {
    take_pictures(flac->pictureList(), tags);
    if (flac->hasXiphComment()) take_pictures(flac->xiphComment()->pictureList(), tags);
  }
  if (auto* wavpack = dynamic_cast<TagLib::WavPack::File*>(&file)) take_ape(wavpack->APETag(), tags);
  if (auto* monkey = dynamic_cast<TagLib::APE::File*>(&file)) take_ape(monkey->APETag(), tags);
  if (auto* musepack = dynamic_cast<TagLib::MPC::File*>(&file)) take_ape(musepack->APETag(), tags);
  if (auto* xiph = dynamic_cast<TagLib::Ogg::XiphComment*>(file.tag()))
    take_pictures(xiph->pictureList(), tags);
  if (auto* mp4 = dynamic_cast<TagLib::MP4::Tag*>(file.tag()); mp4 != nullptr && mp4->contains("covr")) {
    for (const auto& cover : mp4->item("covr").toCoverArtList()) take_picture(3, {}, {}, cover.data(), tags);
  }
  if (auto* asf = dynamic_cast<TagLib::ASF::Tag*>(file.tag())) {
    for (const auto& attribute : asf->attribute("WM/Picture")) {
      const TagLib::ASF::Picture picture = attribute.toPicture();
      take_picture(picture.type(), picture.mimeType(), picture.description(), picture.picture(), tags);
    }
  }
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
  std::string text;
  for (const std::string& value : values) text.append(text.empty() ? "" : "; ").append(value);
  return text;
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

AudioTags read_tags(int descriptor, const std::filesystem::path& name) {
  AudioTags tags;
  if (const ChunkList chunks(descriptor); chunks.family() != ChunkFamily::kNone) {
    take_chunks(chunks, tags);
    return tags;
  }
  TagStream stream(descriptor, read_at(descriptor, 0, 4) == "fLaC" ? "sound.flac" : name.string());
  if (const TagLib::FileRef file(&stream, false); !file.isNull()) take_file(*file.file(), tags);
  return tags;
}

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
