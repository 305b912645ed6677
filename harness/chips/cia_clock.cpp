#include "harness/chips/cia_clock.hpp"

namespace kernalkit {
namespace {

constexpr std::array<std::uint8_t, 4> existing_bits{0x0F, 0x7F, 0x7F, 0x9F};
constexpr std::uint8_t pm = 0x80;
constexpr std::uint8_t low_digit = 0x0F;
constexpr int divider_states = 6;

// A digit carries only from 9. One that was set higher runs on to 15, and wraps round without a carry.
bool step_low_digit(std::uint8_t& value) {
    const bool carry = (value & low_digit) == 9;
    value = (value & ~low_digit) | (carry ? 0 : (value + 1) & low_digit);
    return carry;
}

}  // namespace

bool CiaClock::mains_pulse(bool expects_50_hz) {
    if (!running_) return false;
    if (++pulses_ != (expects_50_hz ? 5 : 6)) {
        pulses_ %= divider_states;
        return false;
    }
    pulses_ = 0;
    add_tenth();
    return time_ == alarm_;
}

bool CiaClock::write(Part part, std::uint8_t value, bool to_alarm) {
    value &= existing_bits[part];
    if (!to_alarm && part == hours) {
        running_ = false;
        if ((value & ~pm) == 0x12) value ^= pm;  // as if the clock had just struck twelve
    }
    if (!to_alarm && part == tenths && !running_) {
        running_ = true;
        pulses_ = 0;
    }
    const bool matched = time_ == alarm_;
    (to_alarm ? alarm_ : time_)[part] = value;
    return !matched && time_ == alarm_;
}

std::uint8_t CiaClock::read(Part part) {
    const Time shown = frozen_.value_or(time_);
    if (part == hours) frozen_ = shown;
    if (part == tenths) frozen_.reset();
    return shown[part];
}

void CiaClock::add_tenth() {
    if (step_low_digit(time_[tenths]) && carry_from_sixty(seconds) && carry_from_sixty(minutes)) add_hour();
}

bool CiaClock::carry_from_sixty(Part part) {
    std::uint8_t& value = time_[part];
    if (!step_low_digit(value)) return false;
    const bool carry = value == 0x50;
    value = carry ? 0 : (value + 0x10) & existing_bits[part];
    return carry;
}

void CiaClock::add_hour() {
    const std::uint8_t hour = time_[hours] & ~pm;
    const std::uint8_t half_day = time_[hours] & pm;
    switch (hour) {
        case 0x09: time_[hours] = half_day | 0x10; break;
        case 0x11: time_[hours] = (half_day ^ pm) | 0x12; break;
        case 0x12: time_[hours] = half_day | 0x01; break;
        default: time_[hours] = (time_[hours] & ~low_digit) | ((hour + 1) & low_digit);
    }
}

}  // namespace kernalkit
