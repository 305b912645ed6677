#include "tools/packer/search.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <random>

namespace kernalkit {
namespace {

// Stands once in each gap's list: the blocks before it are packed to the gap's start, the others to its end.
constexpr int slack = -1;

constexpr std::size_t largest_pool = 7;

// Only the largest gap may overflow at face value, and cheating anywhere else costs more than it can gain. So the
// nearest miss tells how many bytes have to be saved.
constexpr int byte_cost = 4;
constexpr int overflow_surcharge = 20 * byte_cost;
constexpr int broken_rule_cost = 32 * byte_cost;
constexpr int small_gap = 24;
constexpr int medium_gap = 100;

constexpr int steps_per_round = 40;
constexpr int moves_per_block = 60;  // in each step of the first round

class Search {
public:
    explicit Search(const Puzzle& puzzle)
        : puzzle_(puzzle),
          gaps_by_size_(puzzle.gaps.size()),
          contents_(puzzle.gaps.size(), {slack}),
          room_(puzzle.gaps.size()),
          gap_of_(puzzle.blocks.size(), -1),
          address_(puzzle.blocks.size()),
          rules_of_(puzzle.blocks.size()),
          is_tied_(puzzle.blocks.size()),
          rule_cost_(puzzle.rules.size()) {
        for (int block = 0; block < std::ssize(puzzle.blocks); ++block) {
            if (const std::optional<int> pin = puzzle.blocks[block].pinned_at) {
                address_[block] = *pin;
            } else {
                floating_.push_back(block);
            }
        }
        for (int rule = 0; rule < std::ssize(puzzle.rules); ++rule) {
            const int from = puzzle.rules[rule].from.block;
            const int to = puzzle.rules[rule].to.block;
            rules_of_[from].push_back(rule);
            if (from == to) continue;
            rules_of_[to].push_back(rule);
            is_tied_[from] = is_tied_[to] = true;
        }
        std::iota(gaps_by_size_.begin(), gaps_by_size_.end(), 0);
        std::ranges::stable_sort(gaps_by_size_, std::greater(), [&](int gap) { return puzzle.gaps[gap].size; });
        fill_largest_first();
    }

    Arrangement run(int rounds) {
        keep_if_best();
        for (int round = 0; round < rounds && !floating_.empty(); ++round) {
            for (int step = 0; step < steps_per_round; ++step) {
                // The chance, in 256ths, of accepting a move that costs one byte: it falls from 0.9 to 0.08.
                const int cooling = steps_per_round - step;
                const int heat = 20 + 210 * cooling * cooling / (steps_per_round * steps_per_round);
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
            const auto tightest = std::ranges::min_element(
                room, {}, [size](int left) { return left >= size ? left : std::numeric_limits<int>::max(); });
            const auto gap = *tightest >= size ? tightest - room.begin() : gaps_by_size_.front();
            room[gap] -= size;
            std::vector<int>& list = contents_[gap];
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

    // Unused bytes cost something too, the more the smaller the gap, which leads short blocks to where only they fit.
    [[nodiscard]] int room_cost(int gap, int room) const {
        const int size = puzzle_.gaps[gap].size;
        if (room >= 0) return room * (size < small_gap ? byte_cost : size < medium_gap ? byte_cost / 2 : 0);
        return gap == gaps_by_size_.front() ? -room * byte_cost : overflow_surcharge - 2 * room * byte_cost;
    }

    void lay_out(int gap) {
        int room = puzzle_.gaps[gap].size;
        for (const int block : contents_[gap]) room -= block == slack ? 0 : puzzle_.blocks[block].size;
        cost_ += room_cost(gap, room) - room_cost(gap, room_[gap]);
        waste_cost_ += room_cost(gap, std::max(room, 0)) - room_cost(gap, std::max(room_[gap], 0));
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
            cost = broken_rule_cost + byte_cost * std::min(excess / 16, 8);
        }
        cost_ += cost - rule_cost_[index];
        rule_cost_[index] = cost;
    }

    // A gap for `block`: its own, one near something that it is tied to, or any, the larger ones more often.
    int choose_gap(int block) {
        const int choice = below(8);
        if (choice == 0 && !rules_of_[block].empty()) return gap_of_[block];
        if (choice < 6 && is_tied_[block]) {
            const Puzzle::Rule& rule = puzzle_.rules[rules_of_[block][below(rules_of_[block].size())]];
            const int wanted = address(rule.from.block == block ? rule.to : rule.from) + below(256) - 128;
            const auto after = std::ranges::upper_bound(puzzle_.gaps, wanted, {}, &Puzzle::Gap::start);
            return std::max(static_cast<int>(after - puzzle_.gaps.begin()) - 1, 0);
        }
        if (choice >= 6) return gap_of_[floating_[below(floating_.size())]];
        const auto too_small =
            std::ranges::partition_point(gaps_by_size_, [&](int gap) { return could_hold(gap, block); });
        return gaps_by_size_[below(too_small - gaps_by_size_.begin())];
    }

    [[nodiscard]] int size_of(int block) const { return puzzle_.blocks[block].size; }
    [[nodiscard]] bool could_hold(int gap, int block) const { return size_of(block) <= puzzle_.gaps[gap].size; }

    // A move is a set of blocks that change sides between two gaps. These two propose one in movers_.

    // One block goes, and blocks of about its size come back.
    void propose_exchange(int block, int to) {
        const int from = gap_of_[block];
        const std::vector<int>& target = contents_[to];
        movers_ = {block};
        for (int owed = from == to || below(4) == 0 ? 0 : size_of(block), tries = 4 + size_of(block) / 16;
             owed > 0 && tries > 0; --tries) {
            const int other = target[below(target.size())];
            if (other == slack || size_of(other) > owed + 8 || !could_hold(from, other)) continue;
            if (std::ranges::count(movers_, other) != 0) continue;
            owed -= size_of(other);
            movers_.push_back(other);
        }
    }

    // A few untied blocks are dealt out again, in the way that overflows least.
    void propose_deal(int first, int second) {
        pool_.clear();
        for (const auto& [gap, other] : {std::pair{first, second}, {second, first}}) {
            for (const int block : contents_[gap]) {
                if (block != slack && !is_tied_[block] && could_hold(other, block)) pool_.push_back(block);
            }
        }
        const std::size_t count = std::min(pool_.size(), largest_pool);
        for (std::size_t kept = 0; kept < count; ++kept) {
            std::swap(pool_[kept], pool_[kept + below(pool_.size() - kept)]);
        }

        std::array<int, 1 << largest_pool> gains;  // of the first gap, by the subset that changes sides
        gains[0] = 0;
        unsigned best = 0;
        int least = std::numeric_limits<int>::max();
        for (unsigned subset = 1; subset < 1U << count; ++subset) {
            gains[subset] = gains[subset & (subset - 1)] + gain(first, pool_[std::countr_zero(subset)]);
            if (const int cost = cost_of_shift(first, second, gains[subset]); cost < least) {
                least = cost;
                best = subset;
            }
        }
        movers_.clear();
        for (; best != 0; best &= best - 1) movers_.push_back(pool_[std::countr_zero(best)]);
    }

    [[nodiscard]] int gain(int gap, int mover) const {
        return gap_of_[mover] == gap ? -size_of(mover) : size_of(mover);
    }

    // The overflow of two gaps once so many bytes have gone from the second to the first.
    [[nodiscard]] int cost_of_shift(int first, int second, int bytes) const {
        return room_cost(first, room_[first] - bytes) + room_cost(second, room_[second] + bytes);
    }

    // Most moves overflow too much, and are turned down before anything is laid out.
    [[nodiscard]] bool is_hopeless(int from, int to, int allowance) const {
        if (from == to) return false;
        int bytes = 0;
        int increase = -cost_of_shift(from, to, 0);
        for (const int mover : movers_) {
            bytes += gain(from, mover);
            for (const int rule : rules_of_[mover]) increase -= rule_cost_[rule];
        }
        return movers_.empty() || increase + cost_of_shift(from, to, bytes) > allowance;
    }

    void try_move(int heat) {
        const int block = floating_[below(floating_.size())];
        const int from = gap_of_[block];
        const int to = choose_gap(block);
        if (!could_hold(to, block)) return;
        if (from != to && !is_tied_[block] && below(2) == 0) {
            propose_deal(from, to);
        } else {
            propose_exchange(block, to);
        }
        int allowance = below(byte_cost);
        while (below(256) < heat) allowance += byte_cost;
        if (is_hopeless(from, to, allowance)) return;

        source_before_ = contents_[from];
        target_before_ = contents_[to];
        const int cost_before = cost_;
        for (const int mover : movers_) {
            std::vector<int>& left = contents_[gap_of_[mover]];
            std::vector<int>& joined = contents_[from + to - gap_of_[mover]];
            left.erase(std::ranges::find(left, mover));
            joined.insert(joined.begin() + below(joined.size() + 1), mover);
        }
        settle(from, to);

        if (cost_ - cost_before <= allowance) {
            keep_if_best();
        } else {
            contents_[from].swap(source_before_);
            if (to != from) contents_[to].swap(target_before_);
            settle(from, to);
        }
    }

    void keep_if_best() {
        if (cost_ - waste_cost_ >= best_cost_) return;
        best_cost_ = cost_ - waste_cost_;
        best_ = {address_, gap_of_, 0, {}};
        for (const int room : room_) best_.overflow += std::max(-room, 0);
        for (int rule = 0; rule < std::ssize(rule_cost_); ++rule) {
            if (rule_cost_[rule] > 0) best_.broken_rules.push_back(rule);
        }
    }

    const Puzzle& puzzle_;
    std::vector<int> gaps_by_size_;  // the largest first

    std::mt19937 random_{64};
    std::vector<int> floating_;
    std::vector<std::vector<int>> contents_;  // by gap
    std::vector<int> room_;                   // negative where blocks stick out
    std::vector<int> gap_of_;                 // by block
    std::vector<int> address_;
    std::vector<std::vector<int>> rules_of_;
    std::vector<bool> is_tied_;  // by a branch to another block
    std::vector<int> rule_cost_;
    int cost_ = 0;
    int waste_cost_ = 0;  // the part of cost_ that does not stand in the way of a solution
    std::vector<int> moved_, movers_, pool_, source_before_, target_before_;  // scratch of one move
    Arrangement best_;
    int best_cost_ = std::numeric_limits<int>::max();
};

}  // namespace

Arrangement arrange(const Puzzle& puzzle, int rounds) { return Search(puzzle).run(rounds); }

}  // namespace kernalkit
