package dev.loupe.cli;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Recordings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A pipeline on a recording. Overrides may follow the pipeline's name, with spaces between. An {@code online} trial has
 * no loops and no refinement, and scores the poses as they were first given.
 */
public record Trial(String pipeline, String recording, Alteration change, boolean online, boolean calibrated) {
    private static final double KITTI_HEIGHT = 1.65;

    /** A recording with no reference has no figures. */
    public record Outcome(RunResult result, Map<Figure, Double> figures, int falseLoops, int wrongPlaces) {
        /** The largest map's share of the frames. */
        public double coverage() {
            return (double) result.largestMapFrames() / result.frames().size();
        }

        /** The longest step between two frames, over the median one. */
        public double longestStep() {
            List<Pose> poses =
                    Scenes.largestMap(result, FrameResult::worldFromCamera).poses();
            double[] steps = IntStream.range(1, poses.size())
                    .mapToDouble(i -> poses.get(i)
                            .translation()
                            .distanceTo(poses.get(i - 1).translation()))
                    .toArray();
            return Arrays.stream(steps).max().orElseThrow() / Quantiles.median(steps);
        }
    }

    public Trial(String pipeline, String recording, Alteration change, boolean online) {
        this(pipeline, recording, change, online, true);
    }

    public Trial(String pipeline, String recording) {
        this(pipeline, recording, Alteration.NONE, false);
    }

    public boolean isMetric() {
        return pipeline.matches("(drive|song|examples/\\S*)( .*)?");
    }

    public Trial with(Alteration other) {
        return new Trial(pipeline, recording, other, online, calibrated);
    }

    /** With the calibration hidden, and the frames unaltered. */
    public Trial uncalibrated() {
        return new Trial(pipeline, recording, Alteration.NONE, online, false);
    }

    public Footage open() {
        Path folder = Recordings.path(recording);
        FootageSettings reading = Stream.of("TUM1.yaml", "camera.json")
                .map(folder::resolve)
                .filter(Files::exists)
                .findFirst()
                .map(Scenes.LOUPE::readCalibration)
                .map(FootageSettings.defaults()::withCalibration)
                .orElse(FootageSettings.defaults());
        Footage whole = Scenes.LOUPE.openFootage(
                Stream.of(folder.resolve("images"), Videos.of(recording))
                        .filter(Files::exists)
                        .findFirst()
                        .orElse(folder)
                        .toString(),
                calibrated ? reading : FootageSettings.defaults().withEstimatedCamera(),
                notice -> {});
        return change.equals(Alteration.NONE) ? whole : change.apply(whole);
    }

    public Outcome run(int seed, int threads) {
        RunSettings settings = RunSettings.defaults().withThreads(threads);
        List<String> overrides = online
                ? List.of("seed=" + seed, "loopDetector=none", "loopCloser=none", "refiner=none")
                : List.of("seed=" + seed);
        List<String> words = List.of(pipeline.split(" "));
        String name = words.get(0);
        try (Footage footage = open()) {
            RunOutcome outcome = Scenes.LOUPE.run(
                    Scenes.LOUPE.pipeline(
                            name.endsWith(".json")
                                    ? Invocation.HOME.resolve(name).toString()
                                    : name,
                            Stream.concat(words.stream().skip(1), overrides.stream())
                                    .toList()),
                    footage,
                    isMetric() ? settings.withCameraHeight(KITTI_HEIGHT) : settings,
                    new RunListener() {});
            outcome.failure().ifPresent(failure -> {
                throw failure;
            });
            return score(outcome.result());
        }
    }

    public Outcome score(RunResult result) {
        return RealRun.findTruth(recording)
                .map(file -> change.truth(Trajectory.read(file), result))
                .map(truth -> new Outcome(
                        result,
                        Score.of(
                                truth,
                                Scenes.largestMap(
                                        result,
                                        online ? FrameResult::onlineWorldFromCamera : FrameResult::worldFromCamera)),
                        Scenes.falseLoops(result, truth),
                        Scenes.wrongPlaces(result, truth)))
                .orElse(new Outcome(result, Map.of(), 0, 0));
    }
}
