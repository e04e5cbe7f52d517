package dev.loupe.exporters;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Decimals;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.PointCloud;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.Loop;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Draws with OpenCV, which unlike Java 2D needs no fonts or display libraries on the machine. */
@Part(
        name = "plot",
        doc = "trajectory.png, the largest map from above with its keyframes, landmarks and loops.",
        offers = Capability.EVERY_RUN)
public final class PlotExporter implements Exporter {
    private static final int SIZE = 1200;
    private static final Scalar PAPER = new Scalar(255, 255, 255);
    private static final Scalar INK = new Scalar(60, 60, 60);
    private static final Scalar LANDMARK = new Scalar(175, 170, 165);
    private static final Scalar PATH = new Scalar(235, 175, 90);
    private static final Scalar KEYFRAME = new Scalar(140, 60, 10);
    private static final Scalar LOOP = new Scalar(40, 40, 220);
    private static final Scalar START = new Scalar(70, 160, 30);

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        OpenCv.load();
        try (Mats mats = new Mats()) {
            Mat canvas = mats.own(new Mat(SIZE, SIZE, CvType.CV_8UC3, PAPER));
            List<FrameResult> frames =
                    result.frames().stream().filter(frame -> frame.map() == 1).toList();
            if (!frames.isEmpty()) {
                draw(canvas, result, frames);
            }
            int maps = result.maps().size();
            String others = maps > 1 ? ", the largest of " + maps + " maps" : "";
            label(canvas, frames.size() + " of " + result.frames().size() + " frames, from above" + others, 24, 36);
            folder.write("trajectory.png", out -> out.write(ImageSet.png(canvas, mats)));
        }
    }

    private static void draw(Mat canvas, RunResult result, List<FrameResult> frames) {
        List<Pose> path = frames.stream()
                .map(frame -> frame.worldFromCamera().orElseThrow())
                .toList();
        PointCloud cloud = result.points();
        List<Vec3> points =
                IntStream.range(0, cloud.size()).mapToObj(cloud::point).toList();
        TopView view = new TopView(path, result.scale(1), sceneRange(path, points), SIZE);
        for (Vec3 point : points) {
            Point pixel = view.pixel(point);
            if (pixel.x >= 0 && pixel.x < SIZE && pixel.y >= 0 && pixel.y < SIZE) {
                canvas.put((int) pixel.y, (int) pixel.x, LANDMARK.val[0], LANDMARK.val[1], LANDMARK.val[2]);
            }
        }
        List<Point> pixels =
                path.stream().map(pose -> view.pixel(pose.translation())).toList();
        for (int i = 1; i < frames.size(); i++) {
            if (frames.get(i).index() == frames.get(i - 1).index() + 1) {
                Imgproc.line(canvas, pixels.get(i - 1), pixels.get(i), PATH, 4, Imgproc.LINE_AA);
            }
        }
        IntStream.range(0, frames.size())
                .filter(i -> frames.get(i).isKeyframe())
                .forEach(i -> dot(canvas, pixels.get(i), 1, KEYFRAME));
        dot(canvas, pixels.get(0), 7, START);
        MapView map = result.map();
        for (Loop loop : result.loops()) {
            if (map.mapOf(loop.keyframe()) == result.maps().get(0)) {
                Point end = view.pixel(map.worldFromKeyframe(loop.keyframe()).translation());
                Point start =
                        view.pixel(map.worldFromKeyframe(loop.matchedKeyframe()).translation());
                Imgproc.line(canvas, end, start, LOOP, 2, Imgproc.LINE_AA);
                Imgproc.circle(canvas, end, 12, LOOP, 2, Imgproc.LINE_AA);
            }
        }
        drawKey(canvas, view, result.isMetric());
    }

    /** The median distance of a sample of the points from the path. */
    private static double sceneRange(List<Pose> path, List<Vec3> points) {
        double[] distances = IntStream.iterate(0, i -> i < points.size(), i -> i + 1 + points.size() / 200)
                .mapToDouble(i -> path.stream()
                        .mapToDouble(pose -> pose.translation().distanceTo(points.get(i)))
                        .min()
                        .orElseThrow())
                .toArray();
        return distances.length == 0 ? 0 : Quantiles.median(distances);
    }

    private static void drawKey(Mat canvas, TopView view, boolean metric) {
        List<String> names = List.of("start", "path", "keyframe", "landmark", "loop");
        List<Scalar> colours = List.of(START, PATH, KEYFRAME, LANDMARK, LOOP);
        for (int i = 0; i < names.size(); i++) {
            dot(canvas, new Point(32, 66 + 26 * i), 6, colours.get(i));
            label(canvas, names.get(i), 48, 72 + 26 * i);
        }
        int exponent = (int) Math.floor(Math.log10(SIZE / 3.0 / view.pixelsPerUnit()));
        double length = Math.pow(10, exponent);
        Imgproc.line(
                canvas, new Point(24, SIZE - 24), new Point(24 + length * view.pixelsPerUnit(), SIZE - 24), INK, 2);
        String unit = metric ? " m" : " (arbitrary units)";
        label(canvas, Decimals.fixed(length, Math.max(0, -exponent)) + unit, 24, SIZE - 36);
    }

    private static void dot(Mat canvas, Point centre, int radius, Scalar colour) {
        Imgproc.circle(canvas, centre, radius, colour, Imgproc.FILLED, Imgproc.LINE_AA);
    }

    private static void label(Mat canvas, String text, int x, int y) {
        Imgproc.putText(canvas, text, new Point(x, y), Imgproc.FONT_HERSHEY_SIMPLEX, 0.6, INK, 1, Imgproc.LINE_AA);
    }
}
