package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A pipeline's run on a real recording. */
public record RealRun(String recording, Results results) {
    public static final List<String> KITTI_PIECES =
            List.of("--frames=0:700", "--frames=600:1250", "--frames=1150:1700");
    public static final List<String> KITCHEN_PIECES =
            List.of("--frames=0:250", "--frames=250:500", "--frames=500:750 --reduce=2", "--frames=750:1000");

    public static RealRun of(String recording, Path out, String... arguments) {
        Path folder = Recordings.path(recording);
        Path input = Files.exists(folder.resolve("video.mp4")) ? Videos.of(recording) : folder;
        Invocation.here(Stream.concat(Stream.of("run", input, "--out", out), Stream.of(arguments))
                        .toArray())
                .exits(0);
        return new RealRun(recording, new Results(out));
    }

    private Path truth() {
        return truthOf(recording);
    }

    public static Path truthOf(String recording) {
        return findTruth(recording).orElseThrow();
    }

    public static Optional<Path> findTruth(String recording) {
        return Stream.of("poses.txt", "groundtruth.tum", "reference.tum")
                .map(Recordings.path(recording)::resolve)
                .filter(Files::exists)
                .findFirst();
    }

    /** Also asserts that no loop is false. */
    public RealRun holds(double minCoverage, Map<Figure, Double> limits) {
        Map<Figure, Double> figures = results.score(truth());
        System.out.println(recording + ": " + figures);
        assertThat(figures.get(Figure.COVERAGE)).isGreaterThanOrEqualTo(minCoverage);
        limits.forEach((figure, limit) ->
                assertThat(figures.get(figure)).as(figure.key()).isLessThanOrEqualTo(limit));
        assertNoFalseLoop();
        return this;
    }

    /** The verdict has reasons of just these codes; with none it is good. */
    public RealRun isDoubtedFor(String... codes) {
        try {
            assertThat(results.summary().requiredAt("/verdict/reasons").findValuesAsText("code"))
                    .containsOnly(codes);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public RealRun isGood() {
        return isDoubtedFor();
    }

    private void assertNoFalseLoop() {
        try {
            if (results.summary().required("loops").isEmpty()) {
                return;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        RunResult saved =
                Scenes.LOUPE.resultOf(Scenes.LOUPE.readMap(results.folder().resolve("map.loupe")), "metric");
        assertThat(saved.loops()).isNotEmpty();
        assertThat(Scenes.falseLoops(saved, Trajectory.read(truth())))
                .as("false loops")
                .isZero();
    }

    /** The drive's one revisit is found, and every loop joins frames that really are within 15 m. */
    public void closesTheLoopOfKitti00() throws IOException {
        List<Pose> truth = Trajectory.read(truth()).poses();
        JsonNode loops = results.summary().required("loops");
        assertThat(loops).isNotEmpty().allSatisfy(loop -> {
            int frame = loop.required("frame").asInt();
            int matched = loop.required("matchedFrame").asInt();
            assertThat(frame).isBetween(1550, 1660);
            assertThat(matched).isBetween(100, 220);
            assertThat(truth.get(frame)
                            .translation()
                            .distanceTo(truth.get(matched).translation()))
                    .isLessThan(15);
        });
    }

    /** For each pose of a second visit, its distance from the first visit's nearest pose moved by the true offset. */
    public static double[] revisitErrors(Path first, Path second) {
        List<Pose> truth = Trajectory.read(RealRun.truthOf("kitti00")).poses();
        Trajectory before = Trajectory.read(first.resolve("trajectory.tum"));
        Trajectory after = Trajectory.read(second.resolve("trajectory.tum"));
        BiFunction<Trajectory, Integer, Pose> real =
                (own, i) -> truth.get((int) Math.round(10 * own.times().get(i)));
        return IntStream.range(0, after.poses().size())
                .mapToDouble(i -> {
                    Vec3 place = real.apply(after, i).translation();
                    int nearest = IntStream.range(0, before.poses().size())
                            .boxed()
                            .min(Comparator.comparingDouble(
                                    j -> real.apply(before, j).translation().distanceTo(place)))
                            .orElseThrow();
                    return before.poses()
                            .get(nearest)
                            .times(real.apply(before, nearest).inverse())
                            .apply(place)
                            .distanceTo(after.poses().get(i).translation());
                })
                .toArray();
    }

    /** Each piece is some options of run, with blanks between. They are merged last one first. */
    public static RealRun merged(String recording, List<String> pieces, Path out) {
        List<Object> command = new ArrayList<>(List.of("merge", "--out", out));
        for (int n = pieces.size() - 1; n >= 0; n--) {
            command.add(RealRun.of(
                            recording, out.resolve("piece" + n), pieces.get(n).split(" "))
                    .results()
                    .folder()
                    .resolve("map.loupe"));
        }
        Invocation.here(command.toArray()).exits(0);
        return new RealRun(recording, new Results(out));
    }

    /**
     * Recall at full precision: the share of revisits that outscore every wrong candidate, with no help from geometry.
     */
    public static double corridorRecall(String pipeline, String noThreshold, Path out) throws IOException {
        Set<List<Integer>> revisits = TextFile.read(Recordings.path("corridor-loop/revisits.txt"), 1).rows().stream()
                .map(row -> Arrays.stream(row.numbers())
                        .mapToObj(number -> (int) number - 1)
                        .toList())
                .collect(Collectors.toSet());
        Invocation.of(
                        "run",
                        Recordings.path("corridor-loop/images"),
                        "--fov",
                        60,
                        "--fix-camera",
                        "--out",
                        out,
                        "--plugins",
                        OutsidePlugin.writeJar(PlacesPlugin.class, out),
                        "--pipeline",
                        pipeline,
                        "--set",
                        "tracker=every-frame",
                        "--set",
                        "mapper=none",
                        "--set",
                        "loopCloser=reporter",
                        "--set",
                        noThreshold)
                .exits(0);
        Map<Boolean, List<Double>> scores = new Results(out)
                .summary()
                .required("warnings")
                .valueStream()
                .filter(warning -> warning.asText().matches("\\d+ \\d+ \\S+"))
                .map(warning -> warning.asText().split(" "))
                .collect(Collectors.partitioningBy(
                        found -> revisits.contains(List.of(Integer.parseInt(found[0]), Integer.parseInt(found[1]))),
                        Collectors.mapping(found -> Double.parseDouble(found[2]), Collectors.toList())));
        double bestWrong = Collections.max(scores.get(false));
        return (double) scores.get(true).stream()
                        .filter(score -> score > bestWrong)
                        .count()
                / revisits.stream().map(pair -> pair.get(0)).distinct().count();
    }
}
