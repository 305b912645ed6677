// The 39 calls of the KERNAL's jump table.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "harness/suite/cases/expression.hpp"

namespace kernalkit {

constexpr std::uint16_t jump_table_start = 0xff81;
constexpr std::uint16_t jump_table_stride = 3;

// In the order of their addresses.
constexpr std::array<std::string_view, 39> jump_table_names = {
    "CINT",   "IOINIT", "RAMTAS", "RESTOR", "VECTOR", "SETMSG", "SECOND", "TKSA",   "MEMTOP", "MEMBOT",
    "SCNKEY", "SETTMO", "ACPTR",  "CIOUT",  "UNTLK",  "UNLSN",  "LISTEN", "TALK",   "READST", "SETLFS",
    "SETNAM", "OPEN",   "CLOSE",  "CHKIN",  "CHKOUT", "CLRCHN", "CHRIN",  "CHROUT", "LOAD",   "SAVE",
    "SETTIM", "RDTIM",  "STOP",   "GETIN",  "CLALL",  "UDTIM",  "SCREEN", "PLOT",   "IOBASE"};

// The address of a call. An unknown name throws, and so does not compile where a constant is needed.
constexpr std::uint16_t kernal_call(std::string_view name) {
    for (std::size_t index = 0; index < jump_table_names.size(); ++index) {
        if (jump_table_names[index] == name) return jump_table_start + index * jump_table_stride;
    }
    throw NotationError("not a KERNAL call");
}

inline const Symbols& jump_table_symbols() {
    static const Symbols symbols = [] {
        Symbols calls;
        for (const std::string_view name : jump_table_names) calls.define(name, kernal_call(name));
        return calls;
    }();
    return symbols;
}

}  // namespace kernalkit
