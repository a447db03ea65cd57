#include "plot/picture_text.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "plot/built_in_fonts.h"
#include "plot/characters.h"
#include "plot/typeset_text.h"

// The oracle is what the letters look like: strokes are counted, and shapes are looked for.
namespace twiddle {
namespace {

constexpr int kLetteringHeight = 48;

Picture titled(std::string_view title, double right = 600) {
  Picture picture{600, 2 * kLetteringHeight, std::vector<Rgb>(size_t{600} * 2 * kLetteringHeight)};
  write_title(picture, 20, right, title, kLetteringHeight);
  return picture;
}

/// The inked pixels of each column or row, from the first with ink to the last.
std::vector<int> ink_profile(const Picture& picture, bool of_rows = false) {
  std::vector<int> counts(of_rows ? picture.height : picture.width);
  for (int i = 0; i < std::ssize(picture.pixels); ++i)
    counts[of_rows ? i / picture.width : i % picture.width] += picture.pixels[i].green > 60 ? 1 : 0;
  while (!counts.empty() && counts.back() == 0) counts.pop_back();
  counts.erase(counts.begin(), std::ranges::find_if(counts, [](int count) { return count > 0; }));
  return counts;
}

/// Split where there is no ink.
std::vector<std::vector<int>> inked_pieces(const std::vector<int>& profile) {
  std::vector<std::vector<int>> pieces;
  for (size_t i = 0; i < profile.size(); ++i) {
    if (profile[i] == 0) continue;
    if (i == 0 || profile[i - 1] == 0) pieces.emplace_back();
    pieces.back().push_back(profile[i]);
  }
  return pieces;
}

TEST(PictureText, ChineseNumeralsHaveTheirStrokes) {
  EXPECT_EQ(inked_pieces(ink_profile(titled("一"), true)).size(), 1);
  EXPECT_EQ(inked_pieces(ink_profile(titled("二"), true)).size(), 2);
  EXPECT_EQ(inked_pieces(ink_profile(titled("三"), true)).size(), 3);
}

TEST(PictureText, HebrewRunsFromTheRight) {
  const auto letters = inked_pieces(ink_profile(titled("ש ו")));  // The wide shin, and then the narrow vav.
  ASSERT_EQ(letters.size(), 2);
  EXPECT_GT(letters[1].size(), 2 * letters[0].size());
}

TEST(PictureText, AHebrewNameKeepsItsEndingAtTheRight) {
  const auto letters = inked_pieces(ink_profile(titled("ו . W")));
  ASSERT_EQ(letters.size(), 3);
  EXPECT_GT(letters[2].size(), 2 * letters[0].size());
}

TEST(PictureText, ArabicLettersJoin) {
  EXPECT_EQ(inked_pieces(ink_profile(titled("ببب"))).size(), 1);
  EXPECT_EQ(inked_pieces(ink_profile(titled("ب\u200Cب\u200Cب"))).size(), 3) << "with non-joiners";
}

TEST(PictureText, ADevanagariShortIStandsBeforeItsConsonant) {
  const auto stem_share = [](std::string_view syllable) {
    const std::vector<int> columns = ink_profile(titled(syllable));
    return static_cast<double>(std::ranges::max_element(columns) - columns.begin()) / columns.size();
  };
  EXPECT_LT(stem_share("रि"), 0.4);
  EXPECT_GT(stem_share("री"), 0.6) << "the long one stands after it";
}

TEST(PictureText, ALongTitleKeepsToItsRoom) {
  for (const char* title : {"A very long name of a recording.wav", "一二三一二三一二三一二三一二三.wav"}) {
    const size_t width = ink_profile(titled(title, 320)).size();
    EXPECT_LE(width, 300) << title;
    EXPECT_GT(width, 300 - 2 * kLetteringHeight) << title;
  }
}

TEST(PictureText, BothWaysOfWritingGiveLatinOneSize) {
  const Picture built_in = titled("Hamburg");
  const Picture typeset = titled("Hamburg\u200B");
  EXPECT_NEAR(ink_profile(typeset).size(), ink_profile(built_in).size(), 3) << "pixels";
  EXPECT_NEAR(ink_profile(typeset, true).size(), ink_profile(built_in, true).size(), 2) << "pixels";
}

TEST(PictureText, TheProgramsOwnWordsNeedNoOtherFont) {
  EXPECT_TRUE(built_in_fonts_can_show("−3 dB · B♭ ♯ ±5 ¢ … → ∞ é Ж λ"));
  for (const char* name : {"歌", "노래", "שיר", "أغنية", "เพลง", "गीत", "🎵", "e\u0301", "caf\xE9"})
    EXPECT_FALSE(built_in_fonts_can_show(name)) << name;
}

TEST(TypesetText, TheCaretGoesLeftInHebrewAndAClickFindsItsPlace) {
  const TypesetText text("ab שלום cd", {kLetteringHeight});
  EXPECT_LT(text.caret_x(1), text.caret_x(2));
  EXPECT_GT(text.caret_x(4), text.caret_x(5));
  for (const size_t place : {1, 4, 5, 6, 9}) EXPECT_EQ(text.place_at(text.caret_x(place) + 1), place);
  EXPECT_EQ(text.stretches(1, 5).size(), 2);
}

TEST(Characters, AnyBytesSurvive) {
  std::string_view bytes = "aé歌🎵\xE9\xC0\x80\xED\xA0\x80\xF0\x9F";
  const std::string original(bytes);
  std::u32string codes;
  std::string again;
  while (!bytes.empty()) codes += take_character(bytes);
  for (const char32_t code : codes) append_character(again, code);
  EXPECT_EQ(codes.substr(0, 4), U"aé歌🎵");
  EXPECT_EQ(codes.size(), 4 + 8);
  EXPECT_EQ(again, original);
  EXPECT_EQ(as_valid_utf8("caf\xE9 歌"), "caf\uFFFD 歌");
}

}  // namespace
}  // namespace twiddle
