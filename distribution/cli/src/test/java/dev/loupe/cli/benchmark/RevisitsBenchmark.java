package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atLeast;
import static dev.loupe.cli.benchmark.Table.atMost;

import com.google.common.util.concurrent.Uninterruptibles;
import com.sun.net.httpserver.HttpServer;
import dev.loupe.api.math.Pose;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.RealRun;
import dev.loupe.cli.Results;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.Recordings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A camera that sweeps back and forth over the first 500 frames of redkitchen. Needs FFmpeg's program. */
final class RevisitsBenchmark {
    private static final int SWEEP = 500;
    private static final int HOUR = 30 * 3600;

    /** Limits how far the server runs ahead, so that no backlog of packets is measured as memory. */
    private static final int MAX_LEAD_FRAMES = 5000;

    private static final Pattern PROGRESS = Pattern.compile("frame (\\d+) .* (\\d+) keyframes");

    private RevisitsBenchmark() {}

    private static Path film(Path scratch, int frames, int width, String name)
            throws IOException, InterruptedException {
        Usage.ofProgram(
                scratch,
                "ffmpeg -i ? -vf ? -c:v libx264 -crf 20 twice.mp4",
                Recordings.path("redkitchen/video.mp4").toAbsolutePath(),
                "trim=end_frame=" + SWEEP + ",scale=" + width
                        + ":-2,split[there][copy];[copy]reverse[back];[there][back]concat");
        Usage.ofProgram(scratch, "ffmpeg -stream_loop ? -i twice.mp4 -c copy ?", frames / SWEEP / 2 - 1, name);
        return scratch.resolve(name);
    }

    static Table sweeps(Path scratch) throws IOException, InterruptedException {
        Path video = film(scratch, 10 * SWEEP, 640, "sweeps.mp4");
        List<Pose> once = Trajectory.read(RealRun.truthOf("redkitchen")).poses();
        Trajectory truth = new Trajectory(
                "truth",
                IntStream.range(0, 10 * SWEEP).mapToObj(frame -> frame / 30.0).toList(),
                IntStream.range(0, 10 * SWEEP)
                        .mapToObj(frame -> once.get(frame / SWEEP % 2 == 0 ? frame % SWEEP : SWEEP - 1 - frame % SWEEP))
                        .toList());
        Table table = new Table("sweeps", "frames posed", "keyframes", "map, MB", "seconds", "ate_sim3");
        for (int sweeps : new int[] {1, 10}) {
            Path out = scratch.resolve("run");
            Usage usage = Usage.ofRun(
                    video, out, "--camera", Recordings.path("redkitchen/K.txt"), "--frames=0:" + sweeps * SWEEP);
            Results results = new Results(out);
            table.row(
                    sweeps,
                    atLeast(results.summary().required("largestMap").asInt(), 0.99 * sweeps * SWEEP),
                    atMost(results.summary().required("keyframes").asInt(), 120),
                    Files.size(out.resolve("map.loupe")) / 1048576.0,
                    usage.seconds(),
                    atMost(Score.of(truth, results.trajectory()).get(Figure.ATE_SIM3), 0.05));
        }
        return table;
    }

    /** An hour at half size, served on loopback as fast as it is tracked. */
    static Table soak(Path scratch) throws IOException, InterruptedException {
        Path video = film(scratch, HOUR, 320, "hour.ts");
        AtomicInteger done = new AtomicInteger();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            try (OutputStream body = exchange.getResponseBody()) {
                serve(video, body, done);
            }
        });
        server.start();
        try {
            Path out = scratch.resolve("run");
            return follow(
                    Invocation.command(
                                    "run",
                                    "http://127.0.0.1:" + server.getAddress().getPort() + "/hour.ts",
                                    "--fov=62.7",
                                    "--fix-camera",
                                    "--out",
                                    out)
                            .redirectErrorStream(true)
                            .start(),
                    done);
        } finally {
            done.set(HOUR);
            server.stop(0);
        }
    }

    private static void serve(Path video, OutputStream body, AtomicInteger done) throws IOException {
        double bytesPerFrame = (double) Files.size(video) / HOUR;
        try (InputStream in = Files.newInputStream(video)) {
            long sent = 0;
            for (byte[] part = in.readNBytes(1 << 16); part.length > 0; part = in.readNBytes(1 << 16)) {
                body.write(part);
                sent += part.length;
                // Never quite silent, or the run would take the stream to have ended.
                for (int waits = 0; waits < 50 && sent > bytesPerFrame * (done.get() + MAX_LEAD_FRAMES); waits++) {
                    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(20));
                }
            }
        }
    }

    private static Table follow(Process run, AtomicInteger done) throws IOException, InterruptedException {
        Table table = new Table("minutes of the stream", "keyframes", "resident MB");
        int due = HOUR / 12;
        double peak = 0;
        String last = "";
        try (BufferedReader lines = run.inputReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                peak = Math.max(peak, Machine.megabytes(run.pid(), "VmHWM"));
                last = line;
                Matcher progress = PROGRESS.matcher(line);
                if (progress.lookingAt()) {
                    done.set(Integer.parseInt(progress.group(1)));
                    if (done.get() >= due) {
                        table.row(due / 1800, progress.group(2), atMost(Machine.megabytes(run.pid(), "VmRSS"), 420));
                        due += HOUR / 12;
                    }
                }
            }
        }
        table.row("peak, with the final refinement", "", atMost(peak, 480));
        table.require(run.waitFor() == 0, "the run has failed: " + last);
        return table;
    }
}
