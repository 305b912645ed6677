#include "tools/packer/search.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <random>

namespace kernalkit {
namespace {

// Stands once in each gap's list: the blocks before it are packed to the gap's start, the others to its end.
constexpr int slack = -1;

constexpr std::size_t largest_pool = 7;

// Costs are in bytes. Only the largest gap may overflow at face value, and cheating anywhere else costs more than it
// can gain. So the cost of a miss is the number of bytes that have to be saved.
constexpr int overflow_surcharge = 12;
constexpr int broken_rule_cost = 16;

constexpr int steps_per_round = 40;
constexpr int moves_per_block = 60;  // in each step of the first round

class Search {
public:
    explicit Search(const Puzzle& puzzle)
        : puzzle_(puzzle),
          largest_gap_(std::ranges::max_element(puzzle.gaps, {}, &Puzzle::Gap::size) - puzzle.gaps.begin()),
          contents_(puzzle.gaps.size(), {slack}),
          room_(puzzle.gaps.size()),
          gap_of_(puzzle.blocks.size(), -1),
          address_(puzzle.blocks.size()),
          rules_of_(puzzle.blocks.size()),
          rule_cost_(puzzle.rules.size()) {
        for (int block = 0; block < std::ssize(puzzle.blocks); ++block) {
            if (const std::optional<int> pin = puzzle.blocks[block].pinned_at) {
                address_[block] = *pin;
            } else {
                floating_.push_back(block);
            }
        }
        for (int rule = 0; rule < std::ssize(puzzle.rules); ++rule) {
            rules_of_[puzzle.rules[rule].from.block].push_back(rule);
            rules_of_[puzzle.rules[rule].to.block].push_back(rule);
        }
        fill_largest_first();
    }

    Arrangement run(int rounds) {
        keep_if_best();
        for (int round = 0; round < rounds && !floating_.empty(); ++round) {
            for (int step = 0; step < steps_per_round; ++step) {
                // The chance, in 256ths, of accepting a move that costs one byte: it falls from 0.9 to 0.16.
                const int cooling = steps_per_round - step;
                const int heat = 40 + 190 * cooling * cooling / (steps_per_round * steps_per_round);
                for (auto moves = moves_per_block * std::ssize(floating_) << std::min(round, 4); moves > 0; --moves) {
                    if (best_cost_ == 0) return best_;
                    try_move(heat);
                }
            }
        }
        return best_;
    }

private:
    int below(std::size_t limit) { return static_cast<int>((std::uint64_t{random_()} * limit) >> 32); }
    [[nodiscard]] int address(Puzzle::Place place) const { return address_[place.block] + place.offset; }

    void fill_largest_first() {
        std::ranges::stable_sort(floating_, std::greater(), [&](int block) { return puzzle_.blocks[block].size; });
        std::vector<int> room;
        room.reserve(puzzle_.gaps.size());
        for (const Puzzle::Gap& gap : puzzle_.gaps) room.push_back(gap.size);
        for (const int block : floating_) {
            const int size = puzzle_.blocks[block].size;
            const auto tightest = std::ranges::min_element(room, {}, [size](int left) {
                return left >= size ? left : std::numeric_limits<int>::max() / 2 - left;
            });
            *tightest -= size;
            std::vector<int>& list = contents_[tightest - room.begin()];
            list.insert(list.end() - 1, block);
        }
        for (int gap = 0; gap < std::ssize(contents_); ++gap) settle(gap, gap);
        for (int rule = 0; rule < std::ssize(rule_cost_); ++rule) price(rule);
    }

    // Brings the addresses and the cost up to date with the lists of two gaps.
    void settle(int first, int second) {
        lay_out(first);
        if (second != first) lay_out(second);
        for (const int block : moved_) {
            for (const int rule : rules_of_[block]) price(rule);
        }
        moved_.clear();
    }

    [[nodiscard]] int overflow_cost(int gap, int room) const {
        if (room >= 0) return 0;
        return gap == largest_gap_ ? -room : overflow_surcharge - 2 * room;
    }

    void lay_out(int gap) {
        int room = puzzle_.gaps[gap].size;
        for (const int block : contents_[gap]) room -= block == slack ? 0 : puzzle_.blocks[block].size;
        cost_ += overflow_cost(gap, room) - overflow_cost(gap, room_[gap]);
        room_[gap] = room;
        int next = puzzle_.gaps[gap].start;
        for (const int block : contents_[gap]) {
            if (block == slack) {
                next += std::max(room, 0);
                continue;
            }
            if (address_[block] != next) moved_.push_back(block);
            address_[block] = next;
            gap_of_[block] = gap;
            next += puzzle_.blocks[block].size;
        }
    }

    // A broken rule costs a little more the further a branch is from reaching.
    void price(int index) {
        const Puzzle::Rule& rule = puzzle_.rules[index];
        const int from = address(rule.from);
        const int to = address(rule.to);
        int cost = 0;
        if (rule.kind == Puzzle::Rule::same_page) {
            cost = from >> 8 == to >> 8 ? 0 : broken_rule_cost;
        } else if (const int excess = std::max(to - from - 127, from - to - 128); excess > 0) {
            cost = broken_rule_cost + std::min(excess / 16, 8);
        }
        cost_ += cost - rule_cost_[index];
        rule_cost_[index] = cost;
    }

    // A gap for `block`: its own, one near something that it is tied to, or any, the larger ones more often.
    int choose_gap(int block) {
        const int choice = below(8);
        if (choice == 0) return gap_of_[block];
        if (choice < 4 && !rules_of_[block].empty()) {
            const Puzzle::Rule& rule = puzzle_.rules[rules_of_[block][below(rules_of_[block].size())]];
            const int wanted = address(rule.from.block == block ? rule.to : rule.from) + below(256) - 128;
            const auto after = std::ranges::upper_bound(puzzle_.gaps, wanted, {}, &Puzzle::Gap::start);
            return std::max(static_cast<int>(after - puzzle_.gaps.begin()) - 1, 0);
        }
        return choice < 6 ? below(contents_.size()) : gap_of_[floating_[below(floating_.size())]];
    }

    // Moves one block to another gap, and takes blocks of about its size back.
    void exchange(int block, int to) {
        const int from = gap_of_[block];
        std::vector<int>& source = contents_[from];
        std::vector<int>& target = contents_[to];
        const auto hole = source.erase(std::ranges::find(source, block)) - source.begin();
        for (int owed = from == to || below(4) == 0 ? 0 : puzzle_.blocks[block].size, tries = 4; owed > 0 && tries > 0;
             --tries) {
            const auto other = target.begin() + below(target.size());
            if (*other == slack || puzzle_.blocks[*other].size > owed + 8) continue;
            owed -= puzzle_.blocks[*other].size;
            source.insert(source.begin() + hole, *other);
            target.erase(other);
        }
        target.insert(target.begin() + below(target.size() + 1), block);
    }

    // Pools a few untied blocks of two gaps, and deals them out again in the way that overflows least.
    void redeal(int first, int second) {
        const int gaps[] = {first, second};
        int room[2] = {};
        pool_.clear();
        for (int side = 0; side < 2; ++side) {
            room[side] = room_[gaps[side]];
            for (const int block : contents_[gaps[side]]) {
                if (block != slack && rules_of_[block].empty()) pool_.push_back(block);
            }
        }
        for (std::size_t kept = 0; kept < pool_.size(); ++kept) {
            std::swap(pool_[kept], pool_[kept + below(pool_.size() - kept)]);
        }
        pool_.resize(std::min(pool_.size(), largest_pool));

        // For each subset of the pool: the bytes that the first gap gains if those blocks change sides.
        std::array<int, 1 << largest_pool> gain;
        gain[0] = 0;
        unsigned best = 0;
        int least = std::numeric_limits<int>::max();
        for (unsigned subset = 1; subset < 1U << pool_.size(); ++subset) {
            const int block = pool_[std::countr_zero(subset)];
            const int size = puzzle_.blocks[block].size;
            gain[subset] = gain[subset & (subset - 1)] + (gap_of_[block] == first ? -size : size);
            const int cost =
                overflow_cost(first, room[0] - gain[subset]) + overflow_cost(second, room[1] + gain[subset]);
            if (cost < least) {
                least = cost;
                best = subset;
            }
        }
        for (; best != 0; best &= best - 1) {
            const int block = pool_[std::countr_zero(best)];
            std::vector<int>& from = contents_[gap_of_[block]];
            std::vector<int>& to = contents_[first + second - gap_of_[block]];
            from.erase(std::ranges::find(from, block));
            to.insert(to.begin() + below(to.size() + 1), block);
        }
    }

    void try_move(int heat) {
        const int block = floating_[below(floating_.size())];
        const int from = gap_of_[block];
        const int to = choose_gap(block);
        std::vector<int>& source = contents_[from];
        std::vector<int>& target = contents_[to];
        source_before_ = source;
        target_before_ = target;
        const int cost_before = cost_;

        if (from != to && rules_of_[block].empty() && below(2) == 0) {
            redeal(from, to);
        } else {
            exchange(block, to);
        }
        settle(from, to);

        if (accepts(cost_ - cost_before, heat)) {
            keep_if_best();
        } else {
            source.swap(source_before_);
            if (to != from) target.swap(target_before_);
            settle(from, to);
        }
    }

    bool accepts(int increase, int heat) {
        for (; increase > 0; --increase) {
            if (below(256) >= heat) return false;
        }
        return true;
    }

    void keep_if_best() {
        if (cost_ >= best_cost_) return;
        best_cost_ = cost_;
        best_ = {address_, gap_of_, 0, {}};
        for (const int room : room_) best_.overflow += std::max(-room, 0);
        for (int rule = 0; rule < std::ssize(rule_cost_); ++rule) {
            if (rule_cost_[rule] > 0) best_.broken_rules.push_back(rule);
        }
    }

    const Puzzle& puzzle_;
    int largest_gap_;

    std::mt19937 random_{64};
    std::vector<int> floating_;
    std::vector<std::vector<int>> contents_;  // by gap
    std::vector<int> room_;                   // negative where blocks stick out
    std::vector<int> gap_of_;                 // by block
    std::vector<int> address_;
    std::vector<std::vector<int>> rules_of_;
    std::vector<int> rule_cost_;
    int cost_ = 0;
    std::vector<int> moved_, pool_, source_before_, target_before_;  // scratch of one move
    Arrangement best_;
    int best_cost_ = std::numeric_limits<int>::max();
};

}  // namespace

Arrangement arrange(const Puzzle& puzzle, int rounds) { return Search(puzzle).run(rounds); }

}  // namespace kernalkit
