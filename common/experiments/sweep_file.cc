#include "common/experiments/sweep_file.h"

#include <algorithm>
#include <map>
#include <utility>

#include "common/exchange/topology_file.h"
#include "common/experiments/sources.h"
#include "common/experiments/sweep_values.h"
#include "common/formats/text.h"
#include "common/model/optimal_law.h"
#include "common/model/topology.h"

namespace mirrorlab::experiments {
namespace {

/// Turns each key into an axis. Axes are made in a fixed order, so that a seat's keys override the common ones and
/// the trials' numbers do not depend on the order of the lines.
class SweepBuilder {
 public:
  SweepBuilder(const toml::table& top, const std::filesystem::path& file)
      : folder_(file.parent_path()), common_preset_(top.contains("preset")) {
    CheckKeys(top, "name dyad duration_s period_s topology preset weights eta hkb linear parameters seat ", "a sweep");
    sweep_.name = top.contains("name") ? TextOf(*top.get("name"), "name") : file.stem().string();
    if (top.contains("dyad")) sweep_.dyad = TextOf(*top.get("dyad"), "dyad");
    const toml::array* seats = top.get_as<toml::array>("seat");
    if (seats == nullptr || !seats->is_array_of_tables() || seats->size() < 2) {
      throw LineError((top.contains("seat") ? *top.get("seat") : top).source(),
                      "a sweep needs two or more seats, each under a line [[seat]]");
    }
    if (seats->size() > model::kMostSimulatedSeats) {
      throw LineError(seats->back().source(), fmt::format("there are {} seats, over the limit of {}", seats->size(),
                                                          model::kMostSimulatedSeats));
    }
    sweep_.seats = seats->size();
    for (size_t i = 0; i < seats->size(); ++i) {
      if (!(*seats)[i].as_table()->contains("recording")) virtual_seats_.push_back(i);
    }
    if (virtual_seats_.empty()) throw LineError(seats->front().source(), "a sweep needs a seat with a signature");
    AddCommonAxes(top);
    AddPlayerAxes(top, virtual_seats_);
    for (size_t i = 0; i < seats->size(); ++i) AddSeat(*(*seats)[i].as_table(), i);
  }

  Sweep Take() { return std::move(sweep_); }

 private:
  using Change = std::function<void(model::Player&)>;

  void AddAxis(const toml::node& node, Sweep::Axis axis) {
    sweep_.axes.push_back(std::move(axis));
    if (sweep_.size() <= Sweep::kMostTrials) return;
    throw LineError(node.source(), fmt::format("with this list the sweep has {} trials or more, over the limit of {}",
                                               sweep_.size(), Sweep::kMostTrials));
  }

  /// If the table has the key, adds an axis with what `read` makes of each value.
  void AddKey(const toml::table& table, std::string_view key, bool tuples,
              const std::function<Sweep::Choice(const toml::node&)>& read) {
    const toml::node* node = table.get(key);
    if (node == nullptr) return;
    Sweep::Axis axis;
    for (const toml::node* value : Alternatives(*node, key, tuples)) {
      axis.push_back(AtLineOf(*value, [&] { return read(*value); }));
    }
    AddAxis(*node, std::move(axis));
  }

  [[nodiscard]] Sweep::Choice PresetChoice(const std::string& name) const {
    return [preset = &model::FindPreset(name), seats = virtual_seats_](Setting& setting) {
      setting.period_ns = preset->period_ns;
      for (int i = 0; i < std::ssize(seats); ++i) setting.players[seats[i]] = preset->player(i);
    };
  }

  /// Checks a period and a duration against the limits.
  static void CheckTimes(int64_t period_ns, int64_t duration_ns) {
    model::Validate({period_ns, duration_ns, std::vector<model::Seat>(1)}, model::Pace::kSimulated);
  }

  void AddCommonAxes(const toml::table& top) {
    if (!common_preset_) AddAxis(top, {PresetChoice(virtual_seats_.size() < sweep_.seats ? "improviser" : "dyad1")});
    AddKey(top, "preset", false, [&](const toml::node& value) { return PresetChoice(TextOf(value, "preset")); });
    AddKey(top, "period_s", false, [](const toml::node& value) {
      const int64_t period_ns = model::CheckedNanoseconds(NumberOf(value, "period_s"), "period_s");
      CheckTimes(period_ns, model::kLongestSimulatedNs);
      return [=](Setting& setting) { setting.period_ns = period_ns; };
    });
    AddKey(top, "duration_s", false, [](const toml::node& value) {
      const int64_t duration_ns = model::CheckedNanoseconds(NumberOf(value, "duration_s"), "duration_s");
      CheckTimes(model::kShortestPeriodNs, duration_ns);
      return [=](Setting& setting) { setting.duration_ns = duration_ns; };
    });
    AddKey(top, "topology", false, [&](const toml::node& value) {
      const std::string name = TextOf(value, "topology");
      const auto sees = exchange::ReadTopology(model::IsTopologyName(name) ? name : FileNamed(name).string(),
                                               static_cast<int>(sweep_.seats));
      return [=](Setting& setting) {
        setting.topology = name;
        setting.sees = sees;
      };
    });
  }

  void AddPlayerAxes(const toml::table& table, const std::vector<size_t>& seats) {
    const auto checked = [&](const Change& change) -> Sweep::Choice {
      model::Player example = model::FindPreset("improviser").player(0);
      change(example);
      model::ReadOptimalPlayer(example);
      return [=](Setting& setting) {
        for (const size_t seat : seats) change(setting.players[seat]);
      };
    };
    const auto weigh = [&](const model::Weights& weights) {
      return checked([=](model::Player& player) { model::SetWeights(player, weights); });
    };
    if (const toml::table* grid = table.get_as<toml::table>("weights")) {
      Sweep::Axis axis;
      for (const model::Weights& weights : WeightGrid(*grid)) axis.push_back(weigh(weights));
      AddAxis(*grid, std::move(axis));
    } else {
      AddKey(table, "weights", true, [&](const toml::node& value) { return weigh(NumbersOf<3>(value, "weights")); });
    }
    AddKey(table, "eta", false, [&](const toml::node& value) {
      return checked(
          [eta = NumberOf(value, "eta")](model::Player& player) { model::SetParameter(player, "eta", eta); });
    });
    if (table.contains("hkb") && table.contains("linear")) {
      throw LineError(table.get("linear")->source(), "hkb and linear are two end effectors; give only one");
    }
    AddKey(table, "hkb", true, [&](const toml::node& value) {
      return checked([hkb = NumbersOf<4>(value, "hkb")](model::Player& player) { model::SetHkb(player, hkb); });
    });
    AddKey(table, "linear", true, [&](const toml::node& value) {
      return checked([a_b = NumbersOf<2>(value, "linear")](model::Player& player) { model::SetLinear(player, a_b); });
    });
    if (table.contains("parameters")) AddParameterAxes(*table.get("parameters"), seats);
  }

  /// Which names a player has depends on its preset, so they are checked with each trial.
  void AddParameterAxes(const toml::node& node, const std::vector<size_t>& seats) {
    if (!node.is_table()) {
      throw LineError(node.source(), "parameters must be names with numbers, as in { kp = [100, 200], ks = 20 }");
    }
    for (const auto& entry : *node.as_table()) {
      const std::string name(entry.first.str());
      AddKey(*node.as_table(), name, false, [&](const toml::node& value) {
        return [name, seats, number = NumberOf(value, name)](Setting& setting) {
          for (const size_t seat : seats) model::SetParameter(setting.players[seat], name, number);
        };
      });
    }
  }

  [[nodiscard]] std::filesystem::path FileNamed(std::string name) const {
    std::ranges::replace(name, '\\', '/');  // A file written on Windows should run on a cluster.
    return (folder_.empty() && name == "-" ? "." : folder_) / name;
  }

  static formats::TableOptions TableOptionsOf(const toml::table& seat) {
    const auto positive = [&](std::string_view key) {
      const double value = NumberOf(*seat.get(key), key);
      if (value > 0 && value < 1e100) return value;
      throw LineError(seat.get(key)->source(), fmt::format("{} is {}, but must be a positive number", key, value));
    };
    formats::TableOptions options;
    if (seat.contains("range")) options.range = positive("range");
    if (seat.contains("rate_hz")) options.rate_hz = positive("rate_hz");
    if (const toml::node* column = seat.get("column")) {
      options.columns = {column->is_integer() ? std::to_string(column->as_integer()->get())
                                              : TextOf(*column, "column")};
    }
    return options;
  }

  void AddSeat(const toml::table& seat, size_t index) {
    const bool recorded = seat.contains("recording");
    if (recorded) {
      CheckKeys(seat, "recording column range rate_hz ", "a [[seat]] with a recording");
    } else {
      CheckKeys(seat, "signature recording preset weights eta hkb linear parameters column range rate_hz ",
                "a [[seat]] (the sweep's own keys go above the first seat)");
      if (!seat.contains("signature") && !seat.contains("preset") && !common_preset_) {
        throw LineError(seat.source(), "this seat needs a signature or a recording, or a preset that needs neither");
      }
    }
    const formats::TableOptions options = TableOptionsOf(seat);
    const char* key = recorded ? "recording" : "signature";
    AddKey(seat, key, false, [&](const toml::node& value) {
      const std::string name = TextOf(value, key);
      const std::filesystem::path file = FileNamed(name);
      std::vector<Source> sources =
          recorded ? RecordingSources(file, options) : std::vector{SignatureSource(file, options)};
      if (sources.size() > 1) Refuse("{} has {} columns of positions; pick one with column", name, sources.size());
      return [source = std::move(sources.front()), index](Setting& setting) { setting.sources[index] = source; };
    });
    // It starts the player afresh, but the period stays the sweep's.
    AddKey(seat, "preset", false, [&](const toml::node& value) {
      const int place = static_cast<int>(std::ranges::find(virtual_seats_, index) - virtual_seats_.begin());
      return [index, player = model::FindPreset(TextOf(value, "preset")).player(place)](Setting& setting) {
        setting.players[index] = player;
      };
    });
    AddPlayerAxes(seat, {index});
  }

  std::filesystem::path folder_;
  bool common_preset_;
  Sweep sweep_;
  std::vector<size_t> virtual_seats_;
};

}  // namespace

Sweep ParseSweep(std::string bytes, const std::filesystem::path& file) {
  const bool code_page = formats::InCodePage(bytes);
  Sweep sweep;
  formats::ReadToml(std::move(bytes), file.string(), "a sweep file",
                    [&](const toml::table& top) { sweep = SweepBuilder(top, file).Take(); });
  if (code_page) {
    sweep.warning =
        file.string() + " is not UTF-8 and was read as Windows-1252; if its names look wrong, save it as UTF-8";
  }
  for (size_t i = 0; i < sweep.size(); ++i) {
    try {
      GameOf(sweep.At(i).setting);
    } catch (const std::invalid_argument& error) {
      Refuse("{}, trial {}: {}", file.string(), i + 1, error.what());
    }
  }
  return sweep;
}

Sweep ReadSweep(const std::filesystem::path& file) { return ParseSweep(formats::ReadBytes(file), file); }

}  // namespace mirrorlab::experiments
