// What the devices on the serial bus saw.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "harness/chips/cycle.hpp"

namespace kernalkit {

class Machine;

// The bytes sent under ATN. The device or channel number is added to all but the two "un" commands.
namespace bus_command {
inline constexpr std::uint8_t listen = 0x20;
inline constexpr std::uint8_t unlisten = 0x3F;
inline constexpr std::uint8_t talk = 0x40;
inline constexpr std::uint8_t untalk = 0x5F;
inline constexpr std::uint8_t second = 0x60;
inline constexpr std::uint8_t close = 0xE0;
inline constexpr std::uint8_t open = 0xF0;
inline constexpr std::uint8_t device_mask = 0x1F;
inline constexpr std::uint8_t channel_mask = 0x0F;
}  // namespace bus_command

// One byte. The directions are the computer's.
struct BusEvent {
    enum class Kind : std::uint8_t { command, sent, received };

    Cycle cycle = 0;
    Kind kind = Kind::command;
    std::uint8_t byte = 0;
    bool eoi = false;
    bool jiffydos = false;  // a data byte that went by that protocol
};

// "listen 8", "open 2", "second 2", "close 2", "unlisten", "talk 8", "untalk", "send $41", "receive $0D eoi".
std::string to_string(const BusEvent& event);

// A rule of a protocol or of a drive's hardware that the computer, or code that it uploaded, broke.
struct Violation {
    Cycle cycle = 0;
    int device = 0;
    std::string text;
};

// These gather the logs of all serial devices on the machine, from cycle `since` on, in order.
// What a drive's own processor sends and receives is not decoded.
std::vector<BusEvent> bus_events(const Machine& machine, Cycle since = 0);
std::vector<Violation> bus_violations(const Machine& machine, Cycle since = 0);
void clear_bus_log(Machine& machine);

}  // namespace kernalkit
