// The keys of `modem` in case files (docs/rs232.md).
#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "harness/devices/modem/modem.hpp"
#include "harness/machine/machine.hpp"
#include "harness/suite/devices/device_keys.hpp"

namespace kernalkit {
namespace {

using ModemAction = std::function<void(Modem&)>;
using ModemCheck = std::function<void(const Modem&, Findings&)>;

constexpr double longest_level = 10'000;  // bits

Modem& modem_of(Machine& machine) {
    auto* modem = machine.find<Modem>();
    if (modem == nullptr) throw std::runtime_error("the case uses a modem, but \"given\" has none");
    return *modem;
}

FrameFormat take_format(Members& members) {
    FrameFormat format;
    if (const auto baud = members.take("baud")) format.baud = baud->real(10, 57'600);
    if (const auto bits = members.take("data_bits")) format.data_bits = static_cast<int>(bits->number(5, 8));
    if (const auto bits = members.take("stop_bits")) format.stop_bits = static_cast<int>(bits->number(1, 2));
    if (const auto parity = members.take("parity")) {
        format.parity = parity->choice<Parity>({{"none", Parity::none},
                                                {"odd", Parity::odd},
                                                {"even", Parity::even},
                                                {"mark", Parity::mark},
                                                {"space", Parity::space}});
    }
    return format;
}

void take_lines(Members& members, std::vector<ModemAction>& actions) {
    if (const auto dsr = members.take("dsr")) {
        actions.emplace_back([high = dsr->flag()](Modem& modem) { modem.set_dsr(high); });
    }
    if (const auto node = members.take("cts")) {
        ClearToSend cts = ClearToSend::low;
        if (!node->is_flag()) {
            cts = node->choice<ClearToSend>({{"follows-rts", ClearToSend::follows_rts}});
        } else if (node->flag()) {
            cts = ClearToSend::high;
        }
        actions.emplace_back([cts](Modem& modem) { modem.set_cts(cts); });
    }
}

void take_signals(Members& members, std::vector<ModemAction>& actions) {
    for (const bool high : {true, false}) {
        if (const auto node = members.take(high ? "idle" : "low")) {
            actions.emplace_back(
                [high, bits = node->real(0.001, longest_level)](Modem& modem) { modem.send_level(high, bits); });
        }
    }
    if (const auto node = members.take("break"); node && node->flag()) actions.emplace_back(&Modem::send_break);

    const auto fault_node = members.take("fault");
    const auto text = members.take("send");
    if (fault_node && !text) fault_node->fail("a fault needs bytes to \"send\"");
    if (!text) return;
    const FrameFault fault =
        fault_node ? fault_node->choice<FrameFault>({{"parity", FrameFault::parity}, {"framing", FrameFault::framing}})
                   : FrameFault::none;
    actions.emplace_back([fault, bytes = text->text()](Modem& modem) {
        if (fault == FrameFault::parity && modem.format().parity == Parity::none) {
            throw std::runtime_error("a parity fault needs a modem with a \"parity\"");
        }
        modem.send(bytes, fault);
    });
}

DeviceAction attach(const Node& node) {
    Members members(node);
    const FrameFormat format = take_format(members);
    const auto speed = members.take("speed");
    std::vector<ModemAction> actions;
    take_lines(members, actions);
    members.finish();
    return [format, actions, speed = speed ? speed->real(0.5, 2) : 1](Machine& machine) {
        auto& modem = machine.attach<Modem>(format, speed);
        for (const auto& action : actions) action(modem);
    };
}

DeviceAction control(const Node& node) {
    std::vector<ModemAction> actions;
    for (const Node& item : node.one_or_many()) {
        Members members(item);
        take_lines(members, actions);
        take_signals(members, actions);
        members.finish();
    }
    return [actions](Machine& machine) {
        for (const auto& action : actions) action(modem_of(machine));
    };
}

DeviceExpectation expect(const Node& node) {
    Members members(node);
    std::vector<ModemCheck> checks;
    const auto take_flag = [&](const std::string& key, bool (Modem::*read)() const) {
        const auto wanted = members.take(key);
        if (!wanted) return;
        checks.emplace_back([key, read, high = wanted->flag()](const Modem& modem, Findings& findings) {
            findings.check_flag("modem " + key, high, (modem.*read)());
        });
    };
    const auto take_number = [&](const std::string& key, double (*read)(const Modem&)) {
        const auto wanted = members.take(key);
        if (!wanted) return;
        checks.emplace_back([key, read, expected = wanted->expected()](const Modem& modem, Findings& findings) {
            findings.check("modem " + key, expected, std::llround(read(modem)));
        });
    };
    if (const auto text = members.take("received")) {
        checks.emplace_back([bytes = text->text()](const Modem& modem, Findings& findings) {
            findings.check_text("modem received", bytes, modem.received());
        });
    }
    take_flag("rts", &Modem::rts);
    take_flag("dtr", &Modem::dtr);
    take_flag("txd", &Modem::txd);
    take_flag("sending", &Modem::is_sending);
    take_number("count", [](const Modem& modem) { return static_cast<double>(modem.received().size()); });
    take_number("bit_time", [](const Modem& modem) { return modem.measured_bit_time(); });
    take_number("frame_bits", [](const Modem& modem) { return static_cast<double>(modem.shortest_frame()); });
    members.finish();
    return [checks](Machine& /*machine*/) -> DeviceCheck {
        return [checks](Machine& machine, Findings& findings) {
            for (const auto& check : checks) check(modem_of(machine), findings);
        };
    };
}

std::vector<std::string> violations(Machine& machine) {
    const auto* modem = machine.find<Modem>();
    return modem == nullptr ? std::vector<std::string>{} : modem->violations();
}

std::vector<std::string> history(Machine& machine) {
    const auto* modem = machine.find<Modem>();
    if (modem == nullptr) return {};
    return {fmt::format("modem: got {} bytes at {:.1f} cycles a bit; RTS {}, DTR {}", modem->received().size(),
                        modem->measured_bit_time(), modem->rts() ? "high" : "low", modem->dtr() ? "high" : "low")};
}

}  // namespace

DeviceKeys modem_keys() { return {"modem", attach, control, expect, violations, history}; }

}  // namespace kernalkit
