package dev.loupe.cli.benchmark;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.track.PointTracker;
import dev.loupe.cli.Scenes;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Parts;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Recordings;
import java.nio.file.Path;
import java.util.List;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfFloat;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Size;
import org.opencv.core.TermCriteria;
import org.opencv.video.Video;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** The default point tracker beside OpenCV's under JMH, on one thread. Each prepares a frame and checks its points. */
@State(Scope.Benchmark)
public class FlowBenchmark {
    private static final int WINDOW_PIXELS = 9;
    private static final int FIRST_FRAME = 300;

    /** As many as the default tracker has. */
    private static final int HALVINGS = 4;

    /** How far the prediction is from where the points are found, in x and in y. */
    @Param({"1", "8"})
    private int pixelsOff;

    @Param({"lucas-kanade", "OpenCV"})
    private String kernel;

    private PointTracker tracker;
    private Image earlier;
    private PointTracker.Prepared preparedEarlier;
    private Image later;
    private float[] points;
    private float[] predicted;

    @Setup
    public void prepare() {
        Pipeline pipeline = Scenes.LOUPE.pipeline("general", List.of("detector.maxFeatures=500"));
        try (Footage footage = Scenes.LOUPE.openFootage(
                Recordings.path("euroc-mh05/video.mp4").toString(),
                FootageSettings.defaults().withFrames(FIRST_FRAME, FIRST_FRAME + 2),
                notice -> {})) {
            Frame first = footage.frames().next().orElseThrow();
            later = footage.frames().next().orElseThrow().image();
            Parts parts = Scenes.LOUPE.assemble(
                    pipeline, footage.camera(), RunSettings.defaults().withThreads(1));
            tracker = parts.get(PointTracker.class);
            earlier = tracker.prepare(first.image());
            preparedEarlier = tracker.prepareFrame(first.image());
            Keypoints corners = parts.get(Detector.class).detect(first);
            points = new float[2 * corners.size()];
            for (int i = 0; i < corners.size(); i++) {
                points[2 * i] = corners.x(i);
                points[2 * i + 1] = corners.y(i);
            }
        }
        predicted = flow(earlier, tracker.prepare(later), points, points, HALVINGS);
        for (int i = 0; i < predicted.length; i++) {
            predicted[i] += pixelsOff;
        }
    }

    @Benchmark
    public float[] track() {
        if (kernel.equals("OpenCV")) {
            Image prepared = tracker.prepare(later);
            return flow(prepared, earlier, flow(earlier, prepared, points, predicted, HALVINGS), points, 0);
        }
        return tracker.trackFrames(preparedEarlier, tracker.prepareFrame(later), points, predicted, WINDOW_PIXELS);
    }

    private static float[] flow(Image from, Image to, float[] starts, float[] guesses, int halvings) {
        try (Mats mats = new Mats()) {
            MatOfPoint2f ends = matOf(guesses, mats);
            Video.calcOpticalFlowPyrLK(
                    Images.view(from, mats),
                    Images.view(to, mats),
                    matOf(starts, mats),
                    ends,
                    mats.own(new MatOfByte()),
                    mats.own(new MatOfFloat()),
                    new Size(WINDOW_PIXELS, WINDOW_PIXELS),
                    halvings,
                    new TermCriteria(TermCriteria.COUNT | TermCriteria.EPS, 10, 0.03),
                    Video.OPTFLOW_USE_INITIAL_FLOW | Video.OPTFLOW_LK_GET_MIN_EIGENVALS,
                    1e-4);
            float[] found = new float[guesses.length];
            ends.get(0, 0, found);
            return found;
        }
    }

    private static MatOfPoint2f matOf(float[] coordinates, Mats mats) {
        MatOfPoint2f points = mats.own(new MatOfPoint2f());
        points.alloc(coordinates.length / 2);
        points.put(0, 0, coordinates);
        return points;
    }

    static Table compare(Path scratch) throws RunnerException {
        Table table = new Table("prediction off by, pixels", "`lucas-kanade`, ms", "OpenCV, ms", "ratio");
        Jmh.milliseconds(FlowBenchmark.class, "pixelsOff", "kernel", scratch)
                .forEach((off, times) -> table.row(
                        off,
                        times.get("lucas-kanade"),
                        times.get("OpenCV"),
                        times.get("lucas-kanade") / times.get("OpenCV")));
        return table;
    }
}
