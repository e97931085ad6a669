// What ANTLR's prediction asks of a token stream.
#include <gtest/gtest.h>

#include "frontend/exc/syntax/LexerStream.h"

namespace excc {
namespace {

TokenKind kindAt(LexerStream &tokens, ssize_t distance) {
  return static_cast<TokenKind>(tokens.LA(distance));
}

TEST(LexerStream, LooksAheadAndBehind) {
  Syntax syntax;
  syntax.text = "def f = g . 3;";
  LexerStream tokens(syntax, 0);
  EXPECT_EQ(kindAt(tokens, 6), TokenKind::Number);
  EXPECT_EQ(kindAt(tokens, 20), TokenKind::End);
  EXPECT_EQ(tokens.getText(tokens.LT(2), tokens.LT(4)), "f = g");
  tokens.consume();
  EXPECT_EQ(kindAt(tokens, -1), TokenKind::KwDef);
  EXPECT_EQ(kindAt(tokens, 1), TokenKind::Name);
  EXPECT_EQ(kindAt(tokens, 2), TokenKind::Assign);
}

TEST(LexerStream, GoesBackToAMarkAndThenForgets) {
  std::string text = "def";
  for (int i = 0; i < 1000; ++i)
    text += " f";
  Syntax syntax;
  syntax.text = text;
  LexerStream tokens(syntax, 0);
  const ssize_t marker = tokens.mark();
  const size_t start = tokens.index();
  while (!tokens.current().is(TokenKind::End))
    tokens.consume();
  tokens.seek(start);
  tokens.release(marker);
  EXPECT_EQ(kindAt(tokens, 1), TokenKind::KwDef);
  tokens.consume();
  tokens.consume();
  EXPECT_EQ(tokens.current().offset, 6U);
  // Past the end there are as many End tokens as are asked for.
  for (int i = 0; i < 3000; ++i)
    tokens.consume();
  EXPECT_THROW(tokens.get(start), antlr4::IndexOutOfBoundsException);
}

} // namespace
} // namespace excc
