#include "frontend/js/Constant.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

#include <array>
#include <charconv>
#include <cmath>

namespace excc::js {
namespace {

std::u16string codeUnits(llvm::StringRef text) {
  std::u16string units;
  while (!text.empty()) {
    unsigned unit = static_cast<unsigned char>(text.front());
    const bool isEscape = unit == '\\';
    if (isEscape)
      text.substr(1, 4).getAsInteger(16, unit);
    units.push_back(static_cast<char16_t>(unit));
    text = text.substr(isEscape ? 5 : 1);
  }
  return units;
}

std::string escaped(char16_t unit) {
  if (unit >= ' ' && unit <= '~' && unit != '\\')
    return {static_cast<char>(unit)};
  return "\\" + llvm::utohexstr(0x10000 + unit, true).substr(1);
}

/// The standard's Number::toString, in base 10.
std::string numberText(double value) {
  if (std::isnan(value))
    return "NaN";
  if (value == 0)
    return "0";
  if (value < 0)
    return "-" + numberText(-value);
  if (std::isinf(value))
    return "Infinity";
  std::array<char, 32> buffer;
  const char *end =
      std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr;
  const auto [mantissa, exponent] = llvm::StringRef(buffer.data(), end - buffer.data()).split('e');
  const std::string digits = (mantissa.take_front(1) + mantissa.substr(2)).str();
  const int count = static_cast<int>(digits.size());
  const int point = std::stoi(exponent.str()) + 1;
  if (count <= point && point <= 21)
    return digits + std::string(point - count, '0');
  if (0 < point && point <= 21)
    return digits.substr(0, point) + "." + digits.substr(point);
  if (-6 < point && point <= 0)
    return "0." + std::string(-point, '0') + digits;
  return mantissa.str() + (point > 0 ? "e+" : "e-") + std::to_string(std::abs(point - 1));
}

/// The standard's ToNumber. Of strings, only the plainest are read.
std::optional<double> toNumber(const Constant &value) {
  if (value.type == types::undefined)
    return NAN;
  if (value.type == types::bigint)
    return std::nullopt;
  if (value.type != types::string)
    return value.number;
  if (value.text.empty())
    return 0;
  if (llvm::isAlpha(value.text.front()) && value.text.front() != 'I')
    return NAN;
  if (value.text.find_first_not_of("0123456789.-") != std::string::npos)
    return std::nullopt;
  double number = 0;
  const char *end = value.text.data() + value.text.size();
  const std::from_chars_result read = std::from_chars(value.text.data(), end, number);
  return read.ptr == end && read.ec == std::errc() ? std::optional(number) : std::nullopt;
}

uint32_t toUint32(double value) {
  if (!std::isfinite(value))
    return 0;
  return static_cast<uint32_t>(static_cast<int64_t>(std::fmod(std::trunc(value), 0x1p32)));
}

int32_t toInt32(double value) { return static_cast<int32_t>(toUint32(value)); }

/// The standard leaves the rounding of `**` open, so only exact powers are folded.
std::optional<double> exactPower(double base, double exponent) {
  if (base != std::trunc(base) || exponent != std::trunc(exponent) || exponent < 0 || exponent > 64)
    return std::nullopt;
  double power = 1;
  for (int count = static_cast<int>(exponent); count > 0; --count)
    power *= base;
  return std::abs(power) < 0x1p53 || base == 2 ? std::optional(power) : std::nullopt;
}

std::optional<double> arithmetic(llvm::StringRef op, double a, double b) {
  const uint32_t shift = toUint32(b) & 31;
  if (op == "+")
    return a + b;
  if (op == "-")
    return a - b;
  if (op == "*")
    return a * b;
  if (op == "/")
    return a / b;
  if (op == "%")
    return std::fmod(a, b);
  if (op == "**")
    return exactPower(a, b);
  if (op == "&")
    return toInt32(a) & toInt32(b);
  if (op == "|")
    return toInt32(a) | toInt32(b);
  if (op == "^")
    return toInt32(a) ^ toInt32(b);
  if (op == "<<")
    return static_cast<int32_t>(toUint32(a) << shift);
  if (op == ">>")
    return toInt32(a) >> shift;
  if (op == ">>>")
    return toUint32(a) >> shift;
  return std::nullopt;
}

template <class T> Constant ordered(llvm::StringRef op, const T &a, const T &b) {
  return Constant::ofBoolean(op == "<" ? a < b : op == ">" ? a > b : op == "<=" ? a <= b : a >= b);
}

std::optional<bool> areEqual(bool strictly, const Constant &left, const Constant &right) {
  if (left.type == right.type)
    return left.number == right.number && left.text == right.text;
  if (strictly)
    return false;
  if ((left.type | right.type) & types::nullish)
    return types::within(left.type | right.type, types::nullish);
  const std::optional<double> a = toNumber(left);
  const std::optional<double> b = toNumber(right);
  return a && b ? std::optional(*a == *b) : std::nullopt;
}

} // namespace

bool Constant::isTruthy() const {
  if (type == types::string)
    return !text.empty();
  if (type == types::bigint)
    return text != "0";
  return number != 0 && !std::isnan(number);
}

std::string Constant::toString() const {
  switch (type) {
  case types::undefined:
    return "undefined";
  case types::null:
    return "null";
  case types::boolean:
    return number != 0 ? "true" : "false";
  case types::number:
    return numberText(number);
  default:
    return text;
  }
}

std::string Constant::key() const {
  switch (type) {
  case types::string:
    return '"' + text + '"';
  case types::bigint:
    return text + "n";
  case types::absent:
    return "absent";
  default:
    return number == 0 && std::signbit(number) ? "-0" : toString();
  }
}

std::optional<Constant> typeName(Types possible) {
  static constexpr std::array<std::pair<Types, const char *>, 8> names{{
      {types::undefined, "undefined"},
      {types::null | types::object, "object"},
      {types::boolean, "boolean"},
      {types::number, "number"},
      {types::string, "string"},
      {types::bigint, "bigint"},
      {types::symbol, "symbol"},
      {types::function, "function"},
  }};
  for (const auto &[all, name] : names)
    if (types::within(possible, all))
      return Constant::ofString(name);
  return std::nullopt;
}

std::optional<Constant> foldUnary(llvm::StringRef op, const Constant &operand) {
  if (op == "!")
    return Constant::ofBoolean(!operand.isTruthy());
  if (op == "void")
    return Constant();
  if (op == "typeof")
    return typeName(operand.type);
  const std::optional<double> number = toNumber(operand);
  if (!number || op == "delete")
    return std::nullopt;
  return Constant::ofNumber(op == "-" ? -*number : op == "~" ? ~toInt32(*number) : *number);
}

std::optional<Constant> foldBinary(llvm::StringRef op, const Constant &left,
                                   const Constant &right) {
  if (op == "===" || op == "!==" || op == "==" || op == "!=") {
    const std::optional<bool> equal = areEqual(op.size() == 3, left, right);
    return equal ? std::optional(Constant::ofBoolean(*equal == (op[0] == '='))) : std::nullopt;
  }
  if (op == "+" && ((left.type | right.type) & types::string)) {
    // Doubling a string again and again would soon fill the memory.
    constexpr size_t longest = 1 << 20;
    if (left.text.size() + right.text.size() > longest)
      return std::nullopt;
    return Constant::ofString(left.toString() + right.toString());
  }
  const bool orders = op == "<" || op == ">" || op == "<=" || op == ">=";
  if (orders && left.type == types::string && right.type == types::string)
    return ordered(op, codeUnits(left.text), codeUnits(right.text));
  const std::optional<double> a = toNumber(left);
  const std::optional<double> b = toNumber(right);
  if (!a || !b)
    return std::nullopt;
  if (orders)
    return ordered(op, *a, *b);
  const std::optional<double> result = arithmetic(op, *a, *b);
  return result ? std::optional(Constant::ofNumber(*result)) : std::nullopt;
}

bool goesOn(llvm::StringRef op, const Constant &left) {
  return op == "??" ? (left.type & types::nullish) != 0 : left.isTruthy() == (op == "&&");
}

std::optional<Constant> foldMember(const Constant &object, const Constant &key) {
  if (object.type != types::string)
    return std::nullopt;
  const std::u16string units = codeUnits(object.text);
  const std::string name = key.toString();
  if (name == "length")
    return Constant::ofNumber(static_cast<double>(units.size()));
  size_t index = 0;
  if (llvm::StringRef(name).getAsInteger(10, index) || index >= units.size() ||
      std::to_string(index) != name)
    return std::nullopt;
  return Constant::ofString(escaped(units[index]));
}

std::string displayed(llvm::StringRef text) {
  const std::u16string units = codeUnits(text);
  std::string result;
  for (size_t index = 0; index < units.size(); ++index) {
    unsigned point = units[index];
    if (point >> 10 == 0x36 && index + 1 < units.size() && units[index + 1] >> 10 == 0x37)
      point = 0x10000 + ((point & 0x3ff) << 10) + (units[++index] & 0x3ff);
    const bool isControl = point < ' ' || (point >= 0x7f && point < 0xa0);
    const bool directsLayout =
        (point >= 0x2028 && point <= 0x202e) || (point >= 0x2066 && point <= 0x2069);
    std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes;
    char *end = bytes.data();
    if (isControl || directsLayout || !llvm::ConvertCodePointToUTF8(point, end))
      result += "\\u" + escaped(static_cast<char16_t>(point)).substr(1);
    else
      result.append(bytes.data(), end);
  }
  return result;
}

} // namespace excc::js
