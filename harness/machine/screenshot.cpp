#include "harness/machine/screenshot.hpp"

#include <png.h>

#include <algorithm>
#include <stdexcept>

#include "harness/chips/vic_picture.hpp"

namespace kernalkit {
namespace {

static_assert(Screenshot::width == picture::width);

// Past a raster interrupt's first writes, and before the next line's sprites are fetched.
constexpr int cycle_of_drawing = 40;
constexpr int longest_instruction = 8;

// Philip Timmermann's measurement of the PAL chip.
constexpr std::uint8_t palette[16][3] = {
    {0x00, 0x00, 0x00}, {0xFF, 0xFF, 0xFF}, {0x68, 0x37, 0x2B}, {0x70, 0xA4, 0xB2},
    {0x6F, 0x3D, 0x86}, {0x58, 0x8D, 0x43}, {0x35, 0x28, 0x79}, {0xB8, 0xC7, 0x6F},
    {0x6F, 0x4F, 0x25}, {0x43, 0x39, 0x00}, {0x9A, 0x67, 0x59}, {0x44, 0x44, 0x44},
    {0x6C, 0x6C, 0x6C}, {0x9A, 0xD2, 0x84}, {0x6C, 0x5E, 0xB5}, {0x95, 0x95, 0x95},
};

}  // namespace

Screenshot take_screenshot(Machine machine) {
    const VideoTiming timing = machine.timing();
    const Cycle next_frame = (machine.cycles() / timing.cycles_per_frame() + 1) * timing.cycles_per_frame();
    Screenshot screenshot;
    // The processor stops only between instructions, and not at all in a bad line, so a copy of the VIC goes the last
    // part of the way alone.
    for (int row = 0; row < Screenshot::height; ++row) {
        const Cycle moment = next_frame + (Screenshot::first_line + row) * timing.cycles_per_line + cycle_of_drawing;
        Vic vic = machine.vic();
        if (machine.cycles() + longest_instruction < moment) {
            machine.run_for(moment - longest_instruction - machine.cycles());
        }
        if (machine.cycles() <= moment) vic = machine.vic();
        vic.run_until(std::max(moment, vic.now()), machine.video_memory());
        const auto line = picture::draw_line(vic, machine.video_memory());
        screenshot.colours.insert(screenshot.colours.end(), line.begin(), line.end());
    }
    return screenshot;
}

std::vector<std::uint8_t> format_png(const Screenshot& screenshot) {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = Screenshot::width;
    image.height = Screenshot::height;
    image.format = PNG_FORMAT_RGB_COLORMAP;
    image.colormap_entries = std::size(palette);
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::vector<std::uint8_t> file(size);
    if (png_image_write_to_memory(&image, file.data(), &size, 0, screenshot.colours.data(), 0, palette) == 0) {
        throw std::runtime_error(image.message);
    }
    file.resize(size);
    return file;
}

}  // namespace kernalkit
