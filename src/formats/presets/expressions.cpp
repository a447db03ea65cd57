#include "formats/presets/expressions.h"

#include <fmt/core.h>
#include <mpParser.h>

#include <algorithm>
#include <cmath>
#include <regex>

#include "base/text.h"
#include "formats/presets/preset_writer.h"

namespace twiddle {
namespace {

// The language has no loops, so these bound the time and the memory that an expression can take.
constexpr PresetCount kValueBytes{"bytes in a value, with 16 for each element of a list", 4096};
constexpr PresetCount kRegexBytes{"bytes in a regular expression or its text", 256};
constexpr PresetCount kVariableCount{"variables", 1024};
constexpr size_t kElementBytes = 16;

using Arguments = std::span<const mup::ptr_val_type>;
using Compute = mup::Value (*)(Arguments);

/// A function or an operator of ours.
template <class Base>
class Callback final : public Base {
public:
  template <class... Shape>
  explicit Callback(Compute compute, Shape... shape) : Base(shape...), compute_(compute) {}

  void Eval(mup::ptr_val_type& result, const mup::ptr_val_type* arguments, int count) override {
    *result = compute_({arguments, static_cast<size_t>(count)});
  }
  const mup::char_type* GetDesc() const override { return ""; }
  mup::IToken* Clone() const override { return new Callback(*this); }

private:
  Compute compute_;
};

size_t bytes_in(const mup::IValue& value) {
  if (value.IsString()) return value.GetString().size();
  if (!value.IsMatrix()) return 0;
  const mup::matrix_type& list = value.GetArray();
  size_t bytes = 0;
  for (int row = 0; row < list.GetRows(); ++row) {
    for (int column = 0; column < list.GetCols(); ++column)
      bytes += kElementBytes + bytes_in(list.At(row, column));
  }
  return bytes;
}

std::string text_of(const mup::IValue& value) {
  if (value.IsString()) return value.GetString();
  if (value.GetType() == 'b') return value.GetBool() ? "true" : "false";
  if (value.GetType() == 'v') throw LineError("a variable is used before Eval has set it");
  if (!value.IsNonComplexScalar() || !std::isfinite(value.GetFloat()))
    throw LineError(
        fmt::format("the expression gives {}, which is no number", quoted_excerpt(value.ToString())));
  return frequency_digits(value.GetFloat());
}

mup::Value joined_texts(Arguments both) {
  const std::string text = text_of(*both[0]) + text_of(*both[1]);
  kValueBytes.require(text.size());
  return text;
}

mup::Value added(Arguments both) {
  if (both[0]->IsString() || both[1]->IsString()) return joined_texts(both);
  return both[0]->GetFloat() + both[1]->GetFloat();
}

std::regex regex_of(const mup::IValue& pattern, const mup::IValue& text) {
  const std::string& words = pattern.GetString();
  kRegexBytes.require(std::max(words.size(), text.GetString().size()));
  for (size_t i = 0; i < words.size(); i += words[i] == '\\' ? 2 : 1) {
    if (words[i] == '{' || words.compare(i, 3, "(?=") == 0 || words.compare(i, 3, "(?!") == 0)
      throw LineError(
          "a regular expression here cannot count repeats or look ahead, which could take for ever");
  }
  // This makes libstdc++ match without backtracking.
  return std::regex(words, std::regex::ECMAScript | std::regex_constants::__polynomial);
}

mup::Value regex_search(Arguments arguments) {
  const std::string text = arguments[1]->GetString();
  std::smatch found;
  std::regex_search(text, found, regex_of(*arguments[0], *arguments[1]));
  mup::matrix_type groups(static_cast<int>(found.size()), mup::Value());
  for (size_t i = 0; i < found.size(); ++i) groups.At(static_cast<int>(i)) = found.str(i);
  return groups;
}

mup::Value regex_replace(Arguments arguments) {
  kRegexBytes.require(arguments[2]->GetString().size());
  const std::string text = std::regex_replace(
      arguments[1]->GetString(), regex_of(*arguments[0], *arguments[1]), arguments[2]->GetString());
  kValueBytes.require(text.size());
  return text;
}

mup::Value read_registry(Arguments /*arguments*/) {
  throw LineError("there is no Windows registry here. Write the value into the preset.");
}

/// Where `mark` next stands with no backslash before it.
size_t find_unescaped(std::string_view text, char mark, size_t from) {
  size_t at = text.find(mark, from);
  while (at != std::string_view::npos && at > 0 && text[at - 1] == '\\') at = text.find(mark, at + 1);
  return at;
}

/// The parts between semicolons, without the comment.
std::vector<std::string_view> statements_in(std::string_view expression) {
  std::vector<std::string_view> statements;
  size_t start = 0;
  for (size_t i = 0; i <= expression.size(); ++i) {
    const char c = i < expression.size() ? expression[i] : '#';
    if (c == '"') {
      for (++i; i < expression.size() && expression[i] != '"'; ++i) i += expression[i] == '\\' ? 1 : 0;
      if (i >= expression.size()) throw LineError("a text in the expression has no closing quote");
    }
    if (c != ';' && c != '#') continue;
    if (const std::string_view one = trimmed(expression.substr(start, i - start)); !one.empty())
      statements.push_back(one);
    if (c == '#') break;
    start = i + 1;
  }
  return statements;
}

/// A list that is put into itself again and again within one statement would double each time.
void require_one_list_assignment(std::string_view statement) {
  if (statement.find('{') == std::string_view::npos) return;
  size_t count = 0;
  for (size_t i = 1; i + 1 < statement.size(); ++i) {
    const bool compares =
        statement[i + 1] == '=' || std::string_view("=!<>").find(statement[i - 1]) != std::string_view::npos;
    count += statement[i] == '=' && !compares ? 1 : 0;
  }
  if (count > 1) throw LineError("a statement with a list can set one variable only. Put a ; between them.");
}

}  // namespace

class Expressions::Parser {
public:
  Parser(StreamFormat format, const std::string& device_name) : parser_(mup::pckALL_NON_COMPLEX) {
    parser_.EnableAutoCreateVar(true);
    parser_.DefineConst("sampleRate", format.rate_hz);
    for (const char* name : {"inputChannelCount", "outputChannelCount"})
      parser_.DefineConst(name, static_cast<double>(format.channels));
    for (const char* name : {"deviceName", "connectionName"}) parser_.DefineConst(name, device_name);
    parser_.DefineConst("deviceGuid", "");
    parser_.DefineConst("stage", "post-mix");

    // A few letters of these take any time or memory.
    for (const char* name : {"ones", "zeros", "eye"}) parser_.RemoveFun(name);
    for (const char* name : {"!", "'"}) parser_.RemovePostfixOprt(name);
    for (const char* name : {"+", "//"}) parser_.RemoveOprt(name);

    define_operator("+", added, mup::prADD_SUB);
    define_operator("//", joined_texts, mup::prADD_SUB);
    define_operator(
        "xor", [](Arguments both) { return mup::Value(both[0]->GetBool() != both[1]->GetBool()); },
        mup::prLOGIC_OR);
    parser_.DefineInfixOprt(mup::TokenPtr<mup::IOprtInfix>(new Callback<mup::IOprtInfix>(
        [](Arguments one) { return mup::Value(!one[0]->GetBool()); }, "not", mup::prINFIX)));
    define_function("regexSearch", regex_search, 2);
    define_function("regexReplace", regex_replace, 3);
    define_function("readRegString", read_registry, 2);
    define_function("readRegDWORD", read_registry, 2);
  }

  /// The value of the last statement.
  mup::Value evaluate(std::string_view expression) {
    kExpressionBytes.require(expression.size());
    const std::vector<std::string_view> statements = statements_in(expression);
    if (statements.empty()) throw LineError("an expression is missing");
    mup::Value result;
    for (const std::string_view statement : statements) {
      require_one_list_assignment(statement);
      try {
        parser_.SetExpr(std::string(statement));
        result = parser_.Eval();
      } catch (const mup::ParserError& error) {
        refuse(statement, error.GetMsg());
      } catch (const LineError&) {
        throw;
      } catch (const std::exception& error) {
        refuse(statement, error.what());
      }
      kVariableCount.require(parser_.GetVar().size());
      for (const auto& [name, variable] : parser_.GetVar())
        kValueBytes.require(bytes_in(*variable->AsIValue()));
    }
    return result;
  }

private:
  [[noreturn]] void refuse(std::string_view statement, std::string cause) const {
    for (const auto& [name, variable] : parser_.GetVar()) {
      if (variable->AsIValue()->GetType() == 'v' && cause.find("'v'") != std::string::npos)
        cause = fmt::format("{} has no value. Set it with Eval first.", name);
    }
    std::ranges::replace_if(
        cause, [](unsigned char c) { return c < ' '; }, ' ');
    throw LineError(fmt::format("cannot work out {}: {}", quoted_excerpt(statement), cause));
  }

  void define_operator(const char* name, Compute compute, int precedence) {
    parser_.DefineOprt(
        mup::TokenPtr<mup::IOprtBin>(new Callback<mup::IOprtBin>(compute, name, precedence, mup::oaLEFT)));
  }

  void define_function(const char* name, Compute compute, int argument_count) {
    parser_.DefineFun(
        mup::ptr_cal_type(new Callback<mup::ICallback>(compute, mup::cmFUNC, name, argument_count)));
  }

  mup::ParserX parser_;
};

bool holds_expression(std::string_view line) {
  const size_t first = find_unescaped(line, '`', 0);
  return first < line.find('#') && find_unescaped(line, '`', first + 1) != std::string_view::npos;
}

Expressions::Expressions(StreamFormat format, const std::string& device_name)
    : parser_(std::make_unique<Parser>(format, device_name)) {}

Expressions::~Expressions() = default;

void Expressions::run(std::string_view expression) {
  parser_->evaluate(filled_in(expression));
}

bool Expressions::holds(std::string_view expression) {
  const mup::Value value = parser_->evaluate(expression);
  if (value.IsMatrix()) return value.GetRows() > 0 && value.GetCols() > 0;
  if (value.IsNonComplexScalar()) return std::abs(value.GetFloat()) > 0;
  const std::string text = text_of(value);
  return !text.empty() && text != "false" && text != "0";
}

std::string Expressions::filled_in(std::string_view line) {
  std::string text;
  while (holds_expression(line)) {
    const size_t first = find_unescaped(line, '`', 0);
    const size_t last = find_unescaped(line, '`', first + 1);
    (text += line.substr(0, first)) += text_of(parser_->evaluate(line.substr(first + 1, last - first - 1)));
    PresetCount{"MiB in a line", 1}.require(text.size() >> 19);
    line.remove_prefix(last + 1);
  }
  return text += line;
}

}  // namespace twiddle
