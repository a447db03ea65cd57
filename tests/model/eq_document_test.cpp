#include "store/eq_document.h"

#include <gtest/gtest.h>

#include "support/scratch.h"

namespace twiddle::test {
namespace {

TEST(EqDocument, UndoPastASaveBringsTheWholeTextBack) {
  const Scratch files;
  const std::string text =
      "Preamp: -3 dB\nChannel: L\n# left only\nFilter 7: ON PK Fc 100 Hz Gain 2 dB Q 1\n"
      "Channel: R\n# right only\nFilter 9: ON PK Fc 200 Hz Gain 3 dB Q 2\n";
  const std::string path = files.text("eq.txt", text);
  EqDocument document;
  document.open(read_preset(path, {}));
  Preset without_bands = document.preset();
  std::erase_if(without_bands.steps, [](const Step& step) { return std::holds_alternative<Band>(step); });
  document.edit(without_bands);
  document.save_as(path);
  ASSERT_EQ(read_bytes(path).find("Filter"), std::string::npos);
  document.undo();
  document.save_as(path);
  EXPECT_EQ(read_bytes(path), text);
}

}  // namespace
}  // namespace twiddle::test
