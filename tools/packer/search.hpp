// The search for an arrangement of blocks in the ROM's gaps. It knows sizes and distances, and no names.
#pragma once

#include <optional>
#include <vector>

namespace kernalkit {

struct Puzzle {
    struct Block {
        int size = 0;
        std::optional<int> pinned_at;
    };
    struct Place {
        int block = 0;
        int offset = 0;
    };
    // Either a branch that ends at `from` reaches `to`, or both lie in one page.
    struct Rule {
        enum Kind { branch, same_page } kind = branch;
        Place from;
        Place to;
    };
    struct Gap {
        int start = 0;
        int size = 0;
    };

    std::vector<Block> blocks;
    std::vector<Rule> rules;
    std::vector<Gap> gaps;
};

struct Arrangement {
    std::vector<int> addresses;  // of the blocks
    std::vector<int> gap_of;     // -1 for a pinned block
    int overflow = 0;            // bytes that stick out of their gaps
    std::vector<int> broken_rules;

    [[nodiscard]] bool solves() const { return overflow == 0 && broken_rules.empty(); }
};

// Simulated annealing, in integers and from a fixed seed, so that every machine finds the same arrangement.
// Returns a solution, or else the nearest miss of `rounds` attempts.
Arrangement arrange(const Puzzle& puzzle, int rounds);

}  // namespace kernalkit
