#include <CLI/CLI.hpp>
#include <memory>

#include "clients/cli/simulation/commands.h"
#include "common/base/errors.h"
#include "common/formats/csv_writer.h"
#include "common/model/game.h"
#include "common/model/synthetic.h"

namespace mirrorlab::cli {
namespace {

struct SynthesizeOptions {
  uint64_t seed = 1;
  double duration_s = 60.0;
  std::string out = "-";
};

void RunSynthesize(const SynthesizeOptions& options) {
  constexpr int64_t kStepNs = model::SyntheticMovement::kIntervalNs;
  const int64_t duration_ns = model::CheckedNanoseconds(options.duration_s, "--duration");
  if (duration_ns > model::kLongestSimulatedNs)
    Refuse("--duration is {} s, over the limit of 24 h", options.duration_s);
  const model::SyntheticMovement movement(options.seed);
  formats::AtomicFile file(options.out);
  file.Write(fmt::format("# synthetic movement: a sum of sines from seed {}\n", options.seed));
  formats::CsvWriter csv(file);
  csv.TextRow({"t", "x", "v"});
  for (int64_t t_ns = 0; t_ns < duration_ns + kStepNs; t_ns += kStepNs) {
    const double t_s = ToSeconds(t_ns);
    csv.Number(t_s).Number(movement.Position(t_s)).Number(movement.Velocity(t_s)).EndRow();
  }
  file.Commit();
}

}  // namespace

void AddSynthesizeCommand(CLI::App& app) {
  const auto options = std::make_shared<SynthesizeOptions>();
  CLI::App& command =
      *app.add_subcommand("synthesize", "Generate labelled synthetic movement, to try things without data");
  command.footer("Example:\n  mirrorlab synthesize --seed 1 --duration 60 --out solo.csv");
  command.add_option("--seed", options->seed, "The same seed gives the same movement (default 1)")->type_name("N");
  command.add_option("--duration", options->duration_s, "Seconds (default 60)")->type_name("S");
  command.add_option("--out", options->out, "Write t,x,v at 100 Hz here (default: standard output)")->type_name("FILE");
  command.callback([options] { RunSynthesize(*options); });
}

}  // namespace mirrorlab::cli
