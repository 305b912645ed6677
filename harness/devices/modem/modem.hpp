// The far end of an RS-232 line, on the user port's pins. It omits RI and DCD, which no KERNAL call reads.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <vector>

#include "harness/machine/peripheral.hpp"

namespace kernalkit {

enum class Parity : std::uint8_t { none, odd, even, mark, space };

struct FrameFormat {
    double baud = 300;
    int data_bits = 8;
    Parity parity = Parity::none;
    int stop_bits = 1;

    // A frame's levels, from its start bit to its last stop bit.
    std::vector<bool> levels(std::uint8_t byte) const;
    int length() const { return 1 + data_bits + (parity == Parity::none ? 0 : 1) + stop_bits; }
};

enum class FrameFault : std::uint8_t { none, parity, framing };
enum class ClearToSend : std::uint8_t { high, low, follows_rts };

class Modem : public Cloneable<Modem> {
public:
    // An edge that is further than this part of a bit from its place is a violation.
    static constexpr double edge_tolerance = 0.45;
    static constexpr int cts_delay_us = 5000;

    // `speed` scales the rate of sending alone.
    explicit Modem(const FrameFormat& format, double speed = 1);

    // These queue behind one another, with no gap.
    void send(std::span<const std::uint8_t> bytes, FrameFault fault = FrameFault::none);
    void send_break();
    void send_level(bool high, double bits);
    bool is_sending() const { return !stretches_.empty(); }

    void set_dsr(bool high);
    void set_cts(ClearToSend cts);
    bool rts() const;
    bool dtr() const;
    bool txd() const;

    const FrameFormat& format() const { return format_; }
    const std::vector<std::uint8_t>& received() const { return received_; }
    const std::vector<std::string>& violations() const { return violations_; }
    // The computer's bit time in cycles, fitted to all its edges so far; 0 before the first frame.
    double measured_bit_time() const { return bits_squared_ == 0 ? 0 : bits_by_cycles_ / bits_squared_; }
    // The furthest that an edge has been from its place, in bits.
    double worst_edge() const { return worst_edge_; }
    // The shortest time from one start bit to the next, in whole bits; 0 before the second frame.
    int shortest_frame() const { return shortest_frame_; }

private:
    struct Stretch {
        bool high;
        double bits;
    };

    void on_lines(Lines changed) override;
    void on_alarm() override;

    double bit_time() const { return clock_hz() / format_.baud; }
    void begin_stretch();
    void note_edge();
    void end_frame();
    void time_edges();
    void complain(const std::string& what);
    void set_next_alarm();

    FrameFormat format_;
    double speed_;

    std::deque<Stretch> stretches_;  // the first is on the wire
    double stretch_end_ = 0;

    ClearToSend cts_ = ClearToSend::high;
    Cycle cts_change_ = never;

    Cycle frame_start_ = never;
    Cycle last_frame_start_ = never;
    Cycle frame_end_ = never;   // the middle of the last stop bit
    std::vector<Cycle> edges_;  // after the start bit's, and counted from it
    std::vector<std::uint8_t> received_;
    std::vector<std::string> violations_;
    double bits_by_cycles_ = 0;
    double bits_squared_ = 0;
    double worst_edge_ = 0;
    int shortest_frame_ = 0;
};

}  // namespace kernalkit
