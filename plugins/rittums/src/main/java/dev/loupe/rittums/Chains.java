package dev.loupe.rittums;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.Triangulation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** One keyframe's correspondence chains: the landmarks that give a link from it its length, and that it extends. */
final class Chains {
    private static final int MIN_POINTS = 8;
    /** The range of a map's first points when there is no baseline yet; any would do, as it sets the unit. */
    private static final double FIRST_RANGE = 20;

    private record Vote(double length, double weight) {}

    private final MapStore store;
    private final int keyframe;
    private final Map<Integer, Vec3> points = new HashMap<>();

    Chains(MapStore store, int keyframe) {
        this.store = store;
        this.keyframe = keyframe;
        Window window = store.window(keyframe, 1, 0);
        IntStream.range(0, window.landmarkCount()).forEach(i -> points.put(window.landmark(i), window.point(i)));
    }

    /** The median range of the chains' points; NaN if there are none. */
    double sceneRange() {
        return Quantiles.median(points.values().stream().mapToDouble(Vec3::norm).toArray());
    }

    /** A link's baseline in the keyframe's unit: the median of what each chain asks for, weighted by its precision. */
    OptionalDouble length(Relation link) {
        if (link.isRotation()) {
            return OptionalDouble.of(0);
        }
        List<Vote> votes = new ArrayList<>();
        double nearest = sceneRange() / 4;
        for (int m = 0; m < link.inliers().size(); m++) {
            Vec3 point = points.get(store.landmarkAt(keyframe, link.inliers().query(m)));
            Vec3 lever = link.laterBearing(m).cross(link.laterFromEarlier().translation());
            if (point != null && lever.norm() > 0) {
                Vec3 turned = link.laterFromEarlier().rotation().apply(point);
                double length = -link.laterBearing(m).cross(turned).dot(lever) / lever.dot(lever);
                votes.add(new Vote(length, lever.norm() / Math.max(nearest, point.norm())));
            }
        }
        votes.sort(Comparator.comparingDouble(Vote::length));
        double half = votes.stream().mapToDouble(Vote::weight).sum() / 2;
        for (int i = 0; i < votes.size() && votes.size() >= MIN_POINTS; i++) {
            half -= votes.get(i).weight();
            if (half <= 0) {
                return OptionalDouble.of(Math.max(0, votes.get(i).length()));
            }
        }
        return OptionalDouble.empty();
    }

    /** Adds the link's later view as a keyframe at a distance, extends and starts chains there, and returns it. */
    int extend(Relation link, double length) {

        Pose earlierFromLater = link.laterFromEarlier().scaled(length).inverse();
        int next = store.addKeyframe(link.later().frame(), link.later().features(), keyframe, earlierFromLater);
        double usualRange = points.isEmpty() ? FIRST_RANGE : sceneRange();
        for (int m = 0; m < link.inliers().size(); m++) {
            int feature = link.inliers().query(m);
            int landmark = store.landmarkAt(keyframe, feature);
            if (landmark == MapView.NONE) {
                // With no baseline a point is only a direction; the scene's usual range keeps the scale through a turn.
                Vec3 point = Triangulation.twoView(earlierFromLater, link.laterBearing(m), link.earlierBearing(m));
                boolean usable = point.isFinite() && point.norm() > length;
                Vec3 direction = link.earlierBearing(m);
                landmark = store.addLandmark(keyframe, feature, usable ? point : direction.times(usualRange));
            }
            store.observe(landmark, next, link.inliers().candidate(m));
        }
        return next;
    }
}
