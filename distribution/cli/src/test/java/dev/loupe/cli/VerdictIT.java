package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.api.verdict.Verdict;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import dev.loupe.runtime.Session;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The runtime's own reasons, and the verdict's way through saved maps and commands. The maps are tiny. */
class VerdictIT {
    private static final List<Image> STREET = Scenes.render(Town.of(1), Route.straight(16, 0.8));
    private static final List<Image> ELSEWHERE =
            Scenes.render(Town.of(2), Route.straight(16, 0.8)).subList(0, 14);

    /** Its only check finds nothing, so that these tests do not depend on the shipped ones. */
    private static final Loupe LOUPE = Loupe.open(
            List.of(Invocation.HOME.resolve("plugins")), List.of(() -> List.of(Content.class, Doubter.class)));

    private static final List<String> ONE_CHECK = List.of("checks=none", "checks.content=content");

    @TempDir
    private static Path folder;

    private static Path street;

    @Part(name = "content", doc = "")
    static final class Content implements ResultCheck {
        @Override
        public List<Reason> check(Evidence evidence) {
            return List.of();
        }
    }

    /** A refiner that leaves a lasting doubt and a warning. */
    @Part(name = "doubter", doc = "")
    static final class Doubter implements Refiner {
        private final RunContext context;

        @Inject
        Doubter(RunContext context) {
            this.context = context;
        }

        @Override
        public void refine(Recording recording) {
            context.doubt(Reason.doubtful("shaky", "it shook").withFrames(new Reason.Frames(2, 4)));
            context.warn("it was raining");
        }
    }

    @BeforeAll
    static void filmTheStreet() throws IOException {
        street = film("street", STREET);
    }

    @AfterAll
    static void unload() {
        LOUPE.close();
    }

    private static Path film(String name, List<Image> pictures) throws IOException {
        return Files.write(
                Files.createDirectories(folder.resolve("in")).resolve(name + ".y4m"), Scenes.video(pictures));
    }

    private static Invocation loupe(String command, String out, Object... arguments) {
        List<Object> all = new ArrayList<>(List.of(command, "--out", folder.resolve(out)));
        ONE_CHECK.forEach(override -> all.add("--set=" + override));
        all.addAll(List.of("run", "batch").contains(command) ? List.of("--fov=85", "--fix-camera") : List.of());
        all.addAll(List.of(arguments));
        return Invocation.withPlugins(LOUPE, all.toArray());
    }

    private static Path map(String out) {
        return folder.resolve(out).resolve("map.loupe");
    }

    private static Results results(String out) {
        return new Results(folder.resolve(out));
    }

    private static String lastLine(Invocation done) {
        return Iterables.getLast(done.out().lines().toList());
    }

    private static List<Integer> doubtfulRows(String out) throws IOException {
        List<Double> marks = results(out).column("doubtful");
        return IntStream.range(0, marks.size())
                .filter(row -> marks.get(row) == 1)
                .boxed()
                .toList();
    }

    private static List<String> codes(Optional<Verdict> verdict) {
        return verdict.orElseThrow().reasons().stream().map(Reason::code).toList();
    }

    @Test
    void aStillSceneFailsButOnlyStrictChangesTheStatus() throws IOException {
        Path still = film("still", Collections.nCopies(6, STREET.get(0)));
        Invocation done = loupe("run", "still", still).exits(0);
        assertThat(lastLine(done)).isEqualTo("verdict: failed (no-parallax)");
        assertThat(done.err()).containsOnlyOnce("there was no parallax");
        assertThat(results("still").summary().required("warnings").toString()).contains("there was no parallax");
        loupe("run", "still", still, "--strict").exits(4);

        Path black = film("black", Collections.nCopies(3, Scenes.BLACK));
        assertThat(lastLine(loupe("run", "black", black).exits(3))).isEqualTo("verdict: failed (no-trajectory)");
        loupe("run", "black", black, "--strict").exits(4);
    }

    @LongTest
    @Test
    void aCutNamesTheFramesOfTheSmallerMapWhereverTheMapGoes() throws IOException {
        Path cut =
                film("cut", Stream.concat(STREET.stream(), ELSEWHERE.stream()).toList());
        assertThat(lastLine(loupe("run", "cut", cut).exits(0))).isEqualTo("verdict: doubtful (several-maps)");
        assertThat(results("cut").summary().requiredAt("/verdict/reasons/0/frames"))
                .hasToString("[21,34]");
        assertThat(doubtfulRows("cut"))
                .isEqualTo(IntStream.rangeClosed(21, 34).boxed().toList());

        Path cloud = folder.resolve("cut.ply");
        Invocation exported = Invocation.here("export", map("cut"), "--format=ply", "--out", cloud)
                .exits(0);
        assertThat(lastLine(exported)).isEqualTo("verdict: doubtful (several-maps)");
        assertThat(Files.readAllLines(cloud)).contains("comment Loupe's verdict: doubtful (several-maps)");
        assertThat(Invocation.here("info", map("cut")).exits(0).err()).contains("frames 21 to 34");

        Invocation within = loupe("run", "within", street, "--frames=:6", "--map", map("cut"), "--localize");
        assertThat(lastLine(within.exits(0))).isEqualTo("verdict: doubtful (doubtful-map)");
        assertThat(codes(LOUPE.readMap(map("within")).verdict())).containsExactly("several-maps");
    }

    @Test
    void aDoubtStaysWithItsOwnRecordingThroughRefiningAndMerging() throws IOException {
        assertThat(lastLine(loupe("run", "sound", street, "--frames=:12", "--strict")
                        .exits(0)))
                .isEqualTo("verdict: good");
        loupe("run", "shaky", film("shaky", STREET.subList(4, 16)), "--set=refiner=doubter")
                .exits(0);

        Invocation checked = loupe("refine", "checked", map("shaky"), "--no-refine", "--strict")
                .exits(4);
        assertThat(checked.err()).containsOnlyOnce("it shook").contains("warning: in/shaky.y4m: it was raining");
        assertThat(doubtfulRows("checked")).containsExactly(2, 3, 4);
        assertThat(results("checked").lines("trajectory.tum"))
                .isEqualTo(results("shaky").lines("trajectory.tum"));

        Invocation merged = loupe("merge", "both", map("sound"), map("checked"), "--set=refiner=global")
                .exits(0);
        assertThat(lastLine(merged)).isEqualTo("verdict: doubtful (shaky)");
        loupe("refine", "again", map("both"), "--no-refine").exits(0);
        for (String out : List.of("both", "again")) {
            JsonNode summary = results(out).summary();
            assertThat(summary.requiredAt("/verdict/reasons/0/message").asText())
                    .isEqualTo("in/shaky.y4m: it shook");
            assertThat(summary.requiredAt("/verdict/reasons/0/recording").asInt())
                    .isEqualTo(2);
            assertThat(summary.required("warnings").valueStream().map(JsonNode::asText))
                    .containsExactly("in/shaky.y4m: it shook", "in/shaky.y4m: it was raining");
            assertThat(doubtfulRows(out)).containsExactly(14, 15, 16);
        }
    }

    @Test
    void anInterruptedRunStaysIncompleteUntilItsMissingFramesAreMergedIn() throws IOException {
        RunListener impatient = new RunListener() {
            private int frames;

            @Override
            public void frameDone(Progress progress) {
                frames++;
            }

            @Override
            public boolean shouldStop() {
                return frames == 12;
            }
        };
        Pipeline pipeline = LOUPE.pipeline("general", ONE_CHECK);
        FootageSettings known = FootageSettings.defaults().withFieldOfView(85).withFixedCamera();
        try (Footage footage = LOUPE.openFootage(street.toString(), known, notice -> {})) {
            RunResult result = LOUPE.run(pipeline, footage, RunSettings.defaults(), impatient)
                    .result();
            LOUPE.export(result, OutputFolder.open(folder.resolve("half")));
        }
        assertThat(LOUPE.readMap(map("half")).isComplete()).isFalse();
        assertThat(lastLine(loupe("refine", "refined", map("half")).exits(0)))
                .isEqualTo("verdict: doubtful (incomplete)");
        assertThat(results("refined").summary().required("complete").asBoolean())
                .isFalse();

        loupe("run", "rest", street, "--frames=8:").exits(0);
        List<SavedMap> maps = List.of(LOUPE.readMap(map("refined")), LOUPE.readMap(map("rest")));
        RunResult whole = LOUPE.merge(pipeline, maps, RunSettings.defaults(), new RunListener() {}, Optional.empty())
                .result();
        assertThat(codes(whole.verdict())).isEmpty();
        assertThat(whole.isComplete()).isTrue();

        RunResult stopped = LOUPE.merge(pipeline, maps, RunSettings.defaults(), impatient, Optional.empty())
                .result();
        assertThat(stopped.isComplete()).isFalse();
        assertThat(codes(stopped.verdict())).containsExactly("several-maps", "incomplete");
        assertThat(stopped.warnings())
                .singleElement()
                .asString()
                .contains("cut short")
                .doesNotContain("no place");
    }

    @Test
    void metresThatWereAskedForAndAnotherPlaceAreReasons() throws IOException {
        Invocation unmeasured = loupe("run", "unmeasured", street, "--frames=:6", "--distance=1:20=5")
                .exits(0);
        assertThat(lastLine(unmeasured)).isEqualTo("verdict: doubtful (no-metres)");
        assertThat(lastLine(loupe("refine", "still-unmeasured", map("unmeasured"), "--no-refine")))
                .contains("no-metres");
        Path other = film("other", ELSEWHERE.subList(0, 6));
        assertThat(lastLine(
                        loupe("run", "apart", other, "--map", map("unmeasured")).exits(0)))
                .contains("map-not-recognised");
    }

    @ParameterizedTest
    @CsvSource({"21, 1, good, 0", "8, 2, doubtful (lost-frames), 0", "6, 7, failed (mostly-lost), 6"})
    void lostFramesCountByTheirShare(int seen, int black, String expected, int doubtful) {
        List<Image> pictures = Stream.concat(
                        STREET.stream().limit(seen), Collections.nCopies(black, Scenes.BLACK).stream())
                .toList();
        Pipeline pipeline = LOUPE.pipeline("general", ONE_CHECK);
        try (Session session = LOUPE.start(pipeline, Scenes.CAMERA, RunSettings.defaults(), new RunListener() {})) {
            IntStream.range(0, pictures.size()).forEach(index -> session.push(pictures.get(index), index / 10.0));
            RunResult result = session.finish().result();
            assertThat(result.verdict().orElseThrow().inBrief()).isEqualTo(expected);
            assertThat(result.isComplete()).isTrue();
            assertThat(result.frames()).filteredOn(FrameResult::isDoubtful).hasSize(doubtful);
            assertThat(result.warnings())
                    .containsExactly(
                            "no pose could be measured for " + black + " of the frames; frames.csv marks them lost");
        }
    }

    @Test
    void aVideoWithAChunkThatGaveNoMapIsIncomplete() throws IOException {
        Path dusk = film(
                "dusk",
                Stream.concat(STREET.stream(), Collections.nCopies(80, Scenes.BLACK).stream())
                        .toList());
        loupe("batch", "dusk", dusk, "--chunk=4", "--merge").exits(1);
        assertThat(codes(LOUPE.readMap(map("dusk")).verdict())).contains("incomplete");
        loupe("refine", "dusk-again", map("dusk"), "--no-refine").exits(0);
        assertThat(results("dusk-again").summary().required("complete").asBoolean())
                .isFalse();
    }

    /** With {@code --chunk} the tasks run in this process. */
    @Test
    void aBatchGradesItsRowsAlsoWhenItIsResumed() throws IOException {
        byte[] bytes = Scenes.video(STREET.subList(0, 8));
        // The mark before the last frame.
        bytes[bytes.length - Videos.frame(STREET.get(0)).length] = 0;
        Path damaged = Files.write(street.resolveSibling("damaged.y4m"), bytes);
        Path sound = film("sound", STREET.subList(0, 8));
        Path standing = film("standing", Collections.nCopies(6, STREET.get(0)));
        Invocation done =
                loupe("batch", "fleet", sound, damaged, standing, "--chunk=60").exits(0);
        assertThat(lastLine(done)).startsWith("3 of 3 tasks are done: 1 good, 1 doubtful, 1 failed");
        assertThat(done.out()).contains("damaged.y4m: doubtful: ", "standing.y4m: failed: there was no parallax");
        assertThat(results("fleet").lines("batch.csv"))
                .map(row -> row.substring(row.lastIndexOf(',') + 1))
                .containsExactly("grade", "good", "doubtful", "failed");

        Invocation resumed = loupe("batch", "fleet", sound, damaged, standing, "--chunk=60", "--strict")
                .exits(4);
        assertThat(resumed.err()).doesNotContain(": done");
        assertThat(resumed.out()).isEqualTo(done.out());
    }
}
