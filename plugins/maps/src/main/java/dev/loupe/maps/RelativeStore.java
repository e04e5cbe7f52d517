package dev.loupe.maps;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.map.Link;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Part;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * Lim, Lim and Kim's map: poses exist only on links, and landmarks in their anchor keyframes. A window is embedded
 * along the shortest paths from its first keyframe, so it is consistent across a loop as soon as the link exists.
 */
@Part(
        name = "relative",
        doc = "Relative poses on links and landmarks in their anchor keyframes; windows reach across a loop at once.")
final class RelativeStore extends GraphStore {
    /** World poses are a cache, chained down a spanning tree; this is each keyframe's link towards the root. */
    private final IntArrayList treeLink = new IntArrayList();

    private final List<Similarity> worldPoses = new ArrayList<>();
    private final BitSet stale = new BitSet();

    @Inject
    RelativeStore() {}

    @Override
    Embedding embed(int reference, ShortestPathEmbedding paths) {
        return new Embedding(paths::startFrom, landmark -> paths.startFrom(landmark.anchor()));
    }

    @Override
    Similarity storedFrom(int keyframe) {
        return Similarity.IDENTITY;
    }

    @Override
    void added(int keyframe, int link) {
        treeLink.add(link);
        worldPoses.add(Similarity.IDENTITY);
        stale.set(keyframe, link != NONE);
    }

    @Override
    void moved(Map<Integer, Similarity> motions) {
        // A keyframe that stays has had its link changed to make up for its parent's motion, so its cache holds.
        motions.forEach((keyframe, motion) -> {
            if (treeLink.get(keyframe) == NONE) {
                worldPoses.set(keyframe, worldPoses.get(keyframe).times(motion));
            } else {
                stale.set(keyframe);
            }
        });
    }

    @Override
    void joined(int keyframe, int link) {
        // The path up to the old root turns round.
        int current = keyframe;
        int towardsRoot = link;
        while (true) {
            int old = treeLink.set(current, towardsRoot);
            if (old == NONE) {
                return;
            }
            current = graph().link(old).other(current);
            towardsRoot = old;
        }
    }

    /** Synchronised, since reading fills the cache. */
    @Override
    public synchronized Similarity worldFromKeyframe(int keyframe) {
        IntArrayList path = new IntArrayList(0);
        for (int at = keyframe;
                stale.get(at);
                at = graph().link(treeLink.get(at)).other(at)) {
            path.add(at);
        }
        for (int i = path.size() - 1; i >= 0; i--) {
            int child = path.get(i);
            Link link = graph().link(treeLink.get(child));
            int parent = link.other(child);
            worldPoses.set(child, worldPoses.get(parent).times(link.into(parent)));
            stale.clear(child);
        }
        return worldPoses.get(keyframe);
    }

    @Override
    public Vec3 pointInWorld(int id) {
        return worldFromKeyframe(landmark(id).anchor()).apply(landmark(id).position());
    }
}
