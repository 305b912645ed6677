// The judge itself: each kind of expectation holds where it should, and fails, with its cause, where it should.

#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "harness/suite/cases/case_file.hpp"
#include "harness/suite/cases/jump_table.hpp"
#include "harness/suite/runner/judge.hpp"
#include "harness/support/paths.hpp"

using namespace kernalkit;
using Catch::Contains;

namespace {

Bytes our_kernal() { return load_kernal(data_file("kernal.rom")); }

Bytes patched(std::uint16_t address, const Bytes& bytes) {
    Bytes kernal = our_kernal();
    std::ranges::copy(bytes, kernal.begin() + (address - kernal_start));
    return kernal;
}

const Judge& our_judge() {
    static const Judge judge({our_kernal()});
    return judge;
}

Outcome judged(const std::string& given, const std::string& steps, const Judge& judge = our_judge()) {
    const std::string text = fmt::format(
        R"({{ "version": 1, "level": "kernalkit", "cases": [ {{ "name": "n", "given": {{ {} }}, "steps": [ {{ {} }} ] }} ] }})",
        given, steps);
    return judge.run(parse_case_file({text.begin(), text.end()}, "checker.json").at(0));
}

std::string causes(const Outcome& outcome) {
    std::string text;
    for (const std::string& cause : outcome.causes) text += cause + "\n";
    CHECK((outcome.verdict == Verdict::passed) == text.empty());
    return text;
}

struct Expectation {
    std::string right;
    std::string wrong;
    std::string cause;
};

// The last of `steps` gets each expectation in turn.
void check_both_ways(const std::string& given, const std::string& steps, const std::vector<Expectation>& expectations) {
    const auto with = [&](const std::string& expect) {
        return judged(given, steps + ", \"expect\": {" + expect + "}");
    };
    for (const auto& [right, wrong, cause] : expectations) {
        INFO(right);
        CHECK_THAT(causes(with(right)), Catch::Equals(""));
        CHECK_THAT(causes(with(wrong)), Contains(cause));
    }
}

std::string code(const std::string& lines) { return R"("code": { "$c000": [)" + lines + "] }"; }

}  // namespace

TEST_CASE("expectations of registers, flags, memory, stack and time can fail", "[checker]") {
    check_both_ways(
        code(R"("ldx #$34", "loop: php", "pla", "dey", "bne loop", "lda #$81", "sta $90", "sta $d020", "sta $d800",
                "sta $c100", "sec", "rts")"),
        R"("call": "$c000", "y": 2, "interrupt_disable": true, "ram": { "$c100": [0, 5] })",
        {{R"("a": "$81")", R"("a": "$80")", "a: expected $80, got $81"},
         {R"("x": "$34")", R"("x": 0)", "x: expected $00, got $34"},
         {R"("y": 0)", R"("y": 2)", "y: expected $02, got $00"},
         {R"("xy": "$34")", R"("xy": "$3400")", "xy: expected $3400, got $0034"},
         {R"("sp": "$f6")", R"("sp": "$f4")", "sp: expected $F4, got $F6"},
         {R"("a": { "min": 129 })", R"("a": { "min": 130 })", "expected at least $82"},
         {R"("a": { "max": 129 })", R"("a": { "max": 128 })", "expected at most $80"},
         {R"("a": { "not": 0 })", R"("a": { "not": 129 })", "expected not $81"},
         {R"("a": { "one_of": [1, 129] })", R"("a": { "one_of": [1, 2] })", "expected $01 or $02"},
         {R"("a": { "mask": 15, "is": 1 })", R"("a": { "mask": 15, "is": 0 })", "expected $00 under mask $0F"},
         {R"("carry": true)", R"("carry": false)", "carry: expected false, got true"},
         {R"("zero": false)", R"("zero": true)", "zero: expected true"},
         {R"("negative": true)", R"("negative": false)", "negative: expected false"},
         {R"("keeps": "overflow")", R"("overflow": true)", "overflow: expected true"},
         {R"("keeps": "overflow")", R"("overflow": false)", "overflow: expected false"},  // it starts as the opposite
         {R"("decimal": false)", R"("decimal": true)", "decimal: expected true"},
         {R"("interrupt_disable": true)", R"("interrupt_disable": false)", "interrupt_disable: expected false"},
         {R"("keeps": "decimal")", R"("keeps": "x")", "keeps x: expected $5B, got $34"},
         {R"("keeps": "decimal")", R"("keeps": "carry")", "keeps carry: expected false, got true"},
         {R"("returned": true)", R"("returned": false)", "returned: expected false"},
         {R"("status": "$81")", R"("status": 0)", "status: expected $00, got $81"},
         {R"("ram": { "$c100": [129, 5] })", R"("ram": { "$c100": [129, 6] })", "expected 81 06, got 81 05"},
         {R"("ram": { "$c101": { "max": 5 } })", R"("ram": { "$c101": { "max": 4 } })", "ram $c101: expected at most"},
         {R"("io": { "$d020": "$f1" })", R"("io": { "$d020": "$f2" })", "io $d020: expected F2, got F1"},
         {R"("io": { "$d800": 1 })", R"("io": { "$d800": 2 })", "io $d800: expected 02, got 01"},
         {R"("unchanged": "$c101..$c1ff")", R"("unchanged": "$c0f0..$c100")", "unchanged $C100: expected $00, got $81"},
         {R"("stack_at_most": 3)", R"("stack_at_most": 2)", "stack: expected at most 2, got 3"},
         {R"("cycles": { "min": 56, "max": 99 })", R"("cycles": { "max": 55 })", "cycles: expected at most 55"},
         {R"("passes": { "loop": 2 })", R"("passes": { "loop": 1 })", "passes of loop: expected 1, got 2"}});
}

TEST_CASE("expectations of the screen and of text can fail", "[checker]") {
    check_both_ways("", R"("print": "HI\n{rvs-on}YOU")",
                    {{R"("screen": { "0": "HI" })", R"("screen": { "0": "H" })", R"(row 0: expected "H", got "HI")"},
                     {R"("screen": ["HI", "{rvs-on}YOU"])", R"("screen": ["HI"])", "screen row 1"},
                     {R"("screen": { "1": "{rvs-on}YOU" })", R"("screen": { "1": "YOU" })", "screen row 1"},
                     {R"("screen_has": "HI")", R"("screen_has": ["HI", "HO"])", R"(the screen lacks "HO")"},
                     {R"("screen_lacks": "HO")", R"("screen_lacks": "HI")", R"(the screen has "HI")"},
                     {R"("cursor": [1, 3])", R"("cursor": [0, 3])", "cursor row"},
                     {R"("cursor": [1, 3])", R"("cursor": [1, 2])", "cursor column"},
                     {R"("output": "HI\n{rvs-on}YOU")", R"("output": "HI")", R"(output: expected "HI", got)"},
                     {R"j("passes": { "($0326)": 7 })j", R"j("passes": { "($0324)": 7 })j", "expected 7, got 0"}});
    check_both_ways("", R"("type": "OK\n", "read": "line")",
                    {{R"("read": "OK\n")", R"("read": "OK")", R"(read: expected "OK", got "OK{return}")"}});
}

TEST_CASE("expectations of the tape can fail", "[checker]") {
    const auto tape = [](const std::string& keys) { return R"("tape": { )" + keys + " }"; };
    const auto saved = [&](const std::string& byte) {
        return tape(R"("files": { "type": "relocatable", "name": "A", "start": "$c000", "bytes": )" + byte + " }");
    };
    check_both_ways(
        tape(R"("key": "record")"),
        R"("ram": { "$fb": [0, "$c0"], "$c000": 7 }, "file": { "device": 1, "secondary": 0, "name": "A" },
           "call": "SAVE", "a": "$fb", "xy": "$c001")",
        {{saved("7"), saved("8"), "tape"},
         {tape(R"("leaders": [{ "min": 999 }, { "min": 999 }])"), tape(R"("leaders": [{ "min": 999 }, 5])"), "leader"},
         {tape(R"("motor": false)"), tape(R"("motor": true)"), "tape motor"},
         {tape(R"("pulses_passed": { "min": 1 })"), tape(R"("pulses_passed": 0)"), "tape pulses passed"},
         {tape(R"("pulses_left": 0)"), tape(R"("pulses_left": 1)"), "tape pulses left"}});
}

TEST_CASE("expectations of the modem can fail", "[checker]") {
    const auto of = [](const std::string& key, const std::string& right, const std::string& wrong) {
        const auto modem = [&](const std::string& value) {
            return fmt::format(R"("modem": {{ "{}": {} }})", key, value);
        };
        return Expectation{modem(right), modem(wrong), "modem " + key};
    };
    check_both_ways(R"("modem": { "baud": 300 })",
                    R"("file": { "device": 2, "name": [6, 0] }, "call": "OPEN" }, { "call": "CHKOUT", "x": 1 },
           { "print": "AB" }, { "wait": 90000)",
                    {of("received", R"("AB")", R"("AC")"), of("count", "2", "3"), of("frame_bits", "10", "11"),
                     of("bit_time", R"({ "min": 3200 })", R"({ "max": 3200 })"), of("rts", "true", "false"),
                     of("dtr", "true", "false"), of("txd", "true", "false"), of("sending", "false", "true")});
}

TEST_CASE("expectations of the bus, drives and printers can fail", "[checker]") {
    const std::string drive = R"("drives": { "8": {} })";
    const auto of_drive = [](const std::string& keys) { return R"("drives": { "8": { )" + keys + " } }"; };
    check_both_ways(
        drive, R"("file": { "device": 8, "secondary": 2, "name": "A,S,W" }, "call": "OPEN")",
        {{R"("bus": ["listen 8", "open 2", { "send": "A,S,W" }, "eoi", "unlisten"])",
          R"("bus": ["listen 8", "open 2", { "send": "A,S,W" }, "unlisten"])", "bus: expected"},
         {R"("bus": ["...", "open 2", "..."])", R"("bus": ["...", "open 3", "..."])", "bus: expected"},
         {R"("bus": ["...", "unlisten"])", R"("bus": [])", "bus: expected"},
         {R"("bus_lines": { "atn": false })", R"("bus_lines": { "atn": true })", "atn pulled low"},
         {of_drive(R"("error": 0)"), of_drive(R"("error": 62)"), "drive 8, error: expected 62, got 0"},
         {of_drive(R"("open_channels": 1)"), of_drive(R"("open_channels": 0)"), "drive 8, open_channels"},
         {of_drive(R"("ram": { "$77": "$28" })"), of_drive(R"("ram": { "$77": "$29" })"), "drive 8, ram $0077"}});
    check_both_ways(
        drive, R"("ram": { "$fb": [0, "$c0"], "$c000": 7 }, "file": { "device": 8, "name": "A" },
                  "call": "SAVE", "a": "$fb", "xy": "$c001")",
        {{of_drive(R"("files": { "A": [0, "$c0", 7] })"), of_drive(R"("files": { "A": [0, "$c0", 8] })"), "file A"},
         {of_drive(R"("files": { "B": false })"), of_drive(R"("files": { "A": false })"), "expected none"},
         {of_drive(R"("files": { "B": false })"), of_drive(R"("files": { "A,S": [0, "$c0", 7] })"), "another type"}});
    check_both_ways(R"("printers": { "4": {} })",
                    R"("file": { "device": 4 }, "call": "OPEN" }, { "call": "CHKOUT", "x": 1 }, { "print": "AB" },
                       { "call": "CLRCHN")",
                    {{R"("printers": { "4": { "printed": "AB" } })", R"("printers": { "4": { "printed": "A" } })",
                      R"(printer 4: expected "A", got "AB")"}});
}

TEST_CASE("a step is checked unasked", "[checker]") {
    const std::string call = R"("call": "$c000", "limit": 9000)";
    CHECK_THAT(causes(judged(code(R"("loop: jmp loop")"), call)), Contains("hung: still running at $C000 (loop)"));
    CHECK_THAT(causes(judged(code(R"(".byte 2")"), call)), Contains("jammed"));
    CHECK_THAT(causes(judged(code(R"("brk")"), R"("call": "$c000")")), Contains("BASIC was restarted"));
    CHECK_THAT(causes(judged(code(R"("jmp $03fc")"), call)), Contains("stack pointer after the call"));
    CHECK_THAT(causes(judged(code(R"("rts")"), call + R"(, "during": { "at": 5000, "restore": true })")),
               Contains("before its event"));
    CHECK_THAT(causes(judged(code(R"("rts")"), call + R"(, "until": "$c100")")), Contains("returned instead"));

    const Judge scribbler({patched(kernal_call("IOBASE"), {0x85, 0xfb, 0x60})});  // sta $fb, rts
    CHECK_THAT(causes(judged("", R"("call": "IOBASE")", scribbler)), Contains("stray write: $A7 went to $00FB"));
    CHECK(causes(judged("", R"("call": "IOBASE", "may_write": "$fb")", scribbler)).empty());
}

TEST_CASE("a ROM that loops or jams from the start fails each case, and the judge goes on", "[checker]") {
    for (const Bytes& kernal : {Bytes(rom_size, 0x00), Bytes(rom_size, 0x02), Bytes(rom_size, 0xff)}) {
        const Judge judge({kernal});
        for (int round = 0; round < 2; ++round) {
            CHECK_THAT(causes(judged("", R"("call": "IOBASE")", judge)), Contains("the KERNAL does not boot"));
        }
    }
}

TEST_CASE("a failure shows the last instructions with labels, the bus and the screen", "[checker]") {
    const Outcome outcome = judged(R"("drives": { "8": {} }, )" + code(R"("culprit: lda #1", "rts")"),
                                   R"("print": "SEEN" }, { "call": "LISTEN", "a": 8 }, { "call": "UNLSN" },
                                      { "call": "culprit", "expect": { "a": 2 })");
    CHECK(outcome.step == 4);
    std::string context;
    for (const Outcome::Section& section : outcome.context) {
        for (const std::string& line : section.lines) context += line + "\n";
    }
    CHECK_THAT(context,
               Contains("culprit") && Contains("lda #$01") && Contains("listen 8, unlisten") && Contains("SEEN"));
}

TEST_CASE("each of the 39 calls is caught when it is a bare successful return", "[checker]") {
    const std::vector<Case> cases = load_cases({data_file("cases")});
    for (const std::string_view name : jump_table_names) {
        const Judge judge({patched(kernal_call(name), {0x18, 0x60}), {}, true});  // clc, rts
        const auto catches = [&](const Case& test) {
            if (test.entry != name || test.level == Level::kernalkit || test.power_on.with_basic) return false;
            const Outcome outcome = judge.run(test, {.with_context = false});
            return outcome.verdict == Verdict::failed && outcome.step > 0 &&
                   our_judge().run(test).verdict == Verdict::passed;
        };
        INFO(name);
        CHECK(std::ranges::any_of(cases, catches));
    }
}
