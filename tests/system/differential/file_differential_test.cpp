// Our file and channel calls beside stock's, in seeded random sequences.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <cstdlib>

#include "harness/support/paths.hpp"
#include "harness/support/rom_file.hpp"
#include "tests/system/differential/file_lockstep.hpp"
#include "tests/system/differential/shrink.hpp"

namespace kernalkit {
namespace {

constexpr std::size_t steps_in_episode = 200;

FileSteps least_failing(const FileLockstep& lockstep, const FileSteps& steps) {
    return shrink(steps, [&](const FileSteps& fewer) { return lockstep.run(fewer).difference.has_value(); });
}

// KERNALKIT_STEPS=1000000 makes the long run.
std::size_t wanted_steps() {
    constexpr std::size_t quick_steps = 20'000;
    const char* steps = std::getenv("KERNALKIT_STEPS");  // NOLINT(concurrency-mt-unsafe)
    return steps == nullptr ? quick_steps : std::stoul(steps);
}

TEST_CASE("file and channel calls behave as on stock", "[files]") {
    const auto stock_file = find_stock_rom(StockRom::kernal);
    if (!stock_file) {
        WARN("skipped: the differential test of files needs Commodore's KERNAL");
        return;
    }
    const Bytes ours = load_kernal(data_file("kernal.rom"));
    const Bytes stock = load_kernal(*stock_file);
    const std::vector<FileLockstep> buses = {{ours, stock, BusSetup::empty},
                                             {ours, stock, BusSetup::one_drive},
                                             {ours, stock, BusSetup::two_drives_and_printer}};
    std::size_t compared = 0;
    for (std::uint32_t seed = 1; compared < wanted_steps(); ++seed) {
        const FileLockstep& lockstep = buses[seed % buses.size()];
        const FileSteps steps = random_file_steps(seed, steps_in_episode);
        const FileLockstep::Verdict verdict = lockstep.run(steps);
        if (verdict.difference) {
            const FileSteps least = least_failing(lockstep, steps);
            FAIL(fmt::format("seed {}: {}, with\n{}", seed, lockstep.run(least).difference.value_or(""),
                             describe(least)));
        }
        compared += verdict.steps_compared;
        SUCCEED();
    }
}

TEST_CASE("a planted difference in the file calls is found and shrunk", "[files]") {
    constexpr std::uint16_t digit_of_file_not_open = 0xf702;
    const Bytes sound = load_kernal(data_file("kernal.rom"));
    Bytes broken = sound;
    ++broken[digit_of_file_not_open - kernal_start];
    const FileLockstep lockstep(broken, sound, BusSetup::one_drive);

    const FileSteps least = least_failing(lockstep, random_file_steps(1, steps_in_episode));
    REQUIRE(least.size() == 1);
    CHECK_THAT(lockstep.run(least).difference.value_or(""), Catch::EndsWith("A is $04, not $03"));
}

}  // namespace
}  // namespace kernalkit
