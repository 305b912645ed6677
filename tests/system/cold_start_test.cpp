// Cold start from any contents of RAM and any state of the CIAs, on every model.
// KERNALKIT_COLD_STARTS sets how many seeds each model gets.
#include <catch2/catch.hpp>
#include <cstdlib>

#include "harness/machine/roms.hpp"
#include "harness/machine/screen.hpp"
#include "harness/machine/screenshot.hpp"
#include "harness/machine/typing.hpp"
#include "harness/support/paths.hpp"
#include "harness/support/rom_file.hpp"

namespace kernalkit {
namespace {

constexpr std::uint16_t jiffies = 0xA0;
constexpr std::uint16_t video_standard = 0x02A6;

// All that a program or a user can tell about a machine that has just started.
struct Start {
    Bytes variables;
    Bytes registers;
    Lines lines = 0;
    std::string screen;
    Bytes picture;
};

int seeds_for_each_model() {
    const char* chosen = std::getenv("KERNALKIT_COLD_STARTS");
    return chosen != nullptr ? std::stoi(chosen) : 5;
}

Start start_of(const Roms& roms, const MachineConfig& config) {
    Machine machine(roms, config);
    REQUIRE(machine.run_until(roms.basic[0] | roms.basic[1] << 8, 1'000'000) == Stop::reached);
    Start start;
    start.variables.assign(machine.ram().begin(), machine.ram().begin() + 0x400);
    std::fill_n(start.variables.begin() + stack_page, 0x100, 0);
    REQUIRE(run_until_input(machine));

    for (const std::uint16_t address : {0xDC02, 0xDC03, 0xDC0E, 0xDC0F, 0xDD00, 0xDD02, 0xDD03, 0xDD0E, 0xDD0F}) {
        start.registers.push_back(machine.peek(address));
    }
    start.lines = machine.lines();
    const int before = machine.peek(jiffies + 2);
    machine.run_for(machine.timing().clock_hz / 2);
    CHECK(machine.peek(jiffies + 2) - before == Approx(30).margin(2));  // PAL-N ticks 4% fast, as it does on stock

    type(machine, "{RIGHT}x");
    start.screen = screen_text(machine);
    machine.ram()[0xCC] = 1;  // stops the cursor, whose phase is then undone
    for (int cell = 0; cell < 1000; ++cell) machine.ram()[0x400 + cell] &= 0x7F;
    start.picture = take_screenshot(machine).colours;
    return start;
}

TEST_CASE("A cold start ends the same from any RAM and any CIA state", "[cold-start]") {
    const std::string image = GENERATE("kernal.rom", "kernal-disk.rom");
    const auto video = GENERATE(VideoStandard::pal, VideoStandard::ntsc, VideoStandard::ntsc_old, VideoStandard::pal_n);
    const auto cia = GENERATE(CiaModel::mos6526, CiaModel::mos8521);
    CAPTURE(image, video, cia);
    const Roms roms = roms_with(load_kernal(data_file(image)));

    const Start clean = start_of(roms, {.video = video, .cia = cia});
    CHECK_THAT(clean.screen, Catch::EndsWith("READY.\n X\n"));
    CHECK(clean.variables[video_standard] == (video_timing(video).mains_hz == 50 ? 1 : 0));

    for (int seed = 0; seed < seeds_for_each_model(); ++seed) {
        CAPTURE(seed);
        const RamPattern ram = seed == 0 ? RamPattern::zeros : seed == 1 ? RamPattern::ones : RamPattern::random;
        const Start start = start_of(
            roms,
            {.video = video, .cia = cia, .ram = ram, .scramble_cias = true, .seed = static_cast<std::uint32_t>(seed)});
        CHECK(start.variables == clean.variables);
        CHECK(start.registers == clean.registers);
        CHECK(start.lines == clean.lines);
        CHECK(start.screen == clean.screen);
        CHECK((start.picture == clean.picture));
    }
}

}  // namespace
}  // namespace kernalkit
