package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.compare.Comparison;
import dev.loupe.cli.compare.Grid;
import dev.loupe.cli.compare.Trial;
import dev.loupe.cli.compare.Trials;
import dev.loupe.cli.compare.Variant;
import dev.loupe.cli.task.Cluster;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        description =
                "Run pipelines on inputs over seeds and a grid of options, and say which is best. Run it again to resume.")
final class CompareCommand extends TrialsCommand {

    @Parameters(paramLabel = "INPUT", arity = "1..*", description = "Videos or folders.")
    private List<String> inputs = new ArrayList<>();

    @Option(names = "--pipeline", required = true, paramLabel = "NAME|FILE", description = "Repeatable.")
    private List<String> pipelines = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "PATH=A,B,...",
            description =
                    "Try each value; repeatable, for every combination. A pipeline without that option stays as a baseline.")
    private List<String> grid = new ArrayList<>();

    @Option(names = "--seeds", paramLabel = "N", description = "Try the seeds from 0 to N-1. Default: 1.")
    private int seeds = 1;

    @Option(names = "--shard", paramLabel = "I/N", description = "Do only every Nth run; I may count from 0 or from 1.")
    private @Nullable String shard;

    @Option(names = "--strict", description = "Exit with 1 if a run failed, gave no trajectory or is missing.")
    private boolean strict;

    @Option(names = "--merge", description = "Run nothing, and write the table and the page from what is there.")
    private boolean merge;

    @Option(names = "--trace", description = "Trace every run, and show two side by side.")
    @SuppressWarnings("UnusedVariable") // It is only passed on.
    private boolean traced;

    @Override
    int call(Loupe loupe) throws IOException {
        pipelines.forEach(pipeline -> loupe.pipeline(pipeline, List.of()));
        List<Variant> variants = Variant.all(loupe, pipelines, Grid.combinations(grid));
        shardOf(List.of());
        OutputFolder folder = prepare(loupe, inputs, seeds);
        Trials trials = trials(loupe, "--trace");
        List<Trial> all = trials.all(variants, inputs, 0, seeds);
        List<Trial> mine = shardOf(all);
        Interrupts interrupts = new Interrupts();
        try (interrupts) {
            if (!merge) {
                try (Cluster cluster = cluster(pipelines)) {
                    trials.run(mine, all, cluster);
                }
            }
            if (shard != null && !merge) {
                out().println("when all shards are done, run the same command with --merge in place of --shard");
            } else {
                Comparison comparison = new Comparison(all);
                comparison.writeTo(folder);
                out().println(comparison.table());
                out().println(comparison.counts() + "; see " + folder.path().resolve("compare.csv")
                        + " and compare.html");
            }
        }
        List<Trial> judged = merge ? all : mine;
        long failed = judged.stream().filter(trial -> !trial.outcome().isDone()).count();
        if (failed > 0) {
            out().println(failed + " of " + judged.size() + " runs failed, gave no trajectory or are missing");
        }
        return strict && failed > 0 ? ExitStatus.FAILED : ExitStatus.DONE;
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
}
