package dev.loupe.cli.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.math.Vec3;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.Learned;
import dev.loupe.cli.Results;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * A run's grade beside its true errors, which are NaN where it has too few poses to be scored.
 *
 * @param error ate_sim3 in percent of the diagonal of the true path's bounding box
 * @param focalSigmas how many of its stated sigmas the estimated focal length is off; NaN if that is not known, or
 *     the run has failed
 */
record GradedRun(
        VerdictCorpus.Case of,
        String grade,
        List<String> codes,
        double coverage,
        double error,
        double degrees,
        double focalSigmas) {
    private static final int MIN_SCORED_POSES = 3;

    /** As a user would run it, in a folder that holds neither a calibration nor the truth. */
    static GradedRun run(VerdictCorpus.Case of, Path folder) {
        try {
            VerdictCorpus.Input input = of.input().apply(Files.createDirectories(folder));
            Path out = folder.resolve("out");
            List<Object> command = new ArrayList<>(
                    List.of("run", input.video(), "--out", out, "--threads", 1, "--models", Recordings.path("models")));
            command.addAll(of.options());
            Invocation.withPlugins(Learned.loupe(), command.toArray());
            if (input.video().startsWith(folder)) {
                Files.delete(input.video());
            }
            return scored(of, new Results(out), input.truth());
        } catch (IOException e) {
            throw new UncheckedIOException(of.name(), e);
        }
    }

    private static GradedRun scored(VerdictCorpus.Case of, Results results, Trajectory truth) throws IOException {
        JsonNode summary = results.summary();
        Map<Figure, Double> figures = figures(results, truth);
        String grade = summary.requiredAt("/verdict/grade").asText();
        double focal = summary.at("/calibration/camera/fx").asDouble(Double.NaN);
        double sigma = summary.at("/calibration/focalSigma").asDouble();
        return new GradedRun(
                of,
                grade,
                summary.requiredAt("/verdict/reasons").findValuesAsText("code").stream()
                        .distinct()
                        .toList(),
                figures.getOrDefault(Figure.COVERAGE, 0.0),
                100 * figures.getOrDefault(Figure.ATE_SIM3, Double.NaN) / diagonal(truth),
                figures.getOrDefault(Figure.ROT_RMSE, Double.NaN),
                sigma > 0 && !grade.equals("failed") ? Math.abs(Math.log(focal / of.trueFocal())) / sigma : Double.NaN);
    }

    private static Map<Figure, Double> figures(Results results, Trajectory truth) throws IOException {
        if (!Files.exists(results.folder().resolve("trajectory.tum"))
                || results.lines("trajectory.tum").stream()
                                .filter(line -> !line.startsWith("#"))
                                .count()
                        < MIN_SCORED_POSES) {
            return Map.of();
        }
        Trajectory estimate = results.trajectory();
        long paired =
                Arrays.stream(estimate.partnersOf(truth)).filter(i -> i >= 0).count();
        return paired < MIN_SCORED_POSES ? Map.of() : Score.of(truth, estimate);
    }

    private static double diagonal(Trajectory truth) {
        return new Vec3(span(truth, Vec3::x), span(truth, Vec3::y), span(truth, Vec3::z)).norm();
    }

    private static double span(Trajectory path, ToDoubleFunction<Vec3> axis) {
        DoubleSummaryStatistics along = path.poses().stream()
                .mapToDouble(pose -> axis.applyAsDouble(pose.translation()))
                .summaryStatistics();
        return along.getMax() - along.getMin();
    }

    boolean isWrong() {
        return error > 4 || degrees > 4;
    }

    boolean isRight() {
        return error < 2 && degrees < 2.5 && coverage > 0.95;
    }

    boolean isGood() {
        return grade.equals("good");
    }

    @Override
    public String toString() {
        return String.format(
                "%s: %s, %s %s; coverage %.2f, error %.2f %%, %.2f degrees, focal length %.1f sigmas off",
                of.name(),
                isWrong() ? "wrong" : isRight() ? "right" : "neither",
                grade,
                codes,
                coverage,
                error,
                degrees,
                focalSigmas);
    }
}
