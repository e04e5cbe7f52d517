package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.footage.Fingerprint;
import dev.loupe.runtime.internal.map.KeyframeImages;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.Recording;
import dev.loupe.runtime.internal.map.StoredFrames;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a run its saved map, and gathers what saving the map again needs. */
final class MapKeeper {
    private final RunSetup setup;
    private final RunContext context;
    private final KeyframeImages images;
    private final Cameras cameras;
    private final Scales scales;
    private final Supplier<String> fingerprint;
    private @Nullable MapStore filled;

    MapKeeper(RunSetup setup, Cameras cameras, RunContext context) {
        this.setup = setup;
        this.context = context;
        this.cameras = cameras;
        fingerprint = Suppliers.memoize(
                () -> setup.pass().origin().map(Fingerprint::of).orElse(""));
        scales = new Scales(setup.start().map(data -> data.making().scales()).orElse(Map.of()));
        images = new KeyframeImages(setup.start(), Optional.of(setup.camera()), cameras);
    }

    Cameras cameras() {
        return cameras;
    }

    Scales scales() {
        return scales;
    }

    KeyframeImages images() {
        return images;
    }

    /** The store as the other parts get it. */
    MapStore fill(MapStore store, LongAdder calls) {
        filled = store;
        setup.start().ifPresent(data -> data.restore(store, images.keepsTheCamera() ? data.lensBend() : LensBend.NONE));
        return new WatchedStore(
                store,
                calls,
                (keyframe, frame) -> {
                    if (setup.settings().keepsPictures()) {
                        images.add(
                                keyframe,
                                frame,
                                store.keyframe(keyframe).features().keypoints(),
                                context);
                    }
                },
                (keyframe, more) -> images.extend(keyframe, more, context));
    }

    /** The store itself, for the runtime's own reading. */
    MapView map() {
        return requireNonNull(filled);
    }

    /** Another kind of detector than the map's learns it from the keyframes. */
    void restoreOrTrain(LoopDetector detector, MapView map) {
        List<Keyframe> keyframes =
                IntStream.range(0, map.keyframeCount()).mapToObj(map::keyframe).toList();
        boolean restored = setup.start()
                .flatMap(data -> data.making().loopModel())
                .filter(model -> model.detector()
                                .equals(setup.partIn(ExtensionPoint.LOOP_DETECTOR)
                                        .name())
                        && detector.restore(model.bytes(), keyframes))
                .isPresent();
        if (!restored) {
            keyframes.forEach(keyframe -> detector.detect(keyframe, images.frame(keyframe), other -> false));
        }
    }

    /** A run that adds nothing, as one that only localises, is not what made the map. */
    MapData.Making making(MapView map, Optional<LoopDetector> detector, FrameLog frameLog) {
        return setup.start()
                .filter(data -> data.keyframes().size() == map.keyframeCount())
                .map(MapData::making)
                .orElseGet(() -> new MapData.Making(
                        setup.pipeline().toJson(),
                        setup.pipeline().descriptor(),
                        setup.settings().cameraHeight(),
                        detector.flatMap(LoopDetector::memory)
                                .map(memory -> new MapData.LoopModel(
                                        setup.partIn(ExtensionPoint.LOOP_DETECTOR)
                                                .name(),
                                        memory)),
                        Stream.concat(
                                        setup.start().stream().flatMap(data -> data.making().recordings().stream()),
                                        recording(map, frameLog).stream())
                                .toList(),
                        Stream.concat(
                                        setup.start().stream().flatMap(data -> data.making().runs().stream()),
                                        Stream.of(new StoredFrames(
                                                setup.settings().recordingName(),
                                                fingerprint.get(),
                                                frameLog.firstKeyframe(),
                                                map.keyframeCount(),
                                                frameLog.stored())))
                                .toList(),
                        Map.of()))
                .withScales(scales.stated(map));
    }

    /** A rig's frames cannot be read again without its calibration, and its pictures are at their full size. */
    private Optional<Recording> recording(MapView map, FrameLog frameLog) {
        return setup.pass()
                .origin()
                .flatMap(origin -> images.camera(map.keyframeCount())
                        .filter(CalibratedCamera.class::isInstance)
                        .map(camera -> Recording.of(
                                origin,
                                ((CalibratedCamera) camera).origin().stretches(),
                                frameLog.frames(),
                                frame -> frameLog.poseOf(frame)
                                        .map(FramePose::keyframe)
                                        .orElse(MapView.NONE),
                                map,
                                frameLog.mapsBySize(),
                                frameLog.firstKeyframe())));
    }
}
