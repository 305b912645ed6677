#include "tools/packer/packer.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "harness/support/rom_file.hpp"
#include "tools/packer/search.hpp"

namespace kernalkit {
namespace {

constexpr int rom_end = kernal_start + rom_size;

template <typename... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
    throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

// Turns routines into the search's puzzle, where routines that fall into each other are one block, and back.
class Packer {
public:
    Packer(const std::vector<Routine>& routines, const std::vector<Pin>& pins) : routines_(routines) {
        join_chains();
        for (const Pin& pin : pins) add_pin(pin);
        find_gaps();
        check_room();
        for (const Routine& routine : routines) add_rules(routine);
    }

    [[nodiscard]] RomMap solve(int rounds) const {
        const Arrangement result = arrange(puzzle_, free_bytes() < 0 ? 1 : rounds);
        if (!result.solves()) fail("{}", explain(result));
        RomMap map;
        for (const Routine& routine : routines_) {
            const Puzzle::Place start = places_.at(routine.name);
            map.push_back({result.addresses[start.block] + start.offset, routine.size, routine.module, routine.name});
        }
        std::ranges::stable_sort(map, {}, [](const MapEntry& entry) { return std::pair(entry.address, entry.size); });
        return map;
    }

private:
    void join_chains() {
        std::map<std::string, const Routine*> by_name;
        for (const Routine& routine : routines_) {
            if (!by_name.emplace(routine.name, &routine).second) fail("{} is defined twice", routine.name);
        }
        std::set<std::string> followers;
        for (const Routine& routine : routines_) {
            const std::string& next = routine.falls_into;
            if (next.empty()) continue;
            if (!by_name.contains(next)) fail("{} falls into {}, which is not a routine", routine.name, next);
            if (!followers.insert(next).second) fail("{} and another routine both fall into {}", routine.name, next);
        }
        for (const Routine& head : routines_) {
            if (followers.contains(head.name)) continue;
            const int block = static_cast<int>(puzzle_.blocks.size());
            int size = 0;
            for (const Routine* part = &head; part;
                 part = part->falls_into.empty() ? nullptr : by_name[part->falls_into]) {
                define(part->name, {block, size});
                for (const Routine::Label& entry : part->entries) define(entry.name, {block, size + entry.offset});
                size += part->size;
            }
            puzzle_.blocks.push_back({size, std::nullopt});
            block_names_.push_back(head.name);
        }
        for (const Routine& routine : routines_) {
            if (!places_.contains(routine.name)) fail("{} falls into itself, in a circle", routine.name);
        }
    }

    void define(const std::string& name, Puzzle::Place place) {
        if (!places_.emplace(name, place).second) fail("{} is defined twice", name);
    }

    void add_pin(const Pin& pin) {
        if (!places_.contains(pin.symbol))
            fail("${:04X} pins {}, which is no routine or entry", pin.address, pin.symbol);
        const Puzzle::Place place = places_[pin.symbol];
        std::optional<int>& start = puzzle_.blocks[place.block].pinned_at;
        if (start && *start + place.offset != pin.address) {
            fail("{} must be at ${:04X}, but an earlier pin in {} puts it at ${:04X}", pin.symbol, pin.address,
                 block_names_[place.block], *start + place.offset);
        }
        start = pin.address - place.offset;
    }

    void find_gaps() {
        std::vector<std::pair<int, int>> pinned;  // address, block
        for (int block = 0; block < std::ssize(puzzle_.blocks); ++block) {
            if (const std::optional<int> start = puzzle_.blocks[block].pinned_at) pinned.emplace_back(*start, block);
        }
        std::ranges::sort(pinned);
        int next = kernal_start;
        std::string previous = "the memory below the ROM";
        for (const auto& [start, block] : pinned) {
            if (start < next) {
                fail("{} runs {} bytes into {}, which starts at ${:04X}", previous, next - start, block_names_[block],
                     start);
            }
            add_gap(next, start, previous, block_names_[block]);
            next = start + puzzle_.blocks[block].size;
            previous = block_names_[block];
        }
        if (next > rom_end) fail("{} runs {} bytes past the end of the ROM", previous, next - rom_end);
        add_gap(next, rom_end, previous, "the end");
    }

    void add_gap(int start, int end, const std::string& before, const std::string& after) {
        if (start == end) return;
        puzzle_.gaps.push_back({start, end - start});
        gap_places_.push_back(fmt::format("between {} and {}", before, after));
    }

    void check_room() const {
        int largest = -1;
        for (const Puzzle::Gap& gap : puzzle_.gaps) largest = std::max(largest, gap.size);
        for (int block = 0; block < std::ssize(puzzle_.blocks); ++block) {
            if (puzzle_.blocks[block].pinned_at || puzzle_.blocks[block].size <= largest) continue;
            if (free_bytes() < 0) fail("{}", too_many_bytes());
            fail("{} has {} bytes, but the largest gap between pins has {}: split it", block_names_[block],
                 puzzle_.blocks[block].size, std::max(largest, 0));
        }
    }

    void add_rules(const Routine& routine) {
        const auto at = [start = places_[routine.name]](int offset) {
            return Puzzle::Place{start.block, start.offset + offset};
        };
        for (const Routine::Label& branch : routine.branches) {
            if (!places_.contains(branch.name)) {
                fail("{} branches to {}, which is no routine or entry", routine.name, branch.name);
            }
            puzzle_.rules.push_back({Puzzle::Rule::branch, at(branch.offset), places_[branch.name]});
            rule_failures_.push_back(fmt::format("the branch in {} cannot reach {}", routine.name, branch.name));
        }
        for (const Routine::Span& span : routine.same_page) {
            puzzle_.rules.push_back({Puzzle::Rule::same_page, at(span.first), at(span.last)});
            rule_failures_.push_back(fmt::format("{} crosses a page where it must not", routine.name));
        }
    }

    [[nodiscard]] int free_bytes() const {
        int bytes = rom_size;
        for (const Routine& routine : routines_) bytes -= routine.size;
        return bytes;
    }

    [[nodiscard]] std::string module_sizes() const {
        std::map<std::string, int> sizes;
        for (const Routine& routine : routines_) sizes[routine.module] += routine.size;
        std::string text;
        for (const auto& [module, size] : sizes) text += fmt::format("\n  {:9} {:5}", module, size);
        return text;
    }

    [[nodiscard]] std::string explain(const Arrangement& miss) const {
        std::string text = free_bytes() < 0
                               ? too_many_bytes()
                               : fmt::format("no arrangement fits, though {} bytes are free.", free_bytes());
        text += "\nIn the best arrangement:";
        for (const int rule : miss.broken_rules) text += "\n  " + rule_failures_[rule];
        std::string unused;
        for (int index = 0; index < std::ssize(puzzle_.gaps); ++index) {
            const Puzzle::Gap& gap = puzzle_.gaps[index];
            int room = gap.size;
            std::string names;
            for (int block = 0; block < std::ssize(puzzle_.blocks); ++block) {
                if (miss.gap_of[block] != index) continue;
                room -= puzzle_.blocks[block].size;
                names += fmt::format(" {} ({})", block_names_[block], puzzle_.blocks[block].size);
            }
            if (room < 0) {
                text += fmt::format("\n  the gap of {} bytes at ${:04X} is {} too small for{}", gap.size, gap.start,
                                    -room, names);
            } else if (room > 0) {
                unused += fmt::format("\n  {} of the {} bytes {} are unused", room, gap.size, gap_places_[index]);
            }
        }
        return text + unused + "\nSave bytes, cut out short routines for the small gaps, or turn a branch into a jump.";
    }

    [[nodiscard]] std::string too_many_bytes() const {
        return fmt::format("the routines are {} bytes too many for the ROM:{}", -free_bytes(), module_sizes());
    }

    const std::vector<Routine>& routines_;
    Puzzle puzzle_;
    std::map<std::string, Puzzle::Place> places_;
    std::vector<std::string> block_names_;
    std::vector<std::string> gap_places_;
    std::vector<std::string> rule_failures_;
};

}  // namespace

RomMap pack(const std::vector<Routine>& routines, const std::vector<Pin>& pins, int rounds) {
    return Packer(routines, pins).solve(rounds);
}

std::string linker_config(const RomMap& map) {
    std::string text = fmt::format(
        "MEMORY {{\n    ROM: start = ${:04X}, size = ${:04X}, fill = yes, fillval = $FF, file = %O;\n}}\nSEGMENTS {{\n",
        kernal_start, rom_size);
    for (const MapEntry& entry : map) {
        text += fmt::format("    R_{}: load = ROM, type = ro, start = ${:04X};\n", entry.routine, entry.address);
    }
    return text + "}\n";
}

}  // namespace kernalkit
