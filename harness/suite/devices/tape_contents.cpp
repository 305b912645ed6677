#include "harness/suite/devices/tape_contents.hpp"

#include <fmt/core.h>

#include "harness/devices/tape/tape_format.hpp"
#include "harness/suite/cases/unicode.hpp"

namespace kernalkit {
namespace {

constexpr std::int64_t largest_block = 0x10000;
constexpr std::int64_t longest_leader = 1'000'000;
constexpr std::int64_t longest_pulse = 0xFFFFFFFF;
constexpr std::size_t pulses_per_byte = 40;  // in both copies

TapeBlocks take_blocks(Members& members) {
    if (const auto block = members.take("block")) return {{.payload = block->bytes()}};

    using enum BlockType;
    const auto type = members.require("type").choice<BlockType>(
        {{"relocatable", relocatable}, {"absolute", absolute}, {"data", data_header}, {"end", end_of_tape}});
    Bytes name;
    if (const auto given = members.take("name")) {
        name = given->text();
        if (name.size() > longest_tape_name) given->fail(fmt::format("a name has {} bytes at most", longest_tape_name));
    }
    if (type == end_of_tape) return {header_block(type, 0, 0, name)};
    const Bytes content = members.require("bytes").bytes();
    if (type == data_header) return data_file_blocks(name, content);
    return program_blocks(type, members.require("start").address(), name, content);
}

void add_flaw(TapeBlocks& blocks, const Node& node) {
    using enum TapeFlaw::Kind;
    Members members(node);
    const auto index = members.take("block");
    TapeBlock& block = index ? blocks[index->number(0, std::ssize(blocks) - 1)] : blocks.back();
    TapeFlaw flaw;
    if (const auto kind = members.take("kind")) {
        flaw.kind = kind->choice<TapeFlaw::Kind>(
            {{"dropout", dropout}, {"noise", noise}, {"one-bit", one_bit}, {"two-bits", two_bits}, {"cut", cut}});
    }
    flaw.copy = static_cast<int>(members.require("copy").number(1, 2));
    flaw.at = static_cast<int>(members.require("at").number(-countdown_size, std::ssize(block.payload)));
    if (const auto count = members.take("count")) flaw.count = static_cast<int>(count->number(1, largest_block));
    members.finish();
    block.flaws.push_back(flaw);
}

Pulses parse_lengths(const Node& list) {
    Pulses lengths;
    for (const Node& length : list.one_or_many()) lengths.push_back(length.number(1, longest_pulse));
    return lengths;
}

Pulses take_recording(const Node& file, Members& members) {
    TapeBlocks blocks = take_blocks(members);
    const auto leader = members.take("leader");
    const auto end_markers = members.take("end_markers");
    for (TapeBlock& block : blocks) {
        if (leader) block.leader = leader->number(0, longest_leader);
        if (end_markers) block.end_markers = end_markers->flag();
        file.spend((block.leader + block.payload.size() * pulses_per_byte) * sizeof(Pulses::value_type));
    }
    if (const auto flaws = members.take("flaws")) {
        for (const Node& flaw : flaws->one_or_many()) add_flaw(blocks, flaw);
    }
    const auto given = members.take("lengths");
    if (!given) return encode_tape(blocks);
    const Pulses lengths = parse_lengths(*given);
    if (lengths.size() != 3) given->fail("the lengths are [short, medium, long]");
    if (!(100 <= lengths[0] && lengths[0] < lengths[1] && lengths[1] < lengths[2] && lengths[2] <= 10'000)) {
        given->fail("the lengths must rise, and lie between 100 and 10000");
    }
    return encode_tape(blocks, {lengths[0], lengths[1], lengths[2]});
}

// One pulse a bit, highest bit first, as most turbo loaders have it.
Pulses take_turbo(const Node& bytes, Members& members) {
    const Node given = members.require("lengths");
    const Pulses lengths = parse_lengths(given);
    if (lengths.size() != 2) given.fail("the lengths are [zero, one]");
    const Bytes content = bytes.bytes();
    bytes.spend(content.size() * 8 * sizeof(Pulses::value_type));
    Pulses pulses;
    for (const unsigned byte : content) {
        for (int bit = 7; bit >= 0; --bit) pulses.push_back(lengths[byte >> bit & 1U]);
    }
    return pulses;
}

Pulses read_tap(const Node& file) {
    const Bytes image = file.file_contents();
    file.spend(image.size() * sizeof(Pulses::value_type));
    try {
        return parse_tap(image, file.string());
    } catch (const InputError& error) {
        file.fail(printable(error.what()));
    }
}

Pulses take_pulses(const Node& file, Members& members) {
    if (const auto tap = members.take("tap")) return read_tap(*tap);
    if (const auto pulses = members.take("pulses")) return parse_lengths(*pulses);
    if (const auto turbo = members.take("turbo")) return take_turbo(*turbo, members);
    return take_recording(file, members);
}

}  // namespace

Pulses parse_tape(const Node& files) {
    Pulses tape;
    for (const Node& file : files.one_or_many()) {
        Members members(file);
        const Pulses pulses = take_pulses(file, members);
        members.finish();
        tape.insert(tape.end(), pulses.begin(), pulses.end());
    }
    return tape;
}

std::vector<Bytes> parse_tape_payloads(const Node& files) {
    std::vector<Bytes> payloads;
    for (const Node& file : files.one_or_many()) {
        Members members(file);
        for (TapeBlock& block : take_blocks(members)) payloads.push_back(std::move(block.payload));
        members.finish();
    }
    return payloads;
}

}  // namespace kernalkit
