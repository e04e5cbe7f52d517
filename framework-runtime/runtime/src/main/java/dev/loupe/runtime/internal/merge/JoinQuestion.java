package dev.loupe.runtime.internal.merge;

import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.runtime.internal.map.MapUnion;
import dev.loupe.runtime.internal.map.Poses;
import dev.loupe.runtime.internal.map.StoredJson;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Pairs of keyframes to verify, and the revisits found, as the text that goes to another process and back.
 *
 * @param lensBends of the maps that it is about, whose keyframes the pairs count through
 */
public record JoinQuestion(List<Double> lensBends, List<Loop> pairs) {
    /** A landmark goes by a keyframe and a feature that show it, since its id differs from store to store. */
    record Found(int keyframe, int matched, double[] pose, int[][] landmarks, int[] features, double sceneRange) {}

    public static JoinQuestion of(String text) {
        return read(text, JoinQuestion.class);
    }

    /** The maps that came with the question, as the merge has them. */
    public List<MapUnion.Member> members(List<MapUnion.Member> given) {
        if (lensBends.size() != given.size()) {
            throw new InputException("the check is about " + lensBends.size() + " maps, not " + given.size());
        }
        return IntStream.range(0, given.size())
                .mapToObj(n ->
                        new MapUnion.Member(given.get(n).name(), given.get(n).data(), lensBends.get(n)))
                .toList();
    }

    public static String answer(List<Revisit> revisits, MapView map) {
        List<Found> found = new ArrayList<>();
        for (Revisit revisit : revisits) {
            double[] pose = Poses.numbers(revisit.matchedFromKeyframe());
            int[][] shown = Arrays.stream(revisit.landmarks())
                    .mapToObj(id -> new int[] {map.observer(id, 0), map.observedFeature(id, 0)})
                    .toArray(int[][]::new);
            found.add(new Found(
                    revisit.keyframe(), revisit.matched(), pose, shown, revisit.features(), revisit.sceneRange()));
        }
        return StoredJson.write(found);
    }

    /** Reading a rotation normalises it again. A revisit that was found here must have the same last bits. */
    public static Revisit roundedAsInAnAnswer(Revisit revisit) {
        return revisit.withMatchedFromKeyframe(Poses.of(Poses.numbers(revisit.matchedFromKeyframe())));
    }

    /** {@code ids} has the union's id for each of the question's keyframe numbers. */
    static List<Revisit> revisitsIn(String answer, MapView union, int[] ids) {
        List<Revisit> revisits = new ArrayList<>();
        for (Found found : read(answer, Found[].class)) {
            int[] landmarks = new int[found.landmarks.length];
            Arrays.setAll(landmarks, i -> union.landmarkAt(ids[found.landmarks[i][0]], found.landmarks[i][1]));
            Similarity pose = Poses.of(found.pose);
            revisits.add(new Revisit(
                    ids[found.keyframe], ids[found.matched], pose, landmarks, found.features, found.sceneRange));
        }
        return revisits;
    }

    private static <T> T read(String text, Class<T> type) {
        try {
            return StoredJson.read(text, type);
        } catch (IllegalArgumentException e) {
            throw new InputException("a check of joins is damaged: " + e.getMessage(), e);
        }
    }
}
