package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.batch.Outcome;
import dev.loupe.cli.compare.Comparison;
import dev.loupe.cli.compare.Grid;
import dev.loupe.cli.compare.Trial;
import dev.loupe.cli.task.Cluster;
import dev.loupe.cli.task.LocalCluster;
import dev.loupe.cli.task.Places;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        description =
                "Run pipelines on inputs over seeds and a grid of options, and write one table and one page. Run it again to resume.")
final class CompareCommand extends PluginCommand {

    private static final int MAX_SEEDS = 10_000;

    @Parameters(paramLabel = "INPUT", arity = "1..*", description = "Videos or folders.")
    private List<String> inputs = new ArrayList<>();

    @Option(names = "--pipeline", required = true, paramLabel = "NAME|FILE", description = "Repeatable.")
    private List<String> pipelines = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "PATH=A,B,...",
            description = "Try each value; repeatable, for every combination.")
    private List<String> grid = new ArrayList<>();

    @Option(names = "--seeds", paramLabel = "N", description = "Try the seeds from 0 to N-1. Default: 1.")
    private int seeds = 1;

    @Option(names = "--shard", paramLabel = "I/N", description = "Do only every Nth run; I may count from 0 or from 1.")
    private @Nullable String shard;

    @Option(names = "--strict", description = "Exit with 1 if a run failed, gave no trajectory or is missing.")
    private boolean strict;

    @Option(names = "--merge", description = "Run nothing, and write the table and the page from what is there.")
    private boolean merge;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for the runs, the table and the page.")
    private Path out = Path.of("");

    @Mixin
    private FootageOptions footageOptions = new FootageOptions();

    @Option(names = "--camera-height", paramLabel = "METRES", description = "As for run.")
    private double cameraHeight = 1;

    @Option(names = "--threads", paramLabel = "N", description = "As for run.")
    private int threads = 1;

    @Mixin
    private Models models = new Models();

    @Mixin
    private MasterOption master = new MasterOption();

    @Override
    int call(Loupe loupe) throws IOException {
        // What would fail every run is found before the first.
        footageOptions.settings(loupe);
        models.settings().withCameraHeight(cameraHeight).withThreads(threads);
        pipelines.forEach(pipeline -> loupe.pipeline(pipeline, List.of()));
        if (seeds < 1 || seeds > MAX_SEEDS) {
            throw new InputException("--seeds must be from 1 to " + MAX_SEEDS + ", not " + seeds);
        }
        List<Trial> trials = Trial.all(loupe, pipelines, inputs, Grid.combinations(grid), seeds, passedOn());
        List<Trial> mine = shardOf(trials);
        if (Places.isRemote(out.toString())) {
            throw new InputException("--out " + out
                    + ": compare needs a folder of this machine, which with --master the executors must share");
        }
        OutputFolder folder = OutputFolder.open(out);
        Interrupts interrupts = new Interrupts();
        try (interrupts) {
            if (!merge) {
                run(trials, mine);
            }
            if (shard != null && !merge) {
                out().println("when all shards are done, run the same command with --merge in place of --shard");
            } else {
                out().println(new Comparison(trials, out).writeTo(folder));
            }
        }
        List<Trial> judged = merge ? trials : mine;
        long failed =
                judged.stream().filter(trial -> !trial.outcomeIn(out).isDone()).count();
        if (failed > 0) {
            out().println(failed + " of " + judged.size() + " runs failed, gave no trajectory or are missing");
        }
        return strict && failed > 0 ? ExitStatus.FAILED : ExitStatus.DONE;
    }

    /** On this machine they run one at a time, so that their times compare. */
    private void run(List<Trial> trials, List<Trial> mine) throws IOException {
        int cores = isGiven("--threads") ? threads : RunSettings.defaults().threads();
        List<String> options = new ArrayList<>(passedOn());
        pipelines.forEach(pipeline -> options.add("--pipeline=" + pipeline));
        Cluster local = new LocalCluster(1, cores, Optional.empty(), Interrupts::signalled);
        try (Cluster cluster = master.open(local, options, err()::println)) {
            Outcome.ensure(cluster, mine.stream().map(trial -> trial.task(out)).toList(), (n, how) -> {
                String place = (trials.indexOf(mine.get(n)) + 1) + "/" + trials.size();
                err().println("run " + place + ": " + mine.get(n).label() + ": " + how);
            });
        }
    }

    private List<Trial> shardOf(List<Trial> trials) {
        java.util.regex.Matcher parts =
                Pattern.compile("(\\d{1,6})/([1-9]\\d{0,5})").matcher(Objects.requireNonNullElse(shard, "1/1"));
        if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
            throw new InputException("--shard " + shard + ": expected I/N, with I from 0 to N-1 or from 1 to N");
        }
        int count = Integer.parseInt(parts.group(2));
        List<Trial> mine = new ArrayList<>();
        for (int i = Math.floorMod(Integer.parseInt(parts.group(1)) - 1, count); i < trials.size(); i += count) {
            mine.add(trials.get(i));
        }
        return mine;
    }

    private List<String> passedOn() {
        Stream<String> reading = CommandSpec.forAnnotatedObject(new FootageOptions()).options().stream()
                .map(OptionSpec::longestName);
        return given(Stream.concat(reading, Stream.of("--camera-height", "--threads", "--models", "--plugins")));
    }
}
