package dev.loupe.cli.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Level;
import dev.loupe.api.output.PointCloud;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.telemetry.MetricScale;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** One map as the 3D view shows it: in its own frame and unit, turned level. It is taken from the map at once. */
final class MapScene {
    private final PointCloud cloud;
    private final List<Pose> keyframes;
    private final Rotation level;
    private final boolean metric;
    private final Optional<MetricScale> scale;
    private final List<Vec3> fixes = new ArrayList<>();

    /** The number is that of {@link FrameResult#map}. */
    MapScene(RunResult result, int number) {
        MapView map = result.map();
        int first = result.maps().get(number - 1);
        cloud = number == 1 ? result.points() : new PointCloud(result, number);
        keyframes = Arrays.stream(map.members(first))
                .mapToObj(id -> map.worldFromKeyframe(id).rigid())
                .toList();
        scale = result.scale(number);
        level = Level.fromWorld(keyframes, scale);
        for (var fix : scale.map(MetricScale::fixes).orElse(List.of())) {
            // A fix with no altitude is drawn at the camera's.
            Vec3 at = fix.position();
            double z = at.isFinite() ? at.z() : fix.cameraInWorld(map).z();
            fixes.add(new Vec3(at.x(), at.y(), z));
        }
        metric = map.isMetric(first);
    }

    int pointCount() {
        return cloud.size();
    }

    DoubleStream numbers(Vec3 point) {
        Vec3 levelled = level.apply(point);
        return DoubleStream.of(levelled.x(), levelled.y(), levelled.z());
    }

    DoubleStream numbers(Pose pose) {
        return DoubleStream.concat(
                numbers(pose.translation()),
                Arrays.stream(level.times(pose.rotation()).quaternion()));
    }

    /** With the points of some numbers. */
    void writeTo(ObjectNode json, int[] points) {
        ByteBuffer colours = ByteBuffer.allocate(3 * points.length);
        DoubleStream.Builder places = DoubleStream.builder();
        for (int point : points) {
            colours.put((byte) (cloud.colour(point) >> 16)).putShort((short) cloud.colour(point));
            numbers(cloud.point(point)).forEach(places);
        }
        scale.ifPresent(known -> json.put("scaleSource", known.source())
                .put("scaleSigma", Double.isNaN(known.sigma()) ? -1 : known.sigma()));
        json.put("metric", metric)
                .put("gps", Page.floats(fixes.stream().flatMapToDouble(this::numbers)))
                .put("keyframes", Page.floats(keyframes.stream().flatMapToDouble(this::numbers)))
                .put("points", Page.floats(places.build()))
                .put("colours", Page.base64(colours.array()));
    }
}
