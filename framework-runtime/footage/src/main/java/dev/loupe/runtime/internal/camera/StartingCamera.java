package dev.loupe.runtime.internal.camera;

import dev.loupe.api.camera.CameraEstimate.Source;
import dev.loupe.api.camera.CameraEstimate.Stretch;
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
        int width = source.width();
        int height = source.height();
        if (degrees.isPresent()) {
            Calibration given = Calibration.ofFieldOfView(width, height, degrees.getAsDouble());
            return fixed ? cameras.create(given) : toEstimate(given, GIVEN_SIGMA, source.cameraTags(), source);
        }
        List<CameraTag> tags = source.cameraTags();
        Calibration tagged = tags.isEmpty() ? null : tags.get(0).calibration().orElse(null);
        if (tagged != null && Double.isNaN(tagged.number("fx"))) {
            return panorama(tagged);
        }
        // Editors drop a panorama's tags.
        if (width == 2 * height && wrapsRound.getAsBoolean()) {
            Map<String, Object> sphere = Map.of("model", "equirectangular", "width", width, "height", height);
            return panorama(new Calibration("its shape and its edges, which meet", new TreeMap<>(sphere)));
        }
        return tagged == null
                ? toEstimate(guess(width, height), GUESS_SIGMA, tags, source)
                : toEstimate(tagged, TAG_SIGMA, tags, source);
    }

    private CalibratedCamera panorama(Calibration lens) {
        notices.accept("the input is a panorama, by " + lens.origin());
        return cameras.create(lens).from(CameraOrigin.PANORAMA);
    }

    private CalibratedCamera toEstimate(Calibration start, double sigma, List<CameraTag> tags, FrameSource source) {
        boolean tagged = sigma == TAG_SIGMA;
        notices.accept("there is no calibration, so the camera is estimated from the footage"
                + (tagged ? ", starting from " + start.origin() : ""));
        Map<String, CameraTag> devices = new LinkedHashMap<>();
        tags.forEach(tag -> devices.putIfAbsent(tag.device(), tag));
        if (devices.size() > 1) {
            notices.accept(
                    "the pictures come from " + devices.size() + " cameras or lenses, which get a calibration each");
        }
        Source kind = tagged ? Source.METADATA : Source.ESTIMATED;
        List<Stretch> stretches = stretches(tags, List.copyOf(devices.keySet()), source);
        return cameras.create(start)
                .from(new CameraOrigin(kind, false, sigma, stretches, List.copyOf(devices.values()), Optional.empty()));
    }

    private static Calibration guess(int width, int height) {
        double focal = Calibration.ofFieldOfView(Math.max(width, height), 1, USUAL_VIEW_DEGREES)
                .number("fx");
        return Calibration.ofFieldOfView(width, height, USUAL_VIEW_DEGREES)
                .with("fx", focal)
                .with("fy", focal);
    }

    private List<Stretch> stretches(List<CameraTag> tags, List<String> devices, FrameSource source) {
        List<Stretch> stretches = new ArrayList<>();
        int count = source.frameCount().orElse(Integer.MAX_VALUE);
        for (int i = 0; i < tags.size(); i++) {
            CameraTag tag = tags.get(i);
            int device = devices.indexOf(tag.device());
            if (device > 0) {
                CalibratedCamera own = cameras.create(tag.calibration()
                        .filter(lens -> lens.number("fx") > 0)
                        .orElseGet(() -> guess(tag.width(), tag.height())));
                int end = i + 1 < tags.size() ? tags.get(i + 1).first() : count;
                double pitch = pitch(tag, source.width(), source.height());
                CalibratedCamera fitted =
                        new CameraChange(cameras, own).centred(source.width(), source.height(), pitch);
                stretches.add(new Stretch(tag.first(), end - 1, device, fitted.calibration()));
            }
        }
        return stretches;
    }

    /** How many of a device's own pixels one pixel of the frames spans. */
    public static double pitch(CameraTag tag, int width, int height) {
        return Math.max((double) tag.width() / width, (double) tag.height() / height);
    }
}
