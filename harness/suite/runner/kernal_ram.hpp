// The documented variables of the KERNAL that the judge looks at.
#pragma once

#include <cstdint>

namespace kernalkit::kernal_ram {

constexpr std::uint16_t status = 0x90;
constexpr std::uint16_t output_device = 0x9a;
constexpr std::uint16_t tape_buffer_pointer = 0xb2;
constexpr std::uint16_t key_count = 0xc6;
constexpr std::uint16_t cursor_off = 0xcc;
constexpr std::uint16_t under_cursor = 0xce;
constexpr std::uint16_t cursor_shown = 0xcf;
constexpr std::uint16_t line_pointer = 0xd1;
constexpr std::uint16_t cursor_column = 0xd3;
constexpr std::uint16_t cursor_row = 0xd6;
constexpr std::uint16_t rs232_input_pointer = 0xf7;
constexpr std::uint16_t rs232_output_pointer = 0xf9;
constexpr std::uint16_t key_buffer = 0x0277;
constexpr std::uint16_t screen_page = 0x0288;
constexpr std::uint16_t chrout_vector = 0x0326;

constexpr int key_buffer_size = 10;
constexpr int tape_buffer_size = 192;
constexpr int rs232_buffer_size = 256;
constexpr int screen_columns = 40;
constexpr int screen_lines = 25;
constexpr int screen_size = screen_columns * screen_lines;
constexpr std::uint8_t screen_device = 3;
constexpr std::uint8_t return_code = 0x0d;

}  // namespace kernalkit::kernal_ram
