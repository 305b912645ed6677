// `tape` in case files.

#include <fmt/core.h>

#include <stdexcept>

#include "harness/devices/tape/datasette.hpp"
#include "harness/devices/tape/tape_format.hpp"
#include "harness/devices/tape/tape_wear.hpp"
#include "harness/machine/machine.hpp"
#include "harness/suite/devices/device_keys.hpp"
#include "harness/suite/devices/tape_contents.hpp"

namespace kernalkit {
namespace {

Datasette& deck_of(Machine& machine) {
    if (auto* deck = machine.find<Datasette>()) return *deck;
    throw std::runtime_error(R"("given" attaches no tape)");
}

Dropout parse_dropout(const Node& node) {
    Members members(node);
    const Dropout dropout{.at = static_cast<Cycle>(members.require("at").cycles()),
                          .length = static_cast<Cycle>(members.require("length").cycles())};
    members.finish();
    return dropout;
}

TapeWear parse_wear(const Node& node) {
    Members members(node);
    TapeWear wear;
    if (const auto speed = members.take("speed")) wear.speed = speed->real(0.25, 4);
    if (const auto wobble = members.take("wobble")) wear.wobble = wobble->real(0, 0.5);
    if (const auto period = members.take("wobble_period")) wear.wobble_period = period->number(1, max_cycles);
    if (const auto jitter = members.take("jitter")) wear.jitter = jitter->real(0, 1000);
    if (const auto seed = members.take("seed")) wear.seed = seed->number(0, 0xFFFFFFFF);
    if (const auto dropouts = members.take("dropouts")) {
        for (const Node& dropout : dropouts->one_or_many()) wear.dropouts.push_back(parse_dropout(dropout));
    }
    members.finish();
    return wear;
}

DeviceAction control(const Node& node) {
    using enum Datasette::Key;
    Members members(node);
    std::optional<Pulses> tape;
    std::optional<TapeWear> wear;
    std::optional<Datasette::Key> key;
    if (const auto files = members.take("files")) tape = parse_tape(*files);
    if (const auto given = members.take("wear")) wear = parse_wear(*given);
    if (const auto given = members.take("key")) {
        key = given->choice<Datasette::Key>({{"stop", stop}, {"play", play}, {"record", record}});
    }
    const auto rewind = members.take("rewind");
    const bool rewinds = rewind && rewind->flag();
    members.finish();

    return [tape = std::move(tape), wear, key, rewinds](Machine& machine) {
        Datasette& deck = deck_of(machine);
        if (tape) deck.insert(*tape);
        if (wear) deck.insert(worn(deck.tape(), *wear));
        if (rewinds) deck.rewind();
        if (key) deck.press(*key);
    };
}

DeviceAction attach(const Node& node) {
    return [set_up = control(node)](Machine& machine) {
        machine.attach<Datasette>(Pulses{}, Datasette::Key::play);
        set_up(machine);
    };
}

struct TapeExpectation {
    std::optional<bool> motor;
    std::optional<Expected> pulses_left;
    std::optional<Expected> pulses_passed;
    std::optional<std::vector<Bytes>> blocks;
    std::vector<Expected> leaders;

    void check(const Datasette& deck, Findings& findings) const {
        const auto position = static_cast<std::int64_t>(deck.position());
        if (motor) findings.check_flag("tape motor", *motor, deck.motor_has_power());
        if (pulses_passed) findings.check("tape pulses passed", *pulses_passed, position);
        if (pulses_left) findings.check("tape pulses left", *pulses_left, std::ssize(deck.tape()) - position);
        if (blocks || !leaders.empty()) check_recording(decode_tape(deck.tape()), findings);
    }

    void check_recording(const DecodedTape& tape, Findings& findings) const {
        if (!tape.fault.empty()) return findings.add("tape: " + tape.fault);
        const std::size_t count = blocks ? blocks->size() : leaders.size();
        if (tape.blocks.size() != count) {
            return findings.mismatch("tape blocks", std::to_string(count), std::to_string(tape.blocks.size()));
        }
        for (std::size_t i = 0; i < count; ++i) {
            const TapeBlock& block = tape.blocks[i];
            const std::string what = fmt::format("tape block {}", i);
            if (blocks) findings.check_bytes(what, (*blocks)[i], block.payload);
            if (!leaders.empty()) {
                findings.check(what + ", leader", leaders[i], static_cast<std::int64_t>(block.leader));
            }
        }
    }
};

DeviceExpectation expect(const Node& node) {
    Members members(node);
    TapeExpectation wanted;
    if (const auto motor = members.take("motor")) wanted.motor = motor->flag();
    if (const auto left = members.take("pulses_left")) wanted.pulses_left = left->expected();
    if (const auto passed = members.take("pulses_passed")) wanted.pulses_passed = passed->expected();
    if (const auto files = members.take("files")) wanted.blocks = parse_tape_payloads(*files);
    if (const auto leaders = members.take("leaders")) {
        for (const Node& leader : leaders->items()) wanted.leaders.push_back(leader.expected());
        if (wanted.blocks && wanted.blocks->size() != wanted.leaders.size()) {
            leaders->fail(fmt::format(R"("files" makes {} blocks, each with a leader)", wanted.blocks->size()));
        }
    }
    members.finish();
    return [wanted](Machine& /*at the start*/) -> DeviceCheck {
        return [wanted](Machine& machine, Findings& findings) { wanted.check(deck_of(machine), findings); };
    };
}

std::vector<std::string> history(Machine& machine) {
    const auto* deck = machine.find<Datasette>();
    if (deck == nullptr) return {};
    return {fmt::format("the tape stands after pulse {} of {}, with the motor {}", deck->position(),
                        deck->tape().size(), deck->motor_has_power() ? "on" : "off")};
}

}  // namespace

DeviceKeys tape_keys() {
    return {.key = "tape", .attach = attach, .control = control, .expect = expect, .history = history};
}

}  // namespace kernalkit
