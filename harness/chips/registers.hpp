#pragma once

#include <cstdint>

namespace kernalkit {

// The bits of the 6502's status register.
namespace flag {
inline constexpr std::uint8_t carry = 0x01;
inline constexpr std::uint8_t zero = 0x02;
inline constexpr std::uint8_t interrupt = 0x04;
inline constexpr std::uint8_t decimal = 0x08;
inline constexpr std::uint8_t brk = 0x10;     // exists only in the copy on the stack
inline constexpr std::uint8_t unused = 0x20;  // likewise, and is always set there
inline constexpr std::uint8_t overflow = 0x40;
inline constexpr std::uint8_t negative = 0x80;
}  // namespace flag

struct Registers {
    std::uint16_t pc = 0;
    std::uint8_t a = 0;
    std::uint8_t x = 0;
    std::uint8_t y = 0;
    std::uint8_t s = 0;
    std::uint8_t p = flag::interrupt;

    bool has(std::uint8_t flags) const { return (p & flags) != 0; }
    void set(std::uint8_t flags, bool on) { p = on ? p | flags : p & ~flags; }
    bool operator==(const Registers&) const = default;
};

enum class Interrupt : std::uint8_t { none, irq, nmi, reset };

// What the interrupt inputs ask of the processor: IRQ while its line is low, NMI once its line has fallen.
namespace request {
inline constexpr std::uint8_t irq = 0x01;
inline constexpr std::uint8_t nmi = 0x02;
}  // namespace request

// All that a 6502 remembers between two instructions.
struct CpuState {
    Registers registers;
    Interrupt pending = Interrupt::reset;  // the sequence that the next step runs in place of an instruction
    bool jammed = false;
};

inline constexpr std::uint16_t stack_page = 0x0100;
inline constexpr std::uint16_t nmi_vector = 0xFFFA;
inline constexpr std::uint16_t reset_vector = 0xFFFC;
inline constexpr std::uint16_t irq_vector = 0xFFFE;

}  // namespace kernalkit
