// BASIC's mathematics on our ROM and on stock, bit for bit.
#include <fmt/format.h>

#include <array>
#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>
#include <random>

#include "harness/machine/roms.hpp"
#include "harness/machine/screen.hpp"
#include "harness/support/paths.hpp"
#include "harness/support/rom_file.hpp"

namespace kernalkit {
namespace {

constexpr std::uint16_t fac = 0x61;
constexpr std::uint16_t arg = 0x69;
constexpr std::uint16_t sign_comparison = 0x6F;
constexpr std::uint16_t fac_rounding = 0x70;
constexpr std::uint16_t random_seed = 0x8B;
constexpr std::uint16_t error_vector = 0x0300;
constexpr std::uint16_t error_handler = 0xC000;
constexpr std::uint16_t finish = 0xC002;
constexpr std::uint8_t error_number = 0x02;
constexpr std::uint16_t series = 0xC0F8;  // across a page
constexpr std::array<std::uint8_t, 21> coefficients = {3,    0x84, 0xE6, 0x1A, 0x2D, 0x1B, 0x7B, 0x03, 0xFC, 0xB0, 0x10,
                                                       0x86, 0xA5, 0x5D, 0xE7, 0x28, 0x81, 0x49, 0x0F, 0xDA, 0xA2};

// A number as an accumulator holds it. An expression leaves a rounding byte, and a variable leaves none.
struct Number {
    std::uint8_t exponent = 0;
    std::uint32_t mantissa = 0x8000'0000;
    bool negative = false;
    std::uint8_t rounding = 0;

    std::string text() const {
        return fmt::format("{}{:02x} {:08x} {:02x}", negative ? '-' : '+', exponent, mantissa, rounding);
    }
};

struct Function {
    const char* name;
    std::uint16_t address;
};

constexpr Function rnd{"RND", 0xE097};
constexpr std::array<Function, 11> functions{{{"SIN", 0xE26B},
                                              {"COS", 0xE264},
                                              {"TAN", 0xE2B4},
                                              {"ATN", 0xE30E},
                                              {"EXP", 0xBFED},
                                              {"LOG", 0xB9EA},
                                              {"SQR", 0xBF71},
                                              {"power", 0xBF7B},
                                              {"odd polynomial", 0xE043},
                                              {"polynomial", 0xE059},
                                              rnd}};

Number number_of(double value) {
    int exponent = 0;
    const auto bits = static_cast<std::uint64_t>(std::ldexp(std::abs(std::frexp(value, &exponent)), 40));
    if (bits == 0) return {};
    return {static_cast<std::uint8_t>(exponent + 0x80), static_cast<std::uint32_t>(bits >> 8), value < 0,
            static_cast<std::uint8_t>(bits)};
}

class Calculator {
public:
    explicit Calculator(const std::filesystem::path& kernal) : machine_(roms_with(load_kernal(kernal))) {
        REQUIRE(run_until_input(machine_));
        machine_.poke_word(error_vector, error_handler);
        machine_.poke(error_handler, 0x86);  // STX
        machine_.poke(error_handler + 1, error_number);
    }

    // The result and the seed afterwards, or the error. `base` is for powers.
    std::string apply(const Function& function, const Number& argument, const Number& base) {
        store(fac, argument);
        store(arg, base);
        machine_.poke(fac_rounding, argument.rounding);
        machine_.poke(sign_comparison, argument.negative == base.negative ? 0 : 0xFF);
        machine_.poke(error_number, 0);
        std::copy(coefficients.begin(), coefficients.end(), machine_.ram().begin() + series);
        machine_.registers() = {.a = series & 0xFF, .y = series >> 8, .s = 0xF0};
        machine_.registers().set(flag::zero, argument.exponent == 0);
        machine_.call(function.address, finish);
        if (machine_.run_until(finish, 1'000'000) != Stop::reached) FAIL(function.name << " hangs");
        if (machine_.peek(error_number) != 0) return fmt::format("error {}", machine_.peek(error_number));
        return fmt::format("{}, seed {:02x}, stack {:02x}", result().text(),
                           fmt::join(machine_.ram().subspan(random_seed, 5), ""), machine_.registers().s);
    }

private:
    void store(std::uint16_t address, const Number& number) {
        machine_.poke(address, number.exponent);
        for (int byte = 0; byte < 4; ++byte) machine_.poke(address + 4 - byte, number.mantissa >> 8 * byte);
        machine_.poke(address + 5, number.negative ? 0xFF : 0);
    }

    Number result() const {
        Number number{machine_.peek(fac), 0, machine_.peek(fac + 5) >= 0x80, machine_.peek(fac_rounding)};
        for (int byte = 1; byte <= 4; ++byte) number.mantissa = number.mantissa << 8 | machine_.peek(fac + byte);
        if (number.exponent == 0) number.rounding = 0;  // BASIC never reads a zero's
        return number;
    }

    Machine machine_;
};

class Comparison {
public:
    void check(const Function& function, const Number& argument, const Number& base) {
        if (function.address == rnd.address && argument.exponent == 0) return;  // reads the clocks
        INFO(function.name << " of " << argument.text() << ", base " << base.text());
        REQUIRE(ours_.apply(function, argument, base) == stock_.apply(function, argument, base));
    }

private:
    Calculator ours_{data_file("kernal.rom")};
    Calculator stock_{find_stock_rom(StockRom::kernal).value_or("")};
};

// Mostly of everyday size, and one in four of any size. Some have few digits, as typed numbers do.
Number random_number(std::mt19937& random) {
    Number number;
    number.exponent = random() % 4 == 0 ? random() : 0x78 + random() % 17;
    number.mantissa |= random() % 4 == 0 ? random() << (16 + random() % 16) : random();
    number.negative = random() % 2 == 0;
    number.rounding = random() % 2 == 0 ? random() : 0;
    return number;
}

void compare_random_arguments(int count_for_each_function) {
    Comparison comparison;
    std::mt19937 random(64);
    for (int round = 0; round < count_for_each_function; ++round) {
        for (const auto& function : functions) {
            const Number argument = random_number(random);
            Number base = random_number(random);
            base.negative = random() % 8 == 0;
            comparison.check(function, argument, base);
        }
    }
}

// Zero, the ends of the range, and both sides of each place where the code decides something.
std::vector<Number> edges(int exponent_step) {
    std::vector<Number> edges;
    for (int exponent = 0; exponent <= 0xFF; exponent += exponent_step) {
        edges.push_back({static_cast<std::uint8_t>(exponent), 0x8000'0000});
        edges.push_back({static_cast<std::uint8_t>(exponent), 0xFFFF'FFFF, false, 0xFF});
    }
    std::vector<double> turning_points{1};
    for (const int quarters : {1, 2, 3, 4, 5, 400}) turning_points.push_back(quarters * std::numbers::pi / 2);
    for (const int power : {1, 126, 127, 128}) turning_points.push_back(power * std::numbers::ln2);
    for (const double value : turning_points) {
        for (const double nudge : {-4e-10, 0.0, 4e-10}) edges.push_back(number_of(value * (1 + nudge)));
    }
    return edges;
}

void compare_edges(int exponent_step) {
    Comparison comparison;
    for (Number edge : edges(exponent_step)) {
        for (const bool negative : {false, true}) {
            edge.negative = negative;
            for (const auto& function : functions) comparison.check(function, edge, number_of(2));
        }
    }
}

bool has_stock_roms() {
    if (find_stock_rom(StockRom::kernal) && find_stock_rom(StockRom::basic)) return true;
    WARN("skipped: needs the stock KERNAL and BASIC");
    return false;
}

}  // namespace

TEST_CASE("BASIC's functions equal stock's on seeded arguments", "[maths]") {
    if (has_stock_roms()) compare_random_arguments(150);
}

TEST_CASE("BASIC's functions equal stock's at the edges", "[maths]") {
    if (has_stock_roms()) compare_edges(51);
}

TEST_CASE("BASIC's functions equal stock's on 10,000 arguments each, and at every exponent", "[.maths-long]") {
    if (!has_stock_roms()) return;
    compare_random_arguments(10'000);
    compare_edges(1);
}

}  // namespace kernalkit
