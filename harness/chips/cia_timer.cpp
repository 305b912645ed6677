#include "harness/chips/cia_timer.hpp"

namespace kernalkit {
namespace {

// The stages of a count, and of a load. Each moves up one place at the end of a cycle.
constexpr std::uint8_t count_requested = 0x01;
constexpr std::uint8_t count_armed = 0x02;  // with the counter at zero, this is the underflow
constexpr std::uint8_t count_due = 0x04;
constexpr std::uint8_t count_stages = count_requested | count_armed | count_due;
constexpr std::uint8_t load_requested = 0x01;
constexpr std::uint8_t load_due = 0x02;
constexpr std::uint8_t load_done = 0x04;  // the counter still follows the latch
constexpr std::uint8_t load_stages = load_requested | load_due | load_done;

}  // namespace

bool CiaTimer::tick() {
    if (counts_clock()) counts_ |= count_requested;
    if ((counts_ & count_due) != 0) --counter_;

    const bool is_one_shot = (control_ & one_shot) != 0;
    underflowed_ = counter_ == 0 && (counts_ & count_armed) != 0;
    if (underflowed_) {
        toggle_ = !toggle_;
        loads_ |= load_due;
        if (is_one_shot || was_one_shot_) {
            control_ &= ~start;
            counts_ = 0;
        }
    }
    if ((loads_ & load_due) != 0) {
        counter_ = latch_;
        counts_ &= ~count_armed;
    }

    was_one_shot_ = is_one_shot;
    counts_ = (counts_ << 1) & count_stages;
    loads_ = (loads_ << 1) & load_stages;
    return underflowed_;
}

void CiaTimer::count_pulse() {
    if ((control_ & start) != 0) counts_ |= count_requested;
}

Cycle CiaTimer::quiet_cycles() const {
    if (loads_ != 0 || was_one_shot_ != ((control_ & one_shot) != 0)) return 0;
    if (!counts_clock()) return counts_ == 0 ? never : 0;
    return counts_ == (count_armed | count_due) && counter_ > 0 ? counter_ - 1 : 0;
}

void CiaTimer::skip(Cycle cycles) {
    if (counts_clock()) counter_ -= cycles;
}

void CiaTimer::write_low(std::uint8_t value) { set_latch((latch_ & 0xFF00) | value); }

void CiaTimer::write_high(std::uint8_t value) {
    set_latch((latch_ & 0x00FF) | value << 8);
    if ((control_ & start) == 0) loads_ |= load_requested;
}

void CiaTimer::set_latch(std::uint16_t value) {
    latch_ = value;
    if ((loads_ & load_done) != 0) counter_ = latch_;
}

void CiaTimer::write_control(std::uint8_t value) {
    if ((value & ~control_ & start) != 0) toggle_ = true;
    if ((value & force_load) != 0) loads_ |= load_requested;
    control_ = value & ~force_load;
}

}  // namespace kernalkit
