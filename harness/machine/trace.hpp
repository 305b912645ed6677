// Instructions as text.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "harness/machine/labels.hpp"
#include "harness/machine/machine.hpp"

namespace kernalkit {

// An instruction about to be executed. Cheap to record, so that the text can wait until somebody wants it.
struct TraceEntry {
    Cycle cycle = 0;
    Registers registers;
    std::array<std::uint8_t, 3> bytes{};
};

TraceEntry next_instruction(const Machine& machine);

// "lda ($fb),y", with a label for the operand if there is one.
std::string disassemble(std::uint16_t address, const std::array<std::uint8_t, 3>& bytes, const Labels& labels);
// One line: cycle, address, label, instruction, registers.
std::string format_trace(const TraceEntry& entry, const Labels& labels);

}  // namespace kernalkit
