package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.FeatureExtractor;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.Photo;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.map.ForwardingMapStore;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import dev.loupe.runtime.Session;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import jakarta.inject.Inject;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What the runtime does for parts that others write: extractors, matchers of whole images, wrapped stores and closing.
 */
class OutsidersPartsIT {
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), Route.straight(10, 0.8));
    private static final List<String> EVENTS = new CopyOnWriteArrayList<>();

    @TempDir
    private Path folder;

    @Part(name = "both", doc = "", offers = Capability.BINARY_DESCRIPTORS)
    private static final class Both implements FeatureExtractor, AutoCloseable {
        record Options(
                @Option(value = "fast", doc = "") Detector detector,
                @Option(value = "brief", doc = "") Descriptor descriptor) {}

        private final Options options;

        @Inject
        Both(Options options) {
            this.options = options;
            EVENTS.add("made");
        }

        @Override
        public Extraction extract(Image image, Optional<Supplier<Photo>> colour) {
            EVENTS.add("extracted " + PICTURES.indexOf(image) + " in "
                    + colour.map(photo -> photo.get().channels()).orElse(1));
            return new Extraction() {
                @Override
                public Keypoints keypoints(Optional<Image> mask) {
                    return options.detector().detect(image, mask);
                }

                @Override
                public Descriptors describe(Keypoints keypoints) {
                    return options.descriptor().describe(image, keypoints);
                }
            };
        }

        @Override
        public void close() {
            EVENTS.add("closed extractor");
        }
    }

    @Part(name = "whole", doc = "")
    private record Whole(Options options) implements Matcher {
        @Inject
        Whole {}

        record Options(@Option(value = "ratio", doc = "") Matcher inner) {}

        @Override
        public Matches match(Descriptors queries, Features candidates, Gate gate) {
            return options.inner().match(queries, candidates, gate);
        }

        @Override
        public Matches matchImages(Features queries, Features candidates, Gate gate) {
            EVENTS.add("images of " + queries.imageWidth() + "x" + candidates.imageHeight());
            return match(queries.descriptors(), candidates, gate);
        }
    }

    @Part(name = "wrapping", doc = "")
    private static final class Wrapping extends ForwardingMapStore {
        record Options(@Option(value = "metric", doc = "") MapStore inner) {}

        private final MapStore inner;

        @Inject
        Wrapping(Options options) {
            inner = options.inner();
        }

        @Override
        protected MapStore delegate() {
            return inner;
        }
    }

    @Part(name = "closing", doc = "", offers = Capability.EVERY_RUN)
    private record Closing() implements Exporter, AutoCloseable {
        @Override
        public void export(RunResult result, OutputFolder folder) throws IOException {
            folder.writeText("closing.txt", out -> out.write("x"));
            EVENTS.add("exported");
        }

        @Override
        public void close() {
            EVENTS.add("closed exporter");
        }
    }

    @Part(name = "idle", doc = "")
    private record Idle() implements CalibrationFormat, AutoCloseable {
        @Override
        public Optional<Calibration> read(TextFile file) {
            EVENTS.add("asked");
            return Optional.empty();
        }

        @Override
        public void close() {
            EVENTS.add("closed reader");
        }
    }

    private static Loupe open() {
        EVENTS.clear();
        return Loupe.open(
                List.of(Invocation.HOME.resolve("plugins")),
                List.of(() -> List.of(Both.class, Whole.class, Wrapping.class, Closing.class, Idle.class)));
    }

    private static RunResult run(Loupe loupe, Pipeline pipeline, RunSettings settings) {
        try (Session session = loupe.start(pipeline, Scenes.CAMERA, settings, new RunListener() {})) {
            Photo colour = new Photo(Scenes.WIDTH, Scenes.HEIGHT, new byte[3 * Scenes.WIDTH * Scenes.HEIGHT]);
            IntStream.range(0, PICTURES.size())
                    .forEach(i -> session.push(new Frame(i, i / 10.0, PICTURES.get(i)).withColour(() -> colour)));
            RunOutcome outcome = session.finish();
            assertThat(outcome.failure()).isEmpty();
            return outcome.result();
        }
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"general", "drive", "lim", "song", "rittums", "tardif"})
    void anExtractorFillsBothSlotsOfEveryPipelineAndRunsOnceAnImageWithColour(String name) {
        try (Loupe loupe = open()) {
            RunResult result = run(
                    loupe,
                    loupe.pipeline(name, List.of("detector=both", "descriptor=both", "refiner=none")),
                    RunSettings.defaults());
            assertThat(result.largestMapFrames()).isEqualTo(PICTURES.size());
            assertThat(EVENTS)
                    .doesNotHaveDuplicates()
                    .contains("made", "extracted 0 in 3", "closed extractor")
                    .filteredOn(event -> event.endsWith("in 1"))
                    .as("only the picture on which a matcher measures the descriptor is grey")
                    .isSubsetOf("extracted -1 in 1");
        }
    }

    @Test
    void aWrappingStoreStartsFromASavedMapAndAMatcherSeesItsImagesSizes() {
        try (Loupe loupe = open()) {
            Pipeline pipeline = loupe.pipeline("lim", List.of("mapStore=wrapping", "matcher=whole"));
            RunResult first = run(loupe, pipeline, RunSettings.defaults());
            assertThat(EVENTS).containsOnly("images of " + Scenes.WIDTH + "x" + Scenes.HEIGHT);
            loupe.export(first, OutputFolder.open(folder));
            SavedMap map = loupe.readMap(folder.resolve("map.loupe"));
            RunResult again = run(
                    loupe,
                    loupe.pipeline(map, Loupe.LOCALIZE),
                    RunSettings.defaults().withMap(map));
            assertThat(again.map().keyframeCount()).isEqualTo(first.map().keyframeCount());
            assertThat(again.map().landmarks()).hasSameSizeAs(first.map().landmarks());
            assertThat(again.map().keyframe(0).features().imageWidth()).isEqualTo(Scenes.WIDTH);
            assertThat(again.trackedCount()).isEqualTo(PICTURES.size());
        }
    }

    @Test
    void theForwardingStorePassesOnEveryMethodOfTheInterface() {
        assertThat(Stream.of(ForwardingMapStore.class.getMethods()).map(Method::getDeclaringClass))
                .noneMatch(Class::isInterface);
    }

    @Test
    void exportersAreClosedAfterEachExportAndReadersWithTheRuntime() throws IOException {
        try (Loupe loupe = open()) {
            RunResult result = loupe.resultOf(loupe.readMap(Fixtures.MAP), "metric");
            loupe.export(result, OutputFolder.open(folder));
            loupe.export(result, "closing", folder.resolve("named.txt"));
            assertThat(EVENTS).containsExactly("exported", "closed exporter", "exported", "closed exporter");
            Path nothing = Files.writeString(folder.resolve("nothing.txt"), "nothing");
            assertThatThrownBy(() -> loupe.readCalibration(nothing)).isInstanceOf(InputException.class);
        }
        assertThat(EVENTS).endsWith("asked", "closed reader");
    }

    @Test
    void namingThePartThatIsThereStillResetsItAndSaysWhatIsLost() {
        Pipeline reset = Scenes.LOUPE.pipeline("general", List.of("detector=fast"));
        assertThat(reset.toJson()).doesNotContain("\"maxFeatures\" : 900");
        assertThat(reset.notices())
                .singleElement()
                .asString()
                .contains("maxFeatures=900", "--set detector.OPTION=VALUE");
        assertThat(Scenes.run(PICTURES.subList(0, 3), "general", "detector=fast")
                        .warnings())
                .containsAll(reset.notices());
        assertThat(Invocation.here("check", "general", "--set", "detector=fast")
                        .exits(0)
                        .err())
                .contains(reset.notices());
        assertThat(Stream.of(
                        "detector=orb",
                        "detector.threshold=9",
                        "descriptor=brief",
                        "seed=0",
                        "detector={\"type\": \"fast\"}"))
                .allMatch(harmless -> Scenes.LOUPE
                        .pipeline("general", List.of(harmless))
                        .notices()
                        .isEmpty());
    }
}
