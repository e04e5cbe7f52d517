package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the runtime finds, makes and runs the checks that a plugin brings. */
class ChecksIT {
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), Route.straight(9, 0.8));
    private static final Loupe LOUPE = Loupe.open(
            List.of(Invocation.HOME.resolve("plugins")),
            List.of(() -> List.of(Wary.class, Throwing.class, Unmakeable.class, Needy.class)));

    @Part(name = "wary", doc = "")
    static final class Wary implements ResultCheck {
        record Options(
                @Option(value = "3", doc = "") int last,
                @Option(value = "ejml", doc = "") Optimizer solver) {}

        private final Options options;
        private final Optional<MapStore> store;
        private final RunContext context;

        @Inject
        Wary(Options options, Optional<MapStore> store, RunContext context) {
            this.options = options;
            this.store = store;
            this.context = context;
        }

        @Override
        public List<Reason> check(Evidence evidence) {
            String seen = store.orElseThrow().keyframeCount() + " keyframes, "
                    + evidence.poses().size() + " poses, "
                    + context.describe(options.solver()).get("type");
            return List.of(Reason.doubtful("wary", seen).withFrames(new Reason.Frames(2, options.last())));
        }
    }

    @Part(name = "throwing", doc = "")
    static final class Throwing implements ResultCheck {
        @Override
        public List<Reason> check(Evidence evidence) {
            throw new StackOverflowError("too deep");
        }
    }

    @Part(name = "unmakeable", doc = "")
    static final class Unmakeable implements ResultCheck {
        @Inject
        Unmakeable() {
            throw new IllegalStateException("no licence");
        }

        @Override
        public List<Reason> check(Evidence evidence) {
            return List.of();
        }
    }

    @Part(name = "needy", doc = "")
    static final class Needy implements ResultCheck {
        @Inject
        Needy(ScaleCorrector corrector) {}

        @Override
        public List<Reason> check(Evidence evidence) {
            return List.of();
        }
    }

    @AfterAll
    static void unload() {
        LOUPE.close();
    }

    private static RunOutcome run(RunListener listener, String... overrides) {
        Footage footage =
                new Footage(new ListSource(Scenes.WIDTH, Scenes.HEIGHT, PICTURES.size(), PICTURES::get), Scenes.CAMERA);
        return LOUPE.run(LOUPE.pipeline("general", List.of(overrides)), footage, RunSettings.defaults(), listener);
    }

    private static RunResult run(String... overrides) {
        return run(new RunListener() {}, overrides).result();
    }

    private static List<Reason> reasons(RunResult result) {
        return result.verdict().orElseThrow().reasons();
    }

    @Test
    void aCheckGetsItsOptionsAndTheRunsPartsAndMarksFrames() {
        RunResult result = run("checks=none", "checks.wary.last=4");
        String seen = result.map().keyframeCount() + " keyframes, " + PICTURES.size() + " poses, ejml";
        assertThat(reasons(result)).map(Reason::message).containsExactly(seen);
        assertThat(result.frames())
                .filteredOn(FrameResult::isDoubtful)
                .map(FrameResult::index)
                .containsExactly(2, 3, 4);
        assertThat(result.stageSeconds()).containsKey("check");

        RunResult unchecked = run("checks=none");
        assertThat(reasons(unchecked)).map(Reason::code).containsExactly("unchecked");
        assertThat(result.parts()).as("a check's calls are no use of a part").isEqualTo(unchecked.parts());
    }

    @Test
    void aCheckThatFailsOrCannotBeMadeIsOnlyAReason() {
        RunOutcome outcome = run(new RunListener() {});
        assertThat(outcome.failure()).isEmpty();
        assertThat(outcome.result().isComplete()).isTrue();
        assertThat(reasons(outcome.result())).map(Reason::code).contains("wary");
        assertThat(reasons(outcome.result()))
                .filteredOn(reason -> reason.code().equals("check-failed"))
                .map(Reason::message)
                .satisfiesExactly(
                        first -> assertThat(first).contains("check 'needy'", "needs its scaleCorrector"),
                        second -> assertThat(second).contains("check 'throwing'", "too deep"),
                        third -> assertThat(third).contains("check 'unmakeable'", "no licence"));
    }

    @Test
    void anInterruptionSkipsTheChecks() {
        RunListener impatient = new RunListener() {
            private int frames;

            @Override
            public void frameDone(Progress progress) {
                frames++;
                assertThat(progress.soFar().isComplete()).isFalse();
            }

            @Override
            public boolean shouldStop() {
                return frames == 8;
            }
        };
        RunResult result = run(impatient).result();
        assertThat(result.trackedCount()).isEqualTo(8);
        assertThat(result.isComplete()).isFalse();
        assertThat(result.stageSeconds()).doesNotContainKey("check");
    }

    @Test
    void aWrittenPipelineKeepsItsChecksAndAMistakeIsRefused(@TempDir Path folder) throws IOException {
        String json = LOUPE.pipeline("lim", List.of("checks.throwing=none", "checks.wary.last=7"))
                .toJson();
        assertThat(json).contains("\"throwing\" : \"none\"", "\"last\" : 7");
        String file = Files.writeString(folder.resolve("mine.json"), json).toString();
        assertThat(LOUPE.pipeline(file, List.of()).toJson()).isEqualTo(json);
        assertThat(LOUPE.pipeline(file, List.of("checks=all")).toJson())
                .isEqualTo(LOUPE.pipeline("lim", List.of()).toJson());
        Map.of(
                        "checks.vary=none", "did you mean 'wary'",
                        "checks.wary.lst=1", "has no option 'lst'",
                        "checks.wary.last=x", "must be a whole number",
                        "checks.wary=off", "must be none, wary, or",
                        "checks.throwing.x=1", "which has no options",
                        "checks=false", "must be all, none, or")
                .forEach((override, message) -> assertThatThrownBy(() -> LOUPE.pipeline(file, List.of(override)))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
    }
}
