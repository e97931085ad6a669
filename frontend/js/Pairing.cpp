// Graph matching by propagation, as binary diffing tools match functions. Names that the outside
// sees are the anchors. The rest is matched by what minifiers keep (properties, strings, globals
// and the roles in which a thing is used), surest first, and each match adds to its neighbours'
// features.
#include "frontend/js/Pairing.h"

#include "frontend/js/Bindings.h"
#include "frontend/js/Matching.h"
#include "frontend/js/Naming.h"

#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/StringExtras.h"

#include <array>
#include <map>

namespace excc::js {
namespace {

template <class... Parts> uint64_t feature(llvm::StringRef sort, const Parts &...parts) {
  return llvm::hash_combine(sort, parts...);
}

/// What survives renaming of a callee or a target: its last property, or its global name.
llvm::StringRef lastingName(const Node &node) {
  if (node.is(Node::Member) && node[1].is(Node::String))
    return node[1].text;
  return node.is(Node::Identifier) && node.variable->isGlobal ? llvm::StringRef(node.text) : "";
}

/// What is done with the value of `node`, as far as minifiers leave that alone.
uint64_t roleOf(const Node &node) {
  if (node.has(Node::Writes))
    return feature("written");
  const Node &user = *node.parent;
  const size_t position = llvm::find(user.children, &node) - user.children.begin();
  switch (user.kind) {
  case Node::Member:
    return feature("member", position, lastingName(user));
  case Node::Call:
  case Node::New:
    return feature("call", position, user.children.size(), lastingName(user[0]));
  case Node::Property:
    return feature("property", user.text, user.children[0] ? user[0].text : "");
  case Node::Assign:
    return lastingName(user[0]).empty() ? 0 : feature("assigned", lastingName(user[0]));
  case Node::Array:
    return feature("element", position);
  case Node::Class:
    return feature("parent");
  default:
    return 0;
  }
}

/// A literal or a global, but for those that minifiers spell in several ways.
std::optional<uint64_t> landmark(const Node &node) {
  if (node.is(Node::RegExp))
    return feature("pattern", node.text);
  // `1 / 0` is one constant.
  const auto isFolded = [](const Node &part) {
    return part.children.size() == 2 && part.is(Node::Binary) && part[0].is(Node::Number) &&
           part[1].is(Node::Number);
  };
  if ((!node.children.empty() && !isFolded(node)) || node.has(Node::Declares) ||
      (node.parent && isFolded(*node.parent)))
    return std::nullopt;
  if (const std::optional<Constant> constant = constantOf(node)) {
    const bool isTelling = constant->type == types::string || std::abs(constant->number) > 1;
    return isTelling ? std::optional(feature("constant", constant->key())) : std::nullopt;
  }
  if (node.is(Node::Identifier) && node.variable->isGlobal)
    return feature("global", node.variable->name);
  return std::nullopt;
}

/// What tells functions apart that have the same landmarks: their operators, some statements, and
/// what they do with each parameter.
std::optional<uint64_t> mannerism(const Node &node) {
  const bool isEquality = node.text.starts_with("==") || node.text.starts_with("!=");
  if ((node.is(Node::Binary) && !isEquality) || node.is(Node::Update))
    return feature("operator", node.text);
  if (node.is(Node::Try) || node.is(Node::Throw) || node.is(Node::ForIn) || node.is(Node::ForOf))
    return feature("statement", node.kind);
  if (!node.variable || node.variable->kind != Variable::Parameter || node.has(Node::Declares))
    return std::nullopt;
  const auto parameters = node.function->parameters();
  const auto position = llvm::find_if(
      parameters, [&](const Node *parameter) { return parameter->variable == node.variable; });
  return feature("parameter", position - parameters.begin(), roleOf(node));
}

/// A name of one or two letters is probably a minifier's, and says nothing.
void addName(Features &features, const std::string &name) {
  if (name.size() > 2)
    features.push_back(feature("name", name));
}

/// What is gathered once about one file.
struct Survey {
  explicit Survey(const Program &program)
      : program(program), landmarks(program.functions.size()), mannerisms(program.functions.size()),
        captured(program.functions.size()), inner(program.functions.size()),
        paths(program.functions.size()) {
    for (const Node &node : program.nodes) {
      const Function &function = *node.function;
      if (!function.isLive || node.isDead)
        continue;
      if (const std::optional<uint64_t> found = landmark(node))
        landmarks[function.index].push_back(*found);
      else if (node.variable && node.variable->owner() != &function && !node.variable->isGlobal)
        captured[function.index].push_back(&node);
      else if (const std::optional<uint64_t> found = mannerism(node))
        mannerisms[function.index].push_back(*found);
    }
    for (const Function &function : llvm::reverse(program.functions)) {
      if (!function.parent || !function.isLive)
        continue;
      Features &own = inner[function.index];
      llvm::append_range(own, landmarks[function.index]);
      llvm::sort(own);
      own.erase(std::unique(own.begin(), own.end()), own.end());
      llvm::append_range(inner[function.parent->index], own);
      if (const std::vector<std::string> path = pathOf(function); !path.empty()) {
        const Node &holder = *function.node->parent;
        const bool isAccessor = holder.text == "get" || holder.text == "set";
        paths[function.index] = llvm::join(path, "\n") + (isAccessor ? "\n\n" + holder.text : "");
      }
    }
  }

  const Program &program;
  // By function.
  std::vector<Features> landmarks;
  std::vector<Features> mannerisms;
  /// Its identifiers that name the variables of other functions.
  std::vector<std::vector<const Node *>> captured;
  /// The landmarks in it and in the functions inside it.
  std::vector<Features> inner;
  std::vector<std::string> paths;
};

class Matcher {
public:
  Matcher(const Program &before, const Program &after) : sides{Survey(before), Survey(after)} {}

  Pairing run() {
    link(sides[0].program.functions.front(), sides[1].program.functions.front());
    linkExports();
    linkPaths();
    static constexpr std::array<MatchingDemands, 5> stages{
        {{0.5, 0.15}, {0.3, 0.05}, {0.3, 0}, {0.1, 0}, {0.02, 0}}};
    for (bool progress = true; progress;) {
      progress = llvm::any_of(stages, [&](const MatchingDemands &demands) {
        // Ties are settled in order, and minifiers move what is only called.
        const bool functions = (demands.margin == 0 && matchFunctions(demands, false)) ||
                               matchFunctions(demands, true);
        // A tie between variables can wait until no function is left to break it.
        return ((demands.margin > 0 || !functions) && matchVariables(demands)) || functions;
      });
      progress = progress || linkLeftovers();
    }
    return std::move(pairing);
  }

private:
  void link(const Variable &before, const Variable &after) {
    if (before.isGlobal || after.isGlobal || pairing.variables.count(&before) ||
        pairing.variables.count(&after))
      return;
    pairing.variables[&before] = &after;
    pairing.variables[&after] = &before;
    numbers[&before] = numbers[&after] = before.index + 1;
    if (before.definition && after.definition)
      link(*before.definition, *after.definition);
  }

  void link(const Function &before, const Function &after) {
    if (pairing.functions.count(&before) || pairing.functions.count(&after))
      return;
    pairing.functions[&before] = &after;
    pairing.functions[&after] = &before;
    numbers[&before] = numbers[&after] = before.index + 1;
    if (before.variable && after.variable)
      link(*before.variable, *after.variable);
  }

  void linkExports() {
    std::map<std::string, const Variable *> exports;
    for (const Variable &variable : sides[0].program.variables)
      for (const std::string &name : variable.exportedAs)
        exports[name] = &variable;
    for (const Variable &variable : sides[1].program.variables)
      for (const std::string &name : variable.exportedAs)
        if (const auto found = exports.find(name); found != exports.end())
          link(*found->second, variable);
  }

  void linkPaths() {
    std::map<std::string, std::array<std::vector<const Function *>, 2>> named;
    for (size_t side = 0; side < 2; ++side)
      for (const Function &function : sides[side].program.functions)
        if (const std::string &path = sides[side].paths[function.index]; !path.empty())
          named[path][side].push_back(&function);
    for (const auto &[path, functions] : named) {
      const auto &[before, after] = functions;
      if (before.empty() || after.empty())
        continue;
      // Of several declarations of one name, the last counts.
      if ((before.size() == 1 && after.size() == 1) ||
          before.back()->node->parent->is(Node::FunctionDeclaration))
        link(*before.back(), *after.back());
    }
  }

  /// The same number for both of a pair, and 0 for what has no partner.
  uint32_t numberOf(const void *thing) const { return numbers.lookup(thing); }

  /// Of the nearest function, from `function` outwards, that has a partner.
  uint32_t anchorOf(const Function *function) const {
    while (!numberOf(function))
      function = function->parent;
    return numberOf(function);
  }

  bool areNested(uint32_t anchor, uint32_t otherAnchor) const {
    const Function &one = sides[0].program.functions[anchor - 1];
    const Function &other = sides[0].program.functions[otherAnchor - 1];
    return one.isInside(other) || other.isInside(one);
  }

  /// Functions are matched from the outside in, except that one that is only called may vanish.
  bool isOpen(const Function &function) const {
    if (!function.isLive || numberOf(&function))
      return false;
    const Function *outer = function.parent;
    while (!numberOf(outer) && outer->isOnlyCalled)
      outer = outer->parent;
    return numberOf(outer) != 0;
  }

  bool isOpen(const Variable &variable) const {
    if (variable.isGlobal || variable.references.empty() || numberOf(&variable))
      return false;
    if (variable.kind == Variable::PrivateName)
      return true;
    const Function &owner = *variable.owner();
    if (!variable.isRead || (!numberOf(&owner) && !(owner.isOnlyCalled && isOpen(owner))) ||
        (variable.definition && variable.definition->isOnlyCalled))
      return false;
    return llvm::any_of(variable.references, [&](const Node *reference) {
      return reference->function != &owner && !isSelfReference(*reference) &&
             (!variable.constant || reference->has(Node::Early));
    });
  }

  void addUses(Features &features, const Variable &variable) const {
    for (const Node *reference : variable.references) {
      if (reference->has(Node::Declares) && reference->is(Node::Identifier))
        continue;
      const uint64_t role = roleOf(*reference);
      features.push_back(feature("role", role));
      if (const uint32_t user = numberOf(reference->function))
        features.push_back(feature("used in", user, role));
      if (const Node &call = *reference->parent; call.is(Node::Call) && call[0].variable)
        if (const uint32_t callee = numberOf(call[0].variable))
          features.push_back(feature("passed to", callee, role));
      const Node *user = reference->parent;
      while (user->is(Node::Member))
        user = user->parent;
      if (user->is(Node::Assign) && (*user)[1].is(Node::Function) && numberOf((*user)[1].function))
        features.push_back(feature("has method", numberOf((*user)[1].function)));
    }
    addName(features, variable.name);
  }

  Features featuresOf(const Survey &side, const Function &function) const {
    Features features = side.inner[function.index];
    for (const uint64_t own : side.landmarks[function.index])
      features.push_back(feature("own", own));
    for (const Node *reference : side.captured[function.index]) {
      const uint64_t role = roleOf(*reference);
      features.push_back(feature("captures", role));
      if (const uint32_t variable = numberOf(reference->variable))
        features.push_back(feature("uses", variable, role));
    }
    llvm::append_range(features, side.mannerisms[function.index]);
    const std::deque<Function> &all = side.program.functions;
    for (size_t index = function.index + 1; index < all.size() && all[index].isInside(function);
         ++index)
      for (const Node *reference : side.captured[index])
        if (const uint32_t variable = numberOf(reference->variable))
          features.push_back(feature("uses", variable, roleOf(*reference)));
    const Node &node = *function.node;
    features.push_back(feature("inside", anchorOf(function.parent)));
    features.push_back(feature("parameters", function.parameters().size()));
    features.push_back(feature("sort", node.flags & (Node::Async | Node::Generator)));
    if (function.variable) {
      addUses(features, *function.variable);
      return features;
    }
    const uint64_t role = roleOf(node);
    features.push_back(feature("role", role));
    if (const uint32_t user = numberOf(function.parent))
      features.insert(features.end(), role ? 3 : 1, feature("used in", user, role));
    addName(features, node.text);
    addHolder(features, node);
    return features;
  }

  /// The variable that `node` ends up in or is passed to, and the landmarks beside it.
  void addHolder(Features &features, const Node &node) const {
    constexpr size_t mostSiblings = 8;
    const Node *part = &node;
    for (unsigned height = 0; height < 3 && part->parent->kind < Node::Empty; ++height) {
      part = part->parent;
      if (part->is(Node::Sequence) || part->is(Node::List))
        return;
      if (part->children.size() > mostSiblings)
        continue;
      for (const Node *sibling : part->children) {
        while (sibling && sibling->is(Node::Member)) {
          features.push_back(feature("beside", lastingName(*sibling)));
          sibling = sibling->children[0];
        }
        if (const auto found = sibling ? landmark(*sibling) : std::nullopt)
          features.push_back(feature("beside", *found));
        else if (sibling && sibling->variable && numberOf(sibling->variable))
          features.push_back(feature("beside variable", numberOf(sibling->variable)));
      }
    }
    if (const Node *name = boundName(*part); name && numberOf(name->variable))
      features.push_back(feature("beside variable", numberOf(name->variable)));
  }

  /// What the first few nodes of a variable's value show.
  void addValue(Features &features, const Node &value) const {
    constexpr size_t mostNodes = 40;
    std::vector<const Node *> nodes{&value};
    for (size_t next = 0; next < nodes.size() && next < mostNodes; ++next) {
      const Node &node = *nodes[next];
      if (const std::optional<uint64_t> found = landmark(node))
        features.push_back(feature("holds", *found));
      else if (node.is(Node::Function) && numberOf(node.function))
        features.push_back(feature("holds function", numberOf(node.function)));
      else if (node.variable && numberOf(node.variable))
        features.push_back(feature("holds variable", numberOf(node.variable)));
      else if (node.is(Node::Array) || node.is(Node::Object))
        features.push_back(feature("holds literal", node.kind));
      if (!node.is(Node::Function))
        llvm::copy_if(node.children, std::back_inserter(nodes), [](auto *child) { return child; });
    }
  }

  Features featuresOf(const Survey &side, const Variable &variable) const {
    Features features{feature("owner", anchorOf(variable.owner()))};
    addUses(features, variable);
    if (variable.kind >= Variable::Arguments)
      features.push_back(feature("implicit", variable.kind, anchorOf(variable.owner())));
    const Function *previous = nullptr;
    for (const Node *reference : variable.references) {
      const Node &holder = *reference->parent;
      if (reference->has(Node::Writes) && holder.is(Node::List))
        features.push_back(
            feature("parameter", anchorOf(variable.owner()),
                    llvm::find(holder.children, reference) - holder.children.begin()));
      else if (reference->has(Node::Writes) && holder.children.size() == 2 && holder.children[1])
        addValue(features, holder[1]);
      const Function *user = reference->function;
      if (std::exchange(previous, user) == user || user == variable.owner() || !numberOf(user))
        continue;
      // Among variables that are used alike, the order of use tells.
      const uint64_t role = roleOf(*reference);
      unsigned rank = 0;
      for (const Node *other : side.captured[user->index]) {
        if (other == reference)
          break;
        rank += roleOf(*other) == role;
      }
      features.push_back(feature("rank", numberOf(user), role, rank));
    }
    return features;
  }

  template <class Thing, class MayMatch>
  bool match(std::deque<Thing> Program::*list, MatchingDemands demands, MayMatch mayMatch) {
    std::array<std::vector<const Thing *>, 2> open;
    for (size_t side = 0; side < 2; ++side)
      for (const Thing &thing : sides[side].program.*list)
        if (isOpen(thing))
          open[side].push_back(&thing);
    if (open[0].empty() || open[1].empty())
      return false;
    std::array<std::vector<Features>, 2> features;
    for (size_t side = 0; side < 2; ++side)
      for (const Thing *thing : open[side])
        features[side].push_back(featuresOf(sides[side], *thing));
    const auto matches = matchBySimilarity(
        std::move(features[0]), std::move(features[1]), demands,
        [&](size_t left, size_t right) { return mayMatch(*open[0][left], *open[1][right]); });
    for (const auto &[left, right] : matches)
      link(*open[0][left], *open[1][right]);
    return !matches.empty();
  }

  bool haveOtherPaths(const Function &before, const Function &after) const {
    const std::string &one = sides[0].paths[before.index];
    const std::string &other = sides[1].paths[after.index];
    return !one.empty() && !other.empty() && one != other;
  }

  bool matchFunctions(MatchingDemands demands, bool evenOnlyCalled) {
    return match(&Program::functions, demands, [&](const Function &before, const Function &after) {
      if (haveOtherPaths(before, after) ||
          (!evenOnlyCalled && (before.isOnlyCalled || after.isOnlyCalled)))
        return false;
      const bool areNeighbours = anchorOf(before.parent) == anchorOf(after.parent);
      // A doubtful match is worse than inlining.
      const bool isDoubtful = demands.least < 0.3;
      if (before.isInlinable && after.isInlinable && isDoubtful)
        return false;
      // A function that was inlined lends its features to its caller.
      if (before.isOnlyCalled != after.isOnlyCalled)
        return demands.least < 0.1 && areNeighbours && numberOf(before.parent) &&
               numberOf(after.parent);
      const bool mayHaveMoved =
          before.isOnlyCalled || !numberOf(before.parent) || !numberOf(after.parent);
      return areNeighbours || (mayHaveMoved && !isDoubtful &&
                               areNested(anchorOf(before.parent), anchorOf(after.parent)));
    });
  }

  bool matchVariables(MatchingDemands demands) {
    return match(&Program::variables, demands, [&](const Variable &before, const Variable &after) {
      if ((before.kind == Variable::PrivateName) != (after.kind == Variable::PrivateName))
        return false;
      return !numberOf(before.owner()) || !numberOf(after.owner()) ||
             numberOf(before.owner()) == numberOf(after.owner());
    });
  }

  /// What is left inside one pair is matched in order, so that a difference can be shown.
  bool linkLeftovers() {
    std::map<uint32_t, std::array<std::vector<const Function *>, 2>> left;
    for (size_t side = 0; side < 2; ++side)
      for (const Function &function : sides[side].program.functions)
        if (isOpen(function) && !function.isInlinable && sides[side].paths[function.index].empty())
          left[anchorOf(function.parent)][side].push_back(&function);
    bool progress = false;
    for (const auto &[anchor, functions] : left) {
      if (functions[0].size() != functions[1].size())
        continue;
      for (const auto [before, after] : llvm::zip(functions[0], functions[1]))
        link(*before, *after);
      progress = true;
    }
    return progress;
  }

  std::array<Survey, 2> sides;
  Pairing pairing;
  llvm::DenseMap<const void *, uint32_t> numbers;
};

} // namespace

Pairing pairUp(const Program &before, const Program &after) { return Matcher(before, after).run(); }

} // namespace excc::js
