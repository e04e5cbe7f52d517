package dev.loupe.maps;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.map.Link;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Part;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Keyframes and landmarks in one world frame a map. A loop takes effect only once the keyframes are repositioned. */
@Part(name = "metric", doc = "Keyframes and landmarks in one world frame.")
public final class MetricStore extends GraphStore {
    private final List<Similarity> worldPoses = new ArrayList<>();
    private final List<IntArrayList> anchoredAt = new ArrayList<>();

    @Inject
    public MetricStore() {}

    @Override
    Embedding embed(int reference, ShortestPathEmbedding paths) {
        Similarity windowFromWorld = worldPoses.get(reference).inverse();
        return new Embedding(keyframe -> windowFromWorld.times(worldPoses.get(keyframe)), landmark -> windowFromWorld);
    }

    @Override
    Similarity storedFrom(int keyframe) {
        return worldPoses.get(keyframe);
    }

    @Override
    void added(int keyframe, int link) {
        Link toParent = link == NONE ? null : graph().link(link);
        worldPoses.add(
                toParent == null
                        ? Similarity.IDENTITY
                        : worldPoses.get(toParent.a()).times(toParent.aFromB()));
        anchoredAt.add(new IntArrayList());
    }

    @Override
    public int addLandmark(int keyframe, int feature, Vec3 pointInKeyframe) {
        int id = super.addLandmark(keyframe, feature, pointInKeyframe);
        anchoredAt.get(keyframe).add(id);
        return id;
    }

    @Override
    void moved(Map<Integer, Similarity> motions) {
        motions.forEach((keyframe, motion) -> {
            Similarity old = worldPoses.get(keyframe);
            worldPoses.set(keyframe, old.times(motion));
            Similarity shift = worldPoses.get(keyframe).times(old.inverse());
            for (int id : anchoredAt.get(keyframe).toArray()) {
                if (hasLandmark(id)) {
                    landmark(id).moveTo(shift.apply(landmark(id).position()));
                }
            }
        });
    }

    @Override
    public Similarity worldFromKeyframe(int keyframe) {
        return worldPoses.get(keyframe);
    }

    @Override
    public Vec3 pointInWorld(int id) {
        return landmark(id).position();
    }
}
