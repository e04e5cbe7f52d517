package dev.loupe.runtime.internal.completion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.TextFile;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.runtime.PluginInfo;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** No part here has a shipped part's name, except the one that stands for a released jar's. */
class CompletionTest {
    private static final TextFile BARE = new TextFile("bare", "{\"tracker\": \"follower\", \"mapStore\": \"store\"}");

    private final List<String> notices = new ArrayList<>();
    private final Catalog catalog = new Catalog();

    CompletionTest() {
        catalog.add(
                new PluginInfo("fakes", "1", "", Path.of(""), Optional.empty()),
                List.of(() -> Stream.of(getClass().getDeclaredClasses())
                        .filter(type -> !type.isRecord())
                        .toList()),
                Map.of("general", BARE),
                Optional.empty());
    }

    @Part(name = "follower", doc = "")
    abstract static class Follower implements Tracker {}

    @Part(name = "finder", doc = "", offers = Capability.LOCALIZATION)
    abstract static class Finder implements Tracker {}

    @Part(name = "store", doc = "")
    abstract static class Store implements MapStore {}

    @Part(name = "lens", doc = "", offers = Capability.FALLBACK)
    abstract static class Lens implements CameraEstimator {}

    @Part(name = "words", doc = "", offers = Capability.FALLBACK)
    abstract static class Words implements LoopDetector {}

    @Part(name = "closer", doc = "", offers = Capability.FALLBACK)
    abstract static class Closer implements LoopCloser {}

    @Part(name = "polish", doc = "", offers = Capability.FALLBACK)
    abstract static class Polish implements Refiner {}

    @Part(name = "ejml", doc = "")
    abstract static class Released implements Optimizer {}

    @Part(
            name = "sky",
            doc = "",
            offers = {Capability.TELEMETRY, Capability.SCALE_FROM_GPS})
    abstract static class Sky implements ScaleCorrector {}

    @Part(
            name = "wheels",
            doc = "",
            offers = {Capability.TELEMETRY, Capability.SCALE_FROM_SPEED})
    abstract static class Wheels implements ScaleCorrector {}

    @Part(name = "tape", doc = "", offers = Capability.SCALE_FROM_DISTANCES)
    abstract static class Tape implements ScaleCorrector {}

    @Part(name = "fusion", doc = "", offers = Capability.TELEMETRY)
    abstract static class Fusion implements ScaleCorrector {}

    record Two(
            @Option(doc = "") ScaleCorrector early,
            @Option(doc = "") ScaleCorrector late) {}

    @Part(name = "both", doc = "", offers = Capability.SCALE_CHAIN)
    abstract static class Both implements ScaleCorrector {
        Both(Two options) {}
    }

    private Completion unsaved(String... overrides) {
        return new Completion(catalog, Optional.empty(), Optional.empty(), List.of(overrides));
    }

    private Completion saved(String... overrides) {
        return new Completion(catalog, Optional.empty(), Optional.of(BARE), List.of(overrides));
    }

    private static RunInputs measured(boolean distances, Set<Sensor> required, SensorLog... logs) {
        return new RunInputs(false, false, false, distances, required, List.of(logs));
    }

    private static SensorLog log(Sensor sensor) {
        SensorLog.Builder log = SensorLog.builder(sensor, "a file");
        log.add(0, 1, 2, 3);
        return log.build();
    }

    private static List<String> added(PipelineConfig pipeline) {
        return pipeline.slots().values().stream()
                .flatMap(part -> part.withHeld().map(each -> each.type().name()))
                .filter(name -> !Set.of("follower", "store", "both").contains(name))
                .toList();
    }

    @Test
    void anUnknownCameraGetsAnEstimatorUnlessTheUserRefusesIt() {
        RunInputs unknown = new RunInputs(false, true, false, false, Set.of(), List.of());
        assertThat(added(unsaved().forRun(unknown, notices::add))).containsExactly("lens");
        assertThat(notices).containsExactly("to find the camera, the pipeline gets cameraEstimator=lens");
        assertThat(added(unsaved("cameraEstimator=none").forRun(unknown, notices::add)))
                .isEmpty();
    }

    @Test
    void aSavedMapIsFoundAgainOrOnlyLocalisedIn() {
        assertThat(added(saved().forRun(measured(false, Set.of()), notices::add)))
                .containsExactly("words", "closer");
        RunInputs localizing = new RunInputs(false, false, true, false, Set.of(), List.of(log(Sensor.GPS)));
        assertThat(added(saved().forRun(localizing, notices::add))).containsExactly("words", "finder");
        assertThatThrownBy(() -> unsaved().forRun(localizing, notices::add)).hasMessageContaining("needs --map");
    }

    @Test
    void gpsStaysTheLastCorrector() {
        PipelineConfig pipeline =
                unsaved("scaleCorrector=sky").forRun(measured(true, Set.of(Sensor.SPEED, Sensor.GPS)), notices::add);
        assertThat(added(pipeline)).containsExactly("tape", "wheels", "sky");
        assertThat(pipeline.slots().get(ExtensionPoint.SCALE_CORRECTOR).type().name())
                .isEqualTo("both");
    }

    @Test
    void ofTheLogsThatWereFoundOnlyGpsIsUsedAndOnlyIfTheScaleIsOpen() {
        RunInputs found = measured(false, Set.of(), log(Sensor.GPS), log(Sensor.SPEED));
        assertThat(added(unsaved().forRun(found, notices::add))).containsExactly("sky");
        assertThat(notices.get(1)).endsWith("is not used; --set scaleCorrector=wheels would use it");
        assertThat(added(unsaved("scaleCorrector=none").forRun(found, notices::add)))
                .isEmpty();
        Completion named = new Completion(catalog, Optional.of("general"), Optional.empty(), List.of());
        assertThat(added(named.forRun(found, notices::add))).isEmpty();
    }

    @Test
    void aCorrectorThatNamesNoSensorReadsThemAll() {
        RunInputs inputs = measured(true, Set.of(Sensor.GPS, Sensor.ACCELEROMETER));
        assertThat(added(unsaved("scaleCorrector=fusion").forRun(inputs, notices::add)))
                .containsExactly("fusion", "tape");
    }

    @Test
    void aSensorThatNoPartReadsIsRefused() {
        assertThatThrownBy(() -> unsaved().forRun(measured(false, Set.of(Sensor.ACCELEROMETER)), notices::add))
                .hasMessage("no installed plugin has a scaleCorrector that takes the scale from an IMU");
    }

    @Test
    void refiningAndMergingGetWhatTheyLackEvenFromAReleasedJar() {
        assertThat(added(saved().forRefining())).containsExactly("words", "ejml", "polish");
        assertThat(added(saved().forMerging())).containsExactly("words", "ejml", "sky", "polish");
        assertThat(added(saved("refiner=none", "scaleCorrector=none").forMerging()))
                .containsExactly("words", "ejml");
    }
}
