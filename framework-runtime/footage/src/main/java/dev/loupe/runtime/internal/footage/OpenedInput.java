package dev.loupe.runtime.internal.footage;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.CameraChange;
import dev.loupe.runtime.internal.camera.CameraOrigin;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.camera.Crop;
import dev.loupe.runtime.internal.camera.Presentation;
import dev.loupe.runtime.internal.camera.SharedLens;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens an input's files, streams and masks, and shapes their frames for a camera. It knows what it has opened. */
final class OpenedInput {
    private static final int MIN_SIDE_PIXELS = 32;

    private final Catalog catalog;
    private final Inputs inputs;
    private final FootageRequest request;
    private final Consumer<String> notices;
    private final List<FrameSource> opened = new ArrayList<>();

    /** The files or folders that were opened last. */
    private List<String> read = List.of();

    private List<Crop> crops = List.of();
    private @Nullable Layout layout;

    OpenedInput(Catalog catalog, FootageRequest request, Consumer<String> notices) {
        this.catalog = catalog;
        inputs = new Inputs(catalog);
        this.request = request;
        this.notices = notices;
    }

    /** For opening the same input once more, in silence, and with no second search for its layout. */
    OpenedInput anew() {
        OpenedInput again = new OpenedInput(catalog, request, repeated -> {});
        again.layout = layout;
        return again;
    }

    FrameSource source(List<String> chapters, boolean severalCameras) {
        read = chapters;
        return kept(inputs.open(read, request.inputSettings(severalCameras), notices));
    }

    /** Of what was opened last. A stream cannot be looked at beforehand. */
    Layout layoutOf(FrameSource source, boolean mayCrop) {
        if (layout == null) {
            boolean reopenable = Inputs.pathOf(read.get(0)).isPresent() && !source.isLive();
            layout = reopenable && (mayCrop || request.masksFixedParts)
                    ? new LayoutSearch(this::openStream, request).find(source, mayCrop)
                    : new Layout.Whole(false);
        }
        return layout;
    }

    private FrameSource openStream(int stream) {
        return inputs.open(read, request.inputSettings(false).ofStream(stream), repeated -> {});
    }

    /** Puts on the masks, crops, then reduces the size. A rig here is one whose cameras are crops of the source. */
    Footage prepared(FrameSource source, CameraModel camera, Optional<Path> ownMask, boolean inRig) {
        List<CalibratedCamera> lenses = SharedLens.members(camera);
        crops = lenses.stream()
                .flatMap(lens -> lens.origin().cropping().stream())
                .map(CameraOrigin.Cropping::crop)
                .toList();
        if (crops.stream().anyMatch(crop -> crop.stream() >= source.streamCount())) {
            throw new InputException(read.get(0) + " has " + source.streamCount()
                    + " video streams of its size, too few for the crops " + crops);
        }
        IntFunction<FrameSource> streams =
                stream -> masked(stream == 0 ? source : kept(openStream(stream)), ownMask, inRig);
        FrameSource frames = crops.isEmpty() ? streams.apply(0) : CroppedSource.open(streams, crops);
        int factor = request.reduction.orElse(inRig ? 1 : ReducedSource.usualFactor(lenses, source.frameRate()));
        if (!ReducedSource.suits(lenses, factor)) {
            throw new InputException("--reduce " + factor + " does not divide the heights of the crops " + crops);
        }
        FrameSource reduced = new ReducedSource(frames, factor);
        String size = reduced.width() + "x" + reduced.height();
        if (Math.min(reduced.width(), reduced.height()) < MIN_SIDE_PIXELS) {
            throw new InputException(
                    "frames of " + size + " are too small to track; each side needs " + MIN_SIDE_PIXELS + " pixels");
        }
        if (factor == 1) {
            return new Footage(frames, camera);
        }
        if (request.reduction.isEmpty()) {
            notices.accept(
                    "working at " + size + "; --reduce 1 keeps the full " + frames.width() + "x" + frames.height());
        }
        return new Footage(
                reduced,
                SharedLens.changed(camera, lens -> new CameraChange(new Cameras(catalog), lens).reduced(factor)));
    }

    private FrameSource masked(FrameSource source, Optional<Path> ownMask, boolean inRig) {
        FrameSource frames = source;
        for (Path mask : Stream.concat(ownMask.stream(), request.mask.stream()).toList()) {
            frames = new MaskedSource(
                    frames, Presentation.of(source), mask, kept(inputs.open(mask, request.maskSettings())), inRig);
        }
        return frames;
    }

    /** To be closed if the opening fails. */
    private FrameSource kept(FrameSource source) {
        opened.add(source);
        return source;
    }

    /** The crops of a rig's folders are each camera's own, and say nothing of the whole input. */
    void forgetCrops() {
        crops = List.of();
    }

    /** Masks what stands still behind a turntable, if one has been found. */
    FrameSource withoutBackground(FrameSource frames) {
        return layout instanceof Layout.Turntable turntable
                ? turntable.background().maskedIn(frames)
                : frames;
    }

    Origin origin() {
        List<String> files = read.stream()
                .map(file -> Path.of(file).toAbsolutePath().normalize().toString())
                .toList();
        return new Origin(files, request.framesPerSecond, request.topic, crops);
    }

    void closeAll() {
        opened.forEach(FrameSource::close);
    }
}
