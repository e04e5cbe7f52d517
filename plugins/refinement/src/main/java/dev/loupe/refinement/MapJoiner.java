package dev.loupe.refinement;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.api.verdict.Reason;
import dev.loupe.refinement.RevisitVerifier.Pairing;
import dev.loupe.toolkit.loop.JoinRule;
import dev.loupe.toolkit.loop.LoopFusion;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Joins the maps of one run or of many: proposes pairs of keyframes, verifies them, chooses, and links. */
final class MapJoiner implements MapMerger {
    /** A shared place lasts several keyframes, so the first search skips some. */
    private static final int FIRST_STRIDE = 2;

    /** Where many maps show a place, each needs to be tied to only a few. */
    private static final int MAX_MAPS_PER_KEYFRAME = 2;

    private static final int PAIRS_PER_REPORT = 64;

    private final RefinementContext context;
    private final MapStore store;
    private final JoinRule rule;
    private final RevisitVerifier verifier;

    MapJoiner(RefinementContext context) {
        this.context = context;

        store = context.store();
        rule = new JoinRule(store);
        verifier = new RevisitVerifier(context);
    }

    /** Tries the cheap searches first, and goes on for as long as maps are apart. */
    void joinAll() {
        for (int stride = FIRST_STRIDE; stride > 0 && hasMapsToJoin(); stride--) {
            List<Loop> pairs = propose(stride);
            List<Revisit> revisits = new ArrayList<>();
            context.forEach("joining maps", (pairs.size() + PAIRS_PER_REPORT - 1) / PAIRS_PER_REPORT, batch -> {
                int first = batch * PAIRS_PER_REPORT;
                revisits.addAll(verifyAll(pairs.subList(first, Math.min(pairs.size(), first + PAIRS_PER_REPORT))));
            });
            join(revisits);
        }
        WideBaselineSearch wide = new WideBaselineSearch(context);
        Consumer<Loop> joinWidely = pair -> wide.match(pair)
                .flatMap(candidate -> verifier.verify(pair.keyframe(), candidate))
                .ifPresent(revisit -> linkIfConfirmed(revisit, wide));
        if (hasMapsToJoin()) {
            wide.proposeAtBreaks(joinWidely);
        }
        if (hasMapsToJoin()) {
            wide.proposeByAppearance(joinWidely);
        }
    }

    /** Whether at least two maps have landmarks. */
    private boolean hasMapsToJoin() {
        BitSet maps = new BitSet();
        for (int id = 0; id < store.keyframeCount(); id++) {
            if (!maps.get(store.mapOf(id)) && Landmarks.areSeenBy(store, id)) {
                maps.set(store.mapOf(id));
            }
        }
        return maps.cardinality() > 1 && !context.isStopped();
    }

    @Override
    public List<Loop> propose() {
        return propose(FIRST_STRIDE);
    }

    private List<Loop> propose(int stride) {
        List<Loop> pairs = new ArrayList<>();
        if (context.places().isPresent()) {
            context.forEach("finding shared places", store.keyframeCount(), id -> {
                if ((id - store.mapOf(id)) % stride == 0 && Landmarks.areSeenBy(store, id)) {
                    proposeFor(store.keyframe(id), pairs);
                }
            });
        }
        return pairs;
    }

    /** Adds the most alike keyframe of each of the most alike other maps. */
    private void proposeFor(Keyframe keyframe, List<Loop> pairs) {
        int ownMap = store.mapOf(keyframe.id());
        List<LoopCandidate> alike = context.places()
                .orElseThrow()
                .recognise(context.frameFor(keyframe), keyframe.features(), id -> store.mapOf(id) != ownMap);
        Set<Integer> maps = new HashSet<>();
        for (LoopCandidate place : alike) {
            Loop pair = new Loop(keyframe.id(), place.keyframe());
            if (maps.size() < MAX_MAPS_PER_KEYFRAME
                    && rule.couldAccept(keyframe.id(), place.keyframe())
                    && maps.add(store.mapOf(place.keyframe()))
                    && context.history().propose(pair)) {
                pairs.add(pair);
            }
        }
    }

    @Override
    public Optional<Revisit> verify(Loop pair) {
        return verifier.measure(pair.keyframe(), Pairing.UNMATCHED.pair(pair.keyframe(), pair.matchedKeyframe()));
    }

    /** Nothing changes the map meanwhile, so each thread reads the same one. */
    @Override
    public List<Revisit> verifyAll(List<Loop> pairs) {
        if (!store.allowsConcurrentReads() || !context.verifier().allowsConcurrentCalls()) {
            return MapMerger.super.verifyAll(pairs);
        }
        return context.run().map("refineVerifying", pairs.size(), n -> verify(pairs.get(n))).stream()
                .flatMap(Optional::stream)
                .toList();
    }

    @Override
    public void join(List<Revisit> revisits) {
        List<Revisit> accepted = revisits.stream().filter(rule::accepts).toList();
        List<Join> joins = Join.group(accepted, store);
        link(joins.stream().filter(Join::isConfirmed).toList());
        List<Join> unconfirmed =
                joins.stream().filter(join -> !join.isConfirmed()).toList();
        context.forEach("confirming joins", unconfirmed.size(), n -> {
            Revisit revisit = unconfirmed.get(n).best();
            if (store.mapOf(revisit.keyframe()) != store.mapOf(revisit.matched()) && rule.accepts(revisit)) {
                linkIfConfirmed(revisit, Pairing.UNMATCHED);
            }
        });
    }

    private void linkIfConfirmed(Revisit revisit, Pairing pairing) {
        verifier.confirm(revisit, pairing).ifPresent(second -> link(List.of(new Join(List.of(revisit, second)))));
    }

    private void link(List<Join> joins) {
        JoinChoice choice = JoinChoice.best(store, joins);
        for (Join join : choice.refused()) {
            context.history().refuse(join, store);
            reportRefusal(join.best(), choice.wasClose(store, join));
        }
        LoopFusion fusion = new LoopFusion(store, context.optimizer());
        fusion.close(choice.kept().stream().map(Join::best).toList()).forEach(context.recording()::closed);
        for (Join join : choice.kept()) {
            join.revisits().subList(1, join.revisits().size()).forEach(fusion::tie);
        }
    }

    private void reportRefusal(Revisit refused, boolean wasClose) {
        String message =
                "a place at frame " + store.keyframe(refused.keyframe()).frame() + " looks like frame "
                        + store.keyframe(refused.matched()).frame() + " of another map,"
                        + " but the other shared places disagree, so they are not joined there";
        if (!wasClose) {
            context.run().warn(message);
            return;
        }
        Reason reason = Reason.doubtful(
                "ambiguous-join",
                message + "; the choice was close, so look-alike places may have been joined instead:"
                        + " check the join in the report, or film more of what the maps share");
        int[] moved = store.members(Math.max(store.mapOf(refused.keyframe()), store.mapOf(refused.matched())));
        // The frames of a saved map are not those of this run.
        if (!context.recording().poses().isEmpty()
                && moved[0] >= context.recording().firstKeyframe()) {
            reason = reason.withFrames(new Reason.Frames(
                    store.keyframe(moved[0]).frame(),
                    store.keyframe(moved[moved.length - 1]).frame()));
        }
        context.run().doubt(reason);
    }
}
