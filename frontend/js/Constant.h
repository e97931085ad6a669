// JavaScript's primitive values, and constant folding.
#pragma once

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <optional>
#include <string>

namespace excc::js {

/// A set of JavaScript's types: those that a value may have.
using Types = uint16_t;

namespace types {
constexpr Types undefined = 1 << 0;
constexpr Types null = 1 << 1;
constexpr Types boolean = 1 << 2;
constexpr Types number = 1 << 3;
constexpr Types string = 1 << 4;
constexpr Types bigint = 1 << 5;
constexpr Types symbol = 1 << 6;
/// An object that cannot be called, and one that can.
constexpr Types object = 1 << 7;
constexpr Types function = 1 << 8;
/// No value at all: what a variable holds before its declaration, or a finished iterator gives.
constexpr Types absent = 1 << 9;

constexpr Types nullish = undefined | null;
constexpr Types objects = object | function;
/// What converts to a number and to a string with no effect.
constexpr Types plain = nullish | boolean | number | string;
constexpr Types any = absent - 1;

constexpr bool within(Types some, Types all) { return (some & ~all) == 0; }
} // namespace types

struct Constant {
  /// One type, and not that of a symbol or an object.
  Types type = types::undefined;
  /// Of a number, and 0 or 1 for a boolean.
  double number = 0;
  /// Of a string: printable ASCII, with a backslash and four hexadecimal digits for each other
  /// UTF-16 code unit, and for a backslash. Of a BigInt: its decimal digits.
  std::string text;

  static Constant of(Types type) { return {type, 0, ""}; }
  static Constant ofBoolean(bool value) { return {types::boolean, value ? 1.0 : 0.0, ""}; }
  static Constant ofNumber(double value) { return {types::number, value, ""}; }
  static Constant ofString(std::string text) { return {types::string, 0, std::move(text)}; }

  bool isTruthy() const;
  /// The standard's ToString.
  std::string toString() const;
  /// Equal exactly for the same value, so that 0 is not -0 and NaN is NaN.
  std::string key() const;
};

/// Nothing where the operator throws, or where engines may round differently.
std::optional<Constant> foldUnary(llvm::StringRef op, const Constant &operand);
std::optional<Constant> foldBinary(llvm::StringRef op, const Constant &left, const Constant &right);
/// Whether `&&`, `||` or `??` evaluates its right operand.
bool goesOn(llvm::StringRef op, const Constant &left);
/// The `length` of a string, or one of its characters.
std::optional<Constant> foldMember(const Constant &object, const Constant &key);

/// What `typeof` gives, if that is the same for all of `possible`.
std::optional<Constant> typeName(Types possible);

/// An escaped string as UTF-8, with what a terminal would act on left escaped.
std::string displayed(llvm::StringRef text);

} // namespace excc::js
