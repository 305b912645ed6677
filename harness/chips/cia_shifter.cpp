#include "harness/chips/cia_shifter.hpp"

#include <utility>

namespace kernalkit {
namespace {

constexpr int half_bits_in_byte = 16;

// Delays in cycles.
constexpr int write_to_ready = 2;
constexpr int last_bit_to_flag = 4;
constexpr int clock_to_glitch = 1;
constexpr int clock_to_pin = 3;

constexpr bool cycles_ago(std::uint16_t history, int cycles) { return (history >> cycles & 1) != 0; }

}  // namespace

bool CiaShifter::tick(bool underflow) {
    writes_ <<= 1;
    finishes_ <<= 1;
    if (cycles_ago(writes_, write_to_ready)) byte_waiting_ = true;
    // A timer that underflows in every cycle starts a byte, and gets no further.
    if (underflow && sending_ && (!underflowed_ || half_bits_left_ == 0)) step();
    underflowed_ = underflow;
    clock_low_ = clock_low_ << 1 | (half_bits_left_ & 1);
    return (sending_ && std::exchange(cut_short_, false)) || cycles_ago(finishes_, last_bit_to_flag);
}

void CiaShifter::step() {
    if (half_bits_left_ == 0) {
        if (!std::exchange(byte_waiting_, false)) return;
        half_bits_left_ = half_bits_in_byte;
    }
    if (--half_bits_left_ == 1) finishes_ |= 1;
}

bool CiaShifter::quiet() const {
    const std::uint16_t steady_clock = (half_bits_left_ & 1) != 0 ? 0xFFFF : 0;
    return writes_ == 0 && finishes_ == 0 && clock_low_ == steady_clock && !underflowed_ && !(sending_ && cut_short_);
}

void CiaShifter::write(std::uint8_t value) {
    data_ = value;
    if (sending_) writes_ |= 1;
}

// Turning the port to input lets a low CNT rise. The chip takes that for the end of a byte, and says so as soon as the
// port is an output again.
void CiaShifter::set_sending(bool sending) {
    if (sending == sending_) return;
    sending_ = sending;
    if (sending) return;
    const bool glitch = cycles_ago(clock_low_, clock_to_glitch) && !cycles_ago(clock_low_, clock_to_glitch + 1) &&
                        !cycles_ago(finishes_, clock_to_glitch);
    cut_short_ = glitch || cycles_ago(clock_low_, clock_to_pin) || cycles_ago(clock_low_, clock_to_pin + 1);
    half_bits_left_ = 0;
    byte_waiting_ = false;
    writes_ = 0;
}

}  // namespace kernalkit
