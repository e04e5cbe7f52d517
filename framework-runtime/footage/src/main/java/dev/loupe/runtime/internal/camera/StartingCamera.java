package dev.loupe.runtime.internal.camera;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CameraTag;
import dev.loupe.api.input.FrameSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The camera with which an input that has no calibration is first tracked. */
public record StartingCamera(Cameras cameras, OptionalDouble degrees, boolean fixed, Consumer<String> notices) {
    /** Across the longer side, in degrees: that of most phones' video. */
    private static final double USUAL_VIEW_DEGREES = 65;

    /** As shares of the focal length. Tags are nominal, and a video's crop and stabiliser are not in them. */
    static final double GUESS_SIGMA = 0.5;

    static final double GIVEN_SIGMA = 0.3;

    private static final double TAG_SIGMA = 0.1;

    /** {@code wrapsRound} says whether the first picture's right edge goes on at its left. */
    public CalibratedCamera of(FrameSource source, BooleanSupplier wrapsRound) {
        Optional<Calibration> given = degrees.stream()
                .mapToObj(fov -> Calibration.ofFieldOfView(source.width(), source.height(), fov))
                .findFirst();
        if (given.isPresent() && fixed) {
            return cameras.create(given.get());
        }
        List<CameraTag> tags = source.cameraTags();
        Optional<Calibration> tagged = given.isPresent() || tags.isEmpty()
                ? Optional.empty()
                : tags.get(0).calibration();
        // Editors drop a panorama's tags.
        if (given.isEmpty()
                && source.width() == 2 * source.height()
                && tagged.filter(lens -> Double.isNaN(lens.number("fx"))).isEmpty()
                && wrapsRound.getAsBoolean()) {
            tagged = Optional.of(new Calibration(
                    "its shape and its edges, which meet",
                    new TreeMap<>(
                            Map.of("model", "equirectangular", "width", source.width(), "height", source.height()))));
        }
        return of(source, given, tagged, tags);
    }

    private CalibratedCamera of(
            FrameSource source, Optional<Calibration> given, Optional<Calibration> tagged, List<CameraTag> tags) {
        if (tagged.filter(lens -> Double.isNaN(lens.number("fx"))).isPresent()) {
            notices.accept("the input is a panorama, by " + tagged.get().origin());
            return cameras.create(tagged.get())
                    .from(new CameraOrigin(
                            CameraEstimate.Source.METADATA, true, 0, List.of(), List.of(), Optional.empty()));
        }
        notices.accept("there is no calibration, so the camera is estimated from the footage"
                + tagged.map(lens -> ", starting from " + lens.origin()).orElse(""));
        Map<String, CameraTag> devices = new LinkedHashMap<>();
        tags.forEach(tag -> devices.putIfAbsent(tag.device(), tag));
        if (devices.size() > 1) {
            notices.accept(
                    "the pictures come from " + devices.size() + " cameras or lenses, which get a calibration each");
        }
        return cameras.create(given.or(() -> tagged).orElseGet(() -> guess(source.width(), source.height())))
                .from(new CameraOrigin(
                        tagged.isPresent() ? CameraEstimate.Source.METADATA : CameraEstimate.Source.ESTIMATED,
                        false,
                        tagged.isPresent() ? TAG_SIGMA : (given.isPresent() ? GIVEN_SIGMA : GUESS_SIGMA),
                        stretches(tags, List.copyOf(devices.keySet()), source),
                        List.copyOf(devices.values()),
                        Optional.empty()));
    }

    private static Calibration guess(int width, int height) {
        double focal = Calibration.ofFieldOfView(Math.max(width, height), 1, USUAL_VIEW_DEGREES)
                .number("fx");
        return Calibration.ofFieldOfView(width, height, USUAL_VIEW_DEGREES)
                .with("fx", focal)
                .with("fy", focal);
    }

    private List<CameraEstimate.Stretch> stretches(List<CameraTag> tags, List<String> devices, FrameSource source) {
        List<CameraEstimate.Stretch> stretches = new ArrayList<>();
        for (int i = 0; i < tags.size(); i++) {
            CameraTag tag = tags.get(i);
            if (devices.indexOf(tag.device()) > 0) {
                CalibratedCamera own = cameras.create(tag.calibration()
                        .filter(lens -> lens.number("fx") > 0)
                        .orElseGet(() -> guess(tag.width(), tag.height())));
                int end = i + 1 < tags.size()
                        ? tags.get(i + 1).first()
                        : source.frameCount().orElse(Integer.MAX_VALUE);
                double pitch = pitch(tag, source.width(), source.height());
                CalibratedCamera fitted =
                        new CameraChange(cameras, own).centred(source.width(), source.height(), pitch);
                stretches.add(new CameraEstimate.Stretch(
                        tag.first(), end - 1, devices.indexOf(tag.device()), fitted.calibration()));
            }
        }
        return stretches;
    }

    /** How many of a device's own pixels one pixel of the frames spans. */
    public static double pitch(CameraTag tag, int width, int height) {
        return Math.max((double) tag.width() / width, (double) tag.height() / height);
    }
}
