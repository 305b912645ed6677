// Plays the computer on the serial bus, with any timing. A cycle is a microsecond.
#pragma once

#include <stdexcept>
#include <string>

#include "harness/devices/bus/serial_device.hpp"
#include "harness/machine/wires.hpp"

namespace kernalkit {

class BusPlayer {
public:
    struct Timing {
        Cycle response = 40;  // from the listener's "ready for data" to the first bit
        Cycle bit_setup = 70;
        Cycle bit_valid = 25;
        Cycle before_release = 30;  // of ATN
        bool steady_data = true;
    };

    template <typename Device, typename... Arguments>
    Device& attach(Arguments&&... arguments) {
        return static_cast<Device&>(wires_.attach(std::make_unique<Device>(std::forward<Arguments>(arguments)...)));
    }

    Cycle now() const { return wires_.now(); }
    bool is_high(Lines wire) const { return (wires_.lines() & wire) != 0; }
    void wait(Cycle cycles) { wires_.run_until(now() + cycles); }
    void set(Lines wires, bool high) { wires_.set_computer_pulls(pulled_ = high ? pulled_ & ~wires : pulled_ | wires); }

    void await(Lines wire, bool high) {
        for (const Cycle end = now() + patience; is_high(wire) != high; wait(2)) {
            if (now() > end) throw std::runtime_error("the device does not answer");
        }
    }

    void send(std::uint8_t byte, bool eoi = false) {
        set(line::clk, true);
        await(line::data, true);
        if (eoi) {
            await(line::data, false);
            await(line::data, true);
        }
        wait(timing.response);
        for (int bit = 0; bit < 8; ++bit) {
            set(line::clk, false);
            set(line::data, (byte >> bit & 1) != 0);
            wait(timing.bit_setup);
            set(line::clk, true);
            wait(timing.bit_valid);
            if (!timing.steady_data) set(line::data, true);
        }
        set(line::clk, false);
        set(line::data, true);
        await(line::data, false);
    }

    void send_commands(std::initializer_list<std::uint8_t> commands) {
        set(line::atn | line::clk, false);
        wait(1000);
        for (const std::uint8_t command : commands) send(command);
        wait(timing.before_release);
        set(line::atn, true);
    }

    // A whole LISTEN to UNLISTEN, on channel 15.
    void tell(int device, const std::string& text) {
        send_commands({static_cast<std::uint8_t>(bus_command::listen + device), bus_command::second + 15});
        for (const char& byte : text) send(byte, &byte == &text.back());
        send_commands({bus_command::unlisten});
        set(line::clk, true);
    }

    Timing timing;

private:
    static constexpr Cycle patience = 1'500'000;

    Wires wires_{1'000'000};
    Lines pulled_ = 0;
};

// All that the device has complained of, a line each.
inline std::string complaints_of(const SerialDevice& device) {
    std::string text;
    for (const Violation& violation : device.violations()) text += violation.text + '\n';
    return text;
}

}  // namespace kernalkit
