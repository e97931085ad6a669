#include "passes/prove/align/NumberRelations.h"

#include "ir/Subterms.h"
#include "support/Stack.h"

#include <map>

namespace excc {
namespace {

using Row = AffineSpace::Row;

/// Elimination is cubic in the numbers, and their difference bounds are quadratic in them.
constexpr size_t mostAffine = 48;
constexpr size_t mostOrdered = 8;
/// Up to this, each remainder of a modulus is a candidate; beyond it, only zero.
constexpr unsigned smallModulus = 16;
/// Of the latest tests, which may have narrowed a bound down to an equation.
constexpr size_t mostTightened = 3;

Term numeral(Values &values, const Natural &number) {
  return values.logic.context.compose(values.logic.context.number(number), values.unit());
}

Term calculation(Values &values, Operator op, Term left, Term right) {
  Context &context = values.logic.context;
  Term operands = context.pair(left, right);
  return context.compose(context.arithmetic(op), operands);
}

/// The guard that it holds.
Term comparison(Entailment &entailment, Operator op, Term left, Term right) {
  Term outcome = calculation(entailment.values, op, left, right);
  return entailment.guard(entailment.values.observe(Observer::IsLeft, outcome), true);
}

/// Gauss-Jordan elimination. Gives, in reduced echelon form and without those columns, the rows
/// that are zero in the first `eliminated`.
std::vector<Row> eliminate(std::vector<Row> rows, size_t eliminated) {
  size_t done = 0;
  size_t firstKept = 0;
  for (size_t column = 0; done < rows.size() && column < rows.front().size(); ++column) {
    auto pivot = std::find_if(rows.begin() + done, rows.end(),
                              [&](const Row &row) { return row[column] != 0; });
    if (pivot == rows.end())
      continue;
    std::swap(*pivot, rows[done]);
    Row &unit = rows[done++];
    firstKept = column < eliminated ? done : firstKept;
    const mpq_class lead = unit[column];
    for (mpq_class &entry : unit)
      entry /= lead;
    for (Row &row : rows)
      if (const mpq_class factor = row[column]; &row != &unit && factor != 0)
        for (size_t at = column; at < row.size(); ++at)
          row[at] -= factor * unit[at];
  }
  std::vector<Row> kept;
  for (size_t place = firstKept; place < done; ++place)
    kept.emplace_back(rows[place].begin() + eliminated, rows[place].end());
  return kept;
}

/// Reads numbers as linear combinations of atoms.
class Lineariser {
public:
  /// By the place of an atom; `constant` has the rest.
  using Sum = std::map<size_t, Natural>;
  static constexpr size_t constant = SIZE_MAX;

  Lineariser(Entailment &entailment, Guards guards) : entailment(entailment), guards(guards) {}

  size_t atoms = 0;

  Sum of(Term number) {
    if (auto known = sums.find(number); known != sums.end())
      return known->second;
    std::optional<Sum> sum = withStack([&] { return combination(number); });
    return sums[number] = sum ? *sum : Sum{{atoms++, 1}};
  }

  static Sum plus(Sum sum, const Natural &factor, const Sum &other) {
    for (const auto &[place, coefficient] : other)
      sum[place] += factor * coefficient;
    return sum;
  }

private:
  std::optional<Sum> combination(Term number) {
    if (isNumeral(number))
      return Sum{{constant, number->outer()->number()}};
    if (!isCalculation(number))
      return std::nullopt;
    const bool isBinary = endsIn(number, Kind::Arithmetic);
    const Operator op = isBinary                     ? number->outer()->arithmetic()
                        : endsIn(number, Kind::Succ) ? Operator::Add
                                                     : Operator::Subtract;
    Term left = isBinary ? number->inner()->left() : number->inner();
    Term right = isBinary ? number->inner()->right() : numeral(entailment.values, 1);
    const Sum one = of(left);
    const Sum other = of(right);
    auto isConstant = [](const Sum &sum) { return sum.size() == 1 && sum.contains(constant); };
    if (op == Operator::Add)
      return plus(one, 1, other);
    if (op == Operator::Multiply && (isConstant(one) || isConstant(other)))
      return isConstant(one) ? plus({}, one.at(constant), other)
                             : plus({}, other.at(constant), one);
    if (op == Operator::Subtract &&
        entailment.meets(guards, comparison(entailment, Operator::LessOrEqual, right, left)))
      return plus(one, -1, other);
    return std::nullopt;
  }

  Entailment &entailment;
  Guards guards;
  llvm::DenseMap<Term, Sum> sums;
};

} // namespace

AffineSpace::AffineSpace(Entailment &entailment, Guards guards, llvm::ArrayRef<Term> numbers) {
  if (numbers.empty() || numbers.size() > mostAffine)
    return;
  Lineariser reader(entailment, guards);
  std::vector<Lineariser::Sum> sums;
  for (Term number : numbers)
    sums.push_back(reader.of(number));
  for (Term guard : guards) {
    Term test = originOf(guard->left());
    if (!endsIn(test, Kind::Arithmetic))
      continue;
    const Operator written = test->outer()->arithmetic();
    const Operator op =
        guard->right() == entailment.values.constant(true) ? written : opposite(written);
    // As when a counter that is at most n is found to be at least n.
    const bool mayBeTight = (op == Operator::LessOrEqual || op == Operator::GreaterOrEqual) &&
                            llvm::is_contained(guards.take_back(mostTightened), guard);
    if (op != Operator::Equal &&
        !(mayBeTight && entailment.equal(guards, test->inner()->left(), test->inner()->right())))
      continue;
    const Lineariser::Sum left = reader.of(test->inner()->left());
    sums.push_back(Lineariser::plus(left, -1, reader.of(test->inner()->right())));
  }
  for (const Lineariser::Sum &sum : sums) {
    Row row(reader.atoms + numbers.size() + 1);
    for (const auto &[place, coefficient] : sum)
      row[std::min(place, row.size() - 1)] = coefficient;
    if (rows.size() < numbers.size())
      row[reader.atoms + rows.size()] = -1;
    rows.push_back(std::move(row));
  }
  rows = eliminate(std::move(rows), reader.atoms);
}

/// The intersection of two row spaces, by the Zassenhaus algorithm.
void AffineSpace::join(const AffineSpace &other) {
  if (rows.empty())
    return;
  const size_t width = rows.front().size();
  for (Row &row : rows)
    llvm::append_range(row, Row(row));
  for (const Row &row : other.rows)
    rows.emplace_back(row).resize(2 * width);
  rows = eliminate(std::move(rows), width);
}

std::vector<Term> AffineSpace::guards(Entailment &entailment,
                                      llvm::ArrayRef<Term> variables) const {
  Values &values = entailment.values;
  std::vector<Term> result;
  for (const Row &row : rows) {
    Natural scale = 1;
    for (const mpq_class &entry : row)
      scale = lcm(scale, entry.get_den());
    // No number is negative, so each summand goes to the side on which it is added.
    std::array<Term, 2> sides{};
    for (size_t place = 0; place < row.size(); ++place) {
      const Natural size = abs(row[place].get_num()) * scale / row[place].get_den();
      if (size == 0)
        continue;
      Term summand = numeral(values, size);
      if (place < variables.size())
        summand = size == 1 ? variables[place]
                            : calculation(values, Operator::Multiply, summand, variables[place]);
      Term &side = sides[row[place] < 0];
      side = side ? calculation(values, Operator::Add, side, summand) : summand;
    }
    result.push_back(comparison(entailment, Operator::Equal, sides[0],
                                sides[1] ? sides[1] : numeral(values, 0)));
  }
  return result;
}

std::vector<Term> boundsAndRemainders(Entailment &entailment, llvm::ArrayRef<Term> variables,
                                      const Numerals &numerals) {
  Values &values = entailment.values;
  variables = variables.take_front(mostOrdered);
  std::vector<Term> numbers = variables;
  // A counter that wraps downwards is bounded by its modulus, though it is only compared with zero.
  for (const Natural &bound : llvm::concat<const Natural>(numerals.bounds, numerals.moduli))
    if (!llvm::is_contained(numbers, numeral(values, bound)))
      numbers.push_back(numeral(values, bound));
  std::vector<Term> guards;
  for (Term low : numbers) {
    for (Term high : numbers) {
      if (low == high || (isNumeral(low) && isNumeral(high)))
        continue;
      guards.push_back(comparison(entailment, Operator::Less, low, high));
      guards.push_back(comparison(entailment, Operator::LessOrEqual, low, high));
      guards.push_back(comparison(entailment, Operator::LessOrEqual, low,
                                  calculation(values, Operator::Add, high, numeral(values, 1))));
    }
  }
  for (const Natural &modulus : numerals.moduli) {
    std::vector<Term> remainders = variables;
    for (Natural remainder = 0; remainder < (modulus <= smallModulus ? modulus : 1); ++remainder)
      remainders.push_back(numeral(values, remainder));
    for (Term variable : variables) {
      Term own = calculation(values, Operator::Remainder, variable, numeral(values, modulus));
      for (Term remainder : remainders)
        guards.push_back(comparison(entailment, Operator::Equal, own, remainder));
      remainders.push_back(own);
      for (Term earlier : variables.take_until([&](Term each) { return each == variable; })) {
        Term sum = calculation(values, Operator::Add, earlier, variable);
        Term left = calculation(values, Operator::Remainder, sum, numeral(values, modulus));
        guards.push_back(comparison(entailment, Operator::Equal, left, numeral(values, 0)));
      }
    }
  }
  return guards;
}

Numerals numeralsOf(llvm::ArrayRef<Term> programs) {
  Numerals numerals;
  // A large summand is less often the step of a counter, so these only take the room that is left.
  std::vector<Natural> largeSteps;
  auto add = [](std::vector<Natural> &found, const Natural &number) {
    if (found.size() < mostOrdered / 2 && !llvm::is_contained(found, number))
      found.push_back(number);
  };
  forEachSubterm(programs, [&](Term term) {
    if (!endsIn(term, Kind::Arithmetic) || term->outer()->arithmetic() == Operator::Multiply)
      return true;
    const Operator op = term->outer()->arithmetic();
    const bool divides = op == Operator::Divide || op == Operator::Remainder;
    forEachSubterm(term->inner(), [&](Term part) {
      if (part->is(Kind::Number) && isComparison(op))
        add(numerals.bounds, part->number());
      else if (part->is(Kind::Number) && part->number() > 1)
        add(divides || part->number() <= smallModulus ? numerals.moduli : largeSteps,
            part->number());
      // A nested calculation has its own turn.
      return !endsIn(part, Kind::Arithmetic);
    });
    return true;
  });
  for (const Natural &step : largeSteps)
    add(numerals.moduli, step);
  return numerals;
}

} // namespace excc
