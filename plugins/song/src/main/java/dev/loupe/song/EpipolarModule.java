package dev.loupe.song;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.Triangulation;
import dev.loupe.toolkit.mapping.EpipolarSegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Follows one keyframe's free features through the frames after it, and turns long tracks into stable points. */
final class EpipolarModule {
    /** Two matches this near, at their scale, are one corner found on two scales. */
    private static final double SAME_CORNER_PIXELS = 2;

    private record Observation(CachedFrame frame, int feature) {}

    /** One of the keyframe's free features, with its point in that keyframe's frame. */
    private record Track(int origin, Vec3 point, List<Observation> observations) {}

    private final MapStore store;
    private final Matcher matcher;
    private final SongOptions options;
    private final double pixelAngle;
    private final int keyframe;
    private final int[] freeFeatures;
    private final Features origins;
    private final Map<Integer, Track> tracks = new TreeMap<>();
    private int[] lastMatchOf;

    EpipolarModule(int keyframe, MapStore store, Matcher matcher, CameraModel camera, SongOptions options) {
        this.store = store;
        this.matcher = matcher;
        this.options = options;
        this.keyframe = keyframe;
        pixelAngle = camera.pixelAngle();
        freeFeatures = store.freeFeatures(keyframe);
        origins = store.keyframe(keyframe).features().select(freeFeatures);
        lastMatchOf = Matches.NONE.candidateOfQuery(origins.size());
    }

    /** Searches the last of the frames since the keyframe. */
    void update(List<CachedFrame> frames, double sceneRange) {
        CachedFrame current = frames.get(frames.size() - 1);
        EpipolarSegment stretch =
                EpipolarSegment.inScene(sceneRange, 2 * options.epipolarRadius() * pixelAngle, options.bandWidth() / 2);
        Gate gate = stretch.gate(origins, current.poseIn(keyframe).inverse());
        Matches direct = matcher.match(origins.descriptors(), current.features(), gate);
        if (frames.size() > 1) {
            List<Track> found = triangulate(circular(direct, current, frames.get(frames.size() - 2), stretch), current);
            for (CachedFrame between : frames.subList(0, frames.size() - 1)) {
                found = seenIn(found, between, options.validationRadius());
            }
            found.forEach(track -> tracks.put(track.origin(), track));
        }
        lastMatchOf = direct.candidateOfQuery(origins.size());
    }

    /** The matches that lead back, through the previous frame, to the feature that they came from. */
    private Matches circular(Matches direct, CachedFrame current, CachedFrame previous, EpipolarSegment stretch) {
        Matches open = direct.filter(
                m -> lastMatchOf[direct.query(m)] >= 0 && current.landmarkAt(direct.candidate(m)) == MapView.NONE);
        int[] partners = IntStream.range(0, open.size()).map(open::candidate).toArray();
        Features reached = current.features().select(partners);
        Features before = previous.features();
        Gate gate = stretch.gate(reached, previous.poseIn(keyframe).inverse().times(current.poseIn(keyframe)));
        int[] back = matcher.match(reached.descriptors(), before, gate).candidateOfQuery(open.size());
        return open.filter(m -> back[m] >= 0
                && before.error(back[m], before.bearing(lastMatchOf[open.query(m)])) <= SAME_CORNER_PIXELS);
    }

    private List<Track> triangulate(Matches matches, CachedFrame current) {
        List<Track> found = new ArrayList<>();
        Pose pose = current.poseIn(keyframe);
        double minParallax = Math.toRadians(options.minParallax());
        for (int m = 0; m < matches.size(); m++) {
            int origin = matches.query(m);
            int feature = matches.candidate(m);
            List<Observation> seen = new ArrayList<>(List.of(new Observation(current, feature)));
            Triangulation.checked(pose, current.features(), feature, origins, origin, minParallax, options.maxError())
                    .ifPresent(point -> found.add(new Track(origin, point, seen)));
        }
        return found;
    }

    /** The tracks whose point a frame shows near its projection, each with that observation added. */
    private List<Track> seenIn(List<Track> sought, CachedFrame frame, double pixels) {
        Pose cameraFromKeyframe = frame.poseIn(keyframe).inverse();
        double[] centres = new double[3 * sought.size()];
        for (int i = 0; i < sought.size(); i++) {
            cameraFromKeyframe.apply(sought.get(i).point()).unit().store(centres, i);
        }
        Descriptors rows = origins.descriptors()
                .select(sought.stream().mapToInt(Track::origin).toArray());
        Matches matches = matcher.match(rows, frame.features(), Gate.window(centres, pixels * pixelAngle));
        List<Track> seen = new ArrayList<>();
        for (int m = 0; m < matches.size(); m++) {
            Track track = sought.get(matches.query(m));
            if (frame.features().error(matches.candidate(m), Vec3.at(centres, matches.query(m)))
                    <= Math.max(options.maxError(), options.validationRadius())) {
                track.observations().add(new Observation(frame, matches.candidate(m)));
                seen.add(track);
            }
        }
        return seen;
    }

    /** Adds the long tracks that the next keyframe also shows to the store, and to the frames that saw them. */
    void collectInto(CachedFrame next) {
        List<Track> unseen = new ArrayList<>();
        for (Track track : tracks.values()) {
            if (track.observations().size() < options.trackLength()) {
                continue;
            }
            if (track.observations().get(0).frame() == next) {
                add(track, next);
            } else {
                unseen.add(track);
            }
        }
        seenIn(unseen, next, options.refindRadius()).forEach(track -> add(track, next));
    }

    private void add(Track track, CachedFrame next) {
        boolean taken = track.observations().stream()
                .anyMatch(observation ->
                        observation.frame() == next && next.landmarkAt(observation.feature()) != MapView.NONE);
        if (!taken && store.landmarkAt(keyframe, freeFeatures[track.origin()]) == MapView.NONE) {
            int landmark = store.addLandmark(keyframe, freeFeatures[track.origin()], track.point());
            track.observations().forEach(observation -> observation.frame().observe(landmark, observation.feature()));
        }
    }
}
