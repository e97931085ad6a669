#pragma once

#include "ir/Annotations.h"
#include "ir/PrintLayout.h"
#include "ir/Printer.h"

namespace excc {

void appendType(std::string &text, Type type);
void appendArrow(std::string &text, Term term);

/// Writes terms into a Layout. This is Printer's inner part.
class TermWriter {
public:
  TermWriter(Layout &layout, const ShortForms &shortForms, const Annotations &annotations)
      : layout(layout), shortForms(shortForms), annotations(annotations) {}

  void write(Term term, unsigned level);
  void write(const Equation &equation);

private:
  void writeFactor(Term term, unsigned level);
  void writeLeaf(Term term);
  void writeForm(Term term, unsigned level);
  void writeOperand(llvm::StringRef lead, Term term, unsigned level);
  void writeTry(Term term, unsigned level);
  void writeCatchCore(Term term, unsigned level);
  void writeIf(Term term, unsigned level);
  void writeNamed(llvm::StringRef word, Kind kind, const EffectName *name);
  void closeAnnotation(Term term);

  Layout &layout;
  const ShortForms &shortForms;
  const Annotations &annotations;
  Place place = 0;
};

} // namespace excc
