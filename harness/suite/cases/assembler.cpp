#include "harness/suite/cases/assembler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "harness/chips/opcodes.hpp"
#include "harness/suite/cases/case_text.hpp"
#include "harness/suite/cases/unicode.hpp"

namespace kernalkit {
namespace {

constexpr std::size_t memory_size = 0x10000;

// The first `wanted` that is not within quotes.
std::size_t find_unquoted(std::string_view text, char wanted) {
    for (std::size_t index = 0; index < text.size(); ++index) {
        if (text[index] == wanted) return index;
        if (text[index] == '"') index = text.find('"', index + 1);
        if (index < text.size() && text[index] == '\'') index = text.find('\'', index + 2);
        if (index == std::string_view::npos) break;
    }
    return std::string_view::npos;
}

std::optional<std::uint8_t> find_opcode(std::string_view name, Addressing addressing) {
    for (unsigned code = 0; code < opcodes.size(); ++code) {
        const bool fits = opcodes[code].addressing == addressing && same_name(mnemonic(opcodes[code].operation), name);
        if (fits && is_documented(code)) return code;
    }
    return std::nullopt;
}

// One way to write an operand, and the modes that it may stand for: with one byte, and with two.
struct OperandForm {
    std::string_view prefix;
    std::string_view suffix;
    std::optional<Addressing> narrow;
    std::optional<Addressing> wide;
};

constexpr OperandForm operand_forms[] = {{"#", "", Addressing::imm, {}},
                                         {"(", ",x)", Addressing::izx, {}},
                                         {"(", "),y", Addressing::izy, {}},
                                         {"(", ")", {}, Addressing::ind},
                                         {"", ",x", Addressing::zpx, Addressing::abx},
                                         {"", ",y", Addressing::zpy, Addressing::aby},
                                         {"", "", Addressing::zp, Addressing::abs}};

// The text without its suffix, which may be in either letter case and spaced out.
std::optional<std::string_view> without_suffix(std::string_view text, std::string_view suffix) {
    for (; !suffix.empty(); suffix.remove_suffix(1)) {
        if (text.empty() || !same_name(text.substr(text.size() - 1), suffix.substr(suffix.size() - 1))) return {};
        text = trimmed(text.substr(0, text.size() - 1));
    }
    return text;
}

class Assembler {
public:
    Assembler(const Node& lines, std::uint16_t origin)
        : lines_(lines.one_or_many()), origin_(origin), labels_(&lines.symbols()), here_(&labels_) {
        run_pass();
    }

    std::vector<Symbols::Symbol> labels() const { return labels_.own(); }

    Bytes finish() {
        final_pass_ = true;
        run_pass();
        return std::move(code_);
    }

private:
    void run_pass() {
        code_.clear();
        for (line_ = 0; line_ < lines_.size(); ++line_) {
            const Node& line = lines_[line_];
            line.noting_place([&] { assemble_line(line.string()); });
            if (origin_ + code_.size() > memory_size) line.fail("the code runs past $FFFF");
        }
    }

    void assemble_line(std::string_view text) {
        const auto address = static_cast<std::int64_t>(origin_ + code_.size());
        here_.define("*", address);
        text = text.substr(0, find_unquoted(text, ';'));
        if (const std::size_t colon = find_unquoted(text, ':'); colon != std::string_view::npos) {
            if (!final_pass_) define_label(trimmed(text.substr(0, colon)), address);
            text.remove_prefix(colon + 1);
        }
        text = trimmed(text);
        if (text.empty()) return;
        const std::string_view name = text.substr(0, text.find_first_of(" \t"));
        const std::string_view operand = trimmed(text.substr(name.size()));
        if (same_name(name, ".byte") || same_name(name, ".text")) {
            assemble_data(operand, 1);
        } else if (same_name(name, ".word")) {
            assemble_data(operand, 2);
        } else if (!assemble_instruction(name, operand, address)) {
            throw NotationError(fmt::format("\"{}\" is not a 6502 instruction", printable(text)));
        }
    }

    void define_label(std::string_view name, std::int64_t address) {
        if (!is_label_name(name)) throw NotationError(fmt::format("\"{}\" cannot be a label", printable(name)));
        if (!defined_.emplace(name).second) throw NotationError(fmt::format("the label {} is defined twice", name));
        labels_.define(name, address);
    }

    void assemble_data(std::string_view items, int width) {
        for (;;) {
            const std::size_t comma = find_unquoted(items, ',');
            const std::string_view item = trimmed(items.substr(0, comma));
            if (width == 1 && item.size() >= 2 && item.starts_with('"') && item.ends_with('"')) {
                std::ranges::copy(parse_case_text(item.substr(1, item.size() - 2)), std::back_inserter(code_));
            } else {
                emit(value_of(item), width);
            }
            if (comma == std::string_view::npos || code_.size() > memory_size) return;
            items.remove_prefix(comma + 1);
        }
    }

    bool assemble_instruction(std::string_view name, std::string_view operand, std::int64_t address) {
        if (const auto opcode = find_opcode(name, Addressing::acc);
            opcode && (operand.empty() || same_name(operand, "a"))) {
            return emit_instruction(opcode, 0, 0);
        }
        if (operand.empty()) return emit_instruction(find_opcode(name, Addressing::imp), 0, 0);
        if (const auto opcode = find_opcode(name, Addressing::rel)) {
            const std::int64_t distance = value_of(operand).value_or(address) - (address + 2);
            if (final_pass_ && (distance < -128 || distance > 127))
                throw NotationError("the branch cannot reach so far");
            return emit_instruction(opcode, distance & 0xff, 1);
        }
        for (const OperandForm& form : operand_forms) {
            if (!operand.starts_with(form.prefix)) continue;
            const auto expression = without_suffix(operand.substr(form.prefix.size()), form.suffix);
            if (!expression) continue;
            const auto narrow = form.narrow ? find_opcode(name, *form.narrow) : std::nullopt;
            const auto wide = form.wide ? find_opcode(name, *form.wide) : std::nullopt;
            if (!narrow && !wide) return false;
            const auto value = value_of(*expression);
            if (!final_pass_ && wide && (!narrow || !value || *value > 0xff)) wide_lines_.insert(line_);
            return wide_lines_.contains(line_) ? emit_instruction(wide, value, 2) : emit_instruction(narrow, value, 1);
        }
        return false;
    }

    // Nothing, in the first pass, if the expression names a label that is still to come.
    std::optional<std::int64_t> value_of(std::string_view expression) const {
        try {
            return evaluate(expression, here_);
        } catch (const UnknownLabel&) {
            if (final_pass_) throw;
            return std::nullopt;
        }
    }

    bool emit_instruction(std::optional<std::uint8_t> opcode, std::optional<std::int64_t> operand, int width) {
        if (!opcode) return false;
        code_.push_back(*opcode);
        emit(operand, width);
        return true;
    }

    void emit(std::optional<std::int64_t> known, int width) {
        const std::int64_t value = known.value_or(0);
        if (final_pass_ && (value < 0 || value >> (8 * width) != 0)) {
            throw NotationError(fmt::format("{} does not fit in {} bits", value, 8 * width));
        }
        for (int byte = 0; byte < width; ++byte) code_.push_back(value >> (8 * byte));
    }

    std::vector<Node> lines_;
    std::size_t origin_;
    Symbols labels_;
    Symbols here_;  // `*`, over the labels
    std::set<std::string> defined_;
    std::set<std::size_t> wide_lines_;  // the first pass settles every length
    bool final_pass_ = false;
    std::size_t line_ = 0;
    Bytes code_;
};

}  // namespace

Bytes assemble(const Node& lines, std::uint16_t origin) { return Assembler(lines, origin).finish(); }

std::vector<Symbols::Symbol> labels_defined_by(const Node& lines, std::uint16_t origin) {
    return Assembler(lines, origin).labels();
}

}  // namespace kernalkit
