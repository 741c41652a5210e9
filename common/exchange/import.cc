#include "common/exchange/import.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/base/units.h"
#include "common/exchange/contents.h"
#include "common/exchange/inputs.h"
#include "common/exchange/interruption.h"
#include "common/formats/mat/reader.h"
#include "common/formats/text.h"
#include "common/store/writer.h"

namespace mirrorlab::exchange {
namespace {

constexpr int64_t kImportedPeriodNs = 10 * kMillisecondNs;
constexpr double kLongestImportS = 24 * 3600;
constexpr size_t kMostImportedSeats = 256;

double DurationS(const Item& item) {
  double duration_s = 0;
  for (const Track& track : item.tracks) duration_s = std::max(duration_s, track.t_s.back());
  return duration_s;
}

std::string KindOf(const Item& item) {
  if (item.tracks[0].x.empty()) return "signature";
  return item.tracks.size() == 1 ? "solo" : "joint";
}

/// Covers the numbers alone, so that a file that was renamed or saved in another form is still known.
std::string MovementHash(const Item& item, double range) {
  std::string hashes = fmt::format("{} {}", range, item.simulated);
  for (const Track& track : item.tracks) {
    std::string text;
    ForEachSample(track.t_s, track.x, 1.0, [&](const model::Sample& sample, double) {
      fmt::format_to(std::back_inserter(text), "{} {} {}\n", sample.t_ns, sample.x + 0.0, sample.lost);
      if (text.size() > 1'000'000) text = Hash(text);
    });
    hashes += Hash(text);
  }
  return hashes;
}

/// An item with what it will be called.
struct Entry {
  Item item;
  std::string file;  ///< Without its folders, which may hold a person's name.
  std::string dyad;
  std::vector<std::string> participants;
};

std::vector<std::string> ParticipantsOf(const Item& item, const std::string& group, const ImportOptions& options) {
  const std::vector<std::string>& given = options.participants;
  const size_t players = item.tracks[0].player > 0 ? 2 : item.tracks.size();
  if (!given.empty() && given.size() != players) {
    Refuse("{} has {} player(s), but --participant is given {} time(s): give it once for each", item.name, players,
           given.size());
  }
  if (given.empty() && players == 1 && !options.dyad.empty()) {
    Refuse("{} is a solo: say with --participant which of the dyad's players made it, such as {}-p1", item.name,
           options.dyad);
  }
  std::vector<std::string> participants;
  for (size_t k = 0; k < item.tracks.size(); ++k) {
    const size_t player = item.tracks[k].player > 0 ? item.tracks[k].player : k + 1;
    participants.push_back(!given.empty() ? given[player - 1]
                           : players == 1 ? group
                                          : fmt::format("{}-p{}", group, player));
  }
  return participants;
}

void CheckLimits(const Item& item) {
  if (DurationS(item) > kLongestImportS) {
    Refuse("{} lasts {:g} s, over the limit of 24 h: if its times are not in seconds, give --time-unit", item.name,
           DurationS(item));
  }
  if (ToNanoseconds(DurationS(item)) < kImportedPeriodNs) Refuse("{} lasts less than 10 ms", item.name);
  if (item.tracks.size() > kMostImportedSeats) {
    Refuse("{} has {} players, over the limit of {}: pick some with --column", item.name, item.tracks.size(),
           kMostImportedSeats);
  }
  if (item.tracks.size() > 1 && KindOf(item) == "signature") {
    Refuse("{} has several velocities and no position: pick one with --column", item.name);
  }
}

std::vector<Entry> ReadEntries(const std::filesystem::path& argument, const ImportOptions& options) {
  const std::filesystem::path file = FilePart(argument).file;
  std::vector<Entry> entries;
  std::set<std::string> dyads;
  for (Item& item : ReadItems(argument, options.table, options.dyad)) {
    CheckLimits(item);
    Entry entry{.file = formats::ToUtf8(file.filename().string()),
                .dyad = item.dyad.empty() ? options.dyad : item.dyad};
    if (entry.dyad.empty() && item.tracks.size() > 1) {
      for (const std::string& participant : options.participants)
        entry.dyad += (entry.dyad.empty() ? "" : "-") + participant;
      if (entry.dyad.empty()) entry.dyad = item.name;
    }
    entry.participants =
        ParticipantsOf(item, entry.dyad.empty() ? NameFrom(file.stem().string()) : entry.dyad, options);
    dyads.insert(item.dyad);
    entry.item = std::move(item);
    entries.push_back(std::move(entry));
  }
  if (dyads.size() > 1 && !options.participants.empty()) {
    Refuse("{} has {} dyads, so --participant cannot name their players: pick one as {}:PATH", file.string(),
           dyads.size(), file.string());
  }
  return entries;
}

class Importer {
 public:
  Importer(store::Writer& writer, const ImportOptions& options) : writer_(writer), options_(options) {}

  Imported Add(const Entry& entry, const std::string& signature_name) {
    Imported result{.name = entry.item.name,
                    .kind = KindOf(entry.item),
                    .dyad = entry.dyad,
                    .participants = entry.participants,
                    .duration_s = DurationS(entry.item)};
    if (result.kind != "signature") AddTrial(entry, result);
    if (result.kind != "joint") AddSignature(entry, signature_name, result);
    return result;
  }

 private:
  /// The same movement under other labels is another trial: one person's solo may serve two dyads.
  std::string IdFor(const Entry& entry) {
    std::string content = MovementHash(entry.item, options_.table.range);
    std::string id = IdOf(content);
    if (!writer_.reader().HasTrial(id)) return id;
    const store::Trial known = writer_.reader().LoadTrial(id);
    const bool labelled = !options_.participants.empty() || !options_.dyad.empty() || !entry.item.dyad.empty();
    const bool alike = known.dyad == entry.dyad &&
                       std::ranges::equal(known.seats, entry.participants, {}, &store::SeatInfo::participant);
    if (!labelled || alike) return id;
    for (const std::string& participant : entry.participants) content += Hash(participant);
    std::string relabelled = IdOf(content + entry.dyad);
    if (!writer_.reader().HasTrial(relabelled)) {
      spdlog::warn("{} is stored again, under other names: trial {} has the same movement", entry.item.name, id);
    }
    return relabelled;
  }

  int NumberFor(const Entry& entry, const store::Trial& trial) {
    const bool solo = trial.kind == store::TrialKind::kSolo;
    const std::vector<store::Trial> others =
        writer_.reader().ListTrials({.participant = solo ? entry.participants[0] : "",
                                     .dyad = entry.dyad,
                                     .kind = trial.kind,
                                     .origin = trial.origin});
    if (entry.item.number == 0) return static_cast<int>(others.size()) + 1;
    const auto taken = std::ranges::find(others, entry.item.number, &store::Trial::number);
    if (taken != others.end() && taken->experiment != entry.file && !trial.dyad.empty() &&
        trial.origin == store::TrialOrigin::kImported) {
      Refuse("{} is taken by other movement, from {}: give these dyads other names with --dyad", entry.item.name,
             taken->experiment);
    }
    return entry.item.number;
  }

  void AddTrial(const Entry& entry, Imported& result) {
    const Item& item = entry.item;
    result.trial_id = IdFor(entry);
    if (writer_.reader().HasTrial(result.trial_id)) {
      const store::Trial known = writer_.reader().LoadTrial(result.trial_id);
      result.dyad = known.dyad;
      std::ranges::transform(known.seats, result.participants.begin(), &store::SeatInfo::participant);
      return;
    }
    const auto seats = static_cast<int>(item.tracks.size());
    store::Trial trial{.id = result.trial_id,
                       .kind = seats == 1 ? store::TrialKind::kSolo : store::TrialKind::kJoint,
                       .origin = item.simulated ? store::TrialOrigin::kSimulated : store::TrialOrigin::kImported,
                       .status = store::TrialStatus::kComplete,
                       .dyad = entry.dyad,
                       .experiment = entry.file,
                       .synthetic = item.synthetic,
                       .game = {.period_ns = kImportedPeriodNs, .duration_ns = ToNanoseconds(result.duration_s)}};
    trial.number = NumberFor(entry, trial);
    for (int index = 0; index < seats; ++index) {
      trial.game.seats.push_back({.sees = model::AllBut(index, seats)});
      trial.seats.push_back({.participant = entry.participants[index], .signature_name = item.tracks[index].signature});
    }
    writer_.AddTrial(trial);
    for (int index = 0; index < seats; ++index) AddSamples(trial.id, index + 1, item.tracks[index]);
    result.added = true;
  }

  void AddSamples(const std::string& trial_id, int seat, const Track& track) {
    std::vector<store::RawSample> batch;
    const auto flush = [&] {
      ThrowIfInterrupted();
      writer_.AddSamples(trial_id, seat, batch);
      batch.clear();
    };
    ForEachSample(track.t_s, track.x, options_.table.range, [&](const model::Sample& sample, double raw) {
      batch.push_back({.sample = sample, .raw = sample.lost ? std::nullopt : std::optional(raw)});
      if (batch.size() == 10'000) flush();
    });
    flush();
  }

  void AddSignature(const Entry& entry, const std::string& name, Imported& result) {
    std::optional<model::Signature> signature;
    try {
      signature = SignatureOf(entry.item.tracks[0], options_.table.range);
    } catch (const std::invalid_argument& error) {
      if (result.trial_id.empty()) Refuse("{}: {}", entry.item.name, error.what());
      return spdlog::warn("{} is stored as a trial only: {}", entry.item.name, error.what());
    }
    const std::optional<store::NamedSignature> existing = writer_.reader().FindSignature(name);
    result.signature = name;
    if (existing && !result.trial_id.empty() && existing->trial_id == result.trial_id) return;
    try {
      writer_.AddSignature({.name = name, .participant = result.participants[0], .trial_id = result.trial_id},
                           *signature);
    } catch (const std::invalid_argument&) {
      if (!existing) throw;
      Refuse("the library has another signature named \"{}\": give this one a new name with --name", name);
    }
    if (result.trial_id.empty()) result.added = !existing;
  }

  store::Writer& writer_;
  const ImportOptions& options_;
};

}  // namespace

std::vector<Imported> Import(const std::filesystem::path& database, const std::vector<std::filesystem::path>& files,
                             const ImportOptions& options) {
  if (std::ranges::any_of(options.participants, &std::string::empty))
    Refuse("--participant is empty: give a pseudonym");
  // Reading comes first, so that a bad file neither creates a database nor keeps one locked.
  std::vector<Entry> entries;
  for (const std::filesystem::path& file : files) {
    ThrowIfInterrupted();
    std::ranges::move(ReadEntries(file, options), std::back_inserter(entries));
  }
  const auto solos = std::ranges::count_if(entries, [](const Entry& entry) { return entry.item.tracks.size() == 1; });
  store::Writer writer(database);
  Importer importer(writer, options);
  std::vector<Imported> results;
  writer.Transact([&] {
    int solo = 0;
    for (const Entry& entry : entries) {
      if (entry.item.tracks.size() == 1) ++solo;
      const std::string given = solos > 1 ? fmt::format("{}-{}", options.name, solo) : options.name;
      results.push_back(importer.Add(entry, options.name.empty() ? entry.item.name : given));
    }
  });
  return results;
}

std::string DescribeFile(const std::filesystem::path& file, const formats::TableOptions& options) {
  const FilePart source(file);
  const bool is_mat = formats::IsMatFile(source.file);
  const std::vector<std::string> arrays =
      is_mat ? formats::ListContents(formats::ReadMat(source.file)) : std::vector<std::string>();
  std::string text = file.string() + "\n";
  try {
    int number = 0;
    for (const Item& item : ReadItems(file, options)) {
      text += fmt::format("{:4}  {}: {}, {:g} s, {} samples\n", ++number, item.name, KindOf(item), DurationS(item),
                          item.tracks[0].t_s.size());
    }
  } catch (const std::invalid_argument& error) {
    if (!is_mat) throw;
    spdlog::warn("{}", error.what());
  }
  if (is_mat) text += "  Arrays:\n";
  for (const std::string& array : arrays) text += "    " + array + "\n";
  return text;
}

}  // namespace mirrorlab::exchange
