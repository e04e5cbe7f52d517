package dev.loupe.refinement;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The joins that agree with each other. Each one either connects two groups of maps, or closes a cycle within one. Then
 * drift on the way round that cycle must explain the gap that it leaves.
 *
 * @param tree those that connect
 */
record JoinChoice(List<Join> tree, List<Join> cycles, List<Join> dropped) {
    /** So many of the joins that others contradict are given the last word in place of the first, in case they are the false ones. */
    private static final int RETRIES = 16;

    /** The most that a cycle may be off: as shares of its length and of the scene's range, in radians, and as a ratio of sizes. */
    private static final double DRIFT = 0.15;

    private static final double NEARBY = 0.2;
    private static final double TURN = Math.toRadians(15);
    private static final double GROWTH = 2;

    /** The store stays as it is. */
    static JoinChoice best(MapView map, List<Join> joins) {
        double[] mileage = mileage(map);
        List<Join> strongest = joins.stream()
                .sorted(Comparator.comparingInt(join -> -join.support()))
                .toList();
        Network first = new Network(map, mileage);
        JoinChoice best = first.take(strongest);
        for (Join suspect : first.contradicted.stream().limit(RETRIES).toList()) {
            List<Join> doubted = Stream.concat(
                            best.dropped.stream().filter(first.contradicted::contains), Stream.of(suspect))
                    .distinct()
                    .toList();
            JoinChoice other = new Network(map, mileage)
                    .take(Stream.concat(strongest.stream().filter(join -> !doubted.contains(join)), doubted.stream())
                            .toList());
            best = other.lostSupport() < best.lostSupport() ? other : best;
        }
        return best;
    }

    private int lostSupport() {
        return dropped.stream().mapToInt(Join::support).sum();
    }

    /** The way from the first keyframe of each one's map, in that map's world unit. */
    private static double[] mileage(MapView map) {
        double[] mileage = new double[map.keyframeCount()];
        Map<Integer, Integer> latest = new HashMap<>();
        for (int id = 0; id < mileage.length; id++) {
            int before = Objects.requireNonNullElse(latest.put(map.mapOf(id), id), id);
            mileage[id] = mileage[before]
                    + map.worldFromKeyframe(id)
                            .translation()
                            .distanceTo(map.worldFromKeyframe(before).translation());
        }
        return mileage;
    }

    /** A join as it is left from one of its maps. */
    private record Crossing(Join join, int from, int to, Similarity fromFromTo) {}

    /** A keyframe's pose as seen from where a walk began, and the way there in that unit. */
    private record Reached(int keyframe, Similarity startFromKeyframe, double travelled, List<Join> crossed) {}

    private static final class Network {
        private final MapView map;
        private final double[] mileage;
        private final Map<Integer, List<Crossing>> exits = new HashMap<>();
        private final Set<Join> contradicted = new LinkedHashSet<>();

        Network(MapView map, double[] mileage) {
            this.map = map;
            this.mileage = mileage;
        }

        JoinChoice take(Iterable<Join> joins) {
            JoinChoice choice = new JoinChoice(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            for (Join join : joins) {
                Revisit revisit = join.best();
                Optional<Reached> known = walk(revisit.matched(), revisit.keyframe());
                if (known.isPresent() && !explains(known.get(), revisit)) {
                    choice.dropped.add(join);
                    contradicted.addAll(known.get().crossed());
                } else {
                    (known.isEmpty() ? choice.tree : choice.cycles).add(join);
                    exitsOf(revisit.matched())
                            .add(new Crossing(
                                    join, revisit.matched(), revisit.keyframe(), revisit.matchedFromKeyframe()));
                    exitsOf(revisit.keyframe())
                            .add(new Crossing(
                                    join,
                                    revisit.keyframe(),
                                    revisit.matched(),
                                    revisit.matchedFromKeyframe().inverse()));
                }
            }
            return choice;
        }

        private List<Crossing> exitsOf(int keyframe) {
            return exits.computeIfAbsent(map.mapOf(keyframe), any -> new ArrayList<>());
        }

        private static boolean explains(Reached known, Revisit revisit) {
            Similarity expected = known.startFromKeyframe();
            Similarity measured = revisit.matchedFromKeyframe();
            return expected.translation().distanceTo(measured.translation())
                            < DRIFT * known.travelled() + NEARBY * revisit.sceneRange()
                    && expected.rotation().inverse().times(measured.rotation()).angle() < TURN
                    && Math.abs(Math.log(expected.scale() / measured.scale())) < Math.log(GROWTH);
        }

        /** By the shortest way over the joins so far; empty if there is none. */
        private Optional<Reached> walk(int start, int goal) {
            Set<Integer> visited = new HashSet<>();
            Queue<Reached> open = new PriorityQueue<>(Comparator.comparingDouble(Reached::travelled));
            open.add(new Reached(start, Similarity.IDENTITY, 0, List.of()));
            while (!open.isEmpty()) {
                Reached entry = open.remove();
                if (entry.keyframe() == goal) {
                    return Optional.of(entry);
                }
                if (!visited.add(entry.keyframe())) {
                    continue;
                }
                if (map.mapOf(entry.keyframe()) == map.mapOf(goal)) {
                    open.add(along(entry, goal));
                }
                for (Crossing crossing : exitsOf(entry.keyframe())) {
                    if (!visited.contains(crossing.to())) {
                        Reached exit = along(entry, crossing.from());
                        Similarity beyond = exit.startFromKeyframe().times(crossing.fromFromTo());
                        open.add(new Reached(
                                crossing.to(),
                                beyond,
                                exit.travelled()
                                        + beyond.translation()
                                                .distanceTo(
                                                        exit.startFromKeyframe().translation()),
                                Stream.concat(exit.crossed().stream(), Stream.of(crossing.join()))
                                        .toList()));
                    }
                }
            }
            return Optional.empty();
        }

        private Reached along(Reached entry, int keyframe) {
            Similarity startFromWorld = entry.startFromKeyframe()
                    .times(map.worldFromKeyframe(entry.keyframe()).inverse());
            return new Reached(
                    keyframe,
                    startFromWorld.times(map.worldFromKeyframe(keyframe)),
                    entry.travelled()
                            + startFromWorld.scale() * Math.abs(mileage[keyframe] - mileage[entry.keyframe()]),
                    entry.crossed());
        }
    }
}
