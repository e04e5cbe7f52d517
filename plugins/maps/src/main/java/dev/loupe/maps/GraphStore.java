package dev.loupe.maps;

import com.carrotsearch.hppc.IntObjectHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What both stores share: links, windows, and moving keyframes. They differ in the frames that they keep things in. */
abstract class GraphStore extends ObservationStore {
    /** How many times the window's size the search for its fixed keyframes may go. */
    private static final int FIXED_REACH_IN_WINDOWS = 3;

    private final KeyframeGraph graph = new KeyframeGraph();
    private final BitSet metricMaps = new BitSet();
    private int moves;

    /** Into the frame of a window's first keyframe: from a keyframe's, and from that in which a landmark is kept. */
    record Embedding(IntFunction<Similarity> fromKeyframe, Function<Landmark, Similarity> fromStored) {}

    abstract Embedding embed(int reference, ShortestPathEmbedding paths);

    /** From a keyframe's frame to the one in which the store keeps the landmarks anchored there. */
    abstract Similarity storedFrom(int keyframe);

    /** A keyframe was added; {@code link} leads to its parent, or is NONE. */
    abstract void added(int keyframe, int link);

    /** Keyframes have moved, each by an old-from-new transform, and the links already show it. */
    abstract void moved(Map<Integer, Similarity> motions);

    /** The map of {@code keyframe} has been moved into the frame of another, and joined to it by {@code link}. */
    void joined(int keyframe, int link) {}

    final KeyframeGraph graph() {
        return graph;
    }

    @Override
    public final int startMap(Frame frame, Features features) {
        int id = insertKeyframe(frame, features);
        graph.addNode(id);
        added(id, NONE);
        return id;
    }

    @Override
    public final int addKeyframe(Frame frame, Features features, int parent, Pose parentFromKeyframe) {
        Objects.checkIndex(parent, keyframeCount());
        int id = insertKeyframe(frame, features);
        graph.addNode(mapOf(parent));
        added(id, graph.add(new Link(parent, id, parentFromKeyframe.toSimilarity(), Link.Kind.TRACKED)));
        return id;
    }

    @Override
    public int addLandmark(int keyframe, int feature, Vec3 pointInKeyframe) {
        return insertLandmark(keyframe, feature, storedFrom(keyframe).apply(pointInKeyframe));
    }

    @Override
    public final int mapOf(int keyframe) {
        return graph.mapOf(keyframe);
    }

    @Override
    public final List<Link> links(int keyframe) {
        return Arrays.stream(graph.linkIds(keyframe)).mapToObj(graph::link).toList();
    }

    @Override
    public final int[] neighbourhood(int keyframe, int count) {
        return new ShortestPathEmbedding(graph, keyframe, false).nearest(count);
    }

    @Override
    public final void link(Link link) {
        int older = mapOf(link.a()) <= mapOf(link.b()) ? link.a() : link.b();
        int younger = link.other(older);
        if (mapOf(older) == mapOf(younger)) {
            graph.add(link);
        } else {
            Similarity shift = worldFromKeyframe(older)
                    .times(link.into(older))
                    .times(worldFromKeyframe(younger).inverse());
            transform(younger, shift);
            graph.relabel(mapOf(younger), mapOf(older));
            joined(younger, graph.add(link));
        }
        // A loop gives windows new paths, along which earlier ones would embed differently.
        moves += link.kind() == Link.Kind.LOOP ? 1 : 0;
    }

    @Override
    public final Window window(int reference, int size, int fixedKeyframes) {
        ShortestPathEmbedding paths = new ShortestPathEmbedding(graph, reference, true);
        Embedding embedding = embed(reference, paths);
        int[] core = IntStream.range(0, size)
                .map(paths::nthInside)
                .takeWhile(keyframe -> keyframe != NONE)
                .toArray();
        int[] ids = seenFrom(core);
        double[] points = new double[3 * ids.length];
        BitSet observers = new BitSet();
        for (int i = 0; i < ids.length; i++) {
            Landmark landmark = landmark(ids[i]);
            embedding.fromStored.apply(landmark).apply(landmark.position()).store(points, i);
            for (int n = 0; fixedKeyframes > 0 && n < landmark.count(); n++) {
                observers.set(landmark.keyframe(n));
            }
        }
        int reach = (int) Math.min(keyframeCount(), FIXED_REACH_IN_WINDOWS * ((long) size + fixedKeyframes));
        IntStream fixedIds = IntStream.range(core.length, reach)
                .map(paths::nthInside)
                .filter(k -> k != NONE && observers.get(k))
                .limit(fixedKeyframes);
        int[] all = IntStream.concat(Arrays.stream(core), fixedIds).toArray();
        return new Window(
                ((long) moves << 32) | keyframeCount(),
                all,
                core.length,
                Arrays.stream(all).mapToObj(embedding.fromKeyframe).toList(),
                ids,
                points);
    }

    @Override
    public final boolean update(Window refined) {
        if (refined.revision() >> 32 != moves) {
            return false;
        }
        int reference = refined.keyframe(0);
        Embedding before = embed(reference, new ShortestPathEmbedding(graph, reference, true));
        Map<Integer, Similarity> motions = new TreeMap<>();
        for (int i = 0; i < refined.coreSize(); i++) {
            Similarity oldFromWindow =
                    before.fromKeyframe.apply(refined.keyframe(i)).inverse();
            motions.put(refined.keyframe(i), oldFromWindow.times(refined.windowFromKeyframe(i)));
        }
        for (int newer = (int) refined.revision(); newer < keyframeCount(); newer++) {
            Link oldest = links(newer).stream().findFirst().orElse(null);
            if (oldest != null && oldest.b() == newer && motions.containsKey(oldest.a())) {
                motions.put(
                        newer,
                        oldest.aFromB().inverse().times(motions.get(oldest.a())).times(oldest.aFromB()));
            }
        }
        for (int id : graph.linkIds(motions.keySet())) {
            Link link = graph.link(id);
            Similarity motionOfA = motions.getOrDefault(link.a(), Similarity.IDENTITY);
            Similarity motionOfB = motions.getOrDefault(link.b(), Similarity.IDENTITY);
            graph.set(id, motionOfA.inverse().times(link.aFromB()).times(motionOfB));
        }
        moved(motions);
        moves++;
        placeLandmarks(refined);
        return true;
    }

    private void placeLandmarks(Window refined) {
        int reference = refined.keyframe(0);
        Embedding after = embed(reference, new ShortestPathEmbedding(graph, reference, true));
        // The first keyframe has moved too, and the embedding with it.
        Similarity referenceFromWindow = refined.windowFromKeyframe(0).inverse();
        IntObjectHashMap<Similarity> storedFromWindow = new IntObjectHashMap<>();
        for (int i = 0; i < refined.landmarkCount(); i++) {
            if (hasLandmark(refined.landmark(i))) {
                Landmark landmark = landmark(refined.landmark(i));
                if (!storedFromWindow.containsKey(landmark.anchor())) {
                    storedFromWindow.put(
                            landmark.anchor(),
                            after.fromStored.apply(landmark).inverse().times(referenceFromWindow));
                }
                landmark.moveTo(storedFromWindow.get(landmark.anchor()).apply(refined.point(i)));
            }
        }
    }

    @Override
    public final void reposition(Map<Integer, Similarity> worldFromKeyframes) {
        IntFunction<Similarity> target = keyframe ->
                Objects.requireNonNullElseGet(worldFromKeyframes.get(keyframe), () -> worldFromKeyframe(keyframe));
        Map<Integer, Similarity> motions = new TreeMap<>();
        worldFromKeyframes.forEach((keyframe, pose) ->
                motions.put(keyframe, worldFromKeyframe(keyframe).inverse().times(pose)));
        Map<Integer, Similarity> agreed = new TreeMap<>();
        for (int id : graph.linkIds(motions.keySet())) {
            Link link = graph.link(id);
            agreed.put(id, target.apply(link.a()).inverse().times(target.apply(link.b())));
        }
        agreed.forEach(graph::set);
        moved(motions);
        moves++;
    }

    @Override
    public final void firewall(int first) {
        int[] later = from(first);
        for (int id : seenFrom(later)) {
            if (landmark(id).anchor() < first || observer(id, 0) < first) {
                split(id, first);
            }
        }
        for (int id : graph.linkIds(Arrays.stream(later).boxed().toList())) {
            if (Math.min(graph.link(id).a(), graph.link(id).b()) < first) {
                graph.makeFirewall(id);
            }
        }
        moves++;
    }

    @Override
    public final void rescale(int first, double factor) {
        firewall(first);
        Vec3 centre = worldFromKeyframe(first).translation();
        Similarity growth = new Similarity(Rotation.IDENTITY, centre.times(1 - factor), factor);
        Map<Integer, Similarity> poses = new TreeMap<>();
        for (int keyframe : from(first)) {
            poses.put(keyframe, growth.times(worldFromKeyframe(keyframe)));
        }
        reposition(poses);
        markMetric(first);
    }

    @Override
    public final void resize(SortedMap<Integer, Double> metresPerUnit) {
        int first = metresPerUnit.firstKey();
        Map<Integer, Similarity> poses = new TreeMap<>();
        Map<Integer, Double> factors = new HashMap<>();
        for (KeyframeGraph.Step step : graph.spanningTree(from(first))) {
            Similarity old = worldFromKeyframe(step.to());
            Similarity oldParent = worldFromKeyframe(step.from());
            double inherited = factors.getOrDefault(step.from(), 1.0);
            double factor = metresPerUnit.getOrDefault(step.to(), inherited * old.scale()) / old.scale();
            Vec3 place = poses.getOrDefault(step.from(), oldParent)
                    .translation()
                    .plus(old.translation().minus(oldParent.translation()).times(factor));
            factors.put(step.to(), factor);
            poses.put(step.to(), new Similarity(old.rotation(), place, factor * old.scale()));
        }
        reposition(poses);
        markMetric(first);
    }

    @Override
    public final void markMetric(int keyframe) {
        metricMaps.set(mapOf(keyframe));
    }

    @Override
    public final boolean allowsConcurrentReads() {
        return true;
    }

    @Override
    public final boolean isMetric(int keyframe) {
        return metricMaps.get(mapOf(keyframe));
    }

    private int[] from(int first) {
        return IntStream.range(first, keyframeCount())
                .filter(keyframe -> mapOf(keyframe) == mapOf(first))
                .toArray();
    }

    /** Replaces a landmark by one for the keyframes before {@code first} and one for the rest. */
    private void split(int id, int first) {
        Landmark whole = landmark(id);
        Vec3 point = pointInWorld(id);
        removeLandmark(id);
        int half = NONE;
        for (int n = 0; n < whole.count(); n++) {
            int keyframe = whole.keyframe(n);
            if (n == 0 || (keyframe >= first && whole.keyframe(n - 1) < first)) {
                Vec3 inKeyframe = worldFromKeyframe(keyframe).inverse().apply(point);
                half = addLandmark(keyframe, whole.feature(n), inKeyframe);
            } else {
                observe(half, keyframe, whole.feature(n));
            }
        }
    }
}
