package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FrameTrace;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run says of its parts: the trace, their times, those that are of no use, and the software. */
class WatchingIT {
    private static final List<Image> PICTURES =
            Scenes.render(Town.of(1), Route.roundBlock(36, 0.8).subList(0, 14));

    @Part(name = "counting", doc = "")
    record Counting(Options options, RunContext context) implements Detector {
        record Options(@Option(value = "fast", doc = "") Detector inner) {}

        @Override
        public Keypoints detect(Image image, Optional<Image> mask) {
            context.trace().count("calls", 1);
            context.trace().value("grey", image.at(100, 200));
            context.trace().lines("diagonal", new float[] {0, 0, 9, 9});
            return options.inner().detect(image, mask);
        }
    }

    private static RunResult run(
            Loupe loupe, RunSettings settings, List<FrameTrace> traces, String pipeline, String... overrides) {
        Footage footage =
                new Footage(new ListSource(Scenes.WIDTH, Scenes.HEIGHT, PICTURES.size(), PICTURES::get), Scenes.CAMERA);
        return loupe.run(loupe.pipeline(pipeline, List.of(overrides)), footage, settings, new RunListener() {
                    @Override
                    public void frameDone(Progress progress) {
                        progress.trace().ifPresent(traces::add);
                    }
                })
                .result();
    }

    @ParameterizedTest
    @ValueSource(strings = {"general", "lim"})
    void aTraceSaysHowEachFrameWasPosedAndChangesNothing(String pipeline) {
        List<FrameTrace> traces = new ArrayList<>();
        RunResult plain = run(Scenes.LOUPE, RunSettings.defaults(), traces, pipeline);
        assertThat(traces).isEmpty();
        RunResult traced = run(Scenes.LOUPE, RunSettings.defaults().withTrace(true), traces, pipeline);

        assertThat(traced.frames())
                .map(FrameResult::worldFromCamera)
                .isEqualTo(plain.frames().stream()
                        .map(FrameResult::worldFromCamera)
                        .toList());
        assertThat(traces.subList(5, PICTURES.size())).allSatisfy(trace -> {
            assertThat(trace.notes().get("search")).matches("optical flow|the local map.*");
            assertThat(trace.points().get("inliers")).hasSizeGreaterThan(100);
            assertThat(trace.points().get("outliers"))
                    .hasSize(2 * trace.numbers().get("outliers").intValue());
            assertThat(trace.partMilliseconds()).containsKeys("tracker", "poseSolver");
        });
        assertThat(traced.frames().subList(5, PICTURES.size()))
                .filteredOn(FrameResult::isKeyframe)
                .isNotEmpty()
                .allSatisfy(
                        frame -> assertThat(traces.get(frame.index()).notes().get("keyframe"))
                                .matches("the (camera moved|camera turned|inliers fell) .*"));
        assertThat(plain.partSeconds())
                .allSatisfy((slot, seconds) -> assertThat(seconds > 0)
                        .as(slot)
                        .isEqualTo(plain.parts().get(slot).calls() > 0));
    }

    @Test
    void aPluginsEntriesReachTheFrameThatItWorksOnAndAWrapperKeepsThePipelinesOptions() {
        try (Loupe loupe =
                Loupe.open(List.of(Invocation.HOME.resolve("plugins")), List.of(() -> List.of(Counting.class)))) {
            List<FrameTrace> traces = new ArrayList<>();
            run(
                    loupe,
                    RunSettings.defaults().withTrace(true).withThreads(4),
                    traces,
                    "lim",
                    "detector.maxFeatures=500",
                    "detector=counting",
                    "refiner=none");
            assertThat(traces)
                    .map(trace -> trace.numbers().get("grey").intValue())
                    .isEqualTo(PICTURES.stream()
                            .map(picture -> picture.at(100, 200))
                            .toList());
            assertThat(traces)
                    .allMatch(trace -> trace.numbers().get("calls") == 1
                            && trace.lines().containsKey("diagonal")
                            && trace.numbers().get("keypoints") <= 500);

            Function<List<String>, Double> threshold = overrides -> loupe.pipeline("general", overrides)
                    .number("detector.inner.threshold")
                    .orElseThrow()
                    .value();
            assertThat(threshold.apply(List.of("detector=counting"))).isEqualTo(7);
            assertThat(threshold.apply(List.of("detector=counting", "detector.inner.levels=2")))
                    .isEqualTo(7);
            assertThat(threshold.apply(List.of("detector=counting", "detector.inner.threshold=9")))
                    .isEqualTo(9);
            assertThat(threshold.apply(List.of("detector=counting", "detector.inner=orb")))
                    .isEqualTo(10);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"zeros", "broken"})
    void aDescriptorThatTellsNothingApartIsNamedAlthoughEveryFrameIsTracked(String descriptor) {
        RunResult result = run(
                BrokenParts.LOUPE, RunSettings.defaults(), new ArrayList<>(), "general", "descriptor=" + descriptor);
        assertThat(result.trackedCount()).isEqualTo(PICTURES.size());
        assertThat(result.warnings())
                .filteredOn(warning -> warning.contains("of no use"))
                .singleElement()
                .asString()
                .startsWith("descriptor '" + descriptor + "'");
    }
}
