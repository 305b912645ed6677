// The JiffyDOS steps of ProtocolDevice. A byte goes as four pairs of bits, on CLK and DATA, at fixed times after one
// edge. All times are in microseconds.
#include <fmt/core.h>

#include <array>

#include "harness/devices/bus/protocol_device.hpp"

namespace kernalkit {
namespace {

constexpr int detection_delay = 218;
constexpr int detection_pulse = 100;
constexpr int most_lateness = 7;

struct Pair {
    int clock_bit;
    int data_bit;
    int polled;  // the earliest moment at which a 1541 samples or sets the pair
    int exact;
};
constexpr int status_pair = 4;
constexpr std::array<Pair, 5> received_pairs{
    {{4, 5, 13, 17}, {6, 7, 26, 30}, {3, 1, 37, 41}, {2, 0, 50, 54}, {0, 0, 63, 67}}};
constexpr std::array<Pair, 5> sent_pairs{
    {{0, 1, 6, 10}, {2, 3, 16, 20}, {4, 5, 27, 31}, {6, 7, 37, 41}, {0, 0, 48, 52}}};

constexpr int status_to_acknowledge = 6;
constexpr int status_hold = 15;
constexpr int between_bytes = 10;

constexpr int block_signal_polled = 75;
constexpr int block_signal_exact = 50;
constexpr int shortest_load_pace = 80;
constexpr int success_delay = 100;
constexpr int success_pulse = 100;

}  // namespace

// Detection: the computer pauses before the last bit of LISTEN or TALK, and the device meant answers on DATA.

void ProtocolDevice::offer_jiffydos() {
    const int command = shift_ >> 1;
    const bool for_this_device = command == bus_command::listen + number() || command == bus_command::talk + number();
    if (jiffydos_ != JiffyDos::absent && for_this_device) {
        or_at(now() + microseconds(detection_delay), &ProtocolDevice::answer_jiffydos);
    }
}

void ProtocolDevice::answer_jiffydos() {
    fast_ = true;
    hold(line::data);
    after(detection_pulse, &ProtocolDevice::end_jiffydos_answer);
}

void ProtocolDevice::end_jiffydos_answer() {
    if (is_high(line::clk)) report("a command's last bit came during the JiffyDOS answer");
    let_go(line::data);
    when(line::clk, high, &ProtocolDevice::sample_bit);
}

// A polling device goes through every lateness in turn, so that eight bytes try the whole window.
void ProtocolDevice::start_jiffydos_byte() {
    mark_ = now();
    bits_ = 0;
    shift_ = 0;
    lateness_ = (lateness_ + 1) % (most_lateness + 1);
}

// Rounded up, since no device acts early: on PAL, the computer samples a pair just as a 1541 may set the next.
Cycle ProtocolDevice::jiffydos_moment(int polled, int exact) const {
    const Cycle delay = jiffydos_ == JiffyDos::polled ? polled + lateness_ : exact;
    return mark_ + (delay * clock_hz() + 999'999) / 1'000'000;
}

// Listening. Time starts when the computer releases CLK, and a low wire is a 1.

void ProtocolDevice::jiffydos_await_byte() {
    let_go(line::data);
    when(line::clk, high, &ProtocolDevice::jiffydos_begin_receiving);
}

void ProtocolDevice::jiffydos_begin_receiving() {
    start_jiffydos_byte();
    receiving_pairs_ = true;
    at(jiffydos_moment(received_pairs[0].polled, received_pairs[0].exact), &ProtocolDevice::jiffydos_sample_pair);
}

// Whichever device this is, the wires must be steady whenever a 1541 might sample them.
void ProtocolDevice::check_jiffydos_window() {
    const int elapsed = microseconds_since(mark_);
    for (const Pair& pair : received_pairs) {
        if (elapsed >= pair.polled && elapsed < pair.polled + most_lateness) {
            report(fmt::format("a wire changed {} us into a JiffyDOS byte, which a 1541 samples from {} to {}", elapsed,
                               pair.polled, pair.polled + most_lateness));
        }
    }
}

void ProtocolDevice::jiffydos_sample_pair() {
    if (bits_ == status_pair) {
        eoi_ = is_high(line::clk);
        return after(status_to_acknowledge, &ProtocolDevice::jiffydos_acknowledge);
    }
    const Pair& pair = received_pairs[bits_++];
    shift_ |= (is_low(line::clk) ? 1 << pair.clock_bit : 0) | (is_low(line::data) ? 1 << pair.data_bit : 0);
    const Pair& next = received_pairs[bits_];
    at(jiffydos_moment(next.polled, next.exact), &ProtocolDevice::jiffydos_sample_pair);
}

void ProtocolDevice::jiffydos_acknowledge() {
    receiving_pairs_ = false;
    hold(line::data);
    log(BusEvent::Kind::sent, shift_, eoi_, true);
    on_data(shift_);
    after(timing_.digest, &ProtocolDevice::await_talker);
}

// Talking. Time starts when the computer releases DATA, and a high wire is a 1.

void ProtocolDevice::jiffydos_offer_byte() {
    let_go(line::clk);
    when(line::data, high, &ProtocolDevice::jiffydos_begin_sending);
}

void ProtocolDevice::jiffydos_begin_sending() {
    start_jiffydos_byte();
    at(jiffydos_moment(sent_pairs[0].polled, sent_pairs[0].exact), &ProtocolDevice::jiffydos_send_pair);
}

void ProtocolDevice::jiffydos_send_pair() {
    if (bits_ == status_pair) {
        if (block_load_) return load_end_byte();
        set_outputs(outgoing_.last ? line::data : line::clk);
        return after(outgoing_.last ? status_hold : 0, &ProtocolDevice::jiffydos_await_acknowledge);
    }
    const Pair& pair = sent_pairs[bits_++];
    const auto pull_for_zero = [&](int bit, Lines wire) { return (outgoing_.value >> bit & 1) == 0 ? wire : 0; };
    set_outputs(pull_for_zero(pair.clock_bit, line::clk) | pull_for_zero(pair.data_bit, line::data));
    const Pair& next = sent_pairs[bits_];
    at(jiffydos_moment(next.polled, next.exact), &ProtocolDevice::jiffydos_send_pair);
}

void ProtocolDevice::jiffydos_await_acknowledge() {
    set_outputs(line::clk);
    when(line::data, low, &ProtocolDevice::jiffydos_byte_acknowledged);
}

void ProtocolDevice::jiffydos_byte_acknowledged() {
    log(BusEvent::Kind::received, outgoing_.value, outgoing_.last, true);
    on_byte_taken();
    after(between_bytes, &ProtocolDevice::offer_byte);
}

// Block LOAD. Between blocks the device holds CLK, and the computer waits with DATA released: the "escape".

void ProtocolDevice::load_await_escape() {
    if (now() < busy_until_) return at(busy_until_, &ProtocolDevice::load_await_escape);
    when(line::data, high, &ProtocolDevice::load_announce_block, between_bytes);
}

void ProtocolDevice::load_announce_block() {
    if (next_byte()) {
        set_outputs(line::data);
        const int signal = jiffydos_ == JiffyDos::polled ? block_signal_polled : block_signal_exact;
        return after(signal, &ProtocolDevice::load_await_first_request);
    }
    set_outputs(0);
    if (outgoing_.last) after(success_delay, &ProtocolDevice::load_signal_success);  // silence means an error
}

void ProtocolDevice::load_await_first_request() {
    mark_ = 0;
    set_outputs(0);
    when(line::data, high, &ProtocolDevice::load_await_request);
}

void ProtocolDevice::load_await_request() { when(line::data, low, &ProtocolDevice::load_begin_sending); }

void ProtocolDevice::load_begin_sending() {
    const std::optional<OutgoingByte> byte = next_byte();
    if (!byte || outgoing_.ends_block) {  // the computer has just seen CLK low
        outgoing_.ends_block = false;
        hold(line::clk);
        return load_await_escape();
    }
    require_at_least(shortest_load_pace, "the time between two bytes of a JiffyDOS LOAD");
    outgoing_ = *byte;
    jiffydos_begin_sending();
}

void ProtocolDevice::load_end_byte() {
    outgoing_.ends_block = outgoing_.ends_block || outgoing_.last;
    set_outputs(outgoing_.ends_block ? line::clk : 0);
    log(BusEvent::Kind::received, outgoing_.value, outgoing_.last, true);
    on_byte_taken();
    load_await_request();
}

void ProtocolDevice::load_signal_success() {
    hold(line::clk);
    after(success_pulse, &ProtocolDevice::leave_bus);
}

}  // namespace kernalkit
