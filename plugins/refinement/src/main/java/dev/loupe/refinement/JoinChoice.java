package dev.loupe.refinement;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.loop.JoinRule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The joins that the {@link JoinRule} accepts together, and the rest. The strongest are taken first.
 *
 * @param contradicted those of the kept joins against which one was refused
 */
record JoinChoice(List<Join> kept, List<Join> refused, Set<Join> contradicted) {
    /** A contradicted join may itself be the false one, so up to this number of them are tried last instead. */
    private static final int MAX_SUSPECTS = 16;

    private static final double MIN_CLOSE_SUPPORT_SHARE = 0.5;

    /** The choice that loses the fewest landmarks. The map stays as it is. */
    static JoinChoice best(MapView map, List<Join> joins) {
        List<Join> strongest = new ArrayList<>(joins);
        strongest.sort(Comparator.comparingInt(join -> -join.support()));
        JoinChoice first = inOrder(map, strongest);
        JoinChoice best = first;
        for (Join suspect : first.contradicted.stream().limit(MAX_SUSPECTS).toList()) {
            Set<Join> doubted = new LinkedHashSet<>(best.refused);
            doubted.retainAll(first.contradicted);
            doubted.add(suspect);
            List<Join> order = new ArrayList<>(strongest);
            order.removeAll(doubted);
            order.addAll(doubted);
            JoinChoice other = inOrder(map, order);
            if (other.lostSupport() < best.lostSupport()) {
                best = other;
            }
        }
        return best;
    }

    private static JoinChoice inOrder(MapView map, List<Join> joins) {
        JoinRule rule = new JoinRule(map);
        JoinChoice choice = new JoinChoice(new ArrayList<>(), new ArrayList<>(), new LinkedHashSet<>());
        Map<Revisit, Join> assumed = new HashMap<>();
        for (Join join : joins) {
            if (rule.accepts(join.best())) {
                rule.assume(join.best());
                assumed.put(join.best(), join);
                choice.kept.add(join);
            } else {
                choice.refused.add(join);
                for (Revisit rival : rule.assumptionsBehind(join.best())) {
                    choice.contradicted.add(requireNonNull(assumed.get(rival)));
                }
            }
        }
        return choice;
    }

    /** Whether a refused join has nearly as much support as all the kept ones that would have to give way to it. */
    boolean wasClose(MapView map, Join loser) {
        List<Join> order = new ArrayList<>(kept);
        order.add(0, loser);
        JoinChoice other = inOrder(map, order);
        return other.kept.contains(loser) && loser.support() > MIN_CLOSE_SUPPORT_SHARE * other.lostSupport();
    }

    private int lostSupport() {
        return refused.stream().mapToInt(Join::support).sum();
    }
}
