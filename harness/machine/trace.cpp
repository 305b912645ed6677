#include "harness/machine/trace.hpp"

#include <fmt/core.h>

#include "harness/chips/opcodes.hpp"

namespace kernalkit {
namespace {

std::string operand_text(Addressing addressing, const std::string& place, std::uint8_t first_byte) {
    using enum Addressing;
    switch (addressing) {
        case imp: return "";
        case acc: return " a";
        case imm: return fmt::format(" #${:02x}", first_byte);
        case zpx:
        case abx: return fmt::format(" {},x", place);
        case zpy:
        case aby: return fmt::format(" {},y", place);
        case ind: return fmt::format(" ({})", place);
        case izx: return fmt::format(" ({},x)", place);
        case izy: return fmt::format(" ({}),y", place);
        default: return " " + place;
    }
}

// "Nv--dIzC": a capital for each flag that is set.
std::string flags_text(std::uint8_t status) {
    std::string text = "nv--dizc";
    for (std::size_t place = 0; place < text.size(); ++place) {
        if ((status << place & 0x80) != 0 && text[place] != '-') text[place] += 'A' - 'a';
    }
    return text;
}

}  // namespace

TraceEntry next_instruction(const Machine& machine) {
    const std::uint16_t pc = machine.registers().pc;
    return {machine.cycles(), machine.registers(), {machine.peek(pc), machine.peek(pc + 1), machine.peek(pc + 2)}};
}

std::string disassemble(std::uint16_t address, const std::array<std::uint8_t, 3>& bytes, const Labels& labels) {
    const Opcode opcode = opcodes[bytes[0]];
    const bool is_branch = opcode.addressing == Addressing::rel;
    std::uint16_t target = opcode.length() == 3 ? bytes[1] | bytes[2] << 8 : bytes[1];
    if (is_branch) target = address + opcode.length() + static_cast<std::int8_t>(bytes[1]);
    const int digits = is_branch || opcode.length() == 3 ? 4 : 2;
    const std::string place = labels.name_at(target).value_or(fmt::format("${:0{}x}", target, digits));
    return std::string(mnemonic(opcode.operation)) + operand_text(opcode.addressing, place, bytes[1]);
}

std::string format_trace(const TraceEntry& entry, const Labels& labels) {
    const Registers& r = entry.registers;
    return fmt::format("{:>9}  {:04x}  {:<26} {:<26} a={:02x} x={:02x} y={:02x} s={:02x} {}", entry.cycle, r.pc,
                       labels.describe(r.pc), disassemble(r.pc, entry.bytes, labels), r.a, r.x, r.y, r.s,
                       flags_text(r.p));
}

}  // namespace kernalkit
