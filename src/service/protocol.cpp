#include "service/protocol.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <type_traits>

namespace twiddle::protocol {
namespace {

// Each list of fields serves writing and reading. Both sides are on one machine, so numbers go as they are.

void visit_fields(auto& pass, Hello& it) {
  pass(it.version);
}
void visit_fields(auto& pass, TurnOn& it) {
  pass(it.first_curve, it.for_this_run_only);
}
void visit_fields(auto& pass, SetCurve& it) {
  pass(it.output_key, it.output_name, it.curve);
}
void visit_fields(auto& pass, ForgetCurve& it) {
  pass(it.output_key);
}
void visit_fields(auto& pass, SetBypassed& it) {
  pass(it.bypassed);
}
void visit_fields(auto& pass, SetExcluded& it) {
  pass(it.program, it.is_excluded);
}
void visit_fields(auto& pass, Audition& it) {
  pass(it.preset_text);
}
void visit_fields(auto& pass, SetListening& it) {
  pass(it.is_listening);
}
void visit_fields(auto& pass, Refusal& it) {
  pass(it.reason);
}
void visit_fields(auto& pass, Status& it) {
  pass(it.answered_count, it.status);
}
void visit_fields(auto& pass, Settings& it) {
  pass(it.text);
}
void visit_fields(auto& pass, Sound& it) {
  pass(it.layout, it.before, it.after);
}
void visit_fields(auto& pass, SoundLayout& it) {
  pass(it.rate_hz, it.channels, it.speakers);
}
void visit_fields(auto& pass, InsertOutput& it) {
  pass(it.key, it.name, it.device_id, it.layout);
}
void visit_fields(auto& pass, InsertProgram& it) {
  pass(it.name, it.binary, it.is_playing, it.is_equalized);
}
void visit_fields(auto& pass, InsertState& it) {
  pass(it.standing, it.problem, it.host, it.output, it.outputs, it.programs, it.delay_seconds, it.dropouts);
}
void visit_fields(auto& pass, StoredCurve& it) {
  pass(it.name, it.path, it.preset_text, it.shelves, it.file_digest, it.is_unsaved);
}
void visit_fields(auto& pass, SystemCurve& it) {
  pass(it.curve, it.phase, it.headroom);
}
void visit_fields(auto& pass, SystemDesign& it) {
  pass(it.is_pending, it.refusal, it.warnings, it.headroom_db, it.delay_seconds);
}
void visit_fields(auto& pass, SystemStatus& it) {
  pass(it.insert, it.curve, it.has_own_curve, it.curve_number, it.is_curve_mine, it.curve_problem,
       it.pickup_count, it.design, it.bypassed, it.excluded, it.clip_count, it.is_foreground,
       it.settings_problem);
}

constexpr size_t value_count(bool /*any*/) {
  return 2;
}
constexpr size_t value_count(Phase /*any*/) {
  return kPhases.size();
}
constexpr size_t value_count(ShelfReading /*any*/) {
  return kShelfReadings.size();
}
constexpr size_t value_count(InsertState::Standing /*any*/) {
  return static_cast<size_t>(InsertState::Standing::kNoServer) + 1;
}

template <class Value>
constexpr bool kFitsOneByte = std::is_enum_v<Value> || std::is_same_v<Value, bool>;

using ItemCount = uint32_t;

void require_sense(bool makes_sense) {
  if (!makes_sense) throw std::runtime_error("a message between Twiddle's processes made no sense.");
}

class WireWriter {
public:
  void operator()(auto&... values) { (put(values), ...); }

  std::string bytes;

private:
  template <class Value>
  void put(Value& value) {
    if constexpr (kFitsOneByte<Value>) {
      bytes += static_cast<char>(value);
    } else if constexpr (std::is_arithmetic_v<Value>) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (!std::is_empty_v<Value>) {
      visit_fields(*this, value);
    }
  }

  void put_count(size_t count) {
    auto narrow = static_cast<ItemCount>(count);
    put(narrow);
  }

  void put(std::string& text) {
    put_count(text.size());
    bytes += text;
  }

  void put(std::filesystem::path& path) {
    put_count(path.native().size());
    bytes += path.native();
  }

  void put(std::vector<float>& samples) {
    put_count(samples.size());
    bytes.append(reinterpret_cast<const char*>(samples.data()), samples.size() * sizeof(float));
  }

  template <class Item>
  void put(std::vector<Item>& items) {
    put_count(items.size());
    for (Item& item : items) put(item);
  }

  template <class Item>
  void put(std::optional<Item>& item) {
    bytes += static_cast<char>(item.has_value());
    if (item) put(*item);
  }
};

class WireReader {
public:
  explicit WireReader(std::string_view bytes) : rest_(bytes) {}

  void operator()(auto&... values) { (get(values), ...); }
  bool is_done() const { return rest_.empty(); }

private:
  std::string_view take(size_t size) {
    require_sense(size <= rest_.size());
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  template <class Value>
  Value next() {
    Value value{};
    get(value);
    return value;
  }

  template <class Value>
  void get(Value& value) {
    if constexpr (kFitsOneByte<Value>) {
      const auto byte = next<uint8_t>();
      require_sense(byte < value_count(Value{}));
      value = static_cast<Value>(byte);
    } else if constexpr (std::is_arithmetic_v<Value>) {
      std::memcpy(&value, take(sizeof value).data(), sizeof value);
      require_sense(std::isfinite(value));
    } else if constexpr (!std::is_empty_v<Value>) {
      visit_fields(*this, value);
    }
  }

  void get(std::string& text) { text = take(next<ItemCount>()); }
  void get(std::filesystem::path& path) { path = take(next<ItemCount>()); }

  void get(std::vector<float>& samples) {
    const std::string_view bytes = take(next<ItemCount>() * sizeof(float));
    samples.resize(bytes.size() / sizeof(float));
    std::ranges::copy(bytes, reinterpret_cast<char*>(samples.data()));
  }

  template <class Item>
  void get(std::vector<Item>& items) {
    items.clear();
    for (auto count = next<ItemCount>(); count > 0; --count) items.push_back(next<Item>());
  }

  template <class Item>
  void get(std::optional<Item>& item) {
    if (next<bool>()) item = next<Item>();
  }

  std::string_view rest_;
};

template <class Message>
std::string encode_message(Message& message) {
  WireWriter writer{.bytes = std::string(1, static_cast<char>(message.index()))};
  std::visit(writer, message);
  return std::move(writer.bytes);
}

template <class Message, size_t Place = 0>
Message blank_message(size_t place) {
  if constexpr (Place + 1 < std::variant_size_v<Message>) {
    if (place > Place) return blank_message<Message, Place + 1>(place);
  }
  require_sense(place == Place);
  return Message(std::in_place_index<Place>);
}

template <class Message>
Message decode_message(std::string_view bytes) {
  WireReader reader(bytes);
  uint8_t place = 0;
  reader(place);
  auto message = blank_message<Message>(place);
  std::visit(reader, message);
  require_sense(reader.is_done());
  return message;
}

}  // namespace

std::string encode(Request request) {
  return encode_message(request);
}

std::string encode(Reply reply) {
  return encode_message(reply);
}

Request decode_request(std::string_view bytes) {
  return decode_message<Request>(bytes);
}

Reply decode_reply(std::string_view bytes) {
  auto reply = decode_message<Reply>(bytes);
  if (const auto* sound = std::get_if<Sound>(&reply)) {
    const SoundLayout& layout = sound->layout;
    require_sense(layout.rate_hz > 0 && layout.channels > 0 && layout.channels == layout.speakers.size() &&
                  sound->before.size() == sound->after.size() && sound->before.size() % layout.channels == 0);
  }
  return reply;
}

}  // namespace twiddle::protocol
