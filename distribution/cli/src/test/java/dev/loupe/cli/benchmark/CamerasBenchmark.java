package dev.loupe.cli.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.RealRun;
import dev.loupe.cli.Results;
import dev.loupe.cli.SimulatedOrbit;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Long lenses, turntables, faint textures, rolling shutters and image circles, as medians of five seeds. */
final class CamerasBenchmark {
    private static final int SEEDS = 5;
    private static final double ANY = Double.POSITIVE_INFINITY;
    private static final double MAX_FOCAL_ERROR_PERCENT = 3;

    /** A photo of temple is misplaced beyond this angle, in degrees. Its neighbours are 5 degrees away. */
    private static final double MAX_PHOTO_DEGREES = 2;

    /** {@code focal} is the true one, or NaN where it is given or not known. */
    private record Case(String name, List<Object> input, Trajectory truth, double focal, Limits limits) {}

    private record Limits(double coverage, double ate, double degrees, double worstDegrees, int loops) {}

    private record Run(Map<Figure, Double> figures, double worstDegrees, double focal, boolean looped, boolean good) {}

    private CamerasBenchmark() {}

    static Table run(Path scratch) throws IOException {
        List<Case> cases = new ArrayList<>(recordings(scratch));
        cases.addAll(orbits(scratch));
        cases.addAll(failing(VerdictBenchmark.failingCases()));
        Table table = new Table(
                "run",
                "coverage",
                "ate_sim3",
                "rot_rmse",
                "worst turn of any seed",
                "focal length's error, %",
                "runs with a loop",
                "runs graded good");
        try (Runs cores = new Runs(Runs::measure)) {
            List<Run> all = cores.map(
                    IntStream.range(0, SEEDS * cases.size()).boxed().toList(),
                    n -> run(cases.get(n / SEEDS), n % SEEDS, scratch.resolve("out" + n)));
            for (int n = 0; n < cases.size(); n++) {
                addRow(cases.get(n), all.subList(SEEDS * n, SEEDS * (n + 1)), table);
            }
        }
        return table;
    }

    private static List<Case> recordings(Path scratch) throws IOException {
        Trajectory temple = truthOf("temple");
        Path first = Files.createDirectories(scratch.resolve("temple/first"));
        try (Stream<Path> photos = Files.list(Recordings.path("temple/images"))) {
            for (Path photo : photos.sorted().limit(104).toList()) {
                Files.copy(photo, first.resolve(photo.getFileName()));
            }
        }
        Trajectory ofFirst = new Trajectory(
                "truth", temple.times().subList(0, 104), temple.poses().subList(0, 104));
        return List.of(
                new Case(
                        "turntable",
                        images("turntable"),
                        truthOf("turntable"),
                        2887,
                        new Limits(1, 0.005, 0.3, ANY, SEEDS)),
                new Case(
                        "temple, its first 104 photos",
                        List.of(first),
                        ofFirst,
                        1520.4,
                        new Limits(1, 0.0025, 1, ANY, 0)),
                new Case(
                        "temple, calibrated",
                        images("temple"),
                        temple,
                        Double.NaN,
                        new Limits(1, 0.0015, 0.2, MAX_PHOTO_DEGREES, 0)),
                new Case(
                        "cabinet, calibrated",
                        images("cabinet"),
                        truthOf("cabinet"),
                        Double.NaN,
                        new Limits(1, 0.04, 3, ANY, 0)));
    }

    private static List<Object> images(String recording) {
        return List.of(Recordings.path(recording).resolve("images"));
    }

    private static Trajectory truthOf(String recording) {
        return Trajectory.read(RealRun.truthOf(recording));
    }

    private static List<Case> orbits(Path scratch) {
        List<Case> cases = new ArrayList<>();
        for (SimulatedOrbit orbit : List.of(
                new SimulatedOrbit(8, 10, SimulatedOrbit.Backdrop.BLACK),
                new SimulatedOrbit(8, -6, SimulatedOrbit.Backdrop.FLOOR),
                new SimulatedOrbit(20, 8, SimulatedOrbit.Backdrop.FLOOR),
                new SimulatedOrbit(20, -10, SimulatedOrbit.Backdrop.STILL),
                new SimulatedOrbit(40, 6, SimulatedOrbit.Backdrop.STILL),
                new SimulatedOrbit(40, -10, SimulatedOrbit.Backdrop.BLACK))) {
            Clip clip = Clip.of(orbit.film(), orbit.route());
            String name = String.format(
                    "a simulated orbit through %.0f°, %+.0f° a frame, %s backdrop",
                    orbit.degrees(), orbit.step(), orbit.backdrop().name().toLowerCase(Locale.ROOT));
            List<Object> video = List.of(clip.write(scratch.resolve("orbit" + cases.size() + ".y4m")));
            cases.add(new Case(
                    name, video, clip.truth(), orbit.calibration().number("fx"), new Limits(1, ANY, 0.3, ANY, SEEDS)));
        }
        return cases;
    }

    private static List<Case> failing(Path folder) {
        return List.of(
                made(folder, "rolling-shutter", "video.mp4", Double.NaN, 0.006, 0.1),
                made(folder, "circular-fisheye", "video.mp4", 180.9, 0.01, 0.3),
                made(folder, "dual-fisheye", "video.mp4", Double.NaN, 0.005, 0.3),
                made(folder, "screen-recording", "video.mp4", Double.NaN, 0.6, ANY),
                made(folder, "thermal/kelvin", "", Double.NaN, 0.012, ANY));
    }

    private static Case made(Path folder, String name, String file, double focal, double ate, double degrees) {
        Path own = folder.resolve(name);
        return new Case(
                name,
                List.of(own.resolve(file), "--fps", 30),
                Trajectory.read(own.resolve("groundtruth.tum")),
                focal,
                new Limits(1, ate, degrees, ANY, 0));
    }

    private static Run run(Case of, int seed, Path out) {
        List<Object> command = new ArrayList<>(List.of("run", "--out", out, "--seed", seed, "--threads", 1));
        command.addAll(of.input());
        Invocation.here(command.toArray()).exits(0);
        try {
            Results results = new Results(out);
            JsonNode summary = results.summary();
            Run run = new Run(
                    Score.of(of.truth(), results.trajectory()),
                    worstDegrees(of.truth(), results.trajectory()),
                    summary.at("/calibration/camera/fx").asDouble(),
                    !summary.path("loops").isEmpty(),
                    summary.at("/verdict/grade").asText().equals("good"));
            System.err.println(of.name() + ", seed " + seed + ": " + run);
            return run;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The largest error of any orientation against the middle frame's. */
    private static double worstDegrees(Trajectory truth, Trajectory estimate) {
        int[] partners = estimate.partnersOf(truth);
        List<Rotation> offsets = IntStream.range(0, partners.length)
                .filter(i -> partners[i] >= 0)
                .mapToObj(i -> truth.poses()
                        .get(i)
                        .rotation()
                        .times(estimate.poses().get(partners[i]).rotation().inverse()))
                .toList();
        Rotation middle = offsets.get(offsets.size() / 2).inverse();
        return Math.toDegrees(offsets.stream()
                .mapToDouble(offset -> offset.times(middle).angle())
                .max()
                .orElseThrow());
    }

    private static void addRow(Case of, List<Run> runs, Table table) {
        ToDoubleFunction<ToDoubleFunction<Run>> median =
                figure -> Quantiles.median(runs.stream().mapToDouble(figure).toArray());
        Limits limits = of.limits();
        table.row(
                of.name(),
                Table.atLeast(median.applyAsDouble(run -> run.figures().get(Figure.COVERAGE)), limits.coverage()),
                Table.atMost(median.applyAsDouble(run -> run.figures().get(Figure.ATE_SIM3)), limits.ate()),
                Table.atMost(median.applyAsDouble(run -> run.figures().get(Figure.ROT_RMSE)), limits.degrees()),
                Table.atMost(runs.stream().mapToDouble(Run::worstDegrees).max().orElseThrow(), limits.worstDegrees()),
                Double.isNaN(of.focal())
                        ? ""
                        : Table.nearZero(
                                100 * (median.applyAsDouble(Run::focal) / of.focal() - 1), MAX_FOCAL_ERROR_PERCENT),
                Table.atLeast(runs.stream().filter(Run::looped).count(), limits.loops()),
                runs.stream().filter(Run::good).count());
    }
}
