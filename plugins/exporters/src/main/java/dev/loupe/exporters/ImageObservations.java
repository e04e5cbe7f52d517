package dev.loupe.exporters;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.output.PointCloud;
import dev.loupe.api.output.PosedImage;
import dev.loupe.api.output.RunResult;
import dev.loupe.opencv.Mats;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfFloat;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.core.TermCriteria;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;
import org.opencv.video.Video;

/**
 * Where exported images show the map's points. A keyframe has its own features; into any other frame, those of its
 * nearest keyframe are followed by optical flow. So every observation is measured, and none is a mere projection.
 */
final class ImageObservations {
    /** In tracked pixels; COLMAP's own mapper drops an observation that is off by more. */
    private static final double MAX_ERROR_PIXELS = 4;

    private static final Size WINDOW = new Size(15, 15);
    private static final TermCriteria STOP = new TermCriteria(TermCriteria.COUNT + TermCriteria.EPS, 30, 0.01);

    /** A point of the cloud in an image. */
    record Observation(ImageSet.Entry image, int point, Vec3 pixel) {
        /** In pixels, if the point were at a place. */
        double error(Vec3 inWorld) {
            return image.view()
                    .pixel(image.worldFromCamera().inverse().apply(inWorld))
                    .map(pixel::distanceTo)
                    .orElse(Double.POSITIVE_INFINITY);
        }
    }

    /** Where the keyframe saw a point, and where the image should show it. */
    private record Guess(int point, Vec3 seen, Vec3 expected) {}

    private final RunResult result;
    private final PointCloud cloud;
    private final RollingShutter shutter;
    private final Undistortion undistortion = new Undistortion();
    private final Map<Integer, Integer> pointOfLandmark = new HashMap<>();
    private final Map<Integer, List<Observation>> byPoint = new TreeMap<>();

    ImageObservations(RunResult result) {
        this.result = result;
        cloud = result.points();
        shutter = new RollingShutter(result);
        IntStream.range(0, cloud.size()).forEach(i -> pointOfLandmark.put(cloud.landmark(i), i));
    }

    /** The points that the images so far agree on, in the cloud's order. */
    List<ColmapPoint> points() {
        List<ColmapPoint> points = new ArrayList<>();
        byPoint.forEach((point, seen) ->
                ColmapPoint.of(cloud.point(point), cloud.colour(point), seen).ifPresent(points::add));
        return points;
    }

    void add(ImageSet.Rendered image) {
        PosedImage posed = image.posed();
        List<Guess> guesses = guesses(posed, image.entry().view());
        List<Vec3> found =
                posed.isKeyframe() ? guesses.stream().map(Guess::seen).toList() : followed(image, guesses);
        for (int i = 0; i < found.size(); i++) {
            if (found.get(i).distanceTo(guesses.get(i).expected()) <= MAX_ERROR_PIXELS * posed.scale()) {
                Observation seen = new Observation(image.entry(), guesses.get(i).point(), found.get(i));
                byPoint.computeIfAbsent(seen.point, point -> new ArrayList<>()).add(seen);
            }
        }
    }

    private List<Guess> guesses(PosedImage posed, PinholeView view) {
        MapView map = result.map();
        Features features = map.keyframe(posed.keyframe()).features();
        Pose cameraFromWorld = posed.worldFromCamera().inverse();
        Map<Integer, Guess> guesses = new LinkedHashMap<>();
        for (int feature = 0; feature < features.size(); feature++) {
            Integer point = pointOfLandmark.get(map.landmarkAt(posed.keyframe(), feature));
            if (point != null) {
                Optional<Vec3> seen = view.pixel(features.bearing(feature));
                Optional<Vec3> expected = view.pixel(cameraFromWorld.apply(cloud.point(point)));
                if (seen.isPresent() && expected.isPresent()) {
                    guesses.putIfAbsent(point, new Guess(point, seen.get(), expected.get()));
                }
            }
        }
        return List.copyOf(guesses.values());
    }

    /** Not finite where the flow fails; empty if the keyframe has no picture. */
    private List<Vec3> followed(ImageSet.Rendered image, List<Guess> guesses) {
        int keyframe = image.posed().keyframe();
        int scale = image.posed().scale();
        Optional<KeyframePicture> picture = result.picture(keyframe);
        if (picture.isEmpty() || guesses.isEmpty()) {
            return List.of();
        }
        try (Mats mats = new Mats()) {
            Mat own = mats.own(
                    Imgcodecs.imdecode(mats.own(new MatOfByte(picture.get().jpeg())), Imgcodecs.IMREAD_GRAYSCALE));
            CameraModel camera = shutter.cameraAt(
                    result.map().worldFromKeyframe(keyframe).rigid(),
                    keyframe,
                    result.camera(keyframe).orElseThrow());
            LensBend bend = result.map().cameraOf(keyframe).bend();
            Mat from = undistortion.render(
                    new Undistortion.Rendering(image.entry().view(), scale, camera, bend, 1), own, mats);
            Mat to = mats.create();
            Mat whole = mats.own(image.picture().submat(0, scale * from.rows(), 0, scale * from.cols()));
            Imgproc.cvtColor(whole, to, Imgproc.COLOR_BGR2GRAY);
            Imgproc.resize(to, to, from.size(), 0, 0, Imgproc.INTER_AREA);
            MatOfPoint2f starts = mats.own(points(guesses.stream().map(Guess::seen), scale));
            MatOfPoint2f ends = mats.own(points(guesses.stream().map(Guess::expected), scale));
            MatOfByte held = mats.own(new MatOfByte());
            MatOfFloat errors = mats.own(new MatOfFloat());
            Video.calcOpticalFlowPyrLK(
                    from, to, starts, ends, held, errors, WINDOW, 0, STOP, Video.OPTFLOW_USE_INITIAL_FLOW);
            Point[] places = ends.toArray();
            byte[] found = held.toArray();
            return IntStream.range(0, places.length)
                    .mapToObj(i ->
                            found[i] == 0 ? Vec3.NONE : new Vec3(places[i].x + 0.5, places[i].y + 0.5, 0).times(scale))
                    .toList();
        }
    }

    private static MatOfPoint2f points(Stream<Vec3> pixels, int scale) {
        return new MatOfPoint2f(pixels.map(pixel -> new Point(pixel.x() / scale - 0.5, pixel.y() / scale - 0.5))
                .toArray(Point[]::new));
    }
}
