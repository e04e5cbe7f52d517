package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.compare.Comparison;
import dev.loupe.cli.compare.Difference;
import dev.loupe.cli.compare.Result;
import dev.loupe.cli.compare.Trial;
import dev.loupe.cli.compare.Trials;
import dev.loupe.cli.compare.Variant;
import dev.loupe.cli.report.Spreadsheet;
import dev.loupe.cli.task.Cluster;
import dev.loupe.cli.task.Places;
import dev.loupe.cli.tune.Dimension;
import dev.loupe.cli.tune.Goal;
import dev.loupe.cli.tune.Tuning;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "tune",
        description =
                "Search options for the lowest error, or the least time within an error, and validate the winner. Run it again to resume.")
final class TuneCommand extends TrialsCommand {
    private static final int MAX_RUNS = 5000;

    @Parameters(
            paramLabel = "INPUT",
            arity = "1..*",
            description = "Videos or folders. Without --validate, the last third of several is kept for validating.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--pipeline",
            paramLabel = "NAME|FILE",
            description = "The start. Default: drive with --camera-height; otherwise general.")
    private @Nullable String pipeline;

    @Mixin
    private Overrides overrides = new Overrides();

    @Option(
            names = "--vary",
            required = true,
            paramLabel = "PATH[=LOW:HIGH]",
            description = "An option to search, by default in its declared range; repeatable.")
    private List<String> varied = new ArrayList<>();

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "The most runs of the search on each input. Default: ${DEFAULT-VALUE}.")
    private int runs = 24;

    @Option(
            names = "--within",
            paramLabel = "ERROR",
            description = "Seek the least time with an ate_sim3 up to this, instead of the lowest error.")
    private @Nullable Double maxError;

    @Option(names = "--validate", paramLabel = "INPUT", description = "An input only for validating; repeatable.")
    private List<String> heldOut = new ArrayList<>();

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "How many new seeds validate the winner. Default: ${DEFAULT-VALUE}.")
    private int seeds = 4;

    private static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    @Override
    int call(Loupe loupe) throws IOException {
        Variant start = new Variant(pipelineOr(pipeline), overrides.assignments());
        Pipeline given = loupe.pipeline(start.pipeline(), start.overrides());
        List<Dimension> dimensions =
                varied.stream().map(text -> Dimension.parse(text, given)).toList();
        List<String> all = Stream.concat(inputs.stream(), heldOut.stream()).toList();
        checkOptions(dimensions, all);
        OutputFolder folder = prepare(loupe, all, seeds);
        int searched = heldOut.isEmpty() ? inputs.size() - (inputs.size() + 1) / 3 : inputs.size();
        Trials trials = trials(loupe);
        Interrupts interrupts = new Interrupts();
        try (interrupts;
                Cluster cluster = cluster(List.of(start.pipeline()))) {
            all.forEach(input -> out().println(InputFormat.nameOf(input) + " is scored against "
                    + trials.ensureReference(input, cluster)));
            Consumer<List<Trial>> runner = due -> {
                trials.run(due, due, cluster);
                if (Interrupts.signalled()) {
                    throw new Stopped();
                }
            };
            Goal goal = new Goal(maxError == null ? OptionalDouble.empty() : OptionalDouble.of(maxError));
            Tuning tuning = new Tuning(trials, runner, start, dimensions, goal);
            Tuning.Found found = tuning.search(all.subList(0, searched), runs);
            folder.writeText("tune.csv", text -> Spreadsheet.write(tuning.rows(found), text));
            if (found.tried().stream().noneMatch(Result::isScored)) {
                folder.remove("best.json");
                err().println("loupe: no run could be scored; " + folder.path().resolve("tune.csv") + " says why. "
                        + found.tried().get(0).outcome().message());
                return ExitStatus.FAILED;
            }
            List<String> others = searched < all.size() ? all.subList(searched, all.size()) : all;
            conclude(
                    loupe,
                    tuning,
                    found.winner(),
                    tuning.validate(found.winner(), others, seeds),
                    searched < all.size(),
                    folder);
            return ExitStatus.DONE;
        } catch (Stopped signalled) {
            err().println("stopped; the same command goes on from here");
            return ExitStatus.FAILED;
        }
    }

    private void checkOptions(List<Dimension> dimensions, List<String> all) {
        if (runs < Tuning.MIN_SETTINGS || runs > MAX_RUNS) {
            throw new InputException(
                    "--runs must be from " + Tuning.MIN_SETTINGS + " to " + MAX_RUNS + ", not " + runs);
        }
        if (maxError != null && !(maxError > 0 && Double.isFinite(maxError))) {
            throw new InputException("--within must be a positive error, not " + maxError);
        }
        if (dimensions.stream().map(Dimension::path).distinct().count() < dimensions.size()) {
            throw new InputException("--vary names an option twice");
        }
        if (all.stream().map(Places::absolute).distinct().count() < all.size()) {
            throw new InputException("an input is given twice, so the validation would not be on other footage");
        }
    }

    private void conclude(
            Loupe loupe,
            Tuning tuning,
            Variant winner,
            Tuning.Validation validation,
            boolean onOtherInputs,
            OutputFolder folder)
            throws IOException {
        Comparison comparison = new Comparison(validation.trials());
        boolean kept = validation.gain() > 0 || validation.difference() == Difference.BETTER;
        Variant best = kept ? winner : tuning.start();
        folder.together(staged -> {
            staged.writeText("best.json", text -> text.write(best.resolved(loupe)));
            comparison.writeTo(staged);
        });
        out().println("the winner: " + winner);
        out().println("validated on " + Mapping.count(seeds, "new seed")
                + (onOtherInputs
                        ? ", and on footage that was not searched:"
                        : " of the same footage; give a second input to learn whether it holds on other footage:"));
        out().println(comparison.table());
        String gain = Double.isFinite(validation.gain())
                ? String.format(Locale.ROOT, " of %.0f %%", 100 * validation.gain())
                : "";
        out().println(
                        !kept
                                ? "the winner does no better than the start there, so its gain was noise; best.json is the start"
                                : switch (validation.difference()) {
                                    case BETTER -> "the gain" + gain + " exceeds the noise";
                                    case UNTESTED -> "one seed cannot tell the gain" + gain + " from noise";
                                    default -> "the gain" + gain + " may be noise: seeds differ as much";
                                });
        if (maxError != null
                && comparison.standings().stream()
                        .flatMap(List::stream)
                        .anyMatch(one -> one.variant().equals(best) && one.loss() > requireNonNull(maxError))) {
            out().println("warning: its error there is not within " + maxError);
        }
        out().println("wrote " + folder.path().resolve("best.json")
                + "; tune.csv has the search, and compare.html the validation");
    }
}
