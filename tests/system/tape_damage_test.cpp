// Reading tapes that are off speed and damaged at random. KERNALKIT_TAPES sets how many of each kind.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <cstdlib>
#include <map>
#include <random>

#include "harness/devices/tape/datasette.hpp"
#include "harness/devices/tape/tape_format.hpp"
#include "harness/devices/tape/tape_wear.hpp"
#include "harness/machine/roms.hpp"
#include "harness/machine/screen.hpp"
#include "harness/suite/cases/values.hpp"
#include "harness/support/paths.hpp"
#include "harness/support/rom_file.hpp"

namespace kernalkit {
namespace {

constexpr std::uint16_t read_block = 0xF84A;
constexpr std::uint16_t status = 0x90;
constexpr std::uint16_t end_address = 0xAE;
constexpr std::uint16_t start_address = 0xC1;
constexpr std::uint16_t destination = 0xC0E0;
constexpr std::uint16_t return_address = 0xCE00;

constexpr int block_size = 64;
constexpr int most_jitter = 12;  // from 16 on, a fast tape has bad bytes without any damage
constexpr Cycle byte_time = 9424;
constexpr Cycle leader_time = brief_leader * PulseLengths{}.short_pulse;
constexpr Cycle copy_time = (countdown_size + block_size + 1) * byte_time;
constexpr Cycle gap_time = 31'024;
constexpr Cycle patience = 5'000'000;

enum class Result : std::uint8_t { right, reported, still_searching, wrong };

struct Tape {
    Bytes data;
    std::vector<TapeFlaw> flaws = {};
    TapeWear wear = {};
};

class TapeMaker {
public:
    explicit TapeMaker(std::uint32_t seed) : random_(seed) {}

    Tape off_speed() {
        Tape tape{seeded_bytes(block_size, random_())};
        tape.wear = {.speed = 0.9 + 0.001 * between(0, 200),
                     .wobble = 0.001 * between(0, 30),
                     .wobble_period = static_cast<Cycle>(between(100'000, 1'000'000)),
                     .jitter = 1.0 * between(0, most_jitter),
                     .seed = static_cast<std::uint32_t>(random_())};
        return tape;
    }

    Tape one_copy_damaged() {
        Tape tape = off_speed();
        const int copy = between(1, 2);
        for (int i = between(1, 3); i > 0; --i) add_damage(tape, copy);
        // A cut would move the dropouts after it into the other copy.
        if (std::ranges::count(tape.flaws, TapeFlaw::Kind::cut, &TapeFlaw::kind) > 0) tape.wear.dropouts.clear();
        return tape;
    }

    // Up to five bytes' time in each half of the payload, one half in each copy.
    Tape dropouts_apart() {
        Tape tape = off_speed();
        const int first_half = between(0, 1);
        for (const int copy : {1, 2}) {
            const int byte = countdown_size + (first_half + copy) % 2 * block_size / 2;
            tape.wear.dropouts.push_back({start_of(copy) + byte * byte_time + bytes_time(24), bytes_time(5)});
        }
        return tape;
    }

    // Mostly zeros, which the checksum cannot tell from what was in memory, nor from each other.
    Tape both_copies_damaged() {
        Tape tape = off_speed();
        for (std::uint8_t& byte : tape.data) byte = between(0, 3) == 0 ? byte : 0;
        for (const int copy : {1, 2, between(1, 2)}) add_damage(tape, copy);
        return tape;
    }

private:
    static Cycle start_of(int copy) { return leader_time + (copy - 1) * (copy_time + gap_time); }

    int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
    Cycle bytes_time(int most) { return random_() % (most * byte_time); }

    void add_damage(Tape& tape, int copy) {
        using enum TapeFlaw::Kind;
        constexpr std::array kinds = {dropout, noise, one_bit, cut};
        const int most = between(0, 1) == 0 ? 3 : 40;
        if (between(0, 1) == 0) {
            tape.flaws.push_back(
                {kinds.at(between(0, 3)), copy, between(-countdown_size, block_size), between(1, most)});
        } else {
            const Cycle at = random_() % copy_time;
            tape.wear.dropouts.push_back({start_of(copy) + at, std::min(bytes_time(most), copy_time - at)});
        }
    }

    std::mt19937 random_;
};

Machine booted(const std::filesystem::path& kernal) {
    Machine machine(roms_with(load_kernal(kernal)));
    REQUIRE(run_until_input(machine));
    return machine;
}

Result read(Machine machine, const Tape& tape) {
    const Pulses pulses = encode_tape({{.payload = tape.data, .flaws = tape.flaws}});
    machine.attach<Datasette>(worn(pulses, tape.wear), Datasette::Key::play);
    const auto memory = machine.ram().subspan(destination, block_size);
    std::ranges::fill(memory, 0);
    machine.poke(status, 0);
    machine.poke_word(start_address, destination);
    machine.poke_word(end_address, destination + block_size);
    machine.call(read_block, return_address);
    if (machine.run_until(return_address, patience) != Stop::reached) return Result::still_searching;
    if (machine.peek(status) != 0) return Result::reported;
    return std::ranges::equal(memory, tape.data) ? Result::right : Result::wrong;
}

int tape_count() {
    const char* chosen = std::getenv("KERNALKIT_TAPES");  // NOLINT(concurrency-mt-unsafe)
    return chosen == nullptr ? 60 : std::stoi(chosen);
}

using Kind = Tape (TapeMaker::*)();
using Seeds = std::map<Result, std::vector<int>>;

Seeds read_many(const std::filesystem::path& kernal, Kind kind) {
    const Machine machine = booted(kernal);
    Seeds seeds;
    for (int seed = 1; seed <= tape_count(); ++seed) {
        TapeMaker maker(seed);
        seeds[read(machine, (maker.*kind)())].push_back(seed);
    }
    return seeds;
}

}  // namespace

TEST_CASE("A tape is read right if it is off speed, or damaged where the other copy is sound", "[tape]") {
    const Kind kind = GENERATE(&TapeMaker::off_speed, &TapeMaker::one_copy_damaged, &TapeMaker::dropouts_apart);
    Seeds seeds = read_many(data_file("kernal.rom"), kind);
    CAPTURE(seeds[Result::reported], seeds[Result::still_searching], seeds[Result::wrong]);
    CHECK(std::ssize(seeds[Result::right]) == tape_count());
}

TEST_CASE("The second copy is found after noise up to the end of the first", "[tape]") {
    const Machine machine = booted(data_file("kernal.rom"));
    for (int length = 1; length <= 30; ++length) {
        Tape tape = TapeMaker(length).off_speed();
        tape.flaws = {{TapeFlaw::Kind::noise, 1, block_size + 1 - length, length}};
        tape.wear.jitter = most_jitter;
        CAPTURE(length);
        CHECK(read(machine, tape) == Result::right);
    }
}

TEST_CASE("A tape that is damaged anywhere is never passed as good with wrong bytes", "[tape]") {
    Seeds seeds = read_many(data_file("kernal.rom"), &TapeMaker::both_copies_damaged);
    CAPTURE(seeds[Result::wrong]);
    CHECK(seeds[Result::wrong].empty());
    CHECK_FALSE(seeds[Result::right].empty());
    CHECK_FALSE(seeds[Result::reported].empty());
}

TEST_CASE("Damaged tapes' counts beside stock's", "[.tape-figures]") {
    const auto [name, kind] = GENERATE(table<const char*, Kind>({{"off speed", &TapeMaker::off_speed},
                                                                 {"one copy damaged", &TapeMaker::one_copy_damaged},
                                                                 {"dropouts apart", &TapeMaker::dropouts_apart},
                                                                 {"both damaged", &TapeMaker::both_copies_damaged}}));
    const auto show = [](const char* tapes, const char* whose, Seeds seeds) {
        fmt::print("{}, {}: {} right, {} reported, {} still searching, {} wrong\n", tapes, whose,
                   seeds[Result::right].size(), seeds[Result::reported].size(), seeds[Result::still_searching].size(),
                   seeds[Result::wrong].size());
    };
    show(name, "ours", read_many(data_file("kernal.rom"), kind));
    if (const auto stock = find_stock_rom(StockRom::kernal)) show(name, "stock", read_many(*stock, kind));
}

}  // namespace kernalkit
