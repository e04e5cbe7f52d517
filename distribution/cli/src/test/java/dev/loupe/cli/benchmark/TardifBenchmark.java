package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atMost;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.Results;
import dev.loupe.cli.Scenes;
import dev.loupe.cli.SimulatedRig;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.MatOfKeyPoint;
import org.opencv.features2d.SIFT;

/** The experiments of the Tardif paper on a simulated drive, and the bundle's cost beside SIFT's own. */
final class TardifBenchmark {
    private static final double GAUGE_METRES = 20;

    private TardifBenchmark() {}

    /** Table I and Figure 2: 800 m in 450 frames, with five turns and vans in both lanes. */
    static Table rigDrive(Path scratch) throws IOException {
        List<Pose> route = Route.zigzag(800, 450);
        Path input = new SimulatedRig(384, 512).film(Town.of(3), route, scratch.resolve("input"));
        Trajectory truth = new Trajectory(
                "truth",
                IntStream.range(0, route.size())
                        .mapToObj(i -> i / ListSource.RATE)
                        .toList(),
                route);
        Table table = new Table(
                "`poseSolver`", "coverage", "error of the distance, %", "ate_sim3", "r_rel", "median inliers");
        Map<String, List<Vec3>> paths = new LinkedHashMap<>(Map.of("truth", positions(route)));
        for (String solver : List.of("decoupled", "p3p")) {
            Results results = new Results(scratch.resolve(solver));
            Invocation.of(
                            "run",
                            input,
                            "--pipeline",
                            "tardif",
                            "--set",
                            "detector.maxFeatures=800",
                            "--set",
                            "poseSolver=" + solver,
                            "--out",
                            results.folder())
                    .exits(0);
            Trajectory estimate = Trajectory.read(results.folder().resolve("trajectory.tum"));
            List<Pose> partners = estimate.times().stream()
                    .map(time -> route.get((int) Math.round(time * ListSource.RATE)))
                    .toList();
            List<Vec3> path = gauged(estimate.poses(), partners);
            Map<Figure, Double> figures = Score.of(truth, estimate);
            double[] inliers = results.lines("frames.csv").stream()
                    .skip(1)
                    .mapToDouble(row -> Double.parseDouble(row.split(",")[5]))
                    .toArray();
            table.row(
                    "`" + solver + "`",
                    figures.get(Figure.COVERAGE),
                    100 * (length(path) / length(positions(partners)) - 1),
                    atMost(figures.get(Figure.ATE_SIM3), solver.equals("decoupled") ? 1.2 : Double.POSITIVE_INFINITY),
                    figures.get(Figure.R_REL),
                    (int) Quantiles.median(inliers));
            paths.put(solver, path);
        }
        Files.writeString(scratch.resolve("solvers.svg"), plot(paths));
        return table;
    }

    /** From the true first pose, at the scale of the first metres. */
    private static List<Vec3> gauged(List<Pose> estimate, List<Pose> truth) {
        int count = 2;
        while (length(positions(truth.subList(0, count))) < GAUGE_METRES) {
            count++;
        }
        double scale = length(positions(truth.subList(0, count))) / length(positions(estimate.subList(0, count)));
        return positions(estimate.stream()
                .map(pose ->
                        truth.get(0).times(estimate.get(0).inverse().times(pose).scaled(scale)))
                .toList());
    }

    private static List<Vec3> positions(List<Pose> poses) {
        return poses.stream().map(Pose::translation).toList();
    }

    private static double length(List<Vec3> path) {
        return IntStream.range(1, path.size())
                .mapToDouble(i -> path.get(i).distanceTo(path.get(i - 1)))
                .sum();
    }

    private static String plot(Map<String, List<Vec3>> paths) {
        List<String> colours = List.of("#bbb", "#1565c0", "#d84315");
        StringBuilder svg = new StringBuilder(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-40 -480 600 520' width='560' font-family='sans-serif' font-size='18'>\n"
                        + "<rect x='-40' y='-480' width='600' height='520' fill='white'/>\n<path d='M420 0h100' stroke='black'/><text x='445' y='22'>100 m</text>\n");
        int n = 0;
        for (Map.Entry<String, List<Vec3>> path : paths.entrySet()) {
            String points = IntStream.range(0, path.getValue().size())
                    .filter(i -> i % 2 == 0)
                    .mapToObj(path.getValue()::get)
                    .map(p -> Math.round(p.x()) + "," + Math.round(-p.z()))
                    .collect(Collectors.joining(" "));
            svg.append(String.format(
                    "<polyline fill='none' stroke='%s' stroke-width='%d' points='%s'/>%n<text x='-20' y='%d' fill='%s'>%s</text>%n",
                    colours.get(n), n == 0 ? 8 : 2, points, -450 + 24 * n, colours.get(n++), path.getKey()));
        }
        return svg + "</svg>\n";
    }

    static Table siftPace(Path scratch) {
        Path video = Recordings.path("kitti04/video.mp4");
        Table table = new Table("threads", "`tardif`, s", "decoding and SIFT, s", "ratio");
        for (int threads = 1; threads <= 2; threads++) {
            int count = threads;
            double alone = Machine.seconds(() -> decodeAndExtract(video, count));
            double whole = Machine.seconds(
                    () -> Invocation.of("run", video, "--pipeline", "tardif", "--threads", count, "--out", scratch)
                            .exits(0));
            table.row(threads, whole, alone, whole / alone);
        }
        return table;
    }

    /** OpenCV's one call for both steps, with the bundle's threshold and number of features. */
    private static void decodeAndExtract(Path video, int threads) {
        OpenCv.load();
        try (FrameSource source = Scenes.LOUPE.openInput(video.toString(), 10)) {
            Supplier<Optional<Frame>> next = () -> {
                synchronized (source) {
                    return source.next();
                }
            };
            IntStream.range(0, threads).parallel().forEach(thread -> {
                SIFT sift = SIFT.create(2000, 3, 0.012, 10, 1.6, CvType.CV_32F, true);
                for (Optional<Frame> frame = next.get(); frame.isPresent(); frame = next.get()) {
                    try (Mats mats = new Mats()) {
                        mats.keep(sift)
                                .detectAndCompute(
                                        mats.own(OpenCv.view(frame.get().image())),
                                        mats.create(),
                                        mats.own(new MatOfKeyPoint()),
                                        mats.create());
                    }
                }
            });
        }
    }
}
