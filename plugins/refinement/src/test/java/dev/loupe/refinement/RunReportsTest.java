package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.slam.Tracker;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import dev.loupe.runtime.Session;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapReader;
import dev.loupe.runtime.internal.map.MapUnion;
import dev.loupe.runtime.internal.map.MapWriter;
import dev.loupe.runtime.internal.map.StoredFrames;
import dev.loupe.testkit.Samples;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a whole run or merge tells of its loops and joins. */
class RunReportsTest {
    private static final double SECONDS_PER_FRAME = 10;
    private static final String PIPELINE = """
            {"tracker": "scripted", "mapStore": "metric", "loopDetector": "vocabulary-tree", "loopCloser": "late",
             "refiner": "global", "detector": "fast", "descriptor": "brief", "matcher": "ratio", "optimizer": "ejml"}""";

    @AutoClose
    private final Loupe loupe = open();

    @TempDir
    private Path folder;

    /** Makes each frame a keyframe. */
    @Part(name = "scripted", doc = "A tracker for this test.")
    private static final class ScriptedTracker implements Tracker {
        private final MapStore store;

        @Inject
        ScriptedTracker(MapStore store) {
            this.store = store;
        }

        @Override
        public Step prepare(Frame frame) {
            Features features = new Samples(frame.index()).features(1);
            return () -> {
                int id = frame.index() == 0
                        ? store.startMap(frame, features)
                        : store.addKeyframe(frame, features, frame.index() - 1, Pose.IDENTITY);
                return List.of(new FramePose(frame.index(), id, Pose.IDENTITY, 1, false));
            };
        }
    }

    /** Links its loop only when it is finished, as one does that was still solving it in the background. */
    @Part(name = "late", doc = "A closer for this test.")
    private static final class LateCloser implements LoopCloser {
        private final MapStore store;

        @Inject
        LateCloser(MapStore store) {
            this.store = store;
        }

        @Override
        public IntPredicate eligible(Keyframe keyframe) {
            return other -> false;
        }

        @Override
        public Optional<Loop> close(Keyframe keyframe, List<LoopCandidate> candidates) {
            return Optional.empty();
        }

        @Override
        public void finish() {
            store.link(new Link(0, 2, Similarity.IDENTITY, Link.Kind.LOOP));
        }
    }

    /** Reports that the first keyframe of a second map is at the first and at the last of three. */
    @Part(name = "telling", doc = "A refiner for this test.")
    private record TellingRefiner() implements Refiner {
        @Override
        public void refine(Recording recording) {
            recording.closed(new Loop(3, 0));
            recording.closed(new Loop(3, 2));
        }
    }

    private static Loupe open() {
        List<LoupePlugin> plugins = new ArrayList<>();
        ServiceLoader.load(LoupePlugin.class).forEach(plugins::add);
        plugins.add(() -> List.of(ScriptedTracker.class, LateCloser.class, TellingRefiner.class));
        return Loupe.open(List.of(), plugins);
    }

    private Pipeline pipeline(String... overrides) throws IOException {
        return loupe.pipeline(
                Files.writeString(folder.resolve("test.json"), PIPELINE).toString(), List.of(overrides));
    }

    private RunResult threeFramesInRealTime() throws IOException {
        Calibration lens =
                new Calibration("the test", Map.of("model", "pinhole", "fx", 50, "fy", 50, "cx", 32, "cy", 24));
        CameraModel camera = loupe.camera(lens, 64, 48, notice -> {});
        RunSettings settings = RunSettings.defaults().withRealtime(true).withPictures(false);
        try (Session session = loupe.start(pipeline(), camera, settings, new RunListener() {})) {
            for (int frame = 0; frame < 3; frame++) {
                session.push(Image.of(new byte[64 * 48], 64, 48), SECONDS_PER_FRAME * frame);
            }
            return session.finish().result();
        }
    }

    @Test
    void aLoopThatIsLinkedAtTheEndOfARealTimeRunIsReported() throws IOException {
        assertThat(threeFramesInRealTime().loops()).containsExactly(new Loop(2, 0));
    }

    @Test
    void theListenerIsNotToldOfASeamBetweenPiecesOfOneRecording() throws IOException {
        loupe.export(threeFramesInRealTime(), OutputFolder.open(folder));
        Path file = folder.resolve("map.loupe");
        MapData piece = MapReader.read(file, lens -> Samples.ALL_ROUND);
        piece.making()
                .runs()
                .replaceAll(run -> new StoredFrames("", "one video", Optional.empty(), 0, 3, run.frames()));
        MapUnion.Member member = new MapUnion.Member("", piece, 0);
        MapWriter.write(MapUnion.of(List.of(member, member)), OutputFolder.open(folder));
        List<Integer> revisited = new ArrayList<>();
        RunListener listener = new RunListener() {
            @Override
            public void loopClosed(int frame, int matchedFrame) {
                revisited.add(matchedFrame);
            }
        };

        loupe.refine(pipeline("refiner=telling"), loupe.readMap(file), RunSettings.defaults(), listener);

        assertThat(revisited).containsExactly(2);
    }

    @ParameterizedTest
    @CsvSource({"false, no place was found that they share", "true, the search for shared places was cut short"})
    void aMergeSaysWhyMapsStayApart(boolean stopped, String why) throws IOException {
        loupe.export(threeFramesInRealTime(), OutputFolder.open(folder));
        SavedMap map = loupe.readMap(folder.resolve("map.loupe"));
        RunListener listener = new RunListener() {
            @Override
            public boolean shouldStop() {
                return stopped;
            }
        };

        RunOutcome merged =
                loupe.merge(pipeline(), List.of(map, map), RunSettings.defaults(), listener, Optional.empty());

        assertThat(merged.failure()).isEmpty();
        assertThat(merged.result().warnings()).anyMatch(warning -> warning.contains("stay apart, since " + why));
    }
}
