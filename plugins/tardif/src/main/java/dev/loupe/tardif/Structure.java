package dev.loupe.tardif;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Section IV-F of the paper: the tracks that reach the newest keyframe, and the few good landmarks made of them. */
final class Structure {

    private final MapStore store;
    private final TardifOptions options;
    private int keyframe;
    private Map<Integer, Track> trackOfFeature = new TreeMap<>();

    Structure(MapStore store, int firstKeyframe, TardifOptions options) {
        this.store = store;
        this.options = options;
        keyframe = firstKeyframe;
    }

    int keyframe() {
        return keyframe;
    }

    /** Carries the tracks into a new keyframe, and triangulates each. */
    void extend(Matches matches, int next) {
        Triangulator triangulator = triangulatorAt(next);
        Map<Integer, Track> extended = new TreeMap<>();
        for (int m = 0; m < matches.size(); m++) {
            Track fresh = new Track(keyframe, matches.query(m), true, null);
            Track before = trackOfFeature.getOrDefault(fresh.feature(), fresh);
            advance(before, next, matches.candidate(m), triangulator)
                    .ifPresent(track -> extended.put(track.feature(), track));
        }
        trackOfFeature = extended;
        keyframe = next;
    }

    /** With no limit, the window only has to hold the oldest track. */
    private Triangulator triangulatorAt(int newest) {
        int reach = options.reach();
        if (reach == 0) {
            LongStream lengths = trackOfFeature.values().stream()
                    .mapToLong(track -> track.observations().count());
            reach = 1 + (int) lengths.max().orElse(1);
        }
        return new Triangulator(store, store.window(newest, reach, 0), options.maxError());
    }

    /** Empty if the new observation contradicts the track, which then ends. */
    private Optional<Track> advance(Track before, int next, int feature, Triangulator triangulator) {
        int landmark = store.landmarkAt(before.keyframe(), before.feature());
        Track listed = before.seenAgain(next, feature, true);
        Triangulator.Estimate estimate = triangulator.estimate(listed).orElse(null);
        if (estimate == null) {
            return Optional.empty();
        }
        if (estimate.angle() < Math.toRadians(options.minAngle())) {
            if (landmark != MapView.NONE) {
                store.observe(landmark, next, feature);
            }
            return Optional.of(before.seenAgain(next, feature, false));
        }
        int moved = store.addLandmark(next, feature, estimate.point());
        if (landmark != MapView.NONE) {
            store.mergeLandmarks(moved, landmark);
        } else {
            before.observations()
                    .takeWhile(triangulator::reaches)
                    .filter(observation -> triangulator.fits(observation, estimate.point()))
                    .forEach(observation -> store.observe(moved, observation.keyframe(), observation.feature()));
        }
        return Optional.of(listed);
    }

    /** The point, if any, in the newest keyframe of each of its features that {@code matches} follow. */
    IntFunction<Vec3> pointsFor(Matches matches) {
        Window window = store.window(keyframe, 1, 0);
        Map<Integer, Vec3> ofLandmark = new HashMap<>();
        IntStream.range(0, window.landmarkCount()).forEach(i -> ofLandmark.put(window.landmark(i), window.point(i)));
        Map<Integer, Vec3> points = new HashMap<>();
        List<Track> narrow = new ArrayList<>();
        for (int m = 0; m < matches.size(); m++) {
            int feature = matches.query(m);
            Vec3 point = ofLandmark.get(store.landmarkAt(keyframe, feature));
            if (point != null) {
                points.put(feature, point);
            } else if (trackOfFeature.containsKey(feature)) {
                narrow.add(trackOfFeature.get(feature));
            }
        }
        if (points.size() < options.minLandmarks()) {
            addWidest(narrow, options.minLandmarks() - points.size(), points);
        }
        return feature -> points.getOrDefault(feature, Vec3.NONE);
    }

    /** A new map, or a camera that only looks ahead, has few points with the full angle. These serve one frame only. */
    private void addWidest(List<Track> tracks, int count, Map<Integer, Vec3> points) {
        Triangulator triangulator = triangulatorAt(keyframe);
        tracks.stream()
                .flatMap(track -> triangulator.estimate(track).stream())
                .sorted(Comparator.comparingDouble(estimate -> -estimate.angle()))
                .limit(count)
                .forEach(estimate -> points.put(estimate.feature(), estimate.point()));
    }
}
