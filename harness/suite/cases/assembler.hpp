// The small 6502 assembler behind `code` and `asm` in case files.
#pragma once

#include "harness/suite/cases/node.hpp"

namespace kernalkit {

// `lines` is a string or a list of strings. A label of these lines hides one of the same name elsewhere.
Bytes assemble(const Node& lines, std::uint16_t origin);

// The labels that the lines define. Operands may name labels that are not known yet.
std::vector<Symbols::Symbol> labels_defined_by(const Node& lines, std::uint16_t origin);

}  // namespace kernalkit
