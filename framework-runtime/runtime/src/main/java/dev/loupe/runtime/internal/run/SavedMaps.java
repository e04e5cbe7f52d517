package dev.loupe.runtime.internal.run;

import com.google.common.collect.Lists;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.InputException;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.runtime.JoinChecker;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapUnion;
import dev.loupe.runtime.internal.map.StoredFrames;
import dev.loupe.runtime.internal.map.StoredVerdict;
import dev.loupe.runtime.internal.merge.JoinChecks;
import dev.loupe.runtime.internal.merge.JoinQuestion;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Takes saved maps to the {@link Finishing}, with no frames to track: one to refine it, or several to merge them. */
public record SavedMaps(Catalog catalog, PipelineConfig pipeline, RunSettings settings, RunListener listener) {
    private static final String WHILE_MERGING = "while merging";
    private static final int PAIRS_PER_REPORT = 64;

    /** With no refiner the map is only checked. */
    public RunOutcome refine(MapUnion.Member saved) {
        try (RunState state = open(saved.data(), saved)) {
            Finishing finishing = finishingOf(state, saved.verdict());
            state.indexSavedMap();
            Supplier<FrameTable> frames = () -> new SavedFrames(state.map(), saved.runs()).table(/* merged= */ false);
            if (!pipeline.slots().containsKey(ExtensionPoint.REFINER)) {
                return finishing.judge(frames, /* oneCamera= */ true);
            }
            finishing.refine();
            return finishing.conclude(frames, /* oneCamera= */ true);
        }
    }

    /** The checker is empty if the joins are to be verified here. */
    public RunOutcome merge(List<MapUnion.Member> given, Optional<JoinChecker> checker) {
        List<Integer> order = order(given);
        List<MapUnion.Member> members =
                MapUnion.sharingLenses(order.stream().map(given::get).toList());
        MapData union = MapUnion.of(members);
        try (RunState state = open(union, members.get(members.size() - 1))) {
            Finishing finishing = finishingOf(state, union.making().verdict().orElseThrow());
            MapMerger merger = mergerOf(finishing, state);
            state.indexSavedMap();
            List<Loop> pairs = new ArrayList<>();
            finishing.step("proposeJoins", WHILE_MERGING, () -> pairs.addAll(merger.propose()));
            JoinChecks checks = new JoinChecks(members, pairs);
            List<Revisit> revisits = new ArrayList<>();
            if (checker.isPresent() && !listener.shouldStop()) {
                revisits.addAll(checks.revisitsIn(checker.get().answer(checks.checks(order)), state.map()));
            } else {
                finishing.step("verifyJoins", WHILE_MERGING, () -> verify(merger, checks.pairs(), revisits));
            }
            finishing.step("join", WHILE_MERGING, () -> merger.join(revisits));
            finishing.refine();
            return finishing.conclude(
                    () -> new SavedFrames(state.map(), union.making().runs()).table(/* merged= */ true),
                    union.hasOneCalibration());
        }
    }

    private void verify(MapMerger merger, List<Loop> pairs, List<Revisit> revisits) {
        List<List<Loop>> batches = Lists.partition(pairs, PAIRS_PER_REPORT);
        for (int n = 0; n < batches.size() && !listener.shouldStop(); n++) {
            listener.refining("verifying shared places", (double) n / batches.size());
            merger.verifyAll(batches.get(n)).forEach(found -> revisits.add(JoinQuestion.roundedAsInAnAnswer(found)));
        }
    }

    /** Answers one of the questions that {@link #merge} has given its checker. */
    public String check(List<MapUnion.Member> given, String text) {
        JoinQuestion question = JoinQuestion.of(text);
        List<MapUnion.Member> members = question.members(given);
        try (RunState state = open(MapUnion.of(members), members.get(members.size() - 1))) {
            Finishing finishing = finishingOf(state, StoredVerdict.NOTHING);
            MapMerger merger = mergerOf(finishing, state);
            List<Revisit> revisits = new ArrayList<>();
            finishing.step("verifyJoins", WHILE_MERGING, () -> revisits.addAll(merger.verifyAll(question.pairs())));
            if (state.failure().isPresent()) {
                throw state.failure().get();
            }
            return JoinQuestion.answer(revisits, state.map());
        }
    }

    /** As given, but with the pieces of one recording together and in their own order. */
    private static List<Integer> order(List<MapUnion.Member> members) {
        List<String> footage = new ArrayList<>();
        int[] firstFrames = new int[members.size()];
        for (int n = 0; n < members.size(); n++) {
            List<StoredFrames> runs = members.get(n).data().making().runs();
            if (runs.isEmpty()
                    || runs.get(0).fingerprint().isEmpty()
                    || runs.get(0).frames().isEmpty()) {
                footage.add("map " + n);
            } else {
                footage.add(runs.get(0).fingerprint());
                firstFrames[n] = runs.get(0).frames().get(0).index();
            }
        }
        return IntStream.range(0, members.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(n -> footage.indexOf(footage.get(n)))
                        .thenComparingInt(n -> firstFrames[n]))
                .toList();
    }

    private static Finishing finishingOf(RunState state, StoredVerdict saved) {
        return new Finishing(state, new CameraStage(state), Judge.ofSavedMaps(state, saved));
    }

    /** The parts get the camera of the last keyframe, which is in the map {@code last}. */
    private RunState open(MapData data, MapUnion.Member last) {
        CameraModel camera = data.lastCamera()
                .model(new Cameras(catalog))
                .orElseThrow(() -> new InputException(last.name() + ": the map does not describe its camera"));
        RunSetup setup = new RunSetup(
                pipeline,
                camera,
                settings,
                listener,
                Optional.of(data),
                Optional.empty(),
                RunSetup.Watching.NOTHING,
                RunSetup.Pass.only());
        return new RunState(setup, catalog);
    }

    /** Also puts the maps that have GPS into one frame, in which it can tell places that only look alike. */
    private static MapMerger mergerOf(Finishing finishing, RunState state) {
        state.map().shareOrigin();
        return finishing
                .merger()
                .orElseThrow(() -> new InputException("merging is the refiner's work, and this pipeline has none that"
                        + " can do it; use --set refiner=global"));
    }
}
