package dev.loupe.cli;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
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
                List.of("general", "euroc-mh05", "--no-refine"),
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
            long start = System.nanoTime();
            Process process = Invocation.command(Stream.concat(
                                    Stream.of("run", video, "--pipeline", run.get(0), "--out", scratch),
                                    run.stream().skip(2))
                            .toArray())
                    .redirectErrorStream(true)
                    .redirectOutput(scratch.resolve("log").toFile())
                    .start();
            double peak = 0;
            while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
                peak = Math.max(peak, Benchmarks.megabytes(process.pid(), "VmHWM"));
            }
            double each = (System.nanoTime() - start)
                    / 1e9
                    / new Results(scratch).summary().required("frames").asInt();
            Benchmarks.row(
                    "`" + run.get(0) + "`, " + run.get(1) + (run.contains("--no-refine") ? ", `--no-refine`" : ""),
                    2 * each / (before + yardstick(video)),
                    1000 * each,
                    (int) peak);
        }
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

    /** In a JVM of its own, with the launcher's collector. */
    static void growth(Path unused) {
        Benchmarks.fork(SpeedBenchmark.class, "@" + Invocation.HOME.resolve("bin/jvm.options"));
    }

    /** Time is that of the pipeline's own stages on one thread, so that rendering does not count. */
    public static void main(String[] unused) {
        List<Pose> route = Route.zigzag(LONG_DRIVE_METRES, LONG_DRIVE_FRAMES);
        Renderer renderer = new Renderer(Town.of(8), Scenes.CAMERA);
        Deque<CompletableFuture<Image>> ahead = new ArrayDeque<>();
        ExecutorService painter = Executors.newSingleThreadExecutor();
        long[] waited = new long[1];
        FrameSource film = new ListSource(Scenes.WIDTH, Scenes.HEIGHT, route.size(), index -> {
            for (int next = index + ahead.size(); next < Math.min(route.size(), index + 4); next++) {
                int frame = next;
                ahead.add(CompletableFuture.supplyAsync(() -> renderer.render(route.get(frame), frame), painter));
            }
            long start = System.nanoTime();
            Image image = ahead.remove().join();
            waited[0] += System.nanoTime() - start;
            return image;
        });
        Benchmarks.header("frames", "keyframes", "ms a frame", "resident MB", "of which outside the heap");
        int tenth = route.size() / 10;
        RunResult result = Scenes.LOUPE
                .run(
                        Scenes.LOUPE.pipeline("drive", List.of()),
                        new Footage(film, Scenes.CAMERA),
                        RunSettings.defaults().withThreads(1).withCameraHeight(Route.CAMERA_HEIGHT),
                        new RunListener() {
                            private long since = System.nanoTime();

                            @Override
                            public void frameDone(Progress progress) {
                                if ((progress.index() + 1) % tenth == 0) {
                                    double resident = Benchmarks.megabytes(
                                            ProcessHandle.current().pid(), "VmRSS");
                                    Benchmarks.row(
                                            progress.index() + 1,
                                            progress.map().keyframeCount(),
                                            (System.nanoTime() - since - waited[0]) / 1e6 / tenth,
                                            (int) resident,
                                            (int) (resident
                                                    - Runtime.getRuntime().totalMemory() / 1048576.0));
                                    since = System.nanoTime();
                                    waited[0] = 0;
                                }
                            }
                        })
                .result();
        painter.shutdown();
        Map<Figure, Double> figures = Scenes.score(result, route);
        System.out.printf(
                Locale.ROOT,
                "%ncoverage %.3f, t_rel %.2f, %d loops%n",
                figures.get(Figure.COVERAGE),
                figures.get(Figure.T_REL),
                result.loops().size());
    }
}
