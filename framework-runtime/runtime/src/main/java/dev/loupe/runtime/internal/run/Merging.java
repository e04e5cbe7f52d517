package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.InputException;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.runtime.JoinChecker;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapUnion;
import dev.loupe.runtime.internal.map.StoredFrames;
import dev.loupe.runtime.internal.merge.JoinChecks;
import dev.loupe.runtime.internal.merge.JoinQuestion;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Merges saved maps: a run that begins with all of them side by side, and takes no frames. */
public record Merging(Catalog catalog, PipelineConfig pipeline, RunSettings settings, RunListener listener) {
    /** The checker is empty if the joins are to be verified here. */
    public RunOutcome merge(List<MapUnion.Member> given, Optional<JoinChecker> checker) {
        List<Integer> order = order(given);
        List<MapUnion.Member> members =
                MapUnion.sharingLenses(order.stream().map(given::get).toList());
        MapData union = MapUnion.of(members);
        try (Run run = begin(union, members, true)) {
            MapMerger merger = mergerOf(run);
            if (union.scales().values().stream()
                            .flatMap(scale -> scale.origin().stream())
                            .distinct()
                            .count()
                    > 1) {
                // In one frame, GPS can tell places that only look alike.
                run.concludeScale();
            }
            JoinChecks checks = new JoinChecks(
                    members, run.compute("proposeJoins", merger::propose).orElse(List.of()));
            Optional<List<String>> answers = checker.isPresent() && !listener.shouldStop()
                    ? Optional.of(checker.get().answer(checks.checks(order)))
                    : run.compute("verifyJoins", () -> checks.answerHere(shown(merger, checks.size()), run.store()));
            answers.map(texts -> checks.revisitsIn(texts, run.store()))
                    .ifPresent(revisits -> run.compute("join", () -> {
                        merger.join(revisits);
                        return revisits;
                    }));
            run.refine();
            run.concludeScale();
            MergedFrames frames = new MergedFrames(run.store(), union.making().runs());
            if (frames.maps().size() > 1) {
                run.warn("the result has " + frames.maps().size()
                        + " maps that stay apart, since no place was found that they share: "
                        + (frames.maps().stream()
                                        .allMatch(map -> run.store()
                                                .scaleOf(map)
                                                .flatMap(MetricScale::origin)
                                                .isPresent())
                                ? "only GPS puts them in one frame"
                                : "each has its own frame and scale"));
            }
            RunOutcome outcome = run.conclude();
            return new RunOutcome(
                    ((Result) outcome.result()).merged(frames, union.hasOneCalibration()),
                    outcome.failure(),
                    Optional.empty());
        }
    }

    /** Answers one of the questions that {@link #merge} has given its checker. */
    public String check(List<MapUnion.Member> given, String text) {
        JoinQuestion question = JoinQuestion.of(text);
        if (question.lensBends().size() != given.size()) {
            throw new InputException(
                    "the check is about " + question.lensBends().size() + " maps, not " + given.size());
        }
        List<MapUnion.Member> members = IntStream.range(0, given.size())
                .mapToObj(n -> new MapUnion.Member(
                        given.get(n).name(),
                        given.get(n).data(),
                        question.lensBends().get(n)))
                .toList();
        try (Run run = begin(MapUnion.of(members), members, false)) {
            MapMerger merger = mergerOf(run);
            return run.compute("verifyJoins", () -> question.answer(merger::verify, run.store(), id -> id, id -> id))
                    .orElseThrow(() -> run.conclude().failure().orElseThrow());
        }
    }

    /** As given, but with the pieces of one recording together and in their own order. */
    private static List<Integer> order(List<MapUnion.Member> members) {
        List<Optional<StoredFrames>> runs = members.stream()
                .map(member -> member.data().making().runs().stream()
                        .findFirst()
                        .filter(run ->
                                !run.fingerprint().isEmpty() && !run.frames().isEmpty()))
                .toList();
        List<String> footage = IntStream.range(0, runs.size())
                .mapToObj(n -> runs.get(n).map(StoredFrames::fingerprint).orElse("map " + n))
                .toList();
        return IntStream.range(0, members.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(n -> footage.indexOf(footage.get(n)))
                        .thenComparingInt(n -> runs.get(n)
                                .map(run -> run.frames().get(0).index())
                                .orElse(0)))
                .toList();
    }

    private Run begin(MapData union, List<MapUnion.Member> members, boolean withIndex) {
        CameraModel camera = union.lastCamera()
                .model(new Cameras(catalog))
                .orElseThrow(() -> new InputException(
                        members.get(members.size() - 1).name() + ": the map does not describe its camera"));
        return new Run(
                new RunSetup(
                        pipeline,
                        camera,
                        settings,
                        listener,
                        Optional.of(union),
                        Optional.empty(),
                        RunSetup.Pass.only()),
                catalog,
                withIndex);
    }

    private static MapMerger mergerOf(Run run) {
        return run.merger()
                .orElseThrow(
                        () -> new InputException(
                                "merging is the refiner's work, and this pipeline has none that can do it; use --set refiner=global"));
    }

    private Function<Loop, Optional<Revisit>> shown(MapMerger merger, int pairs) {
        AtomicInteger done = new AtomicInteger();
        return pair -> {
            listener.refining("verifying shared places", (double) done.getAndIncrement() / pairs);
            return listener.shouldStop() ? Optional.empty() : merger.verify(pair);
        };
    }
}
