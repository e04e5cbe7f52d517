package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.InputException;
import dev.loupe.cli.eval.Evaluation;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.FileScore;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "eval",
        description =
                "Score a trajectory against ground truth. Both are TUM, KITTI, EuRoC or CSV files of world-from-camera poses.")
final class EvalCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "TRUTH", description = "The ground truth.")
    private Path truth = Path.of("");

    @Parameters(index = "1", paramLabel = "ESTIMATE", description = "The trajectory to score.")
    private Path estimate = Path.of("");

    @Option(names = "--json", description = "Print one line of JSON.")
    private boolean json;

    @Option(
            names = "--camera",
            paramLabel = "FILE",
            description =
                    "A sensor.yaml whose T_BS moves the truth from the body to the camera. Default for EuRoC: its cam0.")
    private @Nullable Path sensor;

    @Option(
            names = "--offset",
            paramLabel = "N",
            description = "The frame of the truth at which a KITTI estimate begins.")
    private @Nullable Integer offset;

    @Option(names = "--time-offset", paramLabel = "SECONDS", description = "Add this to the estimate's times.")
    private double timeOffset;

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        Consumer<String> notices = spec.commandLine().getErr()::println;
        if (!Double.isFinite(timeOffset)) {
            throw new InputException("--time-offset must be a number of seconds, not " + timeOffset);
        }
        Map<Figure, Double> figures = new FileScore(sensor, offset, timeOffset, notices).of(truth, estimate);
        if (json) {
            out.println(Evaluation.json(figures));
        } else {
            print(figures, out);
        }
    }

    static void print(Map<Figure, Double> figures, PrintWriter out) {
        figures.forEach((figure, value) ->
                out.println(String.format(Locale.ROOT, "%-15s %10.4f  %s", figure.key(), value, figure.meaning())));
    }
}
