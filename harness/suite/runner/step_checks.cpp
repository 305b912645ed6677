#include "harness/suite/runner/step_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/suite/cases/case_text.hpp"
#include "harness/suite/runner/kernal_ram.hpp"

namespace kernalkit {
namespace {

using namespace kernal_ram;
using Radix = Findings::Radix;

constexpr Range color_ram{0xd800, 0xdbff};

int value_in(const Registers& registers, Register which) {
    switch (which) {
        case Register::a: return registers.a;
        case Register::x: return registers.x;
        case Register::y: return registers.y;
        case Register::xy: return registers.x | registers.y << 8;
        case Register::sp: break;
    }
    return registers.s;
}

void check_register(std::string_view prefix, Register which, const Expected& expected, const Registers& registers,
                    Findings& findings) {
    findings.check(fmt::format("{}{}", prefix, register_names.at(static_cast<std::size_t>(which))), expected,
                   value_in(registers, which), which == Register::xy ? Radix::word : Radix::byte);
}

void check_memory(const Expectations::InMemory& expected, const Machine& machine, Findings& findings) {
    Bytes actual(expected.number ? 1 : expected.block.bytes.size());
    std::uint16_t address = expected.block.address;
    for (std::uint8_t& byte : actual) {
        byte = expected.through_cpu ? machine.peek(address) : machine.ram()[address];
        if (expected.through_cpu && color_ram.contains(address)) byte &= 0x0f;
        ++address;
    }
    if (expected.number) {
        findings.check(expected.what, *expected.number, actual.front(), Radix::byte);
    } else {
        findings.check_bytes(expected.what, expected.block.bytes, actual);
    }
}

void check_unchanged(Range range, const Bytes& before, const Machine& machine, Findings& findings) {
    for (unsigned address = range.first; address <= range.last; ++address) {
        if (before[address] == machine.ram()[address]) continue;
        findings.check(fmt::format("unchanged ${:04X}", address), Expected::exactly(before[address]),
                       machine.ram()[address], Radix::byte);
        return;
    }
}

std::string quoted_row(std::span<const std::uint8_t> codes) {
    while (!codes.empty() && codes.back() == ' ') codes = codes.first(codes.size() - 1);
    return '"' + format_screen_codes(codes) + '"';
}

void check_screen(const Expectations& expect, const Machine& machine, Findings& findings) {
    const Bytes screen = screen_without_cursor(machine);
    for (const Expectations::Row& row : expect.rows) {
        const auto actual = std::span(screen).subspan(row.index * screen_columns, screen_columns);
        if (std::ranges::equal(row.codes, actual)) continue;
        findings.mismatch(fmt::format("screen row {}", row.index), quoted_row(row.codes), quoted_row(actual));
    }
    const auto shows = [&](const Bytes& text) {
        return std::search(screen.begin(), screen.end(), text.begin(), text.end()) != screen.end();
    };
    for (const Bytes& text : expect.screen_has) {
        if (!shows(text)) findings.add(fmt::format("the screen lacks \"{}\"", format_screen_codes(text)));
    }
    for (const Bytes& text : expect.screen_lacks) {
        if (shows(text)) findings.add(fmt::format("the screen has \"{}\"", format_screen_codes(text)));
    }
}

}  // namespace

Bytes screen_without_cursor(const Machine& machine) {
    const auto ram = machine.ram();
    const std::uint16_t start = ram[screen_page] << 8;
    Bytes screen(screen_size);
    for (int cell = 0; cell < screen_size; ++cell) screen[cell] = ram[(start + cell) & 0xffff];
    const int cursor = (ram[line_pointer] | ram[line_pointer + 1] << 8) + ram[cursor_column] - start;
    if (ram[cursor_off] == 0 && ram[cursor_shown] != 0 && cursor >= 0 && cursor < screen_size) {
        screen[cursor] = ram[under_cursor];
    }
    return screen;
}

void check_kept(const Expectations& expect, const Registers& before, const Registers& after, Findings& findings) {
    for (const Register which : expect.kept_registers) {
        check_register("keeps ", which, Expected::exactly(value_in(before, which)), after, findings);
    }
    for (const auto& [name, bit] : named_flags) {
        if ((expect.kept_flags & bit) != 0)
            findings.check_flag(fmt::format("keeps {}", name), before.has(bit), after.has(bit));
    }
}

void check_step(const Expectations& expect, const StepRecord& record, const Machine& machine, Findings& findings) {
    if (expect.returned) findings.check_flag("returned", *expect.returned, record.returned);
    for (const auto& [name, bit] : named_flags) {
        if (((expect.set_flags | expect.clear_flags) & bit) == 0) continue;
        findings.check_flag(name, (expect.set_flags & bit) != 0, record.registers.has(bit));
    }
    for (const auto& [which, value] : expect.registers) check_register("", which, value, record.registers, findings);
    for (const Expectations::InMemory& memory : expect.memory) check_memory(memory, machine, findings);
    for (const Range range : expect.unchanged) check_unchanged(range, record.ram_before, machine, findings);
    if (expect.stack) findings.check("stack", *expect.stack, record.stack_used);
    if (expect.cycles) findings.check("cycles", *expect.cycles, static_cast<std::int64_t>(record.cycles));
    if (expect.read) findings.check_text("read", *expect.read, record.read);
    if (expect.output) findings.check_text("output", *expect.output, record.output);
    for (std::size_t index = 0; index < expect.passes.size(); ++index) {
        findings.check(expect.passes[index].what, expect.passes[index].count, record.passes[index]);
    }
    check_screen(expect, machine, findings);
}

}  // namespace kernalkit
