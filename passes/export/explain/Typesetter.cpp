#include "passes/export/explain/Typesetter.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Format.h"

#include <array>
#include <string_view>

namespace excc {
namespace {

/// A longer word may be broken after each character.
constexpr size_t longestUnbroken = 24;

struct Symbol {
  std::string_view source;
  const char *latex;
};

/// A symbol comes before those that start it.
constexpr auto symbols = std::to_array<Symbol>({
    {"try-core", R"(\keyword{try\mbox{-}core})"},
    {"catch-core", R"(\keyword{catch\mbox{-}core})"},
    {"(==)", "({=})"},
    {"(!=)", R"(({\neq}))"},
    {"(<=)", R"(({\leq}))"},
    {"(>=)", R"(({\geq}))"},
    {"(<)", "({<})"},
    {"(>)", "({>})"},
    {" === ", R"(\equiv )"},
    {" ~e ", R"(\sim_e )"},
    {" ~s ", R"(\sim_s )"},
    {" ~ ", R"(\sim )"},
    {" => ", R"(\;\longmapsto\; )"},
    {" . ", R"(\circ )"},
    {" | ", R"(\mid )"},
    {" = ", "="},
    {" == ", "="},
    {" != ", R"(\neq )"},
    {" <= ", R"(\leq )"},
    {" >= ", R"(\geq )"},
    {" < ", "<"},
    {" > ", ">"},
    {" && ", R"(\;\wedge\; )"},
    {" || ", R"(\;\vee\; )"},
    {" + ", "+"},
    {" - ", "-"},
    {" * ", R"(\times )"},
    {"!", R"(\neg )"},
    {"{", R"(\{)"},
    {"}", R"(\})"},
    {"...", R"(\cdots )"},
    {"<>", R"(\langle\,\rangle )"},
    {"[]", R"([\,])"},
    {"<", R"(\langle )"},
    {">", R"(\rangle\tight )"},
    {")", R"()\tight )"},
    {"(", R"(\tight ()"},
    {", ", R"(,\allowbreak )"},
    {" ", R"(\allowbreak\ )"},
    {"#", R"(\#)"},
    {"%", R"(\%)"},
    {"*", R"({\ast})"},
});

constexpr auto keywords =
    std::to_array<std::string_view>({"try", "catch", "throw", "tag", "untag", "lookup", "update",
                                     "if", "then", "else", "returns", "throws", "is", "or"});

/// From U+0391 and from U+03B1 on.
constexpr std::array greekCapitals = {
    "A",       "B",        "\\Gamma",   "\\Delta", "E",    "Z",     "H",      "\\Theta", "I",
    "K",       "\\Lambda", "M",         "N",       "\\Xi", "O",     "\\Pi",   "P",       "\\Sigma",
    "\\Sigma", "T",        "\\Upsilon", "\\Phi",   "X",    "\\Psi", "\\Omega"};
constexpr std::array greekLetters = {
    "\\alpha",  "\\beta", "\\gamma", "\\delta",    "\\varepsilon", "\\zeta", "\\eta",
    "\\theta",  "\\iota", "\\kappa", "\\lambda",   "\\mu",         "\\nu",   "\\xi",
    "o",        "\\pi",   "\\rho",   "\\varsigma", "\\sigma",      "\\tau",  "\\upsilon",
    "\\varphi", "\\chi",  "\\psi",   "\\omega"};

/// Whether LaTeX builds it from a letter and an accent of the fonts.
bool isAccentedLatin(uint32_t character) {
  constexpr std::u32string_view lacking = U"×÷ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
  return character >= U'À' && character <= U'ſ' &&
         lacking.find(character) == std::u32string_view::npos;
}

/// The nearest that the fonts have: a Greek letter, or else the character's number.
std::string glyphFor(uint32_t character) {
  if (character - U'Α' < greekCapitals.size())
    return std::string("\\ensuremath{") + greekCapitals.at(character - U'Α') + "}";
  if (character - U'α' < greekLetters.size())
    return std::string("\\ensuremath{") + greekLetters.at(character - U'α') + "}";
  return "\\codepoint{" + llvm::utohexstr(character) + "}";
}

bool isInWord(char byte) {
  return llvm::isAlnum(byte) || byte == '_' || byte == '\'' || !llvm::isASCII(byte);
}

std::string escaped(char character) {
  if (llvm::isAlnum(character) || llvm::StringRef(" .,:;()[]/+=*").contains(character))
    return {character};
  if (character == '-')
    return "-{}";
  if (character == '\'')
    return "\\ensuremath{'}";
  if (character == '~')
    return "\\ensuremath{\\sim}";
  return llvm::isPrint(character) ? "\\ascii{" + std::to_string(character) + "}" : " ";
}

} // namespace

std::string Typesetter::text(llvm::StringRef raw) {
  std::string result;
  size_t unbroken = 0;
  for (const llvm::UTF8 *next = raw.bytes_begin(); next != raw.bytes_end();) {
    const llvm::UTF8 *start = next;
    llvm::UTF32 character = 0;
    if (llvm::convertUTF8Sequence(&next, raw.bytes_end(), &character, llvm::strictConversion) !=
        llvm::conversionOK) {
      next = start + 1;
      character = '?';
    }
    unbroken = character == ' ' ? 0 : unbroken + 1;
    if (unbroken > longestUnbroken)
      result += "\\tight\n";
    if (character < 0x80) {
      result += escaped(static_cast<char>(character));
      continue;
    }
    result.append(start, next);
    if (!isAccentedLatin(character))
      characters.insert(character);
  }
  return result;
}

std::string Typesetter::word(llvm::StringRef raw) {
  const bool isKeyword = llvm::is_contained(keywords, std::string_view(raw));
  if (raw.size() <= longestUnbroken)
    return (isKeyword ? "\\keyword{" : "\\name{") + text(raw) + "}";
  // A box cannot be broken, so a long word leaves the formula.
  return "$\\tight{\\sffamily " + text(raw) + "}\\tight$\\relax ";
}

std::string Typesetter::formula(llvm::StringRef raw) {
  constexpr size_t longestSourceLine = 90;
  std::string result = "$\\relax ";
  size_t lineStart = 0;
  while (!raw.empty()) {
    if (result.size() - lineStart > longestSourceLine)
      lineStart = (result += "%\n").size();
    const auto *symbol = llvm::find_if(symbols, [&](const Symbol &candidate) {
      return std::string_view(raw).starts_with(candidate.source);
    });
    size_t length = 1;
    if (symbol != symbols.end()) {
      result += symbol->latex;
      length = symbol->source.size();
    } else if (raw.size() > 2 && raw[0] == '$' && llvm::isAlpha(raw[1]) && llvm::isDigit(raw[2]) &&
               !raw.drop_front(2).take_while(isInWord).contains('_')) {
      const llvm::StringRef digits = raw.drop_front(2).take_while(llvm::isDigit);
      result += std::string{raw[1]} + "_{" + digits.str() + "}";
      length = 2 + digits.size();
    } else if (raw.size() > 1 && raw[0] == '$' && !llvm::isDigit(raw[1])) {
      result += "\\tau\\mbox{-}";
    } else if (raw.front() == '$' || raw.front() == '^') {
      const llvm::StringRef digits = raw.drop_front().take_while(llvm::isDigit);
      result += (raw.front() == '$' ? "\\tau_{" : "{}^{") + digits.str() + "}";
      length += digits.size();
    } else if (isInWord(raw.front())) {
      length = raw.take_while(isInWord).size();
      result += word(raw.take_front(length));
    } else {
      result += "\\mbox{" + text(raw.take_front()) + "}";
    }
    raw = raw.drop_front(length);
  }
  return result + "$";
}

std::string Typesetter::prose(llvm::StringRef raw) {
  std::string result;
  for (bool inFormula = false; !raw.empty(); inFormula = !inFormula) {
    const auto [piece, rest] = raw.split('`');
    result += inFormula ? formula(piece) + "%\n{}" : text(piece);
    raw = rest;
  }
  return result;
}

void Typesetter::writeDefinitions(llvm::raw_ostream &out) const {
  out << R"(\newcommand\name[1]{\mbox{\sffamily#1}}
\newcommand\keyword[1]{\mbox{\ttfamily#1}}
\newcommand\ascii[1]{{\normalfont\ttfamily\char#1}}
\newcommand\tight{\penalty2000\relax}
% A character that the fonts lack shows as its number, and is searched and copied as itself.
\newcommand\codepoint[1]{{\normalfont\fboxsep1pt\fbox{\tiny U+#1}}}
\newcommand\standsfor[2]{\leavevmode\hbox{\pdfliteral page{/Span<</ActualText<FEFF#1>>>BDC}#2%
  \pdfliteral page{EMC}}\tight}
)";
  for (const uint32_t character : characters) {
    std::array<llvm::UTF16, 2> units{};
    const llvm::UTF32 *source = &character;
    llvm::UTF16 *end = units.data();
    llvm::ConvertUTF32toUTF16(&source, source + 1, &end, end + 2, llvm::lenientConversion);
    out << "\\DeclareUnicodeCharacter{" << llvm::format_hex_no_prefix(character, 4, true)
        << "}{\\standsfor{";
    for (const llvm::UTF16 unit : llvm::make_range(units.data(), end))
      out << llvm::format_hex_no_prefix(unit, 4, true);
    out << "}{" << glyphFor(character) << "}}\n";
  }
}

} // namespace excc
