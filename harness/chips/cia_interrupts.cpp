#include "harness/chips/cia_interrupts.hpp"

namespace kernalkit {
namespace {

constexpr std::uint8_t sources = 0x1F;
constexpr std::uint8_t request_bit = 0x80;
constexpr std::uint8_t set_mask_bits = 0x80;

constexpr std::uint8_t read_now = 0x01;
constexpr std::uint8_t read_one_cycle_ago = 0x02;
constexpr std::uint8_t read_two_cycles_ago = 0x04;

}  // namespace

void CiaInterrupts::tick(std::uint8_t events) {
    reads_ = (reads_ << 1) & (read_one_cycle_ago | read_two_cycles_ago);
    const bool just_read = (reads_ & read_one_cycle_ago) != 0;
    if (just_read) {
        asserted_ = false;
    } else {
        lingering_ = 0;
    }
    flags_ |= events;
    if (old_) {
        if (raising_) requested_ = asserted_ = true;
        raising_ = wanted() && !asserted_;
        if (just_read) flags_ &= ~timer_b;  // the 6526 loses this flag, though not its interrupt
    } else {
        if (wanted()) requested_ = true;
        if (requested_ && !just_read) asserted_ = true;
    }
}

std::uint8_t CiaInterrupts::read() {
    const std::uint8_t value = flags_ | lingering_ | (requested_ ? request_bit : 0);
    lingering_ = (old_ ? 0 : flags_) | (requested_ || raising_ ? request_bit : 0);
    flags_ = 0;
    raising_ = requested_ = false;
    reads_ |= read_now;
    return value;
}

void CiaInterrupts::write(std::uint8_t value) {
    mask_ = (value & set_mask_bits) != 0 ? mask_ | (value & sources) : mask_ & ~value;
    // The last write of an INC on this register can still call an interrupt off.
    if (!wanted() && (reads_ & read_two_cycles_ago) != 0) raising_ = false;
}

}  // namespace kernalkit
