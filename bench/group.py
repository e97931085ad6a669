"""The group a^2 = b c = b^3 = (a b)^m = (a b a c)^n = 1, for `theory` and for E."""
import re
from dataclasses import dataclass

LETTERS = "abc"


@dataclass(frozen=True)
class Group:
    m: int
    n: int
    order: int

    def relators(self) -> list[str]:
        return ["aa", "bc", "bbb", "ab" * self.m, "abac" * self.n]

    def exc_file(self) -> str:
        return ("type G;\n" + "".join(f"op {letter} : G -> G;\n" for letter in LETTERS)
                + "".join(f"axiom {' . '.join(word)} === id;\n" for word in self.relators()))

    def tptp_file(self) -> str:
        """Letters are unary functions, which spares E the associative law."""
        return "".join(f"cnf(r{i}, axiom, {'('.join(word)}(X{')' * len(word)} = X).\n"
                       for i, word in enumerate(self.relators()))

    def is_presented_by(self, left_sides: list[str]) -> bool:
        """Whether rules with these left sides leave one word for each element."""
        reducible = tuple(re.sub(r"[\s.]", "", side) for side in left_sides)
        count, words = 0, [""]
        while words and count <= self.order:
            count += len(words)
            words = [w + x for w in words for x in LETTERS if not (w + x).endswith(reducible)]
        return count == self.order


LARGE = Group(7, 8, 10752)
SMALL = Group(3, 2, 12)
