#include "harness/chips/cia.hpp"

#include <algorithm>
#include <utility>

namespace kernalkit {
namespace {

constexpr std::uint8_t timer_a_pin = 0x40;
constexpr std::uint8_t timer_b_pin = 0x80;

std::uint8_t with_timer_output(std::uint8_t port, const CiaTimer& timer, std::uint8_t pin) {
    if (!timer.drives_port()) return port;
    return timer.output() ? port | pin : port & ~pin;
}

CiaClock::Part clock_part(Cia::Register reg) { return static_cast<CiaClock::Part>(reg - Cia::tod_10ths); }

}  // namespace

Cia::Cia(CiaModel model, VideoTiming timing, Cycle now) : timing_(timing), now_(now), interrupts_(model) {
    schedule_mains_pulse();
}

void Cia::run_until(Cycle moment) {
    while (now_ < moment) {
        const Cycle skipped = std::min(quiet_cycles(), moment - now_);
        timer_a_.skip(skipped);
        timer_b_.skip(skipped);
        now_ += skipped;
        if (now_ < moment) tick();
    }
}

Cycle Cia::quiet_cycles() const {
    if (events_ != 0 || !interrupts_.quiet() || !shifter_.quiet()) return 0;
    return std::min({timer_a_.quiet_cycles(), timer_b_.quiet_cycles(), next_mains_pulse_ - now_ - 1});
}

void Cia::tick() {
    ++now_;
    std::uint8_t events = std::exchange(events_, 0);
    const bool underflow = timer_a_.tick();
    if (underflow) {
        events |= CiaInterrupts::timer_a;
        if ((timer_b_.control() & b_counts_a) != 0) timer_b_.count_pulse();
    }
    if (timer_b_.tick()) events |= CiaInterrupts::timer_b;
    if (shifter_.tick(underflow)) events |= CiaInterrupts::serial_port;
    if (now_ == next_mains_pulse_) {
        if (clock_.mains_pulse((timer_a_.control() & mains_is_50_hz) != 0)) events |= CiaInterrupts::alarm;
        schedule_mains_pulse();
    }
    interrupts_.tick(events);
}

// Pulse N comes in the first cycle that ends at or after N periods of the mains, so that no error adds up.
void Cia::schedule_mains_pulse() {
    const Cycle pulse = now_ * timing_.mains_hz / timing_.clock_hz + 1;
    next_mains_pulse_ = (pulse * timing_.clock_hz + timing_.mains_hz - 1) / timing_.mains_hz;
}

std::uint8_t Cia::port_b() const {
    const std::uint8_t port = data_[1] | ~direction_[1];
    return with_timer_output(with_timer_output(port, timer_a_, timer_a_pin), timer_b_, timer_b_pin);
}

std::uint8_t Cia::read(Register reg) {
    switch (reg) {
        case pra: return port_a();
        case prb: return port_b();
        case ddra:
        case ddrb: return direction_[reg - ddra];
        case ta_lo: return timer_a_.counter();
        case ta_hi: return timer_a_.counter() >> 8;
        case tb_lo: return timer_b_.counter();
        case tb_hi: return timer_b_.counter() >> 8;
        case sdr: return shifter_.data();
        case icr: return interrupts_.read();
        case cra: return timer_a_.control();
        case crb: return timer_b_.control();
        default: return clock_.read(clock_part(reg));
    }
}

void Cia::write(Register reg, std::uint8_t value) {
    switch (reg) {
        case pra:
        case prb: data_[reg - pra] = value; break;
        case ddra:
        case ddrb: direction_[reg - ddra] = value; break;
        case ta_lo: timer_a_.write_low(value); break;
        case ta_hi: timer_a_.write_high(value); break;
        case tb_lo: timer_b_.write_low(value); break;
        case tb_hi: timer_b_.write_high(value); break;
        case sdr: shifter_.write(value); break;
        case icr: interrupts_.write(value); break;
        case cra:
            timer_a_.write_control(value);
            shifter_.set_sending((value & serial_output) != 0);
            break;
        case crb: timer_b_.write_control(value); break;
        default:
            if (clock_.write(clock_part(reg), value, (timer_b_.control() & writes_set_alarm) != 0)) {
                events_ |= CiaInterrupts::alarm;
            }
    }
}

}  // namespace kernalkit
