#include "harness/machine/machine.hpp"
#include "tests/fuzz/fuzz.hpp"

// What the parser lets through must be safe to plug in, in every bank.
void kernalkit::fuzz(const Bytes& input) {
    constexpr std::uint16_t bank_register = 0xde00;
    Cartridge cartridge = parse_crt(input, "fuzzed.crt");
    Machine machine({Bytes(Cartridge::chip_size), Bytes(Cartridge::chip_size), {}});
    machine.insert(std::move(cartridge));
    machine.poke(bank_register, input.back());
    for (const std::uint16_t address : {0x8000, 0x9fff, 0xa000, 0xbfff, 0xe000, 0xffff}) machine.peek(address);
}
