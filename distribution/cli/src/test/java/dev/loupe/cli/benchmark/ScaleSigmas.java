package dev.loupe.cli.benchmark;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.RealRun;
import dev.loupe.cli.Rescaling;
import dev.loupe.cli.Results;
import dev.loupe.cli.SensorRuns;
import dev.loupe.cli.SimulatedImu;
import dev.loupe.cli.SimulatedSensors;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Whether the stated sigmas of the scale hold. Each recording is tracked once, and then gets several draws of sensors
 * that are simulated from its ground truth. A draw that gives no metres states no sigma, and has no sample.
 */
final class ScaleSigmas {
    /**
     * One stated sigma, and the error that it is about. Both are shares of the path's true length.
     *
     * @param source begins with "simulated" unless it is real
     */
    record Sample(String recording, String source, double error, double sigma) {
        boolean holds() {
            return Math.abs(error) <= 3 * sigma;
        }
    }

    private static final int DRAWS = 6;

    /** The error of a tape's or a wheel's measure, as the correctors assume it. */
    private static final double GAIN_SIGMA = 0.01;

    /** With more, the jitter of the poses would add to a path's length. */
    private static final int MAX_CHORDS = 100;

    private static final String KITTI_HEIGHT = "--camera-height=1.65";

    private final Path scratch;
    private final List<Sample> samples = new ArrayList<>();

    private ScaleSigmas(Path scratch) {
        this.scratch = scratch;
    }

    static List<Sample> measure(Path scratch) throws IOException {
        ScaleSigmas all = new ScaleSigmas(scratch);
        all.drive("kitti00", "--frames=:600");
        all.drive("kitti04", "--frames=0:");
        all.road("kitti00", "--frames=600:850", true);
        all.road("kitti00", "--frames=1100:1350", true);
        all.road("kitti00", "--frames=:250", false);
        all.road("kitti04", "--frames=0:", true);
        all.road("kitti04", "--frames=0:", false);
        all.handheld("redkitchen", "--frames=:500");
        all.handheld("arkit-room", "--frames=:600");
        all.distances("cabinet", all.track("cabinet", "--frames=0:"));
        all.distances("courthouse", all.track("courthouse", "--frames=:140"));
        all.flight("drone-village", "--frames=:150");
        all.euroc();
        return List.copyOf(all.samples);
    }

    private Rescaling track(String recording, String frames) {
        Path out = scratch.resolve("sigmas-" + recording);
        Invocation.here("run", inputOf(recording), frames, "--out", out).exits(0);
        return Rescaling.of(out);
    }

    private static Path inputOf(String recording) {
        Path video = Recordings.path(recording).resolve("video.mp4");
        return Files.exists(video) ? video : video.resolveSibling("images");
    }

    private void drive(String recording, String frames) {
        Rescaling run = track(recording, frames);
        SimulatedSensors sensors = SensorRuns.kitti(recording);
        for (int seed = 0; seed < DRAWS; seed++) {
            SensorLog speed = withGain(sensors.speed(seed, 0), gain(random(seed)));
            add(recording, "simulated speed", run.with(List.of(speed), "scaleCorrector=speed"));
        }
        gps(recording, run, sensors);
        imu(recording, run, sensors.truth());
        distances(recording, run);
    }

    private void flight(String recording, String frames) {
        Rescaling run = track(recording, frames);
        gps(recording, run, new SimulatedSensors(truthOf(recording)));
        distances(recording, run);
    }

    private void gps(String recording, Rescaling run, SimulatedSensors sensors) {
        for (int seed = 0; seed < 2 * DRAWS; seed++) {
            add(
                    recording,
                    "simulated GPS",
                    run.with(List.of(sensors.gps(seed, 0).log()), "scaleCorrector=gps"));
        }
    }

    private void handheld(String recording, String frames) {
        Rescaling run = track(recording, frames);
        imu(recording, run, truthOf(recording));
        distances(recording, run);
    }

    private void euroc() throws IOException {
        Path out = scratch.resolve("sigmas-euroc-mh05");
        SensorRuns.euroc(out);
        add("euroc-mh05", "IMU", new Results(out));
    }

    private void imu(String recording, Rescaling run, Trajectory truth) {
        for (int seed = 0; seed < DRAWS / 2; seed++) {
            add(recording, "simulated IMU", run.with(new SimulatedImu(truth).logs(seed), "scaleCorrector=imu"));
        }
    }

    /** Between two frames that are drawn at random, so that short and long distances both occur. */
    private void distances(String recording, Rescaling run) {
        Trajectory truth = truthOf(recording);
        int[] partners = run.frames().partnersOf(truth);
        int[] paired = paired(partners);
        for (int seed = 0; seed < 2 * DRAWS; seed++) {
            Random random = random(seed);
            int[] ends = random.ints(0, paired.length)
                    .distinct()
                    .limit(2)
                    .map(n -> paired[n])
                    .toArray();
            double metres = gain(random) * centre(truth, ends[0]).distanceTo(centre(truth, ends[1]));
            KnownDistance known = new KnownDistance(partners[ends[0]], partners[ends[1]], metres);
            add(recording, "simulated distance", run.withDistances(List.of(known)));
        }
    }

    /** A video with no calibration beside it has its focal length estimated. */
    private void road(String recording, String frames, boolean calibrated) throws IOException {
        Path out = scratch.resolve("road-" + recording + frames.replace(':', '-') + calibrated);
        Path video = inputOf(recording);
        Path input = calibrated
                ? video
                : Files.copy(video, Files.createDirectories(out).resolve("video.mp4"));
        Invocation.here("run", input, KITTI_HEIGHT, frames, "--out", out).exits(0);
        add(recording, calibrated ? "road" : "road, estimated focal length", new Results(out));
    }

    private void add(String recording, String source, Results results) throws IOException {
        if (results.summary().required("metric").asBoolean()) {
            double sigma = results.summary().requiredAt("/scale/sigma").asDouble();
            samples.add(new Sample(recording, source, lengthError(truthOf(recording), results.trajectory()), sigma));
        }
    }

    private void add(String recording, String source, Rescaling.Outcome outcome) {
        outcome.scale()
                .ifPresent(scale -> samples.add(new Sample(
                        recording, source, lengthError(truthOf(recording), outcome.trajectory()), scale.sigma())));
    }

    private static double lengthError(Trajectory truth, Trajectory estimate) {
        int[] partners = estimate.partnersOf(truth);
        int[] paired = paired(partners);
        int stride = 1 + paired.length / MAX_CHORDS;
        double trueLength = 0;
        double length = 0;
        for (int n = stride; n < paired.length; n += stride) {
            int from = paired[n - stride];
            trueLength += centre(truth, from).distanceTo(centre(truth, paired[n]));
            length += centre(estimate, partners[from]).distanceTo(centre(estimate, partners[paired[n]]));
        }
        return length / trueLength - 1;
    }

    /** The true poses that have an estimate. */
    private static int[] paired(int[] partners) {
        return IntStream.range(0, partners.length).filter(i -> partners[i] >= 0).toArray();
    }

    private static Vec3 centre(Trajectory path, int i) {
        return path.poses().get(i).translation();
    }

    private static Trajectory truthOf(String recording) {
        return Trajectory.read(RealRun.truthOf(recording));
    }

    /** Neighbouring seeds would begin with nearly the same number. */
    private static Random random(int seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    private static double gain(Random random) {
        return 1 + GAIN_SIGMA * random.nextGaussian();
    }

    private static SensorLog withGain(SensorLog log, double gain) {
        SensorLog.Builder scaled = SensorLog.builder(log.sensor(), log.origin());
        for (int i = 0; i < log.size(); i++) {
            scaled.add(log.time(i), gain * log.value(i).x());
        }
        return scaled.build();
    }
}
