// Seeded sequences of file and channel calls, valid or not.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "harness/chips/registers.hpp"

namespace kernalkit {

// Where the steps keep things in RAM. Every file on their disk loads inside `file_area`.
namespace file_steps_ram {
inline constexpr std::uint16_t name = 0xcf00;
inline constexpr std::uint16_t file_area = 0xc000;
inline constexpr std::uint16_t file_area_size = 0x0f00;
inline constexpr std::uint8_t save_pointer = 0xfb;
}  // namespace file_steps_ram

struct FileStep {
    std::string_view call;
    Registers inputs{};
    std::string name{};      // for SETNAM
    bool stop_held = false;  // the STOP key
};
using FileSteps = std::vector<FileStep>;

FileSteps random_file_steps(std::uint32_t seed, std::size_t count);

// The steps of a conformance case, a line each.
std::string describe(const FileSteps& steps);

}  // namespace kernalkit
