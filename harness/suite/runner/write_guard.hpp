// Which RAM a step may write: the unasked check of docs/writing-cases.md.
#pragma once

#include <bitset>

#include "harness/suite/cases/case.hpp"

namespace kernalkit {

class WriteGuard {
public:
    WriteGuard(const Case& test, const Step& step);

    // Whether the instruction at `writer` may write the RAM at `address`.
    bool allows(const Machine& machine, std::uint16_t writer, std::uint16_t address) const;

private:
    using AddressSet = std::bitset<0x10000>;

    bool is_kernal_buffer(const Machine& machine, std::uint16_t address) const;

    AddressSet for_anyone_;
    AddressSet for_rom_;
    bool guards_program_;
    bool with_tape_;
};

}  // namespace kernalkit
