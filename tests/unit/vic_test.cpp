// The VIC's timing, and its picture.
#include "harness/chips/vic.hpp"

#include <png.h>

#include <catch2/catch.hpp>
#include <random>

#include "harness/chips/vic_picture.hpp"
#include "harness/machine/screenshot.hpp"
#include "tests/unit/bare_machine.hpp"

namespace kernalkit {
namespace {

using namespace bare;

struct SolidMemory final : VideoMemory {
    std::uint8_t video_byte(std::uint16_t /*address*/) const override { return 0xFF; }
    std::uint8_t colour(std::uint16_t /*cell*/) const override { return 1; }
};
const SolidMemory solid;

constexpr std::uint8_t text_on = 0x1B;
constexpr VideoTiming pal = video_timing(VideoStandard::pal);

int cycles_with_ba_low(Vic vic, VideoTiming timing = pal) {
    int count = 0;
    for (int cycle = 1; cycle <= timing.cycles_per_frame(); ++cycle) {
        vic.run_until(cycle, solid);
        count += vic.wants_bus();
    }
    return count;
}

void show_sprite(Vic& vic, int sprite, int x = 100) {
    vic.write(Vic::sprite_0_x + 2 * sprite, x);
    vic.write(Vic::sprite_0_y + 2 * sprite, 100);
    vic.write(Vic::sprite_enable, vic.setting(Vic::sprite_enable) | 1 << sprite);
}

// The window's first cell is a white character whose left half is set, on blue, in a red border.
Machine machine_with_picture(VideoStandard video = VideoStandard::pal) {
    Machine machine = looping_machine({.video = video});
    const std::pair<std::uint16_t, std::uint8_t> settings[] = {
        {0xD011, text_on}, {0xD016, 0x08}, {0xD018, 0x18}, {0xD020, 2}, {0xD021, 6}, {0xD800, 1}, {0x0400, 1}};
    for (const auto& [address, value] : settings) machine.poke(address, value);
    put(machine, 0x2008, std::vector<std::uint8_t>(8, 0xF0));
    return machine;
}

constexpr int left = picture::side_border;
constexpr int top = picture::window_top - Screenshot::first_line;

TEST_CASE("Each video standard has its own lines and cycles", "[vic]") {
    const auto [standard, lines, cycles] = GENERATE(table<VideoStandard, int, int>({{VideoStandard::pal, 312, 63},
                                                                                    {VideoStandard::ntsc, 263, 65},
                                                                                    {VideoStandard::ntsc_old, 262, 64},
                                                                                    {VideoStandard::pal_n, 312, 65}}));
    Vic vic(standard);
    const auto raster_at = [&](Cycle moment) {
        vic.run_until(moment, solid);
        return vic.read(Vic::raster) | (vic.read(Vic::control_1) & Vic::raster_bit_8) << 1;
    };
    CHECK(raster_at(cycles) == 0);
    CHECK(raster_at(cycles + 1) == 1);
    CHECK(raster_at(lines * cycles + 1) == lines - 1);
    CHECK(raster_at(lines * cycles + 2) == 0);
}

TEST_CASE("A raster interrupt comes as its line begins, and stays until acknowledged", "[vic]") {
    Vic vic(VideoStandard::pal);
    vic.write(Vic::raster, 300 & 0xFF);
    vic.write(Vic::control_1, Vic::raster_bit_8);
    vic.write(Vic::interrupt_enable, 0x01);
    vic.run_until(300 * 63, solid);
    CHECK(!vic.irq());
    vic.run_until(300 * 63 + 1, solid);
    CHECK(vic.irq());
    vic.run_until(305 * 63, solid);
    CHECK(vic.read(Vic::interrupt_flags) == 0xF1);
    vic.write(Vic::interrupt_flags, 0x01);
    CHECK(vic.irq());  // the processor still sees it in the cycle of the write
    vic.run_until(305 * 63 + 1, solid);
    CHECK(!vic.irq());
}

TEST_CASE("Twenty-five bad lines take 43 cycles each, unless the display is off", "[vic]") {
    Vic vic(VideoStandard::pal);
    CHECK(cycles_with_ba_low(vic) == 0);
    vic.write(Vic::control_1, text_on);
    CHECK(cycles_with_ba_low(vic) == 25 * 43);
}

TEST_CASE("Sprites take two cycles a line each, after three of warning", "[vic]") {
    const auto standard =
        GENERATE(VideoStandard::pal, VideoStandard::ntsc, VideoStandard::ntsc_old, VideoStandard::pal_n);
    Vic vic(standard);
    show_sprite(vic, 0);
    CHECK(cycles_with_ba_low(vic, video_timing(standard)) == 21 * 5);
    for (int sprite = 1; sprite < Vic::sprite_count; ++sprite) show_sprite(vic, sprite);
    CHECK(cycles_with_ba_low(vic, video_timing(standard)) == 21 * 19);
    vic.write(Vic::sprite_expand_y, 0xFF);
    CHECK(cycles_with_ba_low(vic, video_timing(standard)) == 42 * 19);
}

TEST_CASE("The processor loses the cycles of the bad lines", "[vic]") {
    Machine machine = machine_with({0xE8, 0xD0, 0xFD, 0xC8, 0xD0, 0xFA});  // counts in X and Y; it only reads
    Machine blanked = machine;
    machine.poke(0xD011, text_on);
    const auto cycles_to_count = [](Machine& counting) {
        counting.registers().y = -12;
        counting.run_until(program_start + 6, 100'000);
        return counting.cycles();
    };
    CHECK(cycles_to_count(machine) - cycles_to_count(blanked) == 25 * 43);
}

TEST_CASE("Only sprites that overlap collide, and reading forgets it", "[vic]") {
    Vic vic(VideoStandard::pal);
    show_sprite(vic, 0, 100);
    show_sprite(vic, 2, 123);
    show_sprite(vic, 5, 147);
    vic.run_until(pal.cycles_per_frame(), solid);
    CHECK(vic.read(Vic::sprite_sprite_collisions) == 0x05);
    CHECK(vic.read(Vic::sprite_sprite_collisions) == 0);
}

TEST_CASE("A collision interrupts as the beam passes it", "[vic]") {
    const auto cycle_of_interrupt = [](int x) {
        Vic vic(VideoStandard::pal);
        show_sprite(vic, 0, x);
        show_sprite(vic, 1, x);
        vic.write(Vic::interrupt_enable, 0x04);
        while (!vic.irq() && vic.now() < 10'000) vic.run_until(vic.next_event(), solid);
        return vic.now() - 101 * pal.cycles_per_line;
    };
    CHECK(cycle_of_interrupt(248) == 46);
    CHECK(cycle_of_interrupt(48) == 46 - 200 / 8);
}

TEST_CASE("A sprite collides with the graphics exactly when they can hide some of it", "[vic]") {
    struct SparseMemory final : VideoMemory {
        std::array<std::uint8_t, 0x4000> bytes{};
        std::uint8_t video_byte(std::uint16_t address) const override { return bytes.at(address); }
        std::uint8_t colour(std::uint16_t cell) const override { return cell * 5 % 16; }
    } memory;
    std::mt19937 random(1);
    for (std::uint8_t& byte : memory.bytes) byte = random() % 2 << random() % 8;

    int collisions = 0;
    for (int round = 0; round < 500; ++round) {
        Vic vic(VideoStandard::pal);
        vic.write(Vic::control_1, text_on | (random() & Vic::bitmap_mode));
        vic.write(Vic::control_2, Vic::full_size | (random() & (Vic::multicolour_mode | Vic::scroll_bits)));
        for (const int reg : {Vic::memory_pointers, Vic::sprite_expand_x, Vic::sprite_multicolour}) {
            vic.write(reg, random());
        }
        show_sprite(vic, 0, random() % 256);
        vic.run_until(101 * pal.cycles_per_line + 30, memory);
        const bool collides = picture::find_collisions(vic, memory).with_data != 0;

        bool hides = false;
        for (const int colour : {0, 1}) {
            for (int reg = Vic::sprite_multicolour_0; reg <= Vic::sprite_0_colour; ++reg) vic.write(reg, colour);
            vic.write(Vic::sprite_priority, 0);
            const auto in_front = picture::draw_line(vic, memory);
            vic.write(Vic::sprite_priority, 1);
            hides |= in_front != picture::draw_line(vic, memory);
        }
        if (collides != hides) FAIL("round " << round);
        collisions += collides;
    }
    CHECK(collisions == Approx(250).margin(200));
}

TEST_CASE("A screenshot shows the border, the background and a character", "[vic]") {
    const Screenshot shot = take_screenshot(machine_with_picture(GENERATE(VideoStandard::pal, VideoStandard::ntsc)));
    CHECK(std::ranges::count(shot.colours, 1) == 4 * 8);
    CHECK(std::ranges::count(shot.colours, 6) == 320 * 200 - 4 * 8);
    CHECK(shot.at(left, top) == 1);
    CHECK(shot.at(left + 3, top + 7) == 1);
    CHECK(shot.at(left - 1, top) == 2);
    CHECK(shot.at(left, top - 1) == 2);
}

TEST_CASE("A screenshot shows sprites, in front of characters or behind them", "[vic]") {
    Machine machine = machine_with_picture();
    put(machine, 0x0340, std::vector<std::uint8_t>(63, 0xFF));
    put(machine, 0x07F8, {0x0340 / 64});
    machine.poke(0xD000, 24);
    machine.poke(0xD001, 50);
    machine.poke(0xD027, 7);
    machine.poke(0xD015, 1);
    CHECK(std::ranges::count(take_screenshot(machine).colours, 7) == 24 * 21);
    machine.poke(0xD01B, 1);
    CHECK(std::ranges::count(take_screenshot(machine).colours, 7) == 24 * 21 - 4 * 8);
}

TEST_CASE("A screenshot of a jammed machine still shows its picture", "[vic]") {
    Machine machine = machine_with_picture();
    const Screenshot running = take_screenshot(machine);
    put(machine, program_start, {0x02});
    CHECK(take_screenshot(machine).colours == running.colours);
}

TEST_CASE("A PNG reads back with the screenshot's pixels", "[vic]") {
    const std::vector<std::uint8_t> file = format_png(take_screenshot(machine_with_picture()));
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    REQUIRE(png_image_begin_read_from_memory(&image, file.data(), file.size()) != 0);
    image.format = PNG_FORMAT_GRAY;
    std::vector<std::uint8_t> grey(PNG_IMAGE_SIZE(image));
    REQUIRE(png_image_finish_read(&image, nullptr, grey.data(), 0, nullptr) != 0);
    CHECK(grey.size() == 384 * 272);
    CHECK(std::ranges::count(grey, 255) == 4 * 8);
    CHECK(grey[top * 384 + left] == 255);
}

}  // namespace
}  // namespace kernalkit
