#pragma once

#include <array>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/output_file.h"
#include "dsp/names.h"

namespace twiddle::cli {

/// The command line is wrong: exit code 2.
class UsageError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A failure of which the user has been told all already: exit code 1.
class ToldFailure : public std::exception {};

/// One flag or positional argument, apart from the library that parses it.
struct Flag {
  std::string names;        ///< "-o,--output", or "FILE" for a positional one.
  std::string placeholder;  ///< Empty for a switch.
  std::string help;
  std::function<void(const std::string&)> take;  ///< Throws a UsageError for a bad value.
  bool is_required = false;
  bool repeats = false;
  std::vector<std::string> choices;  ///< For completion.
};

class Flags {
public:
  struct Label {
    std::string names;
    std::string placeholder;
    std::string help;
  };

  Flag& add(Label label, std::function<void(const std::string&)> take);
  Flag& toggle(std::string names, std::string help, bool& on);
  Flag& force(IfExists& if_exists);

  template <class Text>
  Flag& text(const Label& label, Text& value) {
    return add(label, [&value](const std::string& typed) { value = typed; });
  }

  /// `Number` is a double or an integer, or an optional one.
  template <class Number>
  Flag& number(const Label& label, Number& value, double least, double most) {
    return add(label, [&value, least, most](const std::string& typed) { assign(value, typed, least, most); });
  }

  template <class Target, class Value, size_t N>
  Flag& choice(Label label, Target& value, const std::array<Named<Value>, N>& names) {
    std::vector<std::string> keys(N);
    for (size_t i = 0; i < N; ++i) keys[i] = names[i].key;
    label.help += ": " + list_of(keys);
    Flag& flag = add(std::move(label), [&value, names, keys](const std::string& typed) {
      value = names[index_of(typed, keys)].value;
    });
    flag.choices = keys;
    return flag;
  }

  const std::vector<Flag>& all() const { return flags_; }

  /// "a, b or c"
  static std::string list_of(const std::vector<std::string>& words);

private:
  template <class Number>
  static void assign(Number& value, const std::string& typed, double least, double most) {
    if constexpr (std::is_arithmetic_v<Number>) {
      value = static_cast<Number>(checked_number(typed, least, most, std::is_integral_v<Number>));
    } else {
      assign(value.emplace(), typed, least, most);
    }
  }

  static double checked_number(const std::string& typed, double least, double most, bool whole);
  static size_t index_of(const std::string& typed, const std::vector<std::string>& keys);

  std::vector<Flag> flags_;
};

class Command {
public:
  struct Manual {
    std::string name;  ///< Empty for the window.
    std::string summary;
    std::vector<std::string> examples;
    std::vector<Flags::Label> actions;  ///< The words that can follow the name, if it takes one.
  };

  virtual ~Command() = default;
  virtual Manual manual() const = 0;
  virtual void declare(Flags& flags) = 0;

  /// Throws a UsageError for exit code 2, and any other exception for 1.
  virtual void run() = 0;
};

}  // namespace twiddle::cli
