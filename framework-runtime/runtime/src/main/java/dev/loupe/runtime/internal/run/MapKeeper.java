package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.footage.Fingerprint;
import dev.loupe.runtime.internal.footage.Origin;
import dev.loupe.runtime.internal.map.KeyframeImages;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapLoader;
import dev.loupe.runtime.internal.map.StoredFootage;
import dev.loupe.runtime.internal.map.StoredFrames;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives a run its saved map, and gathers what saving the map again needs. */
final class MapKeeper {
    private final RunSetup setup;
    private final Context context;
    private final KeyframeImages images;
    private final Cameras cameras;
    private final MapData saved;
    private final Supplier<String> fingerprint;
    private volatile CameraModel camera;
    private @Nullable StatefulMapStore filled;

    MapKeeper(RunSetup setup, Cameras cameras, Context context) {
        this.setup = setup;
        this.context = context;
        this.cameras = cameras;
        camera = setup.camera();
        fingerprint = Suppliers.memoize(
                () -> setup.pass().origin().map(Fingerprint::of).orElse(""));
        saved = setup.start().orElse(MapData.EMPTY);
        images = new KeyframeImages(saved);
    }

    Cameras cameras() {
        return cameras;
    }

    /** The run's own lens, with the sigma that is to be saved. */
    void restate(CameraModel same) {
        camera = same;
    }

    KeyframeImages images() {
        return images;
    }

    /** The store as the other parts get it. */
    MapStore fill(MapStore store, CallCount calls) {
        filled = new MapLoader(saved, cameras).fill(store, () -> camera);
        filled.reportTo(context::doubt);
        return new WatchedStore(filled, calls, images, setup.settings().keepsPictures(), context)
                .withInterfacesOf(store);
    }

    /** The store for the runtime's own use, which is not counted. */
    StatefulMapStore map() {
        return requireNonNull(filled);
    }

    /** Another kind of detector than the map's learns it from the keyframes. */
    void restoreOrTrain(LoopDetector detector, MapView map) {
        List<Keyframe> keyframes =
                IntStream.range(0, map.keyframeCount()).mapToObj(map::keyframe).toList();
        MapData.LoopModel model = saved.making().loopModel().orElse(null);
        if (model != null && model.detector().equals(detectorName()) && detector.restore(model.bytes(), keyframes)) {
            return;
        }
        for (Keyframe keyframe : keyframes) {
            detector.detect(
                    keyframe, detector.readsImages() ? images.frame(keyframe) : Optional.empty(), other -> false);
        }
    }

    /** A run that adds nothing, as one that only localises, is not what made the map. */
    MapData.Making making(MapView map, Optional<LoopDetector> detector, FrameLog frameLog) {
        if (setup.start().isPresent() && saved.keyframes().size() == map.keyframeCount()) {
            return saved.making();
        }
        List<StoredFrames> runs = new ArrayList<>(saved.making().runs());
        runs.add(new StoredFrames(
                setup.settings().recordingName(),
                fingerprint.get(),
                footage(),
                frameLog.firstKeyframe(),
                map.keyframeCount(),
                frameLog.stored()));
        return new MapData.Making(
                setup.pipeline().toJson(),
                setup.pipeline().descriptor(),
                setup.settings().cameraHeight(),
                detector.flatMap(LoopDetector::memory).map(memory -> new MapData.LoopModel(detectorName(), memory)),
                runs,
                Optional.empty());
    }

    private String detectorName() {
        return setup.partIn(ExtensionPoint.LOOP_DETECTOR).name();
    }

    /** A rig's folders cannot be read again without its calibration, and its pictures are at their full size. */
    private Optional<StoredFootage> footage() {
        Optional<Origin> origin = setup.pass().origin();
        if (setup.camera() instanceof CalibratedCamera camera) {
            return origin.map(known -> new StoredFootage(known, camera.origin().stretches()));
        }
        return origin.filter(known -> !known.crops().isEmpty()).map(known -> new StoredFootage(known, List.of()));
    }
}
