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
import java.util.function.Consumer;

/** The camera with which an input that has no calibration is first tracked. */
public record StartingCamera(Cameras cameras, OptionalDouble degrees, boolean fixed, Consumer<String> notices) {
    /** Across the longer side, in degrees: that of most phones' video. */
    private static final double USUAL_VIEW_DEGREES = 65;

    /** As shares of the focal length. Tags are nominal, and a video's crop and stabiliser are not in them. */
    static final double GUESS_SIGMA = 0.5;

    static final double GIVEN_SIGMA = 0.3;

    private static final double TAG_SIGMA = 0.1;

    /** Most circular fisheyes see this many degrees. */
    private static final double USUAL_CIRCLE_DEGREES = 185;

    /** No pinhole is wider. */
    private static final double MAX_PINHOLE_DEGREES = 170;

    private static final double FULL_TURN_DEGREES = 360;

    /** Two lenses that meet at a seam have the right angle there, but may bend otherwise on the way. */
    private static final double SEAM_SIGMA = 0.08;

    /** Whether the frames may be cropped. A pinhole that is fixed, or a tag of several lenses, is for them whole. */
    public boolean allowsCrop(FrameSource source) {
        if (fixed && degrees.orElse(0) <= MAX_PINHOLE_DEGREES) {
            return false;
        }
        List<CameraTag> tags = source.cameraTags();
        return tags.size() < 2 && taggedPanorama(tags).isEmpty();
    }

    private static Optional<Calibration> taggedPanorama(List<CameraTag> tags) {
        return tags.stream()
                .limit(1)
                .flatMap(tag -> tag.calibration().stream())
                .filter(lens -> Double.isNaN(lens.number("fx")))
                .findFirst();
    }

    /** {@code wrapsRound} says whether the first picture's right edge goes on at its left. */
    public CalibratedCamera of(FrameSource source, boolean wrapsRound) {
        int width = source.width();
        int height = source.height();
        List<CameraTag> tags = source.cameraTags();
        if (degrees.isPresent()) {
            return degrees.getAsDouble() == FULL_TURN_DEGREES && width == 2 * height
                    ? panorama(sphere("--fov", width, height), Source.FILE)
                    : given(ofView(width, height, degrees.getAsDouble()), tags, source);
        }
        Optional<Calibration> sphere = taggedPanorama(tags);
        if (sphere.isPresent()) {
            return panorama(sphere.get(), Source.METADATA);
        }
        // Editors drop a panorama's tags.
        if (wrapsRound) {
            return panorama(sphere("its shape and its edges, which meet", width, height), Source.ESTIMATED);
        }
        Calibration tagged = tags.isEmpty() ? null : tags.get(0).calibration().orElse(null);
        return tagged == null
                ? toEstimate(guess(width, height), GUESS_SIGMA, tags, source)
                : toEstimate(tagged, TAG_SIGMA, tags, source);
    }

    /** For a picture that is a part of the frames. A given field of view is across its circle, if it has one. */
    public CalibratedCamera of(FrameSource source, Crop crop) {
        double view = degrees.orElse(USUAL_CIRCLE_DEGREES);
        Calibration lens;
        if (crop.radius() > 0) {
            lens = fisheye(crop.width(), crop.height(), 2 * crop.radius() / Math.toRadians(view));
        } else {
            lens = degrees.isPresent() ? ofView(crop.width(), crop.height(), view) : guess(crop.width(), crop.height());
        }
        return cropped(
                degrees.isPresent() ? given(lens, List.of(), source) : toEstimate(lens, GUESS_SIGMA, List.of(), source),
                source,
                crop);
    }

    /** One of two fisheyes that are back to back. A ray at a right angle to the axis lands at that radius. */
    public CalibratedCamera ofPair(FrameSource source, Crop crop, double rightAnglePixels) {
        if (degrees.orElse(FULL_TURN_DEGREES) < FULL_TURN_DEGREES) {
            return of(source, crop);
        }
        Calibration lens = fisheye(crop.width(), crop.height(), rightAnglePixels / (Math.PI / 2));
        return cropped(cameras.create(lens).from(CameraOrigin.of(Source.ESTIMATED, fixed, SEAM_SIGMA)), source, crop);
    }

    private static CalibratedCamera cropped(CalibratedCamera camera, FrameSource source, Crop crop) {
        return camera.from(camera.origin().cropped(new CameraOrigin.Cropping(source.width(), source.height(), crop)));
    }

    private CalibratedCamera given(Calibration lens, List<CameraTag> tags, FrameSource source) {
        return fixed ? cameras.create(lens) : toEstimate(lens, GIVEN_SIGMA, tags, source);
    }

    private static Calibration ofView(int width, int height, double view) {
        return view > MAX_PINHOLE_DEGREES
                ? fisheye(width, height, width / Math.toRadians(view))
                : Calibration.ofFieldOfView(width, height, view);
    }

    private static Calibration fisheye(int width, int height, double focal) {
        return Calibration.ofFieldOfView(width, height, USUAL_VIEW_DEGREES)
                .with("model", "fisheye")
                .with("fx", focal)
                .with("fy", focal);
    }

    private static Calibration sphere(String evidence, int width, int height) {
        return new Calibration(
                evidence, new TreeMap<>(Map.of("model", "equirectangular", "width", width, "height", height)));
    }

    private CalibratedCamera panorama(Calibration lens, Source source) {
        notices.accept("the input is a panorama, by " + lens.origin());
        return cameras.create(lens).from(CameraOrigin.of(source, true, 0));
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
                .from(new CameraOrigin(
                        kind,
                        false,
                        sigma,
                        stretches,
                        List.copyOf(devices.values()),
                        Optional.empty(),
                        Optional.empty()));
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
