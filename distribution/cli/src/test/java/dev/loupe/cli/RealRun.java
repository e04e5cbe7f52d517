package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.math.Pose;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A pipeline's run on a real recording. */
record RealRun(String recording, Results results) {

    static RealRun of(String recording, Path out, String... arguments) {
        Path folder = Recordings.path(recording);
        Path input = Files.exists(folder.resolve("video.mp4")) ? folder.resolve("video.mp4") : folder;
        Invocation.here(Stream.concat(Stream.of("run", input, "--out", out), Stream.of(arguments))
                        .toArray())
                .exits(0);
        return new RealRun(recording, new Results(out));
    }

    private Path truth() {
        return truthOf(recording);
    }

    static Path truthOf(String recording) {
        return findTruth(recording).orElseThrow();
    }

    static Optional<Path> findTruth(String recording) {
        return Stream.of("poses.txt", "groundtruth.tum", "reference.tum")
                .map(Recordings.path(recording)::resolve)
                .filter(Files::exists)
                .findFirst();
    }

    RealRun holds(double minCoverage, Map<Figure, Double> limits) {
        Map<Figure, Double> figures = results.score(truth());
        System.out.println(recording + ": " + figures);
        assertThat(figures.get(Figure.COVERAGE)).isGreaterThanOrEqualTo(minCoverage);
        limits.forEach((figure, limit) ->
                assertThat(figures.get(figure)).as(figure.key()).isLessThanOrEqualTo(limit));
        return this;
    }

    /** The drive's one revisit is found, and every loop joins frames that really are within 15 m. */
    void closesTheLoopOfKitti00() throws IOException {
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
}
