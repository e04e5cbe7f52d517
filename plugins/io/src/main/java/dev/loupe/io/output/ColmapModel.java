package dev.loupe.io.output;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.PointCloud;
import dev.loupe.api.output.RunResult;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The largest map in COLMAP's terms. Its ids count from 1. */
final class ColmapModel {
    /** COLMAP's own mapper drops an observation that is off by more pixels. */
    private static final double MAX_ERROR = 4;

    /** One view of one keyframe, with its points as they stand in images.txt. */
    record Shot(int id, int keyframe, PinholeView view, List<String> points) {
        String name() {
            return String.format(Locale.ROOT, "%06d.jpg", id);
        }
    }

    private record Sighting(Shot shot, Vec3 pixel, double error) {}

    private final MapView map;
    private final List<PinholeView> views = new ArrayList<>();
    private final Map<Integer, List<Shot>> shotsOfKeyframe = new TreeMap<>();
    private final List<String> points = new ArrayList<>();

    ColmapModel(RunResult result) {
        map = result.map();
        IdentityHashMap<CameraModel, List<PinholeView>> viewsOfCamera = new IdentityHashMap<>();
        int count = 0;
        for (int keyframe : result.largestMap()) {
            CameraModel camera = result.camera(keyframe)
                    .orElseThrow(() -> new InputException("the map holds no calibration for keyframe " + keyframe
                            + ", so its picture cannot be undistorted"));
            List<Shot> shots = new ArrayList<>();
            for (PinholeView view : viewsOfCamera.computeIfAbsent(camera, this::addViews)) {
                shots.add(new Shot(++count, keyframe, view, new ArrayList<>()));
            }
            shotsOfKeyframe.put(keyframe, shots);
        }
        PointCloud cloud = new PointCloud(result);
        IntStream.range(0, cloud.size()).forEach(i -> addPoint(cloud, i));
    }

    private List<PinholeView> addViews(CameraModel camera) {
        List<PinholeView> added = PinholeView.of(camera, map.lensBend());
        views.addAll(added);
        return added;
    }

    private void addPoint(PointCloud cloud, int i) {
        Vec3 point = cloud.point(i);
        List<Sighting> track = IntStream.range(0, map.observationCount(cloud.landmark(i)))
                .mapToObj(n ->
                        sighting(point, map.observer(cloud.landmark(i), n), map.observedFeature(cloud.landmark(i), n)))
                .flatMap(Optional::stream)
                .toList();
        if (track.size() < 2) {
            return;
        }
        int id = points.size() + 1;
        StringBuilder row = new StringBuilder(id + " " + Numbers.row(point.x(), point.y(), point.z()) + " "
                + Numbers.colour(cloud.colour(i)) + " "
                + Numbers.fixed(
                        track.stream().mapToDouble(Sighting::error).average().orElseThrow(), 3));
        for (Sighting seen : track) {
            row.append(' ')
                    .append(seen.shot().id())
                    .append(' ')
                    .append(seen.shot().points().size());
            seen.shot()
                    .points()
                    .add(Numbers.fixed(seen.pixel().x(), 3) + " "
                            + Numbers.fixed(seen.pixel().y(), 3) + " " + id);
        }
        points.add(row.toString());
    }

    private Optional<Sighting> sighting(Vec3 point, int keyframe, int feature) {
        Vec3 bearing = map.keyframe(keyframe).features().bearing(feature);
        Vec3 inCamera = map.worldFromKeyframe(keyframe).inverse().apply(point);
        return shotsOfKeyframe.getOrDefault(keyframe, List.of()).stream()
                .flatMap(shot -> shot
                        .view()
                        .pixel(bearing)
                        .flatMap(seen -> shot.view()
                                .pixel(inCamera)
                                .map(shown -> new Sighting(shot, seen, seen.distanceTo(shown))))
                        .stream())
                .filter(sighting -> sighting.error() <= MAX_ERROR)
                .findFirst();
    }

    List<Shot> shots() {
        return shotsOfKeyframe.values().stream().flatMap(List::stream).toList();
    }

    void writeCameras(Writer out) throws IOException {
        out.write("# CAMERA_ID MODEL WIDTH HEIGHT FX FY CX CY\n");
        for (int i = 0; i < views.size(); i++) {
            out.write((i + 1) + " " + views.get(i).describe() + "\n");
        }
    }

    void writeImages(Writer out) throws IOException {
        out.write("# IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME, then a row of X Y POINT3D_ID\n");
        for (Shot shot : shots()) {
            Pose pose = new Pose(shot.view().viewFromCamera(), Vec3.ZERO)
                    .times(map.worldFromKeyframe(shot.keyframe()).rigid().inverse());
            double[] q = pose.rotation().quaternion();
            Vec3 t = pose.translation();
            out.write(shot.id() + " " + Numbers.row(q[3], q[0], q[1], q[2], t.x(), t.y(), t.z()) + " "
                    + (views.indexOf(shot.view()) + 1) + " " + shot.name() + "\n" + String.join(" ", shot.points())
                    + "\n");
        }
    }

    void writePoints(Writer out) throws IOException {
        out.write("# POINT3D_ID X Y Z R G B ERROR, then pairs of IMAGE_ID POINT2D_IDX\n");
        for (String point : points) {
            out.write(point + "\n");
        }
    }
}
