// A machine without a KERNAL, for tests of the hardware.
#pragma once

#include <algorithm>
#include <vector>

#include "harness/machine/machine.hpp"

namespace kernalkit::bare {

// Each ROM is filled with a byte of its own.
inline constexpr std::uint8_t kernal_byte = 0xEA;
inline constexpr std::uint8_t basic_byte = 0xBA;
inline constexpr std::uint8_t chargen_byte = 0xC6;

inline constexpr std::uint16_t program_start = 0x0200;
inline constexpr std::uint16_t irq_handler = 0x0300;
inline constexpr std::uint16_t nmi_handler = 0x0380;

inline void put(Machine& machine, std::uint16_t address, const std::vector<std::uint8_t>& bytes) {
    std::ranges::copy(bytes, machine.ram().begin() + address);
}

// Just reset, with zeroed RAM, and about to run `program` with interrupts masked.
inline Machine machine_with(const std::vector<std::uint8_t>& program, MachineConfig config = {}) {
    config.ram = RamPattern::zeros;
    Machine machine(
        {std::vector(0x2000, kernal_byte), std::vector(0x2000, basic_byte), std::vector(0x1000, chargen_byte)}, config);
    for (const auto& [vector, target] :
         {std::pair{nmi_vector, nmi_handler}, {reset_vector, program_start}, {irq_vector, irq_handler}}) {
        machine.patch_kernal(vector, target);
        machine.patch_kernal(vector + 1, target >> 8);
    }
    put(machine, program_start, program);
    machine.step();
    return machine;
}

inline Machine looping_machine(const MachineConfig& config = {}) {
    return machine_with({0x4C, program_start & 0xFF, program_start >> 8}, config);
}

inline Cycle cycles_of_step(Machine& machine) {
    const Cycle before = machine.cycles();
    machine.step();
    return machine.cycles() - before;
}

}  // namespace kernalkit::bare
