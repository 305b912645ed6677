// The arithmetic of the NMOS 6502, with the flags that it gives for any operands, valid BCD or not.
#pragma once

#include <cstdint>

#include "harness/chips/registers.hpp"

namespace kernalkit::alu {

// Sets N and Z from `value`, and returns it.
inline std::uint8_t test(Registers& r, std::uint8_t value) {
    r.p = (r.p & ~(flag::negative | flag::zero)) | (value & flag::negative) | (value == 0 ? flag::zero : 0);
    return value;
}

inline std::uint8_t compare(Registers& r, std::uint8_t left, std::uint8_t right) {
    r.set(flag::carry, left >= right);
    return test(r, left - right);
}

inline std::uint8_t shift_left(Registers& r, std::uint8_t value, bool bit_in) {
    r.set(flag::carry, (value & 0x80) != 0);
    return test(r, value << 1 | (bit_in ? 0x01 : 0));
}

inline std::uint8_t shift_right(Registers& r, std::uint8_t value, bool bit_in) {
    r.set(flag::carry, (value & 0x01) != 0);
    return test(r, value >> 1 | (bit_in ? 0x80 : 0));
}

inline void test_bits(Registers& r, std::uint8_t value) {
    constexpr std::uint8_t copied = flag::negative | flag::overflow;
    r.p = (r.p & ~copied) | (value & copied);
    r.set(flag::zero, (r.a & value) == 0);
}

inline void add_binary(Registers& r, std::uint8_t value) {
    const int sum = r.a + value + (r.p & flag::carry);
    r.set(flag::carry, sum > 0xFF);
    r.set(flag::overflow, ((r.a ^ sum) & (value ^ sum) & 0x80) != 0);
    r.a = test(r, sum);
}

// Z comes from the binary sum; N and V from the sum with only its low digit adjusted.
inline void add_decimal(Registers& r, std::uint8_t value) {
    const int carry = r.p & flag::carry;
    int low = (r.a & 0x0F) + (value & 0x0F) + carry;
    if (low > 9) low = ((low + 6) & 0x0F) + 0x10;
    int sum = (r.a & 0xF0) + (value & 0xF0) + low;
    r.set(flag::zero, ((r.a + value + carry) & 0xFF) == 0);
    r.set(flag::negative, (sum & 0x80) != 0);
    r.set(flag::overflow, ((r.a ^ sum) & (value ^ sum) & 0x80) != 0);
    if (sum >= 0xA0) sum += 0x60;
    r.set(flag::carry, sum > 0xFF);
    r.a = sum;
}

inline void add(Registers& r, std::uint8_t value) {
    r.has(flag::decimal) ? add_decimal(r, value) : add_binary(r, value);
}

// In decimal mode too, all flags are those of the binary difference.
inline void subtract(Registers& r, std::uint8_t value) {
    const Registers before = r;
    add_binary(r, ~value);
    if (!r.has(flag::decimal)) return;
    int low = (before.a & 0x0F) - (value & 0x0F) - (before.has(flag::carry) ? 0 : 1);
    if (low < 0) low = ((low - 6) & 0x0F) - 0x10;
    const int difference = (before.a & 0xF0) - (value & 0xF0) + low;
    r.a = difference < 0 ? difference - 0x60 : difference;
}

// ARR: AND and ROR, but through the adder, which supplies C and V and the decimal adjustment.
inline void and_rotate(Registers& r, std::uint8_t value) {
    const std::uint8_t masked = r.a & value;
    r.a = shift_right(r, masked, r.has(flag::carry));
    r.set(flag::overflow, ((masked ^ r.a) & 0x40) != 0);
    r.set(flag::carry, (masked & 0x80) != 0);
    if (!r.has(flag::decimal)) return;
    if ((masked & 0x0F) >= 0x05) r.a = (r.a & 0xF0) | ((r.a + 6) & 0x0F);
    r.set(flag::carry, masked >= 0x50);
    if (r.has(flag::carry)) r.a += 0x60;
}

}  // namespace kernalkit::alu
