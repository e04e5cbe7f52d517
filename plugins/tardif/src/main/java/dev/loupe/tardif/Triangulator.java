package dev.loupe.tardif;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.Triangulation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Triangulates tracks in the frame and unit of a window's first keyframe. */
final class Triangulator {
    /**
     * A track's point from its camera list and its newest observation.
     *
     * @param angle between the rays of the newest observation and the list's last camera
     */
    record Estimate(int feature, Vec3 point, double angle) {}

    private final MapView map;
    private final double maxError;
    private final Map<Integer, Pose> cameraFromWindow = new HashMap<>();

    Triangulator(MapView map, Window window, double maxError) {
        this.map = map;
        this.maxError = maxError;
        IntStream.range(0, window.keyframeCount())
                .forEach(i -> cameraFromWindow.put(window.keyframe(i), window.cameraFromWindow(i)));
    }

    boolean reaches(Track observation) {
        return cameraFromWindow.containsKey(observation.keyframe());
    }

    /** Empty for a track with one observation in the window, or with one beyond the largest error. */
    Optional<Estimate> estimate(Track track) {
        List<Track> reached = track.observations().takeWhile(this::reaches).toList();
        // A list that begins outside the window begins again at its edge.
        List<Track> used = IntStream.range(0, reached.size())
                .filter(i -> i == 0 || i == reached.size() - 1 || reached.get(i).listed())
                .mapToObj(reached::get)
                .toList();
        if (used.size() < 2) {
            return Optional.empty();
        }
        List<Pose> cameras = used.stream().map(seen -> pose(seen).inverse()).toList();
        List<Vec3> bearings = used.stream()
                .map(seen -> features(seen).bearing(seen.feature()))
                .toList();
        Pose newest = cameras.get(0);
        Pose before = cameras.get(1);
        Vec3 point = used.size() == 2
                ? newest.apply(Triangulation.twoView(pose(track).times(before), bearings.get(1), bearings.get(0)))
                : Triangulation.manyViews(cameras, bearings);
        double angle = point.minus(newest.translation()).angleTo(point.minus(before.translation()));
        boolean fits = used.stream().allMatch(seen -> fits(seen, point));
        return fits ? Optional.of(new Estimate(track.feature(), point, angle)) : Optional.empty();
    }

    boolean fits(Track observation, Vec3 point) {
        Vec3 inCamera = pose(observation).apply(point);
        return features(observation).error(observation.feature(), inCamera) <= maxError;
    }

    private Pose pose(Track observation) {
        return requireNonNull(cameraFromWindow.get(observation.keyframe()));
    }

    private Features features(Track observation) {
        return map.keyframe(observation.keyframe()).features();
    }
}
