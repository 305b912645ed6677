#include <fmt/core.h>

#include "harness/suite/cases/case_text.hpp"
#include "harness/suite/cases/step_parser.hpp"
#include "harness/suite/cases/unicode.hpp"
#include "harness/suite/runner/kernal_ram.hpp"

namespace kernalkit {
namespace {

using namespace kernal_ram;

void take_registers(Members& members, Expectations& expect) {
    for (std::size_t index = 0; index < register_names.size(); ++index) {
        const auto which = static_cast<Register>(index);
        if (const auto node = members.take(register_names[index])) {
            expect.registers.push_back({which, node->expected(which == Register::xy ? 0xffff : 0xff)});
        }
    }
    for (const NamedFlag& named : named_flags) {
        if (const auto node = members.take(named.name))
            (node->flag() ? expect.set_flags : expect.clear_flags) |= named.bit;
    }
}

void parse_kept(const Node& node, Expectations& expect) {
    std::vector<std::string_view> names(register_names.begin(),
                                        register_names.begin() + static_cast<int>(Register::sp));
    const std::size_t registers = names.size();
    for (const NamedFlag& named : named_flags) names.push_back(named.name);
    for (const Node& name : node.one_or_many()) {
        const std::size_t index = name.index_among(names);
        if (index < registers) {
            expect.kept_registers.push_back(static_cast<Register>(index));
        } else {
            expect.kept_flags |= named_flags.at(index - registers).bit;
        }
    }
}

Expectations::InMemory variable(std::string what, std::uint16_t address, const Node& value) {
    return {std::move(what), false, {address, {}}, value.expected(0xff)};
}

void take_memory(Members& members, Expectations& expect) {
    if (const auto node = members.take("status")) expect.memory.push_back(variable("status", status, *node));
    if (const auto node = members.take("cursor")) {
        const std::vector<Node> place = node->items();
        if (place.size() != 2) node->fail("the cursor is [row, column]");
        expect.memory.push_back(variable("cursor row", cursor_row, place[0]));
        expect.memory.push_back(variable("cursor column", cursor_column, place[1]));
    }
    for (const std::string_view key : {"ram", "io"}) {
        const auto node = members.take(key);
        if (!node) continue;
        for (const Node& member : node->entries()) {
            Expectations::InMemory& memory = expect.memory.emplace_back();
            memory.what = fmt::format("{} {}", key, printable(member.json().key));
            memory.through_cpu = key == "io";
            if (member.is_condition()) memory.number = member.expected(0xff);
            memory.block = block_at_key(member, memory.number ? Bytes{} : member.bytes());
        }
    }
    if (const auto node = members.take("unchanged")) expect.unchanged = parse_ranges(*node);
}

Bytes screen_codes(const Node& text) {
    return text.noting_place([&] { return to_screen_codes(text.text()); });
}

Expectations::Row row(int index, const Node& text) {
    Bytes codes = screen_codes(text);
    if (codes.size() > screen_columns) text.fail(fmt::format("this row has {} characters, not 40", codes.size()));
    codes.resize(screen_columns, ' ');
    return {index, std::move(codes)};
}

std::vector<Expectations::Row> parse_rows(const Node& node) {
    std::vector<Expectations::Row> rows;
    if (node.is_object()) {
        for (const Node& text : node.entries()) rows.push_back(row(text.key().number(0, screen_lines - 1), text));
        return rows;
    }
    for (const Node& text : node.items()) rows.push_back(row(static_cast<int>(rows.size()), text));
    if (rows.size() > screen_lines) node.fail("the screen has only 25 rows");
    while (rows.size() < screen_lines) rows.push_back({static_cast<int>(rows.size()), Bytes(screen_columns, ' ')});
    return rows;
}

std::vector<Bytes> parse_fragments(const Node& node) {
    std::vector<Bytes> fragments;
    for (const Node& text : node.one_or_many()) {
        if (fragments.emplace_back(screen_codes(text)).empty()) text.fail("every screen has the empty text");
    }
    return fragments;
}

}  // namespace

Expectations parse_expectations(const Node& node) {
    Expectations expect;
    Members members(node);
    take_registers(members, expect);
    take_memory(members, expect);
    if (const auto kept = members.take("keeps")) parse_kept(*kept, expect);
    if (const auto returned = members.take("returned")) expect.returned = returned->flag();
    if (const auto depth = members.take("stack_at_most")) expect.stack.emplace().max = depth->byte();
    if (const auto cycles = members.take("cycles")) expect.cycles = cycles->expected();
    if (const auto text = members.take("read")) expect.read = text->text();
    if (const auto text = members.take("output")) expect.output = text->text();
    if (const auto rows = members.take("screen")) expect.rows = parse_rows(*rows);
    if (const auto texts = members.take("screen_has")) expect.screen_has = parse_fragments(*texts);
    if (const auto texts = members.take("screen_lacks")) expect.screen_lacks = parse_fragments(*texts);
    if (const auto counts = members.take("passes")) {
        for (const Node& count : counts->entries()) {
            expect.passes.push_back(
                {"passes of " + printable(count.json().key), count.key().target(), count.expected()});
        }
    }
    for (const DeviceKeys& device : device_keys()) {
        if (device.expect == nullptr) continue;
        if (const auto value = members.take(device.key)) expect.devices.push_back(device.expect(*value));
    }
    members.finish();
    return expect;
}

}  // namespace kernalkit
