// Keys of the matrix, as case files name them in `hold` and spell them in `type`.
#pragma once

#include <vector>

#include "harness/machine/keyboard.hpp"
#include "harness/suite/cases/node.hpp"

namespace kernalkit {

Key parse_key(const Node& name);

// For each character of a text, the keys that are down together.
std::vector<std::vector<Key>> parse_typing(const Node& text);

}  // namespace kernalkit
