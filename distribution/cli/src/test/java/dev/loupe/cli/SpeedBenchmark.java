package dev.loupe.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.MatOfKeyPoint;
import org.opencv.features2d.ORB;

/** The pipelines' pace and memory as whole processes, and their growth over a long drive. */
final class SpeedBenchmark {
    private static final int YARDSTICK_FRAMES = 250;
    private static final int LONG_DRIVE_FRAMES = 17_000;
    private static final double LONG_DRIVE_METRES = 12_630;

    private SpeedBenchmark() {}

    static void pace(Path scratch) throws IOException, InterruptedException {
        Benchmarks.header("run", "pace", "ms a frame", "peak MB");
        for (List<String> run : List.of(
                List.of("drive", "kitti00", "--camera-height=1.65"),
                List.of("drive", "kitti00", "--camera-height=1.65", "--no-refine"),
                List.of("general", "euroc-mh05"),
                List.of("general", "redkitchen"),
                List.of("drive", "kitti04", "--camera-height=1.65"),
                List.of("lim", "kitti00"),
                List.of("song", "kitti00", "--camera-height=1.65"),
                List.of("rittums", "kitti00"),
                List.of(
                        "learned",
                        "euroc-mh05",
                        "--plugins=" + Learned.plugins(),
                        "--models=" + Recordings.path("models")))) {
            Path video = Recordings.path(run.get(1) + "/video.mp4");
            double before = yardstick(video);
            Path out = scratch.resolve("run");
            Usage usage = Usage.ofRun(
                    video,
                    out,
                    Stream.concat(
                                    Stream.of("--pipeline", run.get(0)),
                                    run.stream().skip(2))
                            .toArray());
            double each = usage.seconds()
                    / new Results(out).summary().required("frames").asInt();
            Benchmarks.row(
                    "`" + run.get(0) + "`, " + run.get(1) + (run.contains("--no-refine") ? ", `--no-refine`" : ""),
                    2 * each / (before + yardstick(video)),
                    1000 * each,
                    usage.peakMegabytes());
        }
    }

    /** With one core, the stages' times are processor times, of which the compiler's share is a part. */
    static void cores(Path scratch) throws IOException, InterruptedException {
        Benchmarks.header("cores", "seconds", "processor seconds", "reading, %", "the frame loop, %");
        for (String cores : List.of("0", "0,1")) {
            Path out = scratch.resolve("run");
            ProcessBuilder command = Invocation.command(
                    "run", Recordings.path("kitti00/video.mp4"), "--camera-height=1.65", "--out", out);
            command.command(Stream.concat(Stream.of("taskset", "-c", cores), command.command().stream())
                    .toList());
            Usage usage = Usage.of(command, Usage.logOf(out));
            JsonNode stages = new Results(out).summary().required("stageSeconds");
            double loop = Stream.of("track", "map", "scale", "loopClose")
                    .mapToDouble(stage -> stages.required(stage).asDouble())
                    .sum();
            Benchmarks.row(
                    cores.split(",").length,
                    usage.seconds(),
                    usage.cpuSeconds(),
                    100 * stages.required("read").asDouble() / usage.cpuSeconds(),
                    100 * loop / usage.cpuSeconds());
        }
    }

    static void realtime(Path scratch) throws IOException, InterruptedException {
        Path out = scratch.resolve("run");
        Usage.ofRun(Recordings.path("kitti00/video.mp4"), out, "--camera-height=1.65", "--realtime");
        Results results = new Results(out);
        double[] times = Doubles.toArray(results.column("ms")
                .subList(
                        (int) results.column("time").stream()
                                .filter(time -> time <= 1)
                                .count(),
                        results.column("ms").size()));
        Benchmarks.header("median ms", "99th percentile", "slowest", "frames dropped", "loops", "ate_sim3");
        Benchmarks.row(
                Quantiles.median(times),
                Quantiles.of(times, 0.99),
                Quantiles.of(times, 1),
                results.summary().required("dropped"),
                results.summary().required("loops").size(),
                results.score(RealRun.truthOf("kitti00")).get(Figure.ATE_SIM3));
    }

    /** The seconds that one thread takes to decode a frame and extract 2,000 ORB features. */
    private static double yardstick(Path video) {
        OpenCv.load();
        try (FrameSource source = Scenes.LOUPE.openInput(video.toString(), 10);
                Mats mats = new Mats()) {
            ORB orb = mats.keep(ORB.create(2000));
            return Benchmarks.seconds(() -> IntStream.range(0, YARDSTICK_FRAMES).forEach(n -> {
                        Image image = mats.keep(source.next().orElseThrow().image());
                        orb.detectAndCompute(
                                mats.own(OpenCv.view(image)),
                                mats.create(),
                                mats.own(new MatOfKeyPoint()),
                                mats.create());
                    }))
                    / YARDSTICK_FRAMES;
        }
    }

    /** The drive is rendered once, into a file of 2 GB, so that the simulator's time and memory do not count. */
    static void growth(Path scratch) throws IOException, InterruptedException {
        List<Pose> route = Route.zigzag(LONG_DRIVE_METRES, LONG_DRIVE_FRAMES);
        Path video = scratch.resolveSibling("long-drive.y4m");
        if (!Files.exists(video)) {
            Files.move(render(route, scratch.resolve("new.y4m")), video);
        }
        Path out = scratch.resolve("run");
        Usage usage = Usage.ofRun(
                video, out, "--fov=" + Scenes.FIELD_OF_VIEW, "--fix-camera", "--camera-height=" + Route.CAMERA_HEIGHT);
        Results results = new Results(out);
        Map<Figure, Double> figures = Score.of(
                new Trajectory(
                        "truth",
                        IntStream.range(0, route.size())
                                .mapToObj(frame -> frame / 10.0)
                                .toList(),
                        route),
                results.trajectory());
        Benchmarks.header(
                "keyframes",
                "seconds",
                "of which refining",
                "peak MB",
                "coverage",
                "t_rel",
                "ms a frame in each tenth");
        Benchmarks.row(
                results.summary().required("keyframes"),
                usage.seconds(),
                results.summary().requiredAt("/stageSeconds/refine").asDouble(),
                usage.peakMegabytes(),
                figures.get(Figure.COVERAGE),
                figures.get(Figure.T_REL),
                Lists.partition(results.column("ms"), route.size() / 10).stream()
                        .map(tenth -> String.format(Locale.ROOT, "%.1f", Stats.meanOf(tenth)))
                        .collect(Collectors.joining(", ")));
    }

    private static Path render(List<Pose> route, Path file) throws IOException {
        Renderer renderer = new Renderer(Town.of(8), Scenes.CAMERA);
        int header = DocumentedCommandsIT.video(List.of()).length;
        try (OutputStream out = Files.newOutputStream(file)) {
            for (List<Integer> part :
                    Lists.partition(IntStream.range(0, route.size()).boxed().toList(), 50)) {
                byte[] bytes = DocumentedCommandsIT.video(part.parallelStream()
                        .map(frame -> renderer.render(route.get(frame), frame))
                        .toList());
                int start = part.get(0) == 0 ? 0 : header;
                out.write(bytes, start, bytes.length - start);
            }
        }
        return file;
    }
}
