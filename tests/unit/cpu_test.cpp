// The 6510, in a machine without a KERNAL.
#include <catch2/catch.hpp>

#include "harness/chips/alu.hpp"
#include "harness/chips/opcodes.hpp"
#include "tests/unit/bare_machine.hpp"

namespace kernalkit {
namespace {

using namespace bare;

struct WriteLog : Observer {
    std::vector<std::pair<int, int>> writes;
    void on_write(std::uint16_t address, std::uint8_t value, bool /*to_ram*/) override {
        writes.emplace_back(address, value);
    }
};

constexpr std::uint8_t nop = 0xEA;
constexpr std::uint8_t cli = 0x58;
constexpr std::uint8_t sei = 0x78;

std::uint8_t bcd(int number) { return number / 10 * 16 + number % 10; }

// Holds IRQ low, by a raster interrupt that nobody acknowledges.
Machine machine_with_irq(const std::vector<std::uint8_t>& program) {
    Machine machine = looping_machine();
    machine.poke(0xD01A, 0x01);
    machine.run_for(30);
    put(machine, program_start, program);
    return machine;
}

TEST_CASE("Every opcode takes the cycles of the data sheet", "[cpu]") {
    // No page is crossed, and the flags are clear, so that BPL, BVC, BCC and BNE are taken. J is a jam.
    constexpr std::string_view expected =
        "76J8335532224466"
        "35J8446624274477"
        "66J8335542224466"
        "25J8446624274477"
        "66J8335532223466"
        "35J8446624274477"
        "66J8335542225466"
        "25J8446624274477"
        "2626333322224444"
        "36J6444425255555"
        "2626333322224444"
        "25J5444424244444"
        "2628335522224466"
        "35J8446624274477"
        "2628335522224466"
        "25J8446624274477";
    std::string measured;
    for (int opcode = 0; opcode < 256; ++opcode) {
        Machine machine = machine_with({static_cast<std::uint8_t>(opcode), 0x10, 0x00});
        const Cycle cycles = cycles_of_step(machine);
        measured += machine.run_for(0) == Stop::jammed ? 'J' : static_cast<char>('0' + cycles);
    }
    CHECK(measured == expected);
}

TEST_CASE("Crossing a page costs a read or a branch one more cycle", "[cpu]") {
    Machine load = machine_with({0xBD, 0xFF, 0x10});  // lda $10ff,x
    load.registers().x = 1;
    load.ram()[0x1100] = 0x42;
    CHECK(cycles_of_step(load) == 5);
    CHECK(load.registers().a == 0x42);

    Machine branch = machine_with({0xD0, 0xF0});  // bne, into the page before
    CHECK(cycles_of_step(branch) == 4);
    CHECK(branch.registers().pc == program_start + 2 - 0x10);
}

TEST_CASE("An indexed read first tries the wrong page, and a chip there notices", "[cpu]") {
    Machine machine = machine_with({nop, nop, nop, nop, 0xBD, 0xFF, 0xDC});  // lda $dcff,x: $dc0d, then $dd0d
    machine.poke(0xDC04, 1);
    machine.poke(0xDC05, 0);
    machine.poke(0xDC0E, 0x19);
    machine.registers().x = 0x0E;
    machine.run_until(program_start + 4, 100);
    REQUIRE(machine.peek(0xDC0D) == 0x01);
    machine.step();
    CHECK(machine.peek(0xDC0D) == 0x00);
}

TEST_CASE("INC writes the old value before the new one", "[cpu]") {
    Machine machine = machine_with({0xEE, 0x00, 0x10});
    machine.ram()[0x1000] = 7;
    WriteLog log;
    machine.run({.cycles = 1, .observer = &log});
    CHECK(log.writes == std::vector<std::pair<int, int>>{{0x1000, 7}, {0x1000, 8}});
}

TEST_CASE("A pointer at the end of a page wraps within it", "[cpu]") {
    Machine machine = machine_with({0x6C, 0xFF, 0x10});  // jmp ($10ff)
    put(machine, 0x10FF, {0x34, 0x99});
    put(machine, 0x1000, {0x12});
    machine.step();
    CHECK(machine.registers().pc == 0x1234);
}

TEST_CASE("Decimal mode adds and subtracts every pair of two-digit numbers", "[cpu]") {
    int wrong = 0;
    for (int left = 0; left < 100; ++left) {
        for (int right = 0; right < 100; ++right) {
            Registers sum{.a = bcd(left), .p = flag::decimal};
            alu::add(sum, bcd(right));
            wrong += sum.a != bcd((left + right) % 100) || sum.has(flag::carry) != (left + right > 99);
            Registers difference{.a = bcd(left), .p = flag::decimal | flag::carry};
            alu::subtract(difference, bcd(right));
            wrong += difference.a != bcd((100 + left - right) % 100) || difference.has(flag::carry) != (left >= right);
        }
    }
    CHECK(wrong == 0);
}

TEST_CASE("Overflow is set when the signed sum does not fit", "[cpu]") {
    int wrong = 0;
    for (int left = -128; left < 128; ++left) {
        for (int right = -128; right < 128; ++right) {
            Registers r{.a = static_cast<std::uint8_t>(left), .p = 0};
            alu::add(r, right);
            wrong += r.has(flag::overflow) != (left + right < -128 || left + right > 127);
        }
    }
    CHECK(wrong == 0);
}

TEST_CASE("An IRQ waits for one more instruction after CLI", "[cpu]") {
    Machine machine = machine_with_irq({cli, nop, nop});
    machine.step();
    CHECK(machine.pending_interrupt() == Interrupt::none);
    machine.step();
    REQUIRE(machine.pending_interrupt() == Interrupt::irq);
    CHECK(cycles_of_step(machine) == 7);
    CHECK(machine.registers().pc == irq_handler);
    const std::uint16_t frame = stack_page + machine.registers().s + 1;
    CHECK(machine.peek(frame) == flag::unused);
    CHECK(machine.peek_word(frame + 1) == program_start + 2);
}

TEST_CASE("An IRQ slips in after SEI, and stacks the mask as set", "[cpu]") {
    Machine machine = machine_with_irq({cli, sei, nop});
    REQUIRE(machine.run_until(irq_handler, 20) == Stop::reached);
    CHECK(machine.peek(stack_page + machine.registers().s + 1) == (flag::unused | flag::interrupt));
}

TEST_CASE("BRK stacks the B flag, and skips a byte", "[cpu]") {
    Machine machine = machine_with({0x00});
    machine.step();
    const std::uint16_t frame = stack_page + machine.registers().s + 1;
    CHECK(machine.registers().pc == irq_handler);
    CHECK(machine.peek(frame) == (flag::unused | flag::brk | flag::interrupt));
    CHECK(machine.peek_word(frame + 1) == program_start + 2);
}

TEST_CASE("An NMI ignores the mask, is taken once, and takes over a BRK", "[cpu]") {
    Machine machine = machine_with({0x00});
    put(machine, nmi_handler, {nop, nop, nop});
    machine.press_restore();
    machine.step();
    CHECK(machine.registers().pc == nmi_handler);
    machine.run_for(6);
    CHECK(machine.registers().pc == nmi_handler + 3);
}

TEST_CASE("Only a reset ends a jam", "[cpu]") {
    Machine machine = machine_with({0x02});
    CHECK(machine.run_for(100) == Stop::jammed);
    machine.press_restore();
    CHECK(machine.run_for(100) == Stop::jammed);
    put(machine, program_start, {nop});
    machine.reset();
    CHECK(machine.run_until(program_start + 1, 100) == Stop::reached);
}

TEST_CASE("The 6502 has 151 documented opcodes", "[cpu]") {
    int documented = 0;
    for (int opcode = 0; opcode < 256; ++opcode) documented += is_documented(opcode);
    CHECK(documented == 151);
}

}  // namespace
}  // namespace kernalkit
