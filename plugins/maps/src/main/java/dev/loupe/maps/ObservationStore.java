package dev.loupe.maps;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The part of a store that knows no geometry: keyframes, landmarks, and who sees what. */
abstract class ObservationStore implements MapStore {
    private final List<Keyframe> keyframes = new ArrayList<>();
    private final List<int[]> landmarkOfFeature = new ArrayList<>();
    private final List<@Nullable Landmark> landmarks = new ArrayList<>();

    private LensBend lensBend = LensBend.NONE;

    final int insertKeyframe(Frame frame, Features features) {
        int[] free = new int[features.size()];
        Arrays.fill(free, NONE);
        landmarkOfFeature.add(free);
        keyframes.add(new Keyframe(keyframes.size(), frame.index(), frame.time(), features));
        return keyframes.size() - 1;
    }

    @Override
    public final boolean addFeatures(int keyframe, Features more) {
        Keyframe old = keyframes.get(keyframe);
        int[] longer =
                Arrays.copyOf(landmarkOfFeature.get(keyframe), old.features().size() + more.size());
        Arrays.fill(longer, old.features().size(), longer.length, NONE);
        keyframes.set(keyframe, old.withFeatures(old.features().plus(more)));
        landmarkOfFeature.set(keyframe, longer);
        return true;
    }

    final int insertLandmark(int keyframe, int feature, Vec3 position) {
        if (landmarkAt(keyframe, feature) != NONE || !position.isFinite()) {
            throw new IllegalArgumentException(
                    "feature " + feature + " of keyframe " + keyframe + " is taken, or " + position + " is not finite");
        }
        landmarks.add(new Landmark(keyframe, position));
        observe(landmarks.size() - 1, keyframe, feature);
        return landmarks.size() - 1;
    }

    final Landmark landmark(int id) {
        Landmark landmark = landmarks.get(id);
        if (landmark == null) {
            throw new IllegalArgumentException("landmark " + id + " has been removed");
        }
        return landmark;
    }

    /** The landmarks that some keyframes see, each once, in the order met. */
    final int[] seenFrom(int[] observers) {
        IntHashSet met = new IntHashSet();
        IntArrayList ids = new IntArrayList();
        for (int keyframe : observers) {
            for (int id : landmarkOfFeature.get(keyframe)) {
                if (id != NONE && met.add(id)) {
                    ids.add(id);
                }
            }
        }
        return ids.toArray();
    }

    @Override
    public final int keyframeCount() {
        return keyframes.size();
    }

    @Override
    public final Keyframe keyframe(int id) {
        return keyframes.get(id);
    }

    @Override
    public final int[] landmarks() {
        return IntStream.range(0, landmarks.size()).filter(this::hasLandmark).toArray();
    }

    @Override
    public final boolean hasLandmark(int id) {
        return id >= 0 && id < landmarks.size() && landmarks.get(id) != null;
    }

    @Override
    public final int landmarkAt(int keyframe, int feature) {
        return landmarkOfFeature.get(keyframe)[feature];
    }

    @Override
    public final int observationCount(int id) {
        return landmark(id).count();
    }

    @Override
    public final int observer(int id, int n) {
        return landmark(id).keyframe(n);
    }

    @Override
    public final int observedFeature(int id, int n) {
        return landmark(id).feature(n);
    }

    @Override
    public final boolean observe(int id, int keyframe, int feature) {
        Landmark landmark = landmark(id);
        if (landmarkAt(keyframe, feature) != NONE || landmark.indexOf(keyframe) >= 0) {
            return false;
        }
        landmark.add(keyframe, feature);
        landmarkOfFeature.get(keyframe)[feature] = id;
        return true;
    }

    @Override
    public final void forget(int id, int keyframe) {
        Landmark landmark = landmark(id);
        int n = landmark.indexOf(keyframe);
        if (n >= 0) {
            landmarkOfFeature.get(keyframe)[landmark.feature(n)] = NONE;
            landmark.remove(n);
        }
        if (landmark.count() == 0) {
            landmarks.set(id, null);
        }
    }

    @Override
    public final void removeLandmark(int id) {
        Landmark landmark = landmark(id);
        for (int n = 0; n < landmark.count(); n++) {
            landmarkOfFeature.get(landmark.keyframe(n))[landmark.feature(n)] = NONE;
        }
        landmarks.set(id, null);
    }

    @Override
    public final void mergeLandmarks(int kept, int duplicate) {
        if (landmark(kept) == landmark(duplicate)) {
            return;
        }
        Landmark gone = landmark(duplicate);
        removeLandmark(duplicate);
        for (int n = 0; n < gone.count(); n++) {
            observe(kept, gone.keyframe(n), gone.feature(n));
        }
    }

    @Override
    public final LensBend lensBend() {
        return lensBend;
    }

    @Override
    public final void bendLens(LensBend change) {
        bendLens(change, keyframe -> true);
    }

    @Override
    public final boolean bendLens(LensBend change, IntPredicate chosen) {
        lensBend = lensBend.plus(change);
        keyframes.replaceAll(
                old -> chosen.test(old.id()) ? old.withFeatures(old.features().bent(change)) : old);
        return true;
    }

    @Override
    public final boolean recalibrate(CameraModel camera) {
        lensBend = LensBend.NONE;
        keyframes.replaceAll(old -> old.withFeatures(old.features().seenBy(camera)));
        return true;
    }

    @Override
    public final boolean recalibrate(int keyframe, CameraModel camera, LensBend bend) {
        Keyframe old = keyframes.get(keyframe);
        keyframes.set(keyframe, old.withFeatures(old.features().seenBy(camera).bent(bend)));
        return true;
    }
}
