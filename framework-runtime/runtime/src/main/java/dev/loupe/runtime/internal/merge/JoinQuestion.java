package dev.loupe.runtime.internal.merge;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.runtime.internal.map.Poses;
import dev.loupe.runtime.internal.map.StoredJson;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Pairs of keyframes to verify, in a form that can go to another process. Every answer passes through text, so it is the same
 * wherever it was found.
 *
 * @param lensBends of the maps that it is about, whose keyframes the pairs count through
 */
public record JoinQuestion(List<Double> lensBends, List<Loop> pairs) {
    /** A landmark goes by a keyframe and a feature that show it, since its id differs from store to store. */
    record Found(
            int keyframe,
            int matched,
            double[] pose,
            int[] observers,
            int[] observed,
            int[] features,
            double sceneRange) {}

    public String toText() {
        return StoredJson.write(this);
    }

    public static JoinQuestion of(String text) {
        return read(text, JoinQuestion.class);
    }

    private static <T> T read(String text, Class<T> type) {
        try {
            return new ObjectMapper().readValue(text, type);
        } catch (JsonProcessingException e) {
            throw new InputException("a check of joins is damaged: " + e.getOriginalMessage(), e);
        }
    }

    /** {@code toStore} and {@code fromStore} turn this question's keyframe numbers into the map's ids, and back. */
    public String answer(
            Function<Loop, Optional<Revisit>> verifier,
            MapView map,
            IntUnaryOperator toStore,
            IntUnaryOperator fromStore) {
        return StoredJson.write(pairs.stream()
                .flatMap(pair -> verifier
                        .apply(new Loop(
                                toStore.applyAsInt(pair.keyframe()), toStore.applyAsInt(pair.matchedKeyframe())))
                        .stream())
                .map(revisit -> new Found(
                        fromStore.applyAsInt(revisit.keyframe()),
                        fromStore.applyAsInt(revisit.matched()),
                        Poses.numbers(revisit.matchedFromKeyframe()),
                        Arrays.stream(revisit.landmarks())
                                .map(id -> map.observer(id, 0))
                                .map(fromStore)
                                .toArray(),
                        Arrays.stream(revisit.landmarks())
                                .map(id -> map.observedFeature(id, 0))
                                .toArray(),
                        revisit.features(),
                        revisit.sceneRange()))
                .toList());
    }

    static Stream<Revisit> revisitsIn(String answer, MapView map, IntUnaryOperator toStore) {
        return Arrays.stream(read(answer, Found[].class))
                .map(found -> new Revisit(
                        toStore.applyAsInt(found.keyframe),
                        toStore.applyAsInt(found.matched),
                        Poses.of(found.pose),
                        IntStream.range(0, found.observers.length)
                                .map(i -> map.landmarkAt(toStore.applyAsInt(found.observers[i]), found.observed[i]))
                                .toArray(),
                        found.features,
                        found.sceneRange));
    }
}
